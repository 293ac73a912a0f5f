#include "kernels/codebook.h"

#include <math.h>

/* Half of the band would undo the blur of Expand and Reduce at low frequencies; a little more does
 * better over all. */
#define SHARPENING 0.6F
/* How far each slope is drawn towards the sample's axis, by the energy of the band's colours. This
 * bounds it where colours change and the tone does not. */
#define PULL_TO_AXIS 0.15F

OrpleScraps
orple_band_of (const OrpleScraps *level, OrpleRect rect)
{
  OrpleScraps band = { level->n };
  for (int c = 0; c < level->n; c++) {
    g_auto (OrpleScrap) blurred = orple_scrap_blur (&level->planes[c], rect);
    band.planes[c] = orple_scrap_sum (&level->planes[c], &blurred, -1, rect);
  }
  return band;
}

OrpleScrap
orple_tone_of (const OrpleScraps *colours, const OrpleGrain *grain)
{
  OrpleScrap tone = orple_scrap_new (colours->planes[0].rect);
  for (int c = 0; c < colours->n; c++)
    orple_scrap_add (&tone, &colours->planes[c], grain->axis[c] / (float) colours->n);
  return tone;
}

static OrpleScrap
covariance (const OrpleScrap *a, const OrpleScrap *b, OrpleRect rect)
{
  g_auto (OrpleScrap) product = orple_scrap_product (a, b, a->rect);
  return orple_scrap_blur (&product, rect);
}

/* The regression of each channel on the tone. */
ORPLE_VECTORISED static OrpleScraps
slopes_of (const OrpleScraps *band, const OrpleScrap *tone, const OrpleScrap *variance,
           const OrpleGrain *grain)
{
  const OrpleRect rect = variance->rect;
  const float faint = orple_faint_contrast (grain);
  g_auto (OrpleScrap) pull = orple_scrap_new (rect);
  for (int c = 0; c < band->n; c++) {
    g_auto (OrpleScrap) energy = covariance (&band->planes[c], &band->planes[c], rect);
    orple_scrap_add (&pull, &energy, PULL_TO_AXIS / (float) band->n);
  }

  OrpleScraps slopes = { band->n };
  for (int c = 0; c < band->n; c++) {
    slopes.planes[c] = covariance (&band->planes[c], tone, rect);
    float *restrict slope = slopes.planes[c].data;
    const float axis = grain->axis[c];
    for (int64_t i = 0; i < rect.width * rect.height; i++) {
      const float prior = pull.data[i] + faint * faint;
      slope[i] = (slope[i] + prior * axis) / (variance->data[i] + prior);
    }
  }
  return slopes;
}

OrpleReading
orple_reading_of (const OrpleScraps *level, const OrpleGrain *grain, OrpleRect rect)
{
  g_auto (OrpleScraps) band
    = orple_band_of (level, orple_rect_grow (rect, ORPLE_CUE_REACH, ORPLE_CUE_REACH));
  OrpleReading reading = { .tone = orple_tone_of (&band, grain), .crisp = { level->n } };
  reading.contrast = covariance (&reading.tone, &reading.tone, rect);
  reading.slopes = slopes_of (&band, &reading.tone, &reading.contrast, grain);
  for (int64_t i = 0; i < rect.width * rect.height; i++)
    reading.contrast.data[i] = sqrtf (orple_at_least (reading.contrast.data[i], 0));
  for (int c = 0; c < level->n; c++)
    reading.crisp.planes[c]
      = orple_scrap_sum (&level->planes[c], &band.planes[c], SHARPENING, rect);
  return reading;
}

void
orple_reading_clear (OrpleReading *reading)
{
  orple_scrap_clear (&reading->tone);
  orple_scrap_clear (&reading->contrast);
  orple_scraps_clear (&reading->slopes);
  orple_scraps_clear (&reading->crisp);
}

OrpleFinePatch
orple_patch_window (void)
{
  static const float weights[ORPLE_PATCH_COLUMNS]
    = { 0.14644661F, 0.5F, 0.85355339F, 1, 0.85355339F, 0.5F, 0.14644661F, 0 };
  OrpleFinePatch window;
  for (int j = 0; j < ORPLE_PATCH_ROWS; j++) {
    for (int i = 0; i < ORPLE_PATCH_COLUMNS; i++)
      window.values[j][i] = weights[j] * weights[i];
  }
  return window;
}
