#include "ui/drawing.h"
#include "ui/timeline-private.h"

enum {
  INSET = 14,
  LABELS = 15,
  LABEL_WIDTH = 56,
  LEAST_TICK_GAP = 7,
  KEY_RADIUS = 5,
  KEY_REACH = 8
};

static double
frame_width (OrpleRuler *ruler)
{
  return MAX (gtk_widget_get_width (GTK_WIDGET (ruler)) - 2.0 * INSET, 1)
         / MAX (orple_timeline_length (orple_player_timeline (&ruler->player)) - 1, 1);
}

double
orple_ruler_x (OrpleRuler *ruler, double frame)
{
  return round (INSET
                + (frame - orple_player_timeline (&ruler->player).first) * frame_width (ruler));
}

int
orple_ruler_frame_at (OrpleRuler *ruler, double x)
{
  const OrpleTimeline timeline = orple_player_timeline (&ruler->player);
  return (int) CLAMP (timeline.first + round ((x - INSET) / frame_width (ruler)), timeline.first,
                      timeline.last);
}

int
orple_ruler_key_at (OrpleRuler *ruler, double x, double y)
{
  int nearest = ORPLE_NO_KEY;
  double least = KEY_REACH;
  for (guint i = 0; y >= LABELS && i < ruler->keys->len; i++) {
    const int frame = g_array_index (ruler->keys, int, i);
    if (fabs (orple_ruler_x (ruler, frame) - x) < least) {
      least = fabs (orple_ruler_x (ruler, frame) - x);
      nearest = frame;
    }
  }
  return nearest;
}

/* The least of 1, 5, 10, 50 and so on that is this many pixels wide. Labels may also step by 2. */
static int
round_step (OrpleRuler *ruler, double pixels, gboolean is_for_labels)
{
  for (int power = 1;; power *= 10) {
    if (power * frame_width (ruler) >= pixels)
      return power;
    if (is_for_labels && 2 * power * frame_width (ruler) >= pixels)
      return 2 * power;
    if (5 * power * frame_width (ruler) >= pixels)
      return 5 * power;
  }
}

static void
draw_scale (const OrpleDrawing *drawing, OrpleRuler *ruler)
{
  const OrpleTimeline timeline = orple_player_timeline (&ruler->player);
  const int tick = round_step (ruler, LEAST_TICK_GAP, FALSE);
  const int label = round_step (ruler, LABEL_WIDTH, TRUE);
  for (int frame = (timeline.first + tick - 1) / tick * tick; frame <= timeline.last;
       frame += tick) {
    const double x = orple_ruler_x (ruler, frame);
    const gboolean is_labelled = frame % label == 0;
    orple_draw_box (drawing, (OrpleBox){ x, LABELS, 1, is_labelled ? 8 : 4 }, 0,
                    orple_faded (drawing->palette->dim, is_labelled ? 0.8F : 0.4F));
    g_autofree char *text = g_strdup_printf ("%d", frame);
    if (is_labelled)
      orple_draw_text (drawing, text, (OrpleTextFormat){ ORPLE_TEXT_SMALL, PANGO_ALIGN_CENTER },
                       (OrpleBox){ x - LABEL_WIDTH / 2.0, 0, LABEL_WIDTH, LABELS },
                       drawing->palette->dim);
  }
}

static void
draw_key (const OrpleDrawing *drawing, OrplePoint at, gboolean is_current)
{
  static const GdkRGBA amber = { 0.96F, 0.76F, 0.07F, 1 };
  const OrpleBox box = { -KEY_RADIUS, -KEY_RADIUS, 2 * KEY_RADIUS, 2 * KEY_RADIUS };
  gtk_snapshot_save (drawing->snapshot);
  gtk_snapshot_translate (drawing->snapshot, &GRAPHENE_POINT_INIT ((float) at.x, (float) at.y));
  gtk_snapshot_rotate (drawing->snapshot, 45);
  orple_draw_box (drawing, box, 1.5, is_current ? drawing->palette->ink : drawing->palette->border);
  orple_draw_box (drawing, orple_box_grow (box, -1), 1, amber);
  gtk_snapshot_restore (drawing->snapshot);
}

void
orple_ruler_draw (GtkWidget *widget, GtkSnapshot *snapshot)
{
  OrpleRuler *ruler = ORPLE_RULER (widget);
  const OrpleDrawing drawing = { snapshot, widget, ruler->layouts, orple_palette (), 1 };
  const double height = gtk_widget_get_height (widget);
  const int frame = orple_session_frame (ruler->player.session);
  const double now = orple_ruler_x (ruler, frame);

  orple_draw_box (
    &drawing,
    (OrpleBox){ INSET / 2.0, LABELS, gtk_widget_get_width (widget) - INSET, height - LABELS }, 4,
    orple_faded (drawing.palette->dim, 0.14F));
  draw_scale (&drawing, ruler);
  orple_draw_box (&drawing, (OrpleBox){ now - 1, LABELS - 2, 3, height - LABELS + 2 }, 1.5,
                  drawing.palette->accent);
  for (guint i = 0; i < ruler->keys->len; i++) {
    const int own = g_array_index (ruler->keys, int, i);
    const int shown = own == ruler->held ? ruler->target : own;
    draw_key (&drawing, (OrplePoint){ orple_ruler_x (ruler, shown) + 0.5, (height + LABELS) / 2 },
              own == frame);
  }
}
