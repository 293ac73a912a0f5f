#include "graph/graph.h"

#include <string.h>
#include <unistd.h>

#include "base/fd.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "graph/strokes.h"

#define REFUSE(tree, ...) orple_fail_at (error, orple_graph_place (graph, tree), __VA_ARGS__)

gboolean
orple_is_name (const char *text)
{
  for (const char *c = text; *c != '\0'; c++) {
    if (g_ascii_iscntrl (*c) || strchr ("./=", *c) != NULL)
      return FALSE;
  }
  return *text != '\0';
}

static const char *
translate (const OrpleGraph *graph, const char *text)
{
  if (text == NULL || *text == '\0')
    return "";
  return graph->folder == NULL ? _ (text) : text;
}

static gboolean
check_version (const OrpleGraph *graph, GError **error)
{
  const OrpleTree *version = orple_tree_get (graph->root, "orple");
  if (version == NULL)
    return orple_fail_at (error, (OrplePlace){ graph->path, 1 },
                          _ ("this is not an Orple graph; a graph starts with 'orple: %d'"),
                          ORPLE_GRAPH_VERSION);

  double number = 0;
  if (version->text == NULL || !orple_number_parse (version->text, &number) || number < 1)
    return REFUSE (version, _ ("the format version has to be a number: 'orple: %d'"),
                   ORPLE_GRAPH_VERSION);
  if (number > ORPLE_GRAPH_VERSION)
    return REFUSE (version,
                   _ ("the graph has format version %s, but this Orple reads up to version %d; "
                      "open it with a newer Orple"),
                   version->text, ORPLE_GRAPH_VERSION);
  return TRUE;
}

/* A key with nothing after it becomes an empty map. */
static gboolean
check_map (const OrpleGraph *graph, OrpleTree *parent, const char *key, GError **error)
{
  const OrpleTree *map = orple_tree_get (parent, key);
  if (map == NULL || map->kind == ORPLE_TREE_MAP)
    return TRUE;
  if (g_strcmp0 (map->text, "") != 0)
    return REFUSE (map, _ ("'%s' has to be a map, with entries like 'name: value'"), key);

  OrpleTree *empty = orple_tree_new (ORPLE_TREE_MAP);
  empty->line = map->line;
  orple_tree_set (parent, key, empty);
  return TRUE;
}

static gboolean
check_section (const OrpleGraph *graph, const char *key, GError **error)
{
  if (!check_map (graph, graph->root, key, error))
    return FALSE;

  const OrpleTree *section = orple_tree_get (graph->root, key);
  for (guint i = 0; i < orple_tree_length (section); i++) {
    const OrpleTree *entry = orple_tree_at (section, i);
    if (!orple_is_name (entry->key))
      return REFUSE (entry, _ ("'%s' cannot be a name; a name has no '.', '/' or '='"), entry->key);
  }
  return TRUE;
}

static gboolean
check_wires (const OrpleGraph *graph, const OrpleTree *wires, GError **error)
{
  for (guint i = 0; i < orple_tree_length (wires); i++) {
    const OrpleTree *wire = orple_tree_at (wires, i);
    if (wire->kind != ORPLE_TREE_TEXT)
      return REFUSE (wire, _ ("'%s' has to name a node or an input; constants go under 'set'"),
                     wire->key);
  }
  return TRUE;
}

static gboolean
read_flag (const OrpleGraph *graph, const OrpleTree *tree, gboolean *flag, GError **error)
{
  return tree == NULL || (tree->text != NULL && orple_bool_parse (tree->text, flag))
         || REFUSE (tree, _ ("'%s' has to be true or false"), tree->key);
}

/* Only whole lines, so that the text stays the same, whatever port it is for. */
static void
share_strokes (OrpleTree *tree)
{
  if (tree != NULL && tree->text != NULL && g_str_has_suffix (tree->text, "\n"))
    orple_tree_set_strokes (tree, orple_strokes_parse (tree->text));
}

