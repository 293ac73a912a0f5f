/* Coordinate reference systems. */
#include <cpl_conv.h>
#include <string.h>

#include "gdal/private.h"

enum { BATCH = 4096, LEAST_CONFIDENCE = 90, MOST_ROUTES = 64 };

/* Finding one takes a search of PROJ's database, so they are kept. */
typedef struct {
  const char *from, *to;
  gboolean agree;
  OGRCoordinateTransformationH transformation; /* NULL until it is needed, or if there is none */
} Route;

static Route routes[MOST_ROUTES];
static guint n_routes_made;

OrpleCrs
orple_gdal_crs_of (OGRSpatialReferenceH system)
{
  static const char *const options[] = { "FORMAT=WKT2_2019", "MULTILINE=NO", NULL };
  char *wkt = NULL;
  OrpleCrs crs = { 0 };
  /* A GeoPackage has a stand-in of this name where it has none. */
  if (system != NULL && (OSRIsGeographic (system) || OSRIsProjected (system))
      && g_strcmp0 (OSRGetName (system), "Undefined geographic SRS") != 0
      && OSRExportToWktEx (system, &wkt, options) == OGRERR_NONE)
    crs = (OrpleCrs){ g_intern_string (wkt), OSRIsGeographic (system),
                      OSRIsGeographic (system) ? 0 : OSRGetLinearUnits (system, NULL) };
  CPLFree (wkt);
  return crs;
}

OGRSpatialReferenceH
orple_gdal_system_of (OrpleCrs crs)
{
  OGRSpatialReferenceH system = crs.wkt != NULL ? OSRNewSpatialReference (crs.wkt) : NULL;
  if (system != NULL)
    OSRSetAxisMappingStrategy (system, OAMS_TRADITIONAL_GIS_ORDER);
  return system;
}

/* GDAL's own reader of any text would also take it for a file name or an address. */
static OGRErr
import (OGRSpatialReferenceH system, const char *text)
{
  gint64 code = 0;
  if (g_ascii_string_to_signed (text, 10, 1, G_MAXINT, &code, NULL))
    return OSRImportFromEPSG (system, (int) code);
  if (g_regex_match_simple ("^(EPSG|ESRI|IGNF|OGC|IAU_2015|urn:ogc:def:crs):[\\w:.+]+$", text,
                            G_REGEX_CASELESS | G_REGEX_RAW, 0))
    return OSRSetFromUserInput (system, text);
  if (*text == '+')
    return strchr (text, '/') == NULL ? OSRImportFromProj4 (system, text) : OGRERR_FAILURE;

  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  if (g_ascii_strncasecmp (text, "Projection", strlen ("Projection")) == 0)
    return OSRImportFromESRI (system, lines);
  g_autofree char *wkt = g_strjoinv (" ", lines);
  char *rest = wkt;
  return strchr (text, '[') != NULL ? OSRImportFromWkt (system, &rest)
                                    : OSRSetWellKnownGeogCS (system, text);
}

/* A .prj file has no code, which other formats need to name a system. */
static OrpleCrs
identify (OGRSpatialReferenceH system)
{
  int n = 0;
  int *confidences = NULL;
  OGRSpatialReferenceH *matches = OSRGetAuthorityCode (system, NULL) == NULL
                                    ? OSRFindMatches (system, NULL, &n, &confidences)
                                    : NULL;
  const gboolean is_clear
    = n > 0 && confidences[0] >= LEAST_CONFIDENCE && (n == 1 || confidences[1] < confidences[0]);
  const OrpleCrs crs = orple_gdal_crs_of (is_clear ? matches[0] : system);
  OSRFreeSRSArray (matches);
  CPLFree (confidences);
  return crs;
}

gboolean
orple_gdal_parse_crs (const char *text, OrpleCrs *crs)
{
  ORPLE_GDAL_TURN;
  g_autofree char *trimmed = g_strstrip (g_strdup (text));
  g_auto (OGRSpatialReferenceH) system = OSRNewSpatialReference (NULL);
  if (import (system, trimmed) != OGRERR_NONE)
    return FALSE;
  *crs = *trimmed == '+' ? orple_gdal_crs_of (system) : identify (system);
  /* The grid of a building site is sound, but has no place on the globe. */
  return crs->wkt != NULL || OSRIsLocal (system);
}

