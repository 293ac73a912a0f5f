#include "base/folders.h"

#include "config.h"

char *
orple_beside_program (const char *relative)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");
  return g_canonicalize_filename (relative, g_path_is_absolute (folder) ? folder : NULL);
}

/* The way from where programs were to be installed to another absolute path. */
static char *
way_from_programs (const char *path)
{
  g_autofree char *from = g_canonicalize_filename (ORPLE_BIN_DIR, "/");
  g_autofree char *to = g_canonicalize_filename (path, "/");
  g_auto (GStrv) ups = g_strsplit (from, "/", -1);
  g_auto (GStrv) downs = g_strsplit (to, "/", -1);
  int n_shared = 0;
  while (ups[n_shared] != NULL && g_strcmp0 (ups[n_shared], downs[n_shared]) == 0)
    n_shared++;

  GString *way = g_string_new (".");
  for (char **up = ups + n_shared; *up != NULL; up++)
    g_string_append (way, "/..");
  for (char **down = downs + n_shared; *down != NULL; down++)
    g_string_append_printf (way, "/%s", *down);
  return g_string_free (way, FALSE);
}

char *
orple_find_folder (const char *installed, const char *built)
{
  g_autofree char *way = way_from_programs (installed);
  const char *const ways[] = { way, built };
  for (gsize i = 0; i < G_N_ELEMENTS (ways); i++) {
    g_autofree char *folder = orple_beside_program (ways[i]);
    if (g_file_test (folder, G_FILE_TEST_IS_DIR))
      return g_steal_pointer (&folder);
  }
  return g_strdup (installed);
}