static gboolean
check_node (const OrpleGraph *graph, OrpleTree *node, GError **error)
{
  if (orple_tree_get_text (node, "type") == NULL)
    return REFUSE (node, _ ("the node '%s' has no type; write it like {type: blur}"), node->key);
  if (orple_ports_find (graph->inputs, node->key) >= 0)
    return REFUSE (node, _ ("'%s' is both an input and a node; rename one"), node->key);
  share_strokes (orple_tree_get (orple_tree_get (node, "set"), "strokes"));
  gboolean is_bypassed = FALSE;
  return read_flag (graph, orple_tree_get (node, "bypass"), &is_bypassed, error)
         && check_map (graph, node, "in", error) && check_map (graph, node, "set", error)
         && check_wires (graph, orple_tree_get (node, "in"), error);
}

static gboolean
read_number (const OrpleGraph *graph, const OrpleTree *tree, double *number, GError **error)
{
  return tree == NULL || (tree->text != NULL && orple_number_parse (tree->text, number))
         || REFUSE (tree, _ ("a limit of a range has to be a number"));
}

static gboolean
read_slider (const OrpleGraph *graph, const OrpleTree *slider, OrplePort *port, GError **error)
{
  if (slider == NULL)
    return TRUE;
  if (orple_tree_length (slider) != 2)
    return REFUSE (slider, _ ("'slider' has to be two numbers, like [0, 1]"));
  return read_number (graph, orple_tree_at (slider, 0), &port->slider[0], error)
         && read_number (graph, orple_tree_at (slider, 1), &port->slider[1], error);
}

static gboolean
read_choices (OrpleGraph *graph, const OrpleTree *list, OrplePort *port, GError **error)
{
  if (list == NULL)
    return TRUE;

  const guint n = orple_tree_length (list);
  const char **choices = g_new0 (const char *, n + 1);
  g_ptr_array_add (graph->owned, choices);
  port->choices = choices;

  gboolean all_texts = n > 0;
  for (guint i = 0; i < n; i++) {
    choices[i] = orple_tree_at (list, i)->text;
    all_texts &= choices[i] != NULL;
  }
  return all_texts || REFUSE (list, _ ("'choices' has to be a list of names, like [soft, hard]"));
}

static gboolean
read_default (OrpleGraph *graph, const OrpleTree *initial, OrplePort *port, GError **error)
{
  if (initial == NULL)
    return TRUE;

  char *text = orple_tree_to_text (initial);
  g_ptr_array_add (graph->owned, text);
  port->initial = text;
  port->automatic |= g_str_equal (text, "auto")
                     && (port->type == ORPLE_TYPE_NUMBER || port->type == ORPLE_TYPE_INT);

  g_auto (OrpleValue) value = { 0 };
  g_autoptr (GError) why = NULL;
  if (orple_value_parse (&value, port, text, graph->folder, &why))
    return TRUE;
  return orple_fail_at (error, orple_graph_place_of_fault (graph, initial, value.strokes),
                        _ ("the default of '%s': %s"), port->name, why->message);
}

static gboolean
read_input (OrpleGraph *graph, const OrpleTree *input, OrplePort *port, GError **error)
{
  const char *type = orple_tree_get_text (input, "type");
  if (type == NULL)
    return REFUSE (input, _ ("the input '%s' has no type; write it like {type: image}"),
                   input->key);
  const int index = orple_names_find (orple_type_names, type);
  if (index < 0) {
    g_autofree char *hint = orple_suggest (type, orple_type_names);
    return REFUSE (input, _ ("'%s' is not a type of input; %s"), type, hint);
  }

  *port = (OrplePort){
    .name = input->key,
    .type = index,
    .min = -INFINITY,
    .max = INFINITY,
    .help = translate (graph, orple_tree_get_text (input, "doc")),
  };
  if (port->type == ORPLE_TYPE_STROKES)
    share_strokes (orple_tree_get (input, "default"));
  return read_number (graph, orple_tree_get (input, "min"), &port->min, error)
         && read_number (graph, orple_tree_get (input, "max"), &port->max, error)
         && read_slider (graph, orple_tree_get (input, "slider"), port, error)
         && read_flag (graph, orple_tree_get (input, "optional"), &port->optional, error)
         && read_flag (graph, orple_tree_get (input, "auto"), &port->automatic, error)
         && read_choices (graph, orple_tree_get (input, "choices"), port, error)
         && read_default (graph, orple_tree_get (input, "default"), port, error);
}

