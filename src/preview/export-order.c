#include "preview/export-order.h"

#include <string.h>

#include "base/i18n.h"
#include "preview/scene.h"

static OrpleGoods
goods_of (const OrplePlan *plan, const OrpleOutlet *outlet)
{
  const OrpleInfo *info = orple_plan_info (plan, outlet, NULL);
  if (orple_type_has_features (outlet->type) || outlet->type == ORPLE_TYPE_TABLE)
    return outlet->type == ORPLE_TYPE_TABLE ? ORPLE_GOODS_TABLE : ORPLE_GOODS_FEATURES;
  if (info == NULL || orple_colour_count (info->channels) > 1)
    return ORPLE_GOODS_PICTURE;
  return info->is_data && orple_geo_is_known (&info->geo) ? ORPLE_GOODS_GRID : ORPLE_GOODS_GREY;
}

/* From the last, so that a node's name ends up with its first output. */
static void
add_goods (GHashTable *table, const OrplePlan *plan, const GArray *outlets)
{
  for (guint i = outlets->len; i > 0; i--) {
    const OrpleOutlet *outlet = &g_array_index (outlets, OrpleOutlet, i - 1);
    gpointer goods = GINT_TO_POINTER (goods_of (plan, outlet));
    g_hash_table_insert (table, g_strdup (outlet->name), goods);
    g_hash_table_insert (table, g_strndup (outlet->name, strcspn (outlet->name, ".")), goods);
  }
}

GHashTable *
orple_plan_goods (const OrplePlan *plan)
{
  GHashTable *table = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (plan != NULL) {
    add_goods (table, plan, orple_plan_program (plan)->node_outputs);
    add_goods (table, plan, orple_plan_program (plan)->outputs);
  }
  return table;
}

const OrpleFormat *const *
orple_goods_formats (OrpleGoods goods)
{
  enum { MOST_FORMATS = 7 };
  static const OrpleFormat *const formats[][MOST_FORMATS + 1] = {
    [ORPLE_GOODS_PICTURE]
    = { &orple_png_format, &orple_jpeg_format, &orple_tiff_format, &orple_exr_format },
    [ORPLE_GOODS_GREY] = { &orple_png_format, &orple_jpeg_format, &orple_tiff_format,
                           &orple_exr_format, &orple_ascii_grid_format },
    [ORPLE_GOODS_GRID] = { &orple_tiff_format, &orple_ascii_grid_format, &orple_png_format,
                           &orple_exr_format, &orple_jpeg_format },
    [ORPLE_GOODS_FEATURES]
    = { &orple_geopackage_format, &orple_geojson_format, &orple_shapefile_format, &orple_csv_format,
        &orple_xyz_format, &orple_gmt_format, &orple_png_format },
    [ORPLE_GOODS_TABLE] = { &orple_csv_format, &orple_png_format },
  };
  return formats[goods];
}

void
orple_export_order_clear (OrpleExportOrder *order)
{
  g_free (order->text);
  g_free (order->graph_path);
  g_free (order->folder);
  g_free (order->source);
  g_free (order->path);
  *order = (OrpleExportOrder){ 0 };
}

static const OrpleOutlet *
choose_outlet (const OrpleScene *scene, const char *source, GError **error)
{
  const OrpleProgram *program = orple_plan_program (scene->plan);
  const OrpleOutlet *outlet = source == NULL && program->outputs->len > 0
                                ? &g_array_index (program->outputs, OrpleOutlet, 0)
                                : orple_program_find (program, source != NULL ? source : "", error);
  if (outlet == NULL || outlet->fault == NULL || outlet->fault != program->unbound)
    return outlet;
  orple_fail (error, ORPLE_ERROR_USAGE, "%s", orple_scene_ask_for_samples ());
  return NULL;
}

typedef struct {
  OrpleWatcher watcher;
  OrpleWatcher *outer; /* or NULL */
  const OrpleExportOrder *order;
  int frame;
  /* Engines of its own, so that the viewer neither waits behind it nor loses its tiles. */
  OrpleEngine *planner, *engine;
  OrpleScene *scene;
  char **warning, **note;
} Run;

static gboolean
proceed (OrpleWatcher *watcher, double fraction)
{
  const Run *run = (const Run *) watcher;
  const OrpleFrames frames = run->order->options.frames;
  return run->outer == NULL
         || run->outer->proceed (run->outer, (run->frame - frames.first + fraction)
                                               / orple_frames_count (frames));
}

