#include <inttypes.h>
#include <string.h>

#include "base/lines.h"
#include "export/export-private.h"
#include "io/linear.h"
#include "io/writer.h"
#include "maps/crs.h"
#include "maps/sidecar.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/convert.h"
#include "ops/packing.h"
#include "ops/warp.h"

static gboolean
check_kind (const OrpleInfo *info, const char *name, GError **error)
{
  if (info->pyramid != ORPLE_NOT_A_PYRAMID)
    return orple_fail (error, ORPLE_ERROR_GRAPH,
                       _ ("the output '%s' is a pyramid; put a collapse or band node after it"),
                       name);
  if (info->n_frames > 0)
    return orple_fail (error, ORPLE_ERROR_GRAPH,
                       _ ("the output '%s' is a stack; put a pick-frame node after it"), name);
  if (info->is_sizeless)
    return orple_fail (error, ORPLE_ERROR_GRAPH,
                       _ ("the output '%s' has no size, as it comes from numbers and colours "
                          "alone; give it an image"),
                       name);
  return TRUE;
}

static gboolean
choose_window (const OrpleInfo *info, const OrpleExportOptions *options, OrpleRect *window,
               GError **error)
{
  const OrpleRect whole = orple_rect_of_size (orple_info_size (info, options->level));
  *window = orple_rect_is_empty (options->window) ? whole : options->window;
  if (!orple_rect_contains (whole, *window))
    return orple_fail (
      error, ORPLE_ERROR_USAGE,
      _ ("the window reaches past the image, which is %" PRId64 "x%" PRId64 " at level %d"),
      whole.width, whole.height, options->level);

  g_autoptr (GError) why = NULL;
  return orple_check_size (window->width, window->height, &why)
         || orple_fail (error, ORPLE_ERROR_LIMIT, _ ("%s; choose a part with --window"),
                        why->message);
}

static gboolean
choose_depth (const OrpleInfo *info, const OrpleFormat *format, const char *path, OrpleDepth *depth,
              GError **error)
{
  if (*depth > format->deepest)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s: a %s file holds at most %d bits a sample; write a TIFF"), path,
                       format->name, (int) format->deepest);
  if (*depth == ORPLE_DEPTH_NONE)
    *depth = CLAMP (info->depth, ORPLE_DEPTH_8, format->deepest);
  return TRUE;
}

/* A new reference, or NULL for sRGB. Eight bits of linear light would band in the shadows. */
static GBytes *
choose_profile (const OrpleInfo *info, const OrpleFormat *format, OrpleDepth depth)
{
  const gboolean is_linear = orple_profile_is_linear (info->profile, NULL);
  if (info->is_data || format->is_srgb
      || (is_linear && !format->is_linear && depth == ORPLE_DEPTH_8))
    return NULL;
  /* A grey file cannot hold the RGB profile that its picture may have come with. */
  if (is_linear ? info->channels < 3 : format->is_linear)
    return orple_linear_profile_new (&orple_srgb_primaries, info->channels);
  return info->profile != NULL ? g_bytes_ref (info->profile) : NULL;
}

static const OrpleRaster *
convert (const OrpleRaster *image, const OrpleInfo *info, GBytes *profile)
{
  const gboolean stays_linear = orple_profile_is_linear (info->profile, NULL) && profile != NULL;
  g_autoptr (OrpleResource) conversion
    = info->is_data || stays_linear ? NULL : orple_conversion_new (info->profile, profile);
  return orple_convert (image, conversion);
}

static const OrpleRaster *
over_white (const OrpleRaster *image)
{
  const OrpleRaster *colours = orple_straighten (image);
  return orple_mix (colours, orple_uniform (image, 1, orple_raster_channels (colours)),
                    orple_clip (orple_alpha (image)));
}

void
orple_export_warn (OrpleExport *export, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  orple_add_line_valist (&export->loss, format, arguments);
  va_end (arguments);
}

gboolean
orple_export_add_sidecar (OrpleExport *export, const char *suffix, const void *content,
                          gsize length, GError **error)
{
  g_autofree char *path = orple_sidecar_path (orple_draft_path (export->draft), suffix);
  OrpleDraft *draft = orple_draft_new (path, error);
  if (draft != NULL)
    g_ptr_array_add (export->sidecars, draft);
  return draft != NULL && orple_draft_append (draft, content, length, error);
}

