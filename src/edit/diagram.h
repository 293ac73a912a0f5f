/* One graph or group as it lies on the canvas: cards with sockets, and wires between them.
 *
 * A diagram borrows from its graph and library, and is made anew after every edit. */
#pragma once

#include "edit/box.h"
#include "graph/signature.h"

enum {
  ORPLE_GRID = 20,
  ORPLE_CARD_WIDTH = 160,
  ORPLE_CARD_HEADER = 26,
  ORPLE_CARD_PICTURE = 84,
  ORPLE_CARD_ROW = 20,
};

/* In the order in which they are drawn. */
typedef enum {
  ORPLE_CARD_FRAME,
  ORPLE_CARD_NOTE,
  ORPLE_CARD_INPUT,
  ORPLE_CARD_NODE,
  ORPLE_N_CARD_KINDS
} OrpleCardKind;

/* The top-level key that holds each kind. */
extern const char *const orple_card_sections[ORPLE_N_CARD_KINDS];

typedef struct OrpleCard OrpleCard;
typedef struct OrpleSocket OrpleSocket;

struct OrpleSocket {
  OrpleCard *card;
  char *name;
  OrpleType type; /* ORPLE_N_TYPES if it is not known */
  gboolean is_output;
  int row;
  const OrpleSocket *source; /* of a wired input */
  const char *result;        /* the name under which an output is one of the graph's */
};

struct OrpleCard {
  OrpleCardKind kind;
  const char *name;
  const OrpleTree *tree;
  OrpleSignature signature; /* of a node; without `inputs` if its type is unknown */
  guint index;
  OrpleBox box;
  gboolean is_placed; /* the file gives its position */
  gboolean has_picture;
  GPtrArray *inputs; /* those with pixels, and the others if they are wired */
  GPtrArray *outputs;
};

typedef struct {
  const OrpleGraph *graph;
  OrpleLibrary *library;
  GPtrArray *cards;
  GPtrArray *wires; /* each as the input socket where it ends */
  GHashTable *by_name;
} OrpleDiagram;

/* Cards without a position are laid out. */
OrpleDiagram *orple_diagram_new (const OrpleGraph *graph, OrpleLibrary *library);
void orple_diagram_free (OrpleDiagram *diagram);

OrpleCard *orple_diagram_card (const OrpleDiagram *diagram, const char *name);
/* The output that "name" or "name.port" means, or NULL. */
OrpleSocket *orple_diagram_source (const OrpleDiagram *diagram, const char *source);
OrpleBox orple_diagram_bounds (const OrpleDiagram *diagram);

/* Where a box can go, at or below its place, without covering a node or input. */
OrplePoint orple_diagram_find_room (const OrpleDiagram *diagram, OrpleBox box);

/* The card and all that feed it, the nearest first. */
GPtrArray *orple_card_upstream (const OrpleCard *card);
/* Whether `card` is `source`, or is made from it. */
gboolean orple_card_depends_on (const OrpleCard *card, const OrpleCard *source);
/* The input of that name, or NULL. */
const OrpleSocket *orple_card_input (const OrpleCard *card, const char *name);
gboolean orple_card_is_group (const OrpleDiagram *diagram, const OrpleCard *card);
/* Translated, if it is ours. */
const char *orple_card_port_help (const OrpleCard *card, const OrplePort *port);

/* The cards whose centres lie in a frame. */
GPtrArray *orple_frame_members (const OrpleDiagram *diagram, const OrpleCard *frame);

/* NULL if `output` may feed a port of `type` on `card`, or else why not. */
char *orple_wire_refusal (const OrpleSocket *output, const OrpleCard *card, OrpleType type);
/* The input of `card` that a wire from `output` would best go to, or NULL. */
const OrpleSocket *orple_card_best_input (const OrpleCard *card, OrpleType type);

/* How a wire names this output. */
char *orple_socket_source_text (const OrpleSocket *output);
OrplePoint orple_socket_position (const OrpleSocket *socket);
/* An unknown type suits anything. */
gboolean orple_types_suit (OrpleType from, OrpleType to);

static inline OrpleCard *
orple_card_at (const GPtrArray *cards, guint index)
{
  return g_ptr_array_index (cards, index);
}

static inline OrpleSocket *
orple_socket_at (const GPtrArray *sockets, guint index)
{
  return g_ptr_array_index (sockets, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleDiagram, orple_diagram_free)

/* For a node that is yet to be added: the port, or the index of the output, that suits best. */
const OrplePort *orple_signature_best_input (const OrpleSignature *signature, OrpleType from);
int orple_signature_best_output (const OrpleSignature *signature, OrpleLibrary *library,
                                 OrpleType to);
