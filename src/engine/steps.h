/* Lists the steps for one rectangle of a raster, fused inputs included. Internal to the engine. */
#pragma once

#include "engine/tile.h"

typedef enum {
  ORPLE_STEP_FETCH,  /* from tiles, into one piece */
  ORPLE_STEP_LOCATE, /* the same, but left in its tiles if it can be */
  ORPLE_STEP_RUN,
  ORPLE_STEP_BORDER,
} OrpleStepKind;

enum { ORPLE_NO_BUFFER = -1 };

typedef struct {
  OrpleStepKind kind;
  const OrpleRaster *raster;
  OrpleRect rect;
  OrpleBorders borders;
  double pace; /* as in OrpleNeed */
  int n_inputs;
  guint inputs[MAX ((int) ORPLE_MAX_INPUTS, (int) ORPLE_MAX_PIECES)];

  /* Once they are pruned: */
  OrpleForecast forecast;
  const OrpleNeed *need; /* if it reads tiles */
  int n_readers;         /* that have yet to run */

  /* Once it has run: */
  int buffer;
  OrpleView view;
} OrpleStep;

static inline OrpleStep *
orple_step_at (const GArray *steps, guint index)
{
  return &g_array_index (steps, OrpleStep, index);
}

static inline gboolean
orple_step_reads_tiles (const OrpleStep *step)
{
  return step->kind == ORPLE_STEP_FETCH || step->kind == ORPLE_STEP_LOCATE;
}

gboolean orple_step_is_flat (const OrpleStep *step);
/* It can be run on each tile of its input in turn. */
gboolean orple_raster_is_piecemeal (const OrpleRaster *raster);

/* Replaces the contents of `steps`. Each comes after its inputs, so the last is `raster` itself. */
void orple_steps_list (GArray *steps, const OrpleRaster *raster, OrpleRect rect);
/* Given their tiles, leaves each step with the inputs that count, and those that do not with no
 * readers. */
void orple_steps_prune (GArray *steps, const GArray *needs);
