/* A curve on a grid. A click adds a point, dragging moves one, and dragging it off the grid removes
 * it. The entry has the same points as text, for the keyboard. */
#include "base/limits.h"
#include "kernels/curve.h"
#include "ui/drawing.h"
#include "ui/field-private.h"

enum { HEIGHT = 130, INSET = 6, REACH = 10, SAMPLES = 128, OFF_THE_GRID = 30, STEPS = 200 };

typedef struct {
  OrpleField *field;
  GArray *points; /* of OrplePoint */
  int held;       /* or -1 */
  OrplePoint pressed;
} Curve;

static void
free_curve (Curve *curve)
{
  g_array_unref (curve->points);
  g_free (curve);
}

static OrplePoint *
point_at (const Curve *curve, int index)
{
  return &g_array_index (curve->points, OrplePoint, index);
}

static OrpleBox
grid_of (const Curve *curve)
{
  GtkWidget *area = curve->field->widget;
  return orple_box_grow (
    (OrpleBox){ 0, 0, gtk_widget_get_width (area), gtk_widget_get_height (area) }, -INSET);
}

static OrplePoint
on_screen (OrpleBox grid, OrplePoint point)
{
  return (OrplePoint){ grid.x + point.x * grid.width, grid.y + (1 - point.y) * grid.height };
}

static OrplePoint
on_grid (OrpleBox grid, OrplePoint screen)
{
  return (OrplePoint){ round (STEPS * CLAMP ((screen.x - grid.x) / grid.width, 0, 1)) / STEPS,
                       round (STEPS * CLAMP (1 - (screen.y - grid.y) / grid.height, 0, 1))
                         / STEPS };
}

static void
draw (GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data)
{
  const Curve *curve = data;
  const OrpleBox grid = grid_of (curve);
  for (int i = 0; i <= 4; i++) {
    cairo_rectangle (cairo, round (grid.x + grid.width * i / 4), grid.y, 1, grid.height);
    cairo_rectangle (cairo, grid.x, round (grid.y + grid.height * i / 4), grid.width, 1);
  }
  gdk_cairo_set_source_rgba (cairo, &orple_palette ()->grid);
  cairo_fill (cairo);

  float in[SAMPLES];
  float out[SAMPLES];
  for (int i = 0; i < SAMPLES; i++)
    in[i] = (float) i / (SAMPLES - 1);
  g_autofree OrpleCurve *smooth
    = orple_curve_new (&point_at (curve, 0)->x, (int) curve->points->len);
  orple_curve_apply (smooth, in, out, SAMPLES);
  for (int i = 0; i < SAMPLES; i++) {
    const OrplePoint at = on_screen (grid, (OrplePoint){ (double) in[i], (double) out[i] });
    cairo_line_to (cairo, at.x, at.y);
  }
  gdk_cairo_set_source_rgba (cairo, &orple_palette ()->accent);
  cairo_stroke (cairo);

  for (int i = 0; i < (int) curve->points->len; i++) {
    const OrplePoint at = on_screen (grid, *point_at (curve, i));
    cairo_arc (cairo, at.x, at.y, 4, 0, 2 * G_PI);
    cairo_fill (cairo);
  }
}

static void
offer (const Curve *curve)
{
  GString *text = g_string_new (NULL);
  for (int i = 0; i < (int) curve->points->len; i++) {
    g_autofree char *x = orple_number_print (point_at (curve, i)->x);
    g_autofree char *y = orple_number_print (point_at (curve, i)->y);
    g_string_append_printf (text, "%s[%s, %s]", i > 0 ? ", " : "[", x, y);
  }
  orple_field_offer (curve->field, g_string_free (g_string_append_c (text, ']'), FALSE), TRUE);
}

static void
on_press (Curve *curve, double x, double y)
{
  const OrpleBox grid = grid_of (curve);
  const OrplePoint point = on_grid (grid, (OrplePoint){ x, y });
  int place = 0;
  curve->pressed = (OrplePoint){ x, y };
  curve->held = -1;
  for (int i = 0; i < (int) curve->points->len; i++) {
    place += point_at (curve, i)->x < point.x;
    if (fabs (on_screen (grid, *point_at (curve, i)).x - x) < REACH
        || point_at (curve, i)->x == point.x)
      curve->held = i;
  }
  if (curve->held < 0 && curve->points->len < ORPLE_MAX_LIST) {
    curve->held = place;
    g_array_insert_val (curve->points, place, point);
    offer (curve);
  }
}

static void
on_drag (Curve *curve, double across, double down)
{
  const int n = (int) curve->points->len;
  const int i = curve->held;
  const OrplePoint screen = { curve->pressed.x + across, curve->pressed.y + down };
  if (i < 0 || i >= n)
    return;

  const OrplePoint point = on_grid (grid_of (curve), screen);
  if (n > 2 && i > 0 && i < n - 1
      && !orple_box_has (orple_box_grow (grid_of (curve), OFF_THE_GRID), screen)) {
    g_array_remove_index (curve->points, i);
    curve->held = -1;
  } else {
    const gboolean fits = (i == 0 || point.x > point_at (curve, i - 1)->x)
                          && (i == n - 1 || point.x < point_at (curve, i + 1)->x);
    *point_at (curve, i) = (OrplePoint){ fits ? point.x : point_at (curve, i)->x, point.y };
  }
  offer (curve);
}

static void
build (OrpleField *field)
{
  Curve *curve = g_new (Curve, 1);
  *curve = (Curve){ field, g_array_new (FALSE, FALSE, sizeof (OrplePoint)), -1 };
  orple_field_add_entry (field, 0);
  field->widget = orple_field_add (
    field, field->below, g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", HEIGHT, NULL));
  gtk_widget_set_tooltip_text (
    field->widget, _ ("Click to add a point, drag to move one, and drag it away to remove it."));
  g_object_set_data_full (G_OBJECT (field->widget), "curve", curve, (GDestroyNotify) free_curve);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (field->widget), draw, curve, NULL);

  orple_take_drags (field->widget, GDK_BUTTON_PRIMARY, G_CALLBACK (on_press), G_CALLBACK (on_drag),
                    NULL, curve);
}

static void
show (OrpleField *field, const OrpleValue *value)
{
  const Curve *curve = g_object_get_data (G_OBJECT (field->widget), "curve");
  g_array_append_vals (g_array_set_size (curve->points, 0), value->numbers->data,
                       value->numbers->len / 2);
  gtk_widget_queue_draw (field->widget);
}

const OrpleControl orple_curve_control = { build, show };
