#include "graph/link.h"

#include <string.h>

#include "base/i18n.h"
#include "base/suggest.h"
#include "graph/linker.h"
#include "graph/order.h"
#include "graph/signature.h"
#include "graph/strokes.h"

typedef struct {
  const char **names;
  OrpleSignal *signals;
  const GError *fault; /* spoils every output; the rest is NULL if the type is unknown */
} Outputs;

/* One use of one graph. */
typedef struct {
  OrpleLinker *linker;
  const OrpleGraph *graph;
  const char *prefix; /* "outer/" in a nested graph, and "" at the top */
  const OrpleSignal *inputs;
  OrpleOrder order;
  Outputs *nodes; /* by position in the file */
} Scope;

static OrpleSignal *link_graph (OrpleLinker *linker, const OrpleGraph *graph, const char *prefix,
                                const OrpleSignal *inputs);

static OrpleSignal
refuse_source (const Scope *scope, const OrpleTree *wire, const char *label)
{
  const OrplePlace place = orple_graph_place (scope->graph, wire);
  double number = 0;
  const GError *shared = orple_linker_last_fault_if_full (scope->linker);
  if (shared != NULL)
    return (OrpleSignal){ .fault = shared };
  if (orple_number_parse (wire->text, &number))
    return orple_linker_refuse (
      scope->linker, place, _ ("%s: %s is a constant, so it goes under 'set'"), label, wire->text);

  const OrpleTree *nodes = orple_graph_nodes (scope->graph);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (const OrplePort *input = scope->graph->inputs; input->name != NULL; input++)
    g_ptr_array_add (names, (gpointer) input->name);
  for (guint i = 0; i < orple_tree_length (nodes); i++)
    g_ptr_array_add (names, orple_tree_at (nodes, i)->key);
  g_ptr_array_add (names, NULL);

  g_autofree char *hint = orple_suggest (wire->text, (const char *const *) names->pdata);
  return orple_linker_refuse (scope->linker, place, _ ("%s: there is no node or input '%s'; %s"),
                              label, wire->text, hint);
}

static OrpleSignal
follow_wire (const Scope *scope, const OrpleTree *wire, const char *label)
{
  const int input = orple_ports_find (scope->graph->inputs, wire->text);
  if (input >= 0)
    return scope->inputs[input];

  const int position = orple_order_find (&scope->order, wire->text);
  if (position < 0)
    return refuse_source (scope, wire, label);
  const Outputs *outputs = &scope->nodes[position];
  if (outputs->names == NULL)
    return (OrpleSignal){ .type = ORPLE_N_TYPES, .fault = outputs->fault };

  const char *dot = strchr (wire->text, '.');
  const int index = dot != NULL ? orple_names_find (outputs->names, dot + 1) : 0;
  if (index >= 0 && outputs->names[index] != NULL)
    return outputs->signals[index];

  const GError *shared = orple_linker_last_fault_if_full (scope->linker);
  if (shared != NULL)
    return (OrpleSignal){ .fault = shared };
  g_autofree char *hint = orple_suggest (dot != NULL ? dot + 1 : "", outputs->names);
  return orple_linker_refuse (scope->linker, orple_graph_place (scope->graph, wire),
                              _ ("%s: there is no output '%s'; %s"), label, wire->text, hint);
}

static OrpleSignal
from_wire (const Scope *scope, const OrpleTree *wire, const OrplePort *port, const char *label)
{
  const OrpleSignal signal = follow_wire (scope, wire, label);
  orple_linker_count (scope->linker, signal.text, orple_graph_place (scope->graph, wire));

  /* A fault from upstream may have lost its type. An input that only lacks a value has not. */
  const gboolean is_typed = signal.fault == NULL || signal.fault == scope->linker->program->unbound;
  if (is_typed && !orple_type_feeds (signal.type, port->type)) {
    g_autofree char *why = orple_type_explain_mismatch (signal.type, port->type);
    return orple_linker_refuse (scope->linker, orple_graph_place (scope->graph, wire),
                                _ ("%s cannot be wired to '%s': %s"), label, wire->text, why);
  }
  return orple_linker_check (scope->linker, signal, port, label);
}

