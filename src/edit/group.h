/* Groups: graphs within a file. */
#pragma once

#include "edit/edit.h"

/* Puts one node in place of these, with a port for each wire that crosses its border. */
const char *orple_edit_group (OrpleEdit *edit, const GPtrArray *cards, GError **error);
/* Turns a node that is a preset or another file into a group with a copy of it. */
void orple_edit_embed (OrpleEdit *edit, const OrpleCard *card);

/* A file's tree that holds `graph`, which may be a group, and stands by itself. The texts of a
 * built-in graph are translated. */
OrpleTree *orple_graph_extract (const OrpleGraph *graph);
/* An empty file. */
OrpleTree *orple_graph_tree_new (void);

/* Gives `root` those groups of `file` that its nodes use. */
void orple_copy_used_groups (const OrpleGraph *file, OrpleTree *root);
/* Moves the groups of another file's tree into the edit, renaming them there where they clash. */
void orple_edit_adopt_groups (OrpleEdit *edit, OrpleTree *root);
