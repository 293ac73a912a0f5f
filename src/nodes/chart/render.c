#include "chart/heights.h"
#include "chart/view.h"
#include "maps/crs.h"
#include "nodes/chart/sheet.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/warp.h"

enum {
  LONGEST_PICTURE = 32768,
  /* A smaller preview is reduced from one of this size. */
  LEAST_DRAWN = 256,
  /* A small grid is smoothed to no more than this many nodes a side. */
  LONGEST_SMOOTHED = 2048,
  WIRES_ACROSS = 64,
};

/* Of a grid or a texture. A larger one is reduced. */
#define MOST_NODES (INT64_C (8200) * 8200)

static int64_t
longer (OrpleSize size)
{
  return MAX (size.width, size.height);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_check_grid (node, error))
    return FALSE;
  if (MIN (info->size.width, info->size.height) < 2)
    return orple_node_refuse (error, _ ("'heights' is %dx%d; a view needs at least 2x2 nodes"),
                              (int) info->size.width, (int) info->size.height);
  const int64_t width = orple_node_int (node, "width");
  *info = (OrpleInfo){
    .size = { width, orple_node_int_or (node, "height", (width * 5 + 7) / 8) },
    .channels = 3 + (orple_node_value (node, "background")->colour.alpha < 1),
  };
  return TRUE;
}

static OrpleCamera
camera_of (const OrpleNode *node)
{
  return (OrpleCamera){
    orple_node_number (node, "azimuth"),          orple_node_number (node, "elevation"),
    orple_node_number_or (node, "distance", NAN), orple_node_number (node, "field-of-view"),
    orple_node_number (node, "target-x"),         orple_node_number (node, "target-y"),
    orple_node_number_or (node, "target-z", NAN), orple_node_number_or (node, "exaggeration", NAN),
  };
}

static OrpleLook
look_of (const OrpleNode *node, OrpleSize land)
{
  const double spacing = orple_node_number_or (node, "spacing", NAN);
  return (OrpleLook){
    orple_node_number (node, "light-azimuth"),
    orple_node_number (node, "light-elevation"),
    orple_node_number (node, "shading"),
    orple_node_number (node, "shadows"),
    orple_node_number (node, "haze"),
    orple_node_number (node, "base"),
    isnan (spacing) ? ceil ((double) (longer (land) - 1) / WIRES_ACROSS) : spacing,
    orple_node_number (node, "line-width"),
    orple_node_value (node, "colour")->colour,
    orple_node_value (node, "base-colour")->colour,
    orple_node_value (node, "line-colour")->colour,
    orple_node_value (node, "background")->colour,
    orple_node_value (node, "sky")->colour,
  };
}

/* About how many pixels the land's longer side would take up at the distance of its nearest part.
 */
static double
pixels_a_side (const OrpleViewSpec *spec)
{
  const double distance = spec->camera.distance;
  const double focal
    = (double) spec->size.height / 2 / tan (spec->camera.field_of_view * G_PI / 360);
  const double pixels = isnan (distance)
                          ? MIN (0.8 * (double) spec->size.width, 1.5 * (double) spec->size.height)
                          : focal / MAX (distance - 0.7, distance / 8);
  return ldexp (pixels, -spec->level);
}

/* The coarsest level of an image that still has a node for each of those pixels. */
static int
level_for (const OrpleViewSpec *spec, OrpleSize size, double share_of_land)
{
  const double wanted = MAX (pixels_a_side (spec) * share_of_land, LEAST_DRAWN);
  int level = 0;
  for (;; level++) {
    const OrpleSize own = orple_size_at_level (size, level);
    const gboolean is_ample
      = (double) longer (own) >= 2 * wanted && MIN (own.width, own.height) > LEAST_DRAWN / 4;
    if (!is_ample && own.width * own.height <= MOST_NODES >> 2 * spec->level)
      return level;
  }
}

static void
set_heights (OrpleNode *node, OrpleViewSpec *spec)
{
  const int level = level_for (spec, spec->land_size, 1);
  const int asked = MIN (level, spec->level);
  const OrpleRaster *image = orple_brightness_of (orple_node_image (node, "heights", asked));
  spec->range = orple_heights_range (image);
  image = orple_reduce_times (image, level - asked, ORPLE_EDGE_MIRROR);

  const double wanted = MIN (pixels_a_side (spec), LONGEST_SMOOTHED);
  const int64_t times = orple_node_int (node, "smooth") && level == 0
                          ? MAX ((int64_t) wanted / (longer (image->size) - 1), 1)
                          : 1;
  const OrpleSize size
    = { (image->size.width - 1) * times + 1, (image->size.height - 1) * times + 1 };
  spec->heights = orple_heights_enlarge (image, size, 1.0 / (double) times, 1.0 / (double) times);
  spec->node_step = ldexp (1.0 / (double) times, level);
}

