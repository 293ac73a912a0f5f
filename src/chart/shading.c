#include "chart/shading.h"

#include "chart/daylight.h"
#include "kernels/powers.h"

enum { N_SAMPLES = ORPLE_SAMPLES * ORPLE_SAMPLES };

/* Samples of a pixel are one surface if their depths differ by less than this many pixels. */
#define SURFACE_DEPTH 10.0
/* The least cosine between a ray and a normal, which bounds the length of a footprint. */
#define GRAZING 0.01
/* Of a line's soft edge, in pixels. */
#define LINE_SOFTNESS 1.2

/* In linear light. Level ground in the sun gets their sum, which leaves room for brighter slopes.
 */
static const OrpleQuad sunlight = { 0.67F, 0.62F, 0.53F };
static const OrpleQuad skylight = { 0.25F, 0.29F, 0.37F };
/* The haze before a transparent background. */
static const OrpleQuad pale_blue = { 0.80F, 0.86F, 0.93F, 1 };
static const OrpleQuad dark = { 0.05F, 0.07F, 0.12F, 1 };

/* Samples of one pixel that are coloured together. */
typedef struct {
  int n;
  float first_nearness;
  double x, y, nearness; /* sums */
  uint32_t faces[N_SAMPLES];
} Surface;

/* A place on a face. */
typedef struct {
  OrpleVector ray, place, normal; /* the normal has length 1 and points up or out */
  double depth;
  OrpleFootprint footprint; /* in nodes of the mesh */
} Hit;

static OrpleQuad
premultiplied (OrpleColour colour)
{
  return (OrpleQuad){ (float) colour.red, (float) colour.green, (float) colour.blue, 1 }
         * (float) colour.alpha;
}

ORPLE_INLINE OrpleQuad
over (OrpleQuad front, OrpleQuad back)
{
  return front + back * (1 - front[3]);
}

ORPLE_INLINE OrpleVector
unit (OrpleVector vector)
{
  return orple_vector_add ((OrpleVector){ 0 }, 1 / sqrt (orple_vector_dot (vector, vector)),
                           vector);
}

ORPLE_INLINE OrpleVector
ray_at (const OrpleStage *stage, double x, double y)
{
  return orple_vector_add (orple_vector_add (stage->corner, x, stage->across), y, stage->down);
}

static OrpleVector
normal_of (const OrpleStage *stage, uint32_t face)
{
  const OrpleVector scale = stage->scale;
  if (face >= ORPLE_FIRST_WALL) {
    const uint32_t wall = face - ORPLE_FIRST_WALL;
    const double out = wall % 2 == 0 ? -1 : 1;
    return wall < 2 ? (OrpleVector){ copysign (1, out * scale.x), 0, 0 }
                    : (OrpleVector){ 0, copysign (1, out * scale.y), 0 };
  }
  const OrpleVector rise = orple_mesh_rise (&stage->mesh, face);
  return unit ((OrpleVector){ -rise.x * scale.z / scale.x, -rise.y * scale.z / scale.y, 1 });
}

/* How far the hit moves over its face when the ray turns by `step`. */
ORPLE_INLINE OrpleSpot
slide (const OrpleStage *stage, const Hit *hit, OrpleVector step)
{
  const double facing = orple_vector_dot (hit->normal, hit->ray);
  const double back
    = orple_vector_dot (hit->normal, step) / copysign (MAX (fabs (facing), GRAZING), facing);
  const OrpleVector moved = orple_vector_add (step, -back, hit->ray);
  return (OrpleSpot){ hit->depth * moved.x / stage->scale.x,
                      hit->depth * moved.y / stage->scale.y };
}

