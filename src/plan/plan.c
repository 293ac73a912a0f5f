#include <pthread.h>

#include "base/i18n.h"
#include "base/limits.h"
#include "engine/procedure.h"
#include "ops/convert.h"
#include "ops/warp.h"
#include "plan/plan-private.h"

/* Building recurses once for each node in a chain. A long chain gets a thread with the stack for
 * it. */
enum { LONGEST_CHAIN_ON_OWN_STACK = 32, STACK_FOR_A_NODE = 8 << 10, STACK_TO_SPARE = 1 << 20 };

typedef struct {
  const GBytes *from, *to;
  OrpleResource *resource;
} Conversion;

static OrpleInfo
info_of_constant (const OrpleValue *value)
{
  return (OrpleInfo){
    .size = { 1, 1 },
    .is_sizeless = TRUE,
    .channels = orple_colour_channels (value->colour),
    .is_data = value->type == ORPLE_TYPE_NUMBER,
  };
}

/* Returns what an output is unless the node says otherwise. */
static OrpleInfo
gather_inputs (OrpleNode *node)
{
  const OrplePort *ports = node->instance->type->inputs;
  OrpleInfo first = { 0 };
  OrpleDepth depth = ORPLE_DEPTH_NONE;
  GBytes *exif = NULL;

  for (int i = 0; ports[i].name != NULL; i++) {
    const OrpleFeed *feed = &node->instance->feeds[i];
    if (feed->instance != NULL) {
      const OrpleNode *source = &node->plan->nodes[feed->instance->index];
      node->inputs[i] = source->outputs[feed->output];
      if (node->spoiled_by == NULL)
        node->spoiled_by = source->spoiled_by;
    } else if (feed->is_constant && ports[i].type == ORPLE_TYPE_IMAGE) {
      node->inputs[i] = info_of_constant (&feed->value);
    }

    depth = MAX (depth, node->inputs[i].depth);
    exif = exif != NULL ? exif : node->inputs[i].exif;
    if (first.channels == 0 && node->inputs[i].channels > 0) {
      first = node->inputs[i];
      node->size_port = ports[i].name;
    }
  }
  first.depth = depth;
  first.exif = exif;
  first.survey = NULL;
  first.table = (OrpleTable){ 0 };
  return first;
}

static void
describe (OrpleNode *node)
{
  const OrpleInstance *instance = node->instance;
  const int n_outputs = orple_ports_count (orple_node_type_outputs (instance->type));
  node->inputs = g_new0 (OrpleInfo, orple_ports_count (instance->type->inputs));
  node->outputs = g_new0 (OrpleInfo, n_outputs);

  const OrpleInfo first = gather_inputs (node);
  if (node->spoiled_by != NULL)
    return;
  for (int i = 0; i < n_outputs; i++)
    node->outputs[i] = first;

  gboolean is_sound = instance->type->describe == NULL
                      || instance->type->describe (node, node->outputs, &node->fault);
  for (int i = 0; is_sound && i < n_outputs; i++)
    is_sound
      = orple_check_size (node->outputs[i].size.width, node->outputs[i].size.height, &node->fault);

  if (!is_sound && instance->place.file != NULL)
    g_prefix_error (&node->fault, "%s:%d: %s: ", instance->place.file, instance->place.line,
                    instance->name);
  node->spoiled_by = node->fault;
}

static void
clear_conversion (Conversion *conversion)
{
  g_clear_pointer (&conversion->resource, orple_resource_unref);
}

