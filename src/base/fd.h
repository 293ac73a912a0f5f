/* Whole reads and writes on file descriptors. Safe on any thread. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* Both return FALSE with errno set. Reading past the end of the file sets ENODATA. */
gboolean orple_read_at (int fd, guint8 *bytes, gsize length, int64_t offset);
gboolean orple_write_at (int fd, const guint8 *bytes, gsize length, int64_t offset);

/* Opens an ordinary file for reading, or returns -1. A pipe or device is refused, not waited on. */
int orple_open_regular (const char *path, GError **error);
