/* Tears and creases drawn by hand. They lie in a `sketch` node that is wired to the port. */
#pragma once

#include "edit/edit.h"

typedef enum { ORPLE_TEAR, ORPLE_CREASE, ORPLE_N_BREAKS } OrpleBreak;

/* The names of the ports. */
extern const char *const orple_break_ports[ORPLE_N_BREAKS];

/* Whether it has both ports. */
gboolean orple_card_takes_breaks (const OrpleCard *card);
/* The sketch that feeds that port of such a card directly, or NULL. */
const OrpleCard *orple_card_sketch (const OrpleCard *card, OrpleBreak kind);
/* Of guint: the vertices in each of its lines. Empty if they cannot be read. */
GArray *orple_sketch_lengths (const OrpleCard *sketch);

/* Coordinates are rounded to the power of ten below `grain`. */

/* `vertices` is of OrplePoint. Where there is no sketch, one is put in front of the port, after
 * whatever fed it. */
gboolean orple_edit_add_line (OrpleEdit *edit, const OrpleCard *card, OrpleBreak kind,
                              const GArray *vertices, double grain, GError **error);
/* These do nothing if there is no such line or vertex. The ends of a ring move together. */
void orple_edit_move_vertex (OrpleEdit *edit, const OrpleCard *sketch, guint line, guint vertex,
                             OrplePoint to, double grain);
void orple_edit_remove_line (OrpleEdit *edit, const OrpleCard *sketch, guint line);

/* Drops what it can of the vertices after `first`, so that the line moves by at most `tolerance`.
 */
void orple_line_simplify (GArray *vertices, guint first, double tolerance);
