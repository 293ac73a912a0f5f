/* Changes to a text that changing bytes would take long to come upon. */
#pragma once

#include <glib.h>

/* Replaces one number with one at the edge of some type or limit. FALSE if there is none. */
gboolean fuzz_push_number (GString *text, GRand *random);
/* Replaces the text with a graph round one node of any type, with ports at their limits. */
void fuzz_invent_graph (GString *text, GRand *random);
