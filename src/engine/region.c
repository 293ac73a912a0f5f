#include "engine/region.h"

/* A regional raster, and a rectangle round all that is needed of it. */
typedef struct {
  const OrpleRaster *raster;
  OrpleRect rect;
  OrpleKey key;
} Part;

gboolean
orple_site_has (const OrpleSite *site, OrpleKey key)
{
  return orple_cache_find (site->cache, &(OrpleTileId){ key, site->column, site->row }) != NULL;
}

/* Parts are sorted by falling index, so each comes before its inputs. It is added if it is new. */
static Part *
find_part (GArray *parts, const OrpleRaster *raster)
{
  guint low = 0;
  guint high = parts->len;
  while (low < high) {
    const guint middle = (low + high) / 2;
    if (g_array_index (parts, Part, middle).raster->index > raster->index)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == parts->len || g_array_index (parts, Part, low).raster != raster)
    g_array_insert_vals (parts, low, &(Part){ raster }, 1);
  return &g_array_index (parts, Part, low);
}

static void
add_needs (GArray *parts, const OrpleRaster *raster, OrpleRect rect)
{
  for (int i = 0; i < raster->n_inputs && !orple_rect_is_empty (rect); i++) {
    const OrpleRaster *input = raster->inputs[i];
    if (input->regional_depth == 0)
      continue;
    Part *part = find_part (parts, input);
    part->rect = orple_rect_union (part->rect, orple_raster_reads (raster, i, rect));
  }
}

static OrpleKey
key_of (GArray *parts, const OrpleRaster *raster, OrpleRect rect)
{
  if (orple_rect_is_empty (rect))
    return (OrpleKey){ 0 };
  if (raster->op->identify != NULL)
    return raster->op->identify (raster, rect);

  OrpleKey key = raster->own_key;
  for (int i = 0; i < raster->n_inputs; i++) {
    const OrpleRaster *input = raster->inputs[i];
    key = orple_key_add_key (key, input->regional_depth > 0 ? find_part (parts, input)->key
                                                            : input->key);
  }
  return key;
}

OrpleKey
orple_raster_key_within (const OrpleRaster *raster, OrpleRect rect)
{
  if (raster->regional_depth == 0)
    return raster->key;

  g_autoptr (GArray) parts = g_array_new (FALSE, FALSE, sizeof (Part));
  find_part (parts, raster)->rect = rect;
  for (guint i = 0; i < parts->len; i++)
    add_needs (parts, g_array_index (parts, Part, i).raster, g_array_index (parts, Part, i).rect);
  for (guint i = parts->len; i > 0; i--) {
    Part *part = &g_array_index (parts, Part, i - 1);
    part->key = key_of (parts, part->raster, part->rect);
  }
  return g_array_index (parts, Part, 0).key;
}
