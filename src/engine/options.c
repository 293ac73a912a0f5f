#include "engine/options.h"

#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/limits.h"
#include "engine/extent.h"
#include "engine/procedure.h"

enum {
  TILE_WIDTH = 512,
  TILE_HEIGHT = 256,
  LOW_TILE_HEIGHT = 64,
  LEAST_TILE_HEIGHT = 16,
  SHARE_OF_MACHINE = 4,
  /* Fresh memory costs about as much as computing the finest levels twice, so one render gets
   * room for only a share of its tiles. */
  SHARE_OF_TILES = 8,
  LEAST_MEMORY_FOR_ONE_RENDER = 128 << 20,
  LEAST_WINDOW = 16 << 20,
  /* The sweep pins about three rows of tiles of each raster, and as much again should be free. */
  ROWS_OF_TILES = 6,
  TILES_FOR_A_THREAD = 16,
};

#define MOST_DEFAULT_MEMORY ((gsize) 2 << 30)

static int
count_processors (void)
{
  cpu_set_t allowed;
  if (sched_getaffinity (0, sizeof allowed, &allowed) != 0)
    return (int) g_get_num_processors ();
  return MIN (CPU_COUNT (&allowed), ORPLE_MAX_THREADS);
}

/* The tightest limit on the way from this process's control group to the root. */
static guint64
control_group_limit (void)
{
  g_autofree char *groups = NULL;
  const char *unified = g_file_get_contents ("/proc/self/cgroup", &groups, NULL, NULL)
                          ? strstr (groups, "0::/")
                          : NULL;
  if (unified == NULL)
    return G_MAXUINT64;

  unified += strlen ("0::");
  g_autofree char *group = g_strndup (unified, strcspn (unified, "\n"));
  guint64 least = G_MAXUINT64;
  for (char *end = strchr (group, '\0'); end != NULL; end = strrchr (group, '/')) {
    *end = '\0';
    g_autofree char *path = g_strconcat ("/sys/fs/cgroup", group, "/memory.max", NULL);
    g_autofree char *text = NULL;
    if (g_file_get_contents (path, &text, NULL, NULL) && g_ascii_isdigit (*text))
      least = MIN (least, g_ascii_strtoull (text, NULL, 10));
  }
  return least;
}

guint64
orple_usable_memory (void)
{
  const guint64 physical = (guint64) sysconf (_SC_PHYS_PAGES) * (guint64) sysconf (_SC_PAGESIZE);
  const guint64 group = control_group_limit ();
  struct rlimit address_space = { RLIM_INFINITY, RLIM_INFINITY };
  (void) getrlimit (RLIMIT_AS, &address_space);
  return MIN (MIN (physical, group), address_space.rlim_cur);
}

OrpleEngineOptions
orple_options_complete (OrpleEngineOptions options)
{
  if (options.threads == 0)
    options.threads = count_processors ();
  if (options.memory == 0)
    options.memory = MIN (orple_usable_memory () / SHARE_OF_MACHINE, MOST_DEFAULT_MEMORY);
  if (options.store_memory == 0)
    options.store_memory = options.memory;
  if (options.tile.width == 0)
    options.tile = (OrpleSize){ TILE_WIDTH, TILE_HEIGHT };
  return options;
}

typedef struct {
  double bytes;       /* that are worth keeping */
  double row_bytes;   /* in one row of each raster whose tiles go through the cache */
  double most_pixels; /* in any one raster */
} Demand;

static double
cached_bytes (const OrpleExtent *extent, int64_t more_rows)
{
  const OrpleLayout layout = extent->raster->layout;
  return extent->is_fetched
           ? (double) extent->rect.width * (double) (extent->rect.height + more_rows)
               * layout.planes * layout.pixel_bytes
           : 0;
}

/* What the sweep can come back to: all that one row of the results needs, and the tiles round that.
 * Any more would only hold tiles that are done with, in memory that is dear to touch. */
