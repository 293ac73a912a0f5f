#include "maps/reproject.h"

#include "base/error.h"
#include "base/i18n.h"
#include "maps/crs.h"

enum { LATTICE = 33 };

static gboolean
fail_between (const char *cause, OrpleCrs from, OrpleCrs to, GError **error)
{
  g_autofree char *first = orple_crs_describe (from);
  g_autofree char *second = orple_crs_describe (to);
  return orple_fail (error, ORPLE_ERROR_GRAPH, _ ("cannot reproject from %s to %s: %s"), first,
                     second, cause);
}

static gboolean
fail_outside (OrpleCrs from, OrpleCrs to, GError **error)
{
  return fail_between (_ ("some places lie outside one of them; check the system of each file"),
                       from, to, error);
}

gboolean
orple_spots_to_crs (OrpleSpot *spots, gsize n, OrpleCrs from, OrpleCrs to, GError **error)
{
  if (orple_crs_agree (from, to))
    return TRUE;
  const OrpleCartographer *gdal = orple_cartographer (error);
  return gdal != NULL
         && (gdal->transform (from, to, spots, n)
             || fail_between (_ ("no way between them is known"), from, to, error));
}

gboolean
orple_bounds_to_crs (OrpleBounds *bounds, OrpleCrs from, OrpleCrs to, GError **error)
{
  if (!(bounds->west <= bounds->east) || orple_crs_agree (from, to))
    return TRUE;
  OrpleSpot spots[LATTICE * LATTICE];
  for (int y = 0; y < LATTICE; y++) {
    for (int x = 0; x < LATTICE; x++)
      spots[y * LATTICE + x]
        = (OrpleSpot){ bounds->west + (bounds->east - bounds->west) * x / (LATTICE - 1),
                       bounds->south + (bounds->north - bounds->south) * y / (LATTICE - 1) };
  }
  if (!orple_spots_to_crs (spots, G_N_ELEMENTS (spots), from, to, error))
    return FALSE;

  *bounds = ORPLE_NO_BOUNDS;
  for (gsize i = 0; i < G_N_ELEMENTS (spots); i++)
    *bounds = orple_bounds_join (*bounds,
                                 (OrpleBounds){ spots[i].x, spots[i].x, spots[i].y, spots[i].y });
  return bounds->west <= bounds->east || fail_outside (from, to, error);
}

OrpleFeatures *
orple_features_in_crs (OrpleFeatures *features, OrpleCrs crs, GError **error)
{
  if (orple_crs_agree (features->crs, crs))
    return orple_features_ref (features);

  const guint n = features->vertices->len;
  g_autofree OrpleSpot *spots = g_new (OrpleSpot, n);
  for (guint i = 0; i < n; i++)
    spots[i] = (OrpleSpot){ orple_features_vertex (features, i)->x,
                            orple_features_vertex (features, i)->y };
  if (!orple_spots_to_crs (spots, n, features->crs, crs, error))
    return NULL;

  g_autoptr (OrpleFeatures) moved = orple_features_new (crs);
  moved->hint = g_strdup (features->hint);
  g_array_append_vals (moved->starts, features->starts->data, features->starts->len);
  for (guint i = 0; i < n; i++) {
    const OrpleVertex *vertex = orple_features_vertex (features, i);
    if (isnan (spots[i].x)) {
      fail_outside (features->crs, crs, error);
      return NULL;
    }
    orple_features_add (moved, (OrpleVertex){ spots[i].x, spots[i].y, vertex->z, vertex->sigma });
  }
  return g_steal_pointer (&moved);
}
