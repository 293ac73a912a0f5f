#include "chart/daylight.h"

#include "engine/render.h"
#include "kernels/vectorise.h"

enum { ROWS_AT_ONCE = 8, LINES_BETWEEN_POLLS = 256 };

/* The sun's disc reaches this far above and below its middle, in radians. */
#define SUN_RADIUS 0.07
/* How much sky a hollow loses for each unit of its depth over its width. */
#define ENCLOSURE 5.0F
/* A slope that is this much steeper than its neighbour, and then some, is a cliff. */
#define CLIFF 1.0F

typedef struct {
  OrpleChore chore;
  const OrpleDaylight *daylight;
  const OrpleView *hollows;
  OrpleMip mip;
} Facing;

/* The slope at a node from those on its two sides. The rim of a cliff keeps that of its own side.
 */
ORPLE_INLINE float
slope_between (float before, float after)
{
  if (isnan (before) || isnan (after))
    return !isnan (before) ? before : !isnan (after) ? after : 0;
  const float lesser = fabsf (before) < fabsf (after) ? before : after;
  const float mean = (before + after) / 2;
  const float most = 3 * fabsf (lesser) + CLIFF;
  const float share = most * most / orple_at_least (mean * mean, most * most);
  return lesser + (mean - lesser) * share * share;
}

static void
face_rows (const OrpleChore *chore, int part)
{
  const Facing *facing = (const Facing *) chore;
  const OrplePlane heights = facing->daylight->heights;
  const OrpleVector scale = facing->daylight->scale;
  const float by_column = (float) (scale.z / scale.x);
  const float by_row = (float) (scale.z / scale.y);
  const float enclosure = ENCLOSURE * sqrtf (fabsf (by_column * by_row));
  const OrpleRect strip = facing->hollows->rect;

  for (int i = part * ROWS_AT_ONCE; i < MIN ((part + 1) * ROWS_AT_ONCE, strip.height); i++) {
    const int y = (int) strip.y + i;
    const float *hollows = orple_view_row (facing->hollows, 0, i);
    for (int x = 0; x < heights.width; x++) {
      const float *at = orple_plane_row (heights, y) + x;
      const float east = slope_between (x > 0 ? (at[0] - at[-1]) * by_column : NAN,
                                        x + 1 < heights.width ? (at[1] - at[0]) * by_column : NAN);
      const float north
        = slope_between (y > 0 ? (at[0] - at[-heights.stride]) * by_row : NAN,
                         y + 1 < heights.height ? (at[heights.stride] - at[0]) * by_row : NAN);
      const float half = 0.5F / sqrtf (1 + east * east + north * north);
      const float open = 1 / (1 + orple_at_least (hollows[x] * enclosure, 0));
      facing->mip.texels[(gsize) y * heights.width + x]
        = (OrpleTexel){ { orple_texel_code (0.5F - east * half),
                          orple_texel_code (0.5F - north * half), UINT16_MAX,
                          orple_texel_code (open) } };
    }
  }
}

typedef struct {
  OrpleSink sink;
  const OrpleDaylight *daylight;
  OrpleTeam *team;
  OrpleMip mip;
} FacingSink;

static gboolean
take_hollows (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  const FacingSink *own = (const FacingSink *) sink;
  const Facing facing = { { face_rows }, own->daylight, strip, own->mip };
  orple_team_run (own->team, &facing.chore, (int) (strip->rect.height - 1) / ROWS_AT_ONCE + 1);
  return TRUE;
}

/* The grid as lines of nodes, which the sunlight passes one after another. */
typedef struct {
  int n_lines, length;
  ptrdiff_t first, next_line, next_node;
  float drift;    /* along the line, from -1 to 1, of where the light passed the one before */
  float drops[2]; /* of a ray on the way from there: from the sun's lower and upper rim */
} Sweep;

