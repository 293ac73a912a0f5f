#include "io/format.h"

#include <string.h>

#include "base/error.h"
#include "base/i18n.h"

const char *const orple_compression_names[] = { "none", "lzw", "deflate", NULL };

static const OrpleFormat *const formats[]
  = { &orple_png_format, &orple_jpeg_format, &orple_tiff_format, &orple_exr_format };

const OrpleFormat *
orple_format_of_content (const guint8 *start)
{
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (formats[i]->recognise (start))
      return formats[i];
  }
  return NULL;
}

const OrpleFormat *
orple_format_of_name (const char *path, GError **error)
{
  const char *dot = strrchr (path, '.');
  g_autofree char *suffix = g_ascii_strdown (dot != NULL ? dot : "", -1);
  g_autoptr (GString) known = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    if (g_strv_contains (formats[i]->suffixes, suffix))
      return formats[i];
    g_string_append_printf (known, "%s%s", i > 0 ? ", " : "", formats[i]->suffixes[0]);
  }
  orple_fail (error, ORPLE_ERROR_USAGE,
              _ ("%s: Orple writes no such format; end the name with one of %s"), path, known->str);
  return NULL;
}

char *
orple_format_list (void)
{
  GString *list = g_string_new (NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    g_string_append_printf (list, "%s%s", i > 0 ? ", " : "", formats[i]->name);
  return g_string_free (list, FALSE);
}
