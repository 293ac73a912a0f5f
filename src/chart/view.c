#include "chart/view.h"

#include <string.h>

#include "chart/daylight.h"
#include "chart/heights.h"
#include "chart/shading.h"
#include "engine/procedure.h"
#include "engine/render.h"

enum { RANGE, HEIGHTS, HOLLOWS, TEXTURE };

/* The constants of the procedure. Every member is a double, or a struct of them. */
typedef struct {
  OrpleCamera camera;
  OrpleLook look;
  OrpleAffine to_texture;
  double geo[ORPLE_GEO_NUMBERS];
  double style, width, height, level, land_width, land_height, node_step;
} Constants;

static OrpleViewSpec
spec_of (const OrpleProcedure *procedure)
{
  Constants n;
  memcpy (&n, procedure->numbers, sizeof n);
  return (OrpleViewSpec){ (OrpleViewStyle) n.style,
                          n.camera,
                          n.look,
                          { (int64_t) n.width, (int64_t) n.height },
                          (int) n.level,
                          procedure->shapes->channels,
                          { (int64_t) n.land_width, (int64_t) n.land_height },
                          orple_geo_of_numbers (n.geo),
                          .node_step = n.node_step,
                          .to_texture = n.to_texture };
}

/* Walls on only part of the rim would look like a fault in the data. */
static gboolean
is_rim_known (OrplePlane heights)
{
  enum { MOST_MISSING_PERCENT = 5 };
  int64_t missing = 0;
  for (int x = 0; x < heights.width; x++)
    missing
      += !!isnan (heights.data[x]) + !!isnan (orple_plane_row (heights, heights.height - 1)[x]);
  for (int y = 0; y < heights.height; y++)
    missing += !!isnan (orple_plane_row (heights, y)[0])
               + !!isnan (orple_plane_row (heights, y)[heights.width - 1]);
  return missing * 100 <= (int64_t) 2 * MOST_MISSING_PERCENT * (heights.width + heights.height);
}

/* Only walls that face the eye are drawn, so none is seen through a hole. */
static void
set_base (OrpleStage *stage)
{
  const double depth = stage->spec->look.base;
  const OrpleVector eye = stage->shot.eye;
  OrpleMesh *mesh = &stage->mesh;
  stage->has_base
    = depth > 0 && stage->scale.z > 0 && eye.z > -depth && is_rim_known (mesh->heights);
  if (!stage->has_base)
    return;
  const double column = (eye.x - stage->origin.x) / stage->scale.x;
  const double row = (eye.y - stage->origin.y) / stage->scale.y;
  mesh->floor = (-depth - stage->origin.z) / stage->scale.z;
  mesh->has_wall[0] = column < 0;
  mesh->has_wall[1] = column > mesh->heights.width - 1;
  mesh->has_wall[2] = row < 0;
  mesh->has_wall[3] = row > mesh->heights.height - 1;
}

static OrpleVector
row_of (const OrpleMatrix *matrix, int row, double times)
{
  const double *at = matrix->at[row];
  return (OrpleVector){ at[0] * times, at[1] * times, at[2] * times };
}

static OrpleStage
stage_of (const OrpleViewSpec *spec, OrplePlane heights, OrpleRange range)
{
  const OrpleShot shot = orple_camera_shot (
    spec->camera, (OrpleLand){ spec->land_size, spec->geo, range.low, range.high },
    (double) spec->size.width / (double) spec->size.height);
  OrpleMatrix model = shot.model;
  model.at[0][0] *= spec->node_step;
  model.at[1][1] *= spec->node_step;

  const double focal
    = ldexp (shot.projection.at[1][1] * (double) spec->size.height / 2, -spec->level);
  const OrpleSpot middle = { ldexp ((double) (spec->size.width - 1) / 2, -spec->level),
                             ldexp ((double) (spec->size.height - 1) / 2, -spec->level) };
  const OrpleMatrix lens
    = { { { focal, 0, -middle.x, 0 }, { 0, -focal, -middle.y, 0 }, { 0, 0, -1, 0 } } };

  OrpleStage stage = {
    spec,
    shot,
    { heights, orple_matrix_then (orple_matrix_then (model, shot.view), lens), shot.near },
    .origin = { model.at[0][3], model.at[1][3], model.at[2][3] },
    .scale = { model.at[0][0], model.at[1][1], model.at[2][2] },
    .across = row_of (&shot.view, 0, 1 / focal),
    .down = row_of (&shot.view, 1, -1 / focal),
    .sun = orple_direction (spec->look.light_azimuth, spec->look.light_elevation),
  };
  stage.corner = orple_vector_add (
    orple_vector_add (row_of (&shot.view, 2, -1), -middle.x, stage.across), -middle.y, stage.down);
  set_base (&stage);
  return stage;
}

typedef struct {
  OrpleSink sink;
  OrpleMip mip;
} TextureSink;

static gboolean
take_texture (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const OrpleMip mip = ((const TextureSink *) sink)->mip;
  for (int64_t y = 0; y < strip->rect.height; y++) {
    OrpleTexel *texels = mip.texels + (strip->rect.y + y) * mip.width;
    for (int c = 0; c < ORPLE_MAX_PLANES; c++) {
      const float *row = orple_view_row (strip, c, y);
      for (int x = 0; x < mip.width; x++)
        texels[x].codes[c] = orple_texel_code (row[x]);
    }
  }
  return TRUE;
}

