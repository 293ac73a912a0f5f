/* Detail past a picture's resolution, learned from a sample. See kernels/codebook.h. */
#include <string.h>

#include "engine/procedure.h"
#include "engine/render.h"
#include "kernels/invent.h"
#include "kernels/learn.h"
#include "nodes/geometry/move.h"
#include "ops/channels.h"
#include "ops/warp.h"

/* A large sample is read in this many excerpts each way, spread evenly. */
enum { EXCERPTS_A_SIDE = 4, EXCERPT_SIDE = 256, MOST_EXCERPTS = EXCERPTS_A_SIDE * EXCERPTS_A_SIDE };

static OrpleScraps
scraps_of (const OrpleView *view, int n_colours)
{
  OrpleScraps scraps = { n_colours };
  for (int c = 0; c < n_colours; c++)
    scraps.planes[c] = orple_scrap_of (orple_view_plane (view, c), view->rect);
  return scraps;
}

/* The inputs are the excerpts: straight colours, and then alpha. */
static gboolean
learn (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  const int n = procedure->n_inputs;
  const int n_colours = orple_raster_channels (procedure->inputs[0]) - 1;
  OrpleExcerpt excerpts[MOST_EXCERPTS] = { 0 };
  gboolean is_done = TRUE;
  for (int i = 0; i < n && is_done; i++) {
    OrpleView view = { 0 };
    is_done = orple_render_whole (orple_workshop_part (shop, i / (n + 1.0), (i + 1) / (n + 1.0)),
                                  procedure->inputs[i], &view, error);
    if (is_done)
      excerpts[i]
        = (OrpleExcerpt){ scraps_of (&view, n_colours),
                          orple_scrap_of (orple_view_plane (&view, n_colours), view.rect) };
    g_free (view.data[0]);
  }

  if (is_done) {
    const OrpleRect rect = orple_rect_of_size (procedure->shapes[0].size);
    const OrpleLayout layout = orple_layout_of_floats (1);
    g_autofree guint8 *memory = g_malloc0 (orple_view_size (layout, rect));
    const OrpleView table = orple_view_over (memory, layout, rect);
    orple_learn (excerpts, n, &(OrpleCodebook){ orple_view_plane (&table, 0), n_colours });
    is_done = orple_store_write (store, 0, &table, error);
  }
  for (int i = 0; i < n; i++) {
    orple_scraps_clear (&excerpts[i].colours);
    orple_scrap_clear (&excerpts[i].alpha);
  }
  return is_done;
}

/* In the image's colours, straight, with alpha as one more plane. */
static const OrpleRaster *
sample_of (OrpleNode *node, int n_colours)
{
  const char *port = orple_node_input (node, "sample") != NULL ? "sample" : "image";
  const OrpleRaster *sample = orple_node_matched_image (node, port, 0);
  if (n_colours == 1)
    sample = orple_brightness_of (sample);
  sample = orple_widen (sample, n_colours + 1, 1);

  OrpleChannel channels[ORPLE_MAX_PLANES];
  for (int c = 0; c <= n_colours; c++)
    channels[c] = (OrpleChannel){ c < n_colours ? orple_straighten (sample) : sample, c };
  return orple_assemble (channels, n_colours + 1);
}

static int
count_excerpts (int64_t length)
{
  return (int) MIN ((length - 1) / EXCERPT_SIDE + 1, EXCERPTS_A_SIDE);
}

static OrpleSpan
excerpt_span (int64_t length, int index)
{
  const int n = count_excerpts (length);
  const int64_t count = MIN (length / n, EXCERPT_SIDE);
  return (OrpleSpan){ length * index / n + (length / n - count) / 2, count };
}

static const OrpleRaster *
table_of (OrpleNode *node, int n_colours)
{
  const OrpleRaster *sample = sample_of (node, n_colours);
  const int columns = count_excerpts (sample->size.width);
  const int n = columns * count_excerpts (sample->size.height);
  const OrpleRaster *excerpts[MOST_EXCERPTS];
  int64_t pixels = 0;
  for (int i = 0; i < n; i++) {
    const OrpleSpan across = excerpt_span (sample->size.width, i % columns);
    const OrpleSpan down = excerpt_span (sample->size.height, i / columns);
    const OrpleRect rect
      = orple_rect_grow ((OrpleRect){ across.first, down.first, across.count, down.count },
                         ORPLE_EXCERPT_MARGIN, ORPLE_EXCERPT_MARGIN);
    excerpts[i] = orple_warp (sample, (OrpleAffine){ 1, 0, (double) rect.x, 0, 1, (double) rect.y },
                              orple_rect_size (rect), ORPLE_FILTER_NEAREST, ORPLE_BORDER_MIRROR);
    pixels += across.count * down.count;
  }

  const OrpleShape shape = { { orple_codebook_width (n_colours), orple_count_codes (pixels) }, 1 };
  const OrpleRaster *table = NULL;
  orple_procedure_add ((OrpleProcedure){ "learn-detail", learn, excerpts, n, .n_at_once = 1,
                                         .shapes = &shape, .n_shapes = 1 },
                       &table);
  return table;
}

/* The level to start from is the picture itself or a landing, which has a margin all round. */
enum { PICTURE, TABLE, ABOVE };
enum { START, DEPTH, MARGIN, SEED, AMOUNT };

