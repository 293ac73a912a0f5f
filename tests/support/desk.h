/* A document with its diagram, edited as the canvas would but without a display. */
#pragma once

#include "edit/document.h"
#include "support/harness.h"

typedef struct {
  OrpleLibrary *library;
  OrpleDocument *document;
  OrpleDiagram *diagram;
  char *group; /* that the diagram shows, or NULL */
} Desk;

/* Opens `text` as g.orple, in a new folder. */
Desk *desk_new (const char *text);
void desk_free (Desk *desk);

/* After the document or `group` has changed. */
void desk_refresh (Desk *desk);
/* Takes `edit`, which has to be sound. */
void desk_commit (Desk *desk, OrpleEdit *edit);

OrpleCard *desk_card (const Desk *desk, const char *name);
/* `names` has spaces between. */
GPtrArray *desk_cards (const Desk *desk, const char *names);
const char *desk_text (const Desk *desk);
/* The key of the first output's pixels: equal keys mean the same picture. */
uint64_t desk_result (const Desk *desk);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Desk, desk_free)
