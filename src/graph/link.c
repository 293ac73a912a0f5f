#include "graph/link.h"

#include <string.h>

#include "base/i18n.h"
#include "base/limits.h"
#include "base/suggest.h"
#include "graph/order.h"
#include "graph/signature.h"

/* Past this many, further faults share the last message: nobody reads on, and hints take time. */
enum { MOST_FAULTS = 100 };

/* What travels along a wire while linking: nothing, a node's output, a constant or a fault.
 * A constant stays text, so that each port it reaches can check it against its own range. */
typedef struct {
  OrpleType type;
  const OrpleInstance *instance;
  int output;
  const char *text;
  const char *folder;
  OrplePlace place;
  const GError *fault;
} Signal;

typedef struct {
  const char **names;
  Signal *signals;
  const GError *fault; /* spoils every output; the rest is NULL if the type is unknown */
} Outputs;

typedef struct {
  OrpleLibrary *library;
  OrpleProgram *program;
  const OrpleSetting *settings;
  guint n_settings;
  GPtrArray *texts; /* constants that were lists */
  const OrpleGraph *file;
  const char *own_node; /* the node being linked, of the file itself or of a group in it */
  GError *fatal;
} Linker;

/* One use of one graph. */
typedef struct {
  Linker *linker;
  const OrpleGraph *graph;
  const char *prefix; /* "outer/" in a nested graph, and "" at the top */
  const Signal *inputs;
  OrpleOrder order;
  Outputs *nodes; /* by position in the file */
} Scope;

static Signal *link_graph (Linker *linker, const OrpleGraph *graph, const char *prefix,
                           const Signal *inputs);

static const char *
keep (const Linker *linker, const char *text)
{
  return g_string_chunk_insert_const (linker->program->strings, text);
}

static const GError *
last_fault_if_full (const Linker *linker)
{
  const GArray *faults = linker->program->faults;
  return faults->len >= MOST_FAULTS ? g_array_index (faults, OrpleFault, faults->len - 1).error
                                    : NULL;
}

/* Takes `error`. A wrong setting is fatal, where a fault in the graph is listed. */
static const GError *
add_fault (Linker *linker, GError *error)
{
  const gboolean is_fatal = error->code == ORPLE_ERROR_USAGE;
  const GError *earlier = is_fatal ? linker->fatal : last_fault_if_full (linker);
  if (earlier != NULL) {
    g_error_free (error);
    return earlier;
  }

  const OrpleFault fault = { linker->own_node, error };
  if (is_fatal)
    linker->fatal = error;
  else
    g_array_append_val (linker->program->faults, fault);
  return error;
}

G_GNUC_PRINTF (3, 4)
static Signal
refuse (Linker *linker, OrplePlace place, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  GError *error = NULL;
  orple_fail_at (&error, place, "%s", message);
  return (Signal){ .fault = add_fault (linker, error) };
}

static gboolean
is_empty (Signal signal)
{
  return signal.instance == NULL && signal.text == NULL && signal.fault == NULL;
}

/* `signals` are checked already. */
static const OrpleInstance *
add_instance (Linker *linker, const OrpleNodeType *type, const char *name, OrplePlace place,
              const Signal *signals)
{
  OrpleProgram *program = linker->program;
  const int n_inputs = orple_ports_count (type->inputs);
  OrpleInstance *instance = g_new (OrpleInstance, 1);
  *instance = (OrpleInstance){
    .type = type,
    .name = keep (linker, name),
    .place = { place.file != NULL ? keep (linker, place.file) : NULL, place.line },
    .index = program->instances->len,
    .chain = 1,
    .feeds = g_new0 (OrpleFeed, n_inputs),
  };

  for (int i = 0; i < n_inputs; i++) {
    OrpleFeed *feed = &instance->feeds[i];
    feed->instance = signals[i].instance;
    feed->output = signals[i].output;
    feed->is_constant = signals[i].text != NULL;
    if (feed->is_constant)
      orple_value_parse (&feed->value, &type->inputs[i], signals[i].text, signals[i].folder, NULL);
    if (feed->instance != NULL)
      instance->chain = MAX (instance->chain, feed->instance->chain + 1);
  }

  program->longest_chain = MAX (program->longest_chain, instance->chain);
  if (instance->chain > ORPLE_MAX_CHAIN && linker->fatal == NULL)
    orple_fail_at (&linker->fatal, place, _ ("%s: too many nodes in a row; the limit is %d"), name,
                   ORPLE_MAX_CHAIN);
  g_ptr_array_add (program->instances, instance);
  return instance;
}

