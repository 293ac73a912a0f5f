/* One stroke of paint, and the line of text that it is saved as. See docs/paint.md. */
#pragma once

#include <stdint.h>

#include "graph/value.h"

typedef enum { ORPLE_TOOL_BRUSH, ORPLE_TOOL_ERASER, ORPLE_TOOL_SMOOTH } OrpleTool;

/* The elements of the ink vector (Perlin and Velho, 1995, section 3.4). */
typedef enum {
  ORPLE_INK_WHITE,
  ORPLE_INK_ROCK,
  ORPLE_INK_STRIPES,
  ORPLE_INK_SAWTOOTH,
  ORPLE_INK_SQUARES,
  ORPLE_INK_IMAGE,
  ORPLE_N_INKS,
} OrpleInk;

/* What a pen's pressure scales. */
typedef enum {
  ORPLE_PRESSURE_SIZE,
  ORPLE_PRESSURE_OPACITY,
  ORPLE_PRESSURE_BOTH,
} OrplePressure;

typedef struct {
  OrpleTool tool;
  int level;   /* in whose pixels the size and the points are */
  double size; /* across */
  double softness, opacity;
  OrplePressure pressure;

  /* It paints the colour times the sum of the textures, each with its amplitude. */
  OrpleColour colour;
  double ink[ORPLE_N_INKS];
  int base; /* the level in whose pixels the period is, and the image's pixels are */
  double period, roughness;
  gboolean is_horizontal; /* of stripes and sawtooth */
} OrplePaintbrush;

typedef struct {
  double x, y; /* from the stroke's origin */
  double pressure;
} OrpleDab;

/* A double cannot hold a position at a deep level, so the points count from a whole pixel. */
typedef struct {
  OrplePaintbrush brush;
  int64_t x, y;
  int n_dabs;
  OrpleDab *dabs;
} OrpleStroke;

/* Brushes and texture nodes share these. */
// clang-format off
#define ORPLE_PERIOD_PORT \
  ORPLE_NUMBER ("period", .initial = "64", .min = 2, .max = 1e6, .slider = { 4, 512 }, \
                .help = N_("The length of the pattern, or of the largest forms of rock, in " \
                           "pixels of the base level."))
#define ORPLE_ROUGHNESS_PORT \
  ORPLE_NUMBER ("roughness", .initial = "0.97", .min = 0, .max = 1, .slider = { 0.4, 1 }, \
                .help = N_("The strength of each octave of rock beside the one before: 0.6 " \
                           "suits land, and 1 looks alike at any zoom."))
#define ORPLE_DIRECTION_PORT \
  ORPLE_CHOICE ("direction", .initial = "vertical", \
                .choices = ORPLE_CHOICES ("vertical", "horizontal"), \
                .help = N_("The way that the edges of stripes and sawtooth run."))
// clang-format on

/* The words of a line, with their ranges, defaults and help. */
extern const OrplePort *const orple_paintbrush_ports;
OrplePaintbrush orple_paintbrush_default (void);
/* Reads and writes those words alone, as in "size=24 rock=1". */
gboolean orple_paintbrush_parse (OrplePaintbrush *brush, const char *text, GError **error);
char *orple_paintbrush_print (const OrplePaintbrush *brush);

/* Errors name no place. The dabs are for g_free(), whatever the outcome. */
gboolean orple_stroke_parse (OrpleStroke *stroke, const char *line, GError **error);
/* Rounds points to a quarter of a pixel and pressures to hundredths. A stroke that grows at its end
 * grows at the end of its text. */
char *orple_stroke_print (const OrpleStroke *stroke);
