/* Random graphs, on engines with random tiles, tiny caches and jobs that are cancelled, have the
 * bits of a plain evaluation. `-m thorough` tries many more. */
#include "engine/procedure.h"
#include "support/harness.h"
#include "support/plain.h"

enum { N_GRAPHS = 40, N_THOROUGH = 2000, N_SOURCES = 4, N_STEPS = 8, N_TRIALS = 3 };

/* In these, @ is an earlier image, ~ a fraction, ^ a few pixels, $ some strokes, and (a|b) a
 * choice. A further line is a node too, and * is the one before it. All keep the size. */
static const char *const sources[] = {
  "load, set: {path: (patchy.png|patchy.tif|grey.tif)}",
  "constant, in: {like: @}, set: {colour: '(0|1|~|#00000000|#20c04080|#ff8000)'}",
  "shape, in: {like: @}, set: {kind: (ellipse|rectangle|star), x: ~, y: ~, radius: 0.2}",
  "ramp, in: {like: @}, set: {from-x: 0.4, to-x: 0.6, colours: ['#00000000', (red|white)]}",
  "(rock|stripes|squares), in: {like: @}, set: {period: 2^}",
  "paint, in: {like: @, ink: @}, set: {image: '(white|#00000000)', strokes: $}",
};

static const char *const steps[] = {
  "paint, in: {image: @, ink: @}, set: {strokes: $}",
  "mix, in: {a: @, b: @, mask: @}",
  "over, in: {back: @, front: @}, set: {mode: (normal|normal|multiply|difference), opacity: (1|~)}",
  "math, in: {a: @, b: @}, set: {operation: (add|subtract|multiply|min|max)}",
  "math, in: {a: @}, set: {b: (0|-1|-~), operation: multiply}",
  "(invert|silhouette|split-channels|normal-map|gradient), in: {image: @}",
  "levels, in: {image: @}, set: {black: 0.1, gamma: (1|2.2), clip: (true|false)}",
  "threshold, in: {image: @}, set: {value: ~}",
  "set-alpha, in: {image: @, alpha: @}",
  "blur, in: {image: @}, set: {sigma: (~|^), edge: (mirror|wrap-x|wrap)}",
  "translate, in: {image: @}, set: {x: ^^, y: -(^|~), outside: (colour|clamp|mirror|wrap)}",
  "flip, in: {image: @}, set: {direction: (horizontal|vertical|both)}",
  "rotate, in: {image: @}, set: {angle: ^^, fit: false, outside: (colour|mirror)}",
  "warp, in: {image: @, map: @}, set: {amount: ^}",
  ("pad, in: {image: @}, set: {left: ^^, top: ^, outside: (colour|clamp)}\n"
   "resize, in: {image: *, like: @}, set: {filter: (lanczos|linear|nearest)}"),
  "reduce, in: {image: @}\nexpand, in: {image: *, like: @}",
  "blend, in: {a: @, b: @, mask: @}, set: {levels: (1|3|auto)}",
  ("laplacian, in: {image: @}, set: {edge: (mirror|wrap-x|wrap), transparent: (keep|extend)}\n"
   "band-gain, in: {pyramid: *}, set: {gains: [(0|2), ~, 1]}\ncollapse, in: {pyramid: *}"),
  ("add-frame, in: {image: @}\nadd-frame, in: {stack: *, image: @}\n"
   "(mosaic|exposure-fuse), in: {images: *}"),
};

typedef struct {
  GRand *random;
  GString *text;
  OrpleSize size;
  int n_strokes; /* of each painting; the rest of the graph does not depend on it */
  int n_images;
} Author;

static int
below (int n)
{
  return g_test_rand_int_range (0, n);
}

