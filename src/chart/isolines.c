#include "chart/isolines.h"

#include "base/error.h"
#include "base/i18n.h"

/* The corners of a cell go clockwise from its top left. A side runs from its corner to the next. */
enum { TOP, RIGHT, BOTTOM, LEFT, N_SIDES };
static const int corner_x[N_SIDES] = { 0, 1, 1, 0 };
static const int corner_y[N_SIDES] = { 0, 0, 1, 1 };
static const int beyond_x[N_SIDES] = { 0, 1, 0, -1 };
static const int beyond_y[N_SIDES] = { -1, 0, 1, 0 };

enum { ROWS_BETWEEN_POLLS = 16, NO_BAND = G_MININT32, MOST_BANDS = 1 << 29 };

typedef struct {
  OrplePlane heights;
  OrpleGeo geo;
  OrpleLevels levels;
  gint32 *bands; /* for each node, the number of the highest level that is not above it */
  double first_band;
  /* A ring must cross an edge that runs along a row. Each such crossing has a bit that says whether
   * it is traced, and each node has the index of the first on the edge to its right. */
  guint32 *first_crossings;
  guint8 *traced;
  GArray *line; /* of OrpleVertex */
  OrpleFeatures *features;
} Tracer;

/* Where a line comes into a cell. The side starts below the level, and ends above it. */
typedef struct {
  int x, y, side;
} Gate;

double
orple_round_interval (OrpleRange range, int most)
{
  const double least = (range.high - range.low) / most;
  if (!(least > 0))
    return 1;
  const double power = floor (log10 (least));
  const double unit = pow (10, fabs (power));
  const double rest = power < 0 ? least * unit : least / unit;
  const double digit = rest <= 1 ? 1 : rest <= 2 ? 2 : rest <= 5 ? 5 : 10;
  return power < 0 ? digit / unit : digit * unit;
}

/* Three tenths are 0.3, and not 3 times 0.1. */
static double
height_of (const Tracer *tracer, gint32 level)
{
  const OrpleLevels levels = tracer->levels;
  const double count = tracer->first_band + level;
  const double scale = 1e9;
  const double whole = round (levels.interval * scale);
  return levels.base
         + (whole / scale == levels.interval && levels.interval != floor (levels.interval)
              ? count * whole / scale
              : count * levels.interval);
}

static gsize
node_of (const Tracer *tracer, int x, int y, int corner)
{
  return (gsize) (y + corner_y[corner % N_SIDES]) * tracer->heights.width + x
         + corner_x[corner % N_SIDES];
}

static gint32
band_of (const Tracer *tracer, int x, int y, int corner)
{
  return tracer->bands[node_of (tracer, x, y, corner)];
}

static gboolean
is_cell (const Tracer *tracer, int x, int y)
{
  return x >= 0 && y >= 0 && x + 1 < tracer->heights.width && y + 1 < tracer->heights.height
         && band_of (tracer, x, y, 0) != NO_BAND && band_of (tracer, x, y, 1) != NO_BAND
         && band_of (tracer, x, y, 2) != NO_BAND && band_of (tracer, x, y, 3) != NO_BAND;
}

/* Of a side that is the top or the bottom. */
static gsize
crossing_of (const Tracer *tracer, Gate gate, gint32 level)
{
  const gsize node = node_of (tracer, gate.x, gate.y, gate.side == TOP ? 0 : 3);
  return tracer->first_crossings[node]
         + (gsize) (level - MIN (tracer->bands[node], tracer->bands[node + 1]) - 1);
}

/* Both cells of a side get the same vertex, as it is measured from the same end. */
static void
pass (Tracer *tracer, Gate gate, gint32 level, double height)
{
  if (gate.side % 2 == 0) {
    const gsize crossing = crossing_of (tracer, gate, level);
    tracer->traced[crossing / 8] |= (guint8) (1U << crossing % 8);
  }
  const int x = gate.x + (gate.side == RIGHT);
  const int y = gate.y + (gate.side == BOTTOM);
  const float *from = orple_plane_row (tracer->heights, y) + x;
  const double to = (double) from[gate.side % 2 == 0 ? 1 : tracer->heights.stride];
  const double share = CLAMP ((height - (double) *from) / (to - (double) *from), 0, 1);
  const OrpleVertex vertex
    = { tracer->geo.x + tracer->geo.dx * (x + (gate.side % 2 == 0 ? share : 0)),
        tracer->geo.y + tracer->geo.dy * (y + (gate.side % 2 == 0 ? 0 : share)), height, NAN };

  const GArray *line = tracer->line;
  const OrpleVertex *last
    = line->len > 0 ? &g_array_index (line, OrpleVertex, line->len - 1) : NULL;
  if (last == NULL || last->x != vertex.x || last->y != vertex.y)
    g_array_append_val (tracer->line, vertex);
}

/* At a saddle, the height of the bilinear surface there says which corners are joined. */
static int
way_out (const Tracer *tracer, Gate gate, gint32 level, double height)
{
  const gboolean far_is_above = band_of (tracer, gate.x, gate.y, gate.side + 2) >= level;
  const gboolean last_is_above = band_of (tracer, gate.x, gate.y, gate.side + 3) >= level;
  int turn = !far_is_above ? 1 : !last_is_above ? 2 : 3;
  if (!far_is_above && last_is_above) {
    double above[N_SIDES];
    for (int i = 0; i < N_SIDES; i++)
      above[i]
        = (double) tracer->heights.data[node_of (tracer, gate.x, gate.y, gate.side + i)] - height;
    turn = above[1] * above[3] >= above[0] * above[2] ? 3 : 1;
  }
  return (gate.side + turn) % N_SIDES;
}