/* Files that differ only in their suffix share one .prj. */
static gboolean
check_prj_is_free (const char *path, OrpleCrs crs, GError **error)
{
  static const char *const suffixes[] = { ".shp", ".asc", ".csv", ".xyz" };
  for (gsize i = 0; i < G_N_ELEMENTS (suffixes); i++) {
    g_autofree char *other = orple_sidecar_find (path, suffixes[i]);
    OrpleCrs theirs = { 0 };
    if (other != NULL && !g_str_equal (other, path) && orple_crs_read_beside (other, &theirs, NULL)
        && !orple_crs_fits_prj (crs, theirs))
      return orple_fail (error, ORPLE_ERROR_FILE,
                         _ ("%s would replace the .prj file of %s, which is in another coordinate "
                            "system; choose another name"),
                         path, other);
  }
  return TRUE;
}

/* One that is there already may belong to another file, so it is never deleted. */
static gboolean
add_prj (OrpleExport *export, OrpleCrs crs, GError **error)
{
  const char *path = orple_draft_path (export->draft);
  const OrpleCartographer *gdal = crs.wkt != NULL ? orple_cartographer (NULL) : NULL;
  g_autofree char *text = gdal != NULL ? gdal->print_prj (crs) : NULL;
  if (text != NULL)
    return check_prj_is_free (path, crs, error)
           && orple_export_add_sidecar (export, ".prj", text, strlen (text), error);

  g_autofree char *old = orple_sidecar_find (path, ".prj");
  if (crs.wkt != NULL)
    orple_export_warn (export, _ ("%s is written without its coordinate system"), path);
  if (old != NULL)
    orple_export_warn (
      export, _ ("%s will be taken for the coordinate system of %s; delete it if it is not"), old,
      path);
  return TRUE;
}

static gboolean
take (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const OrpleRows rows = { strip->rect, strip->data[0], strip->stride };
  return orple_writer_write (((OrpleExport *) sink)->writer, &rows, error);
}

gboolean
orple_export_write_pixels (OrpleExport *export, OrpleWorkshop shop, GError **error)
{
  export->options.write.threads = orple_engine_options (shop.engine).threads;
  export->writer = orple_writer_new (export->format, export->draft, &export->header,
                                     export->options.write, error);
  return export->writer != NULL
         && orple_render (shop, export->raster, orple_rect_of_size (export->raster->size),
                          ORPLE_JOB_READ_ONCE, &export->sink, error);
}

static void
prepare_picture (OrpleExport *export, const OrpleRaster *image, OrpleGeo geo, OrpleDepth depth)
{
  const OrpleInfo *info = export->info;
  const OrpleFormat *format = export->format;
  const char *path = orple_draft_path (export->draft);
  GBytes *profile = choose_profile (info, format, depth);
  image = convert (image, info, profile);
  if (orple_has_alpha (info->channels) && !format->has_alpha) {
    image = over_white (image);
    orple_export_warn (export, _ ("%s cannot hold transparency, so the image is laid over white"),
                       path);
  } else if (info->depth == ORPLE_DEPTH_FLOAT && depth != info->depth
             && export->options.depth == ORPLE_DEPTH_NONE) {
    orple_export_warn (export,
                       info->is_data && info->channels < 3
                         ? _ ("%s cannot hold floats, so values outside 0 to 1 are clipped; "
                              "--range=auto scales them")
                         : _ ("%s cannot hold floats, so values outside 0 to 1 are clipped"),
                       path);
  }
  if (format->is_linear && info->is_data && orple_geo_is_known (&geo))
    orple_export_warn (export, _ ("%s cannot hold the place on the map; a TIFF can"), path);

  const OrplePacking packing = { format->is_linear ? ORPLE_DEPTH_FLOAT : depth,
                                 orple_raster_channels (image), format->is_linear };
  export->options.write.is_half = depth != packing.depth;
  export->raster = orple_pack (image, packing.depth, packing.premultiplied);
  export->run = orple_export_write_pixels;
  export->header = (OrpleHeader){ .size = image->size,
                                  .packing = packing,
                                  .profile = profile,
                                  .is_data = info->is_data,
                                  .exif = export->options.drops_metadata ? NULL : info->exif,
                                  .geo = geo };
}

static gboolean
check_range (OrpleExport *export, GError **error)
{
  const char *path = orple_draft_path (export->draft);
  if (export->info->channels >= 3)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s: --range is for grey images and heights, and this one is in colour"),
                       path);
  if (export->format->is_linear)
    orple_export_warn (export, _ ("%s holds the heights themselves, so it needs no range"), path);
  return TRUE;
}

