#include "io/exr-channels.h"

#include <string.h>

#include "io/half.h"

static int
find (const exr_attr_chlist_t *list, const char *layer, const char *name)
{
  g_autofree char *whole = g_strconcat (layer, name, NULL);
  for (int i = 0; i < list->num_channels; i++) {
    if (g_ascii_strcasecmp (list->entries[i].name.str, whole) == 0)
      return i;
  }
  return -1;
}

static void
add_channel (OrpleExrChannels *channels, int index)
{
  channels->indices[channels->n++] = index;
}

/* `layer` is empty, or ends in a dot. Takes its colours if it has `fewest` of them or more, where 4
 * asks for all three and alpha. */
static gboolean
choose_rgb (OrpleExrChannels *channels, const char *layer, int fewest)
{
  static const char *const names[] = { "R", "G", "B", "A" };
  int found = 0;
  for (int c = 0; c < ORPLE_EXR_MOST_CHANNELS; c++) {
    channels->indices[c] = find (channels->list, layer, names[c]);
    found += channels->indices[c] >= 0 && (c < 3 || fewest > 3);
  }
  channels->n = found < fewest ? 0 : channels->indices[3] >= 0 ? 4 : 3;
  return channels->n > 0;
}

static gboolean
choose_layer (OrpleExrChannels *channels, int fewest)
{
  for (int i = 0; i < channels->list->num_channels; i++) {
    const char *name = channels->list->entries[i].name.str;
    const char *dot = strrchr (name, '.');
    g_autofree char *layer = dot != NULL ? g_strndup (name, dot + 1 - name) : NULL;
    if (layer != NULL && g_ascii_strcasecmp (dot, ".R") == 0
        && choose_rgb (channels, layer, fewest))
      return TRUE;
  }
  return FALSE;
}

/* Y, with or without chroma; or else the only channel that is not alpha. */
static gboolean
choose_grey (OrpleExrChannels *channels)
{
  const exr_attr_chlist_t *list = channels->list;
  const int alpha = list->num_channels > 1 ? find (list, "", "A") : -1;
  const int luminance = find (list, "", "Y");
  const int red = find (list, "", "RY");
  const int blue = find (list, "", "BY");
  /* With X and Z, it is a coordinate. */
  const gboolean has_luminance = luminance >= 0 && find (list, "", "X") < 0;
  if (!has_luminance && list->num_channels != 1 + (alpha >= 0))
    return FALSE;

  channels->is_data = !has_luminance;
  channels->has_chroma = has_luminance && red >= 0 && blue >= 0;
  if (channels->has_chroma)
    add_channel (channels, red);
  add_channel (channels, has_luminance ? luminance : alpha == 0 ? 1 : 0);
  if (channels->has_chroma)
    add_channel (channels, blue);
  if (alpha >= 0)
    add_channel (channels, alpha);
  return TRUE;
}

/* White is the mean of the primaries, weighted by the areas of the triangles opposite them. */
static void
find_weights (const OrplePrimaries *primaries, double *weights)
{
  const double *white = primaries->xy[0];
  double sum = 0;
  for (int c = 0; c < 3; c++) {
    const double *a = primaries->xy[1 + (c + 1) % 3];
    const double *b = primaries->xy[1 + (c + 2) % 3];
    const double area
      = (a[0] - white[0]) * (b[1] - white[1]) - (a[1] - white[1]) * (b[0] - white[0]);
    weights[c] = area * primaries->xy[1 + c][1];
    sum += weights[c];
  }
  for (int c = 0; c < 3; c++)
    weights[c] /= sum;
}

gboolean
orple_exr_channels_init (OrpleExrChannels *channels, const exr_attr_chlist_t *list,
                         const OrplePrimaries *primaries)
{
  *channels = (OrpleExrChannels){ list };
  find_weights (primaries, channels->weights);
  /* Of a renderer's layers, the finished picture is the one with alpha. */
  return choose_rgb (channels, "", 2) || choose_grey (channels) || choose_layer (channels, 4)
         || choose_layer (channels, 3) || choose_rgb (channels, "", 1);
}

static int64_t
floor_div (int64_t a, int64_t b)
{
  return a / b - (a % b < 0);
}

/* A channel has a sample wherever both coordinates are multiples of its sampling. */
static OrpleRect
samples_in (OrpleRect rect, OrpleSize sampling)
{
  const int64_t x = -floor_div (-rect.x, sampling.width);
  const int64_t y = -floor_div (-rect.y, sampling.height);
  return (OrpleRect){ x, y, floor_div (rect.x + rect.width - 1, sampling.width) + 1 - x,
                      floor_div (rect.y + rect.height - 1, sampling.height) + 1 - y };
}

static gboolean
is_subsampled (const OrpleExrPlane *plane)
{
  return plane->sampling.width > 1 || plane->sampling.height > 1;
}

void
orple_exr_canvas_init (OrpleExrCanvas *canvas, const OrpleExrChannels *channels, OrpleRect data,
                       const OrpleRows *rows)
{
  *canvas = (OrpleExrCanvas){ channels, *rows, rows->rect };
  for (int c = 0; c < channels->n; c++) {
    if (channels->indices[c] < 0)
      continue;
    const exr_attr_chlist_entry_t *entry = &channels->list->entries[channels->indices[c]];
    const OrpleSize sampling = { entry->x_sampling, entry->y_sampling };
    OrpleExrPlane *plane = &canvas->planes[c];
    *plane = (OrpleExrPlane){ rows->rect, sampling, (float *) rows->bytes + c, channels->n,
                              rows->stride / (ptrdiff_t) sizeof (float) };
    if (is_subsampled (plane)) {
      const OrpleRect reach = orple_rect_intersect (
        orple_rect_grow (rows->rect, sampling.width - 1, sampling.height - 1), data);
      const OrpleRect rect = samples_in (reach, sampling);
      *plane
        = (OrpleExrPlane){ rect, sampling, g_new0 (float, rect.width *rect.height), 1, rect.width };
      canvas->reach = orple_rect_union (canvas->reach, reach);
    }
  }
}

