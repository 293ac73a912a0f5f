/* What a window shows without a document: recent graphs, and a gallery of the presets. It acts
 * through the window's commands. */
#pragma once

#include "engine/engine.h"
#include "ui/widgets.h"

#define ORPLE_TYPE_START_PAGE (orple_start_page_get_type ())
G_DECLARE_FINAL_TYPE (OrpleStartPage, orple_start_page, ORPLE, START_PAGE, AdwBin)

GtkWidget *orple_start_page_new (GSettings *settings, OrpleEngine *engine);
