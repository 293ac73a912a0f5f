#include "engine/recipe.h"

#include "base/clock.h"
#include "engine/mosaic.h"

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
  int n_readers; /* that have yet to run */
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
  for (int i = 0; i < step->n_inputs; i++)
    step_at (recipe, step->inputs[i])->n_readers++;
  g_array_append_vals (recipe->steps, step, 1);
  return recipe->steps->len - 1;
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
  const StepKind whole = kind == STEP_FETCH && is_mosaic ? STEP_LOCATE : kind;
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
take_buffer (OrpleRecipe *recipe, Step *step)
{
  guint index = 0;
  while (index < recipe->buffers->len && g_array_index (recipe->buffers, Buffer, index).is_taken)
    index++;
  if (index == recipe->buffers->len)
    g_array_set_size (recipe->buffers, index + 1);

  const OrpleLayout layout = step->raster->layout;
  const ptrdiff_t stride
    = (step->rect.width * layout.pixel_bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  const gsize plane_size = (gsize) (stride * step->rect.height);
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

static void
fetch (OrpleRecipe *recipe, Step *step, const GArray *needs)
{
  const OrpleNeed *need = orple_needs_find (needs, step->raster, step->rect);
  g_assert (need != NULL);

  const OrpleView *holder = orple_need_holder (need, step->rect);
  if (holder != NULL) {
    step->view = orple_view_crop (holder, step->rect);
  } else if (step->kind == STEP_LOCATE
             && orple_grid_cover (need->grid, step->rect).width <= ORPLE_MOSAIC_TILES) {
    step->view = (OrpleView){ .rect = step->rect, .layout = step->raster->layout, .tiles = need };
  } else {
    take_buffer (recipe, step);
    orple_need_gather (need, &step->view);
  }
}

static void
compute (OrpleRecipe *recipe, Step *step)
{
  OrpleView in[G_N_ELEMENTS (step->inputs)];
  for (int i = 0; i < step->n_inputs; i++)
    in[i] = step_at (recipe, step->inputs[i])->view;

  if (step->kind == STEP_BORDER)
    orple_border_fill (step->borders, step->raster->size, in, step->n_inputs, &step->view);
  else
    step->raster->op->run (step->raster, in, &step->view);

  for (int i = 0; i < step->n_inputs; i++) {
    Step *input = step_at (recipe, step->inputs[i]);
    if (--input->n_readers == 0 && input->buffer != NO_BUFFER)
      g_array_index (recipe->buffers, Buffer, input->buffer).is_taken = FALSE;
  }
}

static void
run_block (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
           const OrpleView *out, gboolean is_first)
{
  compile (recipe, raster, out->rect);
  int64_t then = recipe->measures_time ? orple_nanoseconds (CLOCK_MONOTONIC) : 0;

  for (guint i = 0; i < recipe->steps->len; i++) {
    Step *step = step_at (recipe, i);
    if (reads_tiles (step)) {
      fetch (recipe, step, needs);
      continue;
    }
    if (i + 1 < recipe->steps->len)
      take_buffer (recipe, step);
    else
      step->view = *out;
    compute (recipe, step);

    /* Fetching and borders are charged to the next operation, which mostly is their reader. */
    if (step->kind == STEP_RUN && is_first)
      step->raster->counters->tiles++;
    if (step->kind == STEP_RUN && recipe->measures_time) {
      const int64_t now = orple_nanoseconds (CLOCK_MONOTONIC);
      step->raster->counters->nanoseconds += now - then;
      then = now;
    }
  }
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
