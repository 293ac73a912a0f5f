/* Constants, and the one grammar that files, the command line and defaults share. */
#pragma once

#include "graph/port.h"

/* sRGB with straight alpha. */
typedef struct {
  double red, green, blue, alpha;
} OrpleColour;

typedef struct {
  double position;
  OrpleColour colour;
} OrpleStop;

typedef struct OrpleStrokes OrpleStrokes; /* see graph/strokes.h */

typedef struct {
  OrpleType type; /* a constant at an image port is a number or a colour */
  gboolean is_auto;
  double number; /* also an int, a bool, and the index of a choice */
  OrpleColour colour;
  char *text; /* a text, or a path that can be opened as it is */
  GStrv paths;
  GArray *numbers; /* of double; for a curve or keys, x and y of each point by rising x */
  GArray *stops;   /* of OrpleStop, by rising position */
  const OrpleStrokes *strokes;
} OrpleValue;

/* Reads `text` as `port` asks, and checks its range. A relative path is taken from `folder`,
 * if there is one. Errors name neither port nor place. Clear `value` whatever the outcome. */
gboolean orple_value_parse (OrpleValue *value, const OrplePort *port, const char *text,
                            const char *folder, GError **error);
void orple_value_clear (OrpleValue *value);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleValue, orple_value_clear)

/* Finite decimal numbers, with a point in every locale. Printing loses no precision. */
gboolean orple_number_parse (const char *text, double *number);
char *orple_number_print (double number);

gboolean orple_bool_parse (const char *text, gboolean *truth);
gboolean orple_colour_is_grey (OrpleColour colour);
