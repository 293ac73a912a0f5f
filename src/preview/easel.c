#include "preview/easel.h"

#include "engine/grid.h"
#include "engine/procedure.h"
#include "engine/region.h"
#include "ops/convert.h"

enum {
  POLL_MICROSECONDS = 2000,
  PATIENCE_MICROSECONDS = 40000,
  PATIENCE_WHILE_PLAYING = 400000,
  SLOW_MICROSECONDS = 120000,
  ROUGH_LEVELS = 2,
  MOST_RECENT = 64, /* patches, beyond those of the last view */
};

/* A patch on its way. */
typedef struct {
  const OrplePanel *panel;
  int level;
  OrpleRect rect;
  OrpleJob *values;
  OrpleJob *shown; /* NULL if the values are shown as they are */
  OrpleKey key;
  const OrplePatch *same; /* if the last view had these pixels; then there are no jobs */
} Stroke;

static void
unref_conversion (OrpleResource *conversion)
{
  if (conversion != NULL)
    orple_resource_unref (conversion);
}

/* Work on a whole image cannot be resumed, so only an order that makes it useless stops it. */
static gboolean
proceed (OrpleWatcher *watcher, double fraction)
{
  OrpleEasel *easel = (OrpleEasel *) watcher;
  const gboolean is_awaited = easel->is_planning || easel->serves != NULL;
  const gint64 now = g_get_monotonic_time ();
  if (is_awaited && now >= easel->reports_after) {
    easel->reports_after = now + SLOW_MICROSECONDS;
    orple_painter_post (easel->painter, (OrpleNews){ ORPLE_NEWS_PROGRESS, .fraction = fraction });
  }

  const gboolean stops
    = is_awaited ? orple_painter_has_other_plans (easel->painter, easel->serves, easel->minds_zoom)
                 : orple_painter_has_orders (easel->painter);
  easel->was_cut_short |= stops && easel->is_planning;
  return !stops;
}

OrpleScene *
orple_easel_change_scene (OrpleEasel *easel, const OrpleSceneOrder *order)
{
  OrpleScene *old = easel->scene;
  easel->pace.deadline = order->deadline;
  easel->pace.start = g_get_monotonic_time ();
  if (order->deadline > 0)
    orple_engine_drop_animated (easel->engine);
  g_hash_table_remove_all (easel->ranges);
  g_clear_pointer (&easel->overlaid, g_free);
  easel->is_planning = TRUE;
  easel->was_cut_short = FALSE;
  easel->scene = orple_scene_new (order, orple_workshop (easel->engine, &easel->watcher));
  easel->is_planning = FALSE;
  return old;
}

static GHashTable *
recent_new (void)
{
  return g_hash_table_new_full ((GHashFunc) orple_key_hash, (GEqualFunc) orple_key_equal, g_free,
                                (GDestroyNotify) orple_patch_unref);
}

void
orple_easel_init (OrpleEasel *easel, OrplePainter *painter, OrpleEngine *engine)
{
  *easel = (OrpleEasel){
    .watcher = { proceed },
    .painter = painter,
    .engine = engine,
    .conversions
    = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref,
                             (GDestroyNotify) unref_conversion),
    .thumbnails = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .recent = recent_new (),
    .ranges = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, g_free),
  };
}

void
orple_easel_clear (OrpleEasel *easel)
{
  g_clear_pointer (&easel->scene, orple_scene_free);
  g_hash_table_unref (easel->conversions);
  g_hash_table_unref (easel->thumbnails);
  g_hash_table_unref (easel->ranges);
  g_hash_table_unref (easel->recent);
  g_free (easel->overlaid);
  g_free (easel->raised);
}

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

static Stroke
start_stroke (OrpleEasel *easel, const OrplePanel *panel, int level, OrpleRect rect)
{
  const OrpleRaster *raster = orple_panel_raster (panel, easel->scene->plan, level);
  const OrpleRaster *shown = orple_convert (
    raster, panel->tone.channel == ORPLE_SHOW_ALL ? conversion_for (easel, panel) : NULL);
  Stroke stroke = { panel, level, rect, start_job (easel, raster, rect) };
  if (shown != raster)
    stroke.shown = start_job (easel, shown, rect);
  return stroke;
}

