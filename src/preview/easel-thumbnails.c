/* The small picture on each card. */
#include "preview/easel.h"

/* Draws points or lines again, boldly enough to be seen. */
static void
embolden_marks (const OrplePanel *panel, OrplePatch *patch)
{
  enum { BOLDNESS = 3, GROUND = 0x30 };
  if (panel->info->survey == NULL || panel->info->survey->features == NULL)
    return;
  g_autoptr (OrpleOverlay) overlay = orple_overlay_of_wire (panel->info);
  OrpleFlatCamera camera = { .width = patch->width, .height = patch->height };
  orple_camera_fit (&camera, panel->box, 0, INFINITY);
  g_autofree guint32 *marks = orple_overlay_draw (overlay, &camera, BOLDNESS);
  for (int i = 0; i < patch->width * patch->height; i++)
    patch->argb[i]
      = (marks[i] | 0xff000000) + 0x010101 * (GROUND * (UINT8_MAX - (marks[i] >> 24)) / UINT8_MAX);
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
    embolden_marks (panel, news.patch);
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
