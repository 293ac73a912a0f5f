/* Runs an export on a thread, with its progress in the header bar. Editing goes on meanwhile, and
 * if the window is closed the export still runs to its end. */
#include <stdatomic.h>

#include "preview/scene.h"
#include "ui/window-private.h"

enum { POLL_MILLISECONDS = 50 };

struct OrpleExporter {
  OrpleWatcher watcher;
  _Atomic double fraction;
  atomic_bool is_cancelled, is_done;

  /* The thread's own until it is done. */
  OrpleExportOrder order;
  char *warning, *note;
  GError *error;

  GThread *thread;
  OrpleWindow *window; /* weak */
};

static gboolean
proceed (OrpleWatcher *watcher, double fraction)
{
  OrpleExporter *exporter = (OrpleExporter *) watcher;
  exporter->fraction = fraction;
  return !exporter->is_cancelled;
}

static gpointer
work (gpointer data)
{
  OrpleExporter *exporter = data;
  orple_export_order_run (&exporter->order, &exporter->watcher, &exporter->warning, &exporter->note,
                          &exporter->error);
  exporter->is_done = true;
  return NULL;
}

static void
show_running (OrpleWindow *window, OrpleExporter *exporter)
{
  window->exporter = exporter;
  gtk_widget_set_visible (gtk_widget_get_parent (window->progress), exporter != NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (window), "win.export", exporter == NULL);
}

static void
report (const OrpleExporter *exporter)
{
  OrpleWindow *window = exporter->window;
  g_autofree char *name = g_filename_display_basename (exporter->order.path);
  g_autofree char *message
    = exporter->error != NULL ? orple_message_for_editor (exporter->error->message) : NULL;
  g_autofree char *remarks = g_strjoin ("\n", exporter->warning, exporter->note, NULL);
  show_running (window, NULL);

  if (g_error_matches (exporter->error, ORPLE_ERROR, ORPLE_ERROR_CANCELLED))
    orple_window_say (window, orple_frames_count (exporter->order.options.frames) > 1
                                ? _ ("The export was cancelled; the frames so far were written")
                                : _ ("The export was cancelled; nothing was written"));
  else if (message != NULL)
    orple_window_complain (window, _ ("Cannot Export"), message);
  else if (exporter->warning != NULL)
    orple_session_say (window->session, _ ("Exported, but %s"), remarks);
  else if (exporter->note != NULL)
    orple_session_say (window->session, _ ("Exported; %s"), exporter->note);
  else
    orple_session_say (window->session, _ ("Exported %s"), name);
}

static gboolean
poll_exporter (gpointer data)
{
  OrpleExporter *exporter = data;
  const gboolean has_window = exporter->window != NULL && exporter->window->session != NULL;
  if (has_window)
    gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (exporter->window->progress),
                                   exporter->fraction);
  if (!exporter->is_done)
    return G_SOURCE_CONTINUE;

  g_thread_join (exporter->thread);
  if (has_window)
    report (exporter);
  else if (exporter->error != NULL)
    g_printerr ("%s\n", exporter->error->message);
  g_application_release (g_application_get_default ());
  g_clear_weak_pointer (&exporter->window);
  orple_export_order_clear (&exporter->order);
  g_clear_error (&exporter->error);
  g_free (exporter->warning);
  g_free (exporter->note);
  g_free (exporter);
  return G_SOURCE_REMOVE;
}

void
orple_window_start_export (OrpleWindow *window)
{
  const OrpleExportOrder *order = &window->export;
  OrpleExporter *exporter = g_new0 (OrpleExporter, 1);
  exporter->watcher.proceed = proceed;
  exporter->order = (OrpleExportOrder){ g_strdup (order->text),   g_strdup (order->graph_path),
                                        g_strdup (order->folder), g_strdup (order->source),
                                        g_strdup (order->path),   order->options };
  g_set_weak_pointer (&exporter->window, window);

  g_autofree char *name = g_filename_display_basename (order->path);
  g_object_set (window->progress, "text", name, "fraction", 0.0, NULL);
  show_running (window, exporter);
  g_application_hold (g_application_get_default ());
  exporter->thread = g_thread_new ("export", work, exporter);
  g_timeout_add (POLL_MILLISECONDS, poll_exporter, exporter);
}

void
orple_window_cancel_export (OrpleWindow *window)
{
  if (window->exporter != NULL)
    window->exporter->is_cancelled = true;
}
