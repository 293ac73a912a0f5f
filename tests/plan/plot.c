#include "plan/plot.h"
#include "engine/procedure.h"
#include "support/harness.h"

enum { N_COLUMNS = 3, LEGEND_HEIGHT = 50 };

static const float blue[] = { 0x1c / 255.0F, 0x71 / 255.0F, 0xd8 / 255.0F };
static const float orange[] = { 0xe6 / 255.0F, 0x61 / 255.0F, 0 };

static gboolean
write_records (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store,
               GError **error)
{
  const int n = procedure->n_numbers / N_COLUMNS;
  g_autoptr (Picture) table = picture_new (N_COLUMNS, n + 1, 1);
  table->samples[0] = (float) n;
  for (int i = 0; i < procedure->n_numbers; i++)
    table->samples[N_COLUMNS + i] = (float) procedure->numbers[i];
  const OrpleView view = picture_view (table, 0, 0);
  return orple_store_write (store, 0, &view, error);
}

static Picture *
plot (const double *records, int n)
{
  static const char *const columns[] = { "iteration", "residual", "change", NULL };
  g_autoptr (OrpleRasterSet) set = orple_raster_set_new ();
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .threads = 1 });
  OrpleTable table = { columns };
  orple_procedure_add ((OrpleProcedure){ "records", write_records, .numbers = records,
                                         .n_numbers = n * N_COLUMNS,
                                         .shapes = &(OrpleShape){ { N_COLUMNS, n + 1 }, 1 },
                                         .n_shapes = 1, .set = set },
                       &table.values);
  return harness_pixels (engine, orple_plot (NULL, table, 0));
}

/* The mean row of the pixels of one colour in a column, or NaN. */
static double
row_of (const Picture *picture, int x, const float *colour)
{
  double sum = 0;
  int count = 0;
  for (int y = LEGEND_HEIGHT; y < picture->height; y++) {
    float error = 0;
    for (int c = 0; c < 3; c++)
      error = fmaxf (error, fabsf (*picture_at (picture, c, x, y) - colour[c]));
    sum += error < 0.01F ? y : 0;
    count += error < 0.01F;
  }
  return count > 0 ? sum / count : (double) NAN;
}

static int
count_columns (const Picture *picture, const float *colour)
{
  int count = 0;
  for (int x = 0; x < picture->width; x++)
    count += !isnan (row_of (picture, x, colour));
  return count;
}

/* A geometric series is a straight line, and meets a constant where it has that value. */
static void
test_axis_is_logarithmic (void)
{
  enum { N = 101, LEFT = 84, RIGHT = 920 };
  double records[N][N_COLUMNS];
  for (int i = 0; i < N; i++) {
    records[i][0] = i;
    records[i][1] = pow (10, -0.08 * i);
    records[i][2] = 1e-2;
  }
  g_autoptr (Picture) picture = plot (records[0], N);
  const double level = row_of (picture, RIGHT - 20, orange);
  const double slope = (row_of (picture, 800, blue) - row_of (picture, 100, blue)) / 700;
  g_assert_cmpfloat (slope, >, 0.4);
  for (int x = 400; x < RIGHT; x += 100)
    g_assert_cmpfloat_with_epsilon (row_of (picture, x, blue),
                                    level + slope * (x - LEFT - (RIGHT - LEFT) / 4.0), 1.5);
}

static void
test_what_has_no_logarithm_is_left_out (void)
{
  static const double records[][N_COLUMNS]
    = { { 0, 1, 0 }, { 1, 0.5, -1 }, { 2, 0, NAN }, { 3, 1e-38, INFINITY }, { 4, 3e38, 0 } };
  g_autoptr (Picture) picture = plot (records[0], G_N_ELEMENTS (records));
  g_assert_cmpint (count_columns (picture, orange), ==, 0);
  g_assert_false (isnan (row_of (picture, picture->width / 5, blue)));
  g_assert_true (isnan (row_of (picture, picture->width / 2, blue)));

  g_autoptr (Picture) single = plot (records[1], 2);
  g_assert_cmpint (count_columns (single, blue), >, 0);
  g_assert_cmpint (count_columns (single, blue), <, 10);
  g_autoptr (Picture) empty = plot (NULL, 0);
  g_assert_cmpint (count_columns (empty, blue), ==, 0);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/plot/axis-is-logarithmic", test_axis_is_logarithmic);
  g_test_add_func ("/plot/what-has-no-logarithm-is-left-out",
                   test_what_has_no_logarithm_is_left_out);
  return g_test_run ();
}
