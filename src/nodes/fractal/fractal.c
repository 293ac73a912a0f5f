/* Pyramid generation of fractals (Ogden, Adelson, Bergen and Burt, 1985).
 *
 * Each octave is the seed convolved with the generator, at half the size of the one before. Its
 * home is the band in which the generator has about as many samples as it has pixels. In a coarser
 * band it is drawn smaller, as long as it can be made out. With F(k) the sum of those visitors,
 * band k is its own octave + F(k) - Expand(F(k + 1)). */
#include "nodes/source/canvas.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/dots.h"
#include "ops/warp.h"

enum { IMAGE, PYRAMID };
enum { LEAST_DETAIL = 4, MOST_OCTAVES = 100 };

/* In samples: a visitor is drawn while its generator is this long, and its cells have this area. */
#define LEAST_LENGTH 0.7
#define LEAST_CELL 2.0
/* Reduce leaves some of the next octave too, so a coarser band has that as well if it is this
 * strong. */
#define NOTICEABLE 0.1

typedef struct {
  OrpleNode *node;
  const OrpleInfo *canvas;
  OrpleDots dots;
  double width, height; /* of the generator in octave 0, in pixels of level 0 */
  double columns, rows; /* of cells in octave 0, if it tiles */
  double mean_count;
  int home; /* of octave 0 */
  int n_octaves;
} Fractal;

/* A whole number of cells has to fit. Regular ones take their generator with them. */
static void
fit_cells (Fractal *fractal)
{
  const double spacing = 1 / sqrt (fractal->dots.density);
  const double across = (double) fractal->canvas->size.width / (fractal->width * spacing);
  const double down = (double) fractal->canvas->size.height / (fractal->height * spacing);
  const double together = fractal->dots.pattern == ORPLE_DOTS_STAGGERED ? 2 : 1;
  fractal->columns = MAX (round (across), 1);
  fractal->rows = MAX (round (down / together), 1) * together;

  if (fractal->dots.pattern == ORPLE_DOTS_RANDOM) {
    fractal->mean_count = across * down / (fractal->columns * fractal->rows);
  } else {
    fractal->width *= across / fractal->columns;
    fractal->height *= down / fractal->rows;
  }
}

static Fractal
fractal_of (OrpleNode *node, const OrpleInfo *canvas)
{
  const OrpleSize generator = orple_node_input (node, "generator")->size;
  const double longer = (double) MAX (generator.width, generator.height);
  const double detail = CLAMP (longer, LEAST_DETAIL, ORPLE_MAX_GENERATOR);
  const double length
    = orple_node_number (node, "size") * (double) MIN (canvas->size.width, canvas->size.height);
  const int home = (int) round (log2 (length / detail));

  Fractal fractal = {
    node,
    canvas,
    orple_node_input (node, "seed")->dots,
    MAX (length * (double) generator.width / longer, ldexp (1, home)),
    MAX (length * (double) generator.height / longer, ldexp (1, home)),
    .mean_count = 1,
    .home = home,
    .n_octaves = (int) orple_node_int_or (node, "octaves", MOST_OCTAVES),
  };
  if (orple_node_int (node, "tileable"))
    fit_cells (&fractal);
  return fractal;
}

static int
end_of_resolved (const Fractal *fractal, int band)
{
  int octave = MAX (fractal->home - band + 1, 0);
  while (ldexp (MAX (fractal->width, fractal->height), -octave - band) >= LEAST_LENGTH
         && ldexp (fractal->width * fractal->height / fractal->dots.density, -2 * (octave + band))
              >= LEAST_CELL)
    octave++;
  return MIN (octave, fractal->n_octaves);
}

/* The octaves before this one are at home above the band or in it, or can be made out there. */
static int
end_of_visitors (const Fractal *fractal, int band)
{
  const int end = end_of_resolved (fractal, band);
  return band > 0 && pow (orple_node_number (fractal->node, "gain"), end) >= NOTICEABLE
           ? end_of_resolved (fractal, band - 1)
           : end;
}

static const OrpleRaster *
generator_of (const Fractal *fractal)
{
  return orple_first_channels (orple_node_image (fractal->node, "generator", 0),
                               fractal->canvas->channels);
}