static OrpleMipmap *
read_texture (const OrpleRaster *texture, OrpleWorkshop shop, OrpleTeam *team, GError **error)
{
  g_autoptr (OrpleMipmap) map
    = orple_mipmap_new ((int) texture->size.width, (int) texture->size.height);
  TextureSink filler = { { take_texture }, map->mips[0] };
  if (!orple_render (shop, texture, orple_rect_of_size (texture->size), ORPLE_JOB_KEEP,
                     &filler.sink, error))
    return NULL;
  orple_mipmap_complete (map, team);
  return g_steal_pointer (&map);
}

typedef struct {
  OrpleChore chore;
  const OrpleStage *stage;
  const GArray *patches;
  OrpleView strip;
} Strip;

static void
draw_tile (const OrpleChore *chore, int part)
{
  const Strip *own = (const Strip *) chore;
  const OrpleRect strip = own->strip.rect;
  g_autofree OrpleDepthTile *tile = g_new (OrpleDepthTile, 1);
  tile->rect = orple_rect_intersect (
    strip, (OrpleRect){ (int64_t) part * ORPLE_VIEW_TILE, strip.y, ORPLE_VIEW_TILE, strip.height });
  const OrpleView out = orple_view_crop (&own->strip, tile->rect);
  const gboolean has_land = orple_mesh_draw (&own->stage->mesh, own->patches, tile);
  orple_shade_tile (own->stage, has_land ? tile : NULL, &out);
}

static gboolean
draw (const OrpleStage *stage, OrpleWorkshop shop, OrpleTeam *team, OrpleStore *store,
      GError **error)
{
  const OrpleSize size = orple_size_at_level (stage->spec->size, stage->spec->level);
  const OrpleLayout layout = orple_layout_of_floats (stage->spec->channels);
  g_autoptr (GArray) patches = orple_mesh_patches (&stage->mesh, size);
  g_autofree guint8 *memory
    = g_malloc (orple_view_size (layout, (OrpleRect){ 0, 0, size.width, ORPLE_VIEW_TILE }));

  for (int64_t y = 0; y < size.height; y += ORPLE_VIEW_TILE) {
    if (!orple_workshop_proceed (shop, (double) y / (double) size.height, error))
      return FALSE;
    const OrpleRect rect = { 0, y, size.width, MIN (ORPLE_VIEW_TILE, size.height - y) };
    const Strip strip = { { draw_tile }, stage, patches, orple_view_over (memory, layout, rect) };
    orple_team_run (team, &strip.chore, (int) (size.width - 1) / ORPLE_VIEW_TILE + 1);
    if (!orple_store_write (store, 0, &strip.strip, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  const OrpleViewSpec spec = spec_of (procedure);
  const OrpleRaster *const *inputs = procedure->inputs;
  OrpleRange range;
  OrpleView heights;
  if (!orple_range_read (orple_workshop_part (shop, 0, 0.1), inputs[RANGE], &range, error))
    return FALSE;
  const gboolean is_read
    = orple_render_whole (orple_workshop_part (shop, 0.1, 0.2), inputs[HEIGHTS], &heights, error);
  g_autofree guint8 *memory = heights.data[0];
  if (!is_read)
    return FALSE;

  g_autoptr (OrpleTeam) team = orple_team_new (orple_engine_options (shop.engine).threads);
  OrpleStage stage = stage_of (&spec, orple_view_plane (&heights, 0), range);
  g_autoptr (OrpleMipmap) daylight = NULL;
  g_autoptr (OrpleMipmap) texture = NULL;
  if (spec.style != ORPLE_STYLE_WIREFRAME && spec.look.shading > 0) {
    const OrpleDaylight light
      = { stage.mesh.heights, stage.scale, stage.sun, spec.look.shadows > 0, inputs[HOLLOWS] };
    daylight = orple_daylight_map (&light, orple_workshop_part (shop, 0.2, 0.35), team, error);
    if (daylight == NULL)
      return FALSE;
  }
  if (procedure->n_inputs > TEXTURE) {
    texture = read_texture (inputs[TEXTURE], orple_workshop_part (shop, 0.35, 0.45), team, error);
    if (texture == NULL)
      return FALSE;
  }
  stage.daylight = daylight;
  stage.texture = texture;
  return draw (&stage, orple_workshop_part (shop, 0.45, 1), team, store, error);
}

const OrpleRaster *
orple_terrain_view (const OrpleViewSpec *spec)
{
  const Constants constants = { spec->camera,
                                spec->look,
                                spec->to_texture,
                                { ORPLE_NUMBERS_OF_GEO (spec->geo) },
                                spec->style,
                                (double) spec->size.width,
                                (double) spec->size.height,
                                spec->level,
                                (double) spec->land_size.width,
                                (double) spec->land_size.height,
                                spec->node_step };
  double numbers[sizeof constants / sizeof (double)];
  memcpy (numbers, &constants, sizeof constants);
  const OrpleRaster *inputs[] = { spec->range, orple_heights_or_nan (spec->heights),
                                  orple_heights_hollows (spec->heights), spec->texture };
  const int n_inputs = TEXTURE + (spec->texture != NULL);
  const OrpleShape shape = { orple_size_at_level (spec->size, spec->level), spec->channels };
  const OrpleRaster *view = NULL;
  orple_procedure_add ((OrpleProcedure){ "render", run, inputs, n_inputs, n_inputs, numbers,
                                         G_N_ELEMENTS (numbers), &shape, 1 },
                       &view);
  return view;
}