/* Passes on a signal that suits `port`, and turns any other into a fault. */
static Signal
check_constant (Linker *linker, Signal signal, const OrplePort *port, const char *label)
{
  g_auto (OrpleValue) value = { 0 };
  g_autoptr (GError) why = NULL;
  if (signal.text != NULL && !orple_value_parse (&value, port, signal.text, signal.folder, &why))
    return refuse (linker, signal.place, "%s: %s", label, why->message);
  signal.type = port->type;
  return signal;
}

/* The last setting called `label`, or NULL. A list of files gets all of them, one to a line. */
static const char *
setting_for (const Linker *linker, const OrplePort *port, const char *label)
{
  g_autoptr (GString) text = NULL;
  for (guint i = 0; i < linker->n_settings; i++) {
    if (!g_str_equal (linker->settings[i].name, label))
      continue;
    if (text == NULL)
      text = g_string_new (NULL);
    else if (port->type == ORPLE_TYPE_STACK || port->type == ORPLE_TYPE_PATHS)
      g_string_append_c (text, '\n');
    else
      g_string_truncate (text, 0);
    g_string_append (text, linker->settings[i].text);
  }
  return text != NULL ? keep (linker, text->str) : NULL;
}

/* An empty signal if there is no such setting. */
static Signal
from_settings (Linker *linker, const OrplePort *port, const char *label)
{
  const Signal signal = { .type = port->type, .text = setting_for (linker, port, label) };
  if (signal.text == NULL || (port->type != ORPLE_TYPE_IMAGE && port->type != ORPLE_TYPE_STACK))
    return check_constant (linker, signal, port, label);

  g_auto (OrpleValue) constant = { 0 };
  if (!g_file_test (signal.text, G_FILE_TEST_IS_REGULAR)
      && orple_value_parse (&constant, port, signal.text, NULL, NULL))
    return signal;

  const OrpleRegistry *registry = orple_library_registry (linker->library);
  const OrpleNodeType *loader
    = port->type == ORPLE_TYPE_STACK ? registry->stack_loader : registry->loader;
  g_autofree Signal *signals = g_new0 (Signal, orple_ports_count (loader->inputs));
  signals[0] = check_constant (linker, signal, &loader->inputs[0], label);
  if (signals[0].fault != NULL)
    return signals[0];
  for (int i = 1; loader->inputs[i].name != NULL; i++)
    signals[i].text = loader->inputs[i].initial;
  return (Signal){
    .type = port->type,
    .instance = add_instance (linker, loader, label, signal.place, signals),
  };
}

static Signal
refuse_source (const Scope *scope, const OrpleTree *wire, const char *label)
{
  const OrplePlace place = orple_graph_place (scope->graph, wire);
  double number = 0;
  if (last_fault_if_full (scope->linker) != NULL)
    return (Signal){ .fault = last_fault_if_full (scope->linker) };
  if (orple_number_parse (wire->text, &number))
    return refuse (scope->linker, place, _ ("%s: %s is a constant, so it goes under 'set'"), label,
                   wire->text);

  const OrpleTree *nodes = orple_graph_nodes (scope->graph);
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  for (const OrplePort *input = scope->graph->inputs; input->name != NULL; input++)
    g_ptr_array_add (names, (gpointer) input->name);
  for (guint i = 0; i < orple_tree_length (nodes); i++)
    g_ptr_array_add (names, orple_tree_at (nodes, i)->key);
  g_ptr_array_add (names, NULL);

  g_autofree char *hint = orple_suggest (wire->text, (const char *const *) names->pdata);
  return refuse (scope->linker, place, _ ("%s: there is no node or input '%s'; %s"), label,
                 wire->text, hint);
}

static Signal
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
    return (Signal){ .type = ORPLE_N_TYPES, .fault = outputs->fault };

  const char *dot = strchr (wire->text, '.');
  const int index = dot != NULL ? orple_names_find (outputs->names, dot + 1) : 0;
  if (index >= 0 && outputs->names[index] != NULL)
    return outputs->signals[index];

  g_autofree char *hint = orple_suggest (dot != NULL ? dot + 1 : "", outputs->names);
  return refuse (scope->linker, orple_graph_place (scope->graph, wire),
                 _ ("%s: there is no output '%s'; %s"), label, wire->text, hint);
}

static Signal
from_wire (const Scope *scope, const OrpleTree *wire, const OrplePort *port, const char *label)
{
  const Signal signal = follow_wire (scope, wire, label);

  /* A fault from upstream may have lost its type. An input that only lacks a value has not. */
  const gboolean is_typed = signal.fault == NULL || signal.fault == scope->linker->program->unbound;
  if (is_typed && !orple_type_feeds (signal.type, port->type)) {
    g_autofree char *why = orple_type_explain_mismatch (signal.type, port->type);
    return refuse (scope->linker, orple_graph_place (scope->graph, wire),
                   _ ("%s cannot be wired to '%s': %s"), label, wire->text, why);
  }
  return check_constant (scope->linker, signal, port, label);
}

