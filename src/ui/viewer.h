/* Shows what the session views. It draws the patches that it holds at once, and orders the rest.
 * Its commands are the actions "viewer.*". */
#pragma once

#include "ui/session.h"

#define ORPLE_TYPE_VIEWER (orple_viewer_get_type ())
G_DECLARE_FINAL_TYPE (OrpleViewer, orple_viewer, ORPLE, VIEWER, GtkWidget)

GtkWidget *orple_viewer_new (OrpleSession *session, GSettings *settings);
/* The viewer with its bar of controls. */
GtkWidget *orple_viewer_pane_new (OrpleViewer *viewer);

/* Turns the brush on for an image port of a card, or for an image input of the graph if `port` is
 * NULL. A paint node is put there unless there is one. */
void orple_viewer_paint_port (OrpleViewer *viewer, const OrpleCard *card, const char *port);
