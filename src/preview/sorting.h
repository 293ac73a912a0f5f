/* Tells what kind of wire a file would give, and which input of a graph it suits. */
#pragma once

#include "edit/diagram.h"

/* Without their dots; NULL-terminated. */
extern const char *const orple_image_suffixes[], *const orple_feature_suffixes[];

/* By its name, it holds points or lines. */
gboolean orple_path_has_features (const char *path);
/* By its name, it only goes with another file, as those of a shapefile do. */
gboolean orple_path_is_sidecar (const char *path);
/* An image, a stack, points or lines. It reads a file of the last two, so keep that off the main
 * thread. */
OrpleType orple_path_type (const char *path);

/* The input for a file of points or lines, or NULL. One whose name is in the file's comes first,
 * then one that is empty, and the needed before the optional; but new points take the place of the
 * old. `taken` is of cards to pass over. */
const OrpleCard *orple_input_for_features (const OrpleDiagram *diagram, const char *path,
                                           OrpleType type, GPtrArray *taken);
