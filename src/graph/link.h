/* Validates a graph and turns it into a program. */
#pragma once

#include "graph/library.h"
#include "graph/program.h"

/* A value from outside the graph. Paths in it start at the current folder. */
typedef struct {
  const char *name; /* an input of the graph, or "node.port" */
  const char *text; /* at an image port: a file, or else a number or colour */
} OrpleSetting;

/* Faults in the graph are listed in the program. It fails only for wrong settings, for
 * recursion, and for a graph past the limits. */
OrpleProgram *orple_link (const OrpleGraph *graph, OrpleLibrary *library,
                          const OrpleSetting *settings, guint n_settings, int frame,
                          GError **error);
