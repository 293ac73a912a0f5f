/* Reads an image file of any format, told by its content. */
#pragma once

#include "io/format.h"

/* Whether the file is an image or a grid, be it a damaged one. */
gboolean orple_reader_recognises (const char *path);

/* Reads the header and no pixels. */
OrpleReader *orple_reader_new (const char *path, GError **error);
void orple_reader_free (OrpleReader *reader);

/* A sequential reader takes whole rows in order, on one thread at a time, and starts again when
 * asked for row 0. Any other takes whole blocks, on many threads at once. */
gboolean orple_reader_read (OrpleReader *reader, const OrpleRows *rows, GError **error);

/* For the formats. These set `error` and return FALSE. */
gboolean orple_reader_fail_damaged (const OrpleReader *reader, const char *detail, GError **error);
gboolean orple_reader_fail_truncated (const OrpleReader *reader, GError **error);
gboolean orple_reader_fail_unsupported (const OrpleReader *reader, const char *what,
                                        GError **error);
/* Records the declared size, unless it is past the limits. */
gboolean orple_reader_set_size (OrpleReader *reader, int64_t width, int64_t height, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleReader, orple_reader_free)
