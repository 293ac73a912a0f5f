/* Chooses which values are shown as black and white. */
#include "preview/easel.h"

enum { DETAIL_GAIN = 4 }; /* the detail of a photograph is too faint to see as it is */

/* Each level of a map may be a solve of its own, and nothing shows until its range is known. */
enum { MAP_SIDE = 513 };

enum { RANGE_LEVELS = 1 }; /* coarser than the view */

/* Data that goes further than this past 0 or 1 is no mask. */
#define OVERSHOOT 0.5F

OrpleTone
orple_plain_tone (const OrplePanel *panel, OrpleShownChannel channel)
{
  const gboolean is_detail = panel->tone.is_detail;
  return (OrpleTone){ channel, is_detail, is_detail ? DETAIL_GAIN : 1, is_detail ? 0.5F : 0 };
}

static gboolean
may_be_heights (const OrplePanel *panel)
{
  return panel->info->is_data && orple_colour_count (panel->channels) == 1
         && !panel->info->is_sizeless && panel->tone.channel != ORPLE_SHOW_ALPHA;
}

static gboolean
is_far_out (const OrpleHistogram *range)
{
  return range->low < -OVERSHOOT || range->high > 1 + OVERSHOOT;
}

static OrpleTone
stretched (OrpleTone tone, const OrpleHistogram *range)
{
  const float span
    = tone.is_detail ? 2 * fmaxf (range->high, -range->low) : range->high - range->low;
  if (span > 0 && isfinite (1 / span)) {
    tone.gain = 1 / span;
    tone.offset = tone.is_detail ? 0.5F : -range->low / span;
  }
  return tone;
}

void
orple_stretch_heights (const OrplePanel *panel, OrplePatch *patch)
{
  if (!may_be_heights (panel))
    return;
  const OrpleHistogram range = orple_patch_histogram (patch, panel->tone);
  if (is_far_out (&range))
    orple_patch_develop (patch, &patch->values, stretched (panel->tone, &range));
}

/* It is kept as long as the scene, as every move of the view needs it. */
static OrpleOutcome
find_range (OrpleEasel *easel, const OrplePanel *panel, int side, OrpleHistogram *range,
            char **message)
{
  const uint64_t key = panel->content + (uint64_t) orple_panel_level_within (panel, side);
  const OrpleHistogram *known = g_hash_table_lookup (easel->ranges, &key);
  g_autoptr (OrplePatch) whole = NULL;
  const OrpleOutcome outcome
    = known == NULL ? orple_easel_paint_whole (easel, panel, side, &whole, message) : ORPLE_PAINTED;
  if (known != NULL) {
    *range = *known;
  } else if (outcome == ORPLE_PAINTED) {
    *range = orple_patch_histogram (whole, panel->tone);
    g_hash_table_insert (easel->ranges, g_memdup2 (&key, sizeof key),
                         g_memdup2 (range, sizeof *range));
  }
  return outcome;
}

/* Far into a picture, what is in view has a sliver of the range of the whole. */
static OrpleOutcome
find_range_in_view (OrpleEasel *easel, const OrplePanel *panel, const OrpleViewOrder *order,
                    OrpleHistogram *range, char **message)
{
  const int level = orple_panel_level (panel, order->camera.zoom, order->magnifies);
  const OrpleRect rect
    = orple_panel_rect (panel, level + RANGE_LEVELS, orple_camera_view (&order->camera));
  if (level >= 0 || order->fits || orple_rect_is_empty (rect))
    return find_range (easel, panel, ORPLE_SURVEY_SIDE, range, message);

  g_autoptr (OrplePatch) part = NULL;
  const OrpleOutcome outcome
    = orple_easel_paint_rect (easel, panel, level + RANGE_LEVELS, rect, &part, message);
  if (outcome == ORPLE_PAINTED)
    *range = orple_patch_histogram (part, panel->tone);
  return outcome;
}

OrpleOutcome
orple_easel_choose_tone (OrpleEasel *easel, OrplePanel *panel, const OrpleViewOrder *order,
                         char **message)
{
  OrpleTone tone = orple_plain_tone (panel, order->channel);
  OrpleHistogram range = { 0 };
  OrpleOutcome outcome = ORPLE_PAINTED;
  orple_panel_set_tone (panel, easel->scene->plan, tone);
  const gboolean is_map = orple_geo_is_known (&panel->geo);
  if (may_be_heights (panel))
    outcome = find_range (easel, panel, is_map ? MAP_SIDE : ORPLE_THUMBNAIL_SIDE, &range, message);
  panel->is_heights = is_far_out (&range);

  if (outcome == ORPLE_PAINTED
      && (panel->is_heights ? !order->leaves_heights : order->finds_range)) {
    outcome = panel->is_heights
                ? find_range (easel, panel, is_map ? MAP_SIDE : ORPLE_SURVEY_SIDE, &range, message)
                : find_range_in_view (easel, panel, order, &range, message);
    tone = stretched (tone, &range);
  }

  const float exposure = exp2f ((float) order->exposure);
  tone.gain *= exposure;
  tone.offset *= tone.is_detail ? 1 : exposure;
  orple_panel_set_tone (panel, easel->scene->plan, tone);
  return outcome;
}
