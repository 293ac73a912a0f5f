#include "fuzz/targets.h"

#include <string.h>

#include "base/limits.h"
#include "nodes/registry.h"
#include "support/picture.h"

const FuzzTarget fuzz_targets[] = {
  { "arguments", fuzz_arguments },
  { "exif", fuzz_exif },
  { "graph", fuzz_graph },
  { "grid", fuzz_grid },
  { "points", fuzz_points },
  { "strokes", fuzz_strokes },
  { NULL },
};

OrpleLibrary *
fuzz_library (void)
{
  static OrpleLibrary *library;
  if (library == NULL)
    library = orple_library_new (&orple_registry);
  return library;
}

static void
write_file (const char *path, const char *bytes, gssize length)
{
  g_assert_true (
    g_file_set_contents_full (path, bytes, length, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

void
fuzz_prepare (void)
{
  g_autoptr (Picture) a = picture_waves (21, 13, 4, 0);
  g_autoptr (Picture) b = picture_waves (21, 13, 1, 1);
  picture_write (a, "a.png", ORPLE_DEPTH_8, NULL);
  picture_write (b, "b.tif", ORPLE_DEPTH_16, NULL);
  write_file ("p.csv", "line,x,y,z\n1,0,0,5\n1,9,1,5\n2,1,8,7\n2,8,9,7\n", -1);
  write_file ("g.asc", "ncols 3\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 5\n1 2 3 4 5 6\n", -1);
  write_file ("inner.orple",
              "orple: 1\ninputs: {image: {type: image}, sigma: {type: number, default: 2}}\n"
              "nodes: {soft: {type: blur, in: {image: image, sigma: sigma}}}\n"
              "outputs: {result: soft}\n",
              -1);
}

char *
fuzz_write (const char *input, gsize length)
{
  static guint64 count = 0;
  char *path = g_strdup_printf ("input-%" G_GUINT64_FORMAT ".txt", ++count);
  write_file (path, input, (gssize) length);
  return path;
}

/* A list is read as YAML once more, where a backslash can spell any character. */
gboolean
fuzz_may_leave_folder (const char *text)
{
  for (const char *slash = strchr (text, '/'); slash != NULL; slash = strchr (slash + 1, '/')) {
    if (slash == text || !(g_ascii_isalnum (slash[-1]) || slash[-1] == '.'))
      return TRUE;
  }
  return strstr (text, "..") != NULL || strchr (text, '\\') != NULL;
}

static void
build_outlet (OrplePlan *plan, const OrpleOutlet *outlet, const OrpleInfo *info)
{
  static const int levels[] = { 0, 2, -2, ORPLE_MAX_LEVEL, ORPLE_MIN_LEVEL };
  for (gsize i = 0; i < G_N_ELEMENTS (levels); i++) {
    const int part = info->n_frames > 0 ? info->n_frames - 1 : orple_info_top (info, levels[i]);
    const OrpleRaster *raster = orple_plan_raster (plan, outlet, levels[i], part);
    g_assert_true (raster->size.width > 0 && raster->size.height > 0);
  }
}

gboolean
fuzz_build_rasters (OrplePlan *plan)
{
  enum { MOST_OUTLETS = 4 };
  const OrpleProgram *program = orple_plan_program (plan);
  gboolean is_sound = program->faults->len == 0;
  for (guint i = 0; i < MIN (program->outputs->len, MOST_OUTLETS); i++) {
    const OrpleOutlet *outlet = &g_array_index (program->outputs, OrpleOutlet, i);
    g_autoptr (GError) error = NULL;
    const OrpleInfo *info = orple_plan_info (plan, outlet, &error);
    g_assert_true ((info == NULL) == (error != NULL));
    if (info != NULL)
      build_outlet (plan, outlet, info);
    is_sound &= info != NULL;
  }
  return is_sound;
}
