/* The descriptor of a node type. It drives validation, the command line's help and the manual. */
#pragma once

#include "graph/value.h"

/* See plan/node.h. A document needs only the ports. */
typedef struct OrpleArgs OrpleArgs;
typedef struct OrpleCalculation OrpleCalculation; /* see graph/calculation.h */
typedef struct OrpleInfo OrpleInfo;
typedef struct OrpleNode OrpleNode;
typedef struct OrpleRaster OrpleRaster;
typedef struct OrpleRequest OrpleRequest;

typedef struct {
  const char *name;
  const char *help; /* untranslated */
  const OrplePort *inputs;
  const OrplePort *outputs; /* NULL for one image */

  /* A node that maps each colour sample by itself gives this function alone. It sees straight
   * colour, and alpha passes through. It runs on any thread. */
  void (*map_row) (const OrpleArgs *args, const float *restrict in, float *restrict out, int n);

  /* Says what each output is, or why the inputs will not do. Each of `outputs` arrives as a
   * copy of the first input that has pixels; without this function, that stands. */
  gboolean (*describe) (OrpleNode *node, OrpleInfo *outputs, GError **error);
  /* Says how to compute one image or band. No pixel is touched yet. */
  const OrpleRaster *(*build) (OrpleNode *node, const OrpleRequest *request);
  /* `build` takes levels below 0. Otherwise those are an Expand of level 0. */
  gboolean magnifies;

  /* A node without pixels gives this function alone. It runs while the graph is linked, and gives
   * a number or a colour, which is a constant from then on. */
  OrpleValue (*calculate) (const OrpleCalculation *calculation, int output);
} OrpleNodeType;

typedef struct {
  const char *title;                 /* untranslated */
  const OrpleNodeType *const *types; /* NULL-terminated */
} OrpleNodeFamily;

typedef struct {
  const OrpleNodeFamily *families; /* ends with one that has no title */
  const OrpleNodeType *animator;   /* has keys as its first input */
  /* See orple_registry_loader(). */
  const OrpleNodeType *loader, *stack_loader, *points_loader, *lines_loader;
} OrpleRegistry;

/* The node that stands in for a file given to a port of this type, or NULL. Its first input is the
 * file. */
const OrpleNodeType *orple_registry_loader (const OrpleRegistry *registry, OrpleType type);

const OrplePort *orple_node_type_outputs (const OrpleNodeType *type);
