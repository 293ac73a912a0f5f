/* The controls above the viewer. They follow its fields, and its keys change the same fields. */
#include "graph/port.h"
#include "ui/commands.h"
#include "ui/viewer-private.h"

enum { SLIDER_WIDTH = 96 };

typedef struct {
  OrpleViewer *viewer;
  gboolean is_following, lists_frames;
  GtkWidget *name, *facts, *spinner, *band, *channel, *exposure, *stops, *range, *wipe, *zoom;
  GtkWidget *output, *marks, *solid, *flat_controls, *solid_controls, *look, *relief, *times;
  GtkWidget *split, *brush, *tone_controls, *camera_controls;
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

/* 999.7 million would be rounded to a thousand of them. */
char *
orple_describe_zoom (double zoom)
{
  const double rounded = zoom / 0.9995;
  if (zoom < 10)
    return g_strdup_printf (zoom < 0.1 ? _ ("%.1f%%") : _ ("%.0f%%"), 100 * zoom);
  return rounded < 1e6    ? g_strdup_printf ("%'.0f×", zoom)
         : rounded < 1e9  ? g_strdup_printf (_ ("%.3g million×"), zoom / 1e6)
         : rounded < 1e12 ? g_strdup_printf (_ ("%.3g billion×"), zoom / 1e9)
                          : g_strdup_printf (_ ("%.3g trillion×"), zoom / 1e12);
}

static char *
describe_depth (const OrpleViewer *viewer)
{
  g_autofree char *zoom = orple_describe_zoom (orple_viewer_zoom (viewer));
  const int level = orple_viewer_level (viewer);
  return level < 0 && g_settings_get_boolean (viewer->settings, "magnify")
           ? g_strdup_printf (_ ("%s, level −%d"), zoom, -level)
           : g_steal_pointer (&zoom);
}

/* The list is of the outputs of a node that has several. */
static void
follow_outputs (Bar *bar, const OrpleSocket *viewed)
{
  const guint n = viewed != NULL ? viewed->card->outputs->len : 0;
  GtkStringList *names = GTK_STRING_LIST (gtk_drop_down_get_model (GTK_DROP_DOWN (bar->output)));
  const guint had = g_list_model_get_n_items (G_LIST_MODEL (names));
  gtk_widget_set_visible (bar->output, n > 1);
  if (viewed == NULL || n < 2)
    return;

  g_autofree const char **texts = g_new0 (const char *, n + 1);
  gboolean is_same = had == n;
  for (guint i = 0; i < n; i++) {
    texts[i] = orple_socket_at (viewed->card->outputs, i)->name;
    is_same = is_same && g_str_equal (texts[i], gtk_string_list_get_string (names, i));
  }
  if (!is_same)
    gtk_string_list_splice (names, 0, had, texts);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (bar->output), viewed->row);
}

static char *
describe_picture (const OrpleViewer *viewer)
{
  static const char *const channel_names[]
    = { N_ ("grey"), N_ ("grey and alpha"), N_ ("RGB"), N_ ("RGB and alpha") };
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  const OrpleInfo *info = orple_viewer_info (viewer);
  const OrplePanel *panel = orple_viewer_panel (viewer);
  if (viewed == NULL || info == NULL || (viewed->row > 0 && panel == NULL))
    return g_strdup ("");
  if (orple_type_has_features (viewed->type) || viewed->type == ORPLE_TYPE_TABLE)
    return g_strdup (viewed->type == ORPLE_TYPE_POINTS  ? _ ("points")
                     : viewed->type == ORPLE_TYPE_LINES ? _ ("lines")
                                                        : _ ("table"));

  /* Facts are of the first output. */
  const OrpleSize size = viewed->row > 0 ? panel->size : info->size;
  const int channels = viewed->row > 0 ? panel->channels : info->channels;
  return g_strdup_printf ("%d × %d, %s", (int) size.width, (int) size.height,
                          _ (channel_names[channels - 1]));
}