OrplePlan *
orple_plan_new (OrpleProgram *program, const OrpleWorkshop *shop)
{
  OrplePlan *plan = g_new (OrplePlan, 1);
  plan->program = orple_program_ref (program);
  plan->shop = shop;
  plan->rasters = orple_raster_set_new ();
  plan->nodes = g_new0 (OrpleNode, program->instances->len);
  plan->conversions = g_array_new (FALSE, FALSE, sizeof (Conversion));
  g_array_set_clear_func (plan->conversions, (GDestroyNotify) clear_conversion);
  plan->surveys = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, NULL,
                                         (GDestroyNotify) orple_resource_unref);

  for (guint i = 0; i < program->instances->len; i++) {
    plan->nodes[i] = (OrpleNode){ plan, g_ptr_array_index (program->instances, i) };
    orple_raster_set_own (plan->rasters,
                          (OrpleOwner){ (int) i, 0, plan->nodes[i].instance->is_animated });
    describe (&plan->nodes[i]);
  }
  orple_raster_set_own (plan->rasters, (OrpleOwner){ .node = ORPLE_NO_NODE });
  plan->shop = NULL;
  return plan;
}

void
orple_plan_free (OrplePlan *plan)
{
  for (guint i = 0; i < plan->program->instances->len; i++) {
    OrpleNode *node = &plan->nodes[i];
    g_clear_pointer (&node->rasters, g_hash_table_unref);
    g_clear_pointer (&node->notes, g_hash_table_unref);
    g_clear_pointer (&node->resources, g_ptr_array_unref);
    g_free (node->warnings);
    g_free (node->frames);
    g_clear_error (&node->fault);
    g_free (node->inputs);
    g_free (node->outputs);
  }
  g_free (plan->nodes);
  g_array_unref (plan->conversions);
  g_hash_table_unref (plan->surveys);
  orple_raster_set_unref (plan->rasters);
  orple_program_unref (plan->program);
  g_free (plan);
}

const OrpleProgram *
orple_plan_program (const OrplePlan *plan)
{
  return plan->program;
}

const OrpleRasterSet *
orple_plan_rasters (const OrplePlan *plan)
{
  return plan->rasters;
}

const GError *
orple_plan_fault (const OrplePlan *plan, const OrpleInstance *instance)
{
  return plan->nodes[instance->index].fault;
}

const char *
orple_plan_warnings (const OrplePlan *plan, const OrpleInstance *instance)
{
  return plan->nodes[instance->index].warnings;
}

GArray *
orple_plan_findings (const OrplePlan *plan)
{
  GArray *findings = g_array_new (FALSE, FALSE, sizeof (OrpleFinding));
  for (guint i = 0; i < orple_raster_set_length (plan->rasters); i++) {
    const OrpleRaster *raster = orple_raster_set_at (plan->rasters, i);
    const char *text = orple_raster_findings (raster);
    if (text != NULL && raster->owner.node != ORPLE_NO_NODE)
      g_array_append_vals (findings,
                           &(OrpleFinding){ plan->nodes[raster->owner.node].instance, text }, 1);
  }
  return findings;
}

const OrpleInfo *
orple_plan_info (const OrplePlan *plan, const OrpleOutlet *outlet, GError **error)
{
  const OrpleNode *node
    = outlet->feed.instance != NULL ? &plan->nodes[outlet->feed.instance->index] : NULL;
  const GError *fault = node != NULL ? node->spoiled_by : outlet->fault;

  if (fault != NULL)
    g_propagate_error (error, g_error_copy (fault));
  else if (node == NULL)
    orple_fail (error, ORPLE_ERROR_GRAPH,
                _ ("the output '%s' has no pixels; wire it to a node that gives an image"),
                outlet->name);
  else
    return &node->outputs[outlet->feed.output];
  return NULL;
}

OrpleResource *
orple_plan_conversion (OrplePlan *plan, const OrpleInfo *from, const OrpleInfo *to)
{
  if (from->is_data || to->is_data || from->profile == to->profile)
    return NULL;

  for (guint i = 0; i < plan->conversions->len; i++) {
    const Conversion *known = &g_array_index (plan->conversions, Conversion, i);
    if (known->from == from->profile && known->to == to->profile)
      return known->resource;
  }
  const Conversion added
    = { from->profile, to->profile, orple_conversion_new (from->profile, to->profile) };
  g_array_append_val (plan->conversions, added);
  return added.resource;
}

