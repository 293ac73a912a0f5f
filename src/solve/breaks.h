/* Tears and creases (Szeliski, 1989, appendix A), and what they do to the points near them. */
#pragma once

#include "solve/energy.h"
#include "solve/problem.h"

/* Sets an energy's `terms` and `ties`. */
void orple_apply_breaks (OrpleEnergy *energy, const OrpleProblem *problem);

typedef struct {
  int64_t n_lost;  /* nodes that tears cut off from all data */
  gboolean is_lax; /* the data of some piece lie on one line, about which a plate could turn */
} OrplePieces;

/* Takes all terms from the lost nodes, and sets `is_lost` for each. */
OrplePieces orple_find_pieces (OrpleEnergy *energy, guint8 *is_lost);
