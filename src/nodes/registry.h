/* Every built-in node type. The build makes the list from each folder's meson.build. */
#pragma once

#include "graph/node-type.h"

extern const OrpleRegistry orple_registry;
