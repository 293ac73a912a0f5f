/* What join-points and join-lines share. */
#pragma once

#include "plan/features.h"

/* The `describe` of a node with the inputs "a" and "b". */
gboolean orple_describe_join (OrpleNode *node, OrpleInfo *info, GError **error);
