/* What every node type has to do. A new type is covered by being registered: its ports are given
 * random values from their descriptors, and sets that it refuses are drawn again. */
#include <math.h>

#include "base/error.h"
#include "io/profile.h"
#include "nodes/registry.h"
#include "ops/warp.h"
#include "support/harness.h"
#include "support/reference.h"

enum {
  WIDTH = 531,
  HEIGHT = 45,
  N_SETUPS = 4,
  MOST_DRAWS = 600,
  SMALL_RANGE = 20,
  LEAST_PREVIEW = 16
};

/* ThreadSanitizer looks for races, which other values of the ports seldom add to. */
#ifdef __SANITIZE_THREAD__
enum { N_TILED_SETUPS = 1 };
#else
enum { N_TILED_SETUPS = N_SETUPS };
#endif

/* A node that is not linear makes edges, where a preview has to differ. Elsewhere it must not. */
#define PREVIEW_TOLERANCE 0.02
#define LEAST_CLOSE_SHARE 0.8

static const char *const files[] = { "rgb.png", "rgba.tif", "grey.tif", "linear.png", "half.tif" };

/* Opaque, with alpha, of mixed sizes, placed, and too many to take at once. */
static const char *const stacks[] = {
  "{type: load-stack, set: {files: [rgb.png, linear.png]}}",
  "{type: load-stack, set: {files: [rgba.tif, grey.tif]}}",
  "{type: load-stack, set: {files: [grey.tif, half.tif]}}",
  "{type: arrange, in: {stack: stack2}, set: {offsets: [0, 0, 300, 30]}}",
  "{type: load-stack, set: {files: ['[gr]*', rgb.png, rgb.png, '*.png', 'rg*']}}",
};

static const char *const patterns[] = { "random", "grid", "staggered" };

static gboolean
takes (const OrpleNodeType *type, OrpleType wanted)
{
  const OrplePort *port = type->inputs;
  while (port->name != NULL && port->type != wanted)
    port++;
  return port->name != NULL;
}

