#include "engine/render.h"

#include "engine/grid.h"
#include "engine/procedure.h"
#include "engine/progress.h"

enum { STRIPS_AHEAD = 8, MOST_BYTES_AHEAD = 16 << 20, POLL_MICROSECONDS = 20000 };

typedef struct {
  OrpleWorkshop shop;
  const OrpleRaster *raster;
  OrpleRect rect;
  OrpleJobKind kind;
  OrpleGrid grid;
  OrpleProgress *progress;
  int64_t last_poll;
} Render;

/* A strip is the part of the rectangle in one row of tiles. */
static OrpleRect
strip_at (const Render *render, int64_t row)
{
  const OrpleRect tile = orple_grid_tile (render->grid, 0, row);
  return orple_rect_intersect (
    render->rect, (OrpleRect){ render->rect.x, tile.y, render->rect.width, tile.height });
}

static gboolean
await (Render *render, OrpleJob *job, OrpleRect strip, GError **error)
{
  if (render->shop.watcher == NULL)
    return TRUE;

  do {
    const int64_t now = g_get_monotonic_time ();
    if (now - render->last_poll < POLL_MICROSECONDS / 2)
      continue;
    render->last_poll = now;

    /* Computing and writing overlap, and either may be the slower. */
    const double written = (double) (strip.y - render->rect.y) / (double) render->rect.height;
    const double computed = MAX (orple_progress_fraction (render->progress), written);
    if (!orple_workshop_proceed (render->shop, (computed + written) / 2, error))
      return FALSE;
  } while (!orple_job_wait (job, POLL_MICROSECONDS));
  return TRUE;
}

static gboolean
deliver (Render *render, GQueue *jobs, OrpleSink *sink, GError **error)
{
  const OrpleLayout layout = render->raster->layout;
  const OrpleRect range = orple_grid_cover (render->grid, render->rect);
  const gsize strip_bytes
    = orple_view_size (layout, (OrpleRect){ 0, 0, render->rect.width, render->grid.tile.height });
  const int64_t ahead = CLAMP ((int64_t) (MOST_BYTES_AHEAD / strip_bytes), 1, STRIPS_AHEAD);
  g_autofree guint8 *memory = g_malloc (strip_bytes);

  const int64_t end = range.y + range.height;
  for (int64_t row = range.y, next = range.y; row < end; row++) {
    for (; next <= row + ahead && next < end; next++)
      g_queue_push_tail (jobs, orple_job_new (render->shop.engine, render->raster,
                                              strip_at (render, next), render->kind));

    g_autoptr (OrpleJob) job = g_queue_pop_head (jobs);
    const OrpleView strip = orple_view_over (memory, layout, strip_at (render, row));
    if (!await (render, job, strip.rect, error) || !orple_job_read (job, &strip, error)
        || !sink->take (sink, &strip, error))
      return FALSE;
  }
  return TRUE;
}

gboolean
orple_render (OrpleWorkshop shop, const OrpleRaster *raster, OrpleRect rect, OrpleJobKind kind,
              OrpleSink *sink, GError **error)
{
  if (!orple_prepare (&shop, raster, error))
    return FALSE;
  g_autoptr (OrpleProgress) progress
    = shop.watcher != NULL ? orple_progress_new (shop.engine, raster, rect) : NULL;
  Render render = {
    shop,     raster, rect, kind, orple_grid_of (raster, orple_engine_options (shop.engine).tile),
    progress, 0
  };

  GQueue jobs = G_QUEUE_INIT;
  const gboolean is_done = deliver (&render, &jobs, sink, error);
  g_queue_clear_full (&jobs, (GDestroyNotify) orple_job_free);
  return is_done;
}

typedef struct {
  OrpleSink sink;
  const OrpleView *out;
} CopyingSink;

static gboolean
copy_strip (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  orple_view_copy (strip, ((const CopyingSink *) sink)->out);
  return TRUE;
}

gboolean
orple_render_into (OrpleWorkshop shop, const OrpleRaster *raster, const OrpleView *out,
                   GError **error)
{
  CopyingSink copier = { { .take = copy_strip }, out };
  return orple_render (shop, raster, out->rect, ORPLE_JOB_KEEP, &copier.sink, error);
}

gboolean
orple_render_whole (OrpleWorkshop shop, const OrpleRaster *raster, OrpleView *out, GError **error)
{
  const OrpleRect rect = orple_rect_of_size (raster->size);
  *out = orple_view_over (g_malloc (orple_view_size (raster->layout, rect)), raster->layout, rect);
  return orple_render_into (shop, raster, out, error);
}