static gboolean
check_shape (OrpleGraph *graph, GError **error)
{
  static const char *const sections[]
    = { "inputs", "nodes", "outputs", "groups", "frames", "notes" };
  for (gsize i = 0; i < G_N_ELEMENTS (sections); i++) {
    if (!check_section (graph, sections[i], error))
      return FALSE;
  }

  const OrpleTree *inputs = orple_tree_get (graph->root, "inputs");
  const OrpleTree *nodes = orple_graph_nodes (graph);
  const OrpleTree *outputs = orple_graph_outputs (graph);
  if (MAX (orple_tree_length (inputs), orple_tree_length (outputs)) > ORPLE_MAX_GRAPH_INPUTS)
    return REFUSE (graph->root, _ ("a graph can have at most %d inputs, and as many outputs"),
                   ORPLE_MAX_GRAPH_INPUTS);

  graph->inputs = g_new0 (OrplePort, orple_tree_length (inputs) + 1);
  for (guint i = 0; i < orple_tree_length (inputs); i++) {
    if (!read_input (graph, orple_tree_at (inputs, i), &graph->inputs[i], error))
      return FALSE;
  }
  for (guint i = 0; i < orple_tree_length (nodes); i++) {
    if (!check_node (graph, orple_tree_at (nodes, i), error))
      return FALSE;
  }
  return check_wires (graph, outputs, error);
}

static OrpleGraph *
allocate (OrpleTree *root, const char *path, const char *folder, const OrpleGraph *file)
{
  OrpleGraph *graph = g_new0 (OrpleGraph, 1);
  graph->path = g_strdup (path);
  graph->folder = g_strdup (folder);
  graph->root = root;
  graph->owned = g_ptr_array_new_with_free_func (g_free);
  graph->file = file != NULL ? file : graph;
  graph->groups = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_graph_free);
  graph->groups_by_name = g_hash_table_new (g_str_hash, g_str_equal);
  return graph;
}

static gboolean
read_groups (OrpleGraph *graph, GError **error)
{
  const OrpleTree *groups = orple_tree_get (graph->root, "groups");
  if (orple_tree_length (groups) > ORPLE_MAX_GROUPS)
    return REFUSE (groups, _ ("a file can have at most %d groups"), ORPLE_MAX_GROUPS);

  for (guint i = 0; i < orple_tree_length (groups); i++) {
    OrpleTree *root = orple_tree_at (groups, i);
    if (root->kind != ORPLE_TREE_MAP)
      return REFUSE (root, _ ("'%s' has to be a map, with entries like 'name: value'"), root->key);
    OrpleGraph *group = allocate (root, graph->path, graph->folder, graph);
    g_ptr_array_add (graph->groups, group);
    g_hash_table_insert (graph->groups_by_name, root->key, group);
    if (!check_shape (group, error))
      return FALSE;
  }
  return TRUE;
}

OrpleGraph *
orple_graph_new (OrpleTree *root, const char *path, const char *folder, GError **error)
{
  g_autoptr (OrpleGraph) graph = allocate (root, path, folder, NULL);
  const gboolean is_sound
    = check_version (graph, error) && check_map (graph, root, "timeline", error)
      && orple_timeline_read (&graph->timeline, orple_tree_get (root, "timeline"), path, error)
      && check_shape (graph, error) && read_groups (graph, error);
  return is_sound ? g_steal_pointer (&graph) : NULL;
}

