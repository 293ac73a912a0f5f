#include "preview/panel.h"

#include "base/limits.h"
#include "ops/warp.h"

/* A constant has no size, but has to be seen. */
enum { SIDE_OF_CONSTANT = 256 };

static OrplePanel
panel_of_band (OrplePanel panel, int band)
{
  panel.band = band;
  panel.size = orple_info_size (panel.info, band);
  panel.tone.is_detail = panel.info->pyramid == ORPLE_BANDPASS && band < panel.info->levels;
  return panel;
}

void
orple_panels_add (GArray *panels, const OrpleOutlet *outlet, const OrpleInfo *info, int band,
                  int frame, int side)
{
  const double unit = info->is_sizeless ? SIDE_OF_CONSTANT : 1;
  OrplePanel panel
    = { side,
        ORPLE_ALL_BANDS,
        { 0, 0, unit * (double) info->size.width, unit * (double) info->size.height },
        unit,
        info->size,
        .channels = info->channels,
        .is_table = outlet->type == ORPLE_TYPE_TABLE,
        .outlet = outlet,
        .info = info };
  if (info->n_frames == 0 && info->pyramid == ORPLE_NOT_A_PYRAMID)
    panel.geo = info->geo;
  if (info->n_frames > 0) {
    panel.frame = MIN (frame, info->n_frames - 1);
    const OrpleRect rect = info->frames[panel.frame].rect;
    panel.size = orple_rect_size (rect);
    panel.box
      = (OrpleBox){ (double) rect.x, (double) rect.y, (double) rect.width, (double) rect.height };
  }
  if (info->pyramid != ORPLE_NOT_A_PYRAMID && band != ORPLE_ALL_BANDS) {
    panel = panel_of_band (panel, MIN (band, info->levels));
    panel.unit = ldexp (unit, panel.band);
  }
  if (info->pyramid == ORPLE_NOT_A_PYRAMID || band != ORPLE_ALL_BANDS) {
    panel.is_land
      = orple_colour_count (info->channels) == 1 && MIN (panel.size.width, panel.size.height) > 1;
    g_array_append_val (panels, panel);
    return;
  }

  /* A contact sheet: the finest band, and the others at their own sizes in a spiral beside it. */
  const double gap = ceil (MAX (panel.box.width, panel.box.height) / 80);
  OrplePoint corner = { 0, 0 };
  for (int k = 0; k <= info->levels; k++) {
    panel = panel_of_band (panel, k);
    panel.box = (OrpleBox){ corner.x, corner.y, unit * (double) panel.size.width,
                            unit * (double) panel.size.height };
    g_array_append_val (panels, panel);
    if (k % 2 == 0)
      corner.x += panel.box.width + gap;
    else
      corner.y += panel.box.height + gap;
  }
}

void
orple_panel_set_tone (OrplePanel *panel, OrplePlan *plan, OrpleTone tone)
{
  const double look[] = {
    panel->side,          panel->box.x,
    panel->box.y,         panel->unit,
    tone.channel,         tone.is_detail,
    (double) tone.gain,   (double) tone.offset,
    panel->info->is_data, panel->info->profile != NULL ? g_bytes_hash (panel->info->profile) : 0
  };
  g_autoptr (GBytes) bytes = g_bytes_new (look, sizeof look);
  panel->tone = tone;
  panel->look = g_bytes_hash (bytes);
  panel->content = orple_panel_raster (panel, plan, 0)->key.words[0] ^ panel->look;
}

int
orple_level_for_zoom (double zoom)
{
  return (int) floor (-log2 (zoom) + 1e-9);
}

int
orple_panel_level (const OrplePanel *panel, double zoom, gboolean magnifies)
{
  const gboolean has_finer
    = magnifies && panel->band == ORPLE_ALL_BANDS && !panel->info->is_sizeless;
  const int level = orple_level_for_zoom (zoom * panel->unit);
  return CLAMP (level, has_finer ? ORPLE_MIN_LEVEL : 0, orple_panel_level_within (panel, 1));
}

int
orple_panel_level_within (const OrplePanel *panel, int side)
{
  int level = 0;
  while (MAX (panel->size.width, panel->size.height) > (int64_t) side << level)
    level++;
  return level;
}

const OrpleRaster *
orple_panel_raster (const OrplePanel *panel, OrplePlan *plan, int level)
{
  if (panel->band == ORPLE_ALL_BANDS)
    return orple_plan_raster (plan, panel->outlet, level, panel->frame);

  const OrpleRaster *band
    = orple_plan_raster (plan, panel->outlet, MIN (level, panel->band), panel->band);
  if (!panel->tone.is_detail)
    return orple_reduce_times (band, level, panel->info->edge);

  /* Detail averages to nothing, so it is sampled, not reduced. */
  const double step = ldexp (1, level);
  return orple_warp (band, (OrpleAffine){ step, 0, 0, 0, step, 0 },
                     orple_size_at_level (band->size, level), ORPLE_FILTER_NEAREST,
                     ORPLE_BORDER_CLAMP);
}

/* Samples coincide between levels, so pixel 0 is always centred on the first pixel of level 0. */
static OrpleBox
first_pixel (const OrplePanel *panel, int level)
{
  const double side = ldexp (panel->unit, level);
  const double inset = (panel->info->is_sizeless ? side : 1) / 2 - side / 2;
  return (OrpleBox){ panel->box.x + inset, panel->box.y + inset, side, side };
}

OrpleRect
orple_panel_rect (const OrplePanel *panel, int level, OrpleBox box)
{
  const OrpleBox pixel = first_pixel (panel, level);
  const OrpleSize size = orple_size_at_level (panel->size, level);
  const OrpleBox part = orple_box_intersect (box, panel->box);
  if (part.width <= 0 || part.height <= 0)
    return (OrpleRect){ 0 };

  const int64_t left = (int64_t) floor ((part.x - pixel.x) / pixel.width);
  const int64_t top = (int64_t) floor ((part.y - pixel.y) / pixel.height);
  const int64_t right = (int64_t) floor ((part.x + part.width - pixel.x) / pixel.width);
  const int64_t bottom = (int64_t) floor ((part.y + part.height - pixel.y) / pixel.height);
  const OrpleRect first
    = { CLAMP (left, 0, size.width - 1), CLAMP (top, 0, size.height - 1), 1, 1 };
  const OrpleRect last
    = { CLAMP (right, 0, size.width - 1), CLAMP (bottom, 0, size.height - 1), 1, 1 };
  return orple_rect_union (first, last);
}

void
orple_panel_place (const OrplePanel *panel, int level, OrplePatch *patch)
{
  const OrpleBox pixel = first_pixel (panel, level);
  const OrpleSize size = orple_size_at_level (panel->size, level);
  const OrpleRect rect = patch->values.rect;
  const OrpleBox box = panel->box;
  const OrpleBox grid
    = { pixel.x + (double) rect.x * pixel.width, pixel.y + (double) rect.y * pixel.height,
        (double) rect.width * pixel.width, (double) rect.height * pixel.height };
  const OrplePoint start = { rect.x > 0 ? grid.x : box.x, rect.y > 0 ? grid.y : box.y };
  const OrplePoint end
    = { rect.x + rect.width < size.width ? grid.x + grid.width : box.x + box.width,
        rect.y + rect.height < size.height ? grid.y + grid.height : box.y + box.height };

  patch->id
    = (OrplePatchId){ panel->content, level, rect.x / ORPLE_PATCH_SIDE, rect.y / ORPLE_PATCH_SIDE };
  patch->side = panel->side;
  patch->grid = grid;
  patch->clip = orple_box_intersect (orple_box_between (start, end), box);
}
