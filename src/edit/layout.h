/* Lays cards out in columns, so that wires run from left to right and are short. */
#pragma once

#include "edit/diagram.h"

/* Moves these cards. The top left of what they cover comes to `corner`. */
void orple_layout (const OrpleDiagram *diagram, const GPtrArray *cards, OrplePoint corner);
/* Moves them down together until they cover no other node, input or note. */
void orple_layout_clear_of_others (const OrpleDiagram *diagram, const GPtrArray *cards);
/* Puts the cards that have no position below those that have. */
void orple_layout_unplaced (const OrpleDiagram *diagram);

double orple_snap (double position);
