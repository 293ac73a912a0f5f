/* Puts `paint` nodes where a user wants to paint. Each edit returns the name of the new node. */
#pragma once

#include "edit/paint.h"

/* The nearest image at or after a card; or NULL. */
const OrpleSocket *orple_image_after (const OrpleDiagram *diagram, const OrpleCard *card);
/* The nearest input at or before a card that is fed a stack; or NULL. */
const OrpleSocket *orple_stack_before (const OrpleCard *card);
/* A paint node that has this card as its image; or NULL. */
const OrpleCard *orple_card_painted_by (const OrpleDiagram *diagram, const OrpleCard *card);
/* The `pick-frame` node that is the ink of a paint node, unless its index is wired; or NULL. */
const OrpleCard *orple_card_ink_frame (const OrpleCard *paint);

/* A blank sheet, which is the result of a graph that has none. */
const char *orple_edit_paint_anew (OrpleEdit *edit);
/* Whatever used the image uses the painting instead. */
const char *orple_edit_paint_over (OrpleEdit *edit, const OrpleSocket *output);
/* The same, with one frame as its ink: of the stack that goes into `stacked`, and aligned as it is
 * there. */
const char *orple_edit_paint_from_frame (OrpleEdit *edit, const OrpleSocket *output,
                                         const OrpleSocket *stacked);
/* For a paint node whose ink is a frame. Strokes have to keep the frame that they were painted
 * from, so a node that has any gets another after it; or else its own name is returned. */
const char *orple_edit_change_frame (OrpleEdit *edit, const OrpleCard *paint, int index);
/* In front of an image port, over what fed it; or over black, in the size of the card's picture. */
const char *orple_edit_paint_port (OrpleEdit *edit, const OrpleSocket *input);
/* Over an image input of the graph. One that has no picture gives way to a black painting. */
const char *orple_edit_paint_input (OrpleEdit *edit, const OrpleCard *input);
