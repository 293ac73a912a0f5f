#include "config.h"
#include "ui/canvas.h"
#include "ui/commands.h"
#include "ui/inspector.h"
#include "ui/mixer.h"
#include "ui/start-page.h"
#include "ui/timeline.h"
#include "ui/viewer.h"
#include "ui/window-private.h"

enum { LONGEST_TOAST = 90, LEAST_PANE_HEIGHT = 100 };

G_DEFINE_FINAL_TYPE (OrpleWindow, orple_window, ADW_TYPE_APPLICATION_WINDOW)

static void
on_dismissed (OrpleWindow *window, AdwToast *toast)
{
  if (window->toast == toast)
    g_clear_weak_pointer (&window->toast);
}

/* A new message takes the place of the last, which it would otherwise wait behind. */
void
orple_window_say (OrpleWindow *window, const char *message)
{
  g_autofree char *sentence = orple_as_sentence (message);
  if (window->toast != NULL)
    adw_toast_dismiss (window->toast);

  AdwToast *toast = adw_toast_new ("");
  adw_toast_set_custom_title (
    toast, g_object_new (GTK_TYPE_LABEL, "label", sentence, "wrap", TRUE, "wrap-mode",
                         PANGO_WRAP_WORD_CHAR, "width-chars",
                         (int) MIN (g_utf8_strlen (sentence, -1), LONGEST_TOAST / 2),
                         "max-width-chars", LONGEST_TOAST, "xalign", 0.0, NULL));
  g_set_weak_pointer (&window->toast, toast);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (on_dismissed), window,
                           G_CONNECT_SWAPPED);
  adw_toast_overlay_add_toast (window->toasts, toast);
}

void
orple_window_complain (OrpleWindow *window, const char *heading, const char *message)
{
  gtk_window_present (GTK_WINDOW (window));
  gtk_window_present (
    GTK_WINDOW (orple_dialog_new (GTK_WINDOW (window), heading, message, NULL, NULL)));
}

char *
orple_window_document_name (OrpleWindow *window)
{
  const char *path = orple_document_path (orple_session_document (window->session));
  return path != NULL ? orple_display_stem (path) : g_strdup (_ ("Untitled"));
}

void
orple_window_finish_typing (OrpleWindow *window)
{
  if (window->canvas != NULL)
    gtk_widget_grab_focus (window->canvas);
}

static void
follow_document (OrpleWindow *window)
{
  const OrpleDocument *document = orple_session_document (window->session);
  const char *path = orple_document_path (document);
  g_autofree char *name = orple_window_document_name (window);
  g_autofree char *title
    = g_strconcat (orple_document_is_modified (document) ? "• " : "", name, NULL);
  g_autofree char *folder = path != NULL ? orple_display_folder (path) : NULL;

  adw_window_title_set_title (window->title, title);
  adw_window_title_set_subtitle (
    window->title,
    folder != NULL ? folder : orple_graph_text (orple_document_graph (document), "title"));
  gtk_window_set_title (GTK_WINDOW (window), title);
  gtk_widget_action_set_enabled (GTK_WIDGET (window), "win.undo",
                                 orple_document_can_step (document, -1));
  gtk_widget_action_set_enabled (GTK_WIDGET (window), "win.redo",
                                 orple_document_can_step (document, 1));
  orple_window_schedule_autosave (window);
}

static void
enable_document_commands (OrpleWindow *window, gboolean has_document)
{
  static const char *const actions[]
    = { "win.save",   "win.save-as",  "win.save-preset", "win.export",  "win.copy-command",
        "win.undo",   "win.redo",     "win.reload",      "win.inspect", "win.canvas",
        "win.viewer", "win.timeline", "win.play" };
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (window), actions[i], has_document);
  for (gsize i = 0; i < G_N_ELEMENTS (window->tools); i++)
    gtk_widget_set_visible (window->tools[i], has_document);
}

static GtkWidget *
panes_new (GtkOrientation orientation, GtkWidget *start, GtkWidget *end)
{
  return g_object_new (GTK_TYPE_PANED, "orientation", orientation, "start-child", start,
                       "end-child", end, "shrink-start-child", FALSE, "shrink-end-child", FALSE,
                       "resize-end-child", orientation == GTK_ORIENTATION_VERTICAL, NULL);
}

