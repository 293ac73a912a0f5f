/* The choices for an export, and Copy as Command. */
#include <string.h>

#include "ui/chooser.h"
#include "ui/window-private.h"

enum { LARGEST_LEVEL = -1 };

static const OrpleDepth depths[]
  = { ORPLE_DEPTH_NONE, ORPLE_DEPTH_8, ORPLE_DEPTH_16, ORPLE_DEPTH_FLOAT };

typedef struct {
  OrpleWindow *window;
  GStrv sources;
  OrpleGoods *goods; /* of each */
  OrpleGoods listed; /* whose formats are on offer */
  AdwComboRow *source, *frames, *format, *size, *depth, *compression, *metadata;
  GtkWidget *quality_row, *quality;
} Question;

static void
free_question (Question *question)
{
  g_strfreev (question->sources);
  g_free (question->goods);
  g_free (question);
}

/* The outputs of the file, and then what the viewer shows if that is none of them. */
static GStrv
list_sources (OrpleSession *session)
{
  const OrpleGraph *graph = orple_session_diagram (session)->graph;
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  g_autofree const char **results = orple_tree_keys (orple_graph_outputs (graph->file));
  g_autoptr (GStrvBuilder) sources = g_strv_builder_new ();
  g_strv_builder_addv (sources, results);
  if (viewed != NULL && viewed->result == NULL && graph == graph->file) {
    g_autofree char *source = orple_socket_source_text (viewed);
    g_strv_builder_add (sources, source);
  }
  return g_strv_builder_end (sources);
}

/* The first output needs no name. */
static void
choose_source (OrpleWindow *window, const char *source)
{
  const OrpleTree *results
    = orple_graph_outputs (orple_document_graph (orple_session_document (window->session)));
  const gboolean is_first
    = orple_tree_length (results) > 0 && g_str_equal (source, orple_tree_at (results, 0)->key);
  orple_take_text (&window->export.source, is_first ? NULL : g_strdup (source));
}

static void
take_graph (OrpleWindow *window)
{
  const OrpleDocument *document = orple_session_document (window->session);
  const OrpleTimeline timeline = orple_document_graph (document)->timeline;
  const int frame = orple_session_frame (window->session);
  const gboolean moves = orple_session_is_animated (window->session);
  window->export.options.frames
    = moves && window->exports_all_frames
        ? (OrpleFrames){ timeline.first, timeline.last, TRUE }
        : (OrpleFrames){ frame, frame, moves && frame != timeline.first };
  if (orple_frames_count (window->export.options.frames) > 1)
    orple_take_text (&window->export.path, orple_path_numbered (window->export.path));
  orple_set_text (&window->export.text, orple_document_text (document));
  orple_set_text (&window->export.graph_path, orple_document_graph (document)->path);
  orple_set_text (&window->export.folder, orple_document_graph (document)->folder);
}

/* The last one, if that was for goods of the same kind. */
static guint
usual_format (const OrpleWindow *window, OrpleGoods goods)
{
  const OrpleFormat *const *formats = orple_goods_formats (goods);
  const OrpleFormat *last = window->export.path != NULL && window->goods == goods
                              ? orple_format_of_name (window->export.path, NULL)
                              : NULL;
  for (guint i = 0; formats[i] != NULL; i++) {
    if (formats[i] == last)
      return i;
  }
  return 0;
}

/* The last file with this format's suffix, or else one named for the graph, beside it. */
static void
suggest_path (OrpleWindow *window, const OrpleFormat *format)
{
  const char *last = window->export.path != NULL
                       ? window->export.path
                       : orple_document_path (orple_session_document (window->session));
  g_autofree char *folder = last != NULL ? g_path_get_dirname (last) : g_strdup ("/");
  g_autofree char *stem
    = last != NULL ? orple_display_stem (last) : orple_window_document_name (window);
  g_autofree char *name = g_strconcat (stem, format->suffixes[0], NULL);
  orple_take_text (&window->export.path, g_build_filename (folder, name, NULL));
}

