/* Opening, saving, and keeping work from being lost. */
#include <string.h>

#include "nodes/registry.h"
#include "ui/chooser.h"
#include "ui/commands.h"
#include "ui/drop.h"
#include "ui/recent.h"
#include "ui/window-private.h"

#define SUFFIX ".orple"

static OrpleDocument *
document_of (OrpleWindow *window)
{
  return orple_session_document (window->session);
}

void
orple_window_list_recent (OrpleWindow *window)
{
  g_auto (GStrv) paths = orple_recent_paths (window->settings);
  g_menu_remove_all (window->recent);
  for (char **path = paths; *path != NULL; path++) {
    /* An underscore in a menu would mark a key. */
    g_autofree char *stem = orple_display_stem (*path);
    g_autoptr (GString) label = g_string_new (stem);
    g_string_replace (label, "_", "__", 0);
    g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);
    g_menu_item_set_action_and_target_value (
      item, "win.open-files", g_variant_new_bytestring_array ((const char *const *) path, 1));
    g_menu_append_item (window->recent, item);
  }
  orple_menu_add_section (window->recent, orple_window_commands, ORPLE_CHOICES ("win.browse"));
}

static OrpleWindow *
window_with (OrpleWindow *window, const char *path)
{
  for (const GList *link
       = gtk_application_get_windows (gtk_window_get_application (GTK_WINDOW (window)));
       link != NULL; link = link->next) {
    OrpleWindow *other = ORPLE_IS_WINDOW (link->data) ? link->data : NULL;
    if (other != NULL && other->session != NULL
        && g_strcmp0 (orple_document_path (document_of (other)), path) == 0)
      return other;
  }
  return NULL;
}

static void
open_graph (OrpleWindow *window, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleDocument) document = orple_document_open (path, &error);
  if (document == NULL) {
    orple_window_complain (window, _ ("Cannot Open the Graph"), error->message);
    return;
  }

  OrpleWindow *other = window_with (window, orple_document_path (document));
  orple_recent_add (window->settings, orple_document_path (document));
  if (other != NULL) {
    gtk_window_present (GTK_WINDOW (other));
    return;
  }
  window = orple_window_show_document (window, g_steal_pointer (&document), NULL);
  if (orple_document_has_comments (document_of (window)))
    orple_window_say (window, _ ("Saving will drop the comments of this file. Notes are kept."));
}

static OrpleWindow *
open_like (OrpleWindow *window, const OrpleGraph *preset, OrpleLibrary *library)
{
  return orple_window_show_document (window, orple_document_new_like (preset, library), NULL);
}

static gboolean
is_graph (const char *path)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);
  return g_str_has_suffix (lower, SUFFIX) || g_str_has_suffix (lower, ".yaml")
         || g_str_has_suffix (lower, ".json");
}

void
orple_window_open_files (OrpleWindow *window, const char *const *paths)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  for (const char *const *path = paths; *path != NULL; path++) {
    if (is_graph (*path))
      open_graph (window, *path);
    else
      g_strv_builder_add (builder, *path);
  }

  g_auto (GStrv) pictures = g_strv_builder_end (builder);
  if (pictures[0] != NULL)
    orple_session_add_files (open_like (window, NULL, NULL)->session,
                             (const char *const *) pictures, (OrplePoint){ 0, 0 });
}

gboolean
orple_window_open_preset (OrpleWindow *window, const char *name)
{
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_autoptr (GError) error = NULL;
  const OrpleGraph *preset = name != NULL ? orple_library_preset (library, name, &error) : NULL;
  if (error != NULL)
    orple_window_complain (window, _ ("Cannot Open the Graph"), error->message);
  else if (name == NULL || preset != NULL)
    open_like (window, preset, library);
  return name == NULL || preset != NULL || error != NULL;
}

void
orple_window_recover (OrpleWindow *window)
{
  OrpleDocument *document = NULL;
  for (OrpleAutosave *autosave = NULL; (autosave = orple_autosave_find_orphan (&document)) != NULL;)
    orple_window_say (orple_window_show_document (window, document, autosave),
                      _ ("Recovered the work that was not saved last time"));
}

static void
on_chosen_to_open (GtkWidget *owner, const char *const *paths)
{
  orple_window_open_files (ORPLE_WINDOW (owner), paths);
}

void
orple_window_choose_to_open (OrpleWindow *window)
{
  const char *folder
    = window->session != NULL ? orple_document_graph (document_of (window))->folder : NULL;
  orple_choose_file (GTK_WIDGET (window), _ ("Open"), ORPLE_FILES_BOTH, folder, NULL,
                     on_chosen_to_open);
}

static void
on_answer_to_failure (OrpleWindow *window, const char *response)
{
  if (g_str_equal (response, "save-as"))
    orple_window_save (window, TRUE, window->after_saving);
}

static void
write_to (OrpleWindow *window, const char *path)
{
  g_autofree char *kept = g_strdup (path);
  g_autoptr (GError) error = NULL;
  if (orple_session_save (window->session, kept, &error)) {
    orple_recent_add (window->settings, orple_document_path (document_of (window)));
    if (window->after_saving != NULL)
      window->after_saving (window);
    return;
  }

  AdwMessageDialog *dialog = orple_dialog_new (GTK_WINDOW (window), _ ("Cannot Save"),
                                               error->message, "save-as", _ ("Save _As…"));
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_answer_to_failure), window,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

