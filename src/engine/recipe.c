#include "engine/recipe.h"

#include "base/clock.h"
#include "engine/flat.h"
#include "engine/mosaic.h"
#include "kernels/rows.h"

/* A tile is worked in blocks, so that what passes between fused steps stays in the CPU's cache. */
enum { BLOCK_WIDTH = 512, BLOCK_HEIGHT = 16, ALIGNMENT = 64, NO_BUFFER = -1 };

typedef enum {
  STEP_FETCH,  /* from tiles, into one piece */
  STEP_LOCATE, /* the same, but left in its tiles if it can be */
  STEP_RUN,
  STEP_BORDER,
} StepKind;

typedef struct {
  StepKind kind;
  const OrpleRaster *raster;
  OrpleRect rect;
  OrpleBorders borders;
  double pace; /* as in OrpleNeed */
  int n_inputs;
  guint inputs[MAX ((int) ORPLE_MAX_INPUTS, (int) ORPLE_MAX_PIECES)];
  OrpleForecast forecast;
  const OrpleNeed *need; /* if it reads tiles */
  int n_readers;         /* that have yet to run */
  int buffer;
  OrpleView view;
} Step;

typedef struct {
  guint8 *memory;
  gsize size;
  gboolean is_taken;
} Buffer;

struct OrpleRecipe {
  GArray *steps; /* each after its inputs */
  GArray *buffers;
  gboolean measures_time;
};

OrpleRecipe *
orple_recipe_new (gboolean measures_time)
{
  OrpleRecipe *recipe = g_new (OrpleRecipe, 1);
  recipe->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  recipe->buffers = g_array_new (FALSE, TRUE, sizeof (Buffer));
  recipe->measures_time = measures_time;
  return recipe;
}

void
orple_recipe_free (OrpleRecipe *recipe)
{
  for (guint i = 0; i < recipe->buffers->len; i++)
    g_aligned_free (g_array_index (recipe->buffers, Buffer, i).memory);
  g_array_unref (recipe->buffers);
  g_array_unref (recipe->steps);
  g_free (recipe);
}

static Step *
step_at (const OrpleRecipe *recipe, guint index)
{
  return &g_array_index (recipe->steps, Step, index);
}

static gboolean
reads_tiles (const Step *step)
{
  return step->kind == STEP_FETCH || step->kind == STEP_LOCATE;
}

static guint
append_step (OrpleRecipe *recipe, const Step *step)
{
  g_array_append_vals (recipe->steps, step, 1);
  return recipe->steps->len - 1;
}

/* It can be run on each tile of its input in turn. */
static gboolean
is_piecemeal (const OrpleRaster *raster)
{
  return raster->op->kind == ORPLE_OP_POINT && raster->op->need == NULL && raster->n_inputs == 1;
}

static guint add_input (OrpleRecipe *recipe, const Step *consumer, int input);

/* `rect` lies within the raster. An input that two steps share is computed once. */
static guint
add_step (OrpleRecipe *recipe, StepKind kind, const OrpleRaster *raster, OrpleRect rect,
          double pace)
{
  for (guint i = 0; i < recipe->steps->len; i++) {
    const Step *earlier = step_at (recipe, i);
    if (earlier->kind == kind && earlier->raster == raster
        && orple_rect_equal (earlier->rect, rect))
      return i;
  }

  Step step = { .kind = kind, .raster = raster, .rect = rect, .pace = pace, .buffer = NO_BUFFER };
  for (; kind == STEP_RUN && step.n_inputs < raster->n_inputs; step.n_inputs++)
    step.inputs[step.n_inputs] = add_input (recipe, &step, step.n_inputs);
  return append_step (recipe, &step);
}

static guint
add_input (OrpleRecipe *recipe, const Step *consumer, int input)
{
  const OrpleRaster *raster = consumer->raster->inputs[input];
  const OrpleRect rect = orple_raster_need (consumer->raster, input, consumer->rect);
  const StepKind kind = consumer->raster->fused[input] ? STEP_RUN : STEP_FETCH;
  const double pace = consumer->pace * consumer->raster->paces[input];
  const gboolean is_mosaic = consumer->raster->op->reads_mosaics;
  const StepKind whole
    = kind == STEP_FETCH && (is_mosaic || is_piecemeal (consumer->raster)) ? STEP_LOCATE : kind;
  if (orple_rect_contains (orple_rect_of_size (raster->size), rect))
    return add_step (recipe, whole, raster, rect, pace);

  Step step = { STEP_BORDER, raster, rect, consumer->raster->borders, .buffer = NO_BUFFER };
  OrpleRect pieces[ORPLE_MAX_PIECES];
  step.n_inputs = orple_border_pieces (step.borders, raster->size, rect, pieces);
  if (is_mosaic && step.n_inputs == 1)
    return add_step (recipe, whole, raster, pieces[0], pace);
  for (int i = 0; i < step.n_inputs; i++)
    step.inputs[i] = add_step (recipe, kind, raster, pieces[i], pace);

  return append_step (recipe, &step);
}

