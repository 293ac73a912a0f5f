#include "kernels/scrap.h"

#include <string.h>

#include "kernels/pyramid.h"
#include "kernels/vectorise.h"

static OrpleScrap
unfilled (OrpleRect rect)
{
  return (OrpleScrap){ rect, g_new (float, rect.width *rect.height) };
}

OrpleScrap
orple_scrap_new (OrpleRect rect)
{
  return (OrpleScrap){ rect, g_new0 (float, rect.width *rect.height) };
}

OrpleScrap
orple_scrap_of (OrplePlane plane, OrpleRect rect)
{
  const OrpleScrap out = unfilled (rect);
  for (int y = 0; y < plane.height; y++)
    memcpy (orple_scrap_at (&out, rect.x, rect.y + y), orple_plane_row (plane, y),
            plane.width * sizeof (float));
  return out;
}

void
orple_scrap_clear (OrpleScrap *scrap)
{
  g_clear_pointer (&scrap->data, g_free);
}

void
orple_scraps_clear (OrpleScraps *scraps)
{
  for (int c = 0; c < scraps->n; c++)
    orple_scrap_clear (&scraps->planes[c]);
}

/* The kernel takes no negative places, so it is told only whether a place is odd. */
OrpleRect
orple_rect_to_expand (OrpleRect fine)
{
  const OrpleExpandAxis across = { fine.x & 1 };
  const OrpleExpandAxis down = { fine.y & 1 };
  return (OrpleRect){ (fine.x >> 1) + orple_expand_first (across),
                      (fine.y >> 1) + orple_expand_first (down),
                      orple_expand_count (across, fine.width),
                      orple_expand_count (down, fine.height) };
}

static void
change_part (const OrpleScrap *in, const OrpleScrap *out, OrpleRect part, gboolean expands)
{
  const OrpleRect need = expands ? orple_rect_to_expand (part) : orple_reduce_need (part);
  g_assert (orple_rect_contains (in->rect, need));
  OrpleMosaic mosaic;
  mosaic.n_strips = 1;
  mosaic.height = (int) need.height;
  mosaic.widths[0] = (int) need.width;
  for (int y = 0; y < mosaic.height; y++)
    mosaic.rows[0][y] = orple_scrap_at (in, need.x, need.y + y);

  const OrplePlane plane = { orple_scrap_at (out, part.x, part.y), out->rect.width,
                             (int) part.width, (int) part.height };
  if (expands)
    orple_expand_plane (&mosaic, plane, (OrpleExpandAxis){ part.x & 1 },
                        (OrpleExpandAxis){ part.y & 1 });
  else
    orple_reduce_plane (&mosaic, plane);
}

static OrpleScrap
change_level (const OrpleScrap *in, OrpleRect rect, gboolean expands)
{
  enum { ROWS = (ORPLE_MOSAIC_ROWS - 3) / 2 };
  const OrpleScrap out = unfilled (rect);
  for (int64_t y = rect.y; y < rect.y + rect.height; y += ROWS) {
    for (int64_t x = rect.x; x < rect.x + rect.width; x += ORPLE_PYRAMID_SPAN)
      change_part (in, &out,
                   orple_rect_intersect (rect, (OrpleRect){ x, y, ORPLE_PYRAMID_SPAN, ROWS }),
                   expands);
  }
  return out;
}

OrpleScrap
orple_scrap_expand (const OrpleScrap *coarse, OrpleRect rect)
{
  return change_level (coarse, rect, TRUE);
}

OrpleScrap
orple_scrap_reduce (const OrpleScrap *fine, OrpleRect rect)
{
  return change_level (fine, rect, FALSE);
}

/* In differences, so that a constant stays exactly constant. */
ORPLE_INLINE void
blur_row (const float *restrict in, ptrdiff_t step, float *restrict out, int64_t n)
{
  for (int64_t x = 0; x < n; x++) {
    const float twice = 2 * in[x];
    out[x] = in[x] + (in[x - step] + in[x + step] - twice) * 0.25F
             + (in[x - 2 * step] + in[x + 2 * step] - twice) * 0.0625F;
  }
}

ORPLE_VECTORISED OrpleScrap
orple_scrap_blur (const OrpleScrap *scrap, OrpleRect rect)
{
  g_assert (orple_rect_contains (scrap->rect, orple_rect_grow (rect, 2, 2)));
  const OrpleScrap out = unfilled (rect);
  g_autofree float *between = g_new0 (float, rect.width + 4);
  for (int64_t y = rect.y; y < rect.y + rect.height; y++) {
    blur_row (orple_scrap_at (scrap, rect.x - 2, y), scrap->rect.width, between, rect.width + 4);
    blur_row (between + 2, 1, orple_scrap_at (&out, rect.x, y), rect.width);
  }
  return out;
}

typedef enum { PRODUCT, SUM } Join;

/* `out` may be `a`. */
ORPLE_VECTORISED static OrpleScrap
join (Join how, const OrpleScrap *a, const OrpleScrap *b, float gain, OrpleScrap out)
{
  const OrpleRect rect = out.rect;
  g_assert (orple_rect_contains (a->rect, rect) && orple_rect_contains (b->rect, rect));
  for (int64_t y = rect.y; y < rect.y + rect.height; y++) {
    const float *p = orple_scrap_at (a, rect.x, y);
    const float *q = orple_scrap_at (b, rect.x, y);
    float *to = orple_scrap_at (&out, rect.x, y);
    for (int64_t x = 0; how == PRODUCT && x < rect.width; x++)
      to[x] = p[x] * q[x];
    for (int64_t x = 0; how == SUM && x < rect.width; x++)
      to[x] = p[x] + gain * q[x];
  }
  return out;
}

OrpleScrap
orple_scrap_product (const OrpleScrap *a, const OrpleScrap *b, OrpleRect rect)
{
  return join (PRODUCT, a, b, 1, unfilled (rect));
}

OrpleScrap
orple_scrap_sum (const OrpleScrap *a, const OrpleScrap *b, float gain, OrpleRect rect)
{
  return join (SUM, a, b, gain, unfilled (rect));
}

void
orple_scrap_add (OrpleScrap *a, const OrpleScrap *b, float gain)
{
  join (SUM, a, b, gain, *a);
}
