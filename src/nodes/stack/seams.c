#include "engine/flat.h"
#include "engine/procedure.h"
#include "engine/render.h"
#include "kernels/seam.h"
#include "kernels/vectorise.h"
#include "ops/channels.h"
#include "ops/fold.h"
#include "plan/bands.h"
#include "plan/stack.h"

/* Seams are found on layers that are at most this large. */
enum { LONGEST_SIDE = 1024, MOST_PIXELS = 8 << 20, SQUARINGS = 3 };

/* The numbers of the procedure: these, and then the x and y of each layer. */
enum { AVOIDANCE, WRAPS_ACROSS, WRAPS_DOWN, FIRST_PLACE };

static int
search_level (const OrpleInfo *stack)
{
  int64_t longest = 0;
  for (int i = 0; i < stack->n_frames; i++)
    longest = MAX (longest, MAX (stack->frames[i].rect.width, stack->frames[i].rect.height));
  int level = 0;
  while (longest >> level > LONGEST_SIDE
         || (stack->size.width * stack->size.height) >> 2 * level > MOST_PIXELS)
    level++;
  return level;
}

static gboolean
run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  const double *numbers = procedure->numbers;
  const OrpleSize size = procedure->shapes->size;
  g_autoptr (OrpleQuilt) quilt = orple_quilt_new (
    (int) size.width, (int) size.height, numbers[WRAPS_ACROSS] != 0, numbers[WRAPS_DOWN] != 0);

  for (int i = 0; i < procedure->n_inputs; i++) {
    OrpleView view;
    const OrpleWorkshop part = orple_workshop_part (shop, (double) i / procedure->n_inputs,
                                                    (i + 1.0) / procedure->n_inputs);
    const gboolean is_done = orple_render_whole (part, procedure->inputs[i], &view, error);
    g_autofree guint8 *memory = view.data[0];
    if (!is_done)
      return FALSE;
    /* The blend of a few layers will use their coarse levels again. */
    if (procedure->n_inputs > ORPLE_MOST_AT_ONCE)
      orple_engine_move_on (shop.engine, &procedure->inputs[i], 1);

    const OrplePlane planes[] = { orple_view_plane (&view, 0), orple_view_plane (&view, 1),
                                  orple_view_plane (&view, 2), orple_view_plane (&view, 3) };
    orple_quilt_add (quilt, planes, (int) numbers[FIRST_PLACE + 2 * i],
                     (int) numbers[FIRST_PLACE + 2 * i + 1], (float) numbers[AVOIDANCE]);
  }

  const OrpleView owners = orple_view_over ((guint8 *) orple_quilt_finish (quilt),
                                            orple_layout_of_floats (1), orple_rect_of_size (size));
  return orple_store_write (store, 0, &owners, error);
}

/* For each pixel of the search level, the number of the layer that shows there. */
static const OrpleRaster *
find_owners (OrpleNode *node, int level)
{
  const OrpleInfo *stack = orple_node_input (node, "stack");
  const OrpleEdge edge = orple_node_int (node, "edge");
  g_autofree const OrpleRaster **inputs = g_new (const OrpleRaster *, stack->n_frames);
  g_autofree double *numbers = g_new (double, FIRST_PLACE + 2 * stack->n_frames);
  numbers[AVOIDANCE] = orple_node_number (node, "avoid");
  numbers[WRAPS_ACROSS] = edge != ORPLE_EDGE_MIRROR;
  numbers[WRAPS_DOWN] = edge == ORPLE_EDGE_WRAP;

  for (int i = 0; i < stack->n_frames; i++) {
    const OrpleLayer frame = orple_node_frame (node, "stack", level, i);
    inputs[i] = orple_widen (frame.raster, ORPLE_MAX_PLANES, 1);
    numbers[FIRST_PLACE + 2 * i] = (double) frame.x;
    numbers[FIRST_PLACE + 2 * i + 1] = (double) frame.y;
  }

  const OrpleRaster *owners = NULL;
  orple_procedure_add ((OrpleProcedure){ "seams", run, inputs, stack->n_frames, 1, numbers,
                                         FIRST_PLACE + 2 * stack->n_frames,
                                         &(OrpleShape){ orple_info_size (stack, level), 1 }, 1 },
                       &owners);
  return owners;
}