static void
follow_land (const Bar *bar)
{
  const OrpleViewer *viewer = bar->viewer;
  const gboolean is_solid = orple_viewer_is_solid (viewer);
  const gboolean is_split = orple_viewer_is_split (viewer);
  /* Heights have no channels to choose from, and their controls need the room. */
  const OrplePanel *panel = orple_viewer_panel (viewer);
  gtk_widget_set_visible (bar->channel, panel == NULL || !panel->is_land
                                          || !orple_geo_is_known (&panel->geo)
                                          || viewer->channel != ORPLE_SHOW_ALL);
  gtk_widget_set_visible (bar->marks, orple_viewer_has_marks (viewer));
  gtk_widget_set_visible (bar->solid, orple_panels_are_land (viewer->store.panels));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->solid), is_solid);
  gtk_widget_set_visible (bar->flat_controls, !is_solid);
  gtk_widget_set_visible (bar->solid_controls, is_solid || is_split);
  gtk_widget_set_visible (bar->tone_controls, !is_split);
  gtk_widget_set_visible (bar->camera_controls, is_solid);
  gtk_widget_set_visible (bar->split, orple_panels_are_land (viewer->store.panels));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->split), is_split);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (bar->look), viewer->orbit.look);
  gtk_range_set_value (GTK_RANGE (bar->relief), viewer->orbit.stops);
  if (viewer->orbit.landscape != NULL) {
    const double times = orple_viewer_shot (viewer).camera.exaggeration;
    g_autofree char *text = g_strdup_printf (times < 100 ? "×%.3g" : "×%.0f", times);
    gtk_button_set_label (GTK_BUTTON (bar->times), text);
  }
}

static void
follow (GObject *box)
{
  Bar *bar = g_object_get_data (box, "bar");
  const OrpleViewer *viewer = bar->viewer;
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  g_autofree char *zoom = describe_depth (viewer);
  g_autofree char *facts = describe_picture (viewer);
  g_autofree char *stops = g_strdup_printf (viewer->exposure != 0 ? _ ("%+.1f EV") : _ ("%.0f EV"),
                                            viewer->exposure + 0.0);

  bar->is_following = TRUE;
  gtk_button_set_label (GTK_BUTTON (bar->stops), stops);
  gtk_label_set_text (GTK_LABEL (bar->name), viewed != NULL ? viewed->card->name : "");
  gtk_label_set_text (GTK_LABEL (bar->facts), facts);
  gtk_button_set_label (GTK_BUTTON (bar->zoom), zoom);
  gtk_spinner_set_spinning (GTK_SPINNER (bar->spinner), viewer->is_busy);
  gtk_drop_down_set_selected (GTK_DROP_DOWN (bar->channel), viewer->channel);
  gtk_range_set_value (GTK_RANGE (bar->exposure), viewer->exposure);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->range), orple_viewer_finds_range (viewer));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->wipe),
                                orple_session_viewed (viewer->session, 1) != NULL);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (bar->brush), viewer->painting.is_on);
  follow_outputs (bar, viewed);
  follow_parts (bar, orple_viewer_info (viewer));
  follow_land (bar);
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
  viewer->orbit.look = gtk_drop_down_get_selected (GTK_DROP_DOWN (bar->look));
  viewer->orbit.stops = gtk_range_get_value (GTK_RANGE (bar->relief));
  orple_viewer_refresh (viewer);
}

static void
lead_output (Bar *bar)
{
  const OrpleSocket *viewed = orple_session_viewed (bar->viewer->session, 0);
  const guint row = gtk_drop_down_get_selected (GTK_DROP_DOWN (bar->output));
  if (!bar->is_following && viewed != NULL && row < viewed->card->outputs->len)
    orple_session_view (bar->viewer->session, 0, orple_socket_at (viewed->card->outputs, row));
}

static GtkWidget *
add_list (Bar *bar, GtkWidget *box, const char *const *choices, const char *name)
{
  GtkWidget *list = orple_bar_add (box, gtk_drop_down_new_from_strings (choices), name);
  g_signal_connect_swapped (list, "notify::selected", G_CALLBACK (lead), bar);
  return list;
}

static GtkWidget *
add_stops (Bar *bar, GtkWidget *box, double most, const char *name)
{
  GtkWidget *scale = orple_bar_add (
    box, gtk_scale_new_with_range (GTK_ORIENTATION_HORIZONTAL, -most, most, 0.5), name);
  g_object_set (scale, "width-request", SLIDER_WIDTH, "has-origin", FALSE, "round-digits", 1, NULL);
  g_signal_connect_swapped (scale, "value-changed", G_CALLBACK (lead), bar);
  return scale;
}

static GtkWidget *
add_command (const Bar *bar, GtkWidget *box, GtkWidget *button, const char *action)
{
  return orple_bar_add_command (box, button, GTK_WIDGET (bar->viewer), action);
}

static GtkWidget *
add_reading (const Bar *bar, GtkWidget *box, const char *action)
{
  GtkWidget *button = add_command (bar, box, gtk_button_new_with_label (""), action);
  gtk_widget_add_css_class (button, "zoom");
  return button;
}

