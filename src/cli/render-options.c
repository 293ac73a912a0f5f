#include "cli/render-options.h"

#include <string.h>

#include "base/limits.h"
#include "graph/value.h"

enum { LEAST_MEMORY = 1 << 20 };

const OrpleOption orple_render_options[] = {
  { "output", 'o', N_ ("[OUTPUT=]FILE"),
    N_ ("Where to write: .png, .jpg, .tif or .exr; .tif or .asc for a grid; .geojson, .gpkg, .shp, "
        ".gmt, .csv or .xyz for points and lines; .csv for a table. OUTPUT is an output of the "
        "graph, or any node or node.port. #### stands for the frame number, and - for a stream of "
        "PPM images on standard output. May be repeated") },
  { "frames", 0, N_ ("A-B"),
    N_ ("Render these frames of an animation: one number, a range, or all those of the graph's "
        "timeline (default: its first)") },
  { "batch", 0, NULL,
    N_ ("Render once for each FILE, and for each picture in a folder or pattern; for a stack, once "
        "for each folder. {name} in an output stands for its name without the ending. Give other "
        "inputs as NAME=FILE") },
  { "skip-existing", 0, NULL,
    N_ ("Leave outputs that exist as they are, and so resume a job that was stopped") },
  { "split", 0, "frames|files|windows",
    N_ ("What shards and tasks share out (default: files with --batch, or else frames with "
        "--frames, or else windows)") },
  { "level", 0, N_ ("K"),
    N_ ("Render at 1/2^K of the size: 1 is a quick half-size preview, -1 magnifies twice (default "
        "0)") },
  { "window", 0, N_ ("X,Y,W,H"), N_ ("Render only this part, in pixels of --level") },
  { "depth", 0, "8|16|32",
    N_ ("Bits a sample; 32 is float, and in OpenEXR less is half (default: those of the deepest "
        "input)") },
  { "range", 0, N_ ("LOW,HIGH"),
    N_ ("The heights that black and white stand for in a heightmap of 8 or 16 bits, or auto "
        "(default: the lowest and highest of a georeferenced grid)") },
  { "quality", 0, N_ ("N"), N_ ("JPEG quality, 1 to 100 (default 92)") },
  { "compression", 0, N_ ("KIND"), N_ ("TIFF compression: none (default), lzw or deflate") },
  { "tiled", 0, NULL, N_ ("Write a TIFF or OpenEXR file in tiles, not rows") },
  { "metadata", 0, "keep|none",
    N_ ("Whether to copy the EXIF data of the first source that has any, with its GPS position "
        "(default keep)") },
  { "threads", 0, N_ ("N"), N_ ("Threads that compute (default: one a processor)") },
  { "memory", 0, N_ ("SIZE"),
    N_ ("Memory for the cache, such as 512M or 4G (default: what suits the job, up to 2G or a "
        "quarter of the machine's)") },
  { "stats", 0, N_ ("FILE.json"),
    N_ ("Report tiles, cache hits and time for each node and level, and peak memory; as a table if "
        "no file is given"),
    ".json" },
  { "quiet", 'q', NULL,
    N_ ("Show no progress bar, and no warnings but those of a doubtful result") },
  { NULL },
};

gboolean
orple_read_option (const OrpleCall *call, OrplePort port, int *result, GError **error)
{
  const char *text = orple_call_option (call, port.name);
  g_auto (OrpleValue) value = { .number = *result };
  g_autoptr (GError) why = NULL;
  if (text != NULL && !orple_value_parse (&value, &port, text, NULL, &why))
    return orple_fail (error, ORPLE_ERROR_USAGE, "--%s: %s", port.name, why->message);
  *result = (int) value.number;
  return TRUE;
}

static gboolean
read_window (const char *text, OrpleRect *window, GError **error)
{
  if (text == NULL)
    return TRUE;

  g_auto (GStrv) parts = g_strsplit (text, ",", -1);
  gint64 numbers[4] = { 0 };
  gboolean is_sound = g_strv_length (parts) == G_N_ELEMENTS (numbers);
  for (gsize i = 0; is_sound && i < G_N_ELEMENTS (numbers); i++)
    is_sound = g_ascii_string_to_signed (g_strstrip (parts[i]), 10, i < 2 ? 0 : 1, G_MAXINT64 / 2,
                                         &numbers[i], NULL);

  *window = (OrpleRect){ numbers[0], numbers[1], numbers[2], numbers[3] };
  return is_sound
         || orple_fail (error, ORPLE_ERROR_USAGE,
                        _ ("--window: '%s' is not X,Y,W,H in whole pixels, such as 0,0,640,480"),
                        text);
}

static gboolean
read_range (const char *text, OrpleExportOptions *options, GError **error)
{
  options->has_range = text != NULL;
  if (text == NULL || g_str_equal (text, "auto"))
    return TRUE;

  g_auto (GStrv) parts = g_strsplit_set (text, ",/", -1);
  OrpleRange *range = &options->range;
  return (g_strv_length (parts) == 2 && orple_number_parse (g_strstrip (parts[0]), &range->low)
          && orple_number_parse (g_strstrip (parts[1]), &range->high)
          && range->low > -ORPLE_LEAST_BLANK && range->high < ORPLE_LEAST_BLANK
          && (float) range->low < (float) range->high)
         || orple_fail (error, ORPLE_ERROR_USAGE,
                        _ ("--range: '%s' is not auto, or two rising heights such as 0,2500"),
                        text);
}