static Hit
hit_of (const OrpleStage *stage, const Surface *surface, uint32_t face)
{
  Hit hit = { .ray = ray_at (stage, surface->x / surface->n, surface->y / surface->n),
              .normal = normal_of (stage, face),
              .depth = surface->n / surface->nearness };
  hit.place = orple_vector_add (stage->shot.eye, hit.depth, hit.ray);
  hit.footprint = (OrpleFootprint){ { (hit.place.x - stage->origin.x) / stage->scale.x,
                                      (hit.place.y - stage->origin.y) / stage->scale.y },
                                    slide (stage, &hit, stage->across),
                                    slide (stage, &hit, stage->down) };
  return hit;
}

/* Colours are stored with a gamma near 2, so the root of the light multiplies them. */
static OrpleQuad
illuminate (const OrpleStage *stage, OrpleQuad colour, OrpleVector normal, float sunlit, float open)
{
  const float strength = (float) stage->spec->look.shading;
  const float sun
    = (float) (MAX (orple_vector_dot (normal, stage->sun), 0) / MAX (stage->sun.z, 0.4));
  const float direct = sun > 1 ? 2 - 1 / sun : sun;
  const OrpleQuad light = sunlight * (direct * sunlit * (0.7F + 0.3F * open))
                          + skylight * (open * (0.7F + 0.3F * (float) normal.z));
  for (int c = 0; c < 3; c++)
    colour[c] = MIN (colour[c] * (1 + strength * (sqrtf (light[c]) - 1)), colour[3]);
  return colour;
}

static OrpleQuad
ground_colour (const OrpleStage *stage, const Hit *hit)
{
  const OrpleViewSpec *spec = stage->spec;
  const OrpleQuad plain = premultiplied (spec->look.colour);
  if (stage->texture == NULL)
    return plain;

  const OrpleAffine to = spec->to_texture;
  const OrpleSpot by = { to.xx * spec->node_step, to.yy * spec->node_step };
  const OrpleFootprint from = hit->footprint;
  const OrpleFootprint footprint = { { from.at.x * by.x + to.x0, from.at.y * by.y + to.y0 },
                                     { from.across.x * by.x, from.across.y * by.y },
                                     { from.down.x * by.x, from.down.y * by.y } };
  const OrpleMip *mip = stage->texture->mips;
  const gboolean is_covered = footprint.at.x > -1 && footprint.at.x < mip->width
                              && footprint.at.y > -1 && footprint.at.y < mip->height;
  return is_covered ? over (orple_mipmap_read (stage->texture, footprint), plain) : plain;
}

/* The normals of nodes make the land smooth, but the face of a cliff has no node, and keeps its
 * own.
 */
static OrpleQuad
shade_ground (const OrpleStage *stage, const Hit *hit)
{
  const OrpleQuad colour = ground_colour (stage, hit);
  if (stage->daylight == NULL)
    return colour;
  if (orple_vector_dot (hit->normal, hit->ray) > 0)
    return illuminate (stage, colour, hit->normal, 0, 0.7F);

  const OrpleQuad texel = orple_mipmap_read (stage->daylight, hit->footprint);
  OrpleVector normal
    = { 2 * (double) texel[ORPLE_NORMAL_EAST] - 1, 2 * (double) texel[ORPLE_NORMAL_NORTH] - 1 };
  normal.z = sqrt (MAX (1 - orple_vector_dot (normal, normal), 0));
  const float cliff = orple_clamp ((float) (3 * (normal.z - hit->normal.z) - 0.6), 0, 1)
                      * orple_clamp ((float) (3 - 5 * hit->normal.z), 0, 1);
  if (cliff > 0)
    normal = unit (
      orple_vector_add (normal, (double) cliff, orple_vector_add (hit->normal, -1, normal)));
  const float sunlit = 1 - (float) stage->spec->look.shadows * (1 - texel[ORPLE_SUNLIT]);
  return illuminate (stage, colour, normal, sunlit, texel[ORPLE_OPEN_SKY]);
}

/* How much of 0 to `place` is covered by lines at whole numbers. */
static double
lines_before (double place, double width)
{
  const double whole = floor (place + width / 2);
  return whole * width + MIN (place + width / 2 - whole, width);
}

