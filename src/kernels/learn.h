/* Fills a codebook from parts of a sample picture, on one thread. */
#pragma once

#include "kernels/codebook.h"

/* What an excerpt holds round the part that is learned from. */
enum { ORPLE_EXCERPT_MARGIN = 72 };

typedef struct {
  OrpleScraps colours; /* straight */
  OrpleScrap alpha;
} OrpleExcerpt;

/* As many as this many pixels can fill. */
int orple_count_codes (int64_t pixels);

/* `book` starts as zeros, and stays so if the excerpts are flat or transparent. */
void orple_learn (const OrpleExcerpt *excerpts, int n_excerpts, const OrpleCodebook *book);
