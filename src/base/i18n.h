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