void
orple_exr_canvas_clear (OrpleExrCanvas *canvas)
{
  for (int c = 0; c < ORPLE_EXR_MOST_CHANNELS; c++) {
    if (is_subsampled (&canvas->planes[c]))
      g_free (canvas->planes[c].first);
  }
}

static float
read_sample (exr_pixel_type_t type, const guint8 *bytes, int64_t i)
{
  if (type == EXR_PIXEL_HALF)
    return orple_from_half ((uint16_t) (bytes[2 * i] | bytes[2 * i + 1] << 8));

  union {
    uint32_t bits;
    float value;
  } sample;
  memcpy (&sample, bytes + 4 * i, sizeof sample);
  sample.bits = GUINT32_FROM_LE (sample.bits);
  return type == EXR_PIXEL_FLOAT ? sample.value : (float) sample.bits;
}

static void
add_line (const OrpleExrPlane *plane, OrpleRect line, exr_pixel_type_t type, const guint8 *bytes)
{
  const OrpleRect part = orple_rect_intersect (line, plane->rect);
  if (orple_rect_is_empty (part))
    return;
  float *out = plane->first + (part.y - plane->rect.y) * plane->down
               + (part.x - plane->rect.x) * plane->across;
  for (int64_t x = 0; x < part.width; x++)
    out[x * plane->across] = read_sample (type, bytes, part.x - line.x + x);
}

/* A chunk is rows, and a row is a line of each channel that has samples there. */
gboolean
orple_exr_canvas_add (const OrpleExrCanvas *canvas, OrpleRect rect, const guint8 *bytes,
                      uint64_t length)
{
  const OrpleExrChannels *channels = canvas->channels;
  uint64_t offset = 0;
  for (int64_t y = rect.y; y < rect.y + rect.height; y++) {
    for (int i = 0; i < channels->list->num_channels; i++) {
      const exr_attr_chlist_entry_t *entry = &channels->list->entries[i];
      const OrpleRect line = samples_in ((OrpleRect){ rect.x, y, rect.width, 1 },
                                         (OrpleSize){ entry->x_sampling, entry->y_sampling });
      const uint64_t size
        = line.width * line.height * (entry->pixel_type == EXR_PIXEL_HALF ? 2 : 4);
      if (size > length - offset)
        return FALSE;
      for (int c = 0; c < channels->n; c++) {
        if (channels->indices[c] == i)
          add_line (&canvas->planes[c], line, entry->pixel_type, bytes + offset);
      }
      offset += size;
    }
  }
  return offset == length;
}

static float
between (const float *from, ptrdiff_t step, float fraction)
{
  return fraction > 0 ? from[0] + (from[step] - from[0]) * fraction : from[0];
}

/* The sample at or before a coordinate, and how far on to the next, if there is one, it lies. */
static int64_t
locate (int64_t coordinate, int64_t sampling, int64_t first, int64_t count, float *fraction)
{
  const int64_t sample = floor_div (coordinate, sampling);
  *fraction
    = sample + 1 < first + count ? (float) (coordinate - sample * sampling) / (float) sampling : 0;
  return sample - first;
}

static void
interpolate_row (const OrpleExrPlane *plane, OrpleRect row, float *out, int channels)
{
  const OrpleRect rect = plane->rect;
  float down = 0;
  const float *line
    = plane->first
      + locate (row.y, plane->sampling.height, rect.y, rect.height, &down) * rect.width;
  for (int64_t x = 0; x < row.width; x++) {
    float across = 0;
    const float *near
      = line + locate (row.x + x, plane->sampling.width, rect.x, rect.width, &across);
    const float ends[]
      = { between (near, rect.width, down), across > 0 ? between (near + 1, rect.width, down) : 0 };
    out[x * channels] = between (ends, 1, across);
  }
}

/* RY is (R - Y) / Y, and BY likewise. */
static void
restore_colour (const double *weights, float *pixel)
{
  const double luminance = pixel[1];
  const double red = ((double) pixel[0] + 1) * luminance;
  const double blue = ((double) pixel[2] + 1) * luminance;
  pixel[0] = (float) red;
  pixel[1] = (float) ((luminance - red * weights[0] - blue * weights[2]) / weights[1]);
  pixel[2] = (float) blue;
}

void
orple_exr_canvas_finish (const OrpleExrCanvas *canvas)
{
  const OrpleExrChannels *channels = canvas->channels;
  const OrpleRect rect = canvas->rows.rect;
  for (int64_t y = 0; y < rect.height; y++) {
    float *row = (float *) orple_rows_at (&canvas->rows, y);
    for (int c = 0; c < channels->n; c++) {
      if (is_subsampled (&canvas->planes[c]))
        interpolate_row (&canvas->planes[c], (OrpleRect){ rect.x, rect.y + y, rect.width, 1 },
                         row + c, channels->n);
    }
    for (int64_t x = 0; channels->has_chroma && x < rect.width; x++)
      restore_colour (channels->weights, row + x * channels->n);
  }
}
