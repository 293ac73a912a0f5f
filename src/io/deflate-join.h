/* Makes a finished deflate stream one that another can follow, which libdeflate cannot do. */
#pragma once

#include <glib.h>

enum { ORPLE_REOPEN_SPARE_BYTES = 16 };

/* Unmarks the last block, and adds an empty one that ends on a byte. Returns the new length. The
 * stream has to be sound, as it is not checked, and to have the spare bytes after it. */
gsize orple_deflate_reopen (guint8 *stream);
