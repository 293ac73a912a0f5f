/* Texts that a struct owns. */
#pragma once

#include <glib.h>

/* Frees the old text, and takes `text`, which may be NULL. */
static inline void
orple_take_text (char **field, char *text)
{
  g_free (*field);
  *field = text;
}

/* The same with a copy. `text` may be the old one. */
static inline void
orple_set_text (char **field, const char *text)
{
  orple_take_text (field, g_strdup (text));
}
