#include "chart/camera.h"

#include "chart/ground.h"

#define DEGREE (G_PI / 180)

/* Reliefs, as shares of the longer side. Lower land is raised part of the way to the first. */
#define FULL_RELIEF 0.16
#define KEPT_OF_FLATNESS 0.4
#define PICTURE_RELIEF 0.1

/* What an automatic distance leaves room for under the land, and how much of the picture it fills.
 */
#define ROOM_FOR_BASE 0.03
#define FILLED 0.99

enum { RIM_POINTS = 24, FRAMING_ROUNDS = 4, NEAREST_SHARE = 500 };

OrpleVector
orple_direction (double azimuth, double elevation)
{
  const double level = cos (elevation * DEGREE);
  return (OrpleVector){ level * sin (azimuth * DEGREE), level * cos (azimuth * DEGREE),
                        sin (elevation * DEGREE) };
}

OrpleMatrix
orple_matrix_then (OrpleMatrix first, OrpleMatrix second)
{
  OrpleMatrix both = { 0 };
  for (int row = 0; row < 4; row++) {
    for (int column = 0; column < 4; column++) {
      for (int i = 0; i < 4; i++)
        both.at[row][column] += second.at[row][i] * first.at[i][column];
    }
  }
  return both;
}

OrpleVector
orple_matrix_apply (const OrpleMatrix *matrix, OrpleVector place)
{
  double out[3];
  for (int row = 0; row < 3; row++) {
    const double *at = matrix->at[row];
    out[row] = at[0] * place.x + at[1] * place.y + at[2] * place.z + at[3];
  }
  return (OrpleVector){ out[0], out[1], out[2] };
}

void
orple_matrix_to_floats (OrpleMatrix matrix, float floats[16])
{
  for (int i = 0; i < 16; i++)
    floats[i] = (float) matrix.at[i % 4][i / 4];
}

static OrpleStride
middle_stride (OrpleLand land)
{
  return orple_ground_stride (orple_ground_geo (land.geo), (double) (land.size.height - 1) / 2);
}

/* In metres. */
static double
longer_side (OrpleLand land)
{
  const OrpleStride stride = middle_stride (land);
  return fmax (fabs (stride.east) * (double) MAX (land.size.width - 1, 1),
               fabs (stride.north) * (double) MAX (land.size.height - 1, 1));
}

double
orple_land_exaggeration (OrpleLand land)
{
  const double relief = (land.high - land.low) / longer_side (land);
  if (!(relief > 0))
    return 1;
  if (!orple_geo_is_known (&land.geo))
    return PICTURE_RELIEF / relief;
  /* Nothing on earth is higher than wide, so such heights are in other units than the map. */
  if (relief > 1)
    return FULL_RELIEF / relief;
  return fmax (pow (FULL_RELIEF / relief, 1 - KEPT_OF_FLATNESS), 1);
}

static OrpleMatrix
model_of (OrpleLand land, double exaggeration)
{
  const OrpleStride stride = middle_stride (land);
  const double side = longer_side (land);
  const OrpleVector scale = { stride.east / side, stride.north / side, exaggeration / side };
  return (OrpleMatrix){ { { scale.x, 0, 0, -scale.x * (double) (land.size.width - 1) / 2 },
                          { 0, scale.y, 0, -scale.y * (double) (land.size.height - 1) / 2 },
                          { 0, 0, scale.z, -scale.z * land.low },
                          { 0, 0, 0, 1 } } };
}

/* The upright cylinder round the target that holds the land. */
typedef struct {
  double radius, top;
} Drum;