static OrpleRect
moved (OrpleRect rect, int64_t distance)
{
  return (OrpleRect){ rect.x + distance, rect.y + distance, rect.width, rect.height };
}

static int
margin_above (const OrpleRaster *raster)
{
  return raster->numbers[START] > 0 ? ORPLE_INVENT_REACH : 0;
}

static OrpleRect
invent_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const double *numbers = raster->numbers;
  const OrpleRect rect = moved (out, -(int64_t) numbers[MARGIN]);
  if (input == ABOVE)
    return moved (orple_invent_need (rect, (int) (numbers[DEPTH] - numbers[START])),
                  margin_above (raster));
  return input == TABLE ? orple_rect_of_size (raster->inputs[TABLE]->size)
                        : orple_invent_need (rect, (int) numbers[DEPTH]);
}

static void
invent_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrpleSize size = raster->inputs[PICTURE]->size;
  const OrpleInvention invention = {
    { orple_view_plane (&in[TABLE], 0), out->layout.planes },
    (int) raster->numbers[START],
    (int) raster->numbers[DEPTH],
    (uint64_t) raster->numbers[SEED],
    (float) raster->numbers[AMOUNT],
    { raster->borders.across == ORPLE_BORDER_WRAP ? size.width : 0,
      raster->borders.down == ORPLE_BORDER_WRAP ? size.height : 0 },
  };
  g_auto (OrpleScraps) picture = scraps_of (&in[PICTURE], out->layout.planes);
  OrpleView above = in[ABOVE];
  above.rect = moved (above.rect, -margin_above (raster));
  g_auto (OrpleScraps) level = scraps_of (&above, out->layout.planes);
  const OrpleRect rect = moved (out->rect, -(int64_t) raster->numbers[MARGIN]);
  orple_invent (&invention, &picture, &level, rect);
  for (int c = 0; c < level.n; c++) {
    for (int64_t y = 0; y < out->rect.height; y++)
      memcpy (orple_view_row (out, c, y), orple_scrap_at (&level.planes[c], rect.x, rect.y + y),
              out->rect.width * sizeof (float));
  }
}

/* As the first Expand has it, whose result is of even length. */
static OrpleBorder
for_expanding (OrpleBorder border)
{
  return border == ORPLE_BORDER_MIRROR ? ORPLE_BORDER_MIRROR_EVEN : border;
}

/* Colours are extended under transparency, so that an outline is not taken for an edge. */
static const OrpleRaster *
invent (OrpleNode *node, int start, int depth, int margin)
{
  static const OrpleOp op = { "invent", ORPLE_OP_WIDE, 128, invent_need, invent_run };
  const OrpleRaster *picture = orple_extend_all (orple_node_image (node, "image", 0));
  const OrpleRect whole = orple_rect_of_size (orple_size_at_level (picture->size, -depth));
  const OrpleBorders borders = orple_edge_borders (orple_node_output (node)->edge);
  return orple_raster ((OrpleRasterSpec){
    &op, orple_rect_size (orple_rect_grow (whole, margin, margin)),
    .inputs = { picture, table_of (node, orple_raster_channels (picture)),
                start > 0 ? invent (node, 0, start, ORPLE_INVENT_REACH) : picture },
    .borders = { for_expanding (borders.across), for_expanding (borders.down) },
    ORPLE_CONSTANTS (start, depth, margin, orple_node_number (node, "seed"),
                     orple_node_number (node, "amount")) });
}

/* A deep level starts from a landing a few levels up, of which a view needs only a tile or so. That
 * spares each of its own tiles the way down from level 0. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  enum { FLIGHT = 4 };
  const int depth = orple_node_int (node, "enlarge") - request->level;
  if (depth <= 0)
    return orple_node_image (node, "image", -depth);

  const int landing = (depth / FLIGHT - 1) * FLIGHT;
  const OrpleRaster *colours = invent (node, landing > FLIGHT ? landing : 0, depth, 0);
  if (!orple_has_alpha (request->info->channels))
    return colours;
  const OrpleRaster *alpha = orple_alpha (orple_node_image (node, "image", 0));
  return orple_with_alpha (colours,
                           orple_expand_to (alpha, depth, request->size, request->info->edge));
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  if (!orple_node_check_sized (node, error))
    return FALSE;
  const int level = -orple_node_int (node, "enlarge");
  const OrpleEdge edge = info->edge;
  if (level < 0)
    orple_info_move_to_level (info, orple_size_at_level (info->size, level), level);
  info->edge = edge;
  return TRUE;
}

const OrpleNodeType orple_learn_detail_node = {
  .name = "learn-detail",
  .help = N_ ("Learns from a sample how fine detail follows from coarse, and invents more of it as "
              "you zoom in past an image's pixels."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to add detail to.")),
    ORPLE_IMAGE ("sample", .optional = TRUE,
                 .help = N_ ("The picture to learn from; without it, the image itself.")),
    ORPLE_NUMBER ("amount", .initial = "1", .min = 0, .max = 2,
                  .help = N_ ("The strength of the random part of the detail. At 0, edges are only "
                              "kept sharp.")),
    ORPLE_INT ("enlarge", .initial = "0", .min = 0, .max = 19, .slider = { 0, 2 },
               .help = N_ ("How many times to double the size. At 0 the detail shows only when "
                           "zooming in.")),
    ORPLE_SEED_PORT),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