typedef struct {
  OrpleWindow *window;
  OrpleWrite *write;
  char path[];
} Replacing;

static void
on_answer_to_replacing (const Replacing *replacing, const char *response)
{
  if (g_str_equal (response, "replace"))
    replacing->write (replacing->window, replacing->path);
}

void
orple_window_ask_to_replace (OrpleWindow *window, const char *path, const char *message,
                             OrpleWrite *write)
{
  Replacing *replacing = g_malloc (sizeof *replacing + strlen (path) + 1);
  *replacing = (Replacing){ window, write };
  g_strlcpy (replacing->path, path, strlen (path) + 1);

  AdwMessageDialog *dialog = orple_dialog_new (GTK_WINDOW (window), _ ("Replace the File?"),
                                               message, "replace", _ ("_Replace"));
  adw_message_dialog_set_response_appearance (dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response (dialog, "cancel");
  g_object_set_data_full (G_OBJECT (dialog), "replacing", replacing, g_free);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_answer_to_replacing), replacing);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
orple_window_write_as (OrpleWindow *window, const char *path, const char *suffix, OrpleWrite *write)
{
  g_autofree char *whole = g_strconcat (path, suffix, NULL);
  g_autofree char *name = g_filename_display_basename (whole);
  g_autofree char *message = g_strdup_printf (_ ("%s exists already."), name);
  if (suffix != NULL && g_file_test (whole, G_FILE_TEST_EXISTS))
    orple_window_ask_to_replace (window, whole, message, write);
  else
    write (window, whole);
}

static void
on_chosen_to_save (GtkWidget *owner, const char *const *paths)
{
  orple_window_write_as (ORPLE_WINDOW (owner), paths[0], is_graph (paths[0]) ? NULL : SUFFIX,
                         write_to);
}

void
orple_window_save (OrpleWindow *window, gboolean asks_where, OrpleSequel *sequel)
{
  orple_window_finish_typing (window);
  const OrpleDocument *document = document_of (window);
  g_autofree char *stem = orple_window_document_name (window);
  g_autofree char *name = g_strconcat (stem, SUFFIX, NULL);
  g_autofree char *message
    = g_strdup_printf (_ ("Another program has changed %s since it was opened."), name);
  window->after_saving = sequel;

  if (asks_where || orple_document_path (document) == NULL)
    orple_choose_file (GTK_WIDGET (window), _ ("Save As"), ORPLE_FILES_GRAPHS,
                       orple_document_graph (document)->folder, name, on_chosen_to_save);
  else if (orple_document_is_outdated (document))
    orple_window_ask_to_replace (window, orple_document_path (document), message, write_to);
  else
    write_to (window, orple_document_path (document));
}

static void
close_window (gpointer data)
{
  g_autoptr (GtkWindow) window = data;
  gtk_window_close (window);
}

/* Not at once: the dialog that has asked is still answering, and has to go before its parent. */
static void
close_now (OrpleWindow *window)
{
  window->may_close = TRUE;
  g_idle_add_once (close_window, g_object_ref (window));
}

static void
on_answer_to_closing (OrpleWindow *window, const char *response)
{
  if (g_str_equal (response, "discard"))
    close_now (window);
  else if (g_str_equal (response, "save"))
    orple_window_save (window, FALSE, close_now);
}

gboolean
orple_window_confirm_closing (OrpleWindow *window)
{
  orple_window_finish_typing (window);
  if (window->may_close || window->session == NULL
      || !orple_document_is_modified (document_of (window)))
    return TRUE;

  g_autofree char *name = orple_window_document_name (window);
  g_autofree char *message = g_strdup_printf (_ ("“%s” has changes that are not saved."), name);
  AdwMessageDialog *dialog = orple_dialog_new (GTK_WINDOW (window), _ ("Save Changes?"), message,
                                               "discard", _ ("_Discard"));
  adw_message_dialog_add_response (dialog, "save", _ ("_Save"));
  adw_message_dialog_set_response_appearance (dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance (dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "save");
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_answer_to_closing), window,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
  return FALSE;
}

static void
autosave (gpointer data)
{
  OrpleWindow *window = data;
  g_autoptr (GError) error = NULL;
  window->autosave_timer = 0;
  if (!orple_autosave_update (window->autosave, document_of (window), &error)
      && !window->has_failed_to_autosave)
    orple_session_say (window->session, _ ("No safety copy can be kept: %s"), error->message);
  window->has_failed_to_autosave = error != NULL;
}

void
orple_window_schedule_autosave (OrpleWindow *window)
{
  if (window->autosave == NULL)
    return;
  const gint64 wait = orple_autosave_postpone (window->autosave, g_get_monotonic_time ());
  g_clear_handle_id (&window->autosave_timer, g_source_remove);
  window->autosave_timer
    = g_timeout_add_once ((guint) (wait / G_TIME_SPAN_MILLISECOND), autosave, window);
}
