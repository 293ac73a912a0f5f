/* Where the nodes of relax's grid lie: as `region` and `cell` say, or as suits the data. */
#pragma once

#include "plan/node.h"

/* Sets the size and the georeference of `info`. */
gboolean orple_relax_lay_out (OrpleNode *node, OrpleInfo *info, GError **error);

/* After that: warns if an input, which has these bounds, lies wholly outside. */
void orple_relax_warn_if_astray (OrpleNode *node, const char *port, OrpleBounds bounds);

/* "xmin/xmax/ymin/ymax" */
char *orple_region_print (OrpleBounds bounds);
