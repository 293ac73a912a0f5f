/* What one window is working on: the document, the group that is open, the selection, and what is
 * known of each card. Widgets read it, change it through edits, and follow its signals:
 *
 *   "changed"          the diagram is new; every card and socket from before is gone
 *   "selected"         the selection, or what is viewed, has changed
 *   "learned"          facts or thumbnails have arrived
 *   "timed"            the frame has changed
 *   "message" (text)   something to tell the user
 *
 * For the main thread only. */
#pragma once

#include <gtk/gtk.h>

#include "edit/document.h"
#include "preview/export-order.h"
#include "preview/painter.h"

#define ORPLE_TYPE_SESSION (orple_session_get_type ())
G_DECLARE_FINAL_TYPE (OrpleSession, orple_session, ORPLE, SESSION, GObject)

typedef struct {
  OrpleCardFacts facts;
  char *failure; /* in computing it */
  GdkTexture *thumbnail;
  gboolean is_renewed; /* its picture has changed since its time was last taken */
} OrpleCardState;

/* Takes `document`. */
OrpleSession *orple_session_new (OrpleDocument *document, OrpleEngine *engine);

OrpleDocument *orple_session_document (OrpleSession *session);
OrpleLibrary *orple_session_library (OrpleSession *session);
OrplePainter *orple_session_painter (OrpleSession *session);
const OrpleDiagram *orple_session_diagram (OrpleSession *session);
/* Never NULL. */
const OrpleCardState *orple_session_state (OrpleSession *session, const char *card);
/* What is wrong with a card, or NULL. */
const char *orple_session_error (OrpleSession *session, const char *card);

/* Of an output of the file, or of one of its nodes. */
OrpleGoods orple_session_goods (OrpleSession *session, const char *source);

/* Those of a card, or for NULL those of the first card that has any; or NULL. */
const char *orple_session_warnings (OrpleSession *session, const OrpleCard *card);

/* An edit of the open group, for one of the following to take. */
OrpleEdit *orple_session_begin (OrpleSession *session);
/* Takes `edit`. See orple_document_commit(). */
void orple_session_commit (OrpleSession *session, OrpleEdit *edit, const char *gesture);
/* The same, and then selects these cards, or this one. */
void orple_session_commit_and_select (OrpleSession *session, OrpleEdit *edit,
                                      const char *const *names);
void orple_session_commit_and_show (OrpleSession *session, OrpleEdit *edit, const char *name);
/* The same for an edit that renames a card, which stays selected and in view. */
void orple_session_commit_renaming (OrpleSession *session, OrpleEdit *edit, const OrpleCard *card,
                                    const char *name);
/* Drops an edit, and tells the user why. */
void orple_session_give_up (OrpleSession *session, OrpleEdit *edit, const GError *error);
void orple_session_step (OrpleSession *session, int steps);
void orple_session_cancel_gesture (OrpleSession *session);
gboolean orple_session_save (OrpleSession *session, const char *path, GError **error);
/* Reads presets and pictures afresh. */
void orple_session_reload (OrpleSession *session);

int orple_session_frame (OrpleSession *session);
/* See OrpleSceneOrder for `deadline`. */
void orple_session_set_time (OrpleSession *session, int frame, double deadline);
gboolean orple_session_is_animated (OrpleSession *session);

/* Tells the user, as a sentence. */
void orple_session_say (OrpleSession *session, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The names of the group nodes that are open, outermost first. */
const GPtrArray *orple_session_trail (OrpleSession *session);
/* The same as the prefix of a scene order. */
char *orple_session_prefix (OrpleSession *session);
void orple_session_enter (OrpleSession *session, const OrpleCard *card);
/* Leaves all but the first `depth` of them. */
void orple_session_leave (OrpleSession *session, guint depth);

gboolean orple_session_is_selected (OrpleSession *session, const OrpleCard *card);
GPtrArray *orple_session_selection (OrpleSession *session);
/* The card selected last, or NULL. */
const OrpleCard *orple_session_active (OrpleSession *session);
/* Its output that is viewed, or else its first; or NULL. */
const OrpleSocket *orple_session_active_output (OrpleSession *session);
/* The last becomes the active card. */
void orple_session_select (OrpleSession *session, const GPtrArray *cards);
/* Selects one card, or none, and views it if it has a picture. */
void orple_session_show (OrpleSession *session, const OrpleCard *card);

/* What the viewer shows on one side of its wipe, or NULL. */
const OrpleSocket *orple_session_viewed (OrpleSession *session, int side);
void orple_session_view (OrpleSession *session, int side, const OrpleSocket *output);