static OrpleSignal
from_strokes (const Scope *scope, const OrpleTree *constant, const char *label)
{
  const OrpleStrokes *strokes = orple_tree_to_strokes (constant);
  const OrplePlace place = orple_graph_place_of_fault (scope->graph, constant, strokes);
  g_autoptr (GError) why = NULL;
  /* Those in a block are read once, and shared. */
  for (const OrpleStrokes *line = strokes; line != NULL && line != constant->strokes;
       line = line->before)
    orple_linker_count (scope->linker, line->line, place);
  g_ptr_array_add (scope->linker->strokes, (gpointer) strokes);
  if (!orple_strokes_check (strokes, &why))
    return orple_linker_refuse (scope->linker, place, "%s: %s", label, why->message);
  return (OrpleSignal){ ORPLE_TYPE_STROKES, .text = "", .place = place, .strokes = strokes };
}

static OrpleSignal
from_constant (const Scope *scope, const OrpleTree *constant, const OrplePort *port,
               const char *label)
{
  if (port->type == ORPLE_TYPE_STROKES)
    return from_strokes (scope, constant, label);
  char *text = orple_tree_to_text (constant);
  g_ptr_array_add (scope->linker->texts, text);
  const OrpleSignal signal = {
    .text = text,
    .folder = scope->graph->folder,
    .place = orple_graph_place (scope->graph, constant),
  };
  orple_linker_count (scope->linker, text, signal.place);
  return orple_linker_check (scope->linker, signal, port, label);
}

/* `owner` is the graph that declares the port, if a graph does. */
static OrpleSignal
from_default (const OrplePort *port, const OrpleGraph *owner)
{
  OrpleSignal signal = { .type = port->type, .text = port->initial };
  if (owner != NULL) {
    signal.folder = owner->folder;
    signal.place = orple_graph_place (owner, orple_tree_at (orple_tree_get (owner->root, "inputs"),
                                                            (guint) (port - owner->inputs)));
  }
  return signal;
}

static OrpleSignal
link_port (const Scope *scope, const OrpleTree *node, const OrpleSignature *signature,
           const OrplePort *port)
{
  g_autofree char *label = g_strconcat (scope->prefix, node->key, ".", port->name, NULL);
  const OrpleTree *wire = orple_tree_get (orple_tree_get (node, "in"), port->name);
  const OrpleTree *constant = orple_tree_get (orple_tree_get (node, "set"), port->name);
  const OrplePlace place = orple_graph_place (scope->graph, node);

  orple_linker_count (scope->linker, label, place);
  if (scope->linker->fatal != NULL)
    return (OrpleSignal){ .fault = scope->linker->fatal };
  if (wire != NULL && constant != NULL)
    return orple_linker_refuse (scope->linker, place, _ ("%s is both wired and set; remove one"),
                                label);

  OrpleSignal signal = orple_linker_setting (scope->linker, port, label);
  if (orple_signal_is_empty (signal) && wire != NULL)
    signal = from_wire (scope, wire, port, label);
  if (orple_signal_is_empty (signal) && constant != NULL)
    signal = from_constant (scope, constant, port, label);
  if (orple_signal_is_empty (signal))
    signal = from_default (port, signature->graph);
  if (orple_signal_is_empty (signal) && orple_port_is_required (port))
    return orple_linker_refuse (
      scope->linker, place,
      orple_type_names_files (port->type)  ? _ ("%s is missing; choose a file")
      : orple_type_has_pixels (port->type) ? _ ("%s is missing; wire it")
                                           : _ ("%s is missing; wire it, or set a value"),
      label);
  return signal;
}

static const GError *
check_port_names (const Scope *scope, const OrpleTree *node, const OrplePort *ports)
{
  const OrpleTree *const maps[] = { orple_tree_get (node, "in"), orple_tree_get (node, "set") };

  for (gsize map = 0; map < G_N_ELEMENTS (maps); map++) {
    for (guint i = 0; i < orple_tree_length (maps[map]); i++) {
      const OrpleTree *entry = orple_tree_at (maps[map], i);
      if (orple_ports_find (ports, entry->key) >= 0)
        continue;
      /* Between braces, "0,5" reads as 0 and then a key called 5. */
      g_autofree char *hint
        = g_ascii_isdigit (*entry->key)
            ? g_strdup (_ ("write numbers with a decimal point, and lists in brackets"))
            : orple_ports_suggest (ports, entry->key);
      return orple_linker_refuse (scope->linker, orple_graph_place (scope->graph, entry),
                                  _ ("%s%s: %s has no input '%s'; %s"), scope->prefix, node->key,
                                  orple_tree_get_text (node, "type"), entry->key, hint)
        .fault;
    }
  }
  return NULL;
}

