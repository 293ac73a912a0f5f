/* The options of `orple render`. */
#pragma once

#include "cli/cli.h"
#include "export/export.h"

extern const OrpleOption orple_render_options[];

gboolean orple_read_render_options (const OrpleCall *call, OrpleEngineOptions *engine,
                                    OrpleExportOptions *export, GError **error);
gboolean orple_read_frames (const OrpleCall *call, OrpleTimeline timeline, OrpleFrames *frames,
                            GError **error);
