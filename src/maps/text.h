/* Reads a text file line by line, whatever its encoding and line ends, in little memory. For one
 * thread at a time. */
#pragma once

#include "io/file.h"

typedef struct OrpleText OrpleText;

/* Borrows `file`. */
OrpleText *orple_text_open (const OrpleFile *file, GError **error);
void orple_text_free (OrpleText *text);
void orple_text_rewind (OrpleText *text);

/* The next line without its end, which lasts until the next call. NULL after the last one, and on
 * failure. UTF-16 and UTF-32 arrive as UTF-8; see orple_text_decode() for other encodings. */
const char *orple_text_line (OrpleText *text, GError **error);
/* Of the line that was read last, from 1. */
int64_t orple_text_line_number (const OrpleText *text);

/* "path:line: ...", for the line that was read last. Returns FALSE. */
gboolean orple_text_fail (const OrpleText *text, GError **error, const char *format, ...)
  G_GNUC_PRINTF (3, 4);

/* As UTF-8. What is not that already is taken for Windows-1252. */
char *orple_text_decode (const char *bytes, gsize length);
/* The same, cut short to fit a message. */
char *orple_text_excerpt (const char *bytes, gsize length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleText, orple_text_free)
