/* The heading of each folder of nodes, in menus and in the manual. */
#pragma once

#include "base/i18n.h"

#define ORPLE_FAMILY_SOURCE N_ ("Sources")
#define ORPLE_FAMILY_PYRAMID N_ ("Pyramids")
#define ORPLE_FAMILY_COMBINE N_ ("Combining")
#define ORPLE_FAMILY_TONE N_ ("Tone and filters")
#define ORPLE_FAMILY_CHANNEL N_ ("Channels")
#define ORPLE_FAMILY_STACK N_ ("Stacks")
#define ORPLE_FAMILY_GEOMETRY N_ ("Geometry")
#define ORPLE_FAMILY_FRACTAL N_ ("Fractals and relief")
#define ORPLE_FAMILY_PAINT N_ ("Live paint")
#define ORPLE_FAMILY_ZOOM N_ ("Zooming in")
#define ORPLE_FAMILY_MAP N_ ("Points and lines")
#define ORPLE_FAMILY_SKETCH N_ ("Drawn by hand")
#define ORPLE_FAMILY_TERRAIN N_ ("Terrain")
#define ORPLE_FAMILY_CHART N_ ("Maps and views")
#define ORPLE_FAMILY_NUMBER N_ ("Numbers and time")
