#include "preview/sorting.h"

#include <string.h>

#include "maps/load.h"

const char *const orple_image_suffixes[]
  = { "png", "jpg", "jpeg", "tif", "tiff", "exr", "asc", "hgt", "dem", NULL };
const char *const orple_feature_suffixes[]
  = { "csv", "tsv", "txt", "xyz", "dat", "gmt", "geojson", "json", "shp", "gpkg", NULL };

static gboolean
has_suffix (const char *path, const char *const *suffixes)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *suffix = g_ascii_strdown (dot != NULL ? dot + 1 : "", -1);
  return g_strv_contains (suffixes, suffix);
}

gboolean
orple_path_has_features (const char *path)
{
  return has_suffix (path, orple_feature_suffixes);
}

gboolean
orple_path_is_sidecar (const char *path)
{
  return has_suffix (path, ORPLE_CHOICES ("shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx"));
}

/* A file that cannot be read is taken for points, whose loader then says why. */
OrpleType
orple_path_type (const char *path)
{
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return ORPLE_TYPE_STACK;
  if (!orple_path_has_features (path))
    return ORPLE_TYPE_IMAGE;
  if (orple_features_format (path) == NULL && has_suffix (path, ORPLE_CHOICES ("txt", "dat")))
    return ORPLE_TYPE_IMAGE;
  g_autoptr (OrpleFeatures) features
    = orple_features_load (path, &(OrpleQuery){ ORPLE_WANTS_EITHER, .nodata = NAN }, NULL, NULL);
  return features != NULL && features->starts->len > 0 ? ORPLE_TYPE_LINES : ORPLE_TYPE_POINTS;
}

/* Higher is better, and 0 will not do. Lines also give points, and a table may be read as either.
 */
static int
suitability (const OrplePort *port, const OrpleCard *card, const char *name, OrpleType type)
{
  enum { SAME = 1, SAME_AND_NEEDED, EMPTY, NEW_POINTS, NEEDED_AND_EMPTY, BOTH, NAMED };
  const gboolean is_empty = orple_tree_get (card->tree, "sample") == NULL;
  const gboolean is_needed = orple_port_is_required (port);
  if (!orple_type_has_features (port->type))
    return 0;
  if (port->type != type)
    return is_needed && is_empty ? NEEDED_AND_EMPTY : 0;
  if (strstr (name, port->name) != NULL)
    return NAMED;
  if (is_empty)
    return is_needed ? BOTH : EMPTY;
  return !is_needed ? SAME : type == ORPLE_TYPE_POINTS ? NEW_POINTS : SAME_AND_NEEDED;
}

const OrpleCard *
orple_input_for_features (const OrpleDiagram *diagram, const char *path, OrpleType type,
                          GPtrArray *taken)
{
  g_autofree char *base = g_path_get_basename (path);
  g_autofree char *name = g_ascii_strdown (base, -1);
  const OrpleCard *best = NULL;
  int most = 0;
  for (const OrplePort *port = diagram->graph->inputs;
       diagram->graph == diagram->graph->file && port->name != NULL; port++) {
    const OrpleCard *card = orple_diagram_card (diagram, port->name);
    const int own = g_ptr_array_find (taken, card, NULL) ? 0 : suitability (port, card, name, type);
    best = own > most ? card : best;
    most = MAX (most, own);
  }
  return best;
}
