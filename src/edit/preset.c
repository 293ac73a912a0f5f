#include "edit/preset.h"

#include <string.h>
#include <sys/stat.h>

#include "base/i18n.h"
#include "edit/edit-private.h"
#include "edit/group.h"
#include "graph/save.h"
#include "graph/signature.h"

#define REFUSE(...) orple_fail (error, ORPLE_ERROR_USAGE, __VA_ARGS__)

static gboolean
uses (const OrpleGraph *graph, const OrpleGraph *preset, OrpleLibrary *library, GHashTable *seen)
{
  const OrpleTree *nodes = orple_graph_nodes (graph);
  for (guint i = 0; i < orple_tree_length (nodes); i++) {
    OrpleSignature inner;
    if (orple_signature_find (&inner, library, graph, orple_tree_at (nodes, i), NULL)
        && inner.graph != NULL && g_hash_table_add (seen, (gpointer) inner.graph)
        && (inner.graph == preset || uses (inner.graph, preset, library, seen)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
check (const OrpleGraph *graph, OrpleLibrary *library, const char *name, GError **error)
{
  if (orple_tree_length (orple_graph_outputs (graph)) == 0)
    return REFUSE (_ ("a preset needs an output; select a node and press O"));
  if (!orple_is_name (name) || *name == '-' || strchr (name, ' ') != NULL)
    return REFUSE (_ ("a name is one word, without '.', '/' or '='"));

  const OrpleGraph *old = orple_library_preset (library, name, NULL);
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  if (orple_library_node_type (library, name) != NULL || (old != NULL && old->folder == NULL))
    return REFUSE (_ ("the name '%s' is taken"), name);
  if (old != NULL && uses (graph, old, library, seen))
    return REFUSE (_ ("this graph uses %s, and so cannot replace it"), name);
  return TRUE;
}

char *
orple_preset_path (const OrpleGraph *graph, OrpleLibrary *library, const char *name, GError **error)
{
  g_autofree char *folder = orple_user_presets_folder ();
  return check (graph, library, name, error) ? g_strconcat (folder, "/", name, ".orple", NULL)
                                             : NULL;
}

gboolean
orple_preset_save (const OrpleGraph *graph, OrpleLibrary *library, const char *name,
                   const char *title, GError **error)
{
  g_autofree char *folder = orple_user_presets_folder ();
  g_autofree char *path = orple_preset_path (graph, library, name, error);
  if (path == NULL)
    return FALSE;
  if (g_mkdir_with_parents (folder, S_IRWXU | S_IRWXG | S_IRWXO) != 0)
    return orple_fail_errno (error, folder, _ ("cannot write"));

  OrpleTree *root = orple_graph_extract (graph);
  if (*title != '\0')
    orple_put (root, "title", orple_tree_new_text (title));
  g_autoptr (OrpleGraph) preset = orple_graph_new (root, path, graph->folder, error);
  return preset != NULL && orple_graph_save (preset, library, path, error);
}
