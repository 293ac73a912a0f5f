/* Changes to a graph. An edit works on a copy of the file's tree, which a document then takes as
 * one step of its history. Cards and sockets are those of the diagram from before the edit. */
#pragma once

#include "edit/diagram.h"
#include "edit/text.h"

typedef struct {
  const OrpleDiagram *diagram;
  OrpleTree *root;  /* of the file */
  OrpleTree *scope; /* `root`, or the group that the diagram shows */
  gboolean is_pinned;
} OrpleEdit;

OrpleEdit *orple_edit_new (const OrpleDiagram *diagram);
void orple_edit_free (OrpleEdit *edit);
/* The node of that name in its scope, which may be one that it has added; or NULL. */
OrpleTree *orple_edit_node (const OrpleEdit *edit, const char *name);

/* Returned names belong to the edit. `text` is a value as it is typed; NULL removes the value. */

const char *orple_edit_add_node (OrpleEdit *edit, const char *type, const char *name,
                                 OrplePoint at);
const char *orple_edit_add_input (OrpleEdit *edit, OrpleType type, OrplePoint at);
const char *orple_edit_add_note (OrpleEdit *edit, OrplePoint at);
const char *orple_edit_add_frame (OrpleEdit *edit, OrpleBox box);
/* With `reconnects`, what a node fed is fed by its input instead. */
void orple_edit_remove (OrpleEdit *edit, const GPtrArray *cards, gboolean reconnects);
gboolean orple_edit_rename (OrpleEdit *edit, const OrpleCard *card, const char *name,
                            GError **error);

void orple_edit_move (OrpleEdit *edit, const OrpleCard *card, OrpleBox box);
void orple_edit_tidy (OrpleEdit *edit, const GPtrArray *cards);

void orple_edit_set (OrpleEdit *edit, const char *node, const OrplePort *port, const char *text);
/* A key such as "note" of a card, or of the graph itself if `card` is NULL. */
void orple_edit_set_key (OrpleEdit *edit, const OrpleCard *card, const char *key, OrpleType type,
                         const char *text);

/* `source` is as orple_socket_source_text() gives it, or NULL to cut the wire. */
void orple_edit_connect (OrpleEdit *edit, const char *source, const char *node, const char *port);
/* Whether `card` has no wires yet and fits into the wire that ends at `input`. */
gboolean orple_can_insert (const OrpleDiagram *diagram, const OrpleCard *card,
                           const OrpleSocket *input);
void orple_edit_insert (OrpleEdit *edit, const OrpleCard *card, const OrpleSocket *input);
gboolean orple_edit_toggle_bypass (OrpleEdit *edit, const OrpleCard *card, GError **error);

/* Makes an output one of the graph's, or no longer one. */
void orple_edit_toggle_result (OrpleEdit *edit, const OrpleSocket *output);
gboolean orple_edit_rename_result (OrpleEdit *edit, const char *from, const char *to,
                                   GError **error);
/* Makes a port an input of the graph, with the value that it has as the default. */
const char *orple_edit_expose (OrpleEdit *edit, const OrpleCard *card, const OrplePort *port);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleEdit, orple_edit_free)
