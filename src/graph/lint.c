#include "graph/lint.h"

#include "base/i18n.h"
#include "base/suggest.h"
#include "graph/signature.h"

enum { MOST_WARNINGS = 20 };

static const char *const graph_keys[]
  = { "orple",   "title",  "doc",    "timeline", "inputs",    "nodes",
      "outputs", "groups", "frames", "notes",    "bookmarks", NULL };
static const char *const input_keys[]
  = { "type",    "default", "optional", "min", "max",  "slider", "auto",
      "choices", "doc",     "sample",   "at",  "note", NULL };
static const char *const timeline_keys[] = { "first", "last", "rate", NULL };
static const char *const node_keys[] = { "type", "in", "set", "bypass", "at", "note", NULL };

static gboolean
is_port (const OrpleGraph *graph, OrpleLibrary *library, const OrpleTree *node, const char *key)
{
  OrpleSignature signature;
  return orple_signature_find (&signature, library, graph, node, NULL)
         && orple_ports_find (signature.inputs, key) >= 0;
}

static void
check_keys (const OrpleGraph *graph, OrpleLibrary *library, const OrpleTree *map,
            const char *const *known, GPtrArray *warnings)
{
  for (guint i = 0; i < orple_tree_length (map) && warnings->len < MOST_WARNINGS; i++) {
    const OrpleTree *entry = orple_tree_at (map, i);
    if (g_strv_contains (known, entry->key) || g_str_has_prefix (entry->key, "x-"))
      continue;
    g_autofree char *hint = known == node_keys && is_port (graph, library, map, entry->key)
                              ? g_strdup (_ ("a port goes under 'set' or 'in'"))
                              : orple_suggest (entry->key, known);
    g_ptr_array_add (warnings, g_strdup_printf (_ ("%s:%d: the key '%s' has no effect; %s"),
                                                graph->path, entry->line, entry->key, hint));
  }
}

static void
check_graph (const OrpleGraph *graph, OrpleLibrary *library, GPtrArray *warnings)
{
  const OrpleTree *inputs = orple_tree_get (graph->root, "inputs");
  const OrpleTree *nodes = orple_graph_nodes (graph);

  check_keys (graph, library, graph->root, graph_keys, warnings);
  for (guint i = 0; i < orple_tree_length (inputs); i++)
    check_keys (graph, library, orple_tree_at (inputs, i), input_keys, warnings);
  for (guint i = 0; i < orple_tree_length (nodes); i++)
    check_keys (graph, library, orple_tree_at (nodes, i), node_keys, warnings);
  for (guint i = 0; i < graph->groups->len; i++)
    check_graph (g_ptr_array_index (graph->groups, i), library, warnings);
}

GStrv
orple_graph_list_warnings (const OrpleGraph *graph, OrpleLibrary *library)
{
  GPtrArray *warnings = g_ptr_array_new ();
  check_graph (graph, library, warnings);
  check_keys (graph, library, orple_tree_get (graph->file->root, "timeline"), timeline_keys,
              warnings);
  g_ptr_array_add (warnings, NULL);
  return (GStrv) g_ptr_array_free (warnings, FALSE);
}
