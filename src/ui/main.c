/* orple-editor. Each start is a process of its own, which sees the environment that it was given.
 */
#include "base/folders.h"
#include "config.h"
#include "graph/library.h"
#include "preview/painter.h"
#include "ui/window.h"

typedef struct {
  GSettings *settings;
  OrpleEngine *engine;
  GStrv words; /* from the command line */
} Editor;

/* Orple has a compiled schema of its own, which is found in any prefix and in the build folder. */
static GSettings *
settings_new (void)
{
  g_autofree char *folder = orple_find_folder (ORPLE_DATA_DIR, "../data");
  GSettingsSchemaSource *installed = g_settings_schema_source_get_default ();
  g_autoptr (GSettingsSchemaSource) source
    = g_settings_schema_source_new_from_directory (folder, installed, TRUE, NULL);
  g_autoptr (GSettingsSchema) schema
    = source != NULL || installed != NULL
        ? g_settings_schema_source_lookup (source != NULL ? source : installed, ORPLE_ID, TRUE)
        : NULL;
  return schema != NULL ? g_settings_new_full (schema, NULL, NULL) : NULL;
}

static void
follow_style (GSettings *settings)
{
  g_autofree char *style = g_settings_get_string (settings, "style");
  adw_style_manager_set_color_scheme (adw_style_manager_get_default (),
                                      g_str_equal (style, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                      : g_str_equal (style, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                     : ADW_COLOR_SCHEME_DEFAULT);
}

static void
on_activate (GtkApplication *application, Editor *editor)
{
  g_autoptr (GAction) style = g_settings_create_action (editor->settings, "style");
  g_action_map_add_action (G_ACTION_MAP (application), style);
  g_signal_connect (editor->settings, "changed::style", G_CALLBACK (follow_style), NULL);
  follow_style (editor->settings);
  gtk_window_set_default_icon_name (ORPLE_ID);
  editor->engine = orple_painter_engine_new ();

  OrpleWindow *window = orple_window_new (application, editor->settings, editor->engine);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  orple_window_recover (window);
  for (char **word = editor->words; word != NULL && *word != NULL; word++) {
    g_autoptr (GFile) file = g_file_new_for_commandline_arg (*word);
    if (orple_is_graph_path (*word) || !orple_window_open_preset (window, *word))
      g_strv_builder_add (builder,
                          g_file_peek_path (file) != NULL ? g_file_peek_path (file) : *word);
  }

  g_auto (GStrv) paths = g_strv_builder_end (builder);
  orple_window_open_files (window, (const char *const *) paths);
  if (!gtk_widget_get_visible (GTK_WIDGET (window)))
    gtk_window_present (GTK_WINDOW (window));
}

static int
on_options (GApplication *application, GVariantDict *options)
{
  if (g_variant_dict_contains (options, "version")) {
    g_print ("orple-editor %s\n", ORPLE_VERSION);
    return EXIT_SUCCESS;
  }
  if (gtk_init_check ())
    return -1;
  g_printerr (
    "%s\n", _ ("The editor needs a display. Without one, use 'orple render'; see 'orple --help'."));
  return EXIT_FAILURE;
}

int
main (int argc, char **argv)
{
  orple_i18n_init ();
  Editor editor = { settings_new () };
  if (editor.settings == NULL) {
    g_printerr ("%s\n", _ ("The editor's settings schema is not installed."));
    return EXIT_FAILURE;
  }

  const GOptionEntry options[] = {
    { "version", 0, 0, G_OPTION_ARG_NONE, NULL, _ ("Show the version") },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &editor.words, NULL,
      _ ("[GRAPH|PRESET|IMAGE...]") },
    { NULL },
  };
  g_set_application_name ("Orple");
  g_set_prgname (ORPLE_ID);
  g_autoptr (AdwApplication) application = adw_application_new (ORPLE_ID, G_APPLICATION_NON_UNIQUE);
  g_application_add_main_option_entries (G_APPLICATION (application), options);
  g_signal_connect (application, "handle-local-options", G_CALLBACK (on_options), NULL);
  g_signal_connect (application, "activate", G_CALLBACK (on_activate), &editor);

  /* The engine is left as it is: a worker may be deep in a decoder that cannot be stopped. */
  const int status = g_application_run (G_APPLICATION (application), argc, argv);
  g_strfreev (editor.words);
  g_object_unref (editor.settings);
  return status;
}
