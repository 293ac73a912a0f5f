#include "kernels/curve.h"

#include <glib.h>

#include "kernels/vectorise.h"

/* A cubic in the distance from `x`, which holds from there on. */
typedef struct {
  float x, terms[4];
} Piece;

struct OrpleCurve {
  int n_pieces;
  Piece pieces[]; /* the first is for all that lies before the second */
};

static double
secant (const double *points, int i)
{
  return (points[2 * i + 3] - points[2 * i + 1]) / (points[2 * i + 2] - points[2 * i]);
}

/* A weighted harmonic mean of the secants on either side, and 0 at a peak. */
static double
slope_at (const double *points, int n, int i)
{
  if (i == 0 || i == n - 1)
    return secant (points, MIN (i, n - 2));
  const double before = points[2 * i] - points[2 * i - 2];
  const double after = points[2 * i + 2] - points[2 * i];
  if (secant (points, i - 1) * secant (points, i) <= 0)
    return 0;
  return 3 * (before + after)
         / ((2 * after + before) / secant (points, i - 1)
            + (after + 2 * before) / secant (points, i));
}

OrpleCurve *
orple_curve_new (const double *points, int n_points)
{
  OrpleCurve *curve = g_malloc (sizeof (OrpleCurve) + (n_points + 1) * sizeof (Piece));
  const double *last = points + 2 * (n_points - 1);
  curve->n_pieces = n_points + 1;
  curve->pieces[0]
    = (Piece){ (float) points[0],
               { (float) points[1], points[0] <= 0 ? (float) secant (points, 0) : 0 } };
  curve->pieces[n_points]
    = (Piece){ (float) last[0],
               { (float) last[1], last[0] >= 1 ? (float) secant (points, n_points - 2) : 0 } };

  for (int i = 0; i < n_points - 1; i++) {
    const double width = points[2 * i + 2] - points[2 * i];
    const double start = slope_at (points, n_points, i);
    const double end = slope_at (points, n_points, i + 1);
    const double mean = secant (points, i);
    curve->pieces[i + 1] = (Piece){ (float) points[2 * i],
                                    { (float) points[2 * i + 1], (float) start,
                                      (float) ((3 * mean - 2 * start - end) / width),
                                      (float) ((start + end - 2 * mean) / (width * width)) } };
  }
  return curve;
}

/* Every piece on every value, which for the few points of a curve is faster than a search. */
ORPLE_VECTORISED void
orple_curve_apply (const OrpleCurve *curve, const float *in, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x] = curve->pieces->terms[0] + curve->pieces->terms[1] * (in[x] - curve->pieces->x);
  for (int i = 1; i < curve->n_pieces; i++) {
    const Piece piece = curve->pieces[i];
    for (int x = 0; x < n; x++) {
      const float d = in[x] - piece.x;
      const float value
        = piece.terms[0] + d * (piece.terms[1] + d * (piece.terms[2] + d * piece.terms[3]));
      const float before = out[x];
      out[x] = d >= 0 ? value : before;
    }
  }
}