ORPLE_VECTORISED static void
owns_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const float layer = (float) raster->numbers[0];
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *owner = orple_view_row (in, 0, y);
    float *restrict mask = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++)
      mask[x] = owner[x] == layer ? 1 : 0;
  }
}

/* Expanding leaves a soft edge. This steepens it, so that fine detail is not doubled there. */
ORPLE_VECTORISED static void
steepen_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  for (int64_t y = 0; y < out->rect.height; y++) {
    const float *soft = orple_view_row (in, 0, y);
    float *restrict mask = orple_view_row (out, 0, y);
    for (int64_t x = 0; x < out->rect.width; x++) {
      float own = orple_clamp (soft[x], 0.01F, 1);
      float other = orple_clamp (1 - soft[x], 0.01F, 1);
      for (int i = 0; i < SQUARINGS; i++) {
        own *= own;
        other *= other;
      }
      mask[x] = soft[x] > 0 ? own / (own + other) : 0;
    }
  }
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, 1 + info->is_placed);
  if (orple_node_input (node, "masks") == NULL)
    return orple_node_check_frames (node, "stack", error);
  return orple_node_match_frames (node, "stack", "masks", error);
}

static const OrpleRaster *
found_mask (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp owns_op
    = { "owns", ORPLE_OP_POINT, 1, NULL, owns_run, .foresee = orple_foresee_pixels };
  static const OrpleOp steepen_op
    = { "steepen", ORPLE_OP_POINT, 2, NULL, steepen_run, .foresee = orple_foresee_pixels };
  const OrpleEdge edge = orple_node_int (node, "edge");
  const int level = search_level (request->info);
  const OrpleRaster **owners = orple_node_notes (node, level);
  if (*owners == NULL)
    *owners = find_owners (node, level);

  const OrpleRaster *mask = orple_raster (
    (OrpleRasterSpec){ &owns_op, .inputs = { *owners }, ORPLE_CONSTANTS (request->frame) });
  if (request->level < level)
    mask = orple_raster ((OrpleRasterSpec){
      &steepen_op,
      .inputs = { orple_expand_to (mask, level - request->level,
                                   orple_info_size (request->info, request->level), edge) } });
  else
    mask = orple_reduce_times (mask, request->level - level, edge);
  return orple_layer_over ((OrpleLayer){ mask }, orple_layer_rect (orple_node_frame (
                                                   node, "stack", request->level, request->frame)))
    .raster;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *mask
    = orple_node_input (node, "masks") != NULL
        ? orple_mask_of (orple_node_frame (node, "masks", request->level, request->frame).raster)
        : found_mask (node, request);
  return orple_widen (mask, request->info->channels, 1);
}

const OrpleNodeType orple_seams_node = {
  .name = "seams",
  .help = N_ ("A mask for each layer, such that seams run through the middle of overlaps and round "
              "whatever differs there."),
  .inputs = ORPLE_PORTS (
    ORPLE_STACK ("stack", .help = N_ ("The layers.")),
    ORPLE_STACK ("masks", .optional = TRUE,
                 .help
                 = N_ ("Your own masks, one for each layer, which are then taken as they are.")),
    ORPLE_NUMBER (
      "avoid", .initial = "1", .min = 0, .max = 100, .slider = { 0, 4 },
      .help = N_ (
        "How far a seam goes out of its way to avoid differences; with 0 it keeps to the middle.")),
    ORPLE_EDGE_PORT),
  .outputs = ORPLE_STACK_OUTPUT,
  .describe = describe,
  .build = build,
};
