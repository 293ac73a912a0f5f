#include "fuzz/mutate.h"

#include <string.h>

#include "graph/value.h"
#include "nodes/registry.h"

static const char *
pick (const char *const *texts, GRand *random)
{
  return texts[g_rand_int (random) % g_strv_length ((char **) texts)];
}

static const char *
pick_number (GRand *random)
{
  static const char *const numbers[]
    = { "0",      "-0",     "1",          "-1",          "2",
        "20",     "-40",    "0.0000001",  "0.9999999",   "1999.9999",
        "65536",  "999999", "999999.9",   "1000000",     "-1000000",
        "1e15",   "1e38",   "1e308",      "-1e308",      "1e-30",
        "1e-308", "5e-324", "2147483647", "-2147483648", "2305843009213693952",
        NULL };
  return pick (numbers, random);
}

gboolean
fuzz_push_number (GString *text, GRand *random)
{
  gsize start = g_rand_int (random) % (text->len + 1);
  start += strcspn (text->str + start, "0123456789");
  if (text->str[start] == '\0')
    return FALSE;
  while (start > 0 && strchr ("0123456789.-", text->str[start - 1]) != NULL)
    start--;
  g_string_erase (text, (gssize) start, (gssize) strspn (text->str + start, "0123456789.-"));
  g_string_insert (text, (gssize) start, pick_number (random));
  return TRUE;
}

static const OrpleNodeType *
pick_type (GRand *random)
{
  const OrpleNodeType *picked = orple_registry.families[0].types[0];
  guint n_seen = 0;
  for (const OrpleNodeFamily *family = orple_registry.families; family->title != NULL; family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++)
      picked = g_rand_int (random) % ++n_seen == 0 ? *type : picked;
  }
  return picked;
}

static char *
pick_constant (const OrplePort *port, GRand *random)
{
  if (port->choices != NULL)
    return g_strdup (pick (port->choices, random));
  if (port->type == ORPLE_TYPE_BOOL)
    return g_strdup (g_rand_boolean (random) ? "true" : "false");
  if (port->type == ORPLE_TYPE_NUMBERS)
    return g_strdup_printf ("[%s, 1, 2, 0]", pick_number (random));
  if (port->type != ORPLE_TYPE_NUMBER && port->type != ORPLE_TYPE_INT)
    return NULL;
  const double number = g_ascii_strtod (pick_number (random), NULL);
  return orple_number_print (
    CLAMP (port->type == ORPLE_TYPE_INT ? round (number) : number, port->min, port->max));
}

void
fuzz_invent_graph (GString *text, GRand *random)
{
  static const char *const images[] = {
    "load, set: {path: a.png}",
    "load, set: {path: g.asc}",
    "rock, set: {width: 1, height: 1}",
    "ramp, set: {width: 1000000, height: 1}",
    "shape, set: {width: 4000, height: 1000000}",
    NULL,
  };
  /* Each is named after its type. */
  static const char *const sources[ORPLE_N_TYPES] = {
    [ORPLE_TYPE_PYRAMID] = "laplacian, in: {image: image}",
    [ORPLE_TYPE_STACK] = "add-frame, in: {image: image}",
    [ORPLE_TYPE_DOTS] = "fractal-seed",
    [ORPLE_TYPE_POINTS] = "load-points, set: {path: p.csv}",
    [ORPLE_TYPE_LINES] = "load-lines, set: {path: p.csv}",
  };
  const OrpleNodeType *type = pick_type (random);
  g_autoptr (GString) wires = g_string_new (NULL);
  g_autoptr (GString) constants = g_string_new (NULL);
  gboolean is_written[ORPLE_N_TYPES] = { [ORPLE_TYPE_IMAGE] = TRUE };
  g_string_printf (text, "orple: 1\noutputs: {r: out}\nnodes:\n  image: {type: %s}\n",
                   pick (images, random));

  for (const OrplePort *port = type->inputs; port->name != NULL; port++) {
    if (!orple_port_is_required (port) && g_rand_int_range (random, 0, 3) > 0)
      continue;
    const char *source = orple_type_names[port->type];
    if (sources[port->type] != NULL && !is_written[port->type]) {
      g_string_append_printf (text, "  %s: {type: %s}\n", source, sources[port->type]);
      is_written[port->type] = TRUE;
    }
    g_autofree char *constant = pick_constant (port, random);
    if (is_written[port->type])
      g_string_append_printf (wires, "%s: %s, ", port->name, source);
    else if (constant != NULL)
      g_string_append_printf (constants, "%s: %s, ", port->name, constant);
  }
  g_string_append_printf (text, "  out: {type: %s, in: {%s}, set: {%s}}\n", type->name, wires->str,
                          constants->str);
}
