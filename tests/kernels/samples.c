#include <math.h>

#include "support/harness.h"

enum { N_CODES = 1 << 16 };

/* Every code, under every alpha but 0, comes back as it was. */
static void
test_round_trip (void)
{
  for (int i = 0; i < 2 * ORPLE_MAX_PLANES; i++) {
    const OrplePacking packing = { i % 2 == 0 ? ORPLE_DEPTH_8 : ORPLE_DEPTH_16, 1 + i / 2 };
    const gsize n_samples = (gsize) N_CODES * packing.channels;
    g_autofree guint8 *stored = g_malloc_n (n_samples, 2);
    g_autofree guint8 *again = g_malloc_n (n_samples, 2);

    for (gsize j = 0; j < n_samples; j++) {
      const int x = (int) (j / packing.channels);
      const gboolean is_alpha
        = orple_has_alpha (packing.channels) && (j + 1) % packing.channels == 0;
      if (packing.depth == ORPLE_DEPTH_8)
        stored[j] = (guint8) (is_alpha ? MAX (x >> 8, 1) : x);
      else
        ((uint16_t *) stored)[j] = (uint16_t) (is_alpha ? g_test_rand_int_range (1, N_CODES) : x);
    }

    g_autoptr (Picture) row = picture_new (N_CODES, 1, ORPLE_MAX_PLANES);
    float *planes[ORPLE_MAX_PLANES];
    for (int c = 0; c < ORPLE_MAX_PLANES; c++)
      planes[c] = picture_at (row, c, 0, 0);
    orple_unpack_row (packing, stored, planes, N_CODES);
    orple_pack_row (packing, (const float *const *) planes, again, N_CODES);

    const int n_bytes = N_CODES * orple_pixel_bytes (packing);
    g_assert_cmpmem (stored, n_bytes, again, n_bytes);
    if (!orple_has_alpha (packing.channels))
      g_assert_cmpfloat (planes[0][N_CODES - 1], ==, 1);
  }
}

static void
test_clipping (void)
{
  const float values[] = { -0.5F, 100, NAN, INFINITY, -INFINITY, 0.5F };
  const guint8 expected[] = { 0, 255, 0, 255, 0, 128 };
  guint8 codes[G_N_ELEMENTS (values)];
  orple_pack_row ((OrplePacking){ ORPLE_DEPTH_8, 1 }, (const float *[]){ values }, codes,
                  G_N_ELEMENTS (values));
  g_assert_cmpmem (codes, sizeof codes, expected, sizeof expected);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/samples/round-trip", test_round_trip);
  g_test_add_func ("/samples/clipping", test_clipping);
  return g_test_run ();
}
