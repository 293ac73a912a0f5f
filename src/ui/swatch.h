/* A sample stroke, painted by a real paint node on a thread of its own. */
#pragma once

#include "graph/stroke.h"
#include "ui/session.h"

#define ORPLE_TYPE_SWATCH (orple_swatch_get_type ())
G_DECLARE_FINAL_TYPE (OrpleSwatch, orple_swatch, ORPLE, SWATCH, GtkWidget)

GtkWidget *orple_swatch_new (OrpleSession *session, OrpleEngine *engine);
/* Textures have the scale that they have at the brush's level. `ink` is an output of the session's
 * diagram, or NULL. It does nothing unless the sample would look different. */
void orple_swatch_show (OrpleSwatch *swatch, OrplePaintbrush brush, const OrpleSocket *ink);