/* The share of a pixel under lines at whole numbers, where a pixel is `pace` long. */
static float
line_cover (double place, double pace, double pixels)
{
  const double reach = MAX (pace, 1e-9) * LINE_SOFTNESS / 2;
  const double width = MIN (pixels * pace, 1);
  return (float) ((lines_before (place + reach, width) - lines_before (place - reach, width))
                  / (2 * reach));
}

/* The spacing is evened out so that lines run along all four edges. Half of those would hang in
 * the air, so they are twice as wide. */
static float
wire_cover (const OrpleStage *stage, int64_t n_nodes, double place, double across, double down)
{
  const OrpleViewSpec *spec = stage->spec;
  const double n_cells = (double) MAX (n_nodes - 1, 1);
  const double n_gaps = MAX (round (n_cells / spec->look.spacing), 1);
  const double scale = spec->node_step * n_gaps / n_cells;
  const double at = place * scale;
  const double pixels
    = ldexp (spec->look.line_width, -spec->level) * (at < 0.5 || at > n_gaps - 0.5 ? 2 : 1);
  return line_cover (at, hypot (across, down) * scale, pixels);
}

static OrpleQuad
shade_wires (const OrpleStage *stage, const Hit *hit, gboolean is_wall, OrpleQuad behind)
{
  const OrpleSize size = stage->spec->land_size;
  const OrpleFootprint f = hit->footprint;
  const float columns = is_wall && hit->normal.x != 0
                          ? 0
                          : wire_cover (stage, size.width, f.at.x, f.across.x, f.down.x);
  const float rows = is_wall && hit->normal.y != 0
                       ? 0
                       : wire_cover (stage, size.height, f.at.y, f.across.y, f.down.y);
  return over (premultiplied (stage->spec->look.line_colour) * (columns + rows - columns * rows),
               behind);
}

static OrpleQuad
shade_surface (const OrpleStage *stage, const Surface *surface, OrpleQuad sky)
{
  const OrpleLook *look = &stage->spec->look;
  const uint32_t face = surface->faces[surface->n * 5 / 8];
  const gboolean is_wall = face >= ORPLE_FIRST_WALL;
  const Hit hit = hit_of (stage, surface, face);
  OrpleQuad colour;
  if (stage->spec->style == ORPLE_STYLE_WIREFRAME) {
    colour = shade_wires (stage, &hit, is_wall, sky);
  } else if (is_wall) {
    const float above = (float) (hit.place.z + look->base);
    colour = illuminate (stage, premultiplied (look->base_colour), hit.normal, 0.7F,
                         orple_clamp (0.9F + 8 * above, 0, 1.6F));
  } else {
    colour = shade_ground (stage, &hit);
  }

  /* The air counts from where the land begins, so a distant camera sees no more haze. */
  const double air = MAX (hit.depth - MAX (stage->shot.camera.distance - 0.6, 0), 0);
  const float haze = 1 - orple_exp2 ((float) (-air * look->haze / G_LN2));
  colour += (over (premultiplied (look->background), pale_blue) * colour[3] - colour) * haze;
  return stage->spec->style == ORPLE_STYLE_WIREFRAME ? colour : over (colour, sky);
}

/* 0 inside a rectangle round the middle of the world. */
static double
distance_from_land (const OrpleStage *stage, double x, double y)
{
  const double east = MAX (fabs (x) - fabs (stage->origin.x), 0);
  const double north = MAX (fabs (y) - fabs (stage->origin.y), 0);
  return sqrt (east * east + north * north);
}

/* The base stands on a floor that shows nothing but its shadow, which leans away from the sun. A
 * ray through the base has come through a hole, and sees the background. */
