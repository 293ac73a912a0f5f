#include "base/i18n.h"

#include <locale.h>

#include "config.h"

char *
orple_beside_program (const char *relative)
{
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");
  return g_canonicalize_filename (relative, g_path_is_absolute (folder) ? folder : NULL);
}

void
orple_i18n_init (void)
{
  g_autofree char *built = orple_beside_program ("../po");
  (void) setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE,
                  g_file_test (built, G_FILE_TEST_IS_DIR) ? built : ORPLE_LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}