static const OrpleRaster *
shrunk_generator (const Fractal *fractal, int halvings)
{
  const OrpleRaster *image = generator_of (fractal);
  const double width = ldexp (fractal->width, -halvings);
  const double height = ldexp (fractal->height, -halvings);
  const OrpleSize size = { (int64_t) width + 2, (int64_t) height + 2 };
  const double across = (double) image->size.width / width;
  const double down = (double) image->size.height / height;
  const OrpleAffine affine
    = { across, 0,    ((double) image->size.width - 1 - across * (double) (size.width - 1)) / 2,
        0,      down, ((double) image->size.height - 1 - down * (double) (size.height - 1)) / 2 };
  return orple_warp (image, affine, size, ORPLE_FILTER_LINEAR, ORPLE_BORDER_ZERO);
}

/* What the octaves from `first` to before `end` add up to on average; NULL if that is 0. */
static const OrpleRaster *
mean_of (const Fractal *fractal, int first, int end)
{
  double sum = 0;
  for (int octave = first; octave < end; octave++)
    sum += pow (orple_node_number (fractal->node, "gain"), octave);
  sum *= fractal->dots.density * orple_dots_mean_amplitude (&fractal->dots);
  return sum != 0 ? orple_scale (orple_mean (generator_of (fractal)), sum) : NULL;
}

static OrpleCells
cells_of (const Fractal *fractal, int octave, int band, gboolean is_across)
{
  const OrpleSize whole = fractal->canvas->size;
  const OrpleSize size = orple_size_at_level (whole, band);
  const double samples = (double) (is_across ? size.width : size.height);
  const double count = is_across ? fractal->columns : fractal->rows;
  const double pixels = (double) (is_across ? whole.width : whole.height);
  const double origin = orple_node_number (fractal->node, is_across ? "x" : "y") * pixels - 0.5;
  /* A canvas far longer than it is wide can have more cells at depth than an index counts. */
  const double period = ldexp (count, orple_node_int (fractal->node, "reseed") ? octave : 0);
  if (count > 0)
    return (OrpleCells){ origin * (samples / pixels), ldexp (samples / count, -octave),
                         (int64_t) MIN (period, 0x1p62) };
  return (OrpleCells){ ldexp (origin, -band), ldexp ((is_across ? fractal->width : fractal->height)
                                                       / sqrt (fractal->dots.density),
                                                     -octave - band) };
}

/* NULL stands for zeros, here and below. */
static const OrpleRaster *
add (const OrpleRaster *a, const OrpleRaster *b)
{
  return a != NULL && b != NULL ? orple_add (a, b) : a != NULL ? a : b;
}

static const OrpleRaster *
subtract (const OrpleRaster *a, const OrpleRaster *b)
{
  return b == NULL ? a : a != NULL ? orple_subtract (a, b) : orple_scale (b, -1);
}

static OrpleDotLayer
layer_of (const Fractal *fractal, int band, int octave)
{
  return (OrpleDotLayer){
    orple_scale (shrunk_generator (fractal, octave + band),
                 pow (orple_node_number (fractal->node, "gain"), octave)),
    { fractal->dots, 0, cells_of (fractal, octave, band, TRUE),
      cells_of (fractal, octave, band, FALSE), fractal->mean_count },
    (int64_t) orple_node_int (fractal->node, "variation") * MOST_OCTAVES
      + (orple_node_int (fractal->node, "reseed") ? octave : 0),
  };
}

/* The octaves from `first` to before `end`, in one band. Those too small for it are drawn in the
 * band below. */
static const OrpleRaster *
draw (const Fractal *fractal, int band, int first, int end)
{
  const int end_here = MIN (end, end_of_resolved (fractal, band));
  const OrpleRaster *sum = NULL;
  int octave = MAX (first, 0);
  while (octave < end_here) {
    OrpleDotLayer layers[ORPLE_MAX_INPUTS];
    int n = 0;
    for (; n < ORPLE_MAX_INPUTS && octave < end_here; n++)
      layers[n] = layer_of (fractal, band, octave++);
    sum = add (sum, orple_scatter (layers, n, orple_info_size (fractal->canvas, band)));
  }
  return octave < MIN (end, fractal->n_octaves)
           ? add (sum, orple_reduce (draw (fractal, band - 1, octave, end), fractal->canvas->edge))
           : sum;
}

static const OrpleRaster *
draw_about_zero (const Fractal *fractal, int band, int first)
{
  const int end = end_of_visitors (fractal, band);
  return subtract (draw (fractal, band, first, end), mean_of (fractal, MAX (first, 0), end));
}

static const OrpleRaster *
expand (const Fractal *fractal, const OrpleRaster *above, int band)
{
  return above == NULL
           ? NULL
           : orple_expand (
             orple_cut (above, orple_rect_of_size (orple_info_size (fractal->canvas, band + 1))),
             orple_info_size (fractal->canvas, band), fractal->canvas->edge);
}

