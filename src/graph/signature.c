#include "graph/signature.h"

#include <string.h>

#include "base/i18n.h"
#include "base/limits.h"
#include "base/suggest.h"

/* Fails without an error if the name is unknown. A group comes first, so that a file keeps its
 * meaning when a later release has a node of that name. */
static gboolean
look_up (OrpleSignature *signature, OrpleLibrary *library, const OrpleGraph *graph,
         const char *name, GError **error)
{
  *signature = (OrpleSignature){ .graph = orple_graph_group (graph, name) };
  if (signature->graph == NULL)
    signature->type = orple_library_node_type (library, name);
  if (signature->type != NULL) {
    signature->inputs = signature->type->inputs;
    return TRUE;
  }

  if (signature->graph == NULL)
    signature->graph = orple_is_graph_path (name)
                         ? orple_library_file (library, name, graph->folder, error)
                         : orple_library_preset (library, name, error);
  if (signature->graph != NULL)
    signature->inputs = signature->graph->inputs;
  return signature->graph != NULL;
}

gboolean
orple_signature_find (OrpleSignature *signature, OrpleLibrary *library, const OrpleGraph *graph,
                      const OrpleTree *node, GError **error)
{
  const OrpleTree *type = orple_tree_get (node, "type");
  const OrplePlace place = orple_graph_place (graph, type);
  g_autoptr (GError) why = NULL;

  if (look_up (signature, library, graph, type->text, &why))
    return TRUE;
  if (why != NULL)
    return orple_fail_at (error, place, "%s: %s", node->key, why->message);
  if (error == NULL)
    return FALSE;

  g_auto (GStrv) names = orple_library_type_names (library);
  g_autofree char *hint = orple_suggest (type->text, (const char *const *) names);
  return orple_fail_at (error, place, _ ("%s: there is no node type '%s'; %s"), node->key,
                        type->text, hint);
}

const char **
orple_signature_output_names (const OrpleSignature *signature)
{
  if (signature->graph != NULL)
    return orple_tree_keys (orple_graph_outputs (signature->graph));

  const OrplePort *ports = orple_node_type_outputs (signature->type);
  const char **names = g_new0 (const char *, orple_ports_count (ports) + 1);
  for (int i = 0; ports[i].name != NULL; i++)
    names[i] = ports[i].name;
  return names;
}

/* Follows a wire, "input", "node" or "node.port", back to a port that states its type. */
static OrpleType
type_of_source (const OrpleGraph *graph, OrpleLibrary *library, const char *source, int depth)
{
  const int input = orple_ports_find (graph->inputs, source);
  if (input >= 0)
    return graph->inputs[input].type;

  const char *dot = strchr (source, '.');
  g_autofree char *name = g_strndup (source, strcspn (source, "."));
  const OrpleTree *node = orple_tree_get (orple_graph_nodes (graph), name);
  OrpleSignature signature;
  if (node == NULL || depth > ORPLE_MAX_NESTING
      || !orple_signature_find (&signature, library, graph, node, NULL))
    return ORPLE_N_TYPES;

  g_autofree const char **names = orple_signature_output_names (&signature);
  const int index = dot != NULL ? orple_names_find (names, dot + 1) : 0;
  if (index < 0 || names[index] == NULL)
    return ORPLE_N_TYPES;
  if (signature.type != NULL)
    return orple_node_type_outputs (signature.type)[index].type;
  return type_of_source (signature.graph, library,
                         orple_tree_at (orple_graph_outputs (signature.graph), index)->text,
                         depth + 1);
}

OrpleType
orple_signature_output_type (const OrpleSignature *signature, OrpleLibrary *library, int index)
{
  if (signature->type != NULL)
    return orple_node_type_outputs (signature->type)[index].type;
  return type_of_source (signature->graph, library,
                         orple_tree_at (orple_graph_outputs (signature->graph), index)->text, 0);
}

const OrplePort *
orple_signature_passage (const OrpleSignature *signature, const OrpleTree *node, OrpleType type)
{
  for (const OrplePort *port = signature->inputs; port->name != NULL; port++) {
    if (port->type == type && orple_tree_get (orple_tree_get (node, "in"), port->name) != NULL)
      return port;
  }
  return NULL;
}

/* A graph with every nested graph written out. */
typedef struct {
  gboolean measured;
  int n_nodes, n_ports;
  int nesting;
} Extent;

static int
count_ports (const OrpleSignature *signature)
{
  return orple_ports_count (signature->inputs)
         + (signature->graph != NULL
              ? (int) orple_tree_length (orple_graph_outputs (signature->graph))
              : orple_ports_count (orple_node_type_outputs (signature->type)));
}

static gboolean
check_extent (const Extent *extent, int depth, const OrpleTree *node, OrplePlace place,
              GError **error)
{
  if (depth + extent->nesting > ORPLE_MAX_NESTING)
    return orple_fail_at (error, place, _ ("%s: graphs nest too deep; the limit is %d"), node->key,
                          ORPLE_MAX_NESTING);
  if (extent->n_nodes > ORPLE_MAX_NODES)
    return orple_fail_at (
      error, place, _ ("too many nodes; the limit is %d, nested graphs included"), ORPLE_MAX_NODES);
  if (extent->n_ports > ORPLE_MAX_PORTS)
    return orple_fail_at (
      error, place, _ ("too many ports; the limit is %d, nested graphs included"), ORPLE_MAX_PORTS);
  return TRUE;
}

