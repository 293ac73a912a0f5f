/* color := texture(ink) OVER color (Perlin and Velho, 1995, section 4.1), at any level. */
#include "nodes/paint/coat.h"

#include "kernels/rows.h"
#include "kernels/stroke.h"
#include "kernels/vectorise.h"
#include "nodes/paint/footprint.h"
#include "nodes/paint/smoothing.h"
#include "ops/convert.h"
#include "ops/texture.h"

/* The constants are the level and then these for each stroke, the topmost first. Input 0 is what
 * lies below, so 0 stands for none. */
enum { N_LINES, ROCK_INPUT, SOURCE_INPUT, N_EACH };

/* Returns -1 if there is no room. */
static int
input_for (const OrpleRaster **inputs, int *n, const OrpleRaster *raster)
{
  if (raster == NULL)
    return 0;
  int i = 0;
  while (i < *n && inputs[i] != raster)
    i++;
  if (i == ORPLE_MAX_INPUTS - 1)
    return -1;
  inputs[i] = raster;
  *n = MAX (*n, i + 1);
  return i + 1;
}

gboolean
orple_coat_add_below (OrpleCoat *coat, const OrpleStrokes *strokes, const OrpleRaster *rock,
                      const OrpleRaster *source)
{
  int n_inputs = coat->n_inputs;
  const int rock_input = input_for (coat->inputs, &n_inputs, rock);
  const int source_input = input_for (coat->inputs, &n_inputs, source);
  if (coat->n_strokes == ORPLE_MOST_IN_A_COAT || rock_input < 0 || source_input < 0)
    return FALSE;

  double *numbers = coat->numbers + 1 + (ptrdiff_t) N_EACH * coat->n_strokes++;
  numbers[N_LINES] = strokes->n_lines;
  numbers[ROCK_INPUT] = rock_input;
  numbers[SOURCE_INPUT] = source_input;
  coat->n_inputs = n_inputs;
  return TRUE;
}

gboolean
orple_stroke_hides (const OrpleStrokes *strokes, OrpleRect rect, int level)
{
  const OrplePaintbrush *brush = &strokes->stroke.brush;
  return (brush->tool != ORPLE_TOOL_BRUSH
          || (brush->colour.alpha == 1 && brush->ink[ORPLE_INK_IMAGE] == 0))
         && orple_footprint_floor (strokes, rect, level) == 1;
}

/* One stroke's part of a tile, and rows to work in. */
typedef struct {
  const OrplePaintbrush *brush;
  OrpleView out, rock, source; /* the last two have no planes if it has no use for them */
  const float *cover;
  float *grey, *alpha, *ink;
  float tints[3]; /* the colour in the profile of the picture */
} Touch;

ORPLE_VECTORISED static void
add_scaled (const float *restrict in, float gain, float *restrict out, int n)
{
  for (int i = 0; i < n; i++)
    out[i] += gain * in[i];
}

/* The ink's own alpha falls as its share of a transparent image rises. */
ORPLE_VECTORISED static void
thin_out (const float *restrict image_alpha, float share, float alpha, float *restrict out, int n)
{
  for (int i = 0; i < n; i++)
    out[i] = alpha * orple_clamp (1 - share * (1 - image_alpha[i]), 0, 1);
}

static void
paint_row (const Touch *touch, int y)
{
  const OrpleColour colour = touch->brush->colour;
  const int channels = touch->out.layout.planes;
  const int n = (int) touch->out.rect.width;
  const float *cover = touch->cover + (ptrdiff_t) y * n;
  const gboolean has_image = touch->source.layout.planes > 0;
  const double share = touch->brush->ink[ORPLE_INK_IMAGE];

  if (has_image && orple_has_alpha (channels))
    thin_out (orple_view_row (&touch->source, channels - 1, y), (float) share, (float) colour.alpha,
              touch->alpha, n);
  for (int c = 0; c < orple_colour_count (channels); c++) {
    orple_row_scale (touch->grey, touch->tints[c] * (float) colour.alpha, touch->ink, n);
    if (has_image)
      add_scaled (orple_view_row (&touch->source, c, y),
                  touch->tints[c] * (float) (share * colour.alpha), touch->ink, n);
    orple_row_paint (cover, touch->ink, touch->alpha, orple_view_row (&touch->out, c, y), n);
  }
  if (orple_has_alpha (channels))
    orple_row_paint (cover, touch->alpha, touch->alpha,
                     orple_view_row (&touch->out, channels - 1, y), n);
}

/* White stays exact, so that an image is painted as it is. */
static void
mix_tints (Touch *touch, const OrpleResource *conversion)
{
  const OrpleColour colour = touch->brush->colour;
  touch->tints[0] = (float) colour.red;
  touch->tints[1] = (float) colour.green;
  touch->tints[2] = (float) colour.blue;
  if (!orple_colour_is_grey (colour) || colour.red != 1)
    orple_convert_colour (conversion, touch->tints);
}

