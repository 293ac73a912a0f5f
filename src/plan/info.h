/* What is known of an image or pyramid before any pixel is computed. */
#pragma once

#include "graph/node-type.h"
#include "kernels/dots.h"
#include "kernels/samples.h"
#include "ops/pyramid.h"
#include "ops/survey.h"
#include "ops/table.h"

typedef enum { ORPLE_NOT_A_PYRAMID, ORPLE_LOWPASS, ORPLE_BANDPASS } OrplePyramidKind;

typedef struct {
  OrpleRect rect;
  const char *name; /* for messages */
} OrpleFrame;

/* Its pointers are borrowed from the plan. */
struct OrpleInfo {
  OrpleSize size;       /* at level 0 */
  gboolean is_sizeless; /* a constant, 1x1 at every level, that fits whatever it meets */
  int channels;
  OrpleDepth depth;   /* of the deepest file that it comes from */
  GBytes *profile;    /* NULL for sRGB */
  GBytes *exif;       /* of the first file that has any, or NULL */
  gboolean is_data;   /* a mask or heights, which no profile applies to */
  const char *origin; /* the file that gave it its size, for messages; or NULL */
  OrpleGeo geo;

  OrplePyramidKind pyramid;
  int levels;
  OrpleEdge edge; /* an image has one too, which tells whether it tiles */

  /* Each is for wires of its own type. */
  OrpleDots dots;
  OrpleSurvey *survey; /* see plan/features.h */
  OrpleTable table;

  /* See plan/stack.h. */
  int n_frames; /* 0 unless it is a stack */
  const OrpleFrame *frames;
  gboolean is_placed;
  int64_t left, turn; /* where it starts in its panorama, and the width of that or 0 */
};

static inline OrpleSize
orple_info_size (const OrpleInfo *info, int level)
{
  return info->is_sizeless ? info->size : orple_size_at_level (info->size, level);
}

/* A pyramid asked at `level` has the bands from `level` to this one. */
static inline int
orple_info_top (const OrpleInfo *info, int level)
{
  return MAX (info->levels, level);
}

static inline void
orple_info_set_size (OrpleInfo *info, OrpleSize size)
{
  if (!orple_size_equal (size, info->size) && !info->is_sizeless)
    info->edge = ORPLE_EDGE_MIRROR;
  if (!orple_size_equal (size, info->size)) {
    info->origin = NULL;
    info->geo = (OrpleGeo){ 0 };
  }
  info->size = size;
  info->is_sizeless = FALSE;
}

/* For an image that reads its pixels from that of `info` as `affine` says. */
static inline void
orple_info_move (OrpleInfo *info, OrpleSize size, OrpleAffine affine)
{
  const OrpleGeo geo = orple_geo_moved (info->geo, affine);
  orple_info_set_size (info, size);
  info->geo = geo;
}

/* For an image whose pixels are those of `info` at `level`. */
static inline void
orple_info_move_to_level (OrpleInfo *info, OrpleSize size, int level)
{
  orple_info_move (info, size, (OrpleAffine){ .xx = ldexp (1, level), .yy = ldexp (1, level) });
}

/* Gives `info` the channels for `input` as well, and its profile unless it has one. */
void orple_info_match_colour (OrpleInfo *info, const OrpleInfo *input);

/* Grey values that are no picture. */
static inline void
orple_info_set_data (OrpleInfo *info, int channels)
{
  info->channels = channels;
  info->profile = NULL;
  info->is_data = TRUE;
}