/* The offset, and the mean of the octaves from `first` on that the true result has. */
static const OrpleRaster *
ground (const Fractal *fractal, int level, int first)
{
  const OrpleRaster *offset = orple_uniform (
    generator_of (fractal), orple_node_number (fractal->node, "offset"), fractal->canvas->channels);
  return add (offset, mean_of (fractal, first, end_of_visitors (fractal, MIN (level, 0))));
}

/* The terms of the visitors cancel in all bands but the finest, so they are left out. */
static const OrpleRaster *
build_image (const Fractal *fractal, int level)
{
  const int end = end_of_visitors (fractal, level);
  const OrpleRaster *sum = ground (fractal, level, end);
  for (int band = fractal->home; band > level; band--)
    sum = expand (fractal,
                  add (sum, draw (fractal, band, fractal->home - band, fractal->home - band + 1)),
                  band - 1);
  return add (sum, draw (fractal, level, fractal->home - level, end));
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const Fractal fractal = fractal_of (node, request->info);
  if (request->output == IMAGE)
    return build_image (&fractal, request->level);

  const int band = request->band;
  const OrpleRaster *own = draw_about_zero (&fractal, band, fractal.home - band);
  if (request->is_top)
    return add (own, ground (&fractal, request->level, 0));
  const OrpleRaster *detail = subtract (
    own, expand (&fractal, draw_about_zero (&fractal, band + 1, fractal.home - band), band));
  return detail != NULL ? detail
                        : orple_uniform (generator_of (&fractal), 0, request->info->channels);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *outputs, GError **error)
{
  const OrpleInfo *generator = orple_node_input (node, "generator");
  OrpleInfo *image = &outputs[IMAGE];
  orple_describe_canvas (node, image, orple_colour_count (generator->channels));
  image->profile = image->is_data ? NULL : generator->profile;
  image->edge = orple_node_int (node, "tileable") ? ORPLE_EDGE_TILE : ORPLE_EDGE_MIRROR;

  outputs[PYRAMID] = *image;
  outputs[PYRAMID].pyramid = ORPLE_BANDPASS;
  outputs[PYRAMID].levels = MAX (fractal_of (node, image).home + 1, 1);
  return TRUE;
}

const OrpleNodeType orple_fractal_node = {
  .name = "fractal",
  .help = N_ ("Puts a generator on every dot of a seed, in octave after octave of half the size. "
              "Zooming in brings new octaves."),
  .inputs = ORPLE_PORTS (
    ORPLE_DOTS ("seed", .help = N_ ("Where the copies go, and how strong each is.")),
    ORPLE_IMAGE ("generator", .help = N_ ("The form to repeat, best from a fractal-generator.")),
    ORPLE_NUMBER (
      "size", .initial = "0.5", .min = 0.0001, .max = 4, .slider = { 0.02, 1.5 },
      .help = N_ ("The length of the largest copies, as a share of the image's shorter side.")),
    ORPLE_NUMBER (
      "gain", .initial = "0.6", .min = 0, .max = 2, .slider = { 0.2, 1.1 },
      .help
      = N_ ("The strength of each octave beside the one before: 0.5 is rolling, and 1 is rough.")),
    ORPLE_INT ("octaves", .initial = "auto", .automatic = TRUE, .min = 1, .max = 60,
               .slider = { 1, 12 },
               .help = N_ ("How many sizes there are; auto goes on without end.")),
    ORPLE_BOOL ("reseed", .initial = "true",
                .help
                = N_ ("New dots for each octave. Otherwise each is a small copy of the first.")),
    ORPLE_INT ("variation", .initial = "0", .min = 0, .max = G_MAXINT, .slider = { 0, 20 },
               .help = N_ ("Each gives other dots from the same seed.")),
    ORPLE_NUMBER ("offset", .initial = "0.5", .min = -1e6, .max = 1e6, .slider = { 0, 1 },
                  .help = N_ ("Added to the result.")),
    ORPLE_NUMBER ("x", .initial = "0.5", .min = 0, .max = 1,
                  .help = N_ ("The point that the octaves shrink towards, across.")),
    ORPLE_NUMBER ("y", .initial = "0.5", .min = 0, .max = 1, .help = N_ ("The same, down.")),
    ORPLE_BOOL ("tileable", .initial = "false",
                .help = N_ ("Makes opposite edges meet without a seam.")),
    ORPLE_CANVAS_PORTS),
  .outputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The result.")),
    ORPLE_PYRAMID ("pyramid", .help = N_ ("The same as bands, for drift or band-gain."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
