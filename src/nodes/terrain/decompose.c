#include "solve/decompose.h"

#include "engine/procedure.h"
#include "engine/render.h"
#include "ops/channels.h"
#include "ops/monitor.h"
#include "plan/bands.h"

enum { GROWTH, TOLERANCE };

static gboolean
run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  g_autoptr (GPtrArray) memory = g_ptr_array_new_with_free_func (g_free);
  OrpleView views[ORPLE_MAX_LEVEL + 1];
  OrplePlane bands[ORPLE_MAX_LEVEL + 1];
  if (!orple_check_solver_memory (procedure->shapes[0].size, error))
    return FALSE;
  for (int k = 0; k < procedure->n_inputs; k++) {
    const gboolean is_done = orple_render_whole (orple_workshop_part (shop, 0, 0),
                                                 procedure->inputs[k], &views[k], error);
    g_ptr_array_add (memory, views[k].data[0]);
    bands[k] = orple_view_plane (&views[k], 0);
    if (!is_done)
      return FALSE;
  }

  g_auto (OrpleShopMonitor) monitor = orple_shop_monitor (shop);
  orple_decompose (bands,
                   (OrpleDecomposition){ procedure->n_inputs - 1, procedure->numbers[GROWTH],
                                         procedure->numbers[TOLERANCE] },
                   &monitor.monitor);
  gboolean is_done = orple_shop_monitor_check (&monitor, error);
  for (int k = 0; is_done && k < procedure->n_inputs; k++)
    is_done = orple_store_write (store, k, &views[k], error);
  return is_done;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, 1);
  info->pyramid = ORPLE_BANDPASS;
  info->levels = (int) orple_node_int_or (node, "levels", orple_automatic_levels (info->size));
  info->edge = ORPLE_EDGE_MIRROR;
  return !info->is_sizeless
         || orple_node_refuse (error, _ ("a number has no bands; wire an image to 'heights'"));
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const int top = request->info->levels;
  const OrpleRaster *lowpass[ORPLE_MAX_LEVEL + 1];
  const OrpleRaster *bands[ORPLE_MAX_LEVEL + 1];
  OrpleShape shapes[ORPLE_MAX_LEVEL + 1];
  const OrpleRaster *image = orple_brightness_of (orple_node_image (node, "heights", 0));
  if (orple_has_alpha (orple_raster_channels (image)))
    image = orple_extend_all (image);
  for (int k = 0; k <= top; k++) {
    lowpass[k] = k == 0 ? image : orple_reduce (lowpass[k - 1], ORPLE_EDGE_MIRROR);
    shapes[k] = (OrpleShape){ lowpass[k]->size, 1 };
  }

  const double numbers[] = {
    [GROWTH] = orple_node_number (node, "growth"), [TOLERANCE] = orple_node_number (node, "sparse")
  };
  orple_procedure_add ((OrpleProcedure){ "decompose", run, lowpass, top + 1, 1, numbers,
                                         G_N_ELEMENTS (numbers), shapes, top + 1 },
                       bands);
  return orple_reduce_times (bands[MIN (request->band, top)], MAX (request->band - top, 0),
                             ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_decompose_node = {
  .name = "decompose",
  .help
  = N_ ("Takes terrain apart into the bands of least energy that add up to it, or into as few "
        "features as will do."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("heights", .help = N_ ("The terrain. Its gaps are filled smoothly.")),
    ORPLE_INT ("levels", .initial = "auto", .automatic = TRUE, .min = 0, .max = ORPLE_MAX_LEVEL,
               .slider = { 0, 12 },
               .help = N_ ("How many times to halve the image; auto stops when the "
                           "shorter side is 8 pixels or fewer.")),
    ORPLE_NUMBER ("growth", .initial = "2", .min = 1, .max = 8, .slider = { 1, 4 },
                  .help = N_ ("How much larger each band may be than the one below: 2 for a thin "
                              "plate, and 1 for a membrane.")),
    ORPLE_NUMBER ("sparse", .initial = "0", .min = 0, .slider = { 0, 10 },
                  .help = N_ ("The error in height that may be spent on making most values 0."))),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
};
