/* Keyframes as the editor shows them: a port that is wired to a node of keys has that node's value,
 * and changing it sets a key. */
#pragma once

#include "edit/edit.h"

typedef struct {
  double frame, value;
} OrpleKeyframe;

/* Of OrpleKeyframe; or NULL unless the card is a node of keys with sound constants and no wires. */
GArray *orple_card_keys (const OrpleCard *card);
/* The card has keys. */
double orple_card_value_at (const OrpleCard *card, int frame);
gboolean orple_card_has_key_at (const OrpleCard *card, int frame);
/* The cards with keys that are `card` or feed it; or, for NULL, all of them. */
GPtrArray *orple_keyed_cards (const OrpleDiagram *diagram, const OrpleCard *card);

/* Wires a port to a new node with one key. */
void orple_edit_animate (OrpleEdit *edit, const OrpleCard *card, const OrplePort *port,
                         OrpleKeyframe key);
/* Turns an input of the graph into such a node, of the same name and with the same wires. */
void orple_edit_animate_input (OrpleEdit *edit, const OrpleCard *input, OrpleKeyframe key);
void orple_edit_put_key (OrpleEdit *edit, const OrpleCard *keyed, OrpleKeyframe key);
/* A key that is at `to` already gives way. */
void orple_edit_move_key (OrpleEdit *edit, const OrpleCard *keyed, int from, int to);
/* With its last key the node goes, and what it fed keeps that value. */
void orple_edit_remove_key (OrpleEdit *edit, const OrpleCard *keyed, int frame);
/* Cuts the wire of a port, and removes the node of keys unless it feeds another. */
void orple_edit_stop_animating (OrpleEdit *edit, const OrpleCard *card, const OrplePort *port,
                                const OrpleCard *keyed);
