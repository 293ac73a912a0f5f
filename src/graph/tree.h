/* A YAML document as a tree of texts, lists and maps, in the order written.
 *
 * Nothing here guesses what a text means. A tree owns its children. */
#pragma once

#include <glib.h>

typedef struct OrpleStrokes OrpleStrokes; /* see graph/strokes.h */

typedef enum {
  ORPLE_TREE_TEXT,
  ORPLE_TREE_LIST,
  ORPLE_TREE_MAP,
  ORPLE_TREE_STROKES, /* a text of many lines, which copies of the tree share */
} OrpleTreeKind;

typedef enum {
  ORPLE_QUOTES_IF_NEEDED,
  ORPLE_QUOTES_SINGLE,
  ORPLE_QUOTES_DOUBLE,
  ORPLE_QUOTES_BLOCK,
} OrpleQuotes;

typedef struct {
  OrpleTreeKind kind;
  int line;            /* from 1; 0 if it was not read from a file */
  char *key;           /* set on the children of a map */
  char *text;          /* set on a text */
  OrpleQuotes quotes;  /* kept, as another program may tell "1" from 1 */
  GPtrArray *children; /* set on a list or map */
  const OrpleStrokes *strokes;
} OrpleTree;

OrpleTree *orple_tree_new (OrpleTreeKind kind);
OrpleTree *orple_tree_new_text (const char *text);
OrpleTree *orple_tree_copy (const OrpleTree *tree);
void orple_tree_free (OrpleTree *tree);

/* NULL and texts count as having no children. */
guint orple_tree_length (const OrpleTree *tree);
OrpleTree *orple_tree_at (const OrpleTree *tree, guint index);
OrpleTree *orple_tree_get (const OrpleTree *map, const char *key);
/* The text under `key`, or NULL if that is missing or no text. */
const char *orple_tree_get_text (const OrpleTree *map, const char *key);
/* The keys, borrowed, in a NULL-terminated array for g_free(). */
const char **orple_tree_keys (const OrpleTree *map);

/* These take `child`. A key that exists keeps its position. */
void orple_tree_append (OrpleTree *list, OrpleTree *child);
void orple_tree_set (OrpleTree *map, const char *key, OrpleTree *child);
void orple_tree_remove (OrpleTree *map, const char *key);
void orple_tree_set_text (OrpleTree *tree, const char *text);
/* Turns a text into these strokes, and takes the reference. */
void orple_tree_set_strokes (OrpleTree *tree, const OrpleStrokes *strokes);

/* A new reference to the strokes in any tree, or in NULL: one for each line or item. */
const OrpleStrokes *orple_tree_to_strokes (const OrpleTree *tree);
/* The line of the file that has the one at `index` of those. */
int orple_tree_line_of (const OrpleTree *tree, guint index);

/* Reads UTF-8 or UTF-16. Anchors, aliases, tags and repeated keys are refused.
 * `file` names the text in errors, and may be NULL. */
OrpleTree *orple_tree_parse (const char *bytes, gsize length, const char *file, GError **error);

/* Writes the outer `block_depth` levels with one entry a line, and the rest in brackets,
 * unless it holds strokes.
 * At depth 0 the result is one line without a line end. The map under the top-level key `nest`,
 * if given, holds further documents, which are each written like the whole. */
char *orple_tree_print (const OrpleTree *tree, int block_depth, const char *nest);
/* A text as it is; a list or map in brackets. */
char *orple_tree_to_text (const OrpleTree *tree);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleTree, orple_tree_free)
