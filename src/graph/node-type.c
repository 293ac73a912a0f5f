#include "graph/node-type.h"

#include "base/i18n.h"

static const OrplePort *const one_image
  = ORPLE_PORTS (ORPLE_IMAGE ("image", .help = N_ ("The result.")));

const OrplePort *
orple_node_type_outputs (const OrpleNodeType *type)
{
  return type->outputs != NULL ? type->outputs : one_image;
}