static void
copy_command (OrpleWindow *window)
{
  if (!window->has_exported) {
    const OrpleFormat *format = orple_format_of_name (window->export.path, NULL);
    orple_take_text (&window->export.path, NULL);
    suggest_path (window, format);
  }
  take_graph (window);
  g_autofree char *command = orple_export_order_command (&window->export);
  g_autofree char *valid = g_utf8_make_valid (command, -1);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (window)), valid);
  orple_session_say (window->session, _ ("Copied: %s"), valid);
}

static void
on_answer_to_saving (OrpleWindow *window, const char *response)
{
  if (g_str_equal (response, "save"))
    orple_window_save (window, FALSE, copy_command);
}

static void
copy_once_saved (OrpleWindow *window)
{
  const OrpleDocument *document = orple_session_document (window->session);
  if (orple_document_path (document) != NULL && !orple_document_is_modified (document)) {
    copy_command (window);
    return;
  }
  AdwMessageDialog *dialog
    = orple_dialog_new (GTK_WINDOW (window), _ ("Save First?"),
                        _ ("The command runs the graph as it is saved."), "save", _ ("_Save"));
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_answer_to_saving), window,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

/* The source that was chosen last, if it is still on offer; or -1 if there are none. */
static int
usual_source (OrpleWindow *window, GStrv sources)
{
  if (sources[0] == NULL) {
    orple_window_say (window, _ ("There is nothing to export yet"));
    return -1;
  }
  return window->export.source != NULL
           ? MAX (orple_names_find ((const char *const *) sources, window->export.source), 0)
           : 0;
}

void
orple_window_copy_command (OrpleWindow *window)
{
  g_auto (GStrv) sources = list_sources (window->session);
  const int index = usual_source (window, sources);
  if (index < 0)
    return;
  const OrpleGoods goods = orple_session_goods (window->session, sources[index]);
  if (window->export.path == NULL || window->goods != goods)
    suggest_path (window, orple_goods_formats (goods)[0]);
  window->goods = goods;
  choose_source (window, sources[index]);
  copy_once_saved (window);
}

static void
start (OrpleWindow *window, const char *path)
{
  orple_window_start_export (window);
}

static void
export_to (OrpleWindow *window, const char *path)
{
  orple_set_text (&window->export.path, path);
  window->has_exported = TRUE;
  take_graph (window);

  /* The chooser has asked about the name with its '#', and not about the frames. */
  const OrpleFrames frames = window->export.options.frames;
  int n = 0;
  for (int frame = frames.first; frame <= frames.last; frame++) {
    g_autofree char *own = orple_path_of_frame (window->export.path, frames, frame);
    n += !g_str_equal (own, path) && g_file_test (own, G_FILE_TEST_EXISTS);
  }
  g_autofree char *message = g_strdup_printf (
    NGETTEXT ("%d frame of that name exists already.", "%d frames of that name exist already.", n),
    n);
  if (n > 0)
    orple_window_ask_to_replace (window, path, message, start);
  else
    orple_window_start_export (window);
}

static void
on_path (GtkWidget *owner, const char *const *paths)
{
  OrpleWindow *window = ORPLE_WINDOW (owner);
  orple_window_write_as (
    window, paths[0],
    orple_format_of_name (paths[0], NULL) != NULL ? NULL : strrchr (window->export.path, '.'),
    export_to);
}

static OrpleGoods
chosen_goods (const Question *question)
{
  return question->goods[adw_combo_row_get_selected (question->source)];
}

static const OrpleFormat *
chosen_format (const Question *question)
{
  return orple_goods_formats (
    chosen_goods (question))[adw_combo_row_get_selected (question->format)];
}

