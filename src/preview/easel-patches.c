/* Asks the engine for pixels, and makes patches of them. */
#include "engine/grid.h"
#include "engine/procedure.h"
#include "engine/region.h"
#include "ops/convert.h"
#include "preview/easel.h"

enum { POLL_MICROSECONDS = 2000, MOST_RECENT = 64 /* patches, beyond those of the last view */ };

/* A patch on its way. */
typedef struct {
  const OrplePanel *panel;
  int level;
  OrpleRect rect;
  OrpleJob *values;
  OrpleJob *shown; /* NULL if the values are shown as they are */
  OrpleKey key;
  const OrplePatch *same; /* if the last view had these pixels; then there are no jobs */
} Pending;

static OrpleResource *
conversion_for (OrpleEasel *easel, const OrplePanel *panel)
{
  GBytes *profile = panel->info->profile;
  if (profile == NULL || panel->tone.is_detail)
    return NULL;
  if (!g_hash_table_contains (easel->conversions, profile))
    g_hash_table_insert (easel->conversions, g_bytes_ref (profile),
                         orple_conversion_new (profile, NULL));
  return g_hash_table_lookup (easel->conversions, profile);
}

/* What is cheap from its inputs is not worth its room in the cache, since the viewer holds it too.
 */
static OrpleJob *
start_job (OrpleEasel *easel, const OrpleRaster *raster, OrpleRect rect)
{
  const gboolean is_cheap = raster->op->kind == ORPLE_OP_POINT || raster->op->kind == ORPLE_OP_NEAR;
  return orple_job_new (easel->engine, raster, rect,
                        is_cheap ? ORPLE_JOB_READ_ONCE : ORPLE_JOB_KEEP);
}

static Pending
start_pending (OrpleEasel *easel, const OrplePanel *panel, int level, OrpleRect rect)
{
  const OrpleRaster *raster = orple_panel_raster (panel, easel->scene->plan, level);
  const OrpleRaster *shown = orple_convert (
    raster, panel->tone.channel == ORPLE_SHOW_ALL ? conversion_for (easel, panel) : NULL);
  Pending pending = { panel, level, rect, start_job (easel, raster, rect) };
  if (shown != raster)
    pending.shown = start_job (easel, shown, rect);
  return pending;
}

/* Painting changes few of the patches in view. */
static Pending
start_or_reuse (OrpleEasel *easel, const OrplePanel *panel, int level, OrpleRect rect)
{
  const OrpleRaster *raster = orple_panel_raster (panel, easel->scene->plan, level);
  const int64_t place[] = { (int64_t) panel->look, level, rect.x, rect.y };
  const OrpleKey key = orple_key_add_bytes (orple_raster_key_within (raster, rect),
                                            (const guint8 *) place, sizeof place);
  const OrplePatch *same = g_hash_table_lookup (easel->recent, &key);
  Pending pending
    = same != NULL ? (Pending){ panel, .same = same } : start_pending (easel, panel, level, rect);
  pending.key = key;
  return pending;
}

