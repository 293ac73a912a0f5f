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

typedef struct {
  const char *from, *to; /* `to` is NULL for absolute paths */
  gboolean moves_absolute;
} Move;

static void
move_path (OrpleTree *path, Move move)
{
  for (guint i = 0; i < orple_tree_length (path); i++)
    move_path (orple_tree_at (path, i), move);
  if (path == NULL || path->text == NULL || *path->text == '\0'
      || g_path_is_absolute (path->text) != move.moves_absolute)
    return;
  g_autofree char *full
    = move.moves_absolute ? g_strdup (path->text) : g_build_filename (move.from, path->text, NULL);
  g_autofree char *relative = orple_relative_path (full, move.to != NULL ? move.to : "/");
  g_autofree char *moved = g_strconcat (move.to != NULL ? "" : "/", relative, NULL);
  orple_tree_set_text (path, moved);
}

static void
move_node (const OrpleGraph *graph, OrpleLibrary *library, OrpleTree *node, Move move)
{
  OrpleSignature signature;
  if (orple_signature_find (&signature, library, graph, node, NULL)) {
    for (const OrplePort *port = signature.inputs; port->name != NULL; port++) {
      if (orple_type_names_files (port->type))
        move_path (orple_tree_get (orple_tree_get (node, "set"), port->name), move);
    }
  }

  OrpleTree *type = orple_tree_get (node, "type");
  if (!orple_is_graph_path (type->text))
    return;
  move_path (type, move);
  if (strchr (type->text, '/') == NULL) {
    g_autofree char *marked = g_strconcat ("./", type->text, NULL);
    orple_tree_set_text (type, marked);
  }
}

/* `root` is a copy of the graph's own. */
static OrpleTree *
move_paths (const OrpleGraph *graph, OrpleLibrary *library, OrpleTree *root, Move move)
{
  const OrpleTree *inputs = orple_tree_get (root, "inputs");
  for (guint i = 0; i < orple_tree_length (inputs); i++) {
    move_path (orple_tree_get (orple_tree_at (inputs, i), "sample"), move);
    if (orple_type_names_files (graph->inputs[i].type))
      move_path (orple_tree_get (orple_tree_at (inputs, i), "default"), move);
  }
  const OrpleTree *nodes = orple_tree_get (root, "nodes");
  for (guint i = 0; i < orple_tree_length (nodes); i++)
    move_node (graph, library, orple_tree_at (nodes, i), move);
  for (guint i = 0; i < graph->groups->len; i++)
    move_paths (g_ptr_array_index (graph->groups, i), library,
                orple_tree_at (orple_tree_get (root, "groups"), i), move);
  return root;
}

OrpleTree *
orple_graph_rebase (const OrpleGraph *graph, OrpleLibrary *library, const char *folder)
{
  OrpleTree *root = orple_tree_copy (graph->root);
  if (graph->folder == NULL)
    return root;
  g_autofree char *from = real_folder (graph->folder);
  g_autofree char *to = folder != NULL ? real_folder (folder) : NULL;
  return g_strcmp0 (from, to) == 0 ? root
                                   : move_paths (graph, library, root, (Move){ from, to, FALSE });
}

OrpleTree *
orple_graph_make_relative (const OrpleGraph *graph, OrpleLibrary *library)
{
  return move_paths (graph, library, orple_tree_copy (graph->root),
                     (Move){ NULL, graph->folder, TRUE });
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