static OGRSpatialReferenceH
horizontal_system_of (const char *wkt)
{
  OGRSpatialReferenceH system = orple_gdal_system_of ((OrpleCrs){ wkt });
  if (system != NULL)
    OSRDemoteTo2D (system, NULL);
  return system;
}

static Route *
find_route (OrpleCrs from, OrpleCrs to)
{
  for (guint i = 0; i < MOST_ROUTES; i++) {
    if (routes[i].from == from.wkt && routes[i].to == to.wkt)
      return &routes[i];
  }
  static const char *const options[] = { "IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                         "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS", NULL };
  g_auto (OGRSpatialReferenceH) a = horizontal_system_of (from.wkt);
  g_auto (OGRSpatialReferenceH) b = horizontal_system_of (to.wkt);
  Route *route = &routes[n_routes_made++ % MOST_ROUTES];
  g_clear_pointer (&route->transformation, OCTDestroyCoordinateTransformation);
  *route = (Route){ from.wkt, to.wkt, a != NULL && b != NULL && OSRIsSameEx (a, b, options) };
  return route;
}

gboolean
orple_gdal_agree (OrpleCrs a, OrpleCrs b)
{
  ORPLE_GDAL_TURN;
  return find_route (a, b)->agree;
}

gboolean
orple_gdal_transform (OrpleCrs from, OrpleCrs to, OrpleSpot *spots, gsize n)
{
  ORPLE_GDAL_TURN;
  Route *route = find_route (from, to);
  if (route->transformation == NULL) {
    g_auto (OGRSpatialReferenceH) a = horizontal_system_of (from.wkt);
    g_auto (OGRSpatialReferenceH) b = horizontal_system_of (to.wkt);
    route->transformation = a != NULL && b != NULL ? OCTNewCoordinateTransformation (a, b) : NULL;
  }
  if (route->transformation == NULL)
    return FALSE;

  for (gsize done = 0; done < n; done += BATCH) {
    double x[BATCH];
    double y[BATCH];
    int is_done[BATCH] = { 0 };
    const int count = (int) MIN (BATCH, n - done);
    for (int i = 0; i < count; i++) {
      x[i] = spots[done + i].x;
      y[i] = spots[done + i].y;
    }
    OCTTransformEx (route->transformation, count, x, y, NULL, is_done);
    for (int i = 0; i < count; i++)
      spots[done + i] = is_done[i] && isfinite (x[i] + y[i]) ? (OrpleSpot){ x[i], y[i] }
                                                             : (OrpleSpot){ NAN, NAN };
  }
  return TRUE;
}

char *
orple_gdal_print_prj (OrpleCrs crs)
{
  ORPLE_GDAL_TURN;
  static const char *const options[] = { "FORMAT=WKT1_ESRI", "MULTILINE=NO", NULL };
  g_auto (OGRSpatialReferenceH) system = horizontal_system_of (crs.wkt);
  char *wkt = NULL;
  char *copy = system != NULL && OSRExportToWktEx (system, &wkt, options) == OGRERR_NONE
                 ? g_strdup (wkt)
                 : NULL;
  CPLFree (wkt);
  return copy;
}

GBytes *
orple_gdal_make_geotiff (OrpleCrs crs)
{
  ORPLE_GDAL_TURN;
  static const char path[] = "/vsimem/system.tif";
  g_auto (OGRSpatialReferenceH) system = orple_gdal_system_of (crs);
  GDALDatasetH dataset = GDALCreate (GDALGetDriverByName ("GTiff"), path, 1, 1, 1, GDT_Byte, NULL);
  if (dataset == NULL)
    return NULL;
  GDALSetSpatialRef (dataset, system);
  GDALSetGeoTransform (dataset, (double[]){ 1, 1, 0, 1, 0, -1 });
  GDALClose (dataset);
  return orple_gdal_seize (path);
}
