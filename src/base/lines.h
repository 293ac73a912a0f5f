/* A list of messages, kept as one text with a line for each. */
#pragma once

#include <glib.h>

/* `*lines` is NULL while the list is empty, and is the caller's to free. */
void orple_add_line (char **lines, const char *format, ...) G_GNUC_PRINTF (2, 3);
void orple_add_line_valist (char **lines, const char *format, va_list arguments)
  G_GNUC_PRINTF (2, 0);
