/* What a node type's `calculate` works with, and how numbers reach ports of other types. */
#pragma once

#include "base/i18n.h"
#include "graph/program.h"

struct OrpleCalculation {
  const OrplePort *ports;
  const OrpleFeed *feeds;
  OrpleTimeline timeline;
};

/* A wrong name is a programming error. */
const OrpleValue *orple_operand (const OrpleCalculation *calculation, const char *port);
double orple_operand_number (const OrpleCalculation *calculation, const char *port);

static inline OrpleValue
orple_result (double number)
{
  return (OrpleValue){ ORPLE_TYPE_NUMBER, .number = number };
}

/* From 0 up to `period`, also for a negative number. Whole periods give exactly 0. */
static inline double
orple_modulo (double number, double period)
{
  const double rest = fmod (number, period);
  return rest != 0 && (rest < 0) != (period < 0) ? rest + period : rest;
}

/* A number or colour as it is written, or NULL if it is not finite. */
char *orple_result_print (OrpleValue value);

/* What `text`, of a numeric type, stands for at `port`; or NULL if that is the text itself. An int
 * is the nearest, a bool is true from 0.5 up, and choices are counted from 0. */
char *orple_adapt_number (OrpleType type, const char *text, const OrplePort *port);
