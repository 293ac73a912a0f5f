/* Shared by the files of this folder. */
#pragma once

#include "base/error.h"
#include "base/i18n.h"
#include "export/parts.h"

struct OrpleExport {
  OrpleSink sink;
  gboolean (*run) (OrpleExport *export, OrpleWorkshop shop, GError **error);
  const OrpleFormat *format;
  const OrpleInfo *info;
  OrpleExportOptions options;
  const OrpleRaster *raster;
  char *loss, *note;

  OrpleDraft *draft;
  GPtrArray *sidecars; /* of OrpleDraft */

  /* For pixels. */
  OrpleHeader header;
  OrpleWriter *writer;

  gboolean is_lines;

  /* For a part. */
  OrpleShard shard;
  OrpleKey job;
};

/* Adds to the warning. */
void orple_export_warn (OrpleExport *export, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* A file beside the main one, which is committed with it. */
gboolean orple_export_add_sidecar (OrpleExport *export, const char *suffix, const void *content,
                                   gsize length, GError **error);
/* Renders `raster` into a new writer for `header`. */
gboolean orple_export_write_pixels (OrpleExport *export, OrpleWorkshop shop, GError **error);

/* Each sets `run` and `raster`, once the fields before those are set and the draft is open. */

/* `image` is grey, and lies at `geo`. */
gboolean orple_export_prepare_heights (OrpleExport *export, const OrpleRaster *image, OrpleGeo geo,
                                       GError **error);
/* For points, lines and tables. */
gboolean orple_export_prepare_records (OrpleExport *export, OrplePlan *plan,
                                       const OrpleOutlet *outlet, GError **error);
