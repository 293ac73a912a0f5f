#include "graph/save.h"

#include <stdlib.h>
#include <string.h>

#include "base/draft.h"
#include "graph/signature.h"

/* Links have to be followed before a path can be climbed with "..". */
static char *
real_folder (const char *folder)
{
  char *real = realpath (folder, NULL);
  return real != NULL ? real : g_canonicalize_filename (folder, NULL);
}

static GStrv
split_folder (const char *folder)
{
  g_autofree char *real = real_folder (folder);
  return g_strsplit (real + 1, "/", -1);
}

char *
orple_relative_path (const char *path, const char *folder)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_auto (GStrv) from = split_folder (folder);
  g_auto (GStrv) to = split_folder (parent);

  int shared = 0;
  while (from[shared] != NULL && g_strcmp0 (from[shared], to[shared]) == 0)
    shared++;

  GString *relative = g_string_new (NULL);
  for (int i = shared; from[i] != NULL; i++)
    g_string_append (relative, "../");
  for (int i = shared; to[i] != NULL; i++)
    g_string_append_printf (relative, "%s/", to[i]);
  g_string_append (relative, name);
  return g_string_free (relative, FALSE);
}

static void
rebase_path (OrpleTree *path, const char *from, const char *to)
{
  if (path == NULL || path->text == NULL || *path->text == '\0' || g_path_is_absolute (path->text))
    return;
  g_autofree char *full = g_build_filename (from, path->text, NULL);
  g_autofree char *relative = orple_relative_path (full, to);
  orple_tree_set_text (path, relative);
}

static void
rebase_node (const OrpleGraph *graph, OrpleLibrary *library, OrpleTree *node, const char *folder)
{
  OrpleSignature signature;
  if (orple_signature_find (&signature, library, graph, node, NULL)) {
    for (const OrplePort *port = signature.inputs; port->name != NULL; port++) {
      if (port->type == ORPLE_TYPE_PATH)
        rebase_path (orple_tree_get (orple_tree_get (node, "set"), port->name), graph->folder,
                     folder);
    }
  }

  OrpleTree *type = orple_tree_get (node, "type");
  if (!orple_is_graph_path (type->text))
    return;
  rebase_path (type, graph->folder, folder);
  if (strchr (type->text, '/') == NULL) {
    g_autofree char *marked = g_strconcat ("./", type->text, NULL);
    orple_tree_set_text (type, marked);
  }
}

OrpleTree *
orple_graph_rebase (const OrpleGraph *graph, OrpleLibrary *library, const char *folder)
{
  OrpleTree *root = orple_tree_copy (graph->root);
  g_autofree char *from = real_folder (graph->folder != NULL ? graph->folder : folder);
  g_autofree char *to = real_folder (folder);
  if (g_str_equal (from, to))
    return root;

  const OrpleTree *inputs = orple_tree_get (root, "inputs");
  for (guint i = 0; i < orple_tree_length (inputs); i++) {
    if (graph->inputs[i].type == ORPLE_TYPE_PATH)
      rebase_path (orple_tree_get (orple_tree_at (inputs, i), "default"), from, to);
  }
  const OrpleTree *nodes = orple_tree_get (root, "nodes");
  for (guint i = 0; i < orple_tree_length (nodes); i++)
    rebase_node (graph, library, orple_tree_at (nodes, i), to);
  return root;
}

gboolean
orple_graph_save (const OrpleGraph *graph, OrpleLibrary *library, const char *path, GError **error)
{
  /* The graph that is written lies where a link leads, and so its paths start there. */
  g_autofree char *real = realpath (path, NULL);
  g_autofree char *folder = g_path_get_dirname (real != NULL ? real : path);
  g_autoptr (OrpleGraph) moved
    = orple_graph_new (orple_graph_rebase (graph, library, folder), path, folder, error);
  g_autoptr (OrpleDraft) draft = moved != NULL ? orple_draft_new (path, error) : NULL;
  if (draft == NULL)
    return FALSE;

  g_autofree char *text = orple_graph_print (moved);
  return orple_draft_append (draft, (const guint8 *) text, strlen (text), error)
         && orple_draft_commit (draft, error);
}
