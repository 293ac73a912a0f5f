/* A graph file in brief: its text with a name in place of each list of strokes, and those lists.
 * Writing and reading one takes the same time however much has been painted. Equal texts mean equal
 * files. */
#pragma once

#include "graph/graph.h"

/* `strokes` gets a new array. */
char *orple_brief_print (const OrpleTree *root, GPtrArray **strokes);
/* `strokes` may be NULL, for the text of a whole file. */
OrpleGraph *orple_brief_parse (const char *text, const GPtrArray *strokes, const char *path,
                               const char *folder, GError **error);
/* At least the length of the whole file. */
gsize orple_brief_file_size (const char *text, const GPtrArray *strokes);