static void
on_answer (const Question *question, const char *response)
{
  OrpleWindow *window = question->window;
  const OrpleFormat *format = chosen_format (question);
  const gboolean is_records = format->content == ORPLE_HOLDS_RECORDS;
  const int quality = gtk_spin_button_get_value_as_int (GTK_SPIN_BUTTON (question->quality));
  if (g_str_equal (response, "cancel"))
    return;

  window->export.options = (OrpleExportOptions){
    .level = is_records ? 0 : (int) adw_combo_row_get_selected (question->size) + LARGEST_LEVEL,
    .depth = format->content == ORPLE_HOLDS_PICTURES
               ? MIN (depths[adw_combo_row_get_selected (question->depth)], format->deepest)
               : ORPLE_DEPTH_NONE,
    .write
    = { format == &orple_jpeg_format && quality != ORPLE_DEFAULT_QUALITY ? quality : 0,
        format == &orple_tiff_format ? adw_combo_row_get_selected (question->compression) : 0 },
    .drops_metadata = adw_combo_row_get_selected (question->metadata) != 0,
  };
  choose_source (window, question->sources[adw_combo_row_get_selected (question->source)]);
  suggest_path (window, format);
  window->goods = chosen_goods (question);
  window->exports_all_frames = adw_combo_row_get_selected (question->frames) > 0;
  take_graph (window);

  g_autofree char *folder = g_path_get_dirname (window->export.path);
  g_autofree char *name = g_filename_display_basename (window->export.path);
  if (g_str_equal (response, "copy"))
    copy_once_saved (window);
  else
    orple_choose_file (GTK_WIDGET (window), _ ("Export To"),
                       is_records ? ORPLE_FILES_FEATURES : ORPLE_FILES_IMAGES, folder, name,
                       on_path);
}

static void
follow_format (const Question *question)
{
  const OrpleFormat *format = chosen_format (question);
  const gboolean has_pixels = format->content == ORPLE_HOLDS_PICTURES;
  GtkStringList *names = GTK_STRING_LIST (adw_combo_row_get_model (question->depth));
  const guint n = g_list_model_get_n_items (G_LIST_MODEL (names));
  const gboolean has_floats = format->deepest == ORPLE_DEPTH_FLOAT;
  if (has_floats && n < G_N_ELEMENTS (depths))
    gtk_string_list_append (names, _ ("32-bit float"));
  else if (!has_floats && n == G_N_ELEMENTS (depths))
    gtk_string_list_remove (names, n - 1);
  gtk_widget_set_visible (GTK_WIDGET (question->size), format->content != ORPLE_HOLDS_RECORDS);
  gtk_widget_set_visible (GTK_WIDGET (question->depth), has_pixels && format != &orple_jpeg_format);
  gtk_widget_set_visible (question->quality_row, format == &orple_jpeg_format);
  gtk_widget_set_visible (GTK_WIDGET (question->compression), format == &orple_tiff_format);
  gtk_widget_set_visible (GTK_WIDGET (question->metadata),
                          format != &orple_exr_format && has_pixels
                            && chosen_goods (question) <= ORPLE_GOODS_GREY);
}

/* The formats stay as they are while the outputs are of one kind. */
static void
follow_source (Question *question)
{
  const OrpleGoods goods = chosen_goods (question);
  if (adw_combo_row_get_model (question->format) != NULL && goods == question->listed)
    return;
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);
  for (const OrpleFormat *const *format = orple_goods_formats (goods); *format != NULL; format++)
    gtk_string_list_append (names, goods == ORPLE_GOODS_GRID && *format == &orple_tiff_format
                                     ? "GeoTIFF"
                                   : *format == &orple_shapefile_format ? "Shapefile"
                                                                        : (*format)->name);

  question->listed = goods;
  g_object_freeze_notify (G_OBJECT (question->format));
  adw_combo_row_set_model (question->format, G_LIST_MODEL (names));
  adw_combo_row_set_selected (question->format, usual_format (question->window, goods));
  g_object_thaw_notify (G_OBJECT (question->format));
  follow_format (question);
}

static AdwComboRow *
add_choice (GtkWidget *list, const char *title, const char *const *names, int selected)
{
  g_autoptr (GtkStringList) model = gtk_string_list_new (names);
  AdwComboRow *row = g_object_new (ADW_TYPE_COMBO_ROW, "title", title, "model", model, NULL);
  adw_combo_row_set_selected (row, selected);
  gtk_list_box_append (GTK_LIST_BOX (list), GTK_WIDGET (row));
  return row;
}

