#include "export/export.h"

#include <inttypes.h>

#include "base/i18n.h"
#include "io/linear.h"
#include "io/writer.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/convert.h"
#include "ops/packing.h"
#include "ops/warp.h"

struct OrpleExport {
  OrpleSink sink;
  const OrpleRaster *packed;
  char *loss;
  OrpleDraft *draft;
  OrpleWriter *writer;
};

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

OrpleExport *
orple_export_new (OrplePlan *plan, const OrpleOutlet *outlet, const char *path,
                  const OrpleExportOptions *options, GError **error)
{
  const gboolean is_output = g_str_equal (path, ORPLE_STANDARD_OUTPUT);
  const OrpleFormat *format = is_output ? &orple_netpbm_format : orple_format_of_name (path, error);
  const OrpleInfo *info = format != NULL ? orple_plan_info (plan, outlet, error) : NULL;
  OrpleDepth depth = options->depth;
  OrpleRect window;
  if (info == NULL || !check_kind (info, outlet->name, error)
      || !choose_window (info, options, &window, error)
      || !choose_depth (info, format, path, &depth, error))
    return NULL;

  g_autoptr (OrpleExport) export = g_new0 (OrpleExport, 1);
  g_autoptr (GBytes) profile = choose_profile (info, format, depth);
  const OrpleRaster *image = orple_plan_raster (plan, outlet, options->level, 0);
  if (options->frames.is_sequence && !image->is_animated)
    image = orple_keep (image);
  image = convert (orple_cut (image, window), info, profile);
  if (orple_has_alpha (info->channels) && !format->has_alpha) {
    image = over_white (image);
    export->loss
      = g_strdup_printf (_ ("%s cannot hold transparency, so the image is laid over white"), path);
  } else if (info->depth == ORPLE_DEPTH_FLOAT && depth != info->depth
             && options->depth == ORPLE_DEPTH_NONE) {
    export->loss
      = g_strdup_printf (_ ("%s cannot hold floats, so values outside 0 to 1 are clipped"), path);
  }

  const OrplePacking packing = { format->is_linear ? ORPLE_DEPTH_FLOAT : depth,
                                 orple_raster_channels (image), format->is_linear };
  OrpleWriteOptions write = options->write;
  write.is_half = depth != packing.depth;
  export->packed = orple_pack (image, packing.depth, packing.premultiplied);

  const OrpleHeader header = { .size = image->size,
                               .packing = packing,
                               .profile = profile,
                               .is_data = info->is_data,
                               .exif = options->drops_metadata ? NULL : info->exif };
  export->draft = is_output ? orple_draft_new_output () : orple_draft_new (path, error);
  if (export->draft != NULL)
    export->writer = orple_writer_new (format, export->draft, &header, write, error);
  return export->writer != NULL ? g_steal_pointer (&export) : NULL;
}

void
orple_export_free (OrpleExport *export)
{
  g_clear_pointer (&export->writer, orple_writer_free);
  g_clear_pointer (&export->draft, orple_draft_free);
  g_free (export->loss);
  g_free (export);
}

const char *
orple_export_loss (const OrpleExport *export)
{
  return export->loss;
}

static gboolean
take (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const OrpleRows rows = { strip->rect, strip->data[0], strip->stride };
  return orple_writer_write (((OrpleExport *) sink)->writer, &rows, error);
}

const OrpleRaster *
orple_export_raster (const OrpleExport *export)
{
  return export->packed;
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
  export->sink.take = take;
  return orple_render (orple_workshop (engine, watcher), export->packed,
                       orple_rect_of_size (export->packed->size), ORPLE_JOB_READ_ONCE,
                       &export->sink, error);
}

gboolean
orple_export_commit (OrpleExport *export, GError **error)
{
  return orple_draft_commit (export->draft, error);
}
