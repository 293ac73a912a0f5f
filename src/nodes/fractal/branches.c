/* A limb forks into two smaller ones, again and again. What a limb is like follows from the hash of
 * its line of descent, so a tile visits only those that can reach it. */
#include "kernels/hash.h"
#include "nodes/source/canvas.h"

enum { WOOD, LEAVES };

/* Lengths are in pixels of the level. */
enum {
  PART,
  ROOT_X,
  ROOT_Y,
  LENGTH,
  ANGLE,
  THICKNESS,
  SPREAD,
  SHRINK,
  WILDNESS,
  GENERATIONS,
  LEAF,
  SEED,
};
enum { LEAFY_GENERATIONS = 3, LEAVES_ON_A_LIMB = 3, PIECES = 3 };

/* The share of a limb's cross-section that goes on into the thicker of its two. */
#define LEAST_SHARE 0.5
#define MOST_SHARE 0.75
#define LEAF_ASPECT 0.5

typedef struct {
  OrpleSpot start;
  double angle, length, radius;
  double light; /* of its leaves, from 0 to 1 */
  int generation;
  uint64_t hash;
} Limb;

typedef struct {
  const double *numbers;
  const OrpleView *out; /* or NULL, to measure it */
  OrpleSpot *corners;   /* then, those of the box round the ends of its limbs */
} Drawing;

static double
luck (uint64_t hash, int which)
{
  return 2 * (double) orple_hash_unit (orple_hash (hash, which / 3), which % 3) - 1;
}

static OrpleSpot
ahead (OrpleSpot from, double angle, double length)
{
  return (OrpleSpot){ from.x + length * sin (angle), from.y - length * cos (angle) };
}

/* The pixels of the drawing within `reach` of the box of two points. */
static OrpleRect
pixels_near (const Drawing *drawing, OrpleSpot a, OrpleSpot b, double reach)
{
  const OrpleRect rect = drawing->out->rect;
  const double left = fmax (floor (fmin (a.x, b.x) - reach) - (double) rect.x, 0);
  const double top = fmax (floor (fmin (a.y, b.y) - reach) - (double) rect.y, 0);
  const double right
    = fmin (ceil (fmax (a.x, b.x) + reach) - (double) rect.x + 1, (double) rect.width);
  const double bottom
    = fmin (ceil (fmax (a.y, b.y) + reach) - (double) rect.y + 1, (double) rect.height);
  return left < right && top < bottom
           ? (OrpleRect){ (int64_t) left, (int64_t) top, (int64_t) (right - left),
                          (int64_t) (bottom - top) }
           : (OrpleRect){ 0 };
}

/* From one point to another, with round ends. Wood is lit from the left and tapers evenly; a leaf
 * is widest in the middle. */
static void
draw_stroke (const Drawing *drawing, const OrpleSpot ends[2], const double radii[2], double light)
{
  const gboolean is_leaf = drawing->numbers[PART] == LEAVES;
  const OrpleRect rect = pixels_near (drawing, ends[0], ends[1], fmax (radii[0], radii[1]) + 1);
  const OrpleSpot along = { ends[1].x - ends[0].x, ends[1].y - ends[0].y };
  const double squared = fmax (along.x * along.x + along.y * along.y, 1e-30);

  for (int64_t row = rect.y; row < rect.y + rect.height; row++) {
    float *values = orple_view_row (drawing->out, 0, row);
    float *alphas = orple_view_row (drawing->out, 1, row);
    const double y = (double) (drawing->out->rect.y + row) - ends[0].y;
    for (int64_t column = rect.x; column < rect.x + rect.width; column++) {
      const double x = (double) (drawing->out->rect.x + column) - ends[0].x;
      const double t = fmin (fmax ((x * along.x + y * along.y) / squared, 0), 1);
      const OrpleSpot off = { x - t * along.x, y - t * along.y };
      const double radius
        = (radii[0] + t * (radii[1] - radii[0])) * (is_leaf ? 4 * t * (1 - t) : 1);
      const double cover
        = fmin ((radius - sqrt (off.x * off.x + off.y * off.y)) + 0.5, fmin (2 * radius, 1));
      if (cover <= 0)
        continue;
      const double side = (along.x * y - along.y * x) / sqrt (squared) / (radius + 1);
      const double value = is_leaf ? light + 0.06 * side : 0.5 - 0.5 * side;
      values[column] += (float) (cover * (value - (double) values[column]));
      alphas[column] += (float) (cover * (1 - (double) alphas[column]));
    }
  }
}

