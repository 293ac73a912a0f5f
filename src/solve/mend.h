/* Holes in a picture, as a thin plate in tension. */
#pragma once

#include "kernels/plane.h"
#include "solve/solvers.h"

/* A known pixel counts for nothing past this distance. */
enum { ORPLE_MEND_REACH = 96 };

typedef struct {
  OrplePlane known; /* above 0 where a pixel is */
  int level;        /* of a preview, in which all lengths are shorter */
  int n_channels;
  /* The picture with its holes filled roughly, which holds deep in them. */
  const OrplePlane *guesses;
  int left, top;             /* where `changes` lie in those */
  const OrplePlane *changes; /* zeros, to be set to what the guesses lack */
} OrpleMending;

/* On the calling thread alone. */
void orple_mend (OrpleMending mending);
