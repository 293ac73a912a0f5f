/* Files that belong to another and have its name but for the end, such as a .prj. */
#pragma once

#include <glib.h>

/* `suffix` is in lower case, with its dot. */
char *orple_sidecar_path (const char *path, const char *suffix);
/* The one that exists, in lower or upper case; or NULL. */
char *orple_sidecar_find (const char *path, const char *suffix);
/* Appends what differs once its content does, if it exists. */
void orple_sidecar_identify (const char *path, const char *suffix, GString *identity);
