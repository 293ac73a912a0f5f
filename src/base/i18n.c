#include "base/i18n.h"

#include <locale.h>

#include "base/folders.h"
#include "config.h"

void
orple_i18n_init (void)
{
  g_autofree char *folder = orple_find_folder (ORPLE_LOCALE_DIR, "../po");
  (void) setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, folder);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
}
