/* The options of `orple render`. */
#pragma once

#include "cli/cli.h"
#include "export/export.h"

extern const OrpleOption orple_render_options[];

gboolean orple_read_render_options (const OrpleCall *call, OrpleEngineOptions *engine,
                                    OrpleExportOptions *export, GError **error);
