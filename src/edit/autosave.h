/* A copy of unsaved work that outlives a crash.
 *
 * A running editor holds a lock on its copy. The system lets go of the lock when the process ends,
 * however it ends, so a copy without one is work to recover. */
#pragma once

#include "edit/document.h"

typedef struct OrpleAutosave OrpleAutosave;

OrpleAutosave *orple_autosave_new (void);
/* Takes over a copy that a dead editor left, or returns NULL if there is none. */
OrpleAutosave *orple_autosave_find_orphan (OrpleDocument **document);
/* Removes the copy, unless it is to be kept for another time. */
void orple_autosave_free (OrpleAutosave *autosave, gboolean keeps_copy);

/* Notes a change at the monotonic time `now`, and returns the microseconds until the copy is due.
 * It waits for a pause, as writing it takes the editor's thread; but not for ever. */
gint64 orple_autosave_postpone (OrpleAutosave *autosave, gint64 now);
/* Writes the copy if the document is modified, and removes it otherwise. */
gboolean orple_autosave_update (OrpleAutosave *autosave, const OrpleDocument *document,
                                GError **error);