/* Painting changes few of the patches in view. */
static Stroke
start_or_reuse (OrpleEasel *easel, const OrplePanel *panel, int level, OrpleRect rect)
{
  const OrpleRaster *raster = orple_panel_raster (panel, easel->scene->plan, level);
  const int64_t place[] = { (int64_t) panel->look, level, rect.x, rect.y };
  const OrpleKey key = orple_key_add_bytes (orple_raster_key_within (raster, rect),
                                            (const guint8 *) place, sizeof place);
  const OrplePatch *same = g_hash_table_lookup (easel->recent, &key);
  Stroke stroke
    = same != NULL ? (Stroke){ panel, .same = same } : start_stroke (easel, panel, level, rect);
  stroke.key = key;
  return stroke;
}

static void
clear_stroke (Stroke *stroke)
{
  g_clear_pointer (&stroke->values, orple_job_free);
  g_clear_pointer (&stroke->shown, orple_job_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Stroke, clear_stroke)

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

/* Before any stroke of this level. */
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
finish_stroke (OrpleEasel *easel, const Stroke *stroke, OrplePatch **result, char **message)
{
  if (stroke->same != NULL) {
    *result = orple_patch_reuse (stroke->same, stroke->panel->content);
    return ORPLE_PAINTED;
  }
  const int channels = stroke->panel->info->channels;
  g_autoptr (OrplePatch) patch = orple_patch_new (stroke->rect, channels);
  g_autoptr (OrplePatch) converted
    = stroke->shown != NULL ? orple_patch_new (stroke->rect, channels) : NULL;

  OrpleOutcome outcome = await (easel, stroke->values, &patch->values, message);
  if (outcome == ORPLE_PAINTED && converted != NULL)
    outcome = await (easel, stroke->shown, &converted->values, message);
  if (outcome == ORPLE_PAINTED) {
    orple_patch_develop (patch, converted != NULL ? &converted->values : &patch->values,
                         stroke->panel->tone);
    OrpleResource *conversion = conversion_for (easel, stroke->panel);
    patch->conversion = conversion != NULL ? orple_resource_ref (conversion) : NULL;
    orple_panel_place (stroke->panel, stroke->level, patch);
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
  g_auto (Stroke) stroke = start_stroke (easel, panel, level, rect);
  return finish_stroke (easel, &stroke, patch, message);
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
               GArray *strokes, char **message)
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
      const Stroke stroke
        = start_or_reuse (easel, panel, level, orple_grid_tile (grid, column, row));
      g_array_append_val (strokes, stroke);
    }
  }
  return outcome;
}

static void
keep_recent (OrpleEasel *easel, const GArray *strokes)
{
  g_autoptr (GHashTable) all = easel->recent;
  easel->recent = recent_new ();
  for (guint i = 0; i < strokes->len; i++) {
    gpointer key = NULL;
    gpointer patch = NULL;
    if (g_hash_table_steal_extended (all, &g_array_index (strokes, Stroke, i).key, &key, &patch))
      g_hash_table_insert (easel->recent, key, patch);
  }
}

static OrpleOutcome
paint_visible (OrpleEasel *easel, const GArray *panels, const OrpleViewOrder *order, int coarser,
               char **message)
{
  g_autoptr (GArray) strokes = g_array_new (FALSE, FALSE, sizeof (Stroke));
  g_array_set_clear_func (strokes, (GDestroyNotify) clear_stroke);
  OrpleOutcome outcome = ORPLE_PAINTED;
  for (guint i = 0; i < panels->len && outcome == ORPLE_PAINTED; i++)
    outcome = start_visible (easel, &g_array_index (panels, OrplePanel, i), order, coarser, strokes,
                             message);

  /* Parts of two frames side by side would tear the picture. */
  g_autoptr (GQueue) patches = g_queue_new ();
  for (guint i = 0; i < strokes->len && outcome == ORPLE_PAINTED; i++) {
    Stroke *stroke = &g_array_index (strokes, Stroke, i);
    OrplePatch *patch = NULL;
    outcome = finish_stroke (easel, stroke, &patch, message);
    clear_stroke (stroke);
    if (outcome == ORPLE_PAINTED && stroke->same == NULL)
      g_hash_table_insert (easel->recent, g_memdup2 (&stroke->key, sizeof stroke->key),
                           orple_patch_ref (patch));
    if (outcome == ORPLE_PAINTED)
      g_queue_push_tail (patches, patch);
    while (patches->length > 0
           && (easel->pace.deadline == 0 || outcome != ORPLE_PAINTED || i + 1 == strokes->len))
      orple_painter_post (easel->painter,
                          (OrpleNews){ ORPLE_NEWS_PATCH, .patch = g_queue_pop_head (patches) });
  }
  if (g_hash_table_size (easel->recent) > strokes->len + MOST_RECENT)
    keep_recent (easel, strokes);
  return outcome;
}

