/* The gettext macros. Include this file, not gi18n.h. */
#pragma once

#include <glib.h>
#include <libintl.h>

#define GETTEXT_PACKAGE "orple"

#undef _
#define _(text) dgettext (GETTEXT_PACKAGE, text)
#define N_(text) text
#define NGETTEXT(one, many, n) dngettext (GETTEXT_PACKAGE, one, many, (unsigned long) (n))

/* Sets the locale, and finds the translations: in the build folder, or where they are installed. */
void orple_i18n_init (void);

/* A path from the folder of the running program. */
char *orple_beside_program (const char *relative);
/* One of Orple's own folders: `installed`, moved as the program has been; or else `built`, which is
 * a path from the program in a build folder. */
char *orple_find_folder (const char *installed, const char *built);