static gboolean
read_memory (const char *text, gsize *bytes, GError **error)
{
  if (text == NULL)
    return TRUE;

  static const char *const units[]
    = { "", "b", "", "k", "kb", "kib", "m", "mb", "mib", "g", "gb", "gib", "t", "tb", "tib", NULL };
  const gsize n_digits = strspn (text, "0123456789.");
  g_autofree char *digits = g_strndup (text, n_digits);
  g_autofree char *unit = g_ascii_strdown (text + n_digits, -1);
  const int power = orple_names_find (units, g_strstrip (unit));
  double number = 0;
  if (power < 0 || !orple_number_parse (digits, &number)
      || ldexp (number, power / 3 * 10) < LEAST_MEMORY)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("--memory: '%s' is not a size of 1M or more, such as 512M or 4G"), text);

  *bytes = (gsize) fmin (ldexp (number, power / 3 * 10), (double) (G_MAXSIZE / 4));
  return TRUE;
}

/* A slip of the keyboard must not put the figures in the place of a picture or a graph. */
static gboolean
check_stats_name (const char *path, GError **error)
{
  const gboolean is_taken
    = path != NULL
      && (orple_format_of_name (path, NULL) != NULL || orple_format_of_suffix (path) != NULL
          || g_str_has_suffix (path, ".orple"));
  return !is_taken
         || orple_fail (error, ORPLE_ERROR_USAGE,
                        _ ("--stats: '%s' is no name for JSON; give one such as stats.json"), path);
}

gboolean
orple_read_frames (const OrpleCall *call, OrpleTimeline timeline, OrpleFrames *frames,
                   GError **error)
{
  const char *text = orple_call_option (call, "frames");
  *frames
    = (OrpleFrames){ timeline.first, text != NULL ? timeline.last : timeline.first, text != NULL };
  if (text == NULL || g_str_equal (text, "all"))
    return TRUE;

  g_auto (GStrv) parts = g_strsplit (text, "-", 2);
  gint64 first = 0;
  gint64 last = 0;
  const gboolean is_sound
    = parts[0] != NULL && g_ascii_string_to_signed (parts[0], 10, 0, ORPLE_LAST_FRAME, &first, NULL)
      && g_ascii_string_to_signed (parts[parts[1] != NULL], 10, first, ORPLE_LAST_FRAME, &last,
                                   NULL);
  *frames = (OrpleFrames){ (int) first, (int) last, TRUE };
  return is_sound
         || orple_fail (
           error, ORPLE_ERROR_USAGE,
           _ ("--frames: '%s' is not all, a frame from 0 to %d, or a rising range such as 0-239"),
           text, ORPLE_LAST_FRAME);
}

gboolean
orple_read_render_options (const OrpleCall *call, OrpleEngineOptions *engine,
                           OrpleExportOptions *export, GError **error)
{
  static const OrpleDepth depths[]
    = { ORPLE_DEPTH_NONE, ORPLE_DEPTH_8, ORPLE_DEPTH_16, ORPLE_DEPTH_FLOAT };
  int depth = -1;
  int compression = ORPLE_COMPRESSION_NONE;
  int metadata = 0;
  *engine = (OrpleEngineOptions){ .measures_time = orple_call_option (call, "stats") != NULL };
  *export = (OrpleExportOptions){ .write.is_tiled = orple_call_option (call, "tiled") != NULL };

  const gboolean is_sound
    = orple_read_option (
        call, (OrplePort) ORPLE_INT ("level", .min = ORPLE_MIN_LEVEL, .max = ORPLE_MAX_LEVEL),
        &export->level, error)
      && orple_read_option (
        call, (OrplePort) ORPLE_CHOICE ("depth", .choices = ORPLE_CHOICES ("8", "16", "32")),
        &depth, error)
      && orple_read_option (call, (OrplePort) ORPLE_INT ("quality", .min = 1, .max = 100),
                            &export->write.quality, error)
      && orple_read_option (
        call, (OrplePort) ORPLE_CHOICE ("compression", .choices = orple_compression_names),
        &compression, error)
      && orple_read_option (
        call, (OrplePort) ORPLE_CHOICE ("metadata", .choices = ORPLE_CHOICES ("keep", "none")),
        &metadata, error)
      && orple_read_option (call,
                            (OrplePort) ORPLE_INT ("threads", .min = 1, .max = ORPLE_MAX_THREADS),
                            &engine->threads, error)
      && read_window (orple_call_option (call, "window"), &export->window, error)
      && read_range (orple_call_option (call, "range"), export, error)
      && read_memory (orple_call_option (call, "memory"), &engine->memory, error)
      && check_stats_name (orple_call_option (call, "stats"), error);

  export->depth = depths[depth + 1];
  export->write.compression = compression;
  export->drops_metadata = metadata != 0;
  return is_sound;
}
