/* A graph with its history and its file. Each step of the history is the whole file in brief, so
 * undoing gives back exactly what there was. */
#pragma once

#include "edit/edit.h"

typedef struct OrpleDocument OrpleDocument;

/* Takes `graph`. `path` is its file, or NULL. Recovered work counts as modified, and comes with the
 * digest that its file had then; other work has NULL. */
OrpleDocument *orple_document_new (OrpleGraph *graph, const char *path, const char *digest);
OrpleDocument *orple_document_open (const char *path, GError **error);
/* A copy of a preset, or an empty graph for NULL. */
OrpleDocument *orple_document_new_like (const OrpleGraph *preset, OrpleLibrary *library);
void orple_document_free (OrpleDocument *document);

/* These last until the document next changes. */
const OrpleGraph *orple_document_graph (const OrpleDocument *document);
const char *orple_document_text (const OrpleDocument *document);
/* See graph/brief.h. It is ready at once, where the whole text takes time after painting. */
const char *orple_document_brief (const OrpleDocument *document, GPtrArray **strokes);
const char *orple_document_path (const OrpleDocument *document);
gboolean orple_document_is_modified (const OrpleDocument *document);

/* Whether another program has changed its file since it was opened or saved. */
gboolean orple_document_is_outdated (const OrpleDocument *document);
const char *orple_document_digest (const OrpleDocument *document);
/* Whether its file has comments, which saving drops. */
gboolean orple_document_has_comments (const OrpleDocument *document);

/* Makes the edit a step, unless it changes nothing. Edits in a row with one `gesture`, if that is
 * not NULL, are one step. */
gboolean orple_document_commit (OrpleDocument *document, OrpleEdit *edit, const char *gesture,
                                GError **error);
void orple_document_end_gesture (OrpleDocument *document);
/* Takes back a gesture that has not ended. Redo then does what it would have done before. */
void orple_document_cancel_gesture (OrpleDocument *document, OrpleLibrary *library);

/* `steps` is -1 to undo and 1 to redo. */
gboolean orple_document_can_step (const OrpleDocument *document, int steps);
void orple_document_step (OrpleDocument *document, OrpleLibrary *library, int steps);

/* If it fails, nothing has changed, here or on disk. */
gboolean orple_document_save (OrpleDocument *document, OrpleLibrary *library, const char *path,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleDocument, orple_document_free)
