/* The controls above the viewer. They follow its fields, and its keys change the same fields. */
#include "graph/port.h"
#include "ui/commands.h"
#include "ui/viewer-private.h"

enum { SLIDER_WIDTH = 110 };

typedef struct {
  OrpleViewer *viewer;
  gboolean is_following, lists_frames;
  GtkWidget *name, *facts, *spinner, *band, *channel, *exposure, *stops, *range, *wipe, *zoom;
} Bar;

/* The list is of the bands of a pyramid, or of the frames of a stack. */
static void
follow_parts (Bar *bar, const OrpleInfo *info)
{
  const int n_frames = info != NULL ? info->n_frames : 0;
  const int n = info != NULL && info->pyramid != ORPLE_NOT_A_PYRAMID ? info->levels + 2 : n_frames;
  GtkStringList *names = GTK_STRING_LIST (gtk_drop_down_get_model (GTK_DROP_DOWN (bar->band)));
  const guint had = g_list_model_get_n_items (G_LIST_MODEL (names));
  gtk_widget_set_visible (bar->band, n > 0);
  if (n == 0)
    return;

  if (had != (guint) n || bar->lists_frames != (n_frames > 0)) {
    g_auto (GStrv) texts = g_new0 (char *, n + 1);
    for (int i = 0; i < n; i++)
      texts[i] = n_frames > 0 ? g_strdup_printf (_ ("Frame %d"), i)
                 : i > 0      ? g_strdup_printf (_ ("Band %d"), i - 1)
                              : g_strdup (_ ("All Bands"));
    gtk_string_list_splice (names, 0, had, (const char *const *) texts);
  }
  bar->lists_frames = n_frames > 0;
  gtk_drop_down_set_selected (
    GTK_DROP_DOWN (bar->band),
    MIN (n_frames > 0 ? bar->viewer->frame : bar->viewer->band + 1, n - 1));
}

static char *
describe_zoom (double zoom)
{
  if (zoom >= 1000)
    return g_strdup_printf ("×%.2g", zoom);
  return g_strdup_printf (zoom < 0.1 ? _ ("%.1f%%") : _ ("%.0f%%"), 100 * zoom);
}

static void
follow (GObject *box)
{
  Bar *bar = g_object_get_data (box, "bar");
  static const char *const channel_names[]
    = { N_ ("grey"), N_ ("grey and alpha"), N_ ("RGB"), N_ ("RGB and alpha") };
  const OrpleViewer *viewer = bar->viewer;
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  const OrpleInfo *info = orple_viewer_info (viewer);
  g_autofree char *name = viewed != NULL ? orple_socket_source_text (viewed) : g_strdup ("");
  g_autofree char *zoom = describe_zoom (orple_viewer_zoom (viewer));
  g_autofree char *facts = info == NULL ? g_strdup ("")
                                        : g_strdup_printf ("%d × %d, %s", (int) info->size.width,
                                                           (int) info->size.height,
                                                           _ (channel_names[info->channels - 1]));

  g_autofree char *stops = g_strdup_printf (viewer->exposure != 0 ? _ ("%+.1f EV") : _ ("%.0f EV"),
                                            viewer->exposure + 0.0);

  bar->is_following = TRUE;
  gtk_button_set_label (GTK_BUTTON (bar->stops), stops);
  gtk_label_set_text (GTK_LABEL (bar->name), name);
  gtk_label_set_text (GTK_LABEL (bar->facts), facts);
  gtk_button_set_label (GTK_BUTTON (bar->zoom), zoom);
  gtk_spinner_set_spinning (GTK_SPINNER (bar->spinner), viewer->is_busy);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (bar->channel), viewer->channel);
  gtk_range_set_value (GTK_RANGE (bar->exposure), viewer->exposure);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->range), viewer->finds_range);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->wipe),
                                orple_session_viewed (viewer->session, 1) != NULL);
  follow_parts (bar, info);
  bar->is_following = FALSE;
}

static void
lead (Bar *bar)
{
  OrpleViewer *viewer = bar->viewer;
  if (bar->is_following)
    return;
  if (gtk_widget_get_visible (bar->band) && bar->lists_frames)
    viewer->frame = (int) gtk_drop_down_get_selected (GTK_DROP_DOWN (bar->band));
  else if (gtk_widget_get_visible (bar->band))
    viewer->band = (int) gtk_drop_down_get_selected (GTK_DROP_DOWN (bar->band)) - 1;
  viewer->channel = gtk_drop_down_get_selected (GTK_DROP_DOWN (bar->channel));
  viewer->exposure = gtk_range_get_value (GTK_RANGE (bar->exposure));
  viewer->finds_range = gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (bar->range));
  orple_viewer_refresh (viewer);
}

