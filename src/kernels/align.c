#include "kernels/align.h"

#include <math.h>
#include <stdbool.h>

enum { N = 6, MOST_STEPS = 30, MOST_POINTS = 200000, BORDER = 3, LEAST_TRUSTED_SIDE = 96 };

#define SETTLED_PIXELS 0.003
/* A finer level that agrees less than this is all blur or noise, and would only lead astray. */
#define LEAST_USEFUL_AGREEMENT 0.15

typedef struct {
  double value, across, down;
} Sample;

/* Catmull-Rom weights, and those for the slope. */
static void
cubic_weights (float t, float *weights, float *slopes)
{
  weights[0] = ((-0.5F * t + 1) * t - 0.5F) * t;
  weights[2] = ((-1.5F * t + 2) * t + 0.5F) * t;
  weights[3] = (0.5F * t - 0.5F) * t * t;
  weights[1] = 1 - weights[0] - weights[2] - weights[3];
  slopes[0] = (-1.5F * t + 2) * t - 0.5F;
  slopes[2] = (-4.5F * t + 4) * t + 0.5F;
  slopes[3] = (1.5F * t - 1) * t;
  slopes[1] = -slopes[0] - slopes[2] - slopes[3];
}

static Sample
sample (OrplePlane plane, double x, double y)
{
  float weights[2][4];
  float slopes[2][4];
  cubic_weights ((float) (x - (int) x), weights[0], slopes[0]);
  cubic_weights ((float) (y - (int) y), weights[1], slopes[1]);

  float sums[3] = { 0 };
  for (int j = 0; j < 4; j++) {
    const float *row = orple_plane_row (plane, (int) y + j - 1) + (int) x - 1;
    float value = 0;
    float slope = 0;
    for (int i = 0; i < 4; i++) {
      value += weights[0][i] * row[i];
      slope += slopes[0][i] * row[i];
    }
    sums[0] += weights[1][j] * value;
    sums[1] += weights[1][j] * slope;
    sums[2] += slopes[1][j] * value;
  }
  return (Sample){ (double) sums[0], (double) sums[1], (double) sums[2] };
}

static Sample
sample_exactly (OrplePlane plane, int x, int y)
{
  const float *at = orple_plane_row (plane, y) + x;
  return (Sample){ (double) *at, (double) (at[1] - at[-1]) / 2,
                   (double) (at[plane.stride] - at[-plane.stride]) / 2 };
}

static bool
is_inside (OrplePlane plane, double x, double y)
{
  return x >= BORDER && y >= BORDER && x < plane.width - BORDER - 1
         && y < plane.height - BORDER - 1;
}

typedef struct {
  double both, fixed, moving;
} Products;

static void
add_products (Products *sums, double fixed, double moving)
{
  sums->both += fixed * moving;
  sums->fixed += fixed * fixed;
  sums->moving += moving * moving;
}

static double
correlation (Products sums)
{
  return sums.both / sqrt (sums.fixed * sums.moving + 1e-12);
}

/* The unknowns are the changes of xx, xy, x0, yx, yy and y0, about the centre of the picture. */
typedef struct {
  double matrix[N][N], vector[N];
  Products products;
} Equations;

/* The slope is the mean of both pictures', which converges faster than either. Taking their
 * disagreement off the curvature keeps a part that is blurred in one from braking the step. */
static void
add_point (Equations *equations, Sample fixed, Sample moving, double x, double y)
{
  const double error = fixed.value - moving.value;
  const double weight = 1 / (1 + 4 * error * error);
  const double mean[2] = { (fixed.across + moving.across) / 2, (fixed.down + moving.down) / 2 };
  const double apart[2] = { (fixed.across - moving.across) / 2, (fixed.down - moving.down) / 2 };
  const double place[3] = { x, y, 1 };

  for (int i = 0; i < N; i++) {
    equations->vector[i] += weight * error * mean[i / 3] * place[i % 3];
    for (int j = 0; j <= i; j++)
      equations->matrix[i][j] += weight
                                 * (mean[i / 3] * mean[j / 3] - 0.5 * apart[i / 3] * apart[j / 3])
                                 * place[i % 3] * place[j % 3];
  }
  add_products (&equations->products, fixed.value, moving.value);
}

static Equations
linearise (OrplePlane fixed, OrplePlane moving, OrpleAffine affine)
{
  const int step = (int) ceil (sqrt ((double) fixed.width * fixed.height / MOST_POINTS));
  Equations equations = { 0 };
  for (int y = BORDER; y < fixed.height - BORDER; y += step) {
    for (int x = BORDER; x < fixed.width - BORDER; x += step) {
      const OrpleSpot there = orple_affine_apply (affine, x, y);
      if (is_inside (moving, there.x, there.y))
        add_point (&equations, sample_exactly (fixed, x, y), sample (moving, there.x, there.y),
                   x - fixed.width / 2.0, y - fixed.height / 2.0);
    }
  }
  return equations;
}

/* Gaussian elimination, in place. False unless the matrix is positive definite. */
static bool
solve (double matrix[N][N], double *vector, int n)
{
  for (int i = 0; i < n; i++) {
    if (!(matrix[i][i] > 1e-9))
      return false;
    for (int row = 0; row < n; row++) {
      const double factor = row != i ? matrix[row][i] / matrix[i][i] : 0;
      for (int j = 0; j < n; j++)
        matrix[row][j] -= factor * matrix[i][j];
      vector[row] -= factor * vector[i];
    }
  }
  for (int i = 0; i < n; i++)
    vector[i] /= matrix[i][i];
  return true;
}