/* Returns FALSE if it was interrupted. */
static gboolean
survey (OrpleEasel *easel, const OrplePanel *panel)
{
  g_autofree char *message = NULL;
  g_autoptr (OrplePatch) whole = NULL;
  const OrpleOutcome outcome
    = orple_easel_paint_whole (easel, panel, ORPLE_SURVEY_SIDE, &whole, &message);
  if (outcome == ORPLE_PAINTED) {
    const OrpleHistogram histogram = orple_patch_histogram (whole, panel->tone);
    orple_painter_post (
      easel->painter,
      (OrpleNews){ ORPLE_NEWS_HISTOGRAM, .histogram = g_memdup2 (&histogram, sizeof histogram) });
  }
  return outcome != ORPLE_PAINT_INTERRUPTED;
}

/* A coarse picture of each panel, to show while panning. */
static gboolean
paint_overviews (OrpleEasel *easel, const GArray *panels)
{
  for (guint i = 0; i < panels->len; i++) {
    g_autofree char *message = NULL;
    OrpleNews news = { ORPLE_NEWS_PATCH };
    const OrpleOutcome outcome = orple_easel_paint_whole (
      easel, &g_array_index (panels, OrplePanel, i), ORPLE_PATCH_SIDE, &news.patch, &message);
    if (outcome != ORPLE_PAINTED)
      return outcome == ORPLE_PAINT_FAILED;
    orple_painter_post (easel->painter, news);
  }
  return TRUE;
}

static GArray *
lay_out (const OrpleEasel *easel, const OrpleViewOrder *order, char **message)
{
  GArray *panels = g_array_new (FALSE, FALSE, sizeof (OrplePanel));
  for (int side = 0; side < ORPLE_N_SIDES && order->sources[side] != NULL && *message == NULL;
       side++) {
    const OrpleInfo *info = NULL;
    const OrpleOutlet *outlet
      = orple_scene_outlet (easel->scene, order->sources[side], &info, message);
    if (outlet != NULL)
      orple_panels_add (panels, outlet, info, order->band, order->frame, side);
  }
  return panels;
}

OrpleFlatCamera
orple_view_order_camera (const OrpleViewOrder *order, const GArray *panels)
{
  OrpleFlatCamera camera = order->camera;
  if (order->fits && panels->len > 0)
    orple_camera_fit_panels (&camera, panels);
  return camera;
}

static OrpleOutcome
paint_flat (OrpleEasel *easel, const OrpleViewOrder *wanted, const GArray *panels, char **message)
{
  const gboolean is_playing = easel->pace.deadline > 0;
  OrpleViewOrder order = *wanted;
  OrpleOutcome outcome = ORPLE_PAINTED;
  order.camera = orple_view_order_camera (wanted, panels);
  easel->serves = &order;
  easel->minds_zoom = TRUE;
  if (easel->is_slow && !is_playing && !order.is_steady)
    outcome = paint_visible (easel, panels, &order, ROUGH_LEVELS, message);
  if (outcome == ORPLE_PAINTED)
    outcome = paint_visible (easel, panels, &order, is_playing ? easel->pace.coarser : 0, message);
  easel->serves = wanted;
  easel->minds_zoom = FALSE;
  return outcome;
}

/* `missing` says why there are none. */
static OrpleOutcome
paint_panels (OrpleEasel *easel, const OrpleViewOrder *order, GArray *panels, const char *missing,
              char **message)
{
  const gboolean is_solid = order->landscape_side > 0 && orple_panels_are_land (panels);
  const gboolean is_flat = !is_solid || order->keeps_patches;
  OrpleOutcome outcome = orple_easel_send_tint (easel, order, panels)
                             && orple_easel_send_overlay (easel, order, panels)
                           ? ORPLE_PAINTED
                           : ORPLE_PAINT_INTERRUPTED;
  for (guint i = 0; i < panels->len && outcome == ORPLE_PAINTED && is_flat; i++)
    outcome
      = orple_easel_choose_tone (easel, &g_array_index (panels, OrplePanel, i), order, message);
  if (outcome == ORPLE_PAINT_INTERRUPTED)
    return outcome;
  orple_painter_post (easel->painter, (OrpleNews){ ORPLE_NEWS_PANELS, g_strdup (missing),
                                                   .panels = g_array_copy (panels) });
  if (!is_solid)
    g_clear_pointer (&easel->raised, g_free);
  if (outcome == ORPLE_PAINTED && is_flat)
    outcome = paint_flat (easel, order, panels, message);
  return outcome == ORPLE_PAINTED && is_solid
           ? orple_easel_paint_land (easel, order, panels, message)
           : outcome;
}