static void
trace (Tracer *tracer, Gate start, gint32 level)
{
  const double height = height_of (tracer, level);
  g_array_set_size (tracer->line, 0);
  pass (tracer, start, level, height);
  Gate gate = start;
  do {
    const int side = way_out (tracer, gate, level, height);
    gate = (Gate){ gate.x + beyond_x[side], gate.y + beyond_y[side], (side + 2) % N_SIDES };
    pass (tracer, gate, level, height);
  } while (is_cell (tracer, gate.x, gate.y)
           && (gate.x != start.x || gate.y != start.y || gate.side != start.side));

  /* A summit that just reaches the level leaves one vertex. */
  const guint n = tracer->line->len;
  const gboolean is_mirrored = tracer->geo.dx * tracer->geo.dy > 0;
  if (n > 1)
    orple_features_start_line (tracer->features);
  for (guint i = 0; n > 1 && i < n; i++)
    orple_features_add (tracer->features,
                        g_array_index (tracer->line, OrpleVertex, is_mirrored ? n - 1 - i : i));
}

/* Lines that come in from outside; or else rings, of which each goes down through some top. */
static void
trace_row (Tracer *tracer, int y, gboolean of_rings)
{
  for (int x = 0; x + 1 < tracer->heights.width; x++) {
    for (int side = 0; side < (of_rings ? 1 : N_SIDES); side++) {
      const gint32 low = band_of (tracer, x, y, side);
      const gint32 high = band_of (tracer, x, y, side + 1);
      if (low >= high || !is_cell (tracer, x, y)
          || is_cell (tracer, x + beyond_x[side], y + beyond_y[side]) != of_rings)
        continue;
      const Gate gate = { x, y, side };
      for (gint32 level = low + 1; level <= high; level++) {
        const gsize crossing = of_rings ? crossing_of (tracer, gate, level) : 0;
        if (!of_rings || (tracer->traced[crossing / 8] >> crossing % 8 & 1) == 0)
          trace (tracer, gate, level);
      }
    }
  }
}

static gint64
levels_between (gint32 a, gint32 b)
{
  return a == NO_BAND || b == NO_BAND ? 0 : ABS ((gint64) a - b);
}

/* Fills in the bands and the crossings. FALSE if the lines would have too many vertices. */
static gboolean
count_crossings (Tracer *tracer)
{
  const gsize width = tracer->heights.width;
  const gsize n_nodes = width * tracer->heights.height;
  tracer->first_band = NAN;
  for (gsize i = 0; i < n_nodes; i++) {
    const double band
      = floor (((double) tracer->heights.data[i] - tracer->levels.base) / tracer->levels.interval);
    tracer->first_band = isnan (tracer->first_band) ? band : tracer->first_band;
    if (!isnan (band) && !(fabs (band - tracer->first_band) < MOST_BANDS))
      return FALSE;
    tracer->bands[i] = isnan (band) ? NO_BAND : (gint32) (band - tracer->first_band);
  }

  gint64 along = 0;
  gint64 down = 0;
  for (gsize row = 0; row < n_nodes; row += width) {
    for (gsize i = row; i < row + width; i++) {
      tracer->first_crossings[i] = (guint32) along;
      along += i + 1 < row + width ? levels_between (tracer->bands[i], tracer->bands[i + 1]) : 0;
      down += row > 0 ? levels_between (tracer->bands[i], tracer->bands[i - width]) : 0;
    }
    if (along + down > ORPLE_MAX_CONTOUR_VERTICES)
      return FALSE;
  }
  tracer->traced = g_new0 (guint8, along / 8 + 1);
  return TRUE;
}

OrpleFeatures *
orple_trace_isolines (OrplePlane heights, OrpleGeo geo, OrpleLevels levels, OrpleWorkshop shop,
                      GError **error)
{
  g_autofree gint32 *bands = g_new0 (gint32, (gsize) heights.width * heights.height);
  g_autofree guint32 *first_crossings = g_new0 (guint32, (gsize) heights.width * heights.height);
  g_autoptr (GArray) line = g_array_new (FALSE, FALSE, sizeof (OrpleVertex));
  g_autoptr (OrpleFeatures) features = orple_features_new (geo.crs);
  Tracer tracer = { heights, geo, levels, bands, 0, first_crossings, NULL, line, features };
  if (!count_crossings (&tracer)) {
    orple_fail (error, ORPLE_ERROR_GRAPH,
                _ ("contours every %g would have more than %d vertices; choose a wider interval"),
                levels.interval, ORPLE_MAX_CONTOUR_VERTICES);
    return NULL;
  }

  g_autofree guint8 *traced = tracer.traced;
  const int n_rows = heights.height - 1;
  for (int i = 0; i < 2 * n_rows; i++) {
    if (i % ROWS_BETWEEN_POLLS == 0 && !orple_workshop_proceed (shop, 0.5 * i / n_rows, error))
      return NULL;
    trace_row (&tracer, i % n_rows, i >= n_rows);
  }
  return g_steal_pointer (&features);
}
