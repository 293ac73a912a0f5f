/* Tools for the edits of this folder. */
#pragma once

#include "edit/edit.h"

/* Sets or, for NULL, removes a key, in its customary place. Takes `value`. */
void orple_put (OrpleTree *map, const char *key, OrpleTree *value);
/* The same within the map under `section`, which goes if that leaves it empty. */
void orple_put_in (OrpleTree *parent, const char *section, const char *key, OrpleTree *value);
OrpleTree *orple_number_new (double number);
OrpleTree *orple_pair_new (double first, double second);
/* A value as it is typed, as a list if it is one. NULL for NULL. */
OrpleTree *orple_value_tree_new (OrpleType type, const char *text);

/* `stem`, or that with a number, such that no card of `scope` has the name. */
char *orple_free_card_name (const OrpleTree *scope, const char *stem);
char *orple_free_key (const OrpleTree *map, const char *stem);

OrpleTree *orple_edit_tree_of (const OrpleEdit *edit, const OrpleCard *card);
/* Writes down the positions that the layout chose, so that they hold when the wiring changes. */
void orple_edit_pin (OrpleEdit *edit);
/* Adds a card under a free name like `stem`, and returns that. Takes `tree`. */
const char *orple_edit_add_card (OrpleEdit *edit, OrpleCardKind kind, const char *stem,
                                 OrpleTree *tree, OrplePoint at);

/* Calls `visit` on the text of each wire and output of `scope`. It returns a new source, or NULL to
 * cut the wire. */
typedef char *OrpleRewirer (const char *source, GHashTable *table);
void orple_rewire (OrpleTree *scope, OrpleRewirer *visit, GHashTable *table);
/* A rewirer for a table of old card names to new ones. Other sources stay. */
char *orple_renamed_source (const char *source, GHashTable *names);

/* The declaration of an input like `port`. */
OrpleTree *orple_declare_input (const OrplePort *port, const char *help, const char *initial);
/* Drops the groups that no node uses. */
void orple_drop_unused_groups (OrpleTree *root);
