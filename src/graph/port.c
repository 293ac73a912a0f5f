#include "graph/port.h"

#include "base/i18n.h"
#include "base/suggest.h"
#include "graph/value.h"

const char *const orple_type_names[] = {
  [ORPLE_TYPE_IMAGE] = "image",     [ORPLE_TYPE_PYRAMID] = "pyramid",
  [ORPLE_TYPE_NUMBER] = "number",   [ORPLE_TYPE_INT] = "int",
  [ORPLE_TYPE_BOOL] = "bool",       [ORPLE_TYPE_CHOICE] = "choice",
  [ORPLE_TYPE_COLOUR] = "colour",   [ORPLE_TYPE_RAMP] = "ramp",
  [ORPLE_TYPE_NUMBERS] = "numbers", [ORPLE_TYPE_TEXT] = "text",
  [ORPLE_TYPE_PATH] = "path",       [ORPLE_TYPE_PATHS] = "paths",
  [ORPLE_TYPE_STACK] = "stack",     [ORPLE_TYPE_CURVE] = "curve",
  [ORPLE_TYPE_DOTS] = "dots",       [ORPLE_TYPE_KEYS] = "keys",
  [ORPLE_TYPE_POINTS] = "points",   [ORPLE_TYPE_LINES] = "lines",
  [ORPLE_TYPE_TABLE] = "table",     [ORPLE_TYPE_STROKES] = "strokes",
  [ORPLE_N_TYPES] = NULL,
};

gboolean
orple_type_has_pixels (OrpleType type)
{
  return type == ORPLE_TYPE_IMAGE || type == ORPLE_TYPE_PYRAMID || type == ORPLE_TYPE_STACK
         || type == ORPLE_TYPE_DOTS || type == ORPLE_TYPE_TABLE || orple_type_has_features (type);
}

gboolean
orple_type_has_features (OrpleType type)
{
  return type == ORPLE_TYPE_POINTS || type == ORPLE_TYPE_LINES;
}

gboolean
orple_type_is_numeric (OrpleType type)
{
  return type == ORPLE_TYPE_NUMBER || type == ORPLE_TYPE_INT || type == ORPLE_TYPE_BOOL;
}

gboolean
orple_type_names_files (OrpleType type)
{
  return type == ORPLE_TYPE_PATH || type == ORPLE_TYPE_PATHS;
}

gboolean
orple_type_feeds (OrpleType from, OrpleType to)
{
  if (from == to)
    return TRUE;
  if (orple_type_is_numeric (from))
    return orple_type_is_numeric (to) || to == ORPLE_TYPE_NUMBERS || to == ORPLE_TYPE_COLOUR
           || to == ORPLE_TYPE_IMAGE || to == ORPLE_TYPE_CHOICE || to == ORPLE_TYPE_TEXT;
  return (from == ORPLE_TYPE_COLOUR && to == ORPLE_TYPE_IMAGE)
         || (from == ORPLE_TYPE_PATH && to == ORPLE_TYPE_PATHS)
         || (from == ORPLE_TYPE_CHOICE && to == ORPLE_TYPE_TEXT);
}

char *
orple_type_explain_mismatch (OrpleType from, OrpleType to)
{
  if (from == ORPLE_TYPE_IMAGE && to == ORPLE_TYPE_PYRAMID)
    return g_strdup (_ ("it takes a pyramid, not an image; put a laplacian node between them"));
  if (from == ORPLE_TYPE_PYRAMID && to == ORPLE_TYPE_IMAGE)
    return g_strdup (
      _ ("it takes an image, not a pyramid; put a collapse or band node between them"));
  if (from == ORPLE_TYPE_IMAGE && to == ORPLE_TYPE_STACK)
    return g_strdup (_ ("it takes a stack, not an image; put an add-frame node between them"));
  if (from == ORPLE_TYPE_STACK && to == ORPLE_TYPE_IMAGE)
    return g_strdup (_ ("it takes an image, not a stack; put a pick-frame node between them"));
  return g_strdup_printf (_ ("it takes the type %s, not %s"), orple_type_names[to],
                          orple_type_names[from]);
}

gboolean
orple_port_is_required (const OrplePort *port)
{
  return port->initial == NULL && !port->optional;
}

char *
orple_port_describe_range (const OrplePort *port)
{
  g_autofree char *min = orple_number_print (port->min);
  g_autofree char *max = orple_number_print (port->max);

  if (isfinite (port->min) && isfinite (port->max))
    return g_strdup_printf (_ ("%s to %s"), min, max);
  if (isfinite (port->min))
    return g_strdup_printf (_ ("at least %s"), min);
  return isfinite (port->max) ? g_strdup_printf (_ ("at most %s"), max) : NULL;
}

int
orple_ports_count (const OrplePort *ports)
{
  int n = 0;
  while (ports[n].name != NULL)
    n++;
  return n;
}

int
orple_ports_find (const OrplePort *ports, const char *name)
{
  for (int i = 0; ports[i].name != NULL; i++) {
    if (g_str_equal (ports[i].name, name))
      return i;
  }
  return -1;
}

char *
orple_ports_suggest (const OrplePort *ports, const char *wrong)
{
  const int n = orple_ports_count (ports);
  g_autofree const char **names = g_new0 (const char *, n + 1);
  for (int i = 0; i < n; i++)
    names[i] = ports[i].name;
  return orple_suggest (wrong, names);
}

int
orple_names_find (const char *const *names, const char *name)
{
  for (int i = 0; names[i] != NULL; i++) {
    if (g_str_equal (names[i], name))
      return i;
  }
  return -1;
}
