/* What the viewer gets for a map: the points and lines over it, and its heights for 3-D. */
#include "preview/easel.h"

enum { FIRST_SIDE = 129, LEVELS_A_STEP = 2 };

void
orple_embolden_marks (const OrplePanel *panel, OrplePatch *patch)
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
  g_free (easel->overlaid);
  easel->overlaid = g_strdup (source);
  return TRUE;
}

static OrpleOutcome
send_level (OrpleEasel *easel, const OrplePanel *panel, int level, char **message)
{
  g_autoptr (OrplePatch) whole = NULL;
  const OrpleOutcome outcome = orple_easel_paint_level (easel, panel, level, &whole, message);
  if (outcome != ORPLE_PAINTED)
    return outcome;
  easel->landscape = (OrplePatchId){ panel->content, level };
  orple_painter_post (
    easel->painter,
    (OrpleNews){ ORPLE_NEWS_LANDSCAPE,
                 .landscape = orple_landscape_new (
                   &whole->values, (OrpleLand){ panel->size, panel->geo }, level) });
  return outcome;
}

/* After an edit that is quick to follow, a coarse level would only flicker. */
OrpleOutcome
orple_easel_paint_land (OrpleEasel *easel, const OrpleViewOrder *order, const OrplePanel *land,
                        char **message)
{
  OrplePanel panel = *land;
  orple_panel_set_tone (&panel, easel->scene->plan, orple_plain_tone (land, ORPLE_SHOW_ALL));
  const gboolean is_playing = easel->pace.deadline > 0;
  const gboolean is_new = g_strcmp0 (order->sources[0], easel->raised) != 0;
  const int roughest = orple_panel_level_within (&panel, FIRST_SIDE);
  const int fine = orple_panel_level_within (&panel, order->landscape_side);
  const int last = is_playing ? MIN (fine + easel->pace.coarser, MAX (roughest, fine)) : fine;
  if (is_new) {
    g_free (easel->raised);
    easel->raised = g_strdup (order->sources[0]);
    easel->landscape = (OrplePatchId){ 0 };
  }

  int level = (is_new || easel->is_slow) && !is_playing ? MAX (roughest, last) : last;
  if (easel->landscape.content == panel.content && easel->landscape.level == last)
    return ORPLE_PAINTED;
  if (easel->landscape.content == panel.content)
    level = MAX (easel->landscape.level - LEVELS_A_STEP, last);

  OrpleOutcome outcome = send_level (easel, &panel, level, message);
  while (outcome == ORPLE_PAINTED && level > last) {
    level = MAX (level - LEVELS_A_STEP, last);
    outcome = send_level (easel, &panel, level, message);
  }
  return outcome;
}