OrpleGraph *
orple_graph_parse (const char *bytes, gsize length, const char *path, const char *folder,
                   GError **error)
{
  OrpleTree *root = orple_tree_parse (bytes, length, path, error);
  return root != NULL ? orple_graph_new (root, path, folder, error) : NULL;
}

static OrpleGraph *
read_open_file (int fd, const char *path, GError **error)
{
  const off_t length = lseek (fd, 0, SEEK_END);
  if (length > ORPLE_MAX_GRAPH_BYTES) {
    orple_fail (error, ORPLE_ERROR_LIMIT, _ ("%s: too large for a graph file; the limit is %d MiB"),
                path, ORPLE_MAX_GRAPH_BYTES >> 20);
    return NULL;
  }

  g_autofree guint8 *bytes = g_malloc ((gsize) MAX (length, 1));
  if (length < 0 || !orple_read_at (fd, bytes, (gsize) length, 0)) {
    orple_fail_errno (error, path, _ ("cannot read"));
    return NULL;
  }
  g_autofree char *folder = g_path_get_dirname (path);
  return orple_graph_parse ((const char *) bytes, (gsize) length, path, folder, error);
}

OrpleGraph *
orple_graph_read (const char *path, GError **error)
{
  const int fd = orple_open_regular (path, error);
  if (fd < 0)
    return NULL;
  OrpleGraph *graph = read_open_file (fd, path, error);
  close (fd);
  return graph;
}

void
orple_graph_free (OrpleGraph *graph)
{
  g_ptr_array_unref (graph->owned);
  g_free (graph->inputs);
  g_hash_table_unref (graph->groups_by_name);
  g_ptr_array_unref (graph->groups);
  if (graph->file == graph)
    orple_tree_free (graph->root);
  g_free (graph->folder);
  g_free (graph->path);
  g_free (graph);
}

OrpleTree *
orple_graph_nodes (const OrpleGraph *graph)
{
  return orple_tree_get (graph->root, "nodes");
}

OrpleTree *
orple_graph_outputs (const OrpleGraph *graph)
{
  return orple_tree_get (graph->root, "outputs");
}

const OrpleGraph *
orple_graph_group (const OrpleGraph *graph, const char *name)
{
  return g_hash_table_lookup (graph->file->groups_by_name, name);
}

OrplePlace
orple_graph_place (const OrpleGraph *graph, const OrpleTree *tree)
{
  return (OrplePlace){ graph->path, tree->line };
}

OrplePlace
orple_graph_place_of_fault (const OrpleGraph *graph, const OrpleTree *tree,
                            const OrpleStrokes *strokes)
{
  OrplePlace place = orple_graph_place (graph, tree);
  if (strokes != NULL && strokes->malformed != NULL)
    place.line = orple_tree_line_of (tree, strokes->malformed->n_lines - 1);
  return place;
}

const char *
orple_graph_text (const OrpleGraph *graph, const char *key)
{
  return translate (graph, orple_tree_get_text (graph->root, key));
}

char *
orple_graph_print (const OrpleGraph *graph)
{
  return orple_graph_print_tree (graph->root);
}

char *
orple_graph_print_tree (const OrpleTree *root)
{
  return orple_tree_print (root, 2, "groups");
}

gboolean
orple_node_is_bypassed (const OrpleTree *node)
{
  const char *text = orple_tree_get_text (node, "bypass");
  gboolean is_bypassed = FALSE;
  return text != NULL && orple_bool_parse (text, &is_bypassed) && is_bypassed;
}

OrplePort
orple_sample_port (OrpleType type)
{
  return type == ORPLE_TYPE_STACK ? (OrplePort) ORPLE_PATHS ("sample")
                                  : (OrplePort) ORPLE_PATH ("sample");
}
