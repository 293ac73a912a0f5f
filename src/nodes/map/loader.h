/* What load-points and load-lines share. */
#pragma once

#include "maps/query.h"
#include "plan/features.h"

// clang-format off
#define ORPLE_COLUMN_PORT(name, text) ORPLE_TEXT (name, .initial = "auto", .help = (text))

#define ORPLE_LOADER_PORTS \
  ORPLE_COLUMN_PORT ("sigma", N_("The column or attribute with the standard error of each " \
                                 "height, or none; auto looks for a name such as sigma or sd.")), \
  ORPLE_TEXT ("crs", .initial = "auto", \
              .help = N_("The coordinate system that the file is in, such as EPSG:32633; auto " \
                         "takes the file's own, if it has one.")), \
  ORPLE_NUMBER ("nodata", .initial = "auto", .automatic = TRUE, .slider = { -9999, 9999 }, \
                .help = N_("A height that stands for none, as -9999, -99999, -32768 and " \
                           "-3.4e38 always do.")), \
  ORPLE_TEXT ("layer", .initial = "auto", \
              .help = N_("The layer of a GeoPackage; auto takes the only one that fits.")), \
  ORPLE_CHOICE ("decimal", .initial = "auto", .choices = ORPLE_CHOICES ("auto", "point", "comma"), \
                .help = N_("The mark before the decimals, for a file that leaves it in doubt.")), \
  ORPLE_COLUMN_PORT ("x", N_("The column of eastings or longitudes, by name or by its number " \
                             "from 1.")), \
  ORPLE_COLUMN_PORT ("y", N_("The column of northings or latitudes."))
// clang-format on

/* For a node with the ports "path", "z" and ORPLE_LOADER_PORTS. */
gboolean orple_describe_loader (OrpleNode *node, OrpleWish wish, OrpleInfo *info, GError **error);
