#include "engine/region.h"

#include "engine/extent.h"

gboolean
orple_site_has (const OrpleSite *site, OrpleKey key)
{
  return orple_cache_find (site->cache, &(OrpleTileId){ key, site->column, site->row }) != NULL;
}

/* `keys` has one for each extent, and those upstream of this one are set. */
static OrpleKey
key_of (const GArray *extents, const OrpleKey *keys, guint index)
{
  const OrpleExtent *extent = &g_array_index (extents, OrpleExtent, index);
  const OrpleRaster *raster = extent->raster;
  if (raster->op->identify != NULL)
    return raster->op->identify (raster, extent->rect);

  OrpleKey key = raster->own_key;
  for (int i = 0; i < raster->n_inputs; i++) {
    const OrpleRaster *input = raster->inputs[i];
    const int found = orple_extents_find (extents, input);
    const OrpleKey part = found >= 0 ? keys[found] : (OrpleKey){ 0 };
    key = orple_key_add_key (key, input->regional_depth > 0 ? part : input->key);
  }
  return key;
}

OrpleKey
orple_raster_key_within (const OrpleRaster *raster, OrpleRect rect)
{
  if (raster->regional_depth == 0)
    return raster->key;
  if (orple_rect_is_empty (rect))
    return (OrpleKey){ 0 };

  g_autoptr (GArray) extents = orple_extents_new_regional (raster, rect);
  g_autofree OrpleKey *keys = g_new0 (OrpleKey, extents->len);
  for (guint i = extents->len; i > 0; i--)
    keys[i - 1] = key_of (extents, keys, i - 1);
  return keys[0];
}
