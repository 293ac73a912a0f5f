/* The controls beside the ruler. */
#include "base/limits.h"
#include "ui/commands.h"
#include "ui/timeline-private.h"

enum { DIGITS = 4 };

typedef struct {
  OrpleRuler *ruler;
  GtkWidget *play, *frame, *length;
} Bar;

static void
follow (GtkWidget *box)
{
  const Bar *bar = g_object_get_data (G_OBJECT (box), "bar");
  const OrplePlayer *player = &bar->ruler->player;
  const OrpleTimeline timeline = orple_player_timeline (player);
  g_autofree char *frame = g_strdup_printf ("%d", orple_session_frame (player->session));
  g_autofree char *length = g_strdup_printf (
    _ ("%.1f s at %.4g fps"), orple_timeline_length (timeline) / timeline.rate, timeline.rate);

  gtk_widget_set_visible (box, orple_session_is_animated (player->session));
  gtk_button_set_icon_name (GTK_BUTTON (bar->play), player->is_playing
                                                      ? "media-playback-pause-symbolic"
                                                      : "media-playback-start-symbolic");
  if (gtk_widget_get_focus_child (bar->frame) == NULL)
    gtk_editable_set_text (GTK_EDITABLE (bar->frame), frame);
  if (g_strcmp0 (gtk_button_get_label (GTK_BUTTON (bar->length)), length) != 0)
    gtk_button_set_label (GTK_BUTTON (bar->length), length);
}

static void
on_typed (GtkWidget *box)
{
  const Bar *bar = g_object_get_data (G_OBJECT (box), "bar");
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (bar->frame))));
  gint64 frame = orple_session_frame (bar->ruler->player.session);
  if (!g_ascii_string_to_signed (text, 10, 0, ORPLE_LAST_FRAME, &frame, NULL))
    orple_session_say (bar->ruler->player.session, _ ("A frame is a whole number from 0 to %d"),
                       ORPLE_LAST_FRAME);
  gtk_widget_grab_focus (GTK_WIDGET (bar->ruler));
  orple_player_seek (&bar->ruler->player, (int) frame, FALSE);
}

/* With nothing selected, the inspector has the settings of the timeline. */
static void
show_settings (OrpleSession *session)
{
  orple_session_show (session, NULL);
}

GtkWidget *
orple_timeline_bar_new (OrpleRuler *ruler)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *target = GTK_WIDGET (ruler);
  Bar *bar = g_new0 (Bar, 1);
  g_object_set_data_full (G_OBJECT (box), "bar", bar, g_free);
  gtk_widget_add_css_class (box, "pane-bar");
  gtk_widget_add_css_class (box, "timeline");

  bar->ruler = ruler;
  orple_bar_add_command (box, gtk_button_new_from_icon_name ("media-skip-backward-symbolic"),
                         target, "timeline.first");
  bar->play = orple_bar_add_command (
    box, gtk_button_new_from_icon_name ("media-playback-start-symbolic"), target, "timeline.play");
  bar->frame = orple_name_widget (g_object_new (GTK_TYPE_ENTRY, "width-chars", DIGITS,
                                                "max-width-chars", DIGITS, "xalign", 1.0, "valign",
                                                GTK_ALIGN_CENTER, "enable-undo", FALSE, NULL),
                                  _ ("Current Frame"));
  gtk_box_append (GTK_BOX (box), bar->frame);
  gtk_box_append (GTK_BOX (box), target);
  bar->length = orple_bar_add (box, gtk_button_new_with_label (""), _ ("Length and Rate"));
  gtk_widget_add_css_class (bar->length, "zoom");

  g_signal_connect_swapped (bar->frame, "activate", G_CALLBACK (on_typed), box);
  g_signal_connect_object (bar->length, "clicked", G_CALLBACK (show_settings),
                           ruler->player.session, G_CONNECT_SWAPPED);
  g_signal_connect_object (ruler->player.session, "timed", G_CALLBACK (follow), box,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (ruler->player.session, "learned", G_CALLBACK (follow), box,
                           G_CONNECT_SWAPPED);
  follow (box);
  return box;
}
