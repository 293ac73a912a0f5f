#include "ui/chooser.h"

typedef struct {
  GtkFileChooserNative *chooser;
  GtkWidget *owner;
  OrpleFileChosen *chosen;
} Question;

static char *last_folder;

static void
on_answer (Question *question, int response)
{
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (question->chooser);
  g_autoptr (GFile) file
    = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  g_autofree char *path = file != NULL ? g_file_get_path (file) : NULL;
  if (path != NULL && gtk_widget_get_mapped (question->owner)) {
    g_free (last_folder);
    last_folder = g_path_get_dirname (path);
    question->chosen (question->owner, path);
  }

  g_object_unref (question->owner);
  g_object_unref (question->chooser);
  g_free (question);
}

static GtkFileFilter *
filter_for (OrpleFileKinds kinds)
{
  static const char *const names[] = { N_ ("Images"), N_ ("Graphs"), N_ ("Graphs and Images") };
  static const char *const suffixes[] = { "png", "jpg", "jpeg", "tif", "tiff" };
  GtkFileFilter *filter = gtk_file_filter_new ();
  gtk_file_filter_set_name (filter, _ (names[kinds]));
  for (gsize i = 0; kinds != ORPLE_FILES_GRAPHS && i < G_N_ELEMENTS (suffixes); i++)
    gtk_file_filter_add_suffix (filter, suffixes[i]);
  if (kinds != ORPLE_FILES_IMAGES)
    gtk_file_filter_add_suffix (filter, "orple");
  return filter;
}

void
orple_choose_file (GtkWidget *owner, const char *title, OrpleFileKinds kinds, const char *folder,
                   const char *name, OrpleFileChosen *chosen)
{
  GtkFileChooserNative *native = gtk_file_chooser_native_new (
    title, GTK_WINDOW (gtk_widget_get_root (owner)),
    name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (native);
  g_autoptr (GtkFileFilter) filter = filter_for (kinds);
  g_autoptr (GtkFileFilter) all = gtk_file_filter_new ();
  gtk_file_filter_set_name (all, _ ("All Files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, filter);
  gtk_file_chooser_add_filter (chooser, all);

  /* Without a better place, the chooser starts where it was last. */
  g_autofree char *current = g_get_current_dir ();
  const gboolean has_folder
    = folder != NULL && !g_str_equal (folder, "/") && g_file_test (folder, G_FILE_TEST_IS_DIR);
  g_autoptr (GFile) start = g_file_new_for_path (has_folder            ? folder
                                                 : last_folder != NULL ? last_folder
                                                                       : current);
  gtk_file_chooser_set_current_folder (chooser, start, NULL);
  if (name != NULL)
    gtk_file_chooser_set_current_name (chooser, name);

  const Question question = { native, g_object_ref (owner), chosen };
  g_signal_connect_swapped (native, "response", G_CALLBACK (on_answer),
                            g_memdup2 (&question, sizeof question));
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (native), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (native));
}

char *
orple_refuse_path (const char *path)
{
  g_autofree char *name = g_filename_display_name (path);
  return g_utf8_validate (path, -1, NULL)
           ? NULL
           : g_strdup_printf (_ ("%s cannot be used: its name is not UTF-8; rename it"), name);
}
