/* The camera of a `render` node, as matrices that the editor's 3-D view draws with too.
 *
 * The world has x east, y north and z up. Its unit is the longer side of the grid. The middle of
 * the grid is at x = y = 0, and its lowest height at z = 0. */
#pragma once

#include "maps/geo.h"

/* What is looked at. */
typedef struct {
  OrpleSize size;   /* at level 0 */
  OrpleGeo geo;     /* at level 0; may be unknown */
  double low, high; /* of the known heights */
} OrpleLand;

/* The ports of `render` that have these names. NAN stands for auto. */
typedef struct {
  double azimuth;            /* where it stands, in degrees clockwise from north */
  double elevation;          /* in degrees above the level, from -90 to 90 */
  double distance;           /* from the target, in longer sides; or NAN */
  double field_of_view;      /* in degrees, from the top of the picture to its bottom */
  double target_x, target_y; /* 0 is the first column or row, and 1 the last */
  double target_z;           /* above the lowest height, in longer sides; or NAN */
  double exaggeration;       /* or NAN */
} OrpleCamera;

/* The defaults of those ports. */
#define ORPLE_DEFAULT_CAMERA ((OrpleCamera){ 160, 32, NAN, 28, 0.5, 0.5, NAN, NAN })

typedef struct {
  double x, y, z;
} OrpleVector;

/* It multiplies a column on its right. */
typedef struct {
  double at[4][4]; /* by row, then column */
} OrpleMatrix;

typedef struct {
  OrpleCamera camera; /* with a number for each auto */
  OrpleMatrix model;  /* from a column and row of level 0, and a height, to the world */
  OrpleMatrix view;   /* from there to the eye, which looks along -z with y up */
  /* From there to OpenGL's clip space, where -1 and 1 are the outer edges of the picture. */
  OrpleMatrix projection;
  OrpleVector eye;
  double near, far;
} OrpleShot;

/* `aspect` is the picture's width over its height. An automatic distance shows all the land from
 * any azimuth, so it holds still in an orbit. */
OrpleShot orple_camera_shot (OrpleCamera camera, OrpleLand land, double aspect);

/* What auto stands for: flat country is raised, mountains are left as they are, and heights
 * without a georeference get a relief that suits their size. */
double orple_land_exaggeration (OrpleLand land);

/* Of length 1, towards a place in the sky that is given in degrees. */
OrpleVector orple_direction (double azimuth, double elevation);

/* The map that applies `second` after `first`. */
OrpleMatrix orple_matrix_then (OrpleMatrix first, OrpleMatrix second);
/* Leaves out the last row, so it is not for a projection. */
OrpleVector orple_matrix_apply (const OrpleMatrix *matrix, OrpleVector place);
/* Column after column, as glUniformMatrix4fv() takes it. */
void orple_matrix_to_floats (OrpleMatrix matrix, float floats[16]);

static inline double
orple_vector_dot (OrpleVector a, OrpleVector b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* a + times b */
static inline OrpleVector
orple_vector_add (OrpleVector a, double times, OrpleVector b)
{
  return (OrpleVector){ a.x + times * b.x, a.y + times * b.y, a.z + times * b.z };
}
