/* Plays a session's animation in real time. It asks for a frame only once the last is on the
 * screen, and passes over those that are then late. For the main thread only. */
#pragma once

#include "ui/session.h"

typedef struct {
  OrpleSession *session;
  gboolean is_playing;
  gint64 start; /* when frame `from` was due */
  int from;
  int64_t shown; /* frames since then */
  guint timer;
} OrplePlayer;

OrpleTimeline orple_player_timeline (const OrplePlayer *player);
void orple_player_play (OrplePlayer *player, gboolean plays);
/* Stops, and goes to a frame. While `is_rough`, more will follow, and a coarse picture will do. */
void orple_player_seek (OrplePlayer *player, int frame, gboolean is_rough);
/* Call it with all that the painter says. */
void orple_player_hear (OrplePlayer *player, const OrpleNews *news);
void orple_player_clear (OrplePlayer *player);
