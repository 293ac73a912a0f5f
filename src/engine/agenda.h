/* The wanted tiles, in the order in which they are taken up. The caller locks.
 *
 * Work sweeps down the image, at every level of every pyramid together. Each tile has the moment
 * at which the sweep reaches it, worked out from the task that needs it. So the next row of tiles
 * has pinned the margin that it shares with this row before this row lets go of it, and a pyramid
 * is built in one pass, in a few rows of tiles a level, however small the cache. */
#pragma once

#include "engine/tile.h"

typedef struct {
  GPtrArray *heap;
  uint64_t n_added;
} OrpleAgenda;

void orple_agenda_init (OrpleAgenda *agenda);
void orple_agenda_clear (OrpleAgenda *agenda);

/* Adds a tile that `task` needs. */
void orple_agenda_add (OrpleAgenda *agenda, OrpleTile *tile, const OrpleTile *task,
                       const OrpleNeed *need);
/* Moves a tile up, if `task` needs it sooner than its turn. */
void orple_agenda_hasten (OrpleAgenda *agenda, OrpleTile *tile, const OrpleTile *task,
                          const OrpleNeed *need);
void orple_agenda_remove (OrpleAgenda *agenda, OrpleTile *tile);
/* NULL if it is empty. */
OrpleTile *orple_agenda_first (const OrpleAgenda *agenda);
