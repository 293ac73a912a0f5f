#include "base/limits.h"
#include "edit/keys.h"
#include "ui/commands.h"
#include "ui/drawing.h"
#include "ui/timeline-private.h"

enum { HEIGHT = 34 };

G_DEFINE_FINAL_TYPE (OrpleRuler, orple_ruler, GTK_TYPE_WIDGET)

/* Those of the selected node, or all if it has none. */
static GPtrArray *
keyed_cards (const OrpleRuler *ruler)
{
  const OrpleDiagram *diagram = orple_session_diagram (ruler->player.session);
  g_autoptr (GPtrArray) own
    = orple_keyed_cards (diagram, orple_session_active (ruler->player.session));
  return own->len > 0 ? g_steal_pointer (&own) : orple_keyed_cards (diagram, NULL);
}

static int
compare (const int *a, const int *b)
{
  return *a - *b;
}

static void
follow_keys (OrpleRuler *ruler)
{
  g_autoptr (GPtrArray) cards = keyed_cards (ruler);
  g_array_set_size (ruler->keys, 0);
  for (guint i = 0; i < cards->len; i++) {
    g_autoptr (GArray) keys = orple_card_keys (orple_card_at (cards, i));
    for (guint j = 0; j < keys->len; j++) {
      const double frame = g_array_index (keys, OrpleKeyframe, j).frame;
      if (frame >= 0 && frame <= ORPLE_LAST_FRAME && frame == floor (frame))
        g_array_append_vals (ruler->keys, &(int){ (int) frame }, 1);
    }
  }
  g_array_sort (ruler->keys, (GCompareFunc) compare);
  gtk_widget_queue_draw (GTK_WIDGET (ruler));
}

static void
follow_time (OrpleRuler *ruler)
{
  const OrpleTimeline timeline = orple_player_timeline (&ruler->player);
  gtk_accessible_update_property (GTK_ACCESSIBLE (ruler), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN,
                                  (double) timeline.first, GTK_ACCESSIBLE_PROPERTY_VALUE_MAX,
                                  (double) timeline.last, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW,
                                  (double) orple_session_frame (ruler->player.session), -1);
  gtk_widget_queue_draw (GTK_WIDGET (ruler));
}

static void
on_news (OrpleRuler *ruler, const OrpleNews *news)
{
  if (news->kind == ORPLE_NEWS_FACTS && !news->is_animated && ruler->player.is_playing)
    orple_player_play (&ruler->player, FALSE);
  orple_player_hear (&ruler->player, news);
}

/* Moves the keys at a frame, or for ORPLE_NO_KEY removes them. */
static void
change_keys (OrpleRuler *ruler, int from, int to)
{
  g_autoptr (GPtrArray) cards = keyed_cards (ruler);
  OrpleEdit *edit = orple_session_begin (ruler->player.session);
  for (guint i = 0; i < cards->len; i++) {
    if (to == ORPLE_NO_KEY)
      orple_edit_remove_key (edit, orple_card_at (cards, i), from);
    else
      orple_edit_move_key (edit, orple_card_at (cards, i), from, to);
  }
  orple_session_commit (ruler->player.session, edit, NULL);
}

static void
on_press (OrpleRuler *ruler, double x, double y)
{
  gtk_widget_grab_focus (GTK_WIDGET (ruler));
  ruler->held = ruler->target = orple_ruler_key_at (ruler, x, y);
  orple_player_seek (&ruler->player,
                     ruler->held != ORPLE_NO_KEY ? ruler->held : orple_ruler_frame_at (ruler, x),
                     FALSE);
}

static void
on_drag (OrpleRuler *ruler, double across, double down, GtkGestureDrag *drag)
{
  double x = 0;
  gtk_gesture_drag_get_start_point (drag, &x, NULL);
  const int frame = orple_ruler_frame_at (
    ruler, across + (ruler->held != ORPLE_NO_KEY ? orple_ruler_x (ruler, ruler->held) : x));
  if (ruler->held == ORPLE_NO_KEY && frame != orple_session_frame (ruler->player.session))
    orple_player_seek (&ruler->player, frame, TRUE);
  if (ruler->target != ruler->held || fabs (across) >= 3)
    ruler->target = frame;
  gtk_widget_queue_draw (GTK_WIDGET (ruler));
}

static void
on_release (OrpleRuler *ruler)
{
  const int held = ruler->held;
  ruler->held = ORPLE_NO_KEY;
  if (held != ORPLE_NO_KEY && held != ruler->target)
    change_keys (ruler, held, ruler->target);
  orple_player_seek (
    &ruler->player,
    held != ORPLE_NO_KEY ? ruler->target : orple_session_frame (ruler->player.session), FALSE);
}

