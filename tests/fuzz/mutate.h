/* Changes to a text that changing bytes would take long to come upon. */
#pragma once

#include "fuzz/targets.h"

/* `texts` ends in NULL, and is not empty. */
const char *fuzz_pick (const char *const *texts, GRand *random);
/* One at the edge of some type or limit. */
const char *fuzz_pick_number (GRand *random);

/* Replaces one number with such a one. FALSE if there is none. */
gboolean fuzz_push_number (GString *text, GRand *random);

/* The dictionary of a target. Node types, ports and options come from their descriptors. */
GStrv fuzz_list_words (FuzzRun run);
void fuzz_swap_word (GString *text, const char *const *words, GRand *random);
