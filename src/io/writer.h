/* Writes an image from the top down. Use a writer from one thread at a time. */
#pragma once

#include "io/format.h"

gboolean orple_format_check_size (const OrpleFormat *format, const char *path, OrpleSize size,
                                  GError **error);

/* The header's packing has to be one that the format has. Committing the draft is left to the
 * caller, who keeps it alive. */
OrpleWriter *orple_writer_new (const OrpleFormat *format, OrpleDraft *draft,
                               const OrpleHeader *header, OrpleWriteOptions options,
                               GError **error);
void orple_writer_free (OrpleWriter *writer);

/* The next whole rows, which it may alter. The last of them finishes the file. */
gboolean orple_writer_write (OrpleWriter *writer, const OrpleRows *rows, GError **error);

/* For the formats: passes on `cause` if the draft gave one, or else reports `detail`. */
gboolean orple_writer_fail (const OrpleWriter *writer, const GError *cause, const char *detail,
                            GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleWriter, orple_writer_free)