static void
add_controls (Bar *bar, GtkWidget *box)
{
  GSettings *settings = bar->viewer->settings;
  bar->band = orple_bar_add (box, gtk_drop_down_new_from_strings (ORPLE_CHOICES (_ ("All Bands"))),
                             _ ("Band or Frame"));
  bar->channel = orple_bar_add (box,
                                gtk_drop_down_new_from_strings (ORPLE_CHOICES (
                                  _ ("Colour"), _ ("Red"), _ ("Green"), _ ("Blue"), _ ("Alpha"))),
                                _ ("Channel"));
  bar->exposure = orple_bar_add (
    box,
    gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, -ORPLE_MOST_STOPS, ORPLE_MOST_STOPS, 0.5),
    _ ("Exposure"));
  g_object_set (bar->exposure, "width-request", SLIDER_WIDTH, "has-origin", FALSE, "round-digits",
                1, NULL);
  bar->stops = orple_bar_add_command (box, gtk_button_new_with_label (""), GTK_WIDGET (bar->viewer),
                                      "viewer.plain");
  gtk_widget_add_css_class (bar->stops, "zoom");
  bar->range
    = orple_bar_add (box, orple_toggle_new ("orple-range-symbolic"), _ ("Automatic Range"));
  g_settings_bind (
    settings, "histogram",
    orple_bar_add (box, orple_toggle_new ("orple-histogram-symbolic"), _ ("Histogram")), "active",
    G_SETTINGS_BIND_DEFAULT);
  bar->wipe = orple_bar_add_command (box, orple_toggle_new ("orple-wipe-symbolic"),
                                     GTK_WIDGET (bar->viewer), "viewer.wipe");
  g_settings_bind (settings, "magnify",
                   orple_bar_add (box, orple_toggle_new ("orple-pixels-symbolic"),
                                  _ ("Show pixels as squares when zoomed in")),
                   "active", G_SETTINGS_BIND_INVERT_BOOLEAN);
  orple_bar_add_command (box, gtk_button_new_from_icon_name ("zoom-fit-best-symbolic"),
                         GTK_WIDGET (bar->viewer), "viewer.fit");
  bar->zoom = orple_bar_add_command (box, gtk_button_new_with_label (""), GTK_WIDGET (bar->viewer),
                                     "viewer.actual-size");
  gtk_widget_add_css_class (bar->zoom, "zoom");

  g_signal_connect_swapped (bar->band, "notify::selected", G_CALLBACK (lead), bar);
  g_signal_connect_swapped (bar->channel, "notify::selected", G_CALLBACK (lead), bar);
  g_signal_connect_swapped (bar->exposure, "value-changed", G_CALLBACK (lead), bar);
  g_signal_connect_swapped (bar->range, "toggled", G_CALLBACK (lead), bar);
}

GtkWidget *
orple_viewer_pane_new (OrpleViewer *viewer)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *pane = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  Bar *bar = g_new0 (Bar, 1);
  g_object_set_data_full (G_OBJECT (box), "bar", bar, g_free);

  bar->viewer = viewer;
  bar->name = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "margin-start", 6,
                            "margin-end", 6, NULL);
  bar->facts = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  bar->spinner = g_object_new (GTK_TYPE_SPINNER, "hexpand", TRUE, "halign", GTK_ALIGN_START,
                               "margin-start", 6, NULL);
  gtk_widget_add_css_class (bar->name, "heading");
  gtk_widget_add_css_class (bar->facts, "dim-label");
  gtk_widget_add_css_class (box, "pane-bar");
  gtk_box_append (GTK_BOX (box), bar->name);
  gtk_box_append (GTK_BOX (box), bar->facts);
  gtk_box_append (GTK_BOX (box), bar->spinner);
  add_controls (bar, box);

  g_signal_connect_object (viewer, "updated", G_CALLBACK (follow), box, G_CONNECT_SWAPPED);
  follow (G_OBJECT (box));
  gtk_box_append (GTK_BOX (pane), box);
  gtk_box_append (GTK_BOX (pane), GTK_WIDGET (viewer));
  return pane;
}