static Outputs
link_bypassed (const Scope *scope, const OrpleTree *node, const OrpleSignature *signature)
{
  Outputs outputs = { .names = orple_signature_output_names (signature) };
  outputs.signals = g_new0 (OrpleSignal, g_strv_length ((char **) outputs.names) + 1);

  for (int i = 0; outputs.names[i] != NULL; i++) {
    const OrpleType type = orple_signature_output_type (signature, scope->linker->library, i);
    const OrplePort *port = orple_signature_passage (signature, node, type);
    outputs.signals[i]
      = port != NULL
          ? link_port (scope, node, signature, port)
          : orple_linker_refuse (
            scope->linker, orple_graph_place (scope->graph, node),
            _ ("%s%s is bypassed, but no input is wired that could stand for its output"),
            scope->prefix, node->key);
  }
  return outputs;
}

static Outputs
link_node (const Scope *scope, const OrpleTree *node, const char *cycle)
{
  OrpleLinker *linker = scope->linker;
  if (cycle != NULL)
    return (Outputs){ .fault
                      = orple_linker_refuse (linker, orple_graph_place (scope->graph, node),
                                             _ ("the wires form a cycle: %s; remove one"), cycle)
                          .fault };

  OrpleSignature signature;
  GError *error = NULL;
  const GError *shared = orple_linker_last_fault_if_full (linker);
  if (!orple_signature_find (&signature, linker->library, scope->graph, node,
                             shared == NULL ? &error : NULL))
    return (Outputs){ .fault = shared != NULL ? shared : orple_linker_add_fault (linker, error) };

  const GError *fault = check_port_names (scope, node, signature.inputs);
  if (fault != NULL)
    return (Outputs){ .fault = fault };
  if (orple_node_is_bypassed (node))
    return link_bypassed (scope, node, &signature);

  g_autofree OrpleSignal *inputs = g_new0 (OrpleSignal, orple_ports_count (signature.inputs) + 1);
  for (int i = 0; signature.inputs[i].name != NULL; i++)
    inputs[i] = link_port (scope, node, &signature, &signature.inputs[i]);

  g_autofree char *name = g_strconcat (scope->prefix, node->key, NULL);
  g_autofree char *prefix = g_strconcat (name, "/", NULL);
  return (Outputs){
    .names = orple_signature_output_names (&signature),
    .signals = signature.type != NULL ? orple_linker_add_node (
                 linker, signature.type, name, orple_graph_place (scope->graph, node), inputs)
                                      : link_graph (linker, signature.graph, prefix, inputs),
  };
}

static void
add_outlet (OrpleLinker *linker, GArray *outlets, const char *name, OrpleSignal signal)
{
  const OrplePlace place = orple_graph_place (linker->file, linker->file->root);
  orple_linker_count (linker, name, place);
  orple_linker_count (linker, signal.text, place);
  if (linker->fatal != NULL)
    return;

  OrpleOutlet outlet = {
    .name = orple_linker_keep (linker, name),
    .type = signal.type,
    .feed = { signal.instance, signal.output, .is_constant = signal.text != NULL },
    .fault = signal.fault,
  };
  if (signal.text != NULL) {
    const OrplePort port
      = { .type = signal.type, .automatic = TRUE, .min = -INFINITY, .max = INFINITY };
    orple_value_parse (&outlet.feed.value, &port, signal.text, signal.folder, NULL);
  }
  g_array_append_val (outlets, outlet);
}

static void
add_node_outlets (OrpleLinker *linker, const char *node, const Outputs *outputs)
{
  GArray *outlets = linker->program->node_outputs;
  if (outputs->names == NULL)
    add_outlet (linker, outlets, node, (OrpleSignal){ .fault = outputs->fault });
  for (int i = 0; outputs->names != NULL && outputs->names[i] != NULL; i++) {
    g_autofree char *name = g_strconcat (node, ".", outputs->names[i], NULL);
    add_outlet (linker, outlets, name, outputs->signals[i]);
  }
}