/* Of the first frame that has any. */
static void
keep_remarks (const Run *run, const OrpleExport *export)
{
  g_autoptr (GArray) findings = orple_plan_findings (run->scene->plan);
  if (*run->note == NULL)
    *run->note = g_strdup (orple_export_note (export));
  if (*run->warning != NULL)
    return;
  *run->warning = g_strdup (orple_export_loss (export));
  for (guint i = 0; i < findings->len; i++)
    orple_add_warnings (run->warning, g_array_index (findings, OrpleFinding, i).text);
}

static gboolean
write_frame (Run *run, GError **error)
{
  const OrpleExportOrder *order = run->order;
  const OrpleFrames frames = order->options.frames;
  g_autoptr (OrpleScene) before = run->scene;
  run->scene = orple_scene_new (
    &(OrpleSceneOrder){ order->text, order->graph_path, order->folder, "", run->frame },
    orple_workshop (run->planner, &run->watcher));
  if (run->frame == frames.last)
    g_clear_pointer (&run->planner, orple_engine_free);
  if (run->scene->plan == NULL)
    return orple_fail (error, ORPLE_ERROR_GRAPH, "%s", run->scene->message);

  g_autofree char *path = orple_path_of_frame (order->path, frames, run->frame);
  const OrpleOutlet *outlet = choose_outlet (run->scene, order->source, error);
  g_autoptr (OrpleExport) export
    = outlet != NULL ? orple_export_new (run->scene->plan, outlet, path, &order->options, error)
                     : NULL;
  if (export == NULL)
    return FALSE;

  const OrpleRaster *raster = orple_export_raster (export);
  if (run->engine == NULL)
    run->engine = orple_export_engine_new ((OrpleEngineOptions){ 0 }, frames, &raster, 1);
  orple_engine_keep_only (run->engine, &raster, 1);
  if (!orple_export_run (export, run->engine, &run->watcher, error))
    return FALSE;
  keep_remarks (run, export);
  return orple_export_commit (export, error);
}

gboolean
orple_export_order_run (const OrpleExportOrder *order, OrpleWatcher *watcher, char **warning,
                        char **note, GError **error)
{
  Run run = { { proceed },
              watcher,
              order,
              order->options.frames.first,
              orple_engine_new (orple_options_for_planning ((OrpleEngineOptions){ 0 })),
              .warning = warning,
              .note = note };
  while (run.frame <= order->options.frames.last && write_frame (&run, error))
    run.frame++;

  g_clear_pointer (&run.engine, orple_engine_free);
  g_clear_pointer (&run.planner, orple_engine_free);
  g_clear_pointer (&run.scene, orple_scene_free);
  if (run.frame <= order->options.frames.last)
    orple_blame_frame (error, order->options.frames, run.frame);
  return run.frame > order->options.frames.last;
}

static void
add_word (GString *command, const char *word)
{
  static const char plain[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_./=+,:";
  g_autofree char *quoted
    = word[strspn (word, plain)] == '\0' ? g_strdup (word) : g_shell_quote (word);
  g_string_append_printf (command, " %s", quoted);
}

static void
add_options (GString *command, const OrpleExportOptions *options)
{
  if (orple_frames_count (options->frames) > 1)
    g_string_append_printf (command, " --frames=%d-%d", options->frames.first,
                            options->frames.last);
  else if (options->frames.is_sequence)
    g_string_append_printf (command, " --frames=%d", options->frames.first);
  if (options->level != 0)
    g_string_append_printf (command, " --level=%d", options->level);
  if (options->depth != ORPLE_DEPTH_NONE)
    g_string_append_printf (command, " --depth=%d", (int) options->depth);
  if (options->write.quality != 0)
    g_string_append_printf (command, " --quality=%d", options->write.quality);
  if (options->write.compression != ORPLE_COMPRESSION_NONE)
    g_string_append_printf (command, " --compression=%s",
                            orple_compression_names[options->write.compression]);
  if (options->drops_metadata)
    g_string_append (command, " --metadata=none");
}

char *
orple_export_order_command (const OrpleExportOrder *order)
{
  g_autoptr (OrpleGraph) graph
    = orple_graph_parse (order->text, strlen (order->text), order->graph_path, order->folder, NULL);
  g_auto (GStrv) samples = orple_graph_samples (graph);
  g_autofree char *target = order->source != NULL
                              ? g_strconcat (order->source, "=", order->path, NULL)
                              : g_strdup (order->path);

  GString *command = g_string_new ("orple render");
  add_word (command, order->graph_path);
  add_options (command, &order->options);
  add_word (command, "-o");
  add_word (command, target);
  for (char **sample = samples; *sample != NULL; sample++) {
    if (**sample == '-') {
      add_word (command, "--");
      break;
    }
  }
  for (char **sample = samples; *sample != NULL; sample++)
    add_word (command, *sample);
  return g_string_free (command, FALSE);
}
