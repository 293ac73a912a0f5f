#include "preview/patch.h"

#include <math.h>

#include "edit/colours.h"
#include "kernels/vectorise.h"
#include "ops/convert.h"

OrplePatch *
orple_patch_new (OrpleRect rect, int channels)
{
  const OrpleLayout layout = orple_layout_of_floats (channels);
  OrplePatch *patch = g_atomic_rc_box_new0 (OrplePatch);
  patch->width = (int) rect.width;
  patch->height = (int) rect.height;
  patch->argb = g_new (guint32, rect.width * rect.height);
  patch->values = orple_view_over (g_malloc (orple_view_size (layout, rect)), layout, rect);
  patch->owner = patch;
  return patch;
}

OrplePatch *
orple_patch_reuse (const OrplePatch *patch, uint64_t content)
{
  OrplePatch *copy = g_atomic_rc_box_dup (sizeof *patch, (OrplePatch *) patch);
  copy->id.content = content;
  orple_patch_ref (copy->owner);
  return copy;
}

OrplePatch *
orple_patch_ref (OrplePatch *patch)
{
  return g_atomic_rc_box_acquire (patch);
}

static void
clear_patch (OrplePatch *patch)
{
  if (patch->owner != patch) {
    orple_patch_unref (patch->owner);
    return;
  }
  g_clear_pointer (&patch->conversion, orple_resource_unref);
  g_free (patch->argb);
  g_free (patch->values.data[0]);
}

void
orple_patch_unref (OrplePatch *patch)
{
  g_atomic_rc_box_release_full (patch, (GDestroyNotify) clear_patch);
}

/* The planes that are shown as red, green and blue. A plane of -1 is all ones. */
typedef struct {
  int colours[3];
  int alpha;
} Planes;

static Planes
planes_for (int channels, OrpleTone tone)
{
  const int n = orple_colour_count (channels);
  const int alpha = orple_has_alpha (channels) ? channels - 1 : -1;
  if (tone.channel == ORPLE_SHOW_ALPHA)
    return (Planes){ { alpha, alpha, alpha }, -1 };

  const int only = ((int) tone.channel - ORPLE_SHOW_RED) % n;
  Planes planes = tone.channel == ORPLE_SHOW_ALL ? (Planes){ { 0, 1 % n, 2 % n } }
                                                 : (Planes){ { only, only, only } };
  planes.alpha = tone.is_detail ? -1 : alpha;
  return planes;
}

ORPLE_INLINE guint32
code_of (float value, float cover)
{
  return (guint32) (int) (orple_clamp (value, 0, 1) * cover * UINT8_MAX + 0.5F);
}

ORPLE_VECTORISED static void
develop_row (const float *red, const float *green, const float *blue, const float *alpha,
             OrpleTone tone, guint32 *restrict out, int n)
{
  for (int x = 0; x < n; x++) {
    const float gain = tone.gain * orple_straightener (alpha[x]);
    const float cover = orple_clamp (alpha[x], 0, 1);
    out[x] = code_of (1, cover) << 24 | code_of (red[x] * gain + tone.offset, cover) << 16
             | code_of (green[x] * gain + tone.offset, cover) << 8
             | code_of (blue[x] * gain + tone.offset, cover);
  }
}

static const float *
row_or_ones (const OrpleView *view, int plane, int y, const float *ones)
{
  return plane >= 0 ? orple_view_row (view, plane, y) : ones;
}

static float *
ones_new (int n)
{
  float *ones = g_new (float, n);
  for (int x = 0; x < n; x++)
    ones[x] = 1;
  return ones;
}

void
orple_patch_develop (OrplePatch *patch, const OrpleView *shown, OrpleTone tone)
{
  const Planes planes = planes_for (shown->layout.planes, tone);
  g_autofree float *ones = ones_new (patch->width);
  for (int y = 0; y < patch->height; y++)
    develop_row (row_or_ones (shown, planes.colours[0], y, ones),
                 row_or_ones (shown, planes.colours[1], y, ones),
                 row_or_ones (shown, planes.colours[2], y, ones),
                 row_or_ones (shown, planes.alpha, y, ones), tone,
                 patch->argb + (gsize) y * patch->width, patch->width);
}

int
orple_patch_probe (const OrplePatch *patch, OrplePoint point, double values[ORPLE_MAX_PLANES])
{
  if (!orple_box_has (patch->clip, point))
    return 0;

  const int channels = patch->values.layout.planes;
  const int x = (int) ((point.x - patch->grid.x) / patch->grid.width * patch->width);
  const int y = (int) ((point.y - patch->grid.y) / patch->grid.height * patch->height);
  for (int c = 0; c < channels; c++)
    values[c] = (double) orple_view_row (
      &patch->values, c, CLAMP (y, 0, patch->height - 1))[CLAMP (x, 0, patch->width - 1)];
  for (int c = 0; orple_has_alpha (channels) && values[channels - 1] > 0 && c < channels - 1; c++)
    values[c] /= values[channels - 1];
  return channels;
}

/* A grey may be a height, and keeps its digits. So does a colour that sRGB has no codes for. */
gboolean
orple_patch_pick (const OrplePatch *patch, OrplePoint point, OrpleColour *colour)
{
  double values[ORPLE_MAX_PLANES];
  const int channels = orple_patch_probe (patch, point, values);
  if (channels == 0)
    return FALSE;

  const int n = orple_colour_count (channels);
  float parts[] = { (float) values[0], (float) values[1 % n], (float) values[2 % n] };
  orple_convert_colour (patch->conversion, parts);
  gboolean has_codes = n > 1;
  for (int c = 0; c < n; c++) {
    values[c] = (double) parts[c];
    if (!isfinite (values[c]))
      return FALSE;
    has_codes &= fabs (values[c] - 0.5) <= 0.5 + 0.5 / UINT8_MAX;
  }
  *colour = (OrpleColour){ values[0], values[1 % n], values[2 % n], 1 };
  if (has_codes)
    *colour = orple_colour_to_codes (*colour);
  return TRUE;
}

OrpleHistogram
orple_patch_histogram (const OrplePatch *patch, OrpleTone tone)
{
  const float visible = 0.01F;
  const Planes planes = planes_for (patch->values.layout.planes, tone);
  OrpleHistogram histogram
    = { planes.colours[0] != planes.colours[1] ? 3 : 1, INFINITY, -INFINITY };
  g_autofree float *ones = ones_new (patch->width);

  for (int c = 0; c < histogram.n_colours; c++) {
    for (int y = 0; y < patch->height; y++) {
      const float *colour = row_or_ones (&patch->values, planes.colours[c], y, ones);
      const float *alpha = row_or_ones (&patch->values, planes.alpha, y, ones);
      for (int x = 0; x < patch->width; x++) {
        const float value = colour[x] * orple_straightener (alpha[x]);
        if (alpha[x] < visible || !isfinite (value))
          continue;
        histogram.low = MIN (histogram.low, value);
        histogram.high = MAX (histogram.high, value);
        const float bin = (value * tone.gain + tone.offset) * ORPLE_HISTOGRAM_BINS;
        histogram.counts[c][(int) orple_clamp (bin, 0, ORPLE_HISTOGRAM_BINS - 1)] += alpha[x];
      }
    }
  }
  return histogram;
}