static void
paint_ink (const Touch *touch, int level)
{
  static const struct {
    OrpleInk ink;
    OrpleTextureKind kind;
  } woven[] = { { ORPLE_INK_STRIPES, ORPLE_STRIPES },
                { ORPLE_INK_SAWTOOTH, ORPLE_SAWTOOTH },
                { ORPLE_INK_SQUARES, ORPLE_SQUARES } };
  const OrplePaintbrush *brush = touch->brush;
  const int n = (int) touch->out.rect.width;
  OrpleWeave weaves[G_N_ELEMENTS (woven)] = { 0 };
  for (gsize i = 0; i < G_N_ELEMENTS (woven); i++) {
    const OrpleTexture texture = { woven[i].kind, ldexp (brush->period, brush->base),
                                   .is_horizontal = brush->is_horizontal };
    if (brush->ink[woven[i].ink] != 0)
      weaves[i] = orple_weave_new (texture, level, touch->out.rect);
  }

  orple_row_fill (touch->alpha, (float) brush->colour.alpha, n);
  for (int y = 0; y < touch->out.rect.height; y++) {
    orple_row_fill (touch->grey, (float) brush->ink[ORPLE_INK_WHITE], n);
    if (touch->rock.layout.planes > 0)
      add_scaled (orple_view_row (&touch->rock, 0, y), (float) brush->ink[ORPLE_INK_ROCK],
                  touch->grey, n);
    for (gsize i = 0; i < G_N_ELEMENTS (woven); i++) {
      if (weaves[i].across != NULL)
        orple_weave_add_row (weaves[i], y, (float) brush->ink[woven[i].ink], touch->grey, n);
    }
    paint_row (touch, y);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (woven); i++)
    orple_weave_clear (&weaves[i]);
}

/* The source takes the place of what is there, even if it is transparent. */
static void
paint_source (const Touch *touch)
{
  const int n = (int) touch->out.rect.width;
  orple_row_fill (touch->alpha, 1, n);
  for (int c = 0; c < touch->out.layout.planes; c++) {
    for (int y = 0; y < touch->out.rect.height; y++)
      orple_row_paint (touch->cover + (ptrdiff_t) y * n, orple_view_row (&touch->source, c, y),
                       touch->alpha, orple_view_row (&touch->out, c, y), n);
  }
}

static void
paint_smoothly (Touch touch, const OrpleRaster *source, const OrpleView *in, int level)
{
  g_autofree guint8 *memory = g_malloc (orple_view_size (touch.out.layout, touch.out.rect));
  touch.source = orple_view_over (memory, touch.out.layout, touch.out.rect);
  orple_smoothing_spread (source, in, touch.brush->level - level, &touch.source);
  paint_source (&touch);
}

static OrpleRect
need (const OrpleRaster *raster, int input, OrpleRect out)
{
  const OrpleRaster *source = raster->inputs[input];
  return orple_is_smoothing_source (source) ? orple_rect_of_size (source->size) : out;
}

static OrpleView
crop_input (const OrpleView *in, int input, OrpleRect rect)
{
  return input > 0 ? orple_view_crop (&in[input], rect) : (OrpleView){ 0 };
}

static void
run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  const OrplePainting *painting = (const OrplePainting *) raster->resource;
  const int level = (int) raster->numbers[0];
  const int64_t width = out->rect.width;
  g_autofree float *memory = g_new (float, (out->rect.height + 3) * width);
  float *cover = memory + 3 * width;
  orple_view_copy (&in[0], out);

  for (int i = raster->n_numbers - N_EACH; i > 0; i -= N_EACH) {
    const double *numbers = raster->numbers + i;
    const OrpleStrokes *stroke = orple_strokes_first (painting->strokes, (guint) numbers[N_LINES]);
    const OrpleRect rect = orple_footprint_draw (stroke, out->rect, level, cover);
    if (orple_rect_is_empty (rect))
      continue;
    const int source = (int) numbers[SOURCE_INPUT];
    const OrpleTool tool = stroke->stroke.brush.tool;
    Touch touch = { &stroke->stroke.brush,
                    orple_view_crop (out, rect),
                    crop_input (in, (int) numbers[ROCK_INPUT], rect),
                    crop_input (in, tool != ORPLE_TOOL_SMOOTH ? source : 0, rect),
                    cover,
                    memory,
                    memory + width,
                    memory + 2 * width };
    mix_tints (&touch, painting->conversion);
    if (tool == ORPLE_TOOL_BRUSH)
      paint_ink (&touch, level);
    else if (tool == ORPLE_TOOL_ERASER)
      paint_source (&touch);
    else
      paint_smoothly (touch, raster->inputs[source], &in[source], level);
  }
}

const OrpleRaster *
orple_coat_over (OrpleRasterSet *set, OrpleCoat *coat, const OrplePainting *painting,
                 const OrpleRaster *below)
{
  static const OrpleOp op = { "coat", ORPLE_OP_WIDE, .need = need, .run = run };
  OrpleRasterSpec spec = { &op,
                           orple_size_at_level (painting->size, coat->level),
                           .inputs = { below },
                           .numbers = coat->numbers,
                           .n_numbers = 1 + N_EACH * coat->n_strokes,
                           .resource = (OrpleResource *) &painting->resource };
  coat->numbers[0] = coat->level;
  for (int i = 0; i < coat->n_inputs; i++)
    spec.inputs[1 + i] = coat->inputs[i];
  return orple_raster_in (set, spec);
}