gboolean
orple_easel_paint_view (OrpleEasel *easel, const OrpleViewOrder *wanted)
{
  const gint64 start = g_get_monotonic_time ();
  g_autofree char *missing = NULL;
  g_autofree char *message = NULL;
  g_autoptr (GArray) panels = lay_out (easel, wanted, &missing);
  const gboolean is_playing = easel->pace.deadline > 0;
  easel->patient_until = start + (is_playing ? PATIENCE_WHILE_PLAYING : PATIENCE_MICROSECONDS);
  easel->reports_after = start + SLOW_MICROSECONDS;
  easel->serves = wanted;
  const OrpleOutcome outcome = paint_panels (easel, wanted, panels, missing, &message);
  easel->serves = NULL;
  if (is_playing && easel->pace.start > 0)
    orple_pace_learn (&easel->pace,
                      (double) (g_get_monotonic_time () - easel->pace.start) / G_USEC_PER_SEC);
  easel->pace.start = 0;

  const gboolean took_long = g_get_monotonic_time () - start > SLOW_MICROSECONDS;
  easel->is_slow = took_long || outcome == ORPLE_PAINT_INTERRUPTED;
  easel->patient_until = 0;
  if (outcome == ORPLE_PAINT_INTERRUPTED)
    return FALSE;
  orple_painter_post (easel->painter, (OrpleNews){ ORPLE_NEWS_REFINED, g_steal_pointer (&message),
                                                   .has_skipped = wanted->held != NULL });
  if (outcome == ORPLE_PAINT_FAILED || panels->len == 0 || is_playing
      || (easel->raised != NULL && !wanted->keeps_patches))
    return TRUE;
  return (!wanted->has_histogram || survey (easel, &g_array_index (panels, OrplePanel, 0)))
         && (wanted->is_steady || paint_overviews (easel, panels));
}

/* A pyramid is shown by the band that is the size of a thumbnail. */
static gboolean
paint_thumbnail (OrpleEasel *easel, const OrpleOutlet *outlet, const OrpleInfo *info)
{
  const OrplePanel whole = { .size = info->size };
  g_autoptr (GArray) panels = g_array_new (FALSE, FALSE, sizeof (OrplePanel));
  orple_panels_add (panels, outlet, info, orple_panel_level_within (&whole, ORPLE_THUMBNAIL_SIDE),
                    0, 0);
  OrplePanel *panel = &g_array_index (panels, OrplePanel, 0);
  orple_panel_set_tone (panel, easel->scene->plan, orple_plain_tone (panel, ORPLE_SHOW_ALL));

  g_autofree char *name = orple_scene_card_of (easel->scene, outlet->name);
  const uint64_t *sent = g_hash_table_lookup (easel->thumbnails, name);
  if (sent != NULL && *sent == panel->content)
    return TRUE;

  OrpleNews news = { ORPLE_NEWS_THUMBNAIL };
  const OrpleOutcome outcome
    = orple_easel_paint_whole (easel, panel, ORPLE_THUMBNAIL_SIDE, &news.patch, &news.message);
  if (outcome == ORPLE_PAINT_INTERRUPTED)
    return FALSE;
  if (outcome == ORPLE_PAINTED) {
    orple_stretch_heights (panel, news.patch);
    orple_embolden_marks (panel, news.patch);
    g_hash_table_insert (easel->thumbnails, g_strdup (name),
                         g_memdup2 (&panel->content, sizeof panel->content));
  }
  news.name = g_steal_pointer (&name);
  orple_painter_post (easel->painter, news);
  return TRUE;
}

gboolean
orple_easel_paint_thumbnails (OrpleEasel *easel)
{
  g_autoptr (GPtrArray) outlets = orple_scene_card_outlets (easel->scene);
  for (guint i = 0; i < outlets->len; i++) {
    const OrpleOutlet *outlet = g_ptr_array_index (outlets, i);
    const OrpleInfo *info = orple_plan_info (easel->scene->plan, outlet, NULL);
    if (info != NULL && !paint_thumbnail (easel, outlet, info))
      return FALSE;
  }
  return TRUE;
}
