/* Draws one card, in the units of the world. */
#pragma once

#include "ui/drawing.h"
#include "ui/session.h"

/* How far a card's errors and labels may reach beyond it. */
enum { ORPLE_CARD_OVERHANG = 130 };

void orple_draw_card (const OrpleDrawing *drawing, OrpleSession *session, const OrpleCard *card);
/* Its error, which lies over the cards nearby. */
void orple_draw_card_error (const OrpleDrawing *drawing, OrpleSession *session,
                            const OrpleCard *card);
void orple_draw_socket (const OrpleDrawing *drawing, const OrpleSocket *socket, double radius);
GdkRGBA orple_card_colour (const OrpleDiagram *diagram, const OrpleCard *card);
