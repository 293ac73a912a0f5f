#include "plan/plot.h"

#include <string.h>

#include "engine/procedure.h"
#include "kernels/rows.h"
#include "plan/figure.h"

enum { CHANNELS = 3 };

typedef struct {
  OrpleResource resource;
  const char *const *columns;
  GArray *layers; /* once the procedure has run */
} Plot;

static void
finish (OrpleResource *resource)
{
  g_clear_pointer (&((Plot *) resource)->layers, g_array_unref);
}

static gboolean
lay_out (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  Plot *plot = (Plot *) procedure->resources[0];
  g_autoptr (GArray) records
    = orple_table_read ((OrpleTable){ plot->columns, procedure->inputs[0] }, shop, error);
  if (records != NULL)
    plot->layers = orple_figure_new (plot->columns, records);
  return records != NULL;
}

/* A 1x1 raster, whose procedure holds the plot. */
static const OrpleRaster *
plot_ready (OrpleTable table)
{
  char *names = g_strjoinv ("\n", (char **) table.columns);
  Plot *plot = g_new0 (Plot, 1);
  orple_resource_init (&plot->resource, g_bytes_new_take (names, strlen (names)), finish);
  plot->columns = table.columns;

  const OrpleRaster *ready = NULL;
  orple_procedure_add ((OrpleProcedure){ "plot", lay_out, &table.values, 1,
                                         .shapes = &(OrpleShape){ { 1, 1 }, 1 }, .n_shapes = 1,
                                         .resources = (OrpleResource *[]){ &plot->resource },
                                         .n_resources = 1, .is_for_its_effect = TRUE },
                       &ready);
  orple_resource_unref (&plot->resource);
  return ready;
}

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return (OrpleRect){ 0, 0, 1, 1 };
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const GArray *layers = ((const Plot *) raster->resource)->layers;
  const double scale = raster->numbers[0];
  const int width = (int) out->rect.width;
  const int height = (int) out->rect.height;
  g_autofree float *shares = g_new (float, (gsize) width *height);
  const OrplePlane cover = { shares, width, width, height };

  for (int row = 0; row < CHANNELS * height; row++)
    orple_row_fill (orple_view_row (out, row / height, row % height), 1, width);
  for (guint i = 0; i < layers->len; i++) {
    const OrpleFigureInk *layer = &g_array_index (layers, OrpleFigureInk, i);
    orple_fill_outline ((const OrpleSegment *) layer->segments->data, (int) layer->segments->len,
                        (OrpleAffine){ scale, 0, 0, 0, scale, 0 }, cover,
                        (OrpleCorner){ out->rect.x, out->rect.y });
    for (int row = 0; row < CHANNELS * height; row++) {
      const float ink = layer->colour[row / height];
      const float *share = orple_plane_row (cover, row % height);
      float *paper = orple_view_row (out, row / height, row % height);
      for (int x = 0; x < width; x++)
        paper[x] += share[x] * (ink - paper[x]);
    }
  }
}

void
orple_describe_table (OrpleInfo *info, OrpleTable table)
{
  *info = (OrpleInfo){ .size = { ORPLE_FIGURE_WIDTH, ORPLE_FIGURE_HEIGHT },
                       .channels = CHANNELS,
                       .table = table };
}

const OrpleRaster *
orple_plot (OrpleNode *node, OrpleTable table, int level)
{
  static const OrpleOp op = { "plot", ORPLE_OP_WIDE, 20, need, run };
  const int drawn_level = MIN (level, 0);
  const OrpleRaster *ready = plot_ready (table);
  const OrpleRaster *drawn = orple_raster ((OrpleRasterSpec){
    &op, orple_size_at_level ((OrpleSize){ ORPLE_FIGURE_WIDTH, ORPLE_FIGURE_HEIGHT }, drawn_level),
    orple_layout_of_floats (CHANNELS), .inputs = { ready },
    ORPLE_CONSTANTS (ldexp (1, -drawn_level)), orple_raster_procedure (ready)->resources[0] });
  return orple_reduce_times (drawn, level - drawn_level, ORPLE_EDGE_MIRROR);
}