/* A table that reads as points or as lines, which cross the images from top to bottom. */
static void
write_survey (int index)
{
  enum { N_LINES = 6, N_VERTICES = 8 };
  g_autoptr (GString) text = g_string_new ("line,x,y,z,a,b,u,v\n");
  for (int line = 0; line < N_LINES; line++) {
    for (int i = 0; i < N_VERTICES; i++) {
      const int x = (line * (WIDTH - 31)) / (N_LINES - 1) + (i * i * (index + 2)) % 31;
      const int y = i * (HEIGHT - 1) / (N_VERTICES - 1);
      g_string_append_printf (text, "%d,%d,%d,0.%d,0.%d5,%d,%d,%d\n", line, x, y,
                              2 + (line + index) % N_LINES, (i + index) % 9, 1 + i, x + i,
                              y + line);
    }
  }
  g_autofree char *path = g_strdup_printf ("survey%d.csv", index);
  g_assert_true (
    g_file_set_contents_full (path, text->str, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

static void
write_grid (void)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_string_printf (text, "ncols %d\nnrows %d\nxllcenter 0\nyllcenter 0\ncellsize 1\n", HEIGHT,
                   HEIGHT);
  for (int i = 0; i < HEIGHT * HEIGHT; i++)
    g_string_append_printf (text, "%d\n", i % 101 == 0 ? -9999 : i / HEIGHT + i % HEIGHT);
  g_assert_true (
    g_file_set_contents_full ("plane.asc", text->str, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

/* All tests share them, and none writes. */
static void
write_files (void)
{
  static const int channels[] = { 3, 4, 1, 3, 2 };
  g_autoptr (GBytes) linear = orple_profile_new (1, &orple_srgb_primaries, 3);
  harness_enter_folder ();
  g_assert_true (g_file_set_contents ("linear.icc", g_bytes_get_data (linear, NULL),
                                      (gssize) g_bytes_get_size (linear), NULL));

  write_grid ();

  for (int i = 0; i < (int) G_N_ELEMENTS (files); i++) {
    const int shrink = g_str_has_prefix (files[i], "half") ? 2 : 1;
    g_autoptr (Picture) picture
      = picture_waves ((WIDTH - 1) / shrink + 1, (HEIGHT - 1) / shrink + 1, channels[i], i);
    picture_write (picture, files[i], ORPLE_DEPTH_16,
                   g_str_has_prefix (files[i], "linear") ? linear : NULL);
    write_survey (i);
  }
}

/* Nodes of each kind, named by their index. Stacks take long to plan. */
static GString *
sources_for (const OrpleNodeType *type)
{
  GString *sources = g_string_new (NULL);
  for (int i = 0; i < (int) G_N_ELEMENTS (files); i++) {
    g_string_append_printf (
      sources,
      "  image%d: {type: load, set: {path: %s}}\n"
      "  pyramid%d: {type: laplacian, in: {image: image%d}, set: {levels: 3}}\n"
      "  dots%d: {type: fractal-seed, set: {seed: %d, pattern: %s, high: 0.%d}}\n",
      i, files[i], i, i, i, i, patterns[i % G_N_ELEMENTS (patterns)], i + 1);
    if (takes (type, ORPLE_TYPE_STACK))
      g_string_append_printf (sources, "  stack%d: %s\n", i, stacks[i]);
    if (takes (type, ORPLE_TYPE_POINTS) || takes (type, ORPLE_TYPE_LINES))
      g_string_append_printf (sources,
                              "  points%d: {type: load-points, set: {path: survey%d.csv}}\n"
                              "  lines%d: {type: load-lines, set: {path: survey%d.csv}}\n",
                              i, i, i, i);
  }
  return sources;
}

static char *
draw_number (const OrplePort *port, double range)
{
  const gboolean has_slider = port->slider[0] < port->slider[1];
  const double low = MAX (has_slider ? port->slider[0] : port->min, -range);
  const double high = MIN (has_slider ? port->slider[1] : port->max, low + 2 * range);
  const double number = g_test_rand_double_range (low, high);
  return orple_number_print (port->type == ORPLE_TYPE_INT ? round (number) : number);
}

/* Texts with a grammar are known by the names of their ports. */
static char *
draw_text (const OrplePort *port, int code)
{
  if (g_str_equal (port->name, "region"))
    return g_strdup_printf ("'%d/%d/%d/%d'", code % 7 * 10, WIDTH - 1 - code % 11 * 10,
                            code % 3 * 2, HEIGHT - 1 - code % 5 * 2);
  if (g_str_equal (port->name, "crs"))
    return g_strdup_printf ("'EPSG:3263%d'", 2 + code % 2);
  if (g_str_equal (port->name, "lines"))
    return g_strdup_printf ("'[[%d, 2, 200, 20, %d, 43], [400, 5, 420, %d]]'", 150 + code % 97,
                            180 + code % 53, 20 + code % 23);
  if (g_str_equal (port->name, "choice"))
    return g_strdup_printf ("%c", 'a' + code % 4);
  if (g_str_equal (port->name, "names"))
    return g_strdup (code % 2 == 0 ? "[d, c, b, a]" : "[b, a, d, c]");
  if (g_str_equal (port->name, "x"))
    return g_strdup (code % 2 == 0 ? "u" : "2");
  if (g_str_equal (port->name, "y"))
    return g_strdup (code % 2 == 0 ? "v" : "3");
  if (g_str_equal (port->name, "z") || g_str_equal (port->name, "sigma"))
    return g_strdup (ORPLE_CHOICES ("a", "b", "4")[code % 3]);
  return g_strdup_printf ("text%d", code);
}

/* They lie in the far corner, where a magnified image is looked at. */
static char *
draw_strokes (void)
{
  static const char *const brushes[]
    = { "rock=0.6 squares=0.4 period=9", "image=1 base=-1", "tool=eraser", "tool=smooth",
        "colour=#c0408080 white=0.5 sawtooth=0.5" };
  GString *text = g_string_new ("[");
  for (int i = 0; i < SMALL_RANGE / 2; i++) {
    const int level = g_test_rand_int_range (-3, 2);
    g_string_append_printf (text,
                            "'%s level=%d size=%d softness=0.%d at %d,%d by 30,-9,0.5 60,8.25,1', ",
                            brushes[g_test_rand_int_range (0, G_N_ELEMENTS (brushes))], level,
                            g_test_rand_int_range (1, 30), g_test_rand_int_range (0, 9),
                            (int) ldexp (WIDTH, -level) - g_test_rand_int_range (0, 300),
                            (int) ldexp (HEIGHT, -level) - g_test_rand_int_range (0, 30));
  }
  return g_string_free (g_string_append (text, "]"), FALSE);
}

/* The text of a wire or a constant, or NULL for the default. */
static char *
draw_value (const OrpleNodeType *type, const OrplePort *port, double range)
{
  const int file = g_test_rand_int_range (0, G_N_ELEMENTS (files));
  const int code = g_test_rand_int_range (0, 1 << 24);
  /* By default, a solver would go on for minutes under a sanitizer. */
  if (!orple_port_is_required (port) && g_test_rand_int_range (0, 3) == 0
      && !(g_str_equal (type->name, "relax")
           && (g_str_equal (port->name, "iterations") || g_str_equal (port->name, "cell"))))
    return NULL;

  if (g_str_equal (port->name, "samples"))
    return g_strdup_printf ("%d", 2 + code % 2); /* each is a solve */

  const gboolean is_constant_image = port->type == ORPLE_TYPE_IMAGE && code % 5 == 0;
  switch (is_constant_image ? ORPLE_TYPE_COLOUR : port->type) {
  case ORPLE_TYPE_IMAGE:
  case ORPLE_TYPE_PYRAMID:
  case ORPLE_TYPE_STACK:
  case ORPLE_TYPE_DOTS:
  case ORPLE_TYPE_POINTS:
  case ORPLE_TYPE_LINES:
  case ORPLE_TYPE_TABLE:
    return g_strdup_printf ("%s%d", orple_type_names[port->type], file);
  case ORPLE_TYPE_NUMBER:
  case ORPLE_TYPE_INT:
    return draw_number (port, range);
  case ORPLE_TYPE_BOOL:
    return g_strdup (g_test_rand_bit () ? "true" : "false");
  case ORPLE_TYPE_CHOICE:
    return g_strdup (port->choices[code % g_strv_length ((char **) port->choices)]);
  case ORPLE_TYPE_COLOUR:
    return g_strdup_printf ("'#%06x%s'", code, g_test_rand_bit () ? "80" : "");
  case ORPLE_TYPE_RAMP:
    return g_strdup_printf ("[black, '#%06x', white]", code);
  case ORPLE_TYPE_NUMBERS:
    return g_strdup_printf ("[1.%d, 0.%d, %d, 0]", code % 10, code / 10 % 10, code % 3 * 2);
  case ORPLE_TYPE_STROKES:
    return draw_strokes ();
  case ORPLE_TYPE_CURVE:
  case ORPLE_TYPE_KEYS:
    return g_strdup_printf ("[[0, 0], [0.5, 0.4%d], [1, 1]]", code % 10);
  case ORPLE_TYPE_PATH:
    if (orple_type_has_features (orple_node_type_outputs (type)->type))
      return g_strdup_printf ("survey%d.csv", file);
    return g_strdup (code % 4 == 0 ? "linear.icc" : code % 4 == 1 ? "plane.asc" : files[file]);
  case ORPLE_TYPE_PATHS:
    return g_strdup_printf ("[%s, %s]", files[file], files[code % G_N_ELEMENTS (files)]);
  case ORPLE_TYPE_TEXT:
  case ORPLE_N_TYPES:
    break;
  }
  return draw_text (port, code);
}

static GPtrArray *
draw_values (const OrpleNodeType *type, double range)
{
  GPtrArray *values = g_ptr_array_new_with_free_func (g_free);
  for (const OrplePort *port = type->inputs; port->name != NULL; port++)
    g_ptr_array_add (values, draw_value (type, port, range));
  return values;
}

typedef struct {
  OrplePlan *plan;
  char *line;
  GArray *outlets;    /* those of the node under test that have pixels */
  GByteArray *values; /* of the others */
} Setup;

static void
setup_free (Setup *setup)
{
  orple_plan_free (setup->plan);
  g_array_unref (setup->outlets);
  g_byte_array_unref (setup->values);
  g_free (setup->line);
  g_free (setup);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Setup, setup_free)

/* Puts before a node's line the sources that it needs, since planning one opens its file. Each
 * source is a line, after those that it uses. */
static char *
with_sources (const char *line, const char *sources)
{
  GString *nodes = g_string_new (line);
  g_auto (GStrv) lines = g_strsplit (sources, "\n", -1);
  for (int i = (int) g_strv_length (lines) - 2; i >= 0; i--) {
    g_autofree char *name = g_strndup (lines[i], strcspn (lines[i], ":"));
    if (strstr (nodes->str, g_strchug (name)) != NULL)
      g_string_prepend (g_string_prepend_c (nodes, '\n'), lines[i]);
  }
  return g_string_free (nodes, FALSE);
}

/* NULL if the node refuses these values, or makes nothing with a size. */
static Setup *
setup_new (const OrpleNodeType *type, const char *sources, const GPtrArray *values)
{
  g_autoptr (GString) wires = g_string_new (NULL);
  g_autoptr (GString) constants = g_string_new (NULL);
  for (guint i = 0; i < values->len; i++) {
    const char *value = g_ptr_array_index (values, i);
    if (value == NULL)
      continue;
    const gboolean is_wire
      = orple_type_has_pixels (type->inputs[i].type) && g_ascii_isalpha (*value);
    g_string_append_printf (is_wire ? wires : constants, "%s: %s, ", type->inputs[i].name, value);
  }

  g_autoptr (Setup) setup = g_new (Setup, 1);
  setup->line = g_strdup_printf ("  out: {type: %s, in: {%s}, set: {%s}}\n", type->name, wires->str,
                                 constants->str);
  g_autofree char *nodes = with_sources (setup->line, sources);
  setup->plan = harness_plan (nodes);
  setup->outlets = g_array_new (FALSE, FALSE, sizeof (OrpleOutlet));
  setup->values = g_byte_array_new ();

  const OrpleProgram *program = orple_plan_program (setup->plan);
  g_assert_cmpuint (program->faults->len, ==, 0);
  for (guint i = 0; i < program->node_outputs->len; i++) {
    const OrpleOutlet *outlet = &g_array_index (program->node_outputs, OrpleOutlet, i);
    if (!g_str_has_prefix (outlet->name, "out."))
      continue;
    if (!orple_type_has_pixels (outlet->type)) {
      const OrpleValue *value = &outlet->feed.value;
      g_byte_array_append (setup->values, (const guint8 *) &value->number, sizeof value->number);
      g_byte_array_append (setup->values, (const guint8 *) &value->colour, sizeof value->colour);
      continue;
    }
    const OrpleInfo *info = orple_plan_info (setup->plan, outlet, NULL);
    if (info == NULL || info->is_sizeless)
      return NULL;
    g_array_append_vals (setup->outlets, outlet, 1);
  }
  return g_steal_pointer (&setup);
}

/* Some refusals need the pixels, such as that of a mask which leaves nothing known. */
static gboolean
refuses_pixels (const Setup *setup)
{
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .threads = 1 });
  g_autoptr (GError) error = NULL;
  const OrpleRaster *raster
    = orple_plan_raster (setup->plan, &g_array_index (setup->outlets, OrpleOutlet, 0), 0, 0);
  g_autoptr (Picture) corner = picture_new (1, 1, orple_raster_channels (raster));
  const OrpleView view = picture_view (corner, 0, 0);
  orple_render_into (orple_workshop (engine, NULL), raster, &view, &error);
  return g_error_matches (error, ORPLE_ERROR, ORPLE_ERROR_GRAPH);
}

static Setup *
setup_draw (const OrpleNodeType *type, const char *sources)
{
  for (int draw = 0; draw < MOST_DRAWS; draw++) {
    g_autoptr (GPtrArray) values = draw_values (type, SMALL_RANGE);
    g_autoptr (Setup) setup = setup_new (type, sources, values);
    if (setup != NULL && !refuses_pixels (setup))
      return g_steal_pointer (&setup);
  }
  g_error ("%s refuses every set of values", type->name);
}

static const OrpleOutlet *
draw_outlet (const Setup *setup)
{
  return &g_array_index (setup->outlets, OrpleOutlet,
                         g_test_rand_int_range (0, (gint32) setup->outlets->len));
}

static OrpleRect
draw_part (OrpleRect rect)
{
  const int x = g_test_rand_int_range (0, (gint32) rect.width);
  const int y = g_test_rand_int_range (0, (gint32) rect.height);
  return (OrpleRect){ rect.x + x, rect.y + y,
                      g_test_rand_int_range (1, (gint32) rect.width - x + 1),
                      g_test_rand_int_range (1, (gint32) rect.height - y + 1) };
}

static void
assert_same_part (const Picture *whole, OrpleRect rect, OrpleEngine *engine,
                  const OrpleRaster *raster, OrpleRect part)
{
  g_autoptr (Picture) expected = picture_crop (
    whole, (int) (part.x - rect.x), (int) (part.y - rect.y), (int) part.width, (int) part.height);
  g_autoptr (Picture) out = harness_window (engine, raster, part);
  g_assert_true (picture_has_same_bits (out, expected));
}

static void
assert_same_bits (const OrpleRaster *raster)
{
  static const OrpleEngineOptions variations[] = {
    { .threads = 4, .tile = { 64, 16 } },
    { .threads = 3, .tile = { 23, 7 } },
    { .threads = 2, .tile = { 96, 24 }, .memory = 1 },
  };

  /* A magnified image is too large to take whole, so its far corner stands for it. */
  const OrpleSize size = { MIN (raster->size.width, WIDTH + SMALL_RANGE),
                           MIN (raster->size.height, HEIGHT + SMALL_RANGE) };
  const OrpleRect rect = { raster->size.width - size.width, raster->size.height - size.height,
                           size.width, size.height };
  g_autoptr (OrpleEngine) plain = orple_engine_new ((OrpleEngineOptions){ .threads = 1 });
  g_autoptr (Picture) whole = harness_window (plain, raster, rect);
  for (gsize i = 0; i < picture_count (whole); i++)
    g_assert_true (isfinite (whole->samples[i]));

  for (gsize i = 0; i < G_N_ELEMENTS (variations); i++) {
    g_autoptr (OrpleEngine) engine = orple_engine_new (variations[i]);
    assert_same_part (whole, rect, engine, raster, draw_part (rect));
    assert_same_part (whole, rect, engine, raster, rect);
    assert_same_part (whole, rect, engine, raster, draw_part (rect));
  }

  /* A window that is cut out first, as an export does, shifts the tiles as well. */
  const OrpleRect part = draw_part (rect);
  const OrpleView view = picture_view (whole, rect.x - part.x, rect.y - part.y);
  assert_same_part (whole, view.rect, plain, orple_cut (raster, part),
                    (OrpleRect){ 0, 0, part.width, part.height });
}

static void
test_same_bits (gconstpointer type)
{
  static const int levels[N_SETUPS][2] = { { 0, 1 }, { 0, -1 }, { 0, 5 }, { 0, -9 } };
  g_autoptr (GString) sources = sources_for (type);

  for (int i = 0; i < N_TILED_SETUPS; i++) {
    g_autoptr (Setup) setup = setup_draw (type, sources->str);
    g_test_message ("%s", setup->line);
    for (int j = 0; j < 2; j++) {
      const OrpleOutlet *outlet = draw_outlet (setup);
      const int level = levels[i][j];
      const OrpleInfo *info = orple_plan_info (setup->plan, outlet, NULL);
      const int part = info->n_frames > 0
                         ? g_test_rand_int_range (0, info->n_frames)
                         : g_test_rand_int_range (level, orple_info_top (info, level) + 1);
      assert_same_bits (orple_plan_raster (setup->plan, outlet, level, part));
    }
  }
}

/* The keys of all that a node gives, and what its values mean. */
static GBytes *
fingerprint (const Setup *setup)
{
  GByteArray *bytes
    = g_byte_array_append (g_byte_array_new (), setup->values->data, setup->values->len);
  for (guint i = 0; i < setup->outlets->len; i++) {
    const OrpleOutlet *outlet = &g_array_index (setup->outlets, OrpleOutlet, i);
    const OrpleInfo *info = orple_plan_info (setup->plan, outlet, NULL);
    const guint8 meaning[] = { info->is_data != 0, info->profile != NULL };
    g_byte_array_append (bytes, meaning, sizeof meaning);
    g_byte_array_append (bytes, (const guint8 *) &info->size, sizeof info->size);
    const double place[] = { info->geo.x, info->geo.y, info->geo.dx, info->geo.dy };
    g_byte_array_append (bytes, (const guint8 *) place, sizeof place);
    g_byte_array_append (bytes, (const guint8 *) &info->geo.crs.wkt, sizeof (const char *));
    for (int frame = 0; frame < info->n_frames; frame++)
      g_byte_array_append (bytes, (const guint8 *) &info->frames[frame].rect, sizeof (OrpleRect));
    for (int band = 0;
         band < (info->pyramid != ORPLE_NOT_A_PYRAMID ? info->levels + 1 : MAX (info->n_frames, 1));
         band++)
      g_byte_array_append (bytes,
                           (const guint8 *) &orple_plan_raster (setup->plan, outlet, 0, band)->key,
                           sizeof (OrpleKey));
  }
  return g_byte_array_free_to_bytes (bytes);
}

/* An input may count only beside certain values of others, so it gets many chances. */
static gboolean
changes_key (const OrpleNodeType *type, const char *sources, int port)
{
  for (int draw = 0; draw < MOST_DRAWS; draw++) {
    const double range = draw % 2 == 0 ? SMALL_RANGE : WIDTH;
    g_autoptr (GPtrArray) values = draw_values (type, range);
    g_autoptr (Setup) before = setup_new (type, sources, values);
    if (before == NULL)
      continue;
    g_autoptr (Setup) again = setup_new (type, sources, values);
    g_autoptr (GBytes) old = fingerprint (before);
    g_autoptr (GBytes) same = fingerprint (again);
    g_assert_true (g_bytes_equal (old, same));

    g_free (values->pdata[port]);
    values->pdata[port] = draw_value (type, &type->inputs[port], range);
    g_autoptr (Setup) after = setup_new (type, sources, values);
    g_autoptr (GBytes) changed = after != NULL ? fingerprint (after) : NULL;
    if (changed != NULL && !g_bytes_equal (old, changed))
      return TRUE;
  }
  return FALSE;
}

static void
test_keys (gconstpointer data)
{
  const OrpleNodeType *type = data;
  g_autoptr (GString) sources = sources_for (type);
  for (int port = 0; type->inputs[port].name != NULL; port++) {
    if (!changes_key (type, sources->str, port))
      g_error ("%s.%s never changes the key", type->name, type->inputs[port].name);
  }
}

/* The share of samples that are close, or -1 if there are too few to judge. */
static double
preview_closeness (OrpleEngine *engine, const Setup *setup)
{
  const OrpleOutlet *outlet = draw_outlet (setup);
  const OrpleInfo *info = orple_plan_info (setup->plan, outlet, NULL);
  const gboolean is_pyramid = info->pyramid != ORPLE_NOT_A_PYRAMID;
  if (MIN (info->size.width, info->size.height) < LEAST_PREVIEW
      || (is_pyramid && info->levels == 0))
    return -1;

  const int band = is_pyramid ? g_test_rand_int_range (1, MIN (info->levels, 3) + 1) : 0;
  g_autoptr (Picture) full
    = harness_pixels (engine, orple_plan_raster (setup->plan, outlet, 0, band));
  g_autoptr (Picture) preview
    = harness_pixels (engine, orple_plan_raster (setup->plan, outlet, 1, band));
  /* The levels of an image that tiles have their samples elsewhere. */
  g_autoptr (Picture) reduced
    = info->edge == ORPLE_EDGE_TILE ? harness_pixels (
        engine, orple_reduce (orple_plan_raster (setup->plan, outlet, 0, band), info->edge))
                                    : reference_reduce (full, (Wraps){ FALSE, FALSE });
  g_autoptr (Picture) black = picture_new (full->width, full->height, full->channels);
  return picture_share_within (preview, is_pyramid ? full : reduced,
                               PREVIEW_TOLERANCE * fmax (picture_largest_error (full, black), 1));
}

static void
test_preview (gconstpointer type)
{
  g_autoptr (OrpleEngine) engine = orple_engine_new ((OrpleEngineOptions){ .threads = 2 });
  g_autoptr (GString) sources = sources_for (type);

  int n_judged = 0;
  for (int draw = 0; draw < MOST_DRAWS && n_judged < N_SETUPS; draw++) {
    g_autoptr (Setup) setup = setup_draw (type, sources->str);
    const double share = preview_closeness (engine, setup);
    if (share >= 0 && share < LEAST_CLOSE_SHARE)
      g_error ("only %g of the preview is close: %s", share, setup->line);
    n_judged += share >= 0;
  }
  g_assert_cmpint (n_judged, ==, N_SETUPS);
}

static void
assert_sentence (const char *help)
{
  g_assert_nonnull (help);
  g_assert_true (g_ascii_isupper (*help) && g_str_has_suffix (help, "."));
}

static void
test_descriptor (gconstpointer data)
{
  const OrpleNodeType *type = data;
  assert_sentence (type->help);
  for (const OrplePort *port = orple_node_type_outputs (type); port->name != NULL; port++)
    assert_sentence (port->help);

  for (const OrplePort *port = type->inputs; port->name != NULL; port++) {
    assert_sentence (port->help);
    g_assert_cmpint (orple_ports_find (type->inputs, port->name), ==, port - type->inputs);
    g_auto (OrpleValue) value = { 0 };
    g_assert_true (port->initial == NULL
                   || orple_value_parse (&value, port, port->initial, NULL, NULL));
    if (port->type == ORPLE_TYPE_INT)
      g_assert_true (port->min >= G_MININT && port->max <= G_MAXINT);
  }
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *name;
    GTestDataFunc run;
    gboolean needs_pixels;
  } tests[] = { { "same-bits", test_same_bits, TRUE },
                { "keys", test_keys },
                { "preview", test_preview, TRUE },
                { "descriptor", test_descriptor } };

  harness_init (&argc, &argv);
  write_files ();
  for (const OrpleNodeFamily *family = orple_registry.families; family->title != NULL; family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++) {
      for (gsize i = 0; i < G_N_ELEMENTS (tests); i++) {
        g_autofree char *path = g_strdup_printf ("/sweep/%s/%s", tests[i].name, (*type)->name);
        if (!tests[i].needs_pixels || (*type)->calculate == NULL)
          g_test_add_data_func (path, *type, tests[i].run);
      }
    }
  }
  return g_test_run ();
}