const OrpleRaster *
orple_node_magnified (OrpleNode *node, const OrpleRequest *request)
{
  const OrplePyramidKind kind = request->info->pyramid;
  g_assert (kind != ORPLE_LOWPASS);
  if (kind == ORPLE_BANDPASS && request->band >= 0)
    return orple_plan_build (node, request->output, 0, request->band);
  if (kind == ORPLE_BANDPASS)
    return orple_node_colour (node, (OrpleColour){ 0 }, request->info->channels);
  const OrpleRaster *coarser
    = orple_plan_build (node, request->output, request->level + 1, request->frame);
  return orple_expand (coarser, request->size,
                       request->info->edge == ORPLE_EDGE_TILE ? ORPLE_EDGE_TILE
                                                              : ORPLE_EDGE_MIRROR);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleNodeType *type = node->instance->type;
  if (type->map_row != NULL)
    return orple_map_build (node, request);
  return request->level >= 0 || type->magnifies ? type->build (node, request)
                                                : orple_node_magnified (node, request);
}

const OrpleRaster *
orple_plan_build (OrpleNode *node, int output, int level, int band)
{
  enum { N_LEVELS = ORPLE_MAX_LEVEL - ORPLE_MIN_LEVEL + 1 };
  const OrpleInfo *info = &node->outputs[output];
  const int frame = info->n_frames > 0 ? band : 0;
  if (info->is_sizeless)
    level = 0;
  if (info->is_sizeless || info->pyramid == ORPLE_NOT_A_PYRAMID)
    band = level;
  g_assert (ORPLE_MIN_LEVEL <= level && level <= band && band <= ORPLE_MAX_LEVEL);

  if (node->rasters == NULL)
    node->rasters = g_hash_table_new (NULL, NULL);
  gpointer slot
    = GINT_TO_POINTER (((output * N_LEVELS + level) * N_LEVELS + band) * ORPLE_MAX_FRAMES + frame);
  const OrpleRaster *raster = g_hash_table_lookup (node->rasters, slot);
  if (raster != NULL)
    return raster;

  const OrpleSize size = info->n_frames > 0
                           ? orple_size_at_level (orple_rect_size (info->frames[frame].rect), level)
                           : orple_info_size (info, band);
  const OrpleRequest request
    = { output, level, band, frame, band == orple_info_top (info, level), size, info };
  OrpleRasterSet *set = node->plan->rasters;
  const OrpleOwner outer = orple_raster_set_own (
    set, (OrpleOwner){ (int) node->instance->index, band, node->instance->is_animated });
  raster = build (node, &request);

  /* A node may answer with one pixel if all are alike. */
  g_assert (orple_raster_channels (raster) == info->channels);
  g_assert (orple_size_equal (raster->size, request.size)
            || raster->size.width * raster->size.height == 1);
  raster = orple_cut (raster, orple_rect_of_size (request.size));

  orple_raster_set_own (set, outer);
  g_hash_table_insert (node->rasters, slot, (gpointer) raster);
  return raster;
}

typedef struct {
  OrpleNode *node;
  int output, level, band;
  const OrpleRaster *raster;
} Order;

static void *
fill_order (void *data)
{
  Order *order = data;
  order->raster = orple_plan_build (order->node, order->output, order->level, order->band);
  return NULL;
}

const OrpleRaster *
orple_plan_raster (OrplePlan *plan, const OrpleOutlet *outlet, int level, int band)
{
  const OrpleInstance *instance = outlet->feed.instance;
  Order order = { &plan->nodes[instance->index], outlet->feed.output, level, band, NULL };
  if (instance->chain <= LONGEST_CHAIN_ON_OWN_STACK) {
    fill_order (&order);
    return order.raster;
  }

  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init (&attributes);
  pthread_attr_setstacksize (&attributes,
                             (gsize) instance->chain * STACK_FOR_A_NODE + STACK_TO_SPARE);
  if (pthread_create (&thread, &attributes, fill_order, &order) != 0)
    g_error ("cannot start a thread");
  pthread_join (thread, NULL);
  pthread_attr_destroy (&attributes);
  return order.raster;
}
