/* What can be changed of one card, or of the graph itself, as a list of entries. A form borrows
 * from its diagram. */
#pragma once

#include "edit/edit.h"

typedef enum {
  ORPLE_ENTRY_NAME,    /* of the card */
  ORPLE_ENTRY_PORT,    /* of a node, which can also be wired and exposed */
  ORPLE_ENTRY_DEFAULT, /* of an input, which is its port's own */
  ORPLE_ENTRY_KEY,     /* of a card or of the graph, such as "title" */
  ORPLE_ENTRY_PROSE,   /* a key whose text may run over many lines */
  ORPLE_ENTRY_RESULT,  /* the name of an output */
} OrpleEntryKind;

typedef struct {
  OrpleEntryKind kind;
  const char *heading; /* of the section that it lies in, or NULL */
  const char *label, *help;
  const OrpleCard *card; /* NULL for the graph */
  OrplePort port;        /* named for the port or key */
  char *text;            /* NULL if it is at its default */
  const char *source;    /* of its wire, or NULL */
} OrpleEntry;

/* Of OrpleEntry. */
GArray *orple_form_new (const OrpleDiagram *diagram, const OrpleCard *card);
/* The same for forms that differ only in their values. */
char *orple_form_shape (const GArray *form);

/* `text` is NULL for the default. */
gboolean orple_edit_enter (OrpleEdit *edit, const OrpleEntry *entry, const char *text,
                           GError **error);
