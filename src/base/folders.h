/* Finds Orple's own files, wherever it has been installed or moved to. */
#pragma once

#include <glib.h>

/* A path from the folder of the running program. */
char *orple_beside_program (const char *relative);
/* One of Orple's own folders: `installed`, moved as the program has been; or else `built`, which is
 * a path from the program in a build folder. */
char *orple_find_folder (const char *installed, const char *built);
