#include "engine/steps.h"

#include "engine/flat.h"

static guint
append_step (GArray *steps, const OrpleStep *step)
{
  g_array_append_vals (steps, step, 1);
  return steps->len - 1;
}

gboolean
orple_raster_is_piecemeal (const OrpleRaster *raster)
{
  return raster->op->kind == ORPLE_OP_POINT && raster->op->need == NULL && raster->n_inputs == 1;
}

static guint add_input (GArray *steps, const OrpleStep *consumer, int input);

/* `rect` lies within the raster. An input that two steps share is computed once. */
static guint
add_step (GArray *steps, OrpleStepKind kind, const OrpleRaster *raster, OrpleRect rect, double pace)
{
  for (guint i = 0; i < steps->len; i++) {
    const OrpleStep *earlier = orple_step_at (steps, i);
    if (earlier->kind == kind && earlier->raster == raster
        && orple_rect_equal (earlier->rect, rect))
      return i;
  }

  OrpleStep step
    = { .kind = kind, .raster = raster, .rect = rect, .pace = pace, .buffer = ORPLE_NO_BUFFER };
  for (; kind == ORPLE_STEP_RUN && step.n_inputs < raster->n_inputs; step.n_inputs++)
    step.inputs[step.n_inputs] = add_input (steps, &step, step.n_inputs);
  return append_step (steps, &step);
}

static guint
add_input (GArray *steps, const OrpleStep *consumer, int input)
{
  const OrpleRaster *raster = consumer->raster->inputs[input];
  const OrpleRect rect = orple_raster_need (consumer->raster, input, consumer->rect);
  const OrpleStepKind kind = consumer->raster->fused[input] ? ORPLE_STEP_RUN : ORPLE_STEP_FETCH;
  const double pace = consumer->pace * consumer->raster->paces[input];
  const gboolean is_mosaic = consumer->raster->op->reads_mosaics;
  const OrpleStepKind whole
    = kind == ORPLE_STEP_FETCH && (is_mosaic || orple_raster_is_piecemeal (consumer->raster))
        ? ORPLE_STEP_LOCATE
        : kind;
  if (orple_rect_contains (orple_rect_of_size (raster->size), rect))
    return add_step (steps, whole, raster, rect, pace);

  OrpleStep step
    = { ORPLE_STEP_BORDER, raster, rect, consumer->raster->borders, .buffer = ORPLE_NO_BUFFER };
  OrpleRect pieces[ORPLE_MAX_PIECES];
  step.n_inputs = orple_border_pieces (step.borders, raster->size, rect, pieces);
  if (is_mosaic && step.n_inputs == 1)
    return add_step (steps, whole, raster, pieces[0], pace);
  for (int i = 0; i < step.n_inputs; i++)
    step.inputs[i] = add_step (steps, kind, raster, pieces[i], pace);

  return append_step (steps, &step);
}

void
orple_steps_list (GArray *steps, const OrpleRaster *raster, OrpleRect rect)
{
  g_array_set_size (steps, 0);
  add_step (steps, ORPLE_STEP_RUN, raster, rect, 1);
}

gboolean
orple_step_is_flat (const OrpleStep *step)
{
  const OrpleLayout layout = step->raster->layout;
  return !layout.is_packed && step->forecast.flat.planes == orple_all_planes (layout.planes);
}

static OrpleForecast
foresee (const GArray *steps, const OrpleStep *step)
{
  OrpleFlat in[G_N_ELEMENTS (step->inputs)] = { 0 };
  for (int i = 0; i < step->n_inputs; i++)
    in[i] = orple_step_at (steps, step->inputs[i])->forecast.flat;
  if (step->kind == ORPLE_STEP_RUN)
    return step->raster->op->foresee != NULL ? step->raster->op->foresee (step->raster, in)
                                             : (OrpleForecast){ 0 };

  const gboolean has_zeros
    = step->borders.across == ORPLE_BORDER_ZERO || step->borders.down == ORPLE_BORDER_ZERO;
  OrpleFlat flat
    = has_zeros ? (OrpleFlat){ orple_all_planes (step->raster->layout.planes) } : in[0];
  for (int i = 0; i < step->n_inputs; i++)
    flat = orple_flat_meet (flat, in[i]);
  return (OrpleForecast){ flat };
}

void
orple_steps_prune (GArray *steps, const GArray *needs)
{
  const guint n = steps->len;
  for (OrpleStep *step = orple_step_at (steps, 0); step <= orple_step_at (steps, n - 1); step++) {
    step->need
      = orple_step_reads_tiles (step) ? orple_needs_find (needs, step->raster, step->rect) : NULL;
    step->forecast = step->need != NULL
                       ? (OrpleForecast){ orple_need_flat (step->need, step->rect) }
                       : foresee (steps, step);
    step->forecast.is_input &= !orple_step_is_flat (step);
    if (step->forecast.is_input)
      step->inputs[0] = step->inputs[step->forecast.input];
    step->n_inputs = orple_step_is_flat (step) ? 0 : step->forecast.is_input ? 1 : step->n_inputs;
  }

  orple_step_at (steps, n - 1)->n_readers = 1;
  for (guint i = n; i > 0; i--) {
    const OrpleStep *step = orple_step_at (steps, i - 1);
    for (int j = 0; j < step->n_inputs && step->n_readers > 0; j++)
      orple_step_at (steps, step->inputs[j])->n_readers++;
  }
}