/* Returns a signal for each output of the graph. */
static OrpleSignal *
link_graph (OrpleLinker *linker, const OrpleGraph *graph, const char *prefix,
            const OrpleSignal *inputs)
{
  const OrpleTree *nodes = orple_graph_nodes (graph);
  const OrpleTree *outputs = orple_graph_outputs (graph);
  const gboolean is_top = *prefix == '\0';
  Scope scope
    = { linker, graph, prefix, inputs, .nodes = g_new0 (Outputs, orple_tree_length (nodes) + 1) };
  orple_order_init (&scope.order, graph);

  const gboolean is_own = graph->file == linker->file;
  const char *outer_node = linker->own_node;
  for (int i = 0; is_own && graph->inputs[i].name != NULL; i++) {
    g_autofree char *name = g_strconcat (prefix, graph->inputs[i].name, NULL);
    add_outlet (linker, linker->program->node_outputs, name, inputs[i]);
  }
  for (guint i = 0; i < scope.order.n_nodes; i++) {
    const guint position = scope.order.sorted[i];
    const OrpleTree *node = orple_tree_at (nodes, position);
    if (linker->fatal != NULL) {
      scope.nodes[position].fault = linker->fatal;
      continue;
    }
    g_autofree char *name = g_strconcat (prefix, node->key, NULL);
    orple_linker_count (linker, name, orple_graph_place (graph, node));
    if (is_own)
      linker->own_node = orple_linker_keep (linker, name);
    scope.nodes[position] = link_node (&scope, node, scope.order.cycles[position]);
    if (is_own)
      add_node_outlets (linker, name, &scope.nodes[position]);
  }
  linker->own_node = outer_node;

  OrpleSignal *signals = g_new0 (OrpleSignal, orple_tree_length (outputs) + 1);
  for (guint i = 0; i < orple_tree_length (outputs); i++) {
    const OrpleTree *output = orple_tree_at (outputs, i);
    signals[i] = follow_wire (&scope, output, output->key);
    if (is_top)
      add_outlet (linker, linker->program->outputs, output->key, signals[i]);
  }

  for (guint i = 0; i < scope.order.n_nodes; i++) {
    g_free (scope.nodes[i].names);
    g_free (scope.nodes[i].signals);
  }
  g_free (scope.nodes);
  orple_order_clear (&scope.order);
  return signals;
}

static OrpleSignal *
link_inputs (OrpleLinker *linker, const OrpleGraph *graph)
{
  const int n = orple_ports_count (graph->inputs);
  OrpleSignal *inputs = g_new0 (OrpleSignal, n + 1);
  g_autoptr (GString) missing = g_string_new (NULL);
  int n_missing = 0;

  for (int i = 0; i < n; i++) {
    const OrplePort *port = &graph->inputs[i];
    inputs[i] = orple_linker_setting (linker, port, port->name);
    if (orple_signal_is_empty (inputs[i]))
      inputs[i] = from_default (port, graph);
    if (orple_signal_is_empty (inputs[i]) && orple_port_is_required (port))
      g_string_append_printf (missing, "%s'%s'", n_missing++ > 0 ? ", " : "", port->name);
  }

  if (n_missing > 0)
    orple_fail (
      &linker->program->unbound, ORPLE_ERROR_USAGE,
      NGETTEXT ("%s: the input %s is missing", "%s: the inputs %s are missing", n_missing),
      graph->path, missing->str);
  for (int i = 0; i < n; i++) {
    if (orple_signal_is_empty (inputs[i]) && orple_port_is_required (&graph->inputs[i]))
      inputs[i].fault = linker->program->unbound;
  }
  return inputs;
}

OrpleProgram *
orple_link (const OrpleGraph *graph, OrpleLibrary *library, const OrpleSetting *settings,
            guint n_settings, int frame, GError **error)
{
  if (!orple_graph_check_nesting (graph, library, error))
    return NULL;
  for (guint i = 0; i < n_settings; i++) {
    if (!orple_graph_check_setting (graph, library, settings[i].name, error))
      return NULL;
  }

  g_autoptr (OrpleProgram) program = orple_program_new ();
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) strokes
    = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_strokes_unref);
  OrpleLinker linker
    = { library, program, settings, n_settings, texts, strokes, graph->file, .frame = frame };
  g_autofree OrpleSignal *inputs = link_inputs (&linker, graph);
  g_free (link_graph (&linker, graph, "", inputs));

  if (linker.fatal != NULL) {
    g_propagate_error (error, linker.fatal);
    return NULL;
  }
  return g_steal_pointer (&program);
}