static void
draw_leaves (const Drawing *drawing, const Limb *limb)
{
  const double size = drawing->numbers[LEAF];
  for (int i = 0; i < LEAVES_ON_A_LIMB; i++) {
    const uint64_t hash = orple_hash (limb->hash, 100 + i);
    const OrpleSpot stalk = ahead (limb->start, limb->angle + 0.6 * luck (hash, 0),
                                   limb->length * (0.7 + 0.5 * luck (hash, 1)));
    const double length = size * (1 + 0.3 * luck (hash, 2));
    const double radius = length * LEAF_ASPECT / 2;
    draw_stroke (
      drawing,
      (const OrpleSpot[]){ stalk, ahead (stalk, limb->angle + 2 * luck (hash, 3), length) },
      (const double[]){ radius, radius }, limb->light + 0.12 * luck (hash, 4));
  }
}

/* It bends in a few straight pieces. Returns the limb as it is at its end. */
static Limb
grow (const Drawing *drawing, Limb limb, double end_radius)
{
  const double start_radius = limb.radius;
  for (int i = 0; i < PIECES; i++) {
    const OrpleSpot end = ahead (limb.start, limb.angle, limb.length / PIECES);
    const double radius = start_radius + (end_radius - start_radius) * (i + 1) / PIECES;
    if (drawing->out == NULL) {
      OrpleSpot *box = drawing->corners;
      box[0] = (OrpleSpot){ fmin (box[0].x, end.x), fmin (box[0].y, end.y) };
      box[1] = (OrpleSpot){ fmax (box[1].x, end.x), fmax (box[1].y, end.y) };
    } else if (drawing->numbers[PART] == WOOD)
      draw_stroke (drawing, (const OrpleSpot[]){ limb.start, end },
                   (const double[]){ limb.radius, radius }, 0);
    limb.start = end;
    limb.radius = radius;
    limb.angle
      += (limb.generation > 0 ? 0.45 : 0.12) * drawing->numbers[WILDNESS] * luck (limb.hash, i);
  }
  return limb;
}

static void
draw_limb (const Drawing *drawing, Limb limb)
{
  const double *n = drawing->numbers;
  const int left = (int) n[GENERATIONS] - limb.generation;
  const double variety = 0.35 * n[WILDNESS];
  const double growth = n[SHRINK] * (1 + variety);
  const double reach
    = limb.length
      * (growth < 1 ? fmin (1 / (1 - growth), left) + 1 : (left + 1) * pow (growth, left));
  if (left == 0
      || (drawing->out != NULL
          && orple_rect_is_empty (
            pixels_near (drawing, limb.start, limb.start, reach + limb.radius + 2 * n[LEAF] + 2))))
    return;

  if (drawing->out != NULL && n[PART] == LEAVES && left <= LEAFY_GENERATIONS && n[LEAF] > 0)
    draw_leaves (drawing, &limb);
  const double share
    = LEAST_SHARE + (MOST_SHARE - LEAST_SHARE) * n[WILDNESS] * fabs (luck (limb.hash, 3));
  const Limb end = grow (drawing, limb, (limb.generation > 0 ? 0.9 : 0.75) * limb.radius);
  const double hand = luck (limb.hash, 4) < 0 ? -1 : 1;

  /* The thinner of the two turns further off. */
  for (int i = 0; i < 2; i++) {
    const double own = i == 0 ? 1 - share : share;
    Limb next = end;
    next.hash = orple_hash (limb.hash, 10 + i);
    next.generation++;
    next.angle
      += (i == 0 ? hand : -hand) * 2 * n[SPREAD] * (1 - own) * (1 + variety * luck (next.hash, 5));
    next.angle -= 0.1 * (next.angle - n[ANGLE]);
    next.length *= n[SHRINK] * (1 + variety * luck (next.hash, 6));
    next.radius = end.radius * pow (own, 0.36);
    next.light += 0.05 * luck (next.hash, 7) + 0.035 * cos (next.angle - n[ANGLE] + 0.7) - 0.015;
    draw_limb (drawing, next);
  }
}

static Limb
trunk_of (const double *n)
{
  return (Limb){ { n[ROOT_X], n[ROOT_Y] },          n[ANGLE], n[LENGTH], n[THICKNESS] / 2, 0.5, 0,
                 orple_hash (0, (uint64_t) n[SEED]) };
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const double *n = raster->numbers;
  for (int c = 0; c < out->layout.planes; c++) {
    for (int64_t y = 0; y < out->rect.height; y++)
      memset (orple_view_row (out, c, y), 0, out->rect.width * sizeof (float));
  }
  draw_limb (&(Drawing){ n, out }, trunk_of (n));
}

