#include "kernels/team.h"

#include <pthread.h>
#include <stdatomic.h>

/* The next step mostly comes sooner than a sleeping thread would wake. */
enum { SPIN_MICROSECONDS = 100 };

struct OrpleTeam {
  pthread_t *helpers;
  int n_helpers;

  pthread_mutex_t lock; /* guards the rest; the atomic fields may be read without it */
  pthread_cond_t changed;
  const OrpleChore *chore;
  int n_parts, n_taken;
  atomic_int n_chores; /* given so far; stopping counts as one */
  atomic_int n_finished;
  gboolean is_stopping;
};

/* Called and returns with the lock held. */
static void
await (OrpleTeam *team, const atomic_int *counter, int least)
{
  if (*counter >= least)
    return;
  pthread_mutex_unlock (&team->lock);
  const gint64 end = g_get_monotonic_time () + SPIN_MICROSECONDS;
  while (*counter < least && g_get_monotonic_time () < end) {
  }
  pthread_mutex_lock (&team->lock);
  while (*counter < least)
    pthread_cond_wait (&team->changed, &team->lock);
}

/* The same. */
static void
take_parts (OrpleTeam *team)
{
  while (team->n_taken < team->n_parts) {
    const OrpleChore *chore = team->chore;
    const int part = team->n_taken++;
    pthread_mutex_unlock (&team->lock);
    chore->run (chore, part);
    pthread_mutex_lock (&team->lock);
    if (++team->n_finished == team->n_parts)
      pthread_cond_broadcast (&team->changed);
  }
}

static void *
help (void *data)
{
  OrpleTeam *team = data;
  pthread_mutex_lock (&team->lock);
  while (!team->is_stopping) {
    take_parts (team);
    if (!team->is_stopping)
      await (team, &team->n_chores, team->n_chores + 1);
  }
  pthread_mutex_unlock (&team->lock);
  return NULL;
}

OrpleTeam *
orple_team_new (int threads)
{
  OrpleTeam *team = g_new0 (OrpleTeam, 1);
  pthread_mutexattr_t spinning;
  pthread_mutexattr_init (&spinning);
  pthread_mutexattr_settype (&spinning, PTHREAD_MUTEX_ADAPTIVE_NP);
  pthread_mutex_init (&team->lock, &spinning);
  pthread_mutexattr_destroy (&spinning);
  pthread_cond_init (&team->changed, NULL);

  team->helpers = g_new (pthread_t, threads);
  while (team->n_helpers < threads - 1
         && pthread_create (&team->helpers[team->n_helpers], NULL, help, team) == 0)
    team->n_helpers++;
  return team;
}

void
orple_team_free (OrpleTeam *team)
{
  pthread_mutex_lock (&team->lock);
  team->is_stopping = TRUE;
  team->n_chores++;
  pthread_cond_broadcast (&team->changed);
  pthread_mutex_unlock (&team->lock);
  for (int i = 0; i < team->n_helpers; i++)
    pthread_join (team->helpers[i], NULL);

  pthread_cond_destroy (&team->changed);
  pthread_mutex_destroy (&team->lock);
  g_free (team->helpers);
  g_free (team);
}

void
orple_team_run (OrpleTeam *team, const OrpleChore *chore, int n_parts)
{
  if (n_parts == 1) {
    chore->run (chore, 0);
    return;
  }

  pthread_mutex_lock (&team->lock);
  team->chore = chore;
  team->n_parts = n_parts;
  team->n_taken = 0;
  team->n_finished = 0;
  team->n_chores++;
  pthread_cond_broadcast (&team->changed);
  take_parts (team);
  await (team, &team->n_finished, n_parts);
  pthread_mutex_unlock (&team->lock);
}
