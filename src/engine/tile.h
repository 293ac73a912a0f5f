/* A tile is both an entry of the cache and the task that computes it. Internal to the engine.
 *
 * The engine's lock guards every field. The pixels of a finished tile never change, and may be
 * read without the lock by whoever pins it. */
#pragma once

#include "engine/grid.h"

enum { ORPLE_FLAT_SPAN = 128 };

typedef struct OrpleStream OrpleStream;
typedef struct OrpleTile OrpleTile;

typedef struct {
  OrpleKey key;
  int64_t column, row;
} OrpleTileId;

typedef enum {
  ORPLE_TILE_WANTED,  /* on the agenda; nobody has looked at what it needs */
  ORPLE_TILE_WAITING, /* for the tiles that it needs, or for its stream */
  ORPLE_TILE_READY,   /* queued to run */
  ORPLE_TILE_RUNNING,
  ORPLE_TILE_DONE,
  ORPLE_TILE_FAILED,
} OrpleTileState;

/* A block of one raster's tiles that a task has pinned. */
struct OrpleNeed {
  const OrpleRaster *raster;
  OrpleGrid grid;
  OrpleRect range;   /* in columns and rows */
  int64_t top;       /* the row of pixels that the task's first row needs */
  double pace;       /* the task's rows for each row of this raster */
  OrpleTile **tiles; /* row by row */
};

/* A tile's place in the sweep. See engine/agenda.h. */
typedef struct {
  uint64_t job;
  double moment; /* in rows of the job */
  double pace;   /* how long one of its own rows lasts */
  gboolean is_read;
  uint64_t serial;
} OrpleTurn;

struct OrpleTile {
  OrpleTileId id;
  OrpleKey origin; /* of the whole raster that it was computed for */
  OrpleTileState state;
  int pins;   /* from the tasks and jobs that need it */
  GList link; /* in a queue of the scheduler or, done and unpinned, of the cache */
  OrpleView view;
  OrpleFlat flat;
  OrpleFlat *flats;  /* for each ORPLE_FLAT_SPAN columns; or NULL if they are all alike */
  gboolean is_blank; /* packed, and every byte is 0 */
  gsize bytes;
  gboolean is_job;       /* no pixels: it stands for a caller who waits for what it needs */
  gboolean is_transient; /* read once, so never kept */
  gboolean is_animated;  /* as its raster was */
  gboolean is_streamed;  /* decoded in sequence, so spilled before it is dropped */

  /* For the cache: */
  int rank; /* log2 of what a byte of it costs to compute again */
  double credit;
  gboolean is_old;
  gboolean is_fleeting; /* see engine/cache.h */

  /* Until it is done: */
  const OrpleRaster *raster; /* holds a reference to its set */
  OrpleTurn turn;
  guint slot;    /* in the agenda */
  GArray *needs; /* of OrpleNeed */
  int n_missing;
  gboolean is_restoring;  /* from the spill of its stream, which has to stay open */
  gboolean was_abandoned; /* while it ran */
  GPtrArray *waiters;
  GError *error;
};

static inline int64_t
orple_need_count (const OrpleNeed *need)
{
  return need->range.width * need->range.height;
}

static inline const OrpleTile *
orple_need_tile (const OrpleNeed *need, int64_t column, int64_t row)
{
  return need->tiles[(row - need->range.y) * need->range.width + column - need->range.x];
}

static inline const OrpleView *
orple_need_view (const OrpleNeed *need, int64_t column, int64_t row)
{
  return &orple_need_tile (need, column, row)->view;
}

/* Finds the flat planes of a task that has just got its pixels, beside those that are `known`. It
 * needs no lock. */
void orple_tile_survey (OrpleTile *task, OrpleFlat known);
/* Those of `rect`, which tiles that are done cover. */
OrpleFlat orple_need_flat (const OrpleNeed *need, OrpleRect rect);
/* Those of a whole tile, as it is stored: a packed one is flat only if it is blank. */
OrpleFlat orple_tile_flat (const OrpleTile *tile);

/* Fills `out` from tiles that are done and cover it. */
void orple_need_gather (const OrpleNeed *need, const OrpleView *out);
/* The view of the one tile that holds all of `rect`, or NULL. */
const OrpleView *orple_need_holder (const OrpleNeed *need, OrpleRect rect);
/* The entry of `needs` that covers `rect` of `raster`, or NULL. */
const OrpleNeed *orple_needs_find (const GArray *needs, const OrpleRaster *raster, OrpleRect rect);
