/* Shared by the files of this module. See gdal/cartographer.h for the functions that it exports. */
#pragma once

#include <gdal.h>
#include <ogr_srs_api.h>

#include "base/error.h"
#include "base/i18n.h"
#include "gdal/cartographer.h"

/* In place of today's, so that the same render gives the same file. */
#define ORPLE_FIXED_DATE "2000-01-01"

/* The right to use GDAL, which is set up on the first turn. Hold it with g_auto(). */
typedef gboolean OrpleTurn;
OrpleTurn orple_gdal_take_turn (void);
void orple_gdal_end_turn (OrpleTurn turn);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OrpleTurn, orple_gdal_end_turn, FALSE)
#define ORPLE_GDAL_TURN G_GNUC_UNUSED g_auto (OrpleTurn) turn = orple_gdal_take_turn ()

G_DEFINE_AUTO_CLEANUP_FREE_FUNC (GDALDatasetH, GDALClose, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRSpatialReferenceH, OSRRelease, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRFeatureH, OGR_F_Destroy, NULL)
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OGRGeometryH, OGR_G_DestroyGeometry, NULL)

/* These are for use within a turn. */

/* Whether GDAL has reported a failure in this turn, or asked for something from the network. */
gboolean orple_gdal_has_failed (void);
gboolean orple_gdal_was_denied (void);
/* Sets `error` to `what`, followed by GDAL's first complaint. Returns FALSE. */
gboolean orple_gdal_fail (GError **error, const char *what);
GDALDatasetH orple_gdal_open (const char *path, unsigned kind, const char *const *drivers,
                              GError **error);
/* Takes a file out of GDAL's memory. NULL if there is none. */
GBytes *orple_gdal_seize (const char *path);

/* NULL and an unknown system stand for each other. x is east in what the second returns. */
OrpleCrs orple_gdal_crs_of (OGRSpatialReferenceH system);
OGRSpatialReferenceH orple_gdal_system_of (OrpleCrs crs);

/* These take a turn themselves. */

gboolean orple_gdal_parse_crs (const char *text, OrpleCrs *crs);
gboolean orple_gdal_agree (OrpleCrs a, OrpleCrs b);
gboolean orple_gdal_transform (OrpleCrs from, OrpleCrs to, OrpleSpot *spots, gsize n);
char *orple_gdal_print_prj (OrpleCrs crs);
GBytes *orple_gdal_make_geotiff (OrpleCrs crs);
gboolean orple_gdal_read_vectors (const OrpleFile *file, OrpleVectorFormat format,
                                  OrpleHarvest *harvest, GError **error);
GArray *orple_gdal_write_vectors (const OrpleFeatures *features, gboolean is_lines,
                                  const char *layer, OrpleVectorFormat format, GError **error);
OrpleDataset *orple_gdal_open_grid (const char *path, OrpleBandFacts *facts, GError **error);
gboolean orple_gdal_read_grid (OrpleDataset *dataset, OrpleRect rect, float *values,
                               ptrdiff_t stride, GError **error);
void orple_gdal_close_grid (OrpleDataset *dataset);

/* By OrpleVectorFormat. */
extern const char *const orple_gdal_vector_drivers[];
