#include "support/picture.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#include "io/writer.h"

Picture *
picture_new (int width, int height, int channels)
{
  Picture *picture = g_new (Picture, 1);
  *picture = (Picture){ width, height, channels };
  picture->samples = g_new0 (float, picture_count (picture));
  return picture;
}

void
picture_free (Picture *picture)
{
  g_free (picture->samples);
  g_free (picture);
}

Picture *
picture_noise (int width, int height, int channels)
{
  Picture *picture = picture_new (width, height, channels);
  for (gsize i = 0; i < picture_count (picture); i++)
    picture->samples[i] = (float) g_test_rand_double ();
  return picture;
}

Picture *
picture_waves (int width, int height, int channels, int variant)
{
  Picture *picture = picture_new (width, height, channels);
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      const double cover
        = orple_has_alpha (channels) ? 0.8 + sin (x / 37.0 + variant) * cos (y / 29.0) : 1;
      const double alpha = CLAMP (cover, 0, 1);
      *picture_at (picture, channels - 1, x, y) = (float) alpha;
      for (int c = 0; c < orple_colour_count (channels); c++)
        *picture_at (picture, c, x, y) = (float) (alpha
                                                  * (0.55
                                                     + 0.35 * sin (x / (11.0 + c) + 2 * variant)
                                                         * cos (y / (9.0 + variant) + c)));
    }
  }
  return picture;
}

OrpleView
picture_view (const Picture *picture, int64_t x, int64_t y)
{
  return orple_view_over ((guint8 *) picture->samples, orple_layout_of_floats (picture->channels),
                          (OrpleRect){ x, y, picture->width, picture->height });
}

Picture *
picture_crop (const Picture *picture, int x, int y, int width, int height)
{
  Picture *part = picture_new (width, height, picture->channels);
  for (int c = 0; c < picture->channels; c++) {
    for (int row = 0; row < height; row++)
      memcpy (picture_at (part, c, 0, row), picture_at (picture, c, x, y + row),
              width * sizeof (float));
  }
  return part;
}

void
picture_write (const Picture *picture, const char *path, OrpleDepth depth, GBytes *profile)
{
  /* Replacing a file would wait for the disk. */
  (void) unlink (path);
  const OrpleHeader header
    = { { picture->width, picture->height }, { depth, picture->channels }, profile };
  const ptrdiff_t stride = (ptrdiff_t) picture->width * orple_pixel_bytes (header.packing);
  g_autofree guint8 *bytes = g_malloc_n (picture->height, stride);
  for (int y = 0; y < picture->height; y++) {
    const float *planes[ORPLE_MAX_PLANES] = { NULL };
    for (int c = 0; c < picture->channels; c++)
      planes[c] = picture_at (picture, c, 0, y);
    orple_pack_row (header.packing, planes, bytes + y * stride, picture->width);
  }

  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleDraft) draft = orple_draft_new (path, &error);
  g_assert_no_error (error);
  g_autoptr (OrpleWriter) writer = orple_writer_new (orple_format_of_name (path, NULL), draft,
                                                     &header, (OrpleWriteOptions){ 0 }, &error);
  g_assert_no_error (error);
  g_assert_true (orple_writer_write (
    writer, &(OrpleRows){ orple_rect_of_size (header.size), bytes, stride }, NULL));
  g_assert_true (orple_draft_commit (draft, NULL));
}

static void
assert_same_shape (const Picture *a, const Picture *b)
{
  g_assert_cmpint (a->width, ==, b->width);
  g_assert_cmpint (a->height, ==, b->height);
  g_assert_cmpint (a->channels, ==, b->channels);
}

static double
error_at (const Picture *a, const Picture *b, gsize i)
{
  const double error = fabs ((double) a->samples[i] - (double) b->samples[i]);
  return isnan (error) ? HUGE_VAL : error;
}

double
picture_largest_error (const Picture *a, const Picture *b)
{
  assert_same_shape (a, b);
  double largest = 0;
  for (gsize i = 0; i < picture_count (a); i++)
    largest = fmax (largest, error_at (a, b, i));
  return largest;
}

double
picture_share_within (const Picture *a, const Picture *b, double tolerance)
{
  assert_same_shape (a, b);
  double count = 0;
  for (gsize i = 0; i < picture_count (a); i++)
    count += error_at (a, b, i) <= tolerance;
  return count / (double) picture_count (a);
}

gboolean
picture_has_same_bits (const Picture *a, const Picture *b)
{
  assert_same_shape (a, b);
  return memcmp ((const guint8 *) a->samples, (const guint8 *) b->samples,
                 picture_count (a) * sizeof (float))
         == 0;
}