static double
measure_window (const OrpleRaster *const *rasters, int n)
{
  double bytes = LEAST_WINDOW;
  for (int i = 0; i < n; i++) {
    const OrpleSize size = rasters[i]->size;
    g_autoptr (GArray) extents = orple_extents_new (
      &rasters[i], 1, (OrpleRect){ 0, size.height / 2, size.width, 1 }, (OrpleSize){ 0 });
    for (guint j = 0; j < extents->len; j++) {
      const OrpleExtent *extent = &g_array_index (extents, OrpleExtent, j);
      const gboolean is_kept_whole
        = orple_raster_is_streamed (extent->raster) || extent->raster->supplies != NULL;
      bytes += is_kept_whole ? (double) INFINITY
                             : cached_bytes (extent, (int64_t) ROWS_OF_TILES * LOW_TILE_HEIGHT);
    }
  }
  return bytes;
}

/* Procedures run one after another, before the rest, so the one that needs most decides. */
static Demand
measure (const OrpleRaster *const *rasters, int n, GHashTable *measured)
{
  Demand demand = { .bytes = LEAST_MEMORY_FOR_ONE_RENDER };
  g_autoptr (GArray) extents = orple_extents_new (rasters, n, (OrpleRect){ 0 }, (OrpleSize){ 0 });
  for (guint i = 0; i < extents->len; i++) {
    const OrpleExtent *extent = &g_array_index (extents, OrpleExtent, i);
    const OrpleRaster *raster = extent->raster;
    const double pixels = (double) extent->rect.width * (double) extent->rect.height;
    const int pixel_bytes
      = extent->is_fetched ? raster->layout.planes * raster->layout.pixel_bytes : 0;
    demand.most_pixels = MAX (demand.most_pixels, pixels);
    demand.bytes += pixels * pixel_bytes / (orple_raster_is_streamed (raster) ? 1 : SHARE_OF_TILES)
                    + (raster->resource != NULL ? (double) raster->resource->room : 0);
    demand.row_bytes += (double) extent->rect.width * pixel_bytes;
  }

  demand.bytes = MIN (demand.bytes, measure_window (rasters, n));

  g_autoptr (GPtrArray) all = orple_rasters_upstream (rasters, n, TRUE);
  for (guint i = 0; i < all->len; i++) {
    const OrpleProcedure *procedure = orple_raster_procedure (g_ptr_array_index (all, i));
    if (procedure == NULL || !g_hash_table_add (measured, (gpointer) procedure))
      continue;
    const Demand own = measure (procedure->inputs, procedure->n_at_once, measured);
    demand = (Demand){ MAX (demand.bytes, own.bytes), MAX (demand.row_bytes, own.row_bytes),
                       MAX (demand.most_pixels, own.most_pixels) };
  }
  return demand;
}

static gboolean
has_too_high_tiles (OrpleEngineOptions options, Demand demand)
{
  const double height = (double) options.tile.height;
  return demand.row_bytes * height * ROWS_OF_TILES > (double) options.memory
         || (double) options.tile.width * height * options.threads * TILES_FOR_A_THREAD
              > demand.most_pixels;
}

OrpleEngineOptions
orple_options_for_one_render (OrpleEngineOptions options, const OrpleRaster *const *rasters, int n)
{
  g_autoptr (GHashTable) measured = g_hash_table_new (NULL, NULL);
  const Demand demand = measure (rasters, n, measured);
  OrpleEngineOptions result = orple_options_complete (options);
  result.is_for_one_render = TRUE;
  if (options.memory == 0)
    result.memory = (gsize) MIN (demand.bytes, (double) result.memory);
  while (options.tile.width == 0 && result.tile.height > LEAST_TILE_HEIGHT
         && has_too_high_tiles (result, demand))
    result.tile.height /= 2;
  return result;
}

OrpleEngineOptions
orple_options_for_sequence (OrpleEngineOptions options, const OrpleRaster *const *rasters, int n)
{
  options.memory = orple_options_complete (options).memory;
  options = orple_options_for_one_render (options, rasters, n);
  options.is_for_one_render = FALSE;
  return options;
}

OrpleEngineOptions
orple_options_for_planning (OrpleEngineOptions options)
{
  options = orple_options_complete (options);
  options.memory = MIN (options.memory, 2 * (gsize) LEAST_MEMORY_FOR_ONE_RENDER);
  options.is_for_one_render = TRUE;
  return options;
}
