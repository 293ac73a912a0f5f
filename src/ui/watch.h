/* Emits "changed" once files have been written and have come to rest. */
#pragma once

#include <gio/gio.h>

#define ORPLE_TYPE_WATCH (orple_watch_get_type ())
G_DECLARE_FINAL_TYPE (OrpleWatch, orple_watch, ORPLE, WATCH, GObject)

/* Watches these, which need not exist yet, and no others. */
void orple_watch_files (OrpleWatch *watch, const char *const *paths);
