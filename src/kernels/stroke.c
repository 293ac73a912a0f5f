#include "kernels/stroke.h"

#include <math.h>

#include "kernels/vectorise.h"

OrpleArea
orple_segment_bounds (const OrpleSegment *segment)
{
  const OrpleTip a = segment->from;
  const OrpleTip b = segment->to;
  const double reach = (a.radius > b.radius ? a.radius : b.radius) + 0.51 * segment->fringe;
  return (OrpleArea){ (a.x < b.x ? a.x : b.x) - reach, (a.y < b.y ? a.y : b.y) - reach,
                      (a.x > b.x ? a.x : b.x) + reach, (a.y > b.y ? a.y : b.y) + reach };
}

ORPLE_INLINE double
within_unit (double value)
{
  const double raised = value > 0 ? value : 0;
  return raised < 1 ? raised : 1;
}

static double
inverse_square (double x, double y)
{
  return x * x + y * y > 0 ? 1 / (x * x + y * y) : 0;
}

static double
distance_to (const OrpleSegment *segment, double x, double y)
{
  const double way_x = segment->to.x - segment->from.x;
  const double way_y = segment->to.y - segment->from.y;
  x -= segment->from.x;
  y -= segment->from.y;
  const double along = within_unit ((x * way_x + y * way_y) * inverse_square (way_x, way_y));
  x -= along * way_x;
  y -= along * way_y;
  return sqrt (x * x + y * y);
}

/* Whether the line through the segment has corners of the area on both sides. */
static bool
is_crossed (const OrpleSegment *segment, OrpleArea area)
{
  const OrpleTip a = segment->from;
  const double way_x = segment->to.x - a.x;
  const double way_y = segment->to.y - a.y;
  const double middle
    = ((area.left + area.right) / 2 - a.x) * way_y - ((area.top + area.bottom) / 2 - a.y) * way_x;
  const double spread
    = ((area.right - area.left) * fabs (way_y) + (area.bottom - area.top) * fabs (way_x)) / 2;
  const double reach = fmax (a.radius, segment->to.radius) + 0.51 * segment->fringe;
  return fabs (middle) <= spread + reach * hypot (way_x, way_y);
}

bool
orple_segment_may_touch (const OrpleSegment *segment, OrpleArea area)
{
  const OrpleArea bounds = orple_segment_bounds (segment);
  if (bounds.left > area.right || bounds.right < area.left || bounds.top > area.bottom
      || bounds.bottom < area.top)
    return false;
  const double reach = fmax (segment->from.radius, segment->to.radius) + 0.51 * segment->fringe;
  return is_crossed (segment, area)
         && distance_to (segment, (area.left + area.right) / 2, (area.top + area.bottom) / 2)
              <= reach + hypot (area.right - area.left, area.bottom - area.top) / 2;
}

bool
orple_segment_fills (const OrpleSegment *segment, OrpleArea area)
{
  const double core
    = fmin (segment->from.radius, segment->to.radius) * (1 - segment->softness) - segment->fringe;
  return segment->from.opacity == segment->to.opacity
         && distance_to (segment, area.left, area.top) < core
         && distance_to (segment, area.right, area.top) < core
         && distance_to (segment, area.left, area.bottom) < core
         && distance_to (segment, area.right, area.bottom) < core;
}

/* From 0 at -1/2 to 1 at 1/2. Its slope has a variance of 1/20. */
ORPLE_INLINE float
rise (float position)
{
  const float t = orple_clamp (position + 0.5F, 0, 1);
  return t * t * (3 - 2 * t);
}

/* A deep level sees the rim from so near that its distance needs a double. The far rim counts too,
 * so that a thin line keeps its weight. Softness and fringe add as variances do. */
ORPLE_VECTORISED void
orple_segment_draw (const OrpleSegment *segment, const double *xs, const double *ys,
                    OrplePlane cover)
{
  const OrpleTip a = segment->from;
  const OrpleTip way = { segment->to.x - a.x, segment->to.y - a.y, segment->to.radius - a.radius,
                         segment->to.opacity - a.opacity };
  const double inverse = inverse_square (way.x, way.y);
  const double softness = segment->softness;
  const float fringe = (float) (segment->fringe * segment->fringe);
  const float most = (float) fmax (a.opacity, segment->to.opacity);

  for (int row = 0; row < cover.height; row++) {
    float *restrict out = orple_plane_row (cover, row);
    const double y = ys[row] - a.y;
    for (int i = 0; i < cover.width; i++) {
      const double x = xs[i] - a.x;
      const double along = within_unit ((x * way.x + y * way.y) * inverse);
      const double off_x = x - along * way.x;
      const double off_y = y - along * way.y;
      const double radius = a.radius + along * way.radius;
      const double rim = radius * (1 - softness / 2);
      const double square = off_x * off_x + off_y * off_y;

      const float far = (float) rim + sqrtf ((float) square) + 1e-30F;
      const float soft = (float) (radius * softness);
      const float scale = 1 / (far * sqrtf (soft * soft + fringe) + 1e-37F);
      const float share = rise ((float) (rim * rim - square) * scale) - rise (-far * far * scale);
      const float own = orple_clamp (share * (float) (a.opacity + along * way.opacity), 0, most);
      out[i] = orple_at_least (own, out[i]);
    }
  }
}

ORPLE_VECTORISED void
orple_row_paint (const float *restrict cover, const float *restrict ink,
                 const float *restrict alpha, float *restrict out, int n)
{
  for (int i = 0; i < n; i++) {
    const float kept = 1 - cover[i] * alpha[i];
    const float painted = cover[i] * ink[i] + (kept != 0 ? kept * out[i] : 0);
    out[i] = cover[i] > 0 ? painted : out[i];
  }
}
