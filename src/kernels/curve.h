/* A smooth curve through points, which rises and falls only where they do (Fritsch and Butland,
 * 1984). */
#pragma once

typedef struct OrpleCurve OrpleCurve;

/* `points` has x and y for each of at least two, by rising x. Free it with g_free(). */
OrpleCurve *orple_curve_new (const double *points, int n_points);
/* Past an end that is at or beyond 0 or 1 it goes straight on. Past any other it is level. */
void orple_curve_apply (const OrpleCurve *curve, const float *in, float *out, int n);
