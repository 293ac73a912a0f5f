#include "graph/node-type.h"

#include "base/i18n.h"

static const OrplePort *const one_image
  = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The result.")));

const OrplePort *
orple_node_type_outputs (const OrpleNodeType *type)
{
  return type->outputs != NULL ? type->outputs : one_image;
}

const OrpleNodeType *
orple_registry_loader (const OrpleRegistry *registry, OrpleType type)
{
  const OrpleNodeType *const loaders[ORPLE_N_TYPES + 1] = {
    [ORPLE_TYPE_IMAGE] = registry->loader,
    [ORPLE_TYPE_STACK] = registry->stack_loader,
    [ORPLE_TYPE_POINTS] = registry->points_loader,
    [ORPLE_TYPE_LINES] = registry->lines_loader,
  };
  return loaders[type];
}
