#include "engine/recipe.h"

#include "base/clock.h"
#include "engine/mosaic.h"
#include "engine/steps.h"
#include "kernels/rows.h"

/* A tile is worked in blocks, so that what passes between fused steps stays in the CPU's cache. */
enum { BLOCK_WIDTH = 512, BLOCK_HEIGHT = 16, ALIGNMENT = 64 };

typedef struct {
  guint8 *memory;
  gsize size;
  gboolean is_taken;
} Buffer;

struct OrpleRecipe {
  GArray *steps;
  GArray *buffers;
  GPtrArray *ones; /* planes for the alpha of what is opaque; each is larger than the one before */
  gsize n_ones;    /* in the last */
  gboolean measures_time;
};

OrpleRecipe *
orple_recipe_new (gboolean measures_time)
{
  OrpleRecipe *recipe = g_new0 (OrpleRecipe, 1);
  recipe->steps = g_array_new (FALSE, FALSE, sizeof (OrpleStep));
  recipe->buffers = g_array_new (FALSE, TRUE, sizeof (Buffer));
  recipe->ones = g_ptr_array_new_with_free_func (g_aligned_free);
  recipe->measures_time = measures_time;
  return recipe;
}

void
orple_recipe_free (OrpleRecipe *recipe)
{
  for (guint i = 0; i < recipe->buffers->len; i++)
    g_aligned_free (g_array_index (recipe->buffers, Buffer, i).memory);
  g_ptr_array_unref (recipe->ones);
  g_array_unref (recipe->buffers);
  g_array_unref (recipe->steps);
  g_free (recipe);
}

static void
add_need (GArray *needs, const OrpleStep *step, OrpleSize tile)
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
  orple_steps_list (recipe->steps, raster, rect);
  for (guint i = 0; i < recipe->steps->len; i++) {
    const OrpleStep *step = orple_step_at (recipe->steps, i);
    if (orple_step_reads_tiles (step))
      add_need (needs, step, tile);
  }
  return needs;
}

/* The first free buffer, so that the same few are used over and over. */
static void
take_buffer (OrpleRecipe *recipe, OrpleStep *step, int64_t n_rows)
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

static void
fetch (OrpleRecipe *recipe, OrpleStep *step)
{
  const OrpleNeed *need = step->need;
  const OrpleView *holder = orple_need_holder (need, step->rect);
  if (holder != NULL) {
    step->view = orple_view_crop (holder, step->rect);
  } else if (step->kind == ORPLE_STEP_LOCATE
             && orple_grid_cover (need->grid, step->rect).width <= ORPLE_MOSAIC_TILES) {
    step->view = (OrpleView){ .rect = step->rect, .layout = step->raster->layout, .tiles = need };
  } else {
    take_buffer (recipe, step, step->rect.height);
    orple_need_gather (need, &step->view);
  }
}

static void
lay_flat (OrpleRecipe *recipe, OrpleStep *step)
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
release (OrpleRecipe *recipe, OrpleStep *step)
{
  while (--step->n_readers == 0 && step->forecast.is_input)
    step = orple_step_at (recipe->steps, step->inputs[0]);
  if (step->n_readers == 0 && step->buffer != ORPLE_NO_BUFFER)
    g_array_index (recipe->buffers, Buffer, step->buffer).is_taken = FALSE;
}

/* A plane that is outgrown stays, as an earlier step may still point at it. */
static guint8 *
lay_ones (OrpleRecipe *recipe, gsize n)
{
  if (n > recipe->n_ones) {
    recipe->n_ones = MAX (n, 2 * recipe->n_ones);
    float *ones = g_aligned_alloc (recipe->n_ones, sizeof (float), ALIGNMENT);
    orple_row_fill (ones, 1, (int) recipe->n_ones);
    g_ptr_array_add (recipe->ones, ones);
  }
  return g_ptr_array_index (recipe->ones, recipe->ones->len - 1);
}

