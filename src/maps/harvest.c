#include "maps/harvest.h"

#include <inttypes.h>
#include <sys/mman.h>

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "base/lines.h"

enum { HUGE_PAGE = 2 << 20, MOST_EXPECTED = 8 << 20 };

OrpleHarvest
orple_harvest_start (const char *path, const OrpleQuery *query)
{
  return (OrpleHarvest){ path, query, orple_features_new ((OrpleCrs){ 0 }),
                         .is_lines = query->wish == ORPLE_WANTS_LINES, .starts_line = TRUE };
}

void
orple_harvest_clear (OrpleHarvest *harvest)
{
  g_clear_pointer (&harvest->features, orple_features_unref);
}

/* Touching fresh memory in small pages would take longer than parsing what goes there. */
void
orple_harvest_expect (OrpleHarvest *harvest, double n)
{
  GArray *vertices = harvest->features->vertices;
  const guint room = (guint) CLAMP (n, 0, MOST_EXPECTED);
  const gsize bytes = room * sizeof (OrpleVertex);
  if (vertices->len > 0 || bytes < 2 * (gsize) HUGE_PAGE)
    return;
  g_array_set_size (g_array_set_size (vertices, room), 0);
  const gsize skipped = -(uintptr_t) vertices->data % HUGE_PAGE;
  (void) madvise (vertices->data + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE,
                  MADV_HUGEPAGE);
}

static gboolean
is_nodata (const OrpleHarvest *harvest, double z)
{
  return !(fabs (z) < ORPLE_LEAST_BLANK) || z == -9999 || z == -99999 || z == -32768
         || z == harvest->query->nodata;
}

gboolean
orple_harvest_add (OrpleHarvest *harvest, OrpleVertex vertex, int64_t line, GError **error)
{
  if (isnan (vertex.x) || isnan (vertex.y)) {
    harvest->n_without_place++;
    harvest->starts_line = TRUE;
    return TRUE;
  }
  if (fabs (vertex.x) > ORPLE_MAX_COORDINATE || fabs (vertex.y) > ORPLE_MAX_COORDINATE)
    return orple_fail (error, ORPLE_ERROR_LIMIT,
                       _ ("a coordinate is too large; the limit is 1e15"));
  if (harvest->features->vertices->len >= ORPLE_MAX_VERTICES)
    return orple_fail (error, ORPLE_ERROR_LIMIT, _ ("too many points; the limit is %d"),
                       ORPLE_MAX_VERTICES);

  if (is_nodata (harvest, vertex.z)) {
    vertex.z = NAN;
    if (harvest->has_heights && harvest->n_without_height++ == 0)
      harvest->first_without_height = line;
    if (harvest->has_heights && !harvest->is_lines)
      return TRUE;
  }
  if (is_nodata (harvest, vertex.sigma) || isnan (vertex.z))
    vertex.sigma = NAN;
  if (vertex.sigma <= 0) {
    g_autofree char *setting = orple_query_example (harvest->query, "sigma", "none");
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("sigma has to be above 0; correct it, or leave them all out with %s"),
                       setting);
  }

  if (harvest->is_lines && harvest->starts_line)
    orple_features_start_line (harvest->features);
  harvest->starts_line = FALSE;
  orple_features_add (harvest->features, vertex);
  return TRUE;
}

void
orple_harvest_warn (OrpleHarvest *harvest, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  orple_add_line (&harvest->features->warnings, "%s: %s", harvest->path, message);
}

static void
warn_of_losses (OrpleHarvest *harvest)
{
  const int64_t n = harvest->n_without_height;
  g_autofree char *first
    = harvest->first_without_height > 0
        ? g_strdup_printf (_ (", first on line %" PRId64), harvest->first_without_height)
        : g_strdup ("");
  if (n > 0 && harvest->is_lines)
    orple_harvest_warn (harvest,
                        NGETTEXT ("%" PRId64 " vertex has an empty or nodata height%s",
                                  "%" PRId64 " vertices have an empty or nodata height%s", n),
                        n, first);
  else if (n > 0)
    orple_harvest_warn (harvest,
                        NGETTEXT ("skipped %" PRId64 " point with an empty or nodata height%s",
                                  "skipped %" PRId64 " points with an empty or nodata height%s", n),
                        n, first);
  if (harvest->n_without_place > 0)
    orple_harvest_warn (harvest,
                        NGETTEXT ("skipped %" PRId64 " record without coordinates",
                                  "skipped %" PRId64 " records without coordinates",
                                  harvest->n_without_place),
                        harvest->n_without_place);
}

/* One line that goes to and fro across its own bounds, at every height, is a survey. */
static gboolean
is_scribble (const OrpleFeatures *features)
{
  enum { MOST_CROSSINGS = 10 };
  const OrpleBounds bounds = features->bounds;
  double length = 0;
  for (guint i = 1; features->starts->len == 1 && i < features->vertices->len; i++) {
    const OrpleVertex *to = orple_features_vertex (features, i);
    length += fabs (to->z - to[-1].z) > 0 ? hypot (to->x - to[-1].x, to->y - to[-1].y) : 0;
  }
  return length > MOST_CROSSINGS * hypot (bounds.east - bounds.west, bounds.north - bounds.south);
}

OrpleFeatures *
orple_harvest_finish (OrpleHarvest *harvest, GError **error)
{
  if (is_scribble (harvest->features)) {
    orple_fail (error, ORPLE_ERROR_FILE,
                _ ("%s: this looks like a table of points, where lines are needed; points go to "
                   "grid-points, and two files of them through join-points"),
                harvest->path);
    return NULL;
  }
  if (harvest->features->vertices->len > 0) {
    warn_of_losses (harvest);
    return g_steal_pointer (&harvest->features);
  }

  g_autofree char *setting = orple_query_example (harvest->query, "z", _ ("NAME"));
  if (harvest->n_without_height > 0)
    orple_fail (error, ORPLE_ERROR_FILE,
                _ ("%s: every height is empty or nodata; choose another column with %s"),
                harvest->path, setting);
  else
    orple_fail (error, ORPLE_ERROR_FILE,
                harvest->is_lines ? _ ("%s: the file has no lines")
                                  : _ ("%s: the file has no points"),
                harvest->path);
  return NULL;
}