static Sweep
sweep_of (const OrpleDaylight *daylight)
{
  const OrplePlane heights = daylight->heights;
  const OrpleVector sun = daylight->sun;
  const double columns = sun.x / daylight->scale.x;
  const double rows = sun.y / daylight->scale.y;
  const gboolean by_rows = fabs (rows) >= fabs (columns);
  const double ahead = by_rows ? rows : columns;
  Sweep sweep = by_rows ? (Sweep){ heights.height, heights.width, 0, heights.width, 1 }
                        : (Sweep){ heights.width, heights.height, 0, 1, heights.width };
  if (ahead > 0) {
    sweep.first = (sweep.n_lines - 1) * sweep.next_line;
    sweep.next_line = -sweep.next_line;
  }
  sweep.drift = (float) ((by_rows ? columns : rows) / fabs (ahead));
  const double way = hypot (sun.x, sun.y) / fabs (ahead) / daylight->scale.z;
  for (int rim = 0; rim < 2; rim++)
    sweep.drops[rim] = (float) (way * tan (MAX (asin (sun.z) + (2 * rim - 1) * SUN_RADIUS, 0)));
  return sweep;
}

/* The top of the shadow at a node. It is NaN where no land lies towards the sun. */
ORPLE_INLINE float
shadow_from (const float *before, float drift, float drop)
{
  const float aside = before[drift > 0 ? 1 : -1];
  const float between = before[0] + fabsf (drift) * (aside - before[0]);
  return (fabsf (drift) < 1e-3F ? before[0] : between) - drop;
}

/* Carries the tops of two shadows across the grid: that of the sun's lower rim, and that of its
 * upper rim. A node between the two sees part of the disc, and one above both starts them anew. */
static gboolean
cast_shadows (const OrpleDaylight *daylight, OrpleMip mip, OrpleWorkshop shop, GError **error)
{
  const Sweep sweep = sweep_of (daylight);
  const ptrdiff_t room = sweep.length + 2;
  g_autofree float *tops = g_new0 (float, 4 * room);
  for (ptrdiff_t i = 0; i < 4 * room; i++)
    tops[i] = NAN;

  for (int line = 0; line < sweep.n_lines; line++) {
    if (line % LINES_BETWEEN_POLLS == 0
        && !orple_workshop_proceed (shop, (double) line / sweep.n_lines, error))
      return FALSE;
    const float *before = tops + (line % 2 == 0 ? 0 : 2 * room) + 1;
    float *now = tops + (line % 2 == 0 ? 2 * room : 0) + 1;
    for (int i = 0; i < sweep.length; i++) {
      const ptrdiff_t node = sweep.first + line * sweep.next_line + i * sweep.next_node;
      const float height = daylight->heights.data[node];
      const float partial = shadow_from (before + i, sweep.drift, sweep.drops[0]);
      const float full = shadow_from (before + room + i, sweep.drift, sweep.drops[1]);
      if (height < partial)
        mip.texels[node].codes[ORPLE_SUNLIT]
          = orple_texel_code ((height - full) / (partial - full));
      const gboolean is_passed = partial > height || isnan (height);
      now[i] = is_passed ? partial : height;
      now[room + i] = is_passed ? full : height;
    }
  }
  return TRUE;
}

OrpleMipmap *
orple_daylight_map (const OrpleDaylight *daylight, OrpleWorkshop shop, OrpleTeam *team,
                    GError **error)
{
  g_autoptr (OrpleMipmap) map
    = orple_mipmap_new (daylight->heights.width, daylight->heights.height);
  FacingSink facing = { { take_hollows }, daylight, team, map->mips[0] };
  if (!orple_render (orple_workshop_part (shop, 0, 0.7), daylight->hollows,
                     orple_rect_of_size (daylight->hollows->size), ORPLE_JOB_READ_ONCE,
                     &facing.sink, error))
    return NULL;

  const gboolean casts
    = daylight->has_shadows && daylight->scale.z > 0 && daylight->sun.z < cos (2 * SUN_RADIUS);
  if (casts && !cast_shadows (daylight, map->mips[0], orple_workshop_part (shop, 0.7, 1), error))
    return NULL;
  orple_mipmap_complete (map, team);
  return g_steal_pointer (&map);
}