/* A texture that was made from the heights has their holes, which must not pale their rims. */
static const OrpleRaster *
fill_rims (const OrpleRaster *texture, const OrpleRaster *heights)
{
  const OrpleRaster *missing
    = orple_subtract (orple_uniform (heights, 1, 1), orple_alpha (heights));
  const OrpleRaster *room = orple_subtract (orple_uniform (heights, 1, 1), orple_alpha (texture));
  const OrpleRaster *filled = orple_widen (orple_extend_all (texture), ORPLE_MAX_PLANES, 1);
  return orple_add (
    texture,
    orple_weigh (filled, orple_subtract (missing, orple_clip (orple_subtract (missing, room)))));
}

/* From the nodes of the land to those of a texture. */
static OrpleAffine
place_texture (const OrpleInfo *land, const OrpleInfo *texture)
{
  const OrpleGeo from = land->geo;
  const OrpleGeo to = texture->geo;
  if (orple_geo_is_known (&from) && orple_geo_is_known (&to))
    return (OrpleAffine){ from.dx / to.dx,        0, (from.x - to.x) / to.dx, 0, from.dy / to.dy,
                          (from.y - to.y) / to.dy };
  return (OrpleAffine){ .xx = (double) (texture->size.width - 1) / (double) (land->size.width - 1),
                        .yy
                        = (double) (texture->size.height - 1) / (double) (land->size.height - 1) };
}

static const OrpleRaster *
as_texture (const OrpleNode *node, const OrpleRaster *image)
{
  return orple_widen (
    orple_node_convert (node, image, orple_node_input (node, "texture"), orple_node_output (node)),
    ORPLE_MAX_PLANES, 1);
}

/* One in another system is laid on a grid over the land, as fine as the picture needs. */
static void
set_foreign_texture (OrpleNode *node, OrpleViewSpec *spec)
{
  const OrpleSize land = spec->land_size;
  const double finest = 2 * (double) longer (orple_node_input (node, "texture")->size);
  const double side
    = MIN (MIN (pixels_a_side (spec), sqrt (MOST_NODES)), MAX (finest, LONGEST_SMOOTHED));
  const double scale = MAX (side, LEAST_DRAWN) / (double) longer (land);
  const OrpleSize size = { (int64_t) ceil ((double) (land.width - 1) * scale) + 1,
                           (int64_t) ceil ((double) (land.height - 1) * scale) + 1 };
  const OrpleGeo geo
    = orple_geo_moved (spec->geo, (OrpleAffine){ .xx = 1 / scale, .yy = 1 / scale });
  spec->texture = as_texture (node, orple_node_image_on (node, "texture", geo, size));
  spec->to_texture = (OrpleAffine){ .xx = scale, .yy = scale };
}

