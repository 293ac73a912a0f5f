/* The names of the files of a sequence. The frame number takes the place of the last run of '#' in
 * a file's own name, padded with zeros to that length. */
#pragma once

#include <glib.h>

/* From `first` to `last`, both included. */
typedef struct {
  int first, last;
  gboolean is_sequence; /* Otherwise it is one picture, in whose name a lone '#' is a character. */
} OrpleFrames;

gboolean orple_path_is_numbered (const char *path);
char *orple_path_of_frame (const char *path, OrpleFrames frames, int frame);
/* "name.png" becomes "name-####.png", unless it is numbered already. */
char *orple_path_numbered (const char *path);

/* Adds to a message which frame it is about, unless that is the first. */
void orple_blame_frame (GError **error, OrpleFrames frames, int frame);

static inline int
orple_frames_count (OrpleFrames frames)
{
  return frames.last - frames.first + 1;
}