static gboolean
prepare_pixels (OrpleExport *export, OrplePlan *plan, const OrpleOutlet *outlet, GError **error)
{
  const OrpleInfo *info = export->info;
  const OrpleFormat *format = export->format;
  const OrpleExportOptions *options = &export->options;
  const char *path = orple_draft_path (export->draft);
  OrpleDepth depth = options->depth;
  OrpleRect window;
  if (!choose_window (info, options, &window, error)
      || !choose_depth (info, format, path, &depth, error)
      || !orple_format_check_size (format, path, orple_rect_size (window), error)
      || (options->has_range && !check_range (export, error)))
    return FALSE;

  const OrpleRaster *image = orple_plan_raster (plan, outlet, options->level, 0);
  if (options->frames.is_sequence && !image->is_animated)
    image = orple_keep (image);
  image = orple_cut (image, window);

  const gboolean is_grid = format->content == ORPLE_HOLDS_HEIGHTS;
  const OrpleGeo geo = orple_geo_moved (
    orple_geo_at_level (is_grid ? orple_geo_or_pixels (&info->geo, info->size) : info->geo,
                        options->level),
    (OrpleAffine){ 1, 0, (double) window.x, 0, 1, (double) window.y });
  const gboolean is_heights = options->has_range || (info->is_data && orple_geo_is_known (&geo));
  if (is_grid || (is_heights && info->channels < 3 && !format->is_linear))
    return orple_export_prepare_heights (export, image, geo, error);
  prepare_picture (export, image, geo, depth);
  return TRUE;
}

OrpleExport *
orple_export_new (OrplePlan *plan, const OrpleOutlet *outlet, const char *path,
                  const OrpleExportOptions *options, GError **error)
{
  const gboolean is_output = g_str_equal (path, ORPLE_STANDARD_OUTPUT);
  const OrpleFormat *format = is_output ? &orple_netpbm_format : orple_format_of_name (path, error);
  const OrpleInfo *info = format != NULL ? orple_plan_info (plan, outlet, error) : NULL;
  if (info == NULL || !check_kind (info, outlet->name, error))
    return NULL;

  g_autoptr (OrpleExport) export = g_new (OrpleExport, 1);
  *export = (OrpleExport){
    .sink = { take },
    .format = format,
    .info = info,
    .options = *options,
    .draft = is_output ? orple_draft_new_output () : orple_draft_new (path, error),
    .sidecars = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_draft_free),
  };
  const gboolean is_ready
    = export->draft != NULL
      && (format->content == ORPLE_HOLDS_RECORDS ? orple_export_prepare_records
                                                 : prepare_pixels) (export, plan, outlet, error)
      && (!format->has_prj || outlet->type == ORPLE_TYPE_TABLE
          || add_prj (export, info->geo.crs, error));
  return is_ready ? g_steal_pointer (&export) : NULL;
}

void
orple_export_free (OrpleExport *export)
{
  g_clear_pointer (&export->writer, orple_writer_free);
  g_clear_pointer (&export->draft, orple_draft_free);
  g_clear_pointer (&export->header.profile, g_bytes_unref);
  g_ptr_array_unref (export->sidecars);
  g_free (export->loss);
  g_free (export->note);
  g_free (export);
}

const char *
orple_export_loss (const OrpleExport *export)
{
  return export->loss;
}

const char *
orple_export_note (const OrpleExport *export)
{
  return export->note;
}

const OrpleRaster *
orple_export_raster (const OrpleExport *export)
{
  return export->raster;
}

OrpleEngine *
orple_export_engine_new (OrpleEngineOptions options, OrpleFrames frames,
                         const OrpleRaster *const *rasters, int n)
{
  return orple_engine_new (orple_frames_count (frames) > 1
                             ? orple_options_for_sequence (options, rasters, n)
                             : orple_options_for_one_render (options, rasters, n));
}

gboolean
orple_export_run (OrpleExport *export, OrpleEngine *engine, OrpleWatcher *watcher, GError **error)
{
  return export->run (export, orple_workshop (engine, watcher), error);
}

gboolean
orple_export_commit (OrpleExport *export, GError **error)
{
  /* Another output of the same render may have taken the .prj file since this one was made. */
  return (export->sidecars->len == 0
          || check_prj_is_free (orple_draft_path (export->draft), export->info->geo.crs, error))
         && orple_draft_commit_set (export->draft, export->sidecars, error);
}
