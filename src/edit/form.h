/* What can be changed of one card, or of the graph itself, as a list of entries. A form borrows
 * from its diagram. */
#pragma once

#include "edit/keys.h"

typedef enum {
  ORPLE_ENTRY_NAME,     /* of the card */
  ORPLE_ENTRY_PORT,     /* of a node, which can also be wired and exposed */
  ORPLE_ENTRY_DEFAULT,  /* of an input, which is its port's own */
  ORPLE_ENTRY_KEY,      /* of a card or of the graph, such as "title" */
  ORPLE_ENTRY_PROSE,    /* a key whose text may run over many lines */
  ORPLE_ENTRY_RESULT,   /* the name of an output */
  ORPLE_ENTRY_TIMELINE, /* a setting of the file's timeline */
} OrpleEntryKind;

typedef struct {
  OrpleEntryKind kind;
  const char *heading; /* of the section that it lies in, or NULL */
  const char *label, *help;
  const OrpleCard *card; /* NULL for the graph */
  OrplePort port;        /* named for the port or key */
  char *text;            /* NULL if it is at its default */
  const char *source;    /* of its wire, or NULL */

  /* A port that is wired to keys has no `source`, and their value at `frame` as its `text`. */
  const OrpleCard *keyed;
  int frame;
  gboolean takes_keys, is_key;

  gboolean is_for_features; /* its card gives points or lines */
} OrpleEntry;

/* An input of this type can be given a file in the editor. */
gboolean orple_type_takes_sample (OrpleType type);

/* Of OrpleEntry. */
GArray *orple_form_new (const OrpleDiagram *diagram, const OrpleCard *card, int frame);
/* For the form of a graph that moves. */
void orple_form_add_timeline (GArray *form, const OrpleDiagram *diagram);
/* The same for forms that differ only in their values. */
char *orple_form_shape (const GArray *form);

/* `text` is NULL for the default. */
gboolean orple_edit_enter (OrpleEdit *edit, const OrpleEntry *entry, const char *text,
                           GError **error);
/* Adds a key with the entry's value at its frame, or removes the one that is there. */
gboolean orple_edit_toggle_key (OrpleEdit *edit, const OrpleEntry *entry, GError **error);
