/* Every limit on input. docs/limits.md lists them for users. */
#pragma once

#include <stdint.h>

enum {
  ORPLE_MAX_GRAPH_BYTES = 16 << 20,
  ORPLE_MAX_YAML_DEPTH = 32,
  ORPLE_MAX_YAML_VALUES = 1000000,
  ORPLE_MAX_GRAPH_INPUTS = 1000,
  ORPLE_MAX_GROUPS = 1000,
  ORPLE_MAX_NESTING = 32,
  /* These three are counted with every nested graph written out. */
  ORPLE_MAX_NODES = 50000,
  ORPLE_MAX_PORTS = 1000000,
  ORPLE_MAX_LINKED_BYTES = 64 << 20, /* of the names of ports, and of the constants at them */
  ORPLE_MAX_CHAIN = 10000,
  ORPLE_MAX_LIST = 256,
  ORPLE_MAX_FRAMES = 5000,    /* of a stack */
  ORPLE_LAST_FRAME = 1000000, /* of an animation */

  /* A side times 2^-ORPLE_MIN_LEVEL has to fit a 64-bit coordinate, with room for margins. */
  ORPLE_MAX_SIDE = 1000000,
  ORPLE_MIN_LEVEL = -40,
  ORPLE_MAX_LEVEL = 30,

  ORPLE_MAX_GENERATOR = 1024, /* pixels long; a larger one is scaled down */
  ORPLE_MAX_WARP = 1024,      /* pixels */
  ORPLE_MAX_LETTERS = 2000,

  ORPLE_MAX_STROKE_LEVEL = 20,
  ORPLE_MAX_BRUSH = 2000,         /* pixels across */
  ORPLE_MAX_DABS = 20000,         /* points of a stroke */
  ORPLE_MAX_STROKE_SPAN = 100000, /* pixels from its first point */

  ORPLE_MAX_RELAXED = 300000000,  /* nodes of a surface */
  ORPLE_MAX_VERTICES = 100000000, /* of one file of points or lines */
  ORPLE_MAX_LINE_BYTES = 32 << 20,

  ORPLE_MAX_THREADS = 256,
};

#define ORPLE_MAX_PIXELS INT64_C (4000000000)
#define ORPLE_MAX_COORDINATE 1e15
#define ORPLE_MAX_LIGHT \
  1e30 /* of a constant colour, which has to fit a float with room to spare \
        */
