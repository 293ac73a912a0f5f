#include "maps/sidecar.h"

#include <string.h>
#include <unistd.h>

#include "io/file.h"

char *
orple_sidecar_path (const char *path, const char *suffix)
{
  const char *dot = strrchr (path, '.');
  const gsize n = dot != NULL && strchr (dot, '/') == NULL ? (gsize) (dot - path) : strlen (path);
  return g_strdup_printf ("%.*s%s", (int) n, path, suffix);
}

char *
orple_sidecar_find (const char *path, const char *suffix)
{
  g_autofree char *upper = g_ascii_strup (suffix, -1);
  const char *const suffixes[] = { suffix, upper };
  for (gsize i = 0; i < G_N_ELEMENTS (suffixes); i++) {
    g_autofree char *sidecar = orple_sidecar_path (path, suffixes[i]);
    if (g_file_test (sidecar, G_FILE_TEST_IS_REGULAR))
      return g_steal_pointer (&sidecar);
  }
  return NULL;
}

void
orple_sidecar_identify (const char *path, const char *suffix, GString *identity)
{
  g_autofree char *sidecar = orple_sidecar_find (path, suffix);
  g_auto (OrpleFile) file = { 0 };
  const int fd = sidecar != NULL ? orple_file_init (&file, sidecar, NULL) : -1;
  if (fd < 0)
    return;
  close (fd);
  g_string_append_len (identity, g_bytes_get_data (file.identity, NULL),
                       (gssize) g_bytes_get_size (file.identity));
}
