#include "engine/progress.h"

#include "engine/grid.h"

enum { DECODING_WEIGHT = 100 };

typedef struct {
  const OrpleRaster *raster;
  OrpleRect rect; /* round all that is needed of it */
  gboolean has_tasks;
  int64_t n_before, n_expected;
  double work;
} Share;

struct OrpleProgress {
  GArray *shares;
  double work;
};

static Share *
share_of (GTree *pending, const OrpleRaster *raster)
{
  Share *share = g_tree_lookup (pending, raster);
  if (share == NULL) {
    share = g_new0 (Share, 1);
    share->raster = raster;
    g_tree_insert (pending, (gpointer) raster, share);
  }
  return share;
}

static void
pass_to_inputs (GTree *pending, const Share *share)
{
  const OrpleRaster *raster = share->raster;
  for (int i = 0; i < raster->n_inputs; i++) {
    Share *input = share_of (pending, raster->inputs[i]);
    OrpleRect pieces[ORPLE_MAX_PIECES];
    const int n = orple_border_pieces (raster->borders, input->raster->size,
                                       orple_raster_need (raster, i, share->rect), pieces);
    for (int j = 0; j < n; j++)
      input->rect = orple_rect_union (input->rect, pieces[j]);
    input->has_tasks |= !raster->fused[i];
  }
}

static void
count_tasks (Share *share, OrpleSize tile)
{
  const OrpleRaster *raster = share->raster;
  const gboolean is_decoded = orple_raster_is_streamed (raster);
  if (is_decoded)
    share->rect = (OrpleRect){ 0, 0, raster->size.width, share->rect.y + share->rect.height };

  const OrpleGrid grid = orple_grid_of (raster, tile);
  const OrpleRect range = orple_grid_cover (grid, share->rect);
  share->rect = orple_rect_union (
    orple_grid_tile (grid, range.x, range.y),
    orple_grid_tile (grid, range.x + range.width - 1, range.y + range.height - 1));
  share->n_before = raster->counters->tasks;
  share->n_expected = range.width * range.height;
  share->work = (double) share->rect.width * (double) share->rect.height
                * (is_decoded ? DECODING_WEIGHT : raster->weight);
}

static int
consumers_first (const OrpleRaster *a, const OrpleRaster *b)
{
  return (a->index < b->index) - (a->index > b->index);
}

OrpleProgress *
orple_progress_new (const OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect)
{
  OrpleProgress *progress = g_new0 (OrpleProgress, 1);
  progress->shares = g_array_new (FALSE, FALSE, sizeof (Share));

  g_autoptr (GTree) pending = g_tree_new ((GCompareFunc) consumers_first);
  *share_of (pending, raster) = (Share){ .raster = raster, .rect = rect, .has_tasks = TRUE };

  for (GTreeNode *next = NULL; (next = g_tree_node_first (pending)) != NULL;) {
    g_autofree Share *share = g_tree_node_value (next);
    g_tree_remove (pending, share->raster);
    if (orple_rect_is_empty (share->rect))
      continue;
    if (share->has_tasks) {
      count_tasks (share, orple_engine_options (engine).tile);
      progress->work += share->work;
      g_array_append_vals (progress->shares, share, 1);
    }
    pass_to_inputs (pending, share);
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
    done += share->work * (double) MIN (n_done, share->n_expected) / (double) share->n_expected;
  }
  return MIN (done / progress->work, 1);
}
