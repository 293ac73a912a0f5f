/* The options that `orple render` and `orple submit` share. */
#pragma once

#include "cli/cli.h"
#include "export/export.h"

extern const OrpleOption orple_render_options[];

/* Reads the option of the port's name, if it was given, with the grammar and the messages of that
 * port. A choice gives its index. */
gboolean orple_read_option (const OrpleCall *call, OrplePort port, int *result, GError **error);

gboolean orple_read_render_options (const OrpleCall *call, OrpleEngineOptions *engine,
                                    OrpleExportOptions *export, GError **error);
gboolean orple_read_frames (const OrpleCall *call, OrpleTimeline timeline, OrpleFrames *frames,
                            GError **error);
