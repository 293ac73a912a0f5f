/* A mask as a red film, for the viewer to lay over the picture that it is a mask of. */
#include "preview/easel.h"

#define FILM_OPACITY 0.4F

static void
develop_film (OrplePatch *patch)
{
  for (int y = 0; y < patch->height; y++) {
    const float *mask = orple_view_row (&patch->values, 0, y);
    guint32 *film = patch->argb + (gsize) y * patch->width;
    for (int x = 0; x < patch->width; x++) {
      const guint32 alpha
        = mask[x] > 0 ? (guint32) (MIN (mask[x], 1) * FILM_OPACITY * UINT8_MAX + 0.5F) : 0;
      film[x] = alpha << 24 | alpha << 16 | alpha / 6 << 8 | alpha / 5;
    }
  }
}

/* It is one level coarser than the picture, so that it comes quickly. */
gboolean
orple_easel_send_tint (OrpleEasel *easel, const OrpleViewOrder *order, const GArray *panels)
{
  if (order->tint == NULL)
    return TRUE;
  g_autofree char *why = NULL;
  const OrpleInfo *info = NULL;
  const OrpleOutlet *outlet = orple_scene_outlet (easel->scene, order->tint, &info, &why);
  OrpleNews news = { ORPLE_NEWS_TINT };
  if (outlet != NULL && outlet->type == ORPLE_TYPE_IMAGE && panels->len > 0
      && orple_size_equal (info->size, g_array_index (panels, OrplePanel, 0).size)) {
    g_autoptr (GArray) own = g_array_new (FALSE, FALSE, sizeof (OrplePanel));
    orple_panels_add (own, outlet, info, ORPLE_ALL_BANDS, 0, 0);
    OrplePanel *panel = &g_array_index (own, OrplePanel, 0);
    orple_panel_set_tone (panel, easel->scene->plan, orple_plain_tone (panel, ORPLE_SHOW_RED));
    const OrpleFlatCamera camera = orple_view_order_camera (order, panels);
    const int level = orple_panel_level (panel, camera.zoom / 2, order->magnifies);
    const OrpleRect rect = orple_panel_rect (panel, level, orple_camera_view (&camera));
    if (!orple_rect_is_empty (rect)
        && orple_easel_paint_rect (easel, panel, level, rect, &news.patch, &why)
             == ORPLE_PAINT_INTERRUPTED)
      return FALSE;
  }
  if (news.patch != NULL)
    develop_film (news.patch);
  orple_painter_post (easel->painter, news);
  return TRUE;
}
