#include "engine/progress.h"

#include "engine/extent.h"
#include "engine/grid.h"

enum { DECODING_WEIGHT = 100 };

typedef struct {
  const OrpleRaster *raster;
  int64_t n_before;
  double n_expected; /* a deep level has more tiles than an integer can count */
  double work;
} Share;

struct OrpleProgress {
  GArray *shares;
  double work;
};

OrpleProgress *
orple_progress_new (const OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect)
{
  OrpleProgress *progress = g_new0 (OrpleProgress, 1);
  progress->shares = g_array_new (FALSE, FALSE, sizeof (Share));

  const OrpleSize tile = orple_engine_options (engine).tile;
  g_autoptr (GArray) extents = orple_extents_new (&raster, 1, rect, tile);
  for (guint i = 0; i < extents->len; i++) {
    const OrpleExtent *extent = &g_array_index (extents, OrpleExtent, i);
    const OrpleRaster *own = extent->raster;
    if (!extent->is_wanted && !extent->is_fetched)
      continue;
    const OrpleRect range = orple_grid_cover (orple_grid_of (own, tile), extent->rect);
    const Share share = { own, own->counters->tasks, (double) range.width * (double) range.height,
                          (double) extent->rect.width * (double) extent->rect.height
                            * (orple_raster_is_streamed (own) ? DECODING_WEIGHT : own->weight) };
    progress->work += share.work;
    g_array_append_val (progress->shares, share);
  }
  return progress;
}

void
orple_progress_free (OrpleProgress *progress)
{
  g_array_unref (progress->shares);
  g_free (progress);
}

double
orple_progress_fraction (const OrpleProgress *progress)
{
  double done = 0;
  for (guint i = 0; i < progress->shares->len; i++) {
    const Share *share = &g_array_index (progress->shares, Share, i);
    const int64_t n_done = share->raster->counters->tasks - share->n_before;
    done += share->work * MIN ((double) n_done / share->n_expected, 1);
  }
  return MIN (done / progress->work, 1);
}
