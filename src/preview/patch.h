/* A piece of an image, ready for the screen. Immutable and reference counted, for any thread. */
#pragma once

#include "edit/box.h"
#include "engine/resource.h"
#include "engine/view.h"
#include "graph/value.h"

typedef enum {
  ORPLE_SHOW_ALL,
  ORPLE_SHOW_RED,
  ORPLE_SHOW_GREEN,
  ORPLE_SHOW_BLUE,
  ORPLE_SHOW_ALPHA
} OrpleShownChannel;

/* A value is shown as value * gain + offset. */
typedef struct {
  OrpleShownChannel channel;
  gboolean is_detail; /* signed, with no alpha to speak of */
  float gain, offset;
} OrpleTone;

typedef struct {
  uint64_t content; /* the same for all patches of one image in one tone */
  int level;
  int64_t column, row;
} OrplePatchId;

typedef struct OrplePatch OrplePatch;
struct OrplePatch {
  OrplePatchId id;
  int side;      /* of the wipe */
  OrpleBox grid; /* where its pixels lie in the world */
  OrpleBox clip; /* the part of the world that it is to fill, which may reach a little further */
  int width, height;
  guint32 *argb;             /* premultiplied sRGB, as cairo has it */
  OrpleView values;          /* as the graph gave them */
  OrpleResource *conversion; /* from those to sRGB, or NULL */
  OrplePatch *owner;         /* of those pixels: itself, or an earlier patch that had the same */
};

/* With room for the values, which the caller fills in. */
OrplePatch *orple_patch_new (OrpleRect rect, int channels);
/* The same pixels as part of another image. */
OrplePatch *orple_patch_reuse (const OrplePatch *patch, uint64_t content);
OrplePatch *orple_patch_ref (OrplePatch *patch);
void orple_patch_unref (OrplePatch *patch);

/* Makes `argb` from `shown`: the values, or their conversion to sRGB. */
void orple_patch_develop (OrplePatch *patch, const OrpleView *shown, OrpleTone tone);
/* The straight values at a point of the world. Returns how many, or 0 if it lies elsewhere. */
int orple_patch_probe (const OrplePatch *patch, OrplePoint point, double values[ORPLE_MAX_PLANES]);
/* The opaque colour that paints the same values: in sRGB, unless they are data. Returns FALSE if
 * the point lies elsewhere, or has no finite value. */
gboolean orple_patch_pick (const OrplePatch *patch, OrplePoint point, OrpleColour *colour);

enum { ORPLE_HISTOGRAM_BINS = 128 };

typedef struct {
  int n_colours;
  float low, high;                       /* of the values */
  float counts[3][ORPLE_HISTOGRAM_BINS]; /* of the values as shown, from black to white */
} OrpleHistogram;

OrpleHistogram orple_patch_histogram (const OrplePatch *patch, OrpleTone tone);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrplePatch, orple_patch_unref)

static inline gboolean
orple_patch_id_equal (OrplePatchId a, OrplePatchId b)
{
  return a.content == b.content && a.level == b.level && a.column == b.column && a.row == b.row;
}