OrpleWindow *
orple_window_show_document (OrpleWindow *window, OrpleDocument *document, OrpleAutosave *autosave)
{
  if (window->session != NULL)
    window = orple_window_new (gtk_window_get_application (GTK_WINDOW (window)), window->settings,
                               window->engine);

  window->autosave = autosave != NULL ? autosave : orple_autosave_new ();
  window->session = orple_session_new (document, window->engine);
  window->canvas = orple_canvas_new (window->session, window->settings);
  window->viewer = orple_viewer_new (window->session, window->settings);
  window->inspector
    = orple_inspector_new (window->session, window->canvas, ORPLE_VIEWER (window->viewer));
  window->ruler = orple_ruler_new (window->session);
  GtkWidget *above = orple_viewer_pane_new (ORPLE_VIEWER (window->viewer));
  gtk_box_append (GTK_BOX (above), orple_timeline_bar_new (ORPLE_RULER (window->ruler)));
  GtkWidget *below = orple_canvas_pane_new (ORPLE_CANVAS (window->canvas));

  /* The room is shared by the least heights, which must not change when the timeline appears. */
  gtk_widget_set_size_request (above, -1, LEAST_PANE_HEIGHT);
  gtk_widget_set_size_request (below, -1, LEAST_PANE_HEIGHT);
  GtkWidget *down = panes_new (GTK_ORIENTATION_VERTICAL, above, below);
  GtkWidget *side = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append (GTK_BOX (side), orple_mixer_new (ORPLE_VIEWER (window->viewer), window->engine));
  gtk_box_append (GTK_BOX (side), window->inspector);
  adw_toast_overlay_set_child (window->toasts, panes_new (GTK_ORIENTATION_HORIZONTAL, down, side));

  g_signal_connect_object (window->session, "changed", G_CALLBACK (follow_document), window,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (window->session, "message", G_CALLBACK (orple_window_say), window,
                           G_CONNECT_SWAPPED);
  enable_document_commands (window, TRUE);
  follow_document (window);
  gtk_widget_grab_focus (window->canvas);
  gtk_window_present (GTK_WINDOW (window));
  return window;
}

static void
create (GtkWidget *widget, int unused)
{
  orple_window_open_preset (ORPLE_WINDOW (widget), NULL);
}

static void
browse (GtkWidget *widget, int unused)
{
  const OrpleWindow *window = ORPLE_WINDOW (widget);
  if (window->session != NULL)
    gtk_window_present (GTK_WINDOW (orple_window_new (
      gtk_window_get_application (GTK_WINDOW (widget)), window->settings, window->engine)));
}

static void
save (GtkWidget *widget, int asks_where)
{
  orple_window_save (ORPLE_WINDOW (widget), asks_where, NULL);
}

typedef enum { OPEN, SAVE_PRESET, EXPORT, COPY_COMMAND, CANCEL_EXPORT } Errand;

static void
run_errand (GtkWidget *widget, int errand)
{
  static OrpleSequel *const errands[]
    = { orple_window_choose_to_open, orple_window_ask_for_preset, orple_window_ask_to_export,
        orple_window_copy_command, orple_window_cancel_export };
  orple_window_finish_typing (ORPLE_WINDOW (widget));
  errands[errand](ORPLE_WINDOW (widget));
}

static void
step (GtkWidget *widget, int steps)
{
  orple_session_step (ORPLE_WINDOW (widget)->session, steps);
}

static void
reload (GtkWidget *widget, int unused)
{
  orple_session_reload (ORPLE_WINDOW (widget)->session);
}

typedef enum { CANVAS, VIEWER, INSPECTOR, TIMELINE } Pane;

static void
go_to (GtkWidget *widget, int pane)
{
  const OrpleWindow *window = ORPLE_WINDOW (widget);
  orple_rest_pointer (widget);
  if (pane == INSPECTOR)
    orple_inspector_focus (ORPLE_INSPECTOR (window->inspector));
  else
    gtk_widget_grab_focus (pane == CANVAS   ? window->canvas
                           : pane == VIEWER ? window->viewer
                                            : window->ruler);
}

static void
play (GtkWidget *widget, int unused)
{
  gtk_widget_activate_action (ORPLE_WINDOW (widget)->ruler, "timeline.play", NULL);
}

static void
show_shortcuts (GtkWidget *widget, int unused)
{
  orple_show_shortcuts (GTK_WINDOW (widget));
}

static void
show_about (GtkWidget *widget, int unused)
{
  adw_show_about_window (
    GTK_WINDOW (widget), "application-name", "Orple", "application-icon", ORPLE_ID, "version",
    ORPLE_VERSION, "comments", _ ("A node-graph image compositor built on image pyramids"),
    "developer-name", _ ("The Orple contributors"), "license-type", GTK_LICENSE_MIT_X11, NULL);
}

static void
close_windows (GtkWidget *widget, int all)
{
  g_autoptr (GList) windows = all ? g_list_copy (gtk_application_get_windows (
                                gtk_window_get_application (GTK_WINDOW (widget))))
                                  : g_list_append (NULL, widget);
  for (const GList *window = windows; window != NULL; window = window->next)
    gtk_window_close (window->data);
}

const OrpleCommandEntry orple_window_commands[] = {
  { "win.new", N_ ("New Graph"), "<Control>n", create },
  { "win.browse", N_ ("New From Preset…"), "<Control><Shift>n", browse },
  { "win.open", N_ ("Open…"), "<Control>o", run_errand, OPEN },
  { "win.save", N_ ("Save"), "<Control>s", save, FALSE },
  { "win.save-as", N_ ("Save As…"), "<Control><Shift>s", save, TRUE },
  { "win.save-preset", N_ ("Save as Preset…"), "<Control><Shift>p", run_errand, SAVE_PRESET },
  { "win.export", N_ ("Export…"), "<Control>e", run_errand, EXPORT },
  { "win.copy-command", N_ ("Copy as Command"), "<Control><Shift>c", run_errand, COPY_COMMAND },
  { "win.cancel-export", N_ ("Cancel the Export"), "<Control>period", run_errand, CANCEL_EXPORT },
  { "win.undo", N_ ("Undo"), "<Control>z", step, -1 },
  { "win.redo", N_ ("Redo"), "<Control><Shift>z <Control>y", step, 1 },
  { "win.reload", N_ ("Reload Pictures and Presets"), "F5", reload },
  { "win.canvas", N_ ("Go to the Canvas"), "<Alt>1", go_to, CANVAS },
  { "win.viewer", N_ ("Go to the Viewer"), "<Alt>2", go_to, VIEWER },
  { "win.inspect", N_ ("Go to the Inspector"), "<Alt>3", go_to, INSPECTOR },
  { "win.timeline", N_ ("Go to the Timeline"), "<Alt>4", go_to, TIMELINE },
  { "win.play", N_ ("Play or Pause"), "<Control>space", play },
  { "win.shortcuts", N_ ("Keyboard Shortcuts"), "<Control>question", show_shortcuts },
  { "win.about", N_ ("About Orple"), NULL, show_about },
  { "win.close", N_ ("Close"), "<Control>w", close_windows, FALSE },
  { "win.quit", N_ ("Quit"), "<Control>q", close_windows, TRUE },
  { NULL },
};

static void
open_files (GtkWidget *widget, const char *action, GVariant *files)
{
  g_autofree const char **paths = g_variant_get_bytestring_array (files, NULL);
  orple_window_open_files (ORPLE_WINDOW (widget), paths);
}

static void
open_preset (GtkWidget *widget, const char *action, GVariant *name)
{
  orple_window_open_preset (ORPLE_WINDOW (widget), g_variant_get_string (name, NULL));
}

static gboolean
close_request (GtkWindow *self)
{
  OrpleWindow *window = ORPLE_WINDOW (self);
  if (!orple_window_confirm_closing (window))
    return TRUE;

  int width = 0;
  int height = 0;
  gtk_window_get_default_size (self, &width, &height);
  g_settings_set (window->settings, "window-size", "(ii)", width, height);
  g_settings_set_boolean (window->settings, "window-maximized", gtk_window_is_maximized (self));
  g_clear_handle_id (&window->autosave_timer, g_source_remove);
  if (window->autosave != NULL)
    orple_autosave_free (g_steal_pointer (&window->autosave), FALSE);
  return GTK_WINDOW_CLASS (orple_window_parent_class)->close_request (self);
}

static void
dispose (GObject *object)
{
  OrpleWindow *window = ORPLE_WINDOW (object);
  g_clear_handle_id (&window->autosave_timer, g_source_remove);
  g_clear_weak_pointer (&window->toast);
  g_clear_object (&window->session);
  g_clear_object (&window->settings);
  g_clear_object (&window->recent);
  orple_export_order_clear (&window->export);
  G_OBJECT_CLASS (orple_window_parent_class)->dispose (object);
}

static void
orple_window_class_init (OrpleWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;
  GTK_WINDOW_CLASS (class)->close_request = close_request;
  orple_install_commands (widget_class, orple_window_commands);
  gtk_widget_class_install_action (widget_class, "win.open-files", "aay", open_files);
  gtk_widget_class_install_action (widget_class, "win.open-preset", "s", open_preset);
}

static void
orple_window_init (OrpleWindow *window)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  window->recent = g_menu_new ();
  window->toasts = g_object_new (ADW_TYPE_TOAST_OVERLAY, "vexpand", TRUE, NULL);
  gtk_box_append (GTK_BOX (box), orple_window_header_new (window));
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (window->toasts));
  adw_application_window_set_content (ADW_APPLICATION_WINDOW (window), box);
  gtk_window_set_title (GTK_WINDOW (window), "Orple");
  enable_document_commands (window, FALSE);
}

OrpleWindow *
orple_window_new (GtkApplication *application, GSettings *settings, OrpleEngine *engine)
{
  OrpleWindow *window = g_object_new (ORPLE_TYPE_WINDOW, "application", application, "maximized",
                                      g_settings_get_boolean (settings, "window-maximized"), NULL);
  int width = 0;
  int height = 0;
  window->settings = g_object_ref (settings);
  window->engine = engine;
  g_settings_get (settings, "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (GTK_WINDOW (window), width, height);
  adw_toast_overlay_set_child (window->toasts, orple_start_page_new (settings, engine));

  /* So that a dialog holds up its own window only. */
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();
  gtk_window_group_add_window (group, GTK_WINDOW (window));
  g_signal_connect_object (settings, "changed::recent", G_CALLBACK (orple_window_list_recent),
                           window, G_CONNECT_SWAPPED);
  orple_window_list_recent (window);
  return window;
}
