/* The patches that the viewer holds: those of what it is to show, at any level, and those of what
 * it showed before, which fill in until the new ones have come. */
#pragma once

#include "preview/painter.h"
#include "ui/screen.h"

typedef struct {
  GPtrArray *patches; /* oldest first */
  GArray *panels;
  gboolean has_dropped; /* since the caller last cleared this */
} OrplePatchStore;

void orple_patch_store_init (OrplePatchStore *store);
void orple_patch_store_clear (OrplePatchStore *store);

/* Old patches stay only if the panels lie as they did. Returns whether they do. */
gboolean orple_patch_store_set_panels (OrplePatchStore *store, GArray *panels);
void orple_patch_store_add (OrplePatchStore *store, OrplePatch *patch);
/* Once the view is complete, drops what is out of date, and what is too much. */
void orple_patch_store_settle (OrplePatchStore *store, const OrpleFlatCamera *camera);

/* Of OrplePatchId. */
GArray *orple_patch_store_ids (const OrplePatchStore *store);
/* Old under new, and coarse under fine. Side 1 shows right of `wipe` on the screen. */
GArray *orple_patch_store_quads (const OrplePatchStore *store, const OrpleFlatCamera *camera,
                                 double wipe, gboolean is_sharp);
/* The finest patch at a point of the world that is up to date, or NULL. */
const OrplePatch *orple_patch_store_find (const OrplePatchStore *store, OrplePoint point, int side);