static void
write_strokes (const Author *author)
{
  static const char *const brushes[] = {
    "rock=0.6 squares=0.4 period=9", "image=1", "tool=eraser", "tool=smooth", "colour=#c0408080",
    "colour=0 opacity=0.5"
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (g_rand_int (author->random));
  g_string_append_c (author->text, '[');
  for (int i = 0; i < author->n_strokes; i++) {
    const char *brush = brushes[g_rand_int_range (random, 0, G_N_ELEMENTS (brushes))];
    const int level = g_rand_int_range (random, -1, 2);
    const int size = g_rand_int_range (random, 4, 30);
    const int x = (int) ldexp (g_rand_int_range (random, 0, (int) author->size.width), -level);
    const int y = (int) ldexp (g_rand_int_range (random, 0, (int) author->size.height), -level);
    g_string_append_printf (author->text,
                            "'%s level=%d size=%d softness=0.%d at %d,%d by 9,-7.25', ", brush,
                            level, size, size % 3 * 4, x, y);
  }
  g_string_append_c (author->text, ']');
}

static void
write_pattern (const Author *author, const char *pattern, int line)
{
  GRand *random = author->random;
  for (const char *c = pattern; *c != '\0'; c++) {
    if (*c == '(') {
      g_autofree char *list = g_strndup (c + 1, strcspn (c + 1, ")"));
      g_auto (GStrv) choices = g_strsplit (list, "|", -1);
      write_pattern (author, choices[g_rand_int (random) % g_strv_length (choices)], line);
      c += strlen (list) + 1;
    } else if (*c == '@') {
      /* Half are the latest, which makes the graph deep. */
      const int back = g_rand_boolean (random) ? 0 : g_rand_int_range (random, 0, author->n_images);
      g_string_append_printf (author->text, "n%d", author->n_images - 1 - back);
    } else if (*c == '*') {
      g_string_append_printf (author->text, "n%d-%d", author->n_images, line - 1);
    } else if (*c == '~' || *c == '^') {
      g_string_append_printf (author->text, *c == '~' ? "0.%d" : "%d",
                              g_rand_int_range (random, 1, 10));
    } else if (*c == '$') {
      write_strokes (author);
    } else {
      g_string_append_c (author->text, *c);
    }
  }
}

static void
write_image (Author *author, const char *pattern)
{
  g_auto (GStrv) lines = g_strsplit (pattern, "\n", -1);
  for (int i = 0; lines[i] != NULL; i++) {
    g_string_append_printf (author->text, "  n%d", author->n_images);
    if (lines[i + 1] != NULL)
      g_string_append_printf (author->text, "-%d", i);
    g_string_append (author->text, ": {type: ");
    write_pattern (author, lines[i], i);
    g_string_append (author->text, "}\n");
  }
  author->n_images++;
}

static char *
draw_graph (guint32 seed, OrpleSize size, int n_strokes)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Author author = { random, g_string_new (NULL), size, n_strokes };
  write_image (&author, sources[0]);
  for (int i = 1; i < N_SOURCES; i++)
    write_image (&author, sources[g_rand_int (random) % G_N_ELEMENTS (sources)]);
  for (int i = g_rand_int_range (random, 0, N_STEPS); i < N_STEPS; i++)
    write_image (&author, steps[g_rand_int (random) % G_N_ELEMENTS (steps)]);
  g_string_append_printf (author.text, "  out: {type: switch, in: {a: n%d, b: n%d}}\n",
                          author.n_images - 1, author.n_images - 1);
  return g_string_free (author.text, FALSE);
}

static OrpleRect
draw_part (OrpleSize size)
{
  const int x = below ((int) size.width);
  const int y = below ((int) size.height);
  const int width = 1 + below ((int) size.width - x);
  return (OrpleRect){ x, y, width, 1 + below ((int) size.height - y) };
}

/* Waves, with patches that are black and transparent, or white and opaque. */
static void
write_patchy (const char *path, OrpleSize size, int channels, OrpleDepth depth)
{
  g_autoptr (Picture) picture
    = picture_waves ((int) size.width, (int) size.height, channels, below (4));
  const OrpleRect patches[] = { { 0, 0, below ((int) size.width), size.height },
                                { 0, 0, size.width, below ((int) size.height) },
                                draw_part (size) };
  for (gsize i = 0; i < G_N_ELEMENTS (patches); i++) {
    const OrpleRect patch = patches[i];
    const float value = (float) below (2);
    for (int64_t j = 0; j < patch.width * patch.height * channels; j++)
      *picture_at (picture, (int) (j % channels), (int) (patch.x + j / channels % patch.width),
                   (int) (patch.y + j / channels / patch.width))
        = value;
  }
  picture_write (picture, path, depth, NULL);
}

static OrpleEngine *
draw_engine (void)
{
  static const gsize budgets[] = { 1, 1, 32 << 10, 256 << 10, 0 };
  OrpleEngineOptions options = { .threads = 1 + below (4) };
  options.tile.width = 12 + below (40);
  options.tile.height = 7 + below (30);
  options.memory = budgets[below (G_N_ELEMENTS (budgets))];
  options.store_memory = below (2);
  options.is_for_one_render = below (2);
  g_test_message ("%d threads, tiles of %d x %d, %zu bytes", options.threads,
                  (int) options.tile.width, (int) options.tile.height, options.memory);
  return orple_engine_new (options);
}

