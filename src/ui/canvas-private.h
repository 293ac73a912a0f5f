/* Shared by the files of the canvas. */
#pragma once

#include "ui/canvas.h"
#include "ui/navigator.h"
#include "ui/tracing.h"

typedef enum {
  ORPLE_DRAG_NONE,
  ORPLE_DRAG_PAN,
  ORPLE_DRAG_MINIMAP,
  ORPLE_DRAG_BOX,
  ORPLE_DRAG_MOVE,
  ORPLE_DRAG_RESIZE,
  ORPLE_DRAG_WIRE,
  ORPLE_DRAG_CUT,
} OrpleDragKind;

/* Points are in the world. It ends when the diagram changes, so it can point into that. */
typedef struct {
  OrpleDragKind kind;
  OrplePoint start, now;
  OrplePoint pressed; /* on the screen */
  gboolean has_moved, extends;

  OrpleCard *card;  /* that was pressed */
  GPtrArray *cards; /* that move, or that a box adds to */
  GArray *boxes;    /* where each of those was */

  const OrpleSocket *from;   /* the fixed end of a wire */
  const OrpleSocket *lifted; /* the input that it was pulled from */
  const OrpleSocket
    *target; /* the socket under it; for a move, the wire that would take the card */
  char *refusal;

  GArray *stroke; /* of a cut */
} OrpleDrag;

struct _OrpleCanvas {
  GtkWidget parent;
  OrpleSession *session;
  GSettings *settings;
  OrpleNavigator navigator;
  gboolean owes_fit;
  guint depth; /* of the trail when it was last fitted */
  gboolean shows_minimap;
  GHashTable *names; /* of the cards, to tell new ones by */
  OrpleDrag drag;
  GHashTable *layouts;          /* of texts drawn lately */
  OrpleTracing wiring, gesture; /* under the cards, and over them */

  /* While a picker or menu is open. Names, since the graph may change meanwhile. */
  OrplePoint add_at;
  char *hanging_card,
    *hanging_port; /* an input that waits for a source; or with no port, a source */
};

static inline const OrpleDiagram *
orple_canvas_diagram (const OrpleCanvas *canvas)
{
  return orple_session_diagram (canvas->session);
}

/* canvas.c */
void orple_canvas_fit (OrpleCanvas *canvas, OrpleBox box);
/* Moves as little as brings it into view. */
void orple_canvas_reveal (OrpleCanvas *canvas, OrpleBox box);
double orple_canvas_snap (const OrpleCanvas *canvas, double position);
/* On the screen; empty while all of the graph is in view. `map` gets the camera that draws it. */
OrpleBox orple_canvas_minimap (const OrpleCanvas *canvas, OrpleFlatCamera *map);

/* canvas-hits.c */
enum { ORPLE_GRIP = 16 };
OrpleCard *orple_canvas_card_at (const OrpleCanvas *canvas, OrplePoint point);
const OrpleSocket *orple_canvas_socket_at (const OrpleCanvas *canvas, OrplePoint point);
/* The corners and the handles of a wire's Bezier curve. */
void orple_wire_curve (OrplePoint from, OrplePoint to, OrplePoint curve[4]);
OrplePoint orple_curve_at (const OrplePoint curve[4], double t);
gboolean orple_wire_meets_box (const OrpleSocket *input, OrpleBox box);
gboolean orple_wire_crosses (const OrpleSocket *input, const GArray *stroke);

/* canvas-draw.c */
void orple_canvas_snapshot (GtkWidget *widget, GtkSnapshot *snapshot);

/* canvas-drag.c */
void orple_canvas_attach_gestures (OrpleCanvas *canvas);
/* Puts back whatever the drag has moved, if the diagram is still there. */
void orple_canvas_end_drag (OrpleCanvas *canvas, gboolean puts_back);

/* canvas-add.c */
/* `socket`, if given, is wired to the new node. */
void orple_canvas_offer_types (OrpleCanvas *canvas, OrplePoint screen, const OrpleSocket *socket);
/* Offers the wires that could lead into `card`; only those from `output`, if that is given. */
void orple_canvas_offer_wires (OrpleCanvas *canvas, const OrpleCard *card,
                               const OrpleSocket *output);
void orple_canvas_attach_drop (OrpleCanvas *canvas);

/* canvas-actions.c */

void orple_canvas_show_menu (OrpleCanvas *canvas, OrplePoint screen);
