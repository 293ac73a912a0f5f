/* The strokes of a painting, as a list of lines that never changes.
 *
 * A list is its last line, which refers to the list before it. So adding a line takes the same time
 * however many there are, and all steps of a history share their strokes. NULL is the empty list.
 * Lines that are blank, comments or malformed are kept too. Any thread may use a list. */
#pragma once

#include "base/key.h"
#include "base/limits.h"
#include "base/rect.h"
#include "graph/stroke.h"

/* Bit i stands for level ORPLE_MIN_LEVEL + i. */
typedef uint64_t OrpleLevels;

static inline OrpleLevels
orple_levels_of (int level)
{
  return level - ORPLE_MIN_LEVEL < 64 ? UINT64_C (1) << (level - ORPLE_MIN_LEVEL) : 0;
}

static inline OrpleLevels
orple_levels_below (int level)
{
  return orple_levels_of (level) - 1;
}

/* In pixels of level 0, and a little too large where a double is too coarse. */
typedef struct {
  double left, top, right, bottom;
} OrpleReach;

/* The part of `rect`, which is of `level`, that it covers. */
OrpleRect orple_reach_within (OrpleReach reach, OrpleRect rect, int level);

struct OrpleStrokes {
  const OrpleStrokes *before;
  char *line;
  OrpleStroke stroke; /* without dabs if the line is none */
  /* The coarsest level that it is drawn at: its own, or a finer one if it is thin. */
  int home;
  OrpleReach reach;
  OrpleKey start_key; /* of the list before it, its brush and its origin */

  /* Of the whole list: */
  guint n_lines, n_strokes, n_smoothing;
  gsize n_bytes;
  OrpleKey key;
  const OrpleStrokes *malformed; /* the first such line, or NULL */
  gboolean has_colour;
  OrpleLevels homes, smoothed, image_bases;

  /* Private. A shortcut, and what is known of the lines that it leaps over and this one. */
  const OrpleStrokes *leap;
  OrpleReach leapt_reach;
  OrpleLevels leapt_homes;
  int references;
};

/* Each gives a new reference. */
const OrpleStrokes *orple_strokes_append (const OrpleStrokes *strokes, const char *line);
const OrpleStrokes *orple_strokes_parse (const char *text);
const OrpleStrokes *orple_strokes_ref (const OrpleStrokes *strokes);
void orple_strokes_unref (const OrpleStrokes *strokes);

/* Each line ends with a line break. */
char *orple_strokes_print (const OrpleStrokes *strokes);
/* Says what is wrong with the first malformed line, if there is one. */
gboolean orple_strokes_check (const OrpleStrokes *strokes, GError **error);

/* These borrow from `strokes`. */

const OrpleStrokes *orple_strokes_first (const OrpleStrokes *strokes, guint n_lines);
/* The last stroke that has one of these homes and may reach `rect` of `level`; or NULL. */
const OrpleStrokes *orple_strokes_last_near (const OrpleStrokes *strokes, OrpleLevels homes,
                                             OrpleRect rect, int level);
/* A rectangle within `rect` round all that those strokes may reach of it. */
OrpleRect orple_strokes_bounds (const OrpleStrokes *strokes, OrpleLevels homes, OrpleRect rect,
                                int level);
