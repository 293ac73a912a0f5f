/* Tells whether two processes are rendering the same image.
 *
 * A raster's key cannot: it has the device and inode of each source, which differ from one machine
 * to the next. Here a file counts by its size and the time of its last change. */
#pragma once

#include "export/export.h"

OrpleKey orple_fingerprint (const OrpleProgram *program, const OrpleOutlet *outlet, int frame,
                            const OrpleExportOptions *options);
