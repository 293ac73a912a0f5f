/* Coordinate reference systems. For any thread. What needs GDAL loads it. */
#pragma once

#include "gdal/cartographer.h"

/* Fails if Orple was built without it. */
const OrpleCartographer *orple_cartographer (GError **error);

/* From a code such as EPSG:32633, WKT or a PROJ string. */
gboolean orple_crs_parse (const char *text, OrpleCrs *crs, GError **error);
/* From the .prj file beside `path`; unknown if there is none. */
gboolean orple_crs_read_beside (const char *path, OrpleCrs *crs, GError **error);
OrpleCrs orple_crs_wgs84 (void);

/* Coordinates in one are good in the other, as they are if either is unknown. */
gboolean orple_crs_agree (OrpleCrs a, OrpleCrs b);
/* The same for a system that was `read` from a .prj file, which cannot say all of every system. */
gboolean orple_crs_fits_prj (OrpleCrs crs, OrpleCrs read);
/* "WGS 84 / UTM zone 33N (EPSG:32633)", or NULL for an unknown one. */
char *orple_crs_describe (OrpleCrs crs);
/* 0 if it has none. */
int orple_crs_epsg_code (OrpleCrs crs);
