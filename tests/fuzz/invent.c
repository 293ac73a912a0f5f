#include "fuzz/invent.h"

#include "fuzz/mutate.h"
#include "graph/signature.h"
#include "nodes/registry.h"

static gboolean
one_in (int n, GRand *random)
{
  return g_rand_int_range (random, 0, n) == 0;
}

static const OrpleNodeType *
pick_type (GRand *random)
{
  const OrpleNodeType *picked = orple_registry.families[0].types[0];
  int n_seen = 0;
  for (const OrpleNodeFamily *family = orple_registry.families; family->title != NULL; family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++)
      picked = one_in (++n_seen, random) ? *type : picked;
  }
  return picked;
}

/* NULL if the port takes none. */
static char *
pick_constant (const OrplePort *port, GRand *random)
{
  const char *number = fuzz_pick_number (random);
  const double value = g_ascii_strtod (number, NULL);
  if (port->choices != NULL)
    return g_strdup (fuzz_pick (port->choices, random));

  switch (port->type) {
  case ORPLE_TYPE_BOOL:
    return g_strdup (g_rand_boolean (random) ? "true" : "false");
  case ORPLE_TYPE_INT:
    return orple_number_print (CLAMP (round (value), port->min, port->max));
  case ORPLE_TYPE_NUMBER:
    return orple_number_print (CLAMP (value, port->min, port->max));
  case ORPLE_TYPE_IMAGE:
  case ORPLE_TYPE_COLOUR:
  case ORPLE_TYPE_NUMBERS:
  case ORPLE_TYPE_RAMP:
    return g_strdup_printf (g_rand_boolean (random) ? "[%s, 1, 2, 0]" : "%s", number);
  case ORPLE_TYPE_CURVE:
  case ORPLE_TYPE_KEYS:
    return g_strdup_printf ("[[%s, 1], [1e300, %s]]", number, fuzz_pick_number (random));
  case ORPLE_TYPE_PATH:
  case ORPLE_TYPE_PATHS:
    return g_strdup (fuzz_pick (ORPLE_CHOICES ("a.png", "b.tif", "g.asc", "p.csv"), random));
  default:
    return NULL;
  }
}

/* `latest` has the wire that gives each type. The nodes that start one are named after it. */
static void
add_node (GString *text, const char *name, const char **latest, GRand *random)
{
  static const char *const starts[ORPLE_N_TYPES] = {
    [ORPLE_TYPE_PYRAMID] = "laplacian, in: {image: image}",
    [ORPLE_TYPE_STACK] = "add-frame, in: {image: image}",
    [ORPLE_TYPE_DOTS] = "fractal-seed",
    [ORPLE_TYPE_POINTS] = "load-points, set: {path: p.csv}",
    [ORPLE_TYPE_LINES] = "load-lines, set: {path: p.csv}",
  };
  const OrpleNodeType *type = pick_type (random);
  g_autoptr (GString) wires = g_string_new (NULL);
  g_autoptr (GString) constants = g_string_new (NULL);

  for (const OrplePort *port = type->inputs; port->name != NULL; port++) {
    if (!orple_port_is_required (port) && !one_in (3, random))
      continue;
    if (latest[port->type] == NULL && starts[port->type] != NULL) {
      latest[port->type] = orple_type_names[port->type];
      g_string_append_printf (text, "  %s: {type: %s}\n", latest[port->type], starts[port->type]);
    }
    g_autofree char *constant = pick_constant (port, random);
    if (latest[port->type] != NULL && (constant == NULL || !one_in (4, random)))
      g_string_append_printf (wires, "%s: %s, ", port->name, latest[port->type]);
    else if (constant != NULL)
      g_string_append_printf (constants, "%s: %s, ", port->name, constant);
  }
  g_string_append_printf (text, "  %s: {type: %s, in: {%s}, set: {%s}}\n", name, type->name,
                          wires->str, constants->str);

  const OrplePort *outputs = orple_node_type_outputs (type);
  const OrplePort *output = &outputs[g_rand_int_range (random, 0, orple_ports_count (outputs))];
  g_autofree char *wire = g_strconcat (name, ".", output->name, NULL);
  latest[output->type] = g_intern_string (wire);
}

void
fuzz_invent_graph (GString *text, GRand *random)
{
  static const char *const names[] = { "first", "second", "last" };
  const char *const *images = ORPLE_CHOICES (
    "load, set: {path: a.png}", "load, set: {path: g.asc}", "invert, set: {image: 0.5}",
    "rock, set: {width: 1, height: 1}", "ramp, set: {width: 1000000, height: 1}",
    "shape, set: {width: 4000, height: 1000000}");
  const char *latest[ORPLE_N_TYPES] = { [ORPLE_TYPE_IMAGE] = "image" };
  g_string_printf (text, "orple: 1\nnodes:\n  image: {type: %s}\n", fuzz_pick (images, random));
  for (gsize i = g_rand_int (random) % G_N_ELEMENTS (names); i < G_N_ELEMENTS (names); i++)
    add_node (text, names[i], latest, random);

  g_string_append (text, "outputs: {");
  for (OrpleType type = 0; type < ORPLE_N_TYPES; type++) {
    if (latest[type] != NULL && orple_type_has_pixels (type))
      g_string_append_printf (text, "%s: %s, ", orple_type_names[type], latest[type]);
  }
  g_string_append (text, "}\n");
}

static void
add_settings (GString *text, const char *prefix, const OrplePort *ports, GRand *random)
{
  for (const OrplePort *port = ports; port->name != NULL; port++) {
    g_autofree char *constant = one_in (4, random) ? pick_constant (port, random) : NULL;
    if (constant != NULL)
      g_string_append_printf (text, "%s%s=%s\n", prefix, port->name, constant);
  }
}

void
fuzz_invent_arguments (GString *text, GRand *random)
{
  g_auto (GStrv) names = orple_library_preset_names (fuzz_library ());
  const char *name = fuzz_pick ((const char *const *) names, random);
  const OrpleGraph *preset = orple_library_preset (fuzz_library (), name, NULL);
  g_string_printf (text, "%s\n-o\nout.tif\n", name);

  const char *picture = fuzz_pick (ORPLE_CHOICES ("a.png", "b.tif", "g.asc"), random);
  for (const OrplePort *port = preset->inputs; port->name != NULL; port++) {
    if (orple_type_has_pixels (port->type) && (orple_port_is_required (port) || one_in (2, random)))
      g_string_append_printf (text, "%s=%s\n", port->name,
                              orple_type_has_features (port->type) ? "p.csv" : picture);
  }
  add_settings (text, "", preset->inputs, random);

  const OrpleTree *nodes = orple_graph_nodes (preset);
  if (orple_tree_length (nodes) == 0)
    return;
  const OrpleTree *node = orple_tree_at (nodes, g_rand_int (random) % orple_tree_length (nodes));
  g_autofree char *prefix = g_strconcat (node->key, ".", NULL);
  OrpleSignature signature;
  if (orple_signature_find (&signature, fuzz_library (), preset, node, NULL))
    add_settings (text, prefix, signature.inputs, random);
}