static AdwComboRow *
add_frames (GtkWidget *list, const OrpleWindow *window)
{
  const OrpleTimeline timeline
    = orple_document_graph (orple_session_document (window->session))->timeline;
  g_autofree char *one = g_strdup_printf (_ ("Frame %d"), orple_session_frame (window->session));
  g_autofree char *all = g_strdup_printf (_ ("All, %d to %d"), timeline.first, timeline.last);
  AdwComboRow *row
    = add_choice (list, _ ("Frames"), ORPLE_CHOICES (one, all), window->exports_all_frames);
  gtk_widget_set_visible (GTK_WIDGET (row), orple_session_is_animated (window->session));
  return row;
}

static GtkWidget *
choices_new (Question *question, int source)
{
  const OrpleExportOrder *last = &question->window->export;
  int depth = G_N_ELEMENTS (depths) - 1;
  while (depths[depth] != last->options.depth)
    depth--;

  GtkWidget *list = orple_boxed_list_new ();
  question->source
    = add_choice (list, _ ("Output"), (const char *const *) question->sources, source);
  question->frames = add_frames (list, question->window);
  question->size
    = add_choice (list, _ ("Size"),
                  ORPLE_CHOICES (_ ("Double"), _ ("Full"), _ ("Half"), _ ("Quarter"), _ ("Eighth")),
                  last->options.level - LARGEST_LEVEL);
  question->format = g_object_new (ADW_TYPE_COMBO_ROW, "title", _ ("Format"), NULL);
  gtk_list_box_append (GTK_LIST_BOX (list), GTK_WIDGET (question->format));
  question->depth = add_choice (
    list, _ ("Depth"),
    ORPLE_CHOICES (_ ("As the sources"), _ ("8 bits"), _ ("16 bits"), _ ("32-bit float")), depth);
  question->compression
    = add_choice (list, _ ("Compression"), ORPLE_CHOICES (_ ("None"), "LZW", "Deflate"),
                  (int) last->options.write.compression);
  question->quality = orple_name_widget (gtk_spin_button_new_with_range (1, 100, 1), _ ("Quality"));
  question->quality_row = g_object_new (ADW_TYPE_ACTION_ROW, "title", _ ("Quality"),
                                        "activatable-widget", question->quality, NULL);
  g_object_set (question->quality, "valign", GTK_ALIGN_CENTER, "value",
                (double) (last->options.write.quality > 0 ? last->options.write.quality
                                                          : ORPLE_DEFAULT_QUALITY),
                NULL);
  adw_action_row_add_suffix (ADW_ACTION_ROW (question->quality_row), question->quality);
  gtk_list_box_append (GTK_LIST_BOX (list), question->quality_row);
  question->metadata
    = add_choice (list, _ ("EXIF and GPS Data"), ORPLE_CHOICES (_ ("Keep"), _ ("Leave out")),
                  last->options.drops_metadata);
  g_signal_connect_swapped (question->format, "notify::selected", G_CALLBACK (follow_format),
                            question);
  g_signal_connect_swapped (question->source, "notify::selected", G_CALLBACK (follow_source),
                            question);
  follow_source (question);
  return list;
}

void
orple_window_ask_to_export (OrpleWindow *window)
{
  g_auto (GStrv) sources = list_sources (window->session);
  const int source = usual_source (window, sources);
  if (source < 0)
    return;

  Question *question = g_new (Question, 1);
  OrpleGoods *goods = g_new (OrpleGoods, g_strv_length (sources));
  for (int i = 0; sources[i] != NULL; i++)
    goods[i] = orple_session_goods (window->session, sources[i]);
  *question = (Question){ window, g_steal_pointer (&sources), goods };
  AdwMessageDialog *dialog
    = orple_dialog_new (GTK_WINDOW (window), _ ("Export"), "", "copy", _ ("Copy as Co_mmand"));
  adw_message_dialog_add_response (dialog, "export", _ ("_Export…"));
  adw_message_dialog_set_response_appearance (dialog, "export", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "export");
  adw_message_dialog_set_extra_child (dialog, choices_new (question, source));
  gtk_window_present (GTK_WINDOW (dialog));
  gtk_widget_grab_focus (gtk_window_get_default_widget (GTK_WINDOW (dialog)));
  g_object_set_data_full (G_OBJECT (dialog), "question", question, (GDestroyNotify) free_question);
  g_signal_connect_swapped (dialog, "response", G_CALLBACK (on_answer), question);
}
