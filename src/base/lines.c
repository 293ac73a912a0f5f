#include "base/lines.h"

void
orple_add_line (char **lines, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  orple_add_line_valist (lines, format, arguments);
  va_end (arguments);
}

void
orple_add_line_valist (char **lines, const char *format, va_list arguments)
{
  g_autofree char *line = g_strdup_vprintf (format, arguments);
  g_autofree char *earlier = *lines;
  *lines = earlier != NULL ? g_strconcat (earlier, "\n", line, NULL) : g_steal_pointer (&line);
}
