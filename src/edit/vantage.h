/* Hands the camera of the viewer to a node that renders. */
#pragma once

#include "chart/camera.h"
#include "edit/edit.h"

/* The card that is to take a camera which looks at `shown`: the selected one if it has a camera's
 * ports, or else the nearest such card downstream; or NULL. `selected` may be NULL. */
const OrpleCard *orple_camera_card (const OrpleDiagram *diagram, const OrpleSocket *shown,
                                    const OrpleCard *selected);

/* Sets the ports of `card`, and returns its name. For NULL it adds a `render` of that size which is
 * wired to `shown`. A port that an input of the graph feeds gets its value as the default of that,
 * and an animated one as a key at `frame`. */
const char *orple_edit_set_camera (OrpleEdit *edit, const OrpleCard *card, const OrpleSocket *shown,
                                   OrpleCamera camera, OrpleSize size, int frame);