/* The length of trunk at which it first touches an edge. `numbers` have a trunk of 1, from 0, 0. */
static double
fitting_length (const double *numbers, OrpleSpot root, double width, double height)
{
  OrpleSpot box[2] = { 0 };
  draw_limb (&(Drawing){ numbers, NULL, box }, trunk_of (numbers));
  const double room[] = { root.x, root.y, width - root.x, height - root.y };
  const double taken[] = { -box[0].x, -box[0].y, box[1].x, box[1].y };
  double length = MAX (width, height);
  for (gsize i = 0; i < G_N_ELEMENTS (room); i++) {
    if (room[i] > 0 && taken[i] > 0)
      length = MIN (length, room[i] / taken[i]);
  }
  return length;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  orple_describe_canvas (node, &outputs[WOOD], 2);
  outputs[LEAVES] = outputs[WOOD];
  return TRUE;
}

/* A preview is drawn one level finer and reduced, which gives it the soft edges of a reduced
 * result. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  static const OrpleOp op = { "branches", ORPLE_OP_WIDE, 40, NULL, run };
  const int finer = request->level > 0;
  const int level = request->level - finer;
  const double width = ldexp ((double) request->info->size.width, -level);
  const double height = ldexp ((double) request->info->size.height, -level);
  const OrpleSpot root
    = { orple_node_number (node, "x") * width, orple_node_number (node, "y") * height };
  double numbers[] = {
    [PART] = request->output,
    [LENGTH] = 1,
    [ANGLE] = orple_node_number (node, "angle") * G_PI / 180,
    [SPREAD] = orple_node_number (node, "spread") * G_PI / 180,
    [SHRINK] = orple_node_number (node, "shrink"),
    [WILDNESS] = orple_node_number (node, "wildness"),
    [GENERATIONS] = orple_node_int (node, "generations"),
    [SEED] = orple_node_int (node, "seed"),
  };
  numbers[LENGTH]
    = orple_node_number (node, "size") * fitting_length (numbers, root, width, height);
  numbers[ROOT_X] = root.x - ldexp (0.5, -level);
  numbers[ROOT_Y] = root.y - ldexp (0.5, -level);
  numbers[THICKNESS] = orple_node_number (node, "thickness") * numbers[LENGTH];
  numbers[LEAF]
    = request->output == LEAVES ? orple_node_number (node, "leaf") * numbers[LENGTH] : 0;
  const OrpleRaster *drawn = orple_raster_in (
    orple_node_rasters (node),
    (OrpleRasterSpec){ &op, orple_info_size (request->info, level), orple_layout_of_floats (2),
                       .numbers = numbers, .n_numbers = G_N_ELEMENTS (numbers) });
  return orple_reduce_times (drawn, finer, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_branches_node = {
  .name = "branches",
  .help = N_ ("A line that forks into smaller ones again and again: a tree, roots, or lightning."),
  .inputs = ORPLE_PORTS (
    ORPLE_NUMBER ("x", .initial = "0.5", .min = -10, .max = 10, .slider = { 0, 1 },
                  .help = N_ ("Where it starts: 0 is the left edge and 1 the right.")),
    ORPLE_NUMBER ("y", .initial = "0.95", .min = -10, .max = 10, .slider = { 0, 1 },
                  .help = N_ ("Where it starts: 0 is the top edge and 1 the bottom.")),
    ORPLE_ANGLE_PORT ("0"),
    ORPLE_NUMBER ("size", .initial = "0.9", .min = 0, .max = 4, .slider = { 0, 1.5 },
                  .help = N_ ("With 1, its tips just touch an edge of the image.")),
    ORPLE_NUMBER ("thickness", .initial = "0.35", .min = 0, .max = 1, .slider = { 0, 0.5 },
                  .help = N_ ("Of the trunk, as a share of its length.")),
    ORPLE_NUMBER ("spread", .initial = "28", .min = 0, .max = 90, .slider = { 5, 60 },
                  .help = N_ ("How far a limb turns off at a fork, in degrees.")),
    ORPLE_NUMBER ("shrink", .initial = "0.78", .min = 0.1, .max = 0.9, .slider = { 0.5, 0.85 },
                  .help = N_ ("The length of a limb beside the one that it grows from.")),
    ORPLE_NUMBER ("wildness", .initial = "0.6", .min = 0, .max = 1,
                  .help = N_ ("With 0 it is perfectly regular.")),
    ORPLE_INT ("generations", .initial = "11", .min = 1, .max = 14,
               .help = N_ ("Limbs from the root to a tip.")),
    ORPLE_NUMBER ("leaf", .initial = "0.08", .min = 0, .max = 0.3, .slider = { 0, 0.2 },
                  .help = N_ ("The length of a leaf, as a share of the trunk's.")),
    ORPLE_SEED_PORT, ORPLE_CANVAS_PORTS),
  .outputs = ORPLE_PORTS (
    ORPLE_IMAGE ("wood", .help = N_ ("The limbs, lit from one side, on transparency.")),
    ORPLE_IMAGE ("leaves", .help = N_ ("Leaves of many greys at the tips, on transparency."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
