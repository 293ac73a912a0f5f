/* The node canvas. Its commands are the actions "canvas.*", in canvas-actions.c. */
#pragma once

#include "ui/session.h"

#define ORPLE_TYPE_CANVAS (orple_canvas_get_type ())
G_DECLARE_FINAL_TYPE (OrpleCanvas, orple_canvas, ORPLE, CANVAS, GtkWidget)

GtkWidget *orple_canvas_new (OrpleSession *session, GSettings *settings);

/* The canvas with its bar of controls. */
GtkWidget *orple_canvas_pane_new (OrpleCanvas *canvas);
