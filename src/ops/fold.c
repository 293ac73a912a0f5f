#include "ops/fold.h"

#include "engine/grid.h"
#include "engine/procedure.h"

/* Files of one batch are decoded side by side. Their number does not depend on the machine, since
 * the order of a sum shows in its last bit. */
enum { BATCH = 4, STRIPS_AHEAD = 3, ROWS_AT_A_TIME = 4 };

/* The numbers of the procedure: these for each input, which come batch by batch. */
enum { X, Y, N_NUMBERS };

static const OrpleRaster *
join (const OrpleOp *op, const OrpleRaster *a, const OrpleRaster *b)
{
  return a != NULL ? orple_raster ((OrpleRasterSpec){ op, .inputs = { a, b } }) : b;
}

typedef struct {
  int total;
  OrpleRect rect; /* in the input */
  double moment;  /* how far down the sweep has to be */
  OrpleJob *job;
} Strip;

static void
clear_strip (Strip *strip)
{
  g_clear_pointer (&strip->job, orple_job_free);
}

static int
compare_strips (const Strip *a, const Strip *b)
{
  return (a->moment > b->moment) - (a->moment < b->moment);
}

/* All the results go down together, so that each file is passed through once. */
static GArray *
list_strips (const OrpleRaster *const *inputs, int n, OrpleSize tile)
{
  GArray *strips = g_array_new (FALSE, FALSE, sizeof (Strip));
  g_array_set_clear_func (strips, (GDestroyNotify) clear_strip);
  for (int i = 0; i < n; i++) {
    const OrpleSize size = inputs[i]->size;
    for (int64_t y = 0; y < size.height; y += tile.height) {
      const int64_t height = MIN (tile.height, size.height - y);
      const Strip strip
        = { i, { 0, y, size.width, height }, (double) (y + height) / (double) size.height };
      g_array_append_val (strips, strip);
    }
  }
  g_array_sort (strips, (GCompareFunc) compare_strips);
  return strips;
}

static gboolean
take_strip (const Strip *strip, const OrpleRaster *joiner, const double *place, OrpleStore *store,
            GError **error)
{
  const OrpleLayout layout = joiner->layout;
  const gsize size
    = orple_view_size (layout, (OrpleRect){ 0, 0, strip->rect.width, ROWS_AT_A_TIME });
  g_autofree guint8 *memory = g_malloc (3 * size);

  for (int64_t y = strip->rect.y; y < strip->rect.y + strip->rect.height; y += ROWS_AT_A_TIME) {
    const OrpleRect rect
      = orple_rect_intersect (strip->rect, (OrpleRect){ 0, y, strip->rect.width, ROWS_AT_A_TIME });
    const OrpleRect there = { (int64_t) place[X], y + (int64_t) place[Y], rect.width, rect.height };
    const OrpleView in[]
      = { orple_view_over (memory, layout, there), orple_view_over (memory + size, layout, rect) };
    const OrpleView out = orple_view_over (memory + 2 * size, layout, there);
    if (!orple_job_read (strip->job, &in[1], error)
        || !orple_store_read (store, strip->total, &in[0], error))
      return FALSE;
    joiner->op->run (joiner, in, &out);
    if (!orple_store_write (store, strip->total, &out, error))
      return FALSE;
  }
  return TRUE;
}

/* After the batches come the joiners: a raster for each result, which stands for its operation. */
static gboolean
run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  const int n = procedure->n_shapes;
  const int n_batches = procedure->n_inputs / n - 1;
  const OrpleRaster *const *joiners = procedure->inputs + (ptrdiff_t) n_batches * n;

  for (int batch = 0; batch < n_batches; batch++) {
    const OrpleRaster *const *inputs = procedure->inputs + (ptrdiff_t) batch * n;
    g_autoptr (GArray) strips = list_strips (inputs, n, orple_engine_options (shop.engine).tile);
    for (guint i = 0, next = 0; i < strips->len; i++) {
      for (; next < MIN (i + STRIPS_AHEAD, strips->len); next++) {
        Strip *strip = &g_array_index (strips, Strip, next);
        strip->job
          = orple_job_new (shop.engine, inputs[strip->total], strip->rect, ORPLE_JOB_READ_ONCE);
      }

      Strip *strip = &g_array_index (strips, Strip, i);
      const double *place = procedure->numbers + (ptrdiff_t) (batch * n + strip->total) * N_NUMBERS;
      if (!orple_workshop_await (shop, strip->job, (batch + (double) i / strips->len) / n_batches,
                                 error)
          || !take_strip (strip, joiners[strip->total], place, store, error))
        return FALSE;
      clear_strip (strip);
    }
    orple_engine_move_on (shop.engine, inputs, n);
  }
  return TRUE;
}

static gboolean
lie_alike (const OrpleLayer *a, const OrpleLayer *b, int n)
{
  for (int i = 0; i < n; i++) {
    if (!orple_rect_equal (orple_layer_rect (a[i]), orple_layer_rect (b[i])))
      return FALSE;
  }
  return TRUE;
}

static void
fold_in_turn (const OrpleLayer *parts, int n_frames, const OrpleTotal *totals, int n,
              const OrpleRaster **results)
{
  g_autoptr (GPtrArray) inputs = g_ptr_array_new ();
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));
  g_autofree OrpleShape *shapes = g_new (OrpleShape, n);

  for (ptrdiff_t first = 0, end = 0; first < n_frames; first = end) {
    while (end < MIN (first + BATCH, n_frames) && lie_alike (parts + first * n, parts + end * n, n))
      end++;
    for (int i = 0; i < n; i++) {
      const OrpleRaster *batch = NULL;
      for (ptrdiff_t frame = first; frame < end; frame++)
        batch = join (totals[i].join, batch, parts[frame * n + i].raster);
      const double place[N_NUMBERS]
        = { (double) parts[first * n + i].x, (double) parts[first * n + i].y };
      g_ptr_array_add (inputs, (gpointer) batch);
      g_array_append_vals (numbers, place, N_NUMBERS);
    }
  }

  for (int i = 0; i < n; i++) {
    shapes[i] = (OrpleShape){ totals[i].size, orple_raster_channels (parts[i].raster) };
    g_ptr_array_add (inputs, (gpointer) join (totals[i].join, parts[i].raster, parts[i].raster));
  }
  orple_procedure_add ((OrpleProcedure){ "fold", run, (const OrpleRaster *const *) inputs->pdata,
                                         (int) inputs->len, n, &g_array_index (numbers, double, 0),
                                         (int) numbers->len, shapes, n },
                       results);
}

void
orple_fold (const OrpleLayer *parts, int n_frames, const OrpleTotal *totals, int n_totals,
            const OrpleRaster **results)
{
  if (n_frames > ORPLE_MOST_AT_ONCE) {
    fold_in_turn (parts, n_frames, totals, n_totals, results);
    return;
  }

  for (int i = 0; i < n_totals; i++) {
    results[i] = NULL;
    for (int frame = 0; frame < n_frames; frame++)
      results[i] = join (
        totals[i].join, results[i],
        orple_layer_over (parts[frame * n_totals + i], orple_rect_of_size (totals[i].size)).raster);
  }
}
