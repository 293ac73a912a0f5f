/* Keeps the trees that edits make in the shape that a person would write. */
#include <string.h>

#include "edit/edit-private.h"
#include "graph/value.h"

static int
rank_of (const char *key)
{
  static const char *const order[]
    = { "orple",  "type",  "title",   "text",    "default", "optional",  "auto",
        "min",    "max",   "slider",  "choices", "doc",     "sample",    "timeline",
        "inputs", "nodes", "outputs", "frames",  "notes",   "bookmarks", "groups",
        "in",     "set",   "bypass",  "at",      "size",    "note",      NULL };
  return orple_names_find (order, key);
}

void
orple_put (OrpleTree *map, const char *key, OrpleTree *value)
{
  const gboolean is_new = orple_tree_get (map, key) == NULL;
  if (value == NULL) {
    orple_tree_remove (map, key);
    return;
  }

  orple_tree_set (map, key, value);
  for (guint i = 0; is_new && i + 1 < orple_tree_length (map); i++) {
    if (rank_of (orple_tree_at (map, i)->key) > rank_of (key)) {
      g_ptr_array_insert (map->children, (gint) i,
                          g_ptr_array_steal_index (map->children, map->children->len - 1));
      break;
    }
  }
}

/* The map under `key`, made in its customary place if it is missing. */
static OrpleTree *
ensure_map (OrpleTree *parent, const char *key)
{
  if (orple_tree_get (parent, key) == NULL)
    orple_put (parent, key, orple_tree_new (ORPLE_TREE_MAP));
  return orple_tree_get (parent, key);
}

void
orple_put_in (OrpleTree *parent, const char *section, const char *key, OrpleTree *value)
{
  if (value != NULL) {
    orple_tree_set (ensure_map (parent, section), key, value);
    return;
  }

  OrpleTree *map = orple_tree_get (parent, section);
  if (orple_tree_get (map, key) == NULL)
    return;
  orple_tree_remove (map, key);
  if (orple_tree_length (map) == 0)
    orple_tree_remove (parent, section);
}

OrpleTree *
orple_number_new (double number)
{
  g_autofree char *text = orple_number_print (number);
  return orple_tree_new_text (text);
}

OrpleTree *
orple_pair_new (double first, double second)
{
  OrpleTree *pair = orple_tree_new (ORPLE_TREE_LIST);
  orple_tree_append (pair, orple_number_new (first + 0.0));
  orple_tree_append (pair, orple_number_new (second + 0.0));
  return pair;
}

OrpleTree *
orple_value_tree_new (OrpleType type, const char *text)
{
  if (text == NULL)
    return NULL;
  const gboolean is_list = *text == '[' && type != ORPLE_TYPE_TEXT && type != ORPLE_TYPE_PATH;
  OrpleTree *list = is_list ? orple_tree_parse (text, strlen (text), NULL, NULL) : NULL;
  return list != NULL ? list : orple_tree_new_text (text);
}

static char *
free_name (const OrpleTree *const *maps, int n_maps, const char *stem)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  for (int i = 0; i < n_maps; i++) {
    for (guint j = 0; j < orple_tree_length (maps[i]); j++)
      g_hash_table_add (taken, orple_tree_at (maps[i], j)->key);
  }

  g_autofree char *valid = g_utf8_make_valid (*stem != '\0' ? stem : "node", -1);
  for (char *c = valid; *c != '\0'; c++) {
    if (g_ascii_iscntrl (*c) || strchr ("./=", *c) != NULL)
      *c = '-';
  }
  if (!g_hash_table_contains (taken, valid))
    return g_steal_pointer (&valid);

  /* The one after "blur-2" is "blur-3". */
  char *dash = strrchr (valid, '-');
  if (dash != NULL && dash[1] != '\0' && dash[1 + strspn (dash + 1, "0123456789")] == '\0')
    *dash = '\0';
  for (int number = 2;; number++) {
    g_autofree char *name = g_strdup_printf ("%s-%d", valid, number);
    if (!g_hash_table_contains (taken, name))
      return g_steal_pointer (&name);
  }
}

