/* Adding strokes to a `paint` node. It takes the same time however many there are. */
#pragma once

#include "edit/edit.h"
#include "graph/stroke.h"

/* Whether it has a port 'strokes' that is not wired. */
gboolean orple_card_takes_strokes (const OrpleCard *card);
/* The number of strokes in that port. */
guint orple_card_count_strokes (const OrpleCard *card);

/* For the node called `node` in the edit's scope. With `replaces_last`, the stroke takes the place
 * of the last one, as it does while it is being drawn. Fails for a stroke past a limit. */
gboolean orple_edit_add_stroke (OrpleEdit *edit, const char *node, const OrpleStroke *stroke,
                                gboolean replaces_last, GError **error);
