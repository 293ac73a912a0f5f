/* Inputs that are well formed, with values at their limits. Each replaces `text`. */
#pragma once

#include <glib.h>

/* A short chain of nodes of any type. */
void fuzz_invent_graph (GString *text, GRand *random);
/* Any preset, with its files and some settings. */
void fuzz_invent_arguments (GString *text, GRand *random);