static void
compile (OrpleRecipe *recipe, const OrpleRaster *raster, OrpleRect rect)
{
  g_array_set_size (recipe->steps, 0);
  add_step (recipe, STEP_RUN, raster, rect, 1);
}

static void
add_need (GArray *needs, const Step *step, OrpleSize tile)
{
  if (orple_needs_find (needs, step->raster, step->rect) != NULL)
    return;
  const OrpleGrid grid = orple_grid_of (step->raster, tile);
  const OrpleNeed need
    = { step->raster, grid, orple_grid_cover (grid, step->rect), step->rect.y, step->pace, NULL };
  g_array_append_val (needs, need);
}

GArray *
orple_recipe_list_needs (OrpleRecipe *recipe, const OrpleRaster *raster, OrpleRect rect,
                         OrpleSize tile)
{
  GArray *needs = g_array_new (FALSE, FALSE, sizeof (OrpleNeed));
  compile (recipe, raster, rect);
  for (guint i = 0; i < recipe->steps->len; i++) {
    const Step *step = step_at (recipe, i);
    if (reads_tiles (step))
      add_need (needs, step, tile);
  }
  return needs;
}

/* The first free buffer, so that the same few are used over and over. */
static void
take_buffer (OrpleRecipe *recipe, Step *step, int64_t n_rows)
{
  guint index = 0;
  while (index < recipe->buffers->len && g_array_index (recipe->buffers, Buffer, index).is_taken)
    index++;
  if (index == recipe->buffers->len)
    g_array_set_size (recipe->buffers, index + 1);

  const OrpleLayout layout = step->raster->layout;
  const ptrdiff_t stride
    = (step->rect.width * layout.pixel_bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  const gsize plane_size = (gsize) (stride * n_rows);
  Buffer *buffer = &g_array_index (recipe->buffers, Buffer, index);
  if (buffer->size < plane_size * layout.planes) {
    g_aligned_free (buffer->memory);
    buffer->size = plane_size * layout.planes;
    buffer->memory = g_aligned_alloc (1, buffer->size, ALIGNMENT);
  }

  buffer->is_taken = TRUE;
  step->buffer = (int) index;
  step->view = (OrpleView){ .rect = step->rect, .layout = layout, .stride = stride };
  for (int c = 0; c < layout.planes; c++)
    step->view.data[c] = buffer->memory + c * plane_size;
}

static gboolean
is_flat (const Step *step)
{
  const OrpleLayout layout = step->raster->layout;
  return !layout.is_packed && step->forecast.flat.planes == orple_all_planes (layout.planes);
}

static OrpleForecast
foresee (const OrpleRecipe *recipe, const Step *step)
{
  OrpleFlat in[G_N_ELEMENTS (step->inputs)] = { 0 };
  for (int i = 0; i < step->n_inputs; i++)
    in[i] = step_at (recipe, step->inputs[i])->forecast.flat;
  if (step->kind == STEP_RUN)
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

/* Leaves each step with the inputs that count, and those that do not with no readers. */
static void
prune (OrpleRecipe *recipe, const GArray *needs)
{
  const guint n = recipe->steps->len;
  for (Step *step = step_at (recipe, 0); step <= step_at (recipe, n - 1); step++) {
    step->need = reads_tiles (step) ? orple_needs_find (needs, step->raster, step->rect) : NULL;
    step->forecast = step->need != NULL
                       ? (OrpleForecast){ orple_need_flat (step->need, step->rect) }
                       : foresee (recipe, step);
    step->forecast.is_input &= !is_flat (step);
    if (step->forecast.is_input)
      step->inputs[0] = step->inputs[step->forecast.input];
    step->n_inputs = is_flat (step) ? 0 : step->forecast.is_input ? 1 : step->n_inputs;
  }

  step_at (recipe, n - 1)->n_readers = 1;
  for (guint i = n; i > 0; i--) {
    const Step *step = step_at (recipe, i - 1);
    for (int j = 0; j < step->n_inputs && step->n_readers > 0; j++)
      step_at (recipe, step->inputs[j])->n_readers++;
  }
}

static void
fetch (OrpleRecipe *recipe, Step *step)
{
  const OrpleNeed *need = step->need;
  const OrpleView *holder = orple_need_holder (need, step->rect);
  if (holder != NULL) {
    step->view = orple_view_crop (holder, step->rect);
  } else if (step->kind == STEP_LOCATE
             && orple_grid_cover (need->grid, step->rect).width <= ORPLE_MOSAIC_TILES) {
    step->view = (OrpleView){ .rect = step->rect, .layout = step->raster->layout, .tiles = need };
  } else {
    take_buffer (recipe, step, step->rect.height);
    orple_need_gather (need, &step->view);
  }
}

static void
lay_flat (OrpleRecipe *recipe, Step *step)
{
  take_buffer (recipe, step, 1);
  step->view.stride = 0;
  for (int c = 0; c < step->view.layout.planes; c++)
    orple_row_fill (orple_view_row (&step->view, c, 0), step->forecast.flat.values[c],
                    (int) step->rect.width);
}

static void
run_piecemeal (const OrpleRaster *raster, const OrpleNeed *need, const OrpleView *out)
{
  const OrpleRect range = orple_grid_cover (need->grid, out->rect);
  for (int64_t row = range.y; row < range.y + range.height; row++) {
    for (int64_t column = range.x; column < range.x + range.width; column++) {
      const OrpleView *tile = orple_need_view (need, column, row);
      const OrpleView from = orple_view_crop (tile, orple_rect_intersect (tile->rect, out->rect));
      const OrpleView to = orple_view_crop (out, from.rect);
      raster->op->run (raster, &from, &to);
    }
  }
}

/* A step that stands for its input keeps that alive. */
static void
release (OrpleRecipe *recipe, Step *step)
{
  while (--step->n_readers == 0 && step->forecast.is_input)
    step = step_at (recipe, step->inputs[0]);
  if (step->n_readers == 0 && step->buffer != NO_BUFFER)
    g_array_index (recipe->buffers, Buffer, step->buffer).is_taken = FALSE;
}

/* Into `out`, if that is not NULL. */
static void
compute (OrpleRecipe *recipe, Step *step, const OrpleView *out)
{
  OrpleView in[G_N_ELEMENTS (step->inputs)];
  in[0].tiles = NULL;
  for (int i = 0; i < step->n_inputs; i++)
    in[i] = step_at (recipe, step->inputs[i])->view;
  if (step->forecast.is_input && in[0].tiles == NULL) {
    step->view = in[0];
    step->view.rect = step->rect;
    step->view.layout = step->raster->layout;
    return;
  }

  if (out != NULL)
    step->view = *out;
  else
    take_buffer (recipe, step, step->rect.height);
  if (step->kind == STEP_BORDER)
    orple_border_fill (step->borders, step->raster->size, in, step->n_inputs, &step->view);
  else if (is_piecemeal (step->raster) && in[0].tiles != NULL)
    run_piecemeal (step->raster, in[0].tiles, &step->view);
  else
    step->raster->op->run (step->raster, in, &step->view);

  step->forecast.is_input = FALSE;
  for (int i = 0; i < step->n_inputs; i++)
    release (recipe, step_at (recipe, step->inputs[i]));
}

static void
run_block (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
           const OrpleView *out, gboolean is_first)
{
  compile (recipe, raster, out->rect);
  prune (recipe, needs);
  int64_t then = recipe->measures_time ? orple_nanoseconds (CLOCK_MONOTONIC) : 0;

  Step *last = step_at (recipe, recipe->steps->len - 1);
  for (Step *step = step_at (recipe, 0); step <= last; step++) {
    if (step->kind == STEP_RUN && is_first)
      step->raster->counters->tiles++;
    if (step->n_readers == 0)
      continue;
    if (is_flat (step))
      lay_flat (recipe, step);
    else if (reads_tiles (step))
      fetch (recipe, step);
    else
      compute (recipe, step, step == last ? out : NULL);
    step->view.flat = step->forecast.flat;

    /* Fetching and borders are charged to the next operation, which mostly is their reader. */
    if (step->kind == STEP_RUN && recipe->measures_time) {
      const int64_t now = orple_nanoseconds (CLOCK_MONOTONIC);
      step->raster->counters->nanoseconds += now - then;
      then = now;
    }
  }
  if (last->view.data[0] != out->data[0])
    orple_view_copy (&last->view, out);
  release (recipe, last);
}

void
orple_recipe_run (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
                  const OrpleView *out)
{
  const OrpleRect rect = out->rect;
  const OrpleSize block
    = raster->op->kind == ORPLE_OP_WIDE || (raster->op->reads_mosaics && !raster->fused[0])
        ? (OrpleSize){ rect.width, rect.height }
        : (OrpleSize){ BLOCK_WIDTH, BLOCK_HEIGHT };

  for (int64_t y = 0; y < rect.height; y += block.height) {
    for (int64_t x = 0; x < rect.width; x += block.width) {
      const OrpleRect part = { rect.x + x, rect.y + y, block.width, block.height };
      const OrpleView view = orple_view_crop (out, orple_rect_intersect (part, rect));
      run_block (recipe, raster, needs, &view, x == 0 && y == 0);
    }
  }
}
