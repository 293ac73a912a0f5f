/* The values of the active card, or of the graph if there is none. */
#pragma once

#include "ui/viewer.h"

#define ORPLE_TYPE_INSPECTOR (orple_inspector_get_type ())
G_DECLARE_FINAL_TYPE (OrpleInspector, orple_inspector, ORPLE, INSPECTOR, GtkBox)

/* Its buttons run commands of `canvas`, which has to live as long. */
GtkWidget *orple_inspector_new (OrpleSession *session, GtkWidget *canvas, OrpleViewer *viewer);
/* Gives the keys to the first value. */
void orple_inspector_focus (OrpleInspector *inspector);