static void
clear_pending (Pending *pending)
{
  g_clear_pointer (&pending->values, orple_job_free);
  g_clear_pointer (&pending->shown, orple_job_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Pending, clear_pending)

static OrpleOutcome
outcome_of (const GError *error, char **message)
{
  if (error == NULL)
    return ORPLE_PAINTED;
  if (error->code == ORPLE_ERROR_CANCELLED)
    return ORPLE_PAINT_INTERRUPTED;
  *message = orple_message_for_editor (error->message);
  return ORPLE_PAINT_FAILED;
}

/* Before any patch of this level. */
static OrpleOutcome
prepare (OrpleEasel *easel, const OrplePanel *panel, int level, char **message)
{
  g_autoptr (GError) error = NULL;
  OrpleWorkshop shop = orple_workshop (easel->engine, &easel->watcher);
  orple_prepare (&shop, orple_panel_raster (panel, easel->scene->plan, level), &error);
  return outcome_of (error, message);
}

static OrpleOutcome
await (const OrpleEasel *easel, OrpleJob *job, const OrpleView *out, char **message)
{
  do {
    if (orple_painter_has_orders (easel->painter)
        && g_get_monotonic_time () >= easel->patient_until)
      return ORPLE_PAINT_INTERRUPTED;
  } while (!orple_job_wait (job, POLL_MICROSECONDS));

  g_autoptr (GError) error = NULL;
  orple_job_read (job, out, &error);
  return outcome_of (error, message);
}

/* Sets `result` if it is painted, and `message` if it failed. */
static OrpleOutcome
finish_pending (OrpleEasel *easel, const Pending *pending, OrplePatch **result, char **message)
{
  if (pending->same != NULL) {
    *result = orple_patch_reuse (pending->same, pending->panel->content);
    return ORPLE_PAINTED;
  }
  const int channels = pending->panel->info->channels;
  g_autoptr (OrplePatch) patch = orple_patch_new (pending->rect, channels);
  g_autoptr (OrplePatch) converted
    = pending->shown != NULL ? orple_patch_new (pending->rect, channels) : NULL;

  OrpleOutcome outcome = await (easel, pending->values, &patch->values, message);
  if (outcome == ORPLE_PAINTED && converted != NULL)
    outcome = await (easel, pending->shown, &converted->values, message);
  if (outcome == ORPLE_PAINTED) {
    orple_patch_develop (patch, converted != NULL ? &converted->values : &patch->values,
                         pending->panel->tone);
    OrpleResource *conversion = conversion_for (easel, pending->panel);
    patch->conversion = conversion != NULL ? orple_resource_ref (conversion) : NULL;
    orple_panel_place (pending->panel, pending->level, patch);
    *result = g_steal_pointer (&patch);
  }
  return outcome;
}

OrpleOutcome
orple_easel_paint_rect (OrpleEasel *easel, const OrplePanel *panel, int level, OrpleRect rect,
                        OrplePatch **patch, char **message)
{
  const OrpleOutcome prepared = prepare (easel, panel, level, message);
  if (prepared != ORPLE_PAINTED)
    return prepared;
  g_auto (Pending) pending = start_pending (easel, panel, level, rect);
  return finish_pending (easel, &pending, patch, message);
}

OrpleOutcome
orple_easel_paint_whole (OrpleEasel *easel, const OrplePanel *panel, int side, OrplePatch **patch,
                         char **message)
{
  const int level = orple_panel_level_within (panel, side);
  return orple_easel_paint_rect (easel, panel, level,
                                 orple_rect_of_size (orple_size_at_level (panel->size, level)),
                                 patch, message);
}

static gboolean
is_held (const OrpleViewOrder *order, OrplePatchId id)
{
  for (guint i = 0; order->held != NULL && i < order->held->len; i++) {
    if (orple_patch_id_equal (g_array_index (order->held, OrplePatchId, i), id))
      return TRUE;
  }
  return FALSE;
}

static OrpleOutcome
start_visible (OrpleEasel *easel, const OrplePanel *panel, const OrpleViewOrder *order, int coarser,
               GArray *queue, char **message)
{
  const int fine = orple_panel_level (panel, order->camera.zoom, order->magnifies);
  const int level = MIN (fine + coarser, orple_panel_level_within (panel, 1));
  const OrpleGrid grid
    = { orple_size_at_level (panel->size, level), { ORPLE_PATCH_SIDE, ORPLE_PATCH_SIDE } };
  const OrpleRect visible = orple_panel_rect (panel, level, orple_camera_view (&order->camera));
  const OrpleRect range
    = orple_rect_is_empty (visible) ? visible : orple_grid_cover (grid, visible);

  const OrpleOutcome outcome = prepare (easel, panel, level, message);
  for (int64_t row = range.y; outcome == ORPLE_PAINTED && row < range.y + range.height; row++) {
    for (int64_t column = range.x; column < range.x + range.width; column++) {
      if (is_held (order, (OrplePatchId){ panel->content, level, column, row }))
        continue;
      const Pending pending
        = start_or_reuse (easel, panel, level, orple_grid_tile (grid, column, row));
      g_array_append_val (queue, pending);
    }
  }
  return outcome;
}

static void
keep_recent (OrpleEasel *easel, const GArray *queue)
{
  g_autoptr (GHashTable) all = easel->recent;
  easel->recent = g_hash_table_new_similar (all);
  for (guint i = 0; i < queue->len; i++) {
    gpointer key = NULL;
    gpointer patch = NULL;
    if (g_hash_table_steal_extended (all, &g_array_index (queue, Pending, i).key, &key, &patch))
      g_hash_table_insert (easel->recent, key, patch);
  }
}

OrpleOutcome
orple_easel_send_visible (OrpleEasel *easel, const GArray *panels, const OrpleViewOrder *order,
                          int coarser, char **message)
{
  g_autoptr (GArray) queue = g_array_new (FALSE, FALSE, sizeof (Pending));
  g_array_set_clear_func (queue, (GDestroyNotify) clear_pending);
  OrpleOutcome outcome = ORPLE_PAINTED;
  for (guint i = 0; i < panels->len && outcome == ORPLE_PAINTED; i++)
    outcome = start_visible (easel, &g_array_index (panels, OrplePanel, i), order, coarser, queue,
                             message);

  /* Parts of two frames side by side would tear the picture. */
  g_autoptr (GQueue) patches = g_queue_new ();
  for (guint i = 0; i < queue->len && outcome == ORPLE_PAINTED; i++) {
    Pending *pending = &g_array_index (queue, Pending, i);
    OrplePatch *patch = NULL;
    outcome = finish_pending (easel, pending, &patch, message);
    clear_pending (pending);
    if (outcome == ORPLE_PAINTED && pending->same == NULL)
      g_hash_table_insert (easel->recent, g_memdup2 (&pending->key, sizeof pending->key),
                           orple_patch_ref (patch));
    if (outcome == ORPLE_PAINTED)
      g_queue_push_tail (patches, patch);
    while (patches->length > 0
           && (easel->pace.deadline == 0 || outcome != ORPLE_PAINTED || i + 1 == queue->len))
      orple_painter_post (easel->painter,
                          (OrpleNews){ ORPLE_NEWS_PATCH, .patch = g_queue_pop_head (patches) });
  }
  if (g_hash_table_size (easel->recent) > queue->len + MOST_RECENT)
    keep_recent (easel, queue);
  return outcome;
}
