/* A window shows the start page until it is given a document. Its commands are the actions "win.*".
 */
#pragma once

#include "engine/engine.h"
#include "ui/widgets.h"

#define ORPLE_TYPE_WINDOW (orple_window_get_type ())
G_DECLARE_FINAL_TYPE (OrpleWindow, orple_window, ORPLE, WINDOW, AdwApplicationWindow)

/* `engine` has to outlive it. */
OrpleWindow *orple_window_new (GtkApplication *application, GSettings *settings,
                               OrpleEngine *engine);

/* These open in this window if it has no document, and otherwise in a new one. */

/* Graph files, and one new graph that loads all the other files. */
void orple_window_open_files (OrpleWindow *window, const char *const *paths);
/* A copy of a preset, or an empty graph for NULL. Returns FALSE if there is no such preset. */
gboolean orple_window_open_preset (OrpleWindow *window, const char *name);
/* Whatever a dead editor left unsaved. */
void orple_window_recover (OrpleWindow *window);
