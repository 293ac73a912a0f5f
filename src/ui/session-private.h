/* Shared by the files of the session. */
#pragma once

#include "ui/session.h"
#include "ui/watch.h"

struct _OrpleSession {
  GObject parent;
  OrpleDocument *document;
  OrpleLibrary *library;
  OrplePainter *painter;
  OrpleWatch *watch;
  OrpleDiagram *diagram;
  GPtrArray *trail;      /* of names */
  GHashTable *selection; /* of names */
  char *active;
  char *viewed[ORPLE_N_SIDES]; /* as wires name them, or NULL */
  GHashTable *states;          /* card name to OrpleCardState */
  GHashTable *goods;           /* or NULL */
  int frame;
  gboolean is_animated;
};

/* session.c. Makes the diagram anew, orders its scene and emits "changed". */
void orple_session_refresh (OrpleSession *session);

/* session-facts.c */
GHashTable *orple_card_states_new (void);
void orple_session_hear (OrpleSession *session, const OrpleNews *news);

/* session-selection.c. Drops from the selection and the viewer what the new diagram lacks. */
void orple_session_check_selection (OrpleSession *session);
