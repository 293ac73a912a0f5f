#include "ui/chooser.h"

#include "preview/sorting.h"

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
  g_autoptr (GListModel) files
    = response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_files (chooser) : NULL;
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  for (guint i = 0; files != NULL && i < g_list_model_get_n_items (files); i++) {
    g_autoptr (GFile) file = g_list_model_get_item (files, i);
    if (g_file_peek_path (file) != NULL)
      g_strv_builder_add (builder, g_file_peek_path (file));
  }

  g_auto (GStrv) paths = g_strv_builder_end (builder);
  if (paths[0] != NULL && gtk_widget_get_mapped (question->owner)) {
    g_free (last_folder);
    last_folder = g_path_get_dirname (paths[0]);
    question->chosen (question->owner, (const char *const *) paths);
  }

  g_object_unref (question->owner);
  g_object_unref (question->chooser);
  g_free (question);
}

static void
add_suffixes (GtkFileFilter *filter, const char *const *suffixes)
{
  for (const char *const *suffix = suffixes; *suffix != NULL; suffix++)
    gtk_file_filter_add_suffix (filter, *suffix);
}

static void
add_filters (GtkFileChooser *chooser, OrpleFileKinds kinds)
{
  static const char *const names[]
    = { N_ ("Images and Grids"), N_ ("Graphs"), N_ ("Graphs, Images and Maps"),
        N_ ("Points and Lines"), N_ ("Images") };
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  gtk_file_filter_set_name (filter, _ (names[kinds]));
  if (kinds != ORPLE_FILES_GRAPHS && kinds != ORPLE_FILES_FEATURES)
    add_suffixes (filter, orple_image_suffixes);
  if (kinds == ORPLE_FILES_FEATURES || kinds == ORPLE_FILES_BOTH)
    add_suffixes (filter, orple_feature_suffixes);
  if (kinds == ORPLE_FILES_GRAPHS || kinds == ORPLE_FILES_BOTH)
    gtk_file_filter_add_suffix (filter, "orple");

  g_autoptr (GtkFileFilter) all = gtk_file_filter_new ();
  gtk_file_filter_set_name (all, _ ("All Files"));
  gtk_file_filter_add_pattern (all, "*");
  gtk_file_chooser_add_filter (chooser, filter);
  gtk_file_chooser_add_filter (chooser, all);
}

void
orple_choose_file (GtkWidget *owner, const char *title, OrpleFileKinds kinds, const char *folder,
                   const char *name, OrpleFileChosen *chosen)
{
  GtkFileChooserNative *native = gtk_file_chooser_native_new (
    title, GTK_WINDOW (gtk_widget_get_root (owner)),
    name != NULL                  ? GTK_FILE_CHOOSER_ACTION_SAVE
    : kinds == ORPLE_FILES_FOLDER ? GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER
                                  : GTK_FILE_CHOOSER_ACTION_OPEN,
    NULL, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (native);
  if (kinds <= ORPLE_FILES_MANY_IMAGES)
    add_filters (chooser, kinds);
  gtk_file_chooser_set_select_multiple (chooser, kinds == ORPLE_FILES_MANY_IMAGES
                                                   || kinds == ORPLE_FILES_BOTH);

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