static void
set_texture (OrpleNode *node, OrpleViewSpec *spec)
{
  const OrpleInfo *land = orple_node_input (node, "heights");
  const OrpleInfo *info = orple_node_input (node, "texture");
  const OrpleAffine to = place_texture (land, info);
  const double share = (double) longer (info->size)
                       / MAX (fabs (to.xx) * (double) land->size.width,
                              MAX (fabs (to.yy) * (double) land->size.height, 1));
  const int level = level_for (spec, info->size, share);
  const int asked = MIN (level, spec->level);
  const OrpleRaster *texture = as_texture (node, orple_node_image (node, "texture", asked));
  if (orple_has_alpha (info->channels) && orple_has_alpha (land->channels)
      && orple_size_equal (info->size, land->size))
    texture = fill_rims (texture, orple_node_image (node, "heights", asked));
  spec->texture = orple_reduce_times (texture, level - asked, ORPLE_EDGE_MIRROR);
  spec->to_texture
    = orple_affine_then (to, (OrpleAffine){ .xx = ldexp (1, -level), .yy = ldexp (1, -level) });
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleInfo *land = orple_node_input (node, "heights");
  OrpleViewSpec spec = {
    orple_node_int (node, "style"),
    camera_of (node),
    look_of (node, land->size),
    request->info->size,
    request->level,
    request->info->channels,
    land->size,
    land->geo,
  };
  while (spec.level > 0 && longer (orple_size_at_level (spec.size, spec.level)) < LEAST_DRAWN)
    spec.level--;
  set_heights (node, &spec);
  const OrpleInfo *texture = orple_node_input (node, "texture");
  const gboolean is_textured = spec.style == ORPLE_STYLE_TEXTURED && texture != NULL;
  if (is_textured && orple_crs_agree (texture->geo.crs, land->geo.crs))
    set_texture (node, &spec);
  else if (is_textured)
    set_foreign_texture (node, &spec);
  return orple_reduce_times (orple_terrain_view (&spec), request->level - spec.level,
                             ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_render_node = {
  .name = "render",
  .help = N_ ("A perspective view of heights: shaded, textured or as a wireframe."),
  .inputs = ORPLE_PORTS (
    ORPLE_HEIGHTS_PORT,
    ORPLE_IMAGE ("texture", .optional = TRUE,
                 .help = N_ ("An image of any size to lay over the land. It is stretched to fit, "
                             "unless both have a georeference.")),
    ORPLE_CHOICE ("style", .initial = "textured",
                  .choices = ORPLE_CHOICES ("shaded", "textured", "wireframe"),
                  .help = N_ ("How the land is drawn. Without a texture, textured is shaded.")),
    ORPLE_NUMBER ("azimuth", .initial = "160", .min = -1e6, .max = 1e6, .slider = { 0, 360 },
                  .help = N_ ("Where the camera stands, in degrees clockwise from north.")),
    ORPLE_NUMBER ("elevation", .initial = "32", .min = -90, .max = 90, .slider = { 0, 90 },
                  .help = N_ ("How high the camera stands, in degrees; 90 looks straight down.")),
    ORPLE_NUMBER ("distance", .initial = "auto", .automatic = TRUE, .min = 1e-4, .max = 1000,
                  .slider = { 0.1, 5 },
                  .help = N_ ("From the camera to its target, in longer sides of the land; auto "
                              "shows it all.")),
    ORPLE_NUMBER ("field-of-view", .initial = "28", .min = 0.1, .max = 160, .slider = { 5, 90 },
                  .help = N_ ("From the top of the picture to its bottom, in degrees.")),
    ORPLE_NUMBER ("target-x", .initial = "0.5", .min = -100, .max = 100, .slider = { 0, 1 },
                  .help = N_ ("What the camera aims at: 0 is the first column and 1 the last.")),
    ORPLE_NUMBER ("target-y", .initial = "0.5", .min = -100, .max = 100, .slider = { 0, 1 },
                  .help = N_ ("What the camera aims at: 0 is the first row and 1 the last.")),
    ORPLE_NUMBER ("target-z", .initial = "auto", .automatic = TRUE, .min = -100, .max = 100,
                  .slider = { -0.2, 0.3 },
                  .help = N_ ("How far above the lowest height it aims, in longer sides of the "
                              "land; auto centres the picture.")),
    ORPLE_NUMBER ("exaggeration", .initial = "auto", .automatic = TRUE, .min = 0, .max = 1e9,
                  .slider = { 0.5, 10 },
                  .help = N_ ("Multiplies the heights; 1 is true to scale, and auto gives any land "
                              "a clear relief.")),
    ORPLE_BOOL ("smooth", .initial = "true",
                .help = N_ ("Curves the land between the nodes of a small grid.")),
    ORPLE_NUMBER ("light-azimuth", .initial = "260", .min = -1e6, .max = 1e6, .slider = { 0, 360 },
                  .help = N_ ("Where the sun stands, in degrees clockwise from north.")),
    ORPLE_NUMBER ("light-elevation", .initial = "28", .min = 0, .max = 90,
                  .help = N_ ("How high the sun stands, in degrees.")),
    ORPLE_NUMBER ("shading", .initial = "1", .min = 0, .max = 1,
                  .help = N_ ("How much the light counts; 0 leaves a photograph as it is.")),
    ORPLE_NUMBER ("shadows", .initial = "0.8", .min = 0, .max = 1,
                  .help = N_ ("How much of the sunlight a cast shadow takes away.")),
    ORPLE_NUMBER ("haze", .initial = "0", .min = 0, .max = 1000, .slider = { 0, 2 },
                  .help = N_ ("How fast distant land fades into the background.")),
    ORPLE_COLOUR ("colour", .initial = "#dcd3c3",
                  .help = N_ ("Of the land, where no texture covers it.")),
    ORPLE_NUMBER ("base", .initial = "0", .min = 0, .max = 1, .slider = { 0, 0.1 },
                  .help = N_ ("The depth of a solid base, in longer sides of the land. There is "
                              "none with 0, or if the land does not fill its rectangle.")),
    ORPLE_COLOUR ("base-colour", .initial = "#c2b19b", .help = N_ ("Of the sides of the base.")),
    ORPLE_NUMBER ("spacing", .initial = "auto", .automatic = TRUE, .min = 0.01, .max = 1e6,
                  .slider = { 1, 50 },
                  .help = N_ ("Of the lines of a wireframe, in nodes; auto gives up to 65 lines.")),
    ORPLE_NUMBER ("line-width", .initial = "1", .min = 0, .max = 100, .slider = { 0.3, 4 },
                  .help = N_ ("Of those lines, in pixels.")),
    ORPLE_COLOUR ("line-colour", .initial = "#22303f", .help = N_ ("Of those lines.")),
    ORPLE_COLOUR ("background", .initial = "white",
                  .help = N_ ("The colour behind the land. It may be transparent.")),
    ORPLE_COLOUR ("sky", .initial = "transparent",
                  .help = N_ ("A colour that the background takes on towards the top.")),
    ORPLE_INT ("width", .initial = "1024", .min = 1, .max = LONGEST_PICTURE, .slider = { 64, 4096 },
               .help = N_ ("Of the picture, in pixels.")),
    ORPLE_INT ("height", .initial = "auto", .automatic = TRUE, .min = 1, .max = LONGEST_PICTURE,
               .slider = { 64, 4096 },
               .help = N_ ("Of the picture, in pixels; auto is five eighths of the width."))),
  .describe = describe,
  .build = build,
};
