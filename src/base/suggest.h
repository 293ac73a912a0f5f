/* Answers a wrong name with the right ones. */
#pragma once

#include <glib.h>

/* The end of a message, to follow a semicolon: "did you mean 'x'?" when one of the
 * NULL-terminated `names` is close to `wrong`, and otherwise a list of them. */
char *orple_suggest (const char *wrong, const char *const *names);