typedef struct {
  OrpleWatcher watcher;
  int patience;
} Quitter;

static gboolean
lose_patience (OrpleWatcher *watcher, double fraction)
{
  return ((Quitter *) watcher)->patience-- > 0;
}

/* A render that is not cancelled in time has to be right. */
static gboolean
check_window (OrpleEngine *engine, const OrpleRaster *raster, OrpleRect rect,
              const Picture *expected, int patience)
{
  g_autoptr (Picture) part
    = picture_crop (expected, (int) rect.x, (int) rect.y, (int) rect.width, (int) rect.height);
  g_autoptr (Picture) out = picture_new (part->width, part->height, part->channels);
  const OrpleView view = picture_view (out, rect.x, rect.y);
  Quitter quitter = { { lose_patience }, patience };
  g_autoptr (GError) error = NULL;
  if (!orple_render_into (orple_workshop (engine, &quitter.watcher), raster, &view, &error)) {
    g_assert_error (error, ORPLE_ERROR, ORPLE_ERROR_CANCELLED);
    return FALSE;
  }
  if (!picture_has_same_bits (out, part))
    g_error ("off by %g in %d,%d,%d,%d", picture_largest_error (out, part), (int) rect.x,
             (int) rect.y, part->width, part->height);
  return TRUE;
}

static OrpleJob *
draw_job (OrpleEngine *engine, const OrpleRaster *raster)
{
  const OrpleRect rect = draw_part (raster->size);
  return orple_job_new (engine, raster, rect, below (2) ? ORPLE_JOB_KEEP : ORPLE_JOB_READ_ONCE);
}

/* The two sides have a plan each, and so share no reader and no procedure. */
static void
check_graph (OrpleEngine *engine, const char *nodes, int level)
{
  g_test_message ("level %d of\n%s", level, nodes);
  g_autoptr (OrplePlan) plain_plan = harness_plan (nodes);
  g_autoptr (OrpleEngine) roomy = orple_engine_new ((OrpleEngineOptions){ .threads = 1 });
  OrpleWorkshop shop = orple_workshop (roomy, NULL);
  g_assert_true (orple_prepare (&shop, harness_raster (plain_plan, level, 0), NULL));
  g_autoptr (Picture) expected = plain_pixels (harness_raster (plain_plan, level, 0));

  g_autoptr (OrplePlan) plan = harness_plan (nodes);
  const OrpleRaster *raster = harness_raster (plan, level, 0);
  for (int i = 0; i < N_TRIALS; i++) {
    const OrpleRect rect = draw_part (raster->size);
    check_window (engine, raster, rect, expected, below (4));
  }

  shop = orple_workshop (engine, NULL);
  g_assert_true (orple_prepare (&shop, raster, NULL));
  for (int i = 0; i < N_TRIALS; i++) {
    g_autoptr (OrpleJob) outlasting = draw_job (engine, raster);
    OrpleJob *dropped = draw_job (engine, raster);
    orple_job_wait (dropped, below (1000));
    orple_job_free (dropped);
    const OrpleRect rect = i > 0 ? draw_part (raster->size) : orple_rect_of_size (raster->size);
    g_assert_true (check_window (engine, raster, rect, expected, G_MAXINT));
  }
}

/* One engine sees a graph before and after some strokes are added or taken back. */
static void
test_graphs (void)
{
  static const int levels[] = { 0, 0, 0, 0, 1, 2, -1 };
  for (int i = 0; i < (g_test_thorough () ? N_THOROUGH : N_GRAPHS); i++) {
    OrpleSize size = { 50 + below (60) };
    size.height = 30 + below (40);
    harness_enter_folder ();
    write_patchy ("patchy.png", size, 4, ORPLE_DEPTH_8);
    write_patchy ("patchy.tif", size, 3 + below (2), ORPLE_DEPTH_16);
    write_patchy ("grey.tif", size, 1 + below (2), ORPLE_DEPTH_FLOAT);

    const guint32 seed = (guint32) g_test_rand_int ();
    const int level = levels[below (G_N_ELEMENTS (levels))];
    g_autofree char *before = draw_graph (seed, size, 1 + below (6));
    g_autofree char *after = draw_graph (seed, size, below (7));
    g_autoptr (OrpleEngine) engine = draw_engine ();
    check_graph (engine, before, level);
    if (!g_str_equal (before, after))
      check_graph (engine, after, level);
  }
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/random/graphs", test_graphs);
  return g_test_run ();
}
