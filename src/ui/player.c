#include "ui/player.h"

#include "base/limits.h"

/* While scrubbing, and however fast an animation is, a frame may take this long. */
#define SHORTEST_DEADLINE 0.04

OrpleTimeline
orple_player_timeline (const OrplePlayer *player)
{
  return orple_document_graph (orple_session_document (player->session))->timeline;
}

static void
show_due_frame (gpointer data)
{
  OrplePlayer *player = data;
  const OrpleTimeline timeline = orple_player_timeline (player);
  const double seconds = (double) (g_get_monotonic_time () - player->start) / G_USEC_PER_SEC;
  player->timer = 0;
  player->shown = MAX ((int64_t) (seconds * timeline.rate), player->shown + 1);
  const int64_t place
    = (MAX (player->from - timeline.first, 0) + player->shown) % orple_timeline_length (timeline);
  orple_session_set_time (player->session, timeline.first + (int) place,
                          MAX (1 / timeline.rate, SHORTEST_DEADLINE));
}

void
orple_player_clear (OrplePlayer *player)
{
  g_clear_handle_id (&player->timer, g_source_remove);
  player->is_playing = FALSE;
}

void
orple_player_seek (OrplePlayer *player, int frame, gboolean is_rough)
{
  orple_player_clear (player);
  orple_session_set_time (player->session, CLAMP (frame, 0, ORPLE_LAST_FRAME),
                          is_rough ? SHORTEST_DEADLINE : 0);
}

void
orple_player_play (OrplePlayer *player, gboolean plays)
{
  const int frame = orple_session_frame (player->session);
  if (!plays) {
    orple_player_seek (player, frame, FALSE);
    return;
  }
  orple_player_clear (player);
  *player = (OrplePlayer){ player->session, TRUE, g_get_monotonic_time (), frame };
  show_due_frame (player);
}

/* The timer yields to drawing, or a slow screen would never get its turn. */
void
orple_player_hear (OrplePlayer *player, const OrpleNews *news)
{
  if (!player->is_playing || player->timer != 0 || news->kind != ORPLE_NEWS_REFINED)
    return;
  const double due = (double) (player->shown + 1) / orple_player_timeline (player).rate;
  const double wait = due - (double) (g_get_monotonic_time () - player->start) / G_USEC_PER_SEC;
  player->timer = g_timeout_add_once ((guint) ceil (MAX (wait, 0) * 1000), show_due_frame, player);
  g_source_set_priority (g_main_context_find_source_by_id (NULL, player->timer),
                         G_PRIORITY_DEFAULT_IDLE);
}
