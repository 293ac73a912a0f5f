/* What the viewer gets for a map: the points and lines over it, and its heights for 3-D. */
#include "preview/easel.h"

enum { FIRST_SIDE = 129, LEVELS_A_STEP = 2, LEAST_PART = 8 /* of the screen's pixels */ };

gboolean
orple_easel_send_overlay (OrpleEasel *easel, const OrpleViewOrder *order, const GArray *panels)
{
  const char *source = order->sources[0] != NULL ? order->sources[0] : "";
  if (g_strcmp0 (source, easel->overlaid) == 0)
    return TRUE;

  OrpleNews news = { ORPLE_NEWS_OVERLAY };
  if (panels->len > 0) {
    news.overlay = orple_overlay_new (easel->scene, g_array_index (panels, OrplePanel, 0).outlet,
                                      orple_workshop (easel->engine, &easel->watcher));
    if (news.overlay == NULL)
      return FALSE;
  }
  orple_painter_post (easel->painter, news);
  orple_set_text (&easel->overlaid, source);
  return TRUE;
}

static gboolean
sees_all (const OrplePanel *panel, OrpleBox view)
{
  const OrpleBox box = panel->box;
  return view.x <= box.x && view.y <= box.y && view.x + view.width >= box.x + box.width
         && view.y + view.height >= box.y + box.height;
}

/* The part of the world to raise: what is in view, or all if that is next to nothing. */
static OrpleBox
part_in_view (const OrplePanel *panel, const OrpleFlatCamera *camera)
{
  const OrpleBox view = orple_camera_view (camera);
  const OrpleBox part = orple_box_intersect (view, panel->box);
  return sees_all (panel, view) || MIN (part.width, part.height) * camera->zoom < LEAST_PART
           ? panel->box
           : part;
}

/* The finest level at which a part has at most `side` pixels a side. */
static int
level_of_part (const OrplePanel *panel, OrpleBox part, int side, int finest)
{
  if (sees_all (panel, part))
    return orple_panel_level_within (panel, side);
  const double span = MAX (part.width, part.height) / panel->unit;
  return MAX ((int) ceil (log2 (span / side)), finest);
}

static OrpleOutcome
send_level (OrpleEasel *easel, const OrplePanel *panel, OrpleBox part, int level, char **message)
{
  const gboolean is_part = !sees_all (panel, part);
  const OrpleRect all = orple_rect_of_size (orple_size_at_level (panel->size, level));
  OrpleRect rect = is_part ? orple_panel_rect (panel, level, part) : all;
  if (is_part && MIN (rect.width, rect.height) < 2)
    rect = orple_rect_intersect (
      (OrpleRect){ rect.x - 1, rect.y - 1, rect.width + 2, rect.height + 2 }, all);

  g_autoptr (OrplePatch) patch = NULL;
  const OrpleOutcome outcome = orple_easel_paint_rect (easel, panel, level, rect, &patch, message);
  if (outcome != ORPLE_PAINTED)
    return outcome;

  OrpleGeo geo = orple_geo_at_level (panel->geo, level);
  geo.x += geo.dx * (double) rect.x;
  geo.y += geo.dy * (double) rect.y;
  OrpleLandscape *landscape
    = is_part ? orple_landscape_new (&patch->values, (OrpleLand){ orple_rect_size (rect), geo }, 0)
              : orple_landscape_new (&patch->values, (OrpleLand){ panel->size, panel->geo }, level);
  landscape->is_part = is_part;
  landscape->pitch = patch->grid.width / patch->width;
  landscape->first
    = (OrplePoint){ patch->grid.x + landscape->pitch / 2, patch->grid.y + landscape->pitch / 2 };
  easel->landscape = (OrplePatchId){ panel->content, level };
  easel->raised_part = part;
  orple_painter_post (easel->painter, (OrpleNews){ ORPLE_NEWS_LANDSCAPE, .landscape = landscape });
  return outcome;
}

/* After an edit that is quick to follow, a coarse level would only flicker. */
OrpleOutcome
orple_easel_paint_land (OrpleEasel *easel, const OrpleViewOrder *order, const GArray *panels,
                        char **message)
{
  OrplePanel panel = g_array_index (panels, OrplePanel, 0);
  orple_panel_set_tone (&panel, easel->scene->plan, orple_plain_tone (&panel, ORPLE_SHOW_ALL));
  const OrpleFlatCamera camera = orple_view_order_camera (order, panels);
  const OrpleBox part = part_in_view (&panel, &camera);
  const int finest = MIN (orple_panel_level (&panel, camera.zoom, order->magnifies), 0);
  const gboolean is_playing = easel->pace.deadline > 0;
  const gboolean is_new = g_strcmp0 (order->sources[0], easel->raised) != 0;
  const int roughest = level_of_part (&panel, part, FIRST_SIDE, finest);
  const int fine = level_of_part (&panel, part, order->landscape_side, finest);
  const int last = is_playing ? MIN (fine + easel->pace.coarser, MAX (roughest, fine)) : fine;
  if (is_new) {
    orple_set_text (&easel->raised, order->sources[0]);
  }
  if (is_new || !orple_box_equal (easel->raised_part, part))
    easel->landscape = (OrplePatchId){ 0 };

  const gboolean starts_rough = (is_new || (easel->is_slow && !order->is_steady)) && !is_playing;
  int level = starts_rough ? MAX (roughest, last) : last;
  if (easel->landscape.content == panel.content && easel->landscape.level == last)
    return ORPLE_PAINTED;
  if (easel->landscape.content == panel.content)
    level = MAX (easel->landscape.level - LEVELS_A_STEP, last);

  OrpleOutcome outcome = send_level (easel, &panel, part, level, message);
  while (outcome == ORPLE_PAINTED && level > last) {
    level = MAX (level - LEVELS_A_STEP, last);
    outcome = send_level (easel, &panel, part, level, message);
  }
  return outcome;
}