char *
orple_free_card_name (const OrpleTree *scope, const char *stem)
{
  const OrpleTree *maps[ORPLE_N_CARD_KINDS];
  for (int kind = 0; kind < ORPLE_N_CARD_KINDS; kind++)
    maps[kind] = orple_tree_get (scope, orple_card_sections[kind]);
  return free_name (maps, ORPLE_N_CARD_KINDS, stem);
}

char *
orple_free_key (const OrpleTree *map, const char *stem)
{
  return free_name (&map, 1, stem);
}

static void
rewire_map (OrpleTree *parent, const char *section, OrpleRewirer *visit, GHashTable *table)
{
  const OrpleTree *map = orple_tree_get (parent, section);
  for (guint i = orple_tree_length (map); i > 0; i--) {
    OrpleTree *wire = orple_tree_at (map, i - 1);
    g_autofree char *source = visit (wire->text, table);
    if (source != NULL)
      orple_tree_set_text (wire, source);
    else
      orple_put_in (parent, section, wire->key, NULL);
  }
}

void
orple_rewire (OrpleTree *scope, OrpleRewirer *visit, GHashTable *table)
{
  const OrpleTree *nodes = orple_tree_get (scope, "nodes");
  for (guint i = 0; i < orple_tree_length (nodes); i++)
    rewire_map (orple_tree_at (nodes, i), "in", visit, table);
  rewire_map (scope, "outputs", visit, table);
}

char *
orple_renamed_source (const char *source, GHashTable *names)
{
  const gsize length = strcspn (source, ".");
  g_autofree char *name = g_strndup (source, length);
  const char *renamed = g_hash_table_lookup (names, name);
  return g_strconcat (renamed != NULL ? renamed : name, source + length, NULL);
}

OrpleTree *
orple_declare_input (const OrplePort *port, const char *help, const char *initial)
{
  OrpleTree *input = orple_tree_new (ORPLE_TREE_MAP);
  orple_put (input, "type", orple_tree_new_text (orple_type_names[port->type]));
  orple_put (input, "default", orple_value_tree_new (port->type, initial));
  if (port->optional && initial == NULL)
    orple_put (input, "optional", orple_tree_new_text ("true"));
  if (port->automatic && g_strcmp0 (initial, "auto") != 0)
    orple_put (input, "auto", orple_tree_new_text ("true"));
  if (isfinite (port->min))
    orple_put (input, "min", orple_number_new (port->min));
  if (isfinite (port->max))
    orple_put (input, "max", orple_number_new (port->max));
  if (port->slider[0] < port->slider[1])
    orple_put (input, "slider", orple_pair_new (port->slider[0], port->slider[1]));
  if (port->choices != NULL) {
    OrpleTree *choices = orple_tree_new (ORPLE_TREE_LIST);
    for (const char *const *choice = port->choices; *choice != NULL; choice++)
      orple_tree_append (choices, orple_tree_new_text (*choice));
    orple_put (input, "choices", choices);
  }
  if (help != NULL && *help != '\0')
    orple_put (input, "doc", orple_tree_new_text (help));
  return input;
}

static void
mark_groups (const OrpleTree *scope, const OrpleTree *groups, GHashTable *used)
{
  const OrpleTree *nodes = orple_tree_get (scope, "nodes");
  for (guint i = 0; i < orple_tree_length (nodes); i++) {
    OrpleTree *group
      = orple_tree_get (groups, orple_tree_get_text (orple_tree_at (nodes, i), "type"));
    if (group != NULL && g_hash_table_add (used, group))
      mark_groups (group, groups, used);
  }
}

void
orple_drop_unused_groups (OrpleTree *root)
{
  const OrpleTree *groups = orple_tree_get (root, "groups");
  g_autoptr (GHashTable) used = g_hash_table_new (NULL, NULL);
  mark_groups (root, groups, used);
  for (guint i = orple_tree_length (groups); i > 0; i--) {
    if (!g_hash_table_contains (used, orple_tree_at (groups, i - 1)))
      orple_put_in (root, "groups", orple_tree_at (groups, i - 1)->key, NULL);
  }
}
