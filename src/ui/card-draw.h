/* Draws one card, in the units of the world. */
#pragma once

#include "ui/brush.h"
#include "ui/session.h"

/* How far a card's errors and labels may reach beyond it. */
enum { ORPLE_CARD_OVERHANG = 130 };

void orple_draw_card (const OrpleBrush *brush, OrpleSession *session, const OrpleCard *card);
/* Its error, which lies over the cards nearby. */
void orple_draw_card_error (const OrpleBrush *brush, OrpleSession *session, const OrpleCard *card);
void orple_draw_socket (const OrpleBrush *brush, const OrpleSocket *socket, double radius);
GdkRGBA orple_card_colour (const OrpleDiagram *diagram, const OrpleCard *card);