static float
floor_shadow (const OrpleStage *stage, double x, double y)
{
  const OrpleLook *look = &stage->spec->look;
  const OrpleVector ray = ray_at (stage, x, y);
  if (ray.z >= 0)
    return 0;
  const OrpleVector at
    = orple_vector_add (stage->shot.eye, -(stage->shot.eye.z + look->base) / ray.z, ray);
  const double tight = distance_from_land (stage, at.x, at.y);
  const double reach = 0.05 + 0.5 * look->base;
  const OrpleVector top = orple_vector_add (at, look->base / ray.z, ray);
  if (tight > 2 * reach || distance_from_land (stage, top.x, top.y) == 0)
    return 0;
  const double cast
    = distance_from_land (stage, at.x + stage->sun.x * reach / 5, at.y + stage->sun.y * reach / 5);
  const float left = orple_at_least ((float) (1 - (tight + cast) / (2 * reach)), 0);
  return (float) look->shadows * 0.45F * left * left * left;
}

/* Returns how many surfaces the pixel shows. */
static int
gather (const OrpleDepthTile *tile, int x, int y, float tolerance, Surface surfaces[N_SAMPLES])
{
  int n = 0;
  for (int i = 0; i < N_SAMPLES; i++) {
    const int column = x * ORPLE_SAMPLES + i % ORPLE_SAMPLES;
    const int row = y * ORPLE_SAMPLES + i / ORPLE_SAMPLES;
    const float nearness = tile->nearness[row][column];
    if (nearness == 0)
      continue;
    const uint32_t face = tile->faces[row][column];
    Surface *own = surfaces;
    while (own < surfaces + n
           && (fabsf (nearness - own->first_nearness) > tolerance * nearness
               || MAX (face, ORPLE_FIRST_WALL - 1) != MAX (own->faces[0], ORPLE_FIRST_WALL - 1)))
      own++;
    if (own == surfaces + n) {
      own->n = 0;
      own->x = own->y = own->nearness = 0;
      own->first_nearness = nearness;
      n++;
    }
    own->faces[own->n++] = face;
    own->x += (double) tile->rect.x + (column + 0.5) / ORPLE_SAMPLES - 0.5;
    own->y += (double) tile->rect.y + (row + 0.5) / ORPLE_SAMPLES - 0.5;
    own->nearness += (double) nearness;
  }
  return n;
}

/* The sky's colour is strongest at the top of the picture. */
static OrpleQuad
sky_at (const OrpleViewSpec *spec, int64_t y)
{
  const float up = orple_at_least (
    (float) (1 - ldexp ((double) y, spec->level) / (double) spec->size.height), 0);
  return over (premultiplied (spec->look.sky) * (up * up), premultiplied (spec->look.background));
}

void
orple_shade_tile (const OrpleStage *stage, const OrpleDepthTile *tile, const OrpleView *out)
{
  const float tolerance
    = (float) (SURFACE_DEPTH * sqrt (orple_vector_dot (stage->across, stage->across)));
  const gboolean has_floor = stage->has_base && stage->spec->style != ORPLE_STYLE_WIREFRAME;
  for (int y = 0; y < out->rect.height; y++) {
    const OrpleQuad sky = sky_at (stage->spec, out->rect.y + y);
    for (int x = 0; x < out->rect.width; x++) {
      Surface surfaces[N_SAMPLES];
      const int n = tile != NULL ? gather (tile, x, y, tolerance, surfaces) : 0;
      OrpleQuad sum = { 0 };
      float empty = 1;
      for (int i = 0; i < n; i++) {
        const float share = (float) surfaces[i].n / N_SAMPLES;
        sum += shade_surface (stage, &surfaces[i], sky) * share;
        empty -= share;
      }
      const float shadow = has_floor && empty > 0 ? floor_shadow (stage, (double) (out->rect.x + x),
                                                                  (double) (out->rect.y + y))
                                                  : 0;
      sum += over (dark * shadow, sky) * empty;
      for (int c = 0; c < out->layout.planes; c++)
        orple_view_row (out, c, y)[x] = sum[c];
    }
  }
}
