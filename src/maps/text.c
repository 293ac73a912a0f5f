#include "maps/text.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/fd.h"
#include "base/i18n.h"
#include "base/limits.h"

enum { CHUNK = 1 << 16, LONGEST_EXCERPT = 40 };

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define DOS_END_OF_FILE '\x1a'

struct OrpleText {
  const OrpleFile *file;
  int fd;
  const char *encoding; /* NULL unless it has to be converted */
  GIConv converter;
  int64_t offset, line;
  GString *buffer;
  gsize start; /* of what is not yet read */
};

/* Without a mark, the zeros that pad digits and Latin letters tell. */
static const char *
find_wide_encoding (int fd)
{
  guint8 b[4] = { 1, 1, 1, 1 };
  if (pread (fd, b, sizeof b, 0) < 2)
    return NULL;
  if (b[2] == 0 && b[3] == 0 && b[0] != 0)
    return "UTF-32LE";
  if (b[0] == 0 && b[1] == 0 && b[3] != 0)
    return "UTF-32BE";
  if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] != 0 && b[1] == 0 && b[3] == 0))
    return "UTF-16LE";
  if ((b[0] == 0xfe && b[1] == 0xff) || (b[1] != 0 && b[0] == 0 && b[2] == 0))
    return "UTF-16BE";
  return NULL;
}

OrpleText *
orple_text_open (const OrpleFile *file, GError **error)
{
  const int fd = orple_file_reopen (file, error);
  if (fd < 0)
    return NULL;
  OrpleText *text = g_new (OrpleText, 1);
  *text = (OrpleText){ file, fd, find_wide_encoding (fd), .buffer = g_string_new (NULL) };
  if (text->encoding != NULL)
    text->converter = g_iconv_open ("UTF-8", text->encoding);
  return text;
}

void
orple_text_free (OrpleText *text)
{
  if (text->encoding != NULL)
    g_iconv_close (text->converter);
  g_string_free (text->buffer, TRUE);
  close (text->fd);
  g_free (text);
}

void
orple_text_rewind (OrpleText *text)
{
  g_string_truncate (text->buffer, 0);
  text->start = 0;
  text->offset = 0;
  text->line = 0;
}

static gboolean
fail_binary (OrpleText *text, GError **error)
{
  text->line++;
  return orple_text_fail (text, error, _ ("this is not text"));
}

/* A character that the chunk cuts in two is left for the next. */
static gboolean
append_converted (OrpleText *text, char *bytes, gsize length)
{
  g_autofree char *converted = g_malloc (2 * length);
  char *out = converted;
  gsize unread = length;
  gsize room = 2 * length;
  g_iconv (text->converter, &bytes, &unread, &out, &room);
  g_string_append_len (text->buffer, converted, out - converted);
  text->offset += (int64_t) (length - unread);
  return unread < length;
}

static gboolean
fill (OrpleText *text, GError **error)
{
  g_string_erase (text->buffer, 0, (gssize) text->start);
  text->start = 0;

  /* Doubling keeps the search for the end of a long line linear. */
  const gsize length = MIN (CLAMP (text->buffer->len, CHUNK, ORPLE_MAX_LINE_BYTES / 8),
                            (gsize) (text->file->stamp.size - text->offset));
  g_autofree char *bytes = g_malloc (length);
  if (!orple_file_verify (text->file, text->fd, error))
    return FALSE;
  if (!orple_read_at (text->fd, (guint8 *) bytes, length, text->offset))
    return orple_fail_errno (error, text->file->path, _ ("cannot read"));
  if (text->encoding != NULL)
    return append_converted (text, bytes, length) || fail_binary (text, error);
  g_string_append_len (text->buffer, bytes, (gssize) length);
  text->offset += (int64_t) length;
  return TRUE;
}

/* A file that has been through two conversions ends its lines with CR CR LF. */
static gsize
length_of_line_end (const char *end)
{
  const gsize n = *end != '\r' ? 0 : end[1] != '\r' ? 1 : 2;
  return end[n] == '\n' ? n + 1 : MIN (n, 1);
}

const char *
orple_text_line (OrpleText *text, GError **error)
{
  enum { LONGEST_LINE_END = 3 };
  for (;;) {
    char *line = text->buffer->str + text->start;
    const gsize left = text->buffer->len - text->start;
    const gsize length = strcspn (line, "\r\n");
    if (length > ORPLE_MAX_LINE_BYTES) {
      text->line++;
      orple_text_fail (text, error, _ ("the line is too long; the limit is %d MiB"),
                       ORPLE_MAX_LINE_BYTES >> 20);
      return NULL;
    }
    if (length + LONGEST_LINE_END > left && text->offset < text->file->stamp.size) {
      if (!fill (text, error))
        return NULL;
      continue;
    }
    if (left == 0 || (line[length] == '\0' && length < left && !fail_binary (text, error)))
      return NULL;

    text->start += length + length_of_line_end (line + length);
    text->line++;
    line[length > 0 && line[length - 1] == DOS_END_OF_FILE ? length - 1 : length] = '\0';
    while (*line == *BYTE_ORDER_MARK && g_str_has_prefix (line, BYTE_ORDER_MARK))
      line += strlen (BYTE_ORDER_MARK);
    return line;
  }
}

int64_t
orple_text_line_number (const OrpleText *text)
{
  return text->line;
}

gboolean
orple_text_fail (const OrpleText *text, GError **error, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return orple_fail (error, ORPLE_ERROR_FILE, "%s:%" PRId64 ": %s", text->file->path, text->line,
                     message);
}

char *
orple_text_decode (const char *bytes, gsize length)
{
  char *converted = g_utf8_validate_len (bytes, length, NULL)
                      ? NULL
                      : g_convert (bytes, (gssize) length, "UTF-8", "CP1252", NULL, NULL, NULL);
  return converted != NULL ? converted : g_utf8_make_valid (bytes, (gssize) length);
}

char *
orple_text_excerpt (const char *bytes, gsize length)
{
  g_autofree char *whole = orple_text_decode (bytes, length);
  if (g_utf8_strlen (whole, -1) <= LONGEST_EXCERPT)
    return g_steal_pointer (&whole);
  g_autofree char *start = g_utf8_substring (whole, 0, LONGEST_EXCERPT);
  return g_strconcat (start, "...", NULL);
}