static Signal
from_constant (const Scope *scope, const OrpleTree *constant, const OrplePort *port,
               const char *label)
{
  char *text = orple_tree_to_text (constant);
  g_ptr_array_add (scope->linker->texts, text);
  const Signal signal = {
    .text = text,
    .folder = scope->graph->folder,
    .place = orple_graph_place (scope->graph, constant),
  };
  return check_constant (scope->linker, signal, port, label);
}

/* `owner` is the graph that declares the port, if a graph does. */
static Signal
from_default (const OrplePort *port, const OrpleGraph *owner)
{
  Signal signal = { .type = port->type, .text = port->initial };
  if (owner != NULL) {
    signal.folder = owner->folder;
    signal.place = orple_graph_place (
      owner, orple_tree_get (orple_tree_get (owner->root, "inputs"), port->name));
  }
  return signal;
}

static Signal
link_port (const Scope *scope, const OrpleTree *node, const OrpleSignature *signature,
           const OrplePort *port)
{
  g_autofree char *label = g_strconcat (scope->prefix, node->key, ".", port->name, NULL);
  const OrpleTree *wire = orple_tree_get (orple_tree_get (node, "in"), port->name);
  const OrpleTree *constant = orple_tree_get (orple_tree_get (node, "set"), port->name);
  const OrplePlace place = orple_graph_place (scope->graph, node);

  if (wire != NULL && constant != NULL)
    return refuse (scope->linker, place, _ ("%s is both wired and set; remove one"), label);

  Signal signal = from_settings (scope->linker, port, label);
  if (is_empty (signal) && wire != NULL)
    signal = from_wire (scope, wire, port, label);
  if (is_empty (signal) && constant != NULL)
    signal = from_constant (scope, constant, port, label);
  if (is_empty (signal))
    signal = from_default (port, signature->graph);
  if (is_empty (signal) && orple_port_is_required (port))
    return refuse (scope->linker, place,
                   orple_type_names_files (port->type) ? _ ("%s is missing; choose a file")
                   : orple_type_has_pixels (port->type)
                     ? _ ("%s is missing; wire it")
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
      return refuse (scope->linker, orple_graph_place (scope->graph, entry),
                     _ ("%s%s: %s has no input '%s'; %s"), scope->prefix, node->key,
                     orple_tree_get_text (node, "type"), entry->key, hint)
        .fault;
    }
  }
  return NULL;
}

static Signal *
link_built_in (const Scope *scope, const OrpleTree *node, const OrpleNodeType *type,
               const Signal *inputs)
{
  const GError *fault = NULL;
  for (int i = 0; type->inputs[i].name != NULL; i++) {
    if (inputs[i].fault != NULL && (fault == NULL || fault == scope->linker->program->unbound))
      fault = inputs[i].fault;
  }

  g_autofree char *name = g_strconcat (scope->prefix, node->key, NULL);
  const OrpleInstance *instance
    = fault == NULL
        ? add_instance (scope->linker, type, name, orple_graph_place (scope->graph, node), inputs)
        : NULL;

  const OrplePort *ports = orple_node_type_outputs (type);
  Signal *outputs = g_new0 (Signal, orple_ports_count (ports));
  for (int i = 0; ports[i].name != NULL; i++)
    outputs[i] = (Signal){ ports[i].type, instance, i, .fault = fault };
  return outputs;
}

static Outputs
link_bypassed (const Scope *scope, const OrpleTree *node, const OrpleSignature *signature)
{
  Outputs outputs = { .names = orple_signature_output_names (signature) };
  outputs.signals = g_new0 (Signal, g_strv_length ((char **) outputs.names) + 1);

  for (int i = 0; outputs.names[i] != NULL; i++) {
    const OrpleType type = orple_signature_output_type (signature, scope->linker->library, i);
    const OrplePort *port = orple_signature_passage (signature, node, type);
    outputs.signals[i]
      = port != NULL
          ? link_port (scope, node, signature, port)
          : refuse (scope->linker, orple_graph_place (scope->graph, node),
                    _ ("%s%s is bypassed, but no input is wired that could stand for its output"),
                    scope->prefix, node->key);
  }
  return outputs;
}

