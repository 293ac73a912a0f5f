/* Points, lines and grids as text. The formats that other libraries parse are passed over. */
#include <glib/gstdio.h>

#include "base/limits.h"
#include "fuzz/targets.h"
#include "io/reader.h"
#include "maps/load.h"

static void
assert_sound_features (const OrpleFeatures *features)
{
  const OrpleBounds bounds = features->bounds;
  for (guint i = 0; i < features->vertices->len; i++) {
    const OrpleVertex *vertex = orple_features_vertex (features, i);
    g_assert_true (vertex->x >= bounds.west && vertex->x <= bounds.east);
    g_assert_true (vertex->y >= bounds.south && vertex->y <= bounds.north);
    g_assert_cmpfloat (fmax (fabs (vertex->x), fabs (vertex->y)), <=, ORPLE_MAX_COORDINATE);
    g_assert_false (isinf (vertex->z) || isinf (vertex->sigma) || vertex->sigma < 0);
  }

  guint n_in_lines = 0;
  for (guint i = 0; i < features->starts->len; i++) {
    g_assert_cmpuint (orple_features_line (features, i).n, >, 0);
    n_in_lines += orple_features_line (features, i).n;
  }
  g_assert_true (n_in_lines == 0 || n_in_lines == features->vertices->len);
  g_assert_true (features->warnings == NULL || g_utf8_validate (features->warnings, -1, NULL));
}

static void
assert_clear_error (const GError *error, const char *path)
{
  g_assert_true (g_str_has_prefix (error->message, path));
  g_assert_true (g_utf8_validate (error->message, -1, NULL));
}

gboolean
fuzz_points (const char *input, gsize length)
{
  const OrpleQuery *const queries[] = {
    &(OrpleQuery){ ORPLE_WANTS_POINTS, .nodata = NAN },
    &(OrpleQuery){ ORPLE_WANTS_LINES, .nodata = NAN },
    &(OrpleQuery){ ORPLE_WANTS_EITHER, .nodata = 0, .decimal_mark = ',' },
    &(OrpleQuery){ ORPLE_WANTS_POINTS, { "2", "1", "z", "4" }, .nodata = NAN, .decimal_mark = '.' },
    &(OrpleQuery){
      ORPLE_WANTS_LINES, { [ORPLE_ROLE_Z] = "none" }, .nodata = NAN, .owner = "lines" },
  };
  g_autofree char *path = fuzz_write (input, length);
  const gboolean is_text = g_strcmp0 (orple_features_format (path), "text") == 0;
  gboolean is_accepted = FALSE;
  for (gsize i = 0; is_text && i < G_N_ELEMENTS (queries); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (OrpleFeatures) features = orple_features_load (path, queries[i], NULL, &error);
    if (features != NULL)
      assert_sound_features (features);
    else
      assert_clear_error (error, path);
    is_accepted |= features != NULL;
  }
  g_assert_no_errno (g_remove (path));
  return is_accepted;
}

static gboolean
read_grid (const char *path, GError **error)
{
  g_autoptr (OrpleReader) reader = orple_reader_new (path, error);
  if (reader == NULL)
    return FALSE;
  const OrpleGeo geo = reader->header.geo;
  g_assert_true (isfinite (geo.x) && isfinite (geo.y) && isfinite (geo.dx) && isfinite (geo.dy));

  const OrpleSize size = reader->header.size;
  g_autofree float *row = g_new (float, size.width);
  for (int64_t y = 0; y < size.height; y++) {
    if (!orple_reader_read (reader, &(OrpleRows){ { 0, y, size.width, 1 }, (guint8 *) row }, error))
      return FALSE;
    for (int64_t x = 0; x < size.width; x++)
      g_assert_false (isinf (row[x]));
  }
  return TRUE;
}

gboolean
fuzz_grid (const char *input, gsize length)
{
  if (length < ORPLE_MAGIC_BYTES
      || orple_format_of_content ((const guint8 *) input) != &orple_ascii_grid_format)
    return FALSE;
  g_autofree char *path = fuzz_write (input, length);
  g_autoptr (GError) error = NULL;
  const gboolean is_accepted = read_grid (path, &error);
  if (!is_accepted)
    assert_clear_error (error, path);
  g_assert_no_errno (g_remove (path));
  return is_accepted;
}
