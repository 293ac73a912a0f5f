/* The ruler of frames under the viewer, with the keyframes of the selected node. Its commands are
 * the actions "timeline.*". */
#pragma once

#include "ui/session.h"

#define ORPLE_TYPE_RULER (orple_ruler_get_type ())
G_DECLARE_FINAL_TYPE (OrpleRuler, orple_ruler, ORPLE, RULER, GtkWidget)

GtkWidget *orple_ruler_new (OrpleSession *session);
/* The ruler with its buttons. It shows itself only if something in the graph moves. */
GtkWidget *orple_timeline_bar_new (OrpleRuler *ruler);