static GtkWidget *
flat_controls_new (Bar *bar)
{
  GSettings *settings = bar->viewer->settings;
  g_autofree char *tip = orple_command_tip (orple_viewer_commands, "viewer.bookmarks");
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *tones = bar->tone_controls = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  gtk_box_append (GTK_BOX (box), tones);
  bar->channel = add_list (
    bar, tones, ORPLE_CHOICES (_ ("Colour"), _ ("Red"), _ ("Green"), _ ("Blue"), _ ("Alpha")),
    _ ("Channel"));
  bar->exposure = add_stops (bar, tones, ORPLE_MOST_STOPS, _ ("Exposure"));
  bar->stops = add_reading (bar, tones, "viewer.plain");
  bar->range = add_command (bar, box, orple_toggle_new ("orple-range-symbolic"), "viewer.range");
  g_settings_bind (
    settings, "histogram",
    orple_bar_add (box, orple_toggle_new ("orple-histogram-symbolic"), _ ("Histogram")), "active",
    G_SETTINGS_BIND_DEFAULT);
  bar->wipe = add_command (bar, box, orple_toggle_new ("orple-wipe-symbolic"), "viewer.wipe");
  g_settings_bind (settings, "magnify",
                   orple_bar_add (box, orple_toggle_new ("orple-pixels-symbolic"),
                                  _ ("Show pixels as squares when zoomed in")),
                   "active", G_SETTINGS_BIND_INVERT_BOOLEAN);
  add_command (bar, box, gtk_button_new_from_icon_name ("zoom-fit-best-symbolic"), "viewer.fit");
  bar->zoom = add_reading (bar, box, "viewer.actual-size");
  g_object_set (gtk_button_get_child (GTK_BUTTON (bar->zoom)), "ellipsize", PANGO_ELLIPSIZE_END,
                NULL);
  orple_bar_add (box, orple_bookmarks_button_new (bar->viewer), tip);
  return box;
}

static GtkWidget *
solid_controls_new (Bar *bar)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  bar->look = add_list (bar, box, ORPLE_CHOICES (_ ("Tinted"), _ ("Shaded"), _ ("Wireframe")),
                        _ ("Surface"));
  bar->relief = add_stops (bar, box, ORPLE_MOST_RELIEF_STOPS, _ ("Exaggeration"));
  GtkWidget *rest = bar->camera_controls = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  gtk_box_append (GTK_BOX (box), rest);
  bar->times = add_reading (bar, rest, "viewer.usual-relief");
  add_command (bar, rest, gtk_button_new_from_icon_name ("camera-photo-symbolic"),
               "viewer.copy-camera");
  add_command (bar, rest, gtk_button_new_from_icon_name ("zoom-fit-best-symbolic"),
               "viewer.reset-camera");
  return box;
}

/* The switch to 3-D comes last, so that it stays under the pointer. */
static void
add_controls (Bar *bar, GtkWidget *box)
{
  g_autofree char *tip = orple_command_tip (orple_viewer_commands, "viewer.marks");
  bar->band = add_list (bar, box, ORPLE_CHOICES (_ ("All Bands")), _ ("Band or Frame"));
  bar->flat_controls = flat_controls_new (bar);
  bar->solid_controls = solid_controls_new (bar);
  gtk_box_append (GTK_BOX (box), bar->flat_controls);
  gtk_box_append (GTK_BOX (box), bar->solid_controls);
  bar->marks = orple_bar_add (box, orple_toggle_new ("orple-marks-symbolic"), tip);
  g_settings_bind (bar->viewer->settings, "marks", bar->marks, "active", G_SETTINGS_BIND_DEFAULT);
  bar->brush = add_command (bar, box, orple_toggle_new ("orple-brush-symbolic"), "viewer.paint");
  bar->split = add_command (bar, box, orple_toggle_new ("orple-split-symbolic"), "viewer.split");
  bar->solid = add_command (bar, box, orple_toggle_new ("orple-solid-symbolic"), "viewer.solid");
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
  bar->output
    = orple_bar_add (box, gtk_drop_down_new_from_strings (ORPLE_CHOICES ("")), _ ("Output"));
  g_signal_connect_swapped (bar->output, "notify::selected", G_CALLBACK (lead_output), bar);
  gtk_box_append (GTK_BOX (box), bar->facts);
  gtk_box_append (GTK_BOX (box), bar->spinner);
  add_controls (bar, box);

  g_signal_connect_object (viewer, "updated", G_CALLBACK (follow), box, G_CONNECT_SWAPPED);
  follow (G_OBJECT (box));
  gtk_box_append (GTK_BOX (pane), box);
  GtkWidget *layers = g_object_new (GTK_TYPE_OVERLAY, "child", viewer, NULL);
  gtk_overlay_add_overlay (GTK_OVERLAY (layers), orple_pen_tools_new (viewer));
  GtkWidget *pair = g_object_new (GTK_TYPE_BOX, "homogeneous", TRUE, "spacing", 1, NULL);
  gtk_box_append (GTK_BOX (pair), layers);
  gtk_box_append (GTK_BOX (pair), orple_annex_new (viewer));
  gtk_box_append (GTK_BOX (pane), pair);
  return pane;
}