static void
stand_for (OrpleRecipe *recipe, OrpleStep *step, const OrpleView *input)
{
  step->view = *input;
  step->view.rect = step->rect;
  step->view.layout = step->raster->layout;
  if (step->view.layout.planes > input->layout.planes)
    step->view.data[input->layout.planes] = lay_ones (
      recipe, (step->rect.height - 1) * input->stride / sizeof (float) + step->rect.width);
}

/* The step whose pixels are the result: the last, or one that this stands for. */
static const OrpleStep *
find_maker (const OrpleRecipe *recipe, const OrpleStep *last)
{
  const OrpleStep *maker = last;
  while (maker->forecast.is_input) {
    const OrpleStep *input = orple_step_at (recipe->steps, maker->inputs[0]);
    if (input->raster->layout.planes != last->raster->layout.planes
        || !orple_rect_equal (input->rect, last->rect))
      break;
    maker = input;
  }
  return maker;
}

/* Into `out`, if that is not NULL. */
static void
compute (OrpleRecipe *recipe, OrpleStep *step, const OrpleView *out)
{
  OrpleView in[G_N_ELEMENTS (step->inputs)];
  in[0] = (OrpleView){ 0 };
  for (int i = 0; i < step->n_inputs; i++)
    in[i] = orple_step_at (recipe->steps, step->inputs[i])->view;
  if (step->forecast.is_input && in[0].tiles == NULL) {
    stand_for (recipe, step, &in[0]);
    return;
  }

  if (out != NULL)
    step->view = *out;
  else
    take_buffer (recipe, step, step->rect.height);
  if (step->kind == ORPLE_STEP_BORDER)
    orple_border_fill (step->borders, step->raster->size, in, step->n_inputs, &step->view);
  else if (orple_raster_is_piecemeal (step->raster) && in[0].tiles != NULL)
    run_piecemeal (step->raster, in[0].tiles, &step->view);
  else
    step->raster->op->run (step->raster, in, &step->view);

  step->forecast.is_input = FALSE;
  for (int i = 0; i < step->n_inputs; i++)
    release (recipe, orple_step_at (recipe->steps, step->inputs[i]));
}

static void
run_block (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
           const OrpleView *out)
{
  orple_steps_list (recipe->steps, raster, out->rect);
  orple_steps_prune (recipe->steps, needs);
  int64_t then = recipe->measures_time ? orple_nanoseconds (CLOCK_MONOTONIC) : 0;

  OrpleStep *last = orple_step_at (recipe->steps, recipe->steps->len - 1);
  const OrpleStep *maker = find_maker (recipe, last);
  for (OrpleStep *step = orple_step_at (recipe->steps, 0); step <= last; step++) {
    if (step->n_readers == 0)
      continue;
    if (orple_step_is_flat (step))
      lay_flat (recipe, step);
    else if (orple_step_reads_tiles (step))
      fetch (recipe, step);
    else
      compute (recipe, step, step == maker || step == last ? out : NULL);
    step->view.flat = step->forecast.flat;

    /* Fetching and borders are charged to the next operation, which mostly is their reader. */
    if (step->kind == ORPLE_STEP_RUN && recipe->measures_time) {
      const int64_t now = orple_nanoseconds (CLOCK_MONOTONIC);
      step->raster->counters->nanoseconds += now - then;
      then = now;
    }
  }
  if (last->view.data[0] != out->data[0])
    orple_view_copy (&last->view, out);
  release (recipe, last);
}

OrpleFlat
orple_recipe_begin (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
                    OrpleRect rect)
{
  orple_steps_list (recipe->steps, raster, rect);
  for (guint i = 0; i < recipe->steps->len; i++) {
    const OrpleStep *step = orple_step_at (recipe->steps, i);
    step->raster->counters->tiles += step->kind == ORPLE_STEP_RUN;
  }
  if (raster->op->foresee == NULL)
    return (OrpleFlat){ 0 };
  orple_steps_prune (recipe->steps, needs);
  return orple_step_at (recipe->steps, recipe->steps->len - 1)->forecast.flat;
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
      run_block (recipe, raster, needs, &view);
    }
  }
}
