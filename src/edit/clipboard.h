/* Parts of a graph as text, which is itself a graph file. */
#pragma once

#include "edit/edit.h"

/* The cards, the groups that they use, and the wires between them. With `keeps_wires`, wires from
 * other cards stay too. Paths are absolute. */
char *orple_copy_cards (const OrpleDiagram *diagram, const GPtrArray *cards, gboolean keeps_wires);

/* Adds the cards of a graph under free names, with their top left at `at`. Returns the names. */
GStrv orple_edit_paste (OrpleEdit *edit, const char *text, OrplePoint at, GError **error);
