#include "preview/easel.h"

#include "engine/procedure.h"

enum {
  PATIENCE_MICROSECONDS = 40000,
  PATIENCE_WHILE_PLAYING = 400000,
  SLOW_MICROSECONDS = 120000,
  ROUGH_LEVELS = 2,
};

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
    .recent = g_hash_table_new_full ((GHashFunc) orple_key_hash, (GEqualFunc) orple_key_equal,
                                     g_free, (GDestroyNotify) orple_patch_unref),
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
    outcome = orple_easel_send_visible (easel, panels, &order, ROUGH_LEVELS, message);
  if (outcome == ORPLE_PAINTED)
    outcome = orple_easel_send_visible (easel, panels, &order, is_playing ? easel->pace.coarser : 0,
                                        message);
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