static double
fitting_distance (const OrpleCamera *camera, Drum drum, double target_z, double aspect)
{
  const double reach = FILLED * tan (camera->field_of_view * DEGREE / 2);
  const double sine = sin (camera->elevation * DEGREE);
  const double cosine = cos (camera->elevation * DEGREE);
  double distance = 0;
  for (int i = 0; i < 2 * RIM_POINTS; i++) {
    const double turn = 2 * G_PI * i / RIM_POINTS;
    const double towards = drum.radius * cos (turn);
    const double up = (i < RIM_POINTS ? drum.top : -ROOM_FOR_BASE) - target_z;
    const double aside
      = fmax (fabs (drum.radius * sin (turn)) / aspect, fabs (up * cosine - towards * sine));
    distance = fmax (distance, towards * cosine + up * sine + aside / reach);
  }
  return distance;
}

/* The near half of the land looks larger than the far one, so a camera that shows it all aims
 * below its middle. One that comes closer aims at the ground. */
static void
frame (OrpleCamera *camera, Drum drum, double aspect)
{
  const double middle = (drum.top - ROOM_FOR_BASE) / 2;
  const double skew = drum.radius * drum.radius * sin (camera->elevation * DEGREE);
  double fitting = fitting_distance (camera, drum, middle, aspect);
  for (int i = 0; i < FRAMING_ROUNDS; i++)
    fitting = fitting_distance (camera, drum, middle - skew / fitting, aspect);

  if (isnan (camera->target_z)) {
    const double farness = isnan (camera->distance) ? 1 : fmin (camera->distance / fitting, 1);
    camera->target_z
      = drum.top / 2 - (ROOM_FOR_BASE / 2 + skew / fitting) * farness * farness * farness;
  }
  if (isnan (camera->distance))
    camera->distance = fitting_distance (camera, drum, camera->target_z, aspect);
}

static OrpleMatrix
view_of (const OrpleCamera *camera, OrpleVector eye)
{
  const OrpleVector axes[] = { orple_direction (camera->azimuth - 90, 0),
                               orple_direction (camera->azimuth, camera->elevation + 90),
                               orple_direction (camera->azimuth, camera->elevation) };
  OrpleMatrix view = { .at[3][3] = 1 };
  for (int row = 0; row < 3; row++) {
    view.at[row][0] = axes[row].x;
    view.at[row][1] = axes[row].y;
    view.at[row][2] = axes[row].z;
    view.at[row][3] = -orple_vector_dot (axes[row], eye);
  }
  return view;
}

OrpleShot
orple_camera_shot (OrpleCamera camera, OrpleLand land, double aspect)
{
  if (isnan (camera.exaggeration))
    camera.exaggeration = orple_land_exaggeration (land);
  OrpleShot shot = { .model = model_of (land, camera.exaggeration) };
  OrpleVector target = orple_matrix_apply (
    &shot.model, (OrpleVector){ camera.target_x * (double) (land.size.width - 1),
                                camera.target_y * (double) (land.size.height - 1), land.high });
  const Drum drum = { fmax (hypot (fabs (shot.model.at[0][3]) + fabs (target.x),
                                   fabs (shot.model.at[1][3]) + fabs (target.y)),
                            0.5),
                      target.z };
  frame (&camera, drum, aspect);
  target.z = camera.target_z;

  shot.camera = camera;
  shot.eye = orple_vector_add (target, camera.distance,
                               orple_direction (camera.azimuth, camera.elevation));
  shot.view = view_of (&camera, shot.eye);

  /* A base may be as deep as the land is long. */
  const double reach = drum.radius + drum.top + fabs (target.z) + 1;
  shot.near = fmax (camera.distance - reach, camera.distance / NEAREST_SHARE);
  shot.far = camera.distance + reach;
  const double zoom = 1 / tan (camera.field_of_view * DEGREE / 2);
  const double depth = shot.near - shot.far;
  shot.projection
    = (OrpleMatrix){ { { zoom / aspect, 0, 0, 0 },
                       { 0, zoom, 0, 0 },
                       { 0, 0, (shot.far + shot.near) / depth, 2 * shot.far * shot.near / depth },
                       { 0, 0, -1, 0 } } };
  return shot;
}