static void
toggle_playing (GtkWidget *widget, int unused)
{
  OrplePlayer *player = &ORPLE_RULER (widget)->player;
  if (orple_session_is_animated (player->session))
    orple_player_play (player, !player->is_playing);
  else
    orple_session_say (player->session,
                       _ ("Nothing moves yet; add a keyframe from the menu beside a number"));
}

static void
step (GtkWidget *widget, int frames)
{
  OrplePlayer *player = &ORPLE_RULER (widget)->player;
  const OrpleTimeline timeline = orple_player_timeline (player);
  const int frame = orple_session_frame (player->session) + frames;
  orple_player_seek (player, CLAMP (frame, timeline.first, timeline.last), FALSE);
}

static void
go_to_key (GtkWidget *widget, int direction)
{
  OrpleRuler *ruler = ORPLE_RULER (widget);
  for (guint i = 0; i < ruler->keys->len; i++) {
    const int frame
      = g_array_index (ruler->keys, int, direction > 0 ? i : ruler->keys->len - 1 - i);
    if ((frame - orple_session_frame (ruler->player.session)) * direction > 0) {
      orple_player_seek (&ruler->player, frame, FALSE);
      return;
    }
  }
}

static void
remove_keys (GtkWidget *widget, int unused)
{
  change_keys (ORPLE_RULER (widget), orple_session_frame (ORPLE_RULER (widget)->player.session),
               ORPLE_NO_KEY);
}

const OrpleCommandEntry orple_timeline_commands[] = {
  { "timeline.play", N_ ("Play or Pause"), "space", toggle_playing },
  { "timeline.back", N_ ("Previous Frame"), "Left", step, -1 },
  { "timeline.forward", N_ ("Next Frame"), "Right", step, 1 },
  { "timeline.first", N_ ("First Frame"), "Home", step, -ORPLE_LAST_FRAME },
  { "timeline.last", N_ ("Last Frame"), "End", step, ORPLE_LAST_FRAME },
  { "timeline.previous-key", N_ ("Previous Keyframe"), "<Control>Left", go_to_key, -1 },
  { "timeline.next-key", N_ ("Next Keyframe"), "<Control>Right", go_to_key, 1 },
  { "timeline.remove-key", N_ ("Remove Keyframe"), "Delete", remove_keys },
  { NULL },
};

static void
dispose (GObject *object)
{
  OrpleRuler *ruler = ORPLE_RULER (object);
  orple_player_clear (&ruler->player);
  g_clear_object (&ruler->player.session);
  g_clear_pointer (&ruler->layouts, g_hash_table_unref);
  g_clear_pointer (&ruler->keys, g_array_unref);
  G_OBJECT_CLASS (orple_ruler_parent_class)->dispose (object);
}

static void
orple_ruler_class_init (OrpleRulerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;
  widget_class->snapshot = orple_ruler_draw;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_SLIDER);
  orple_install_commands (widget_class, orple_timeline_commands);
}

static void
orple_ruler_init (OrpleRuler *ruler)
{
  ruler->layouts = orple_layouts_new ();
  ruler->keys = g_array_new (FALSE, FALSE, sizeof (int));
  ruler->held = ORPLE_NO_KEY;
  g_object_set (ruler, "overflow", GTK_OVERFLOW_HIDDEN, "hexpand", TRUE, "height-request", HEIGHT,
                "focusable", TRUE, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (ruler), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Timeline"), -1);
  orple_focus_on_hover (GTK_WIDGET (ruler));

  orple_take_drags (GTK_WIDGET (ruler), GDK_BUTTON_PRIMARY, G_CALLBACK (on_press),
                    G_CALLBACK (on_drag), G_CALLBACK (on_release), ruler);
}

GtkWidget *
orple_ruler_new (OrpleSession *session)
{
  OrpleRuler *ruler = g_object_new (ORPLE_TYPE_RULER, NULL);
  ruler->player.session = g_object_ref (session);
  g_signal_connect_object (session, "changed", G_CALLBACK (follow_keys), ruler, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selected", G_CALLBACK (follow_keys), ruler, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "timed", G_CALLBACK (follow_time), ruler, G_CONNECT_SWAPPED);
  g_signal_connect_object (orple_session_painter (session), "news", G_CALLBACK (on_news), ruler,
                           G_CONNECT_SWAPPED);
  follow_keys (ruler);
  follow_time (ruler);
  return GTK_WIDGET (ruler);
}