/* The best change of all six among those that the motion allows. */
static bool
best_change (const Equations *equations, OrpleMotion motion, double *change)
{
  static const int counts[] = { 2, 3, 4, N };
  static const double ways[N][N]
    = { { 0, 0, 1, 0, 0, 0 },  { 0, 0, 0, 0, 0, 1 },  { 1, 0, 0, 0, 1, 0 },
        { 0, -1, 0, 1, 0, 0 }, { 1, 0, 0, 0, -1, 0 }, { 0, 1, 0, 1, 0, 0 } };
  double matrix[N][N] = { 0 };
  double vector[N] = { 0 };
  for (int a = 0; a < N; a++) {
    for (int i = 0; i < N; i++) {
      vector[a] += ways[a][i] * equations->vector[i];
      for (int k = 0; k < N * N; k++)
        matrix[a][k / N]
          += ways[a][i] * ways[k / N][k % N]
             * (k % N <= i ? equations->matrix[i][k % N] : equations->matrix[k % N][i]);
    }
  }
  if (!solve (matrix, vector, counts[motion]))
    return false;

  for (int i = 0; i < N; i++) {
    change[i] = 0;
    for (int a = 0; a < counts[motion]; a++)
      change[i] += ways[a][i] * vector[a];
  }
  return true;
}

static OrpleMatch
refine (OrplePlane fixed, OrplePlane moving, OrpleAffine affine, OrpleMotion motion)
{
  const double x = fixed.width / 2.0;
  const double y = fixed.height / 2.0;
  OrpleMatch match = { affine, 0 };

  for (int step = 0; step < MOST_STEPS; step++) {
    const Equations equations = linearise (fixed, moving, match.affine);
    double d[N];
    match.agreement = correlation (equations.products);
    if (!best_change (&equations, motion, d))
      break;

    const OrpleAffine a = match.affine;
    match.affine = (OrpleAffine){ a.xx + d[0], a.xy + d[1], a.x0 + d[2] - d[0] * x - d[1] * y,
                                  a.yx + d[3], a.yy + d[4], a.y0 + d[5] - d[3] * x - d[4] * y };
    if (orple_affine_distance (a, match.affine, fixed.width, fixed.height) < SETTLED_PIXELS)
      break;
  }
  return match;
}

/* By the nearest samples. All of `fixed` counts in the divisor, so a small overlap scores less. */
static double
rough_agreement (OrplePlane fixed, OrplePlane moving, OrpleAffine affine)
{
  Products sums = { 0 };
  for (int y = 0; y < fixed.height; y++) {
    for (int x = y % 2; x < fixed.width; x += 2) {
      const OrpleSpot there = orple_affine_apply (affine, x, y);
      const bool is_seen = there.x > -0.5 && there.y > -0.5 && there.x < moving.width - 0.5
                           && there.y < moving.height - 0.5;
      add_products (
        &sums, (double) orple_plane_row (fixed, y)[x],
        is_seen ? (double) orple_plane_row (moving, (int) (there.y + 0.5))[(int) (there.x + 0.5)]
                : 0);
    }
  }
  return correlation (sums);
}

/* Tries shifts of up to a quarter of the picture. Only if none is convincing does it also try a few
 * turns and scales. */
static OrpleAffine
search (OrplePlane fixed, OrplePlane moving, OrpleMotion motion)
{
  static const double angles[] = { 0, -0.07, 0.07, -0.14, 0.14 };
  static const double scales[] = { 1, 0.93, 1.07 };
  const double convincing = 0.7;
  const int n_scales = motion >= ORPLE_MOTION_SCALE ? 3 : 1;
  const int n_angles = motion >= ORPLE_MOTION_ROTATION ? 5 : 1;
  const double x = fixed.width / 2.0;
  const double y = fixed.height / 2.0;
  OrpleMatch best = { ORPLE_IDENTITY, rough_agreement (fixed, moving, ORPLE_IDENTITY) };

  for (int i = 0; i < n_scales * n_angles && best.agreement < convincing; i++) {
    const double c = scales[i % n_scales] * cos (angles[i / n_scales]);
    const double s = scales[i % n_scales] * sin (angles[i / n_scales]);
    for (int down = -fixed.height / 4; down <= fixed.height / 4; down++) {
      for (int across = -fixed.width / 4; across <= fixed.width / 4; across++) {
        const OrpleAffine affine
          = { c, -s, x + across - c * x + s * y, s, c, y + down - s * x - c * y };
        const double agreement = rough_agreement (fixed, moving, affine);
        if (agreement > best.agreement)
          best = (OrpleMatch){ affine, agreement };
      }
    }
  }
  return best.affine;
}

OrpleMatch
orple_align (const OrplePlane *fixed, const OrplePlane *moving, int n_levels, OrpleMotion motion)
{
  OrpleMatch result = { search (fixed[n_levels - 1], moving[n_levels - 1], motion), 0 };
  for (int k = n_levels - 1; k >= 0; k--) {
    /* On a tiny picture, some map always fits. */
    const bool is_trusted
      = k == 0 || fixed[k].width >= LEAST_TRUSTED_SIDE || fixed[k].height >= LEAST_TRUSTED_SIDE;
    const OrpleMatch match
      = refine (fixed[k], moving[k], result.affine,
                is_trusted || motion < ORPLE_MOTION_AFFINE ? motion : ORPLE_MOTION_ROTATION);
    if (match.agreement >= LEAST_USEFUL_AGREEMENT)
      result.affine = match.affine;
    if (is_trusted)
      result.agreement = fmax (result.agreement, match.agreement);
    if (k > 0) {
      result.affine.x0 *= 2;
      result.affine.y0 *= 2;
    }
  }
  return result;
}
