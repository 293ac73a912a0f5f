/* Threads for work on whole arrays, which comes in many short steps. For one thread at a time. */
#pragma once

#include <glib.h>

typedef struct OrpleTeam OrpleTeam;

/* The first member of a struct that holds the caller's own state. */
typedef struct OrpleChore OrpleChore;
struct OrpleChore {
  void (*run) (const OrpleChore *chore, int part);
};

/* The caller counts as one of `threads`. */
OrpleTeam *orple_team_new (int threads);
void orple_team_free (OrpleTeam *team);

/* Runs each part once, in any order on any thread, and returns when all are done. A result is the
 * same for any team if the parts are. */
void orple_team_run (OrpleTeam *team, const OrpleChore *chore, int n_parts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleTeam, orple_team_free)
