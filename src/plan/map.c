/* Runs the node types that are one function of a colour sample. */
#include <string.h>

#include "engine/flat.h"
#include "ops/channels.h"
#include "plan/plan-private.h"

struct OrpleArgs {
  const OrplePort *ports;
  const double *numbers; /* by port */
};

typedef struct {
  OrpleResource resource;
  const OrpleNodeType *type;
} Function;

double
orple_arg (const OrpleArgs *args, const char *port)
{
  const int index = orple_ports_find (args->ports, port);
  g_assert (index >= 0);
  return args->numbers[index];
}

static void
map_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleNodeType *type = ((const Function *) raster->resource)->type;
  const OrpleArgs args = { type->inputs, raster->numbers };
  const int64_t row_bytes = out->rect.width * (int64_t) sizeof (float);

  /* Rows with no gap between them pass as one, which spares looking up the arguments again. */
  const int64_t rows = in->stride == row_bytes && out->stride == row_bytes ? out->rect.height : 1;
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y += rows)
      type->map_row (&args, orple_view_row (in, c, y), orple_view_row (out, c, y),
                     (int) (out->rect.width * rows));
  }
}

const OrpleRaster *
orple_map_build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op
    = { "map", ORPLE_OP_POINT, 2, NULL, map_run, .foresee = orple_foresee_planes };
  const OrpleNodeType *type = node->instance->type;

  if (orple_node_resource (node, 0) == NULL) {
    Function *function = g_new (Function, 1);
    orple_resource_init (&function->resource, g_bytes_new_static (type->name, strlen (type->name)),
                         NULL);
    function->type = type;
    orple_node_keep (node, &function->resource);
  }

  const int n_ports = orple_ports_count (type->inputs);
  g_autofree double *numbers = g_new (double, n_ports);
  for (int i = 0; i < n_ports; i++)
    numbers[i] = node->instance->feeds[i].value.number;

  const OrpleRaster *image = orple_node_image (node, type->inputs[0].name, request->level);
  const OrpleRaster *mapped = orple_raster (
    (OrpleRasterSpec){ &op, .inputs = { orple_straighten (image) }, .numbers = numbers,
                       .n_numbers = n_ports, .resource = orple_node_resource (node, 0) });
  return orple_with_alpha_of (mapped, image);
}
