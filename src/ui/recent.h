/* The graphs that were opened or saved last. */
#pragma once

#include <gio/gio.h>

/* Those that still exist, newest first. */
GStrv orple_recent_paths (GSettings *settings);
void orple_recent_add (GSettings *settings, const char *path);
