#include "kernels/stroke.h"

#include <glib.h>
#include <math.h>

#include "kernels/vectorise.h"

/* From its middle line: half the fringe past the rim, and a little for rounding. */
static double
reach_of (const OrpleLeg *leg)
{
  return MAX (leg->from.radius, leg->to.radius) + 0.51 * leg->fringe;
}

OrpleArea
orple_leg_bounds (const OrpleLeg *leg)
{
  const OrpleTip a = leg->from;
  const OrpleTip b = leg->to;
  const double reach = reach_of (leg);
  return (OrpleArea){ MIN (a.x, b.x) - reach, MIN (a.y, b.y) - reach, MAX (a.x, b.x) + reach,
                      MAX (a.y, b.y) + reach };
}

ORPLE_INLINE double
within_unit (double value)
{
  const double raised = value > 0 ? value : 0;
  return raised < 1 ? raised : 1;
}

OrpleArea
orple_leg_bounds_between (const OrpleLeg *leg, double top, double bottom)
{
  const OrpleTip a = leg->from;
  const OrpleTip b = leg->to;
  if (a.y == b.y)
    return orple_leg_bounds (leg);
  const double reach = reach_of (leg);
  const double at_top = a.x + within_unit ((top - reach - a.y) / (b.y - a.y)) * (b.x - a.x);
  const double at_bottom = a.x + within_unit ((bottom + reach - a.y) / (b.y - a.y)) * (b.x - a.x);
  return (OrpleArea){ MIN (at_top, at_bottom) - reach, top, MAX (at_top, at_bottom) + reach,
                      bottom };
}

static double
inverse_square (double x, double y)
{
  return x * x + y * y > 0 ? 1 / (x * x + y * y) : 0;
}

static double
distance_to (const OrpleLeg *leg, double x, double y)
{
  const double way_x = leg->to.x - leg->from.x;
  const double way_y = leg->to.y - leg->from.y;
  x -= leg->from.x;
  y -= leg->from.y;
  const double along = within_unit ((x * way_x + y * way_y) * inverse_square (way_x, way_y));
  x -= along * way_x;
  y -= along * way_y;
  return sqrt (x * x + y * y);
}

/* Whether the line through the leg comes within its reach of the area. */
static bool
is_crossed (const OrpleLeg *leg, OrpleArea area)
{
  const OrpleTip a = leg->from;
  const double way_x = leg->to.x - a.x;
  const double way_y = leg->to.y - a.y;
  const double middle
    = ((area.left + area.right) / 2 - a.x) * way_y - ((area.top + area.bottom) / 2 - a.y) * way_x;
  const double spread
    = ((area.right - area.left) * fabs (way_y) + (area.bottom - area.top) * fabs (way_x)) / 2;
  return fabs (middle) <= spread + reach_of (leg) * hypot (way_x, way_y);
}

bool
orple_leg_may_touch (const OrpleLeg *leg, OrpleArea area)
{
  const OrpleArea bounds = orple_leg_bounds (leg);
  if (bounds.left > area.right || bounds.right < area.left || bounds.top > area.bottom
      || bounds.bottom < area.top)
    return false;
  return is_crossed (leg, area)
         && distance_to (leg, (area.left + area.right) / 2, (area.top + area.bottom) / 2)
              <= reach_of (leg) + hypot (area.right - area.left, area.bottom - area.top) / 2;
}

bool
orple_leg_fills (const OrpleLeg *leg, OrpleArea area)
{
  const double core = fmin (leg->from.radius, leg->to.radius) * (1 - leg->softness) - leg->fringe;
  return leg->from.opacity == leg->to.opacity && distance_to (leg, area.left, area.top) < core
         && distance_to (leg, area.right, area.top) < core
         && distance_to (leg, area.left, area.bottom) < core
         && distance_to (leg, area.right, area.bottom) < core;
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
orple_leg_draw (const OrpleLeg *leg, const double *xs, const double *ys, OrplePlane cover)
{
  const OrpleTip a = leg->from;
  const OrpleTip way
    = { leg->to.x - a.x, leg->to.y - a.y, leg->to.radius - a.radius, leg->to.opacity - a.opacity };
  const double inverse = inverse_square (way.x, way.y);
  const double softness = leg->softness;
  const float fringe = (float) (leg->fringe * leg->fringe);
  const float most = (float) fmax (a.opacity, leg->to.opacity);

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
