/* Renders an output into a file: an image, a grid, points, lines or a table. The command line and
 * the editor both export this way. */
#pragma once

#include "engine/render.h"
#include "export/numbering.h"
#include "io/format.h"
#include "plan/plan.h"

#define ORPLE_STANDARD_OUTPUT "-"

typedef struct {
  int level;
  OrpleRect window; /* in pixels of the level; empty for the whole image */
  OrpleDepth depth; /* ORPLE_DEPTH_NONE follows the deepest input, as far as the format allows */
  OrpleWriteOptions write;
  gboolean drops_metadata; /* EXIF; the colour profile stays */
  gboolean has_range;      /* any grey image is taken for heights, not only a georeferenced grid */
  OrpleRange range;        /* the heights that integer codes span; empty for those of the image */
  OrpleFrames frames;      /* the caller makes an export for each */
} OrpleExportOptions;

/* Use an export from one thread at a time. It borrows its plan's rasters. */
typedef struct OrpleExport OrpleExport;

/* Checks all that can be checked without computing. The format follows the end of `path`. */
OrpleExport *orple_export_new (OrplePlan *plan, const OrpleOutlet *outlet, const char *path,
                               const OrpleExportOptions *options, GError **error);
/* Unless it was committed, nothing on disk has changed. */
void orple_export_free (OrpleExport *export);

/* Warnings about what the format cannot hold, a message to a line; or NULL. */
const char *orple_export_loss (const OrpleExport *export);

/* Once it has run: what the user has to know to use the file, such as its range; or NULL. */
const char *orple_export_note (const OrpleExport *export);

/* What it renders. */
const OrpleRaster *orple_export_raster (const OrpleExport *export);

/* An engine that suits these rasters, and for more frames than one, those that will follow. */
OrpleEngine *orple_export_engine_new (OrpleEngineOptions options, OrpleFrames frames,
                                      const OrpleRaster *const *rasters, int n);

gboolean orple_export_run (OrpleExport *export, OrpleEngine *engine, OrpleWatcher *watcher,
                           GError **error);
/* Puts the finished file in its place, with those that go beside it. */
gboolean orple_export_commit (OrpleExport *export, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleExport, orple_export_free)