static const Extent *
measure (const OrpleGraph *graph, OrpleLibrary *library, GHashTable *extents, int depth,
         GError **error)
{
  Extent *extent = g_hash_table_lookup (extents, graph);
  if (extent != NULL)
    return extent;
  extent = g_new0 (Extent, 1);
  g_hash_table_insert (extents, (gpointer) graph, extent);

  const OrpleTree *nodes = orple_graph_nodes (graph);
  for (guint i = 0; i < orple_tree_length (nodes); i++) {
    const OrpleTree *node = orple_tree_at (nodes, i);
    const OrplePlace place = orple_graph_place (graph, node);
    OrpleSignature signature;
    const gboolean is_known = orple_signature_find (&signature, library, graph, node, NULL);
    extent->n_nodes++;
    extent->n_ports += is_known ? count_ports (&signature) : 0;

    if (is_known && signature.graph != NULL) {
      static const Extent too_deep = { .measured = TRUE };
      const Extent *inner = depth < ORPLE_MAX_NESTING
                              ? measure (signature.graph, library, extents, depth + 1, error)
                              : &too_deep;
      if (inner == NULL)
        return NULL;
      if (!inner->measured) {
        orple_fail_at (error, place, _ ("%s: recursion: the graph %s would contain itself"),
                       node->key,
                       signature.graph->file == signature.graph ? signature.graph->path
                                                                : signature.graph->root->key);
        return NULL;
      }
      extent->n_nodes += inner->n_nodes;
      extent->n_ports += inner->n_ports;
      extent->nesting = MAX (extent->nesting, inner->nesting + 1);
    }
    if (!check_extent (extent, depth, node, place, error))
      return NULL;
  }
  extent->measured = TRUE;
  return extent;
}

gboolean
orple_graph_check_nesting (const OrpleGraph *graph, OrpleLibrary *library, GError **error)
{
  g_autoptr (GHashTable) extents = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  return measure (graph, library, extents, 0, error) != NULL;
}

/* The node that would read a file given to the port of this name, or NULL. */
static const OrpleNodeType *
find_loader (const OrpleLibrary *library, const OrplePort *ports, const char *name)
{
  for (const OrplePort *port = ports; port != NULL && port->name != NULL; port++) {
    if (g_str_equal (port->name, name))
      return orple_registry_loader (orple_library_registry (library), port->type);
  }
  return NULL;
}

/* "node.port" or "input.option", for the first of the graph's that has a port of this name; or
 * NULL. */
static char *
find_within (const OrpleGraph *graph, OrpleLibrary *library, const char *port)
{
  const OrpleTree *nodes = orple_graph_nodes (graph);
  for (guint i = 0; i < orple_tree_length (nodes); i++) {
    OrpleSignature signature;
    if (orple_signature_find (&signature, library, graph, orple_tree_at (nodes, i), NULL)
        && orple_ports_find (signature.inputs, port) >= 0)
      return g_strconcat (orple_tree_at (nodes, i)->key, ".", port, NULL);
  }
  for (const OrplePort *input = graph->inputs; input->name != NULL; input++) {
    const OrpleNodeType *loader = find_loader (library, input, input->name);
    if (loader != NULL && orple_ports_find (loader->inputs, port) > 0)
      return g_strconcat (input->name, ".", port, NULL);
  }
  return NULL;
}

gboolean
orple_graph_check_setting (const OrpleGraph *graph, OrpleLibrary *library, const char *name,
                           GError **error)
{
  const OrplePort *ports = graph->inputs;
  const char *rest = name;

  for (gsize n = strcspn (rest, "./"); rest[n] != '\0'; n = strcspn (rest, "./")) {
    g_autofree char *step = g_strndup (rest, n);
    const OrpleTree *nodes = graph != NULL ? orple_graph_nodes (graph) : NULL;
    const OrpleTree *node = orple_tree_get (nodes, step);
    const OrpleNodeType *loader
      = node == NULL && rest[n] == '.' ? find_loader (library, ports, step) : NULL;
    if (loader != NULL) {
      ports = loader->inputs + 1;
      graph = NULL;
      rest += n + 1;
      continue;
    }
    if (graph == NULL || node == NULL) {
      g_autofree const char **names = orple_tree_keys (nodes);
      g_autofree char *hint = orple_suggest (step, names);
      return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s: there is no node '%s'; %s"), name, step,
                         hint);
    }

    OrpleSignature signature;
    if (!orple_signature_find (&signature, library, graph, node, error))
      return FALSE;
    static const OrplePort no_ports[] = { { .name = NULL } };
    ports = rest[n] == '.' ? signature.inputs : no_ports;
    graph = rest[n] == '/' ? signature.graph : NULL;
    rest += n + 1;
  }

  if (orple_ports_find (ports, rest) >= 0)
    return TRUE;
  g_autofree char *within
    = rest == name && graph != NULL ? find_within (graph, library, name) : NULL;
  g_autofree char *hint = within != NULL ? g_strdup_printf (_ ("did you mean '%s'?"), within)
                                         : orple_ports_suggest (ports, rest);
  return orple_fail (error, ORPLE_ERROR_USAGE, _ ("there is no input '%s'; %s"), name, hint);
}