static Outputs
link_node (const Scope *scope, const OrpleTree *node, const char *cycle)
{
  Linker *linker = scope->linker;
  if (cycle != NULL)
    return (Outputs){ .fault = refuse (linker, orple_graph_place (scope->graph, node),
                                       _ ("the wires form a cycle: %s; remove one"), cycle)
                                 .fault };

  OrpleSignature signature;
  GError *error = NULL;
  const GError *shared = last_fault_if_full (linker);
  if (!orple_signature_find (&signature, linker->library, scope->graph, node,
                             shared == NULL ? &error : NULL))
    return (Outputs){ .fault = shared != NULL ? shared : add_fault (linker, error) };

  const GError *fault = check_port_names (scope, node, signature.inputs);
  if (fault != NULL)
    return (Outputs){ .fault = fault };
  if (orple_node_is_bypassed (node))
    return link_bypassed (scope, node, &signature);

  g_autofree Signal *inputs = g_new0 (Signal, orple_ports_count (signature.inputs) + 1);
  for (int i = 0; signature.inputs[i].name != NULL; i++)
    inputs[i] = link_port (scope, node, &signature, &signature.inputs[i]);

  g_autofree char *prefix = g_strconcat (scope->prefix, node->key, "/", NULL);
  return (Outputs){
    .names = orple_signature_output_names (&signature),
    .signals = signature.type != NULL ? link_built_in (scope, node, signature.type, inputs)
                                      : link_graph (linker, signature.graph, prefix, inputs),
  };
}

static void
add_outlet (const Linker *linker, GArray *outlets, const char *name, Signal signal)
{
  OrpleOutlet outlet = {
    .name = keep (linker, name),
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
add_node_outlets (const Linker *linker, const char *node, const Outputs *outputs)
{
  GArray *outlets = linker->program->node_outputs;
  if (outputs->names == NULL)
    add_outlet (linker, outlets, node, (Signal){ .fault = outputs->fault });
  for (int i = 0; outputs->names != NULL && outputs->names[i] != NULL; i++) {
    g_autofree char *name = g_strconcat (node, ".", outputs->names[i], NULL);
    add_outlet (linker, outlets, name, outputs->signals[i]);
  }
}

/* Returns a signal for each output of the graph. */
static Signal *
link_graph (Linker *linker, const OrpleGraph *graph, const char *prefix, const Signal *inputs)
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
    g_autofree char *name = g_strconcat (prefix, node->key, NULL);
    if (is_own)
      linker->own_node = keep (linker, name);
    scope.nodes[position] = link_node (&scope, node, scope.order.cycles[position]);
    if (is_own)
      add_node_outlets (linker, name, &scope.nodes[position]);
  }
  linker->own_node = outer_node;

  Signal *signals = g_new0 (Signal, orple_tree_length (outputs) + 1);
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

static Signal *
link_inputs (Linker *linker, const OrpleGraph *graph)
{
  const int n = orple_ports_count (graph->inputs);
  Signal *inputs = g_new0 (Signal, n + 1);
  g_autoptr (GString) missing = g_string_new (NULL);
  int n_missing = 0;

  for (int i = 0; i < n; i++) {
    const OrplePort *port = &graph->inputs[i];
    inputs[i] = from_settings (linker, port, port->name);
    if (is_empty (inputs[i]))
      inputs[i] = from_default (port, graph);
    if (is_empty (inputs[i]) && orple_port_is_required (port))
      g_string_append_printf (missing, "%s'%s'", n_missing++ > 0 ? ", " : "", port->name);
  }

  if (n_missing > 0)
    orple_fail (
      &linker->program->unbound, ORPLE_ERROR_USAGE,
      NGETTEXT ("%s: the input %s is missing", "%s: the inputs %s are missing", n_missing),
      graph->path, missing->str);
  for (int i = 0; i < n; i++) {
    if (is_empty (inputs[i]) && orple_port_is_required (&graph->inputs[i]))
      inputs[i].fault = linker->program->unbound;
  }
  return inputs;
}

OrpleProgram *
orple_link (const OrpleGraph *graph, OrpleLibrary *library, const OrpleSetting *settings,
            guint n_settings, GError **error)
{
  if (!orple_graph_check_nesting (graph, library, error))
    return NULL;
  for (guint i = 0; i < n_settings; i++) {
    if (!orple_graph_check_setting (graph, library, settings[i].name, error))
      return NULL;
  }

  g_autoptr (OrpleProgram) program = orple_program_new ();
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  Linker linker = { library, program, settings, n_settings, texts, graph->file, NULL, NULL };
  g_autofree Signal *inputs = link_inputs (&linker, graph);
  g_free (link_graph (&linker, graph, "", inputs));

  if (linker.fatal != NULL) {
    g_propagate_error (error, linker.fatal);
    return NULL;
  }
  return g_steal_pointer (&program);
}
