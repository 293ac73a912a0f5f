/* A raster says how to compute one image at one size: an operation, its constants, its inputs.
 *
 * Nodes turn into rasters, and the engine turns rasters into tiles. A raster's key is a hash of
 * all that it says, so equal keys mean equal pixels, within one graph or across edits.
 *
 * Rasters are immutable and belong to a set. One thread at a time adds to a set; any thread may
 * use the rasters in it. */
#pragma once

#include <stdatomic.h>

#include "base/key.h"
#include "engine/border.h"
#include "engine/resource.h"

enum { ORPLE_MAX_INPUTS = 4 };

typedef struct OrpleRaster OrpleRaster;
typedef struct OrpleRasterSet OrpleRasterSet;
typedef struct OrpleSite OrpleSite; /* see engine/region.h */

/* Where an operation's pixels are computed. The choice never changes them. */
typedef enum {
  /* Cheap, and reads as many pixels as it writes. It runs inside its consumer's task, a few rows
   * at a time, and takes no room in the cache. */
  ORPLE_OP_POINT,
  /* The same, but it reads a small margin, which would grow if such operations were stacked. */
  ORPLE_OP_NEAR,
  /* Worth keeping: a task of its own, with its tiles in the cache. */
  ORPLE_OP_KEPT,
  /* The same, and run on a whole tile at once, for its wide margin or costly set-up. */
  ORPLE_OP_WIDE,
} OrpleOpKind;

/* What is known of a result without computing it. See engine/flat.h. */
typedef struct {
  OrpleFlat flat;
  gboolean is_input; /* it is the first planes of `input`, or all and then an alpha of 1 */
  int input;
} OrpleForecast;

typedef struct {
  const char *name; /* unique: it goes into keys */
  OrpleOpKind kind;
  int cost; /* of a pixel, in multiples of an addition; 0 counts as 1 */

  /* The part of an input that `out` depends on; it may pass the input's edges. It must not
   * shrink as `out` grows. NULL means `out` itself. */
  OrpleRect (*need) (const OrpleRaster *raster, int input, OrpleRect out);
  /* Fills `out` from views of what it needs, on any thread. A pixel must not depend on which
   * rectangle it is computed in. */
  void (*run) (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out);
  /* `run` reads its one input only through orple_mosaic_init(), which needs no copy to join tiles
   * or to mirror an edge. Its margin is at most 2. */
  gboolean reads_mosaics;
  /* Given the flat planes of what it needs. NULL means that nothing follows from them. */
  OrpleForecast (*foresee) (const OrpleRaster *raster, const OrpleFlat *in);

  /* A regional operation has these two in place of `run`, and is ORPLE_OP_WIDE. See
   * engine/region.h. */
  OrpleKey (*identify) (const OrpleRaster *raster, OrpleRect rect);
  const OrpleRaster *(*localise) (const OrpleRaster *raster, const OrpleSite *site);
} OrpleOp;

/* Reads packed pixels from the raster's resource. */
extern const OrpleOp orple_read_op;

typedef struct {
  const OrpleOp *op;
  OrpleSize size;     /* empty for that of the largest input */
  OrpleLayout layout; /* empty for that of the first input */
  const OrpleRaster *inputs[ORPLE_MAX_INPUTS];
  OrpleBorders borders; /* clamping, the default, spreads a 1x1 input over any size */
  const double *numbers;
  int n_numbers;
  OrpleResource *resource;
  const GPtrArray *supplies; /* the rasters that a regional operation may draw on */
} OrpleRasterSpec;

#define ORPLE_CONSTANTS(...) \
  .numbers = (const double[]){ __VA_ARGS__ }, \
  .n_numbers = (int) (sizeof ((const double[]){ __VA_ARGS__ }) / sizeof (double))

typedef struct {
  atomic_int_fast64_t tiles; /* computed, whether in a task of its own or a consumer's */
  atomic_int_fast64_t tasks; /* those in a task of its own */
  atomic_int_fast64_t hits;
  atomic_int_fast64_t nanoseconds;
} OrpleCounters;

enum { ORPLE_NO_NODE = -1 };

/* Who first asked for a raster. It is no part of the key. */
typedef struct {
  int node;
  int level;
  gboolean is_animated; /* so it may ask for other rasters in the next frame */
} OrpleOwner;

struct OrpleRaster {
  const OrpleOp *op;
  OrpleSize size;
  OrpleLayout layout;
  int n_inputs;
  const OrpleRaster *inputs[ORPLE_MAX_INPUTS];
  OrpleBorders borders;
  double *numbers;
  int n_numbers;
  OrpleResource *resource;

  GPtrArray *supplies; /* or NULL */

  OrpleKey key;
  OrpleKey own_key; /* without the inputs */
  OrpleRasterSet *set;
  guint index; /* in the set; higher than that of any input */
  OrpleOwner owner;
  OrpleCounters *counters;

  gboolean fused[ORPLE_MAX_INPUTS]; /* the input is computed in this raster's task */
  double paces[ORPLE_MAX_INPUTS];   /* rows of this raster for each row of the input */
  int weight;                       /* the cost of that whole task, for a pixel */
  gboolean has_margins;             /* some operation in it is not ORPLE_OP_POINT */
  gboolean needs_procedure;         /* it, or something upstream, is the result of one */
  gboolean is_animated;             /* its owner is, or that of something upstream */
  int regional_depth; /* 1 for a regional operation, and more downstream; otherwise 0 */
  int n_fusers;       /* the consumers that would fuse it so far; private to the set */
  double effort;      /* to compute a pixel with nothing cached */
};

OrpleRasterSet *orple_raster_set_new (void);
/* For rasters that do the work of `raster`, and count as its work. They may take inputs from the
 * outermost set that it comes from. */
OrpleRasterSet *orple_raster_set_new_for (const OrpleRaster *raster);
OrpleRasterSet *orple_raster_set_ref (OrpleRasterSet *set);
void orple_raster_set_unref (OrpleRasterSet *set);

/* Names the owner of rasters added from now on, and returns the one before. */
OrpleOwner orple_raster_set_own (OrpleRasterSet *set, OrpleOwner owner);
guint orple_raster_set_length (const OrpleRasterSet *set);
const OrpleRaster *orple_raster_set_at (const OrpleRasterSet *set, guint index);

/* Returns the set's raster for `spec`, adding it if it is new. */
const OrpleRaster *orple_raster_in (OrpleRasterSet *set, OrpleRasterSpec spec);
/* The same, in the set of the first input. */
const OrpleRaster *orple_raster (OrpleRasterSpec spec);

/* The raster whose work this one does, or else itself. */
const OrpleRaster *orple_raster_origin (const OrpleRaster *raster);

OrpleRect orple_raster_need (const OrpleRaster *raster, int input, OrpleRect out);
/* Round the pixels of the input that this shows once the borders are applied; it may be empty. */
OrpleRect orple_raster_reads (const OrpleRaster *raster, int input, OrpleRect out);

/* These rasters and all that they are computed from, each once; or only those that need a
 * procedure. It does not look into procedures. */
GPtrArray *orple_rasters_upstream (const OrpleRaster *const *rasters, int n,
                                   gboolean needing_procedure);

static inline int
orple_raster_channels (const OrpleRaster *raster)
{
  return raster->layout.planes;
}

/* A source that can only be decoded from the top down. */
static inline gboolean
orple_raster_is_streamed (const OrpleRaster *raster)
{
  return raster->op == &orple_read_op && raster->resource->is_sequential;
}

/* Making a tile again costs about as much as the fresh memory to keep it in. */
gboolean orple_raster_is_cheap (const OrpleRaster *raster);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleRasterSet, orple_raster_set_unref)
