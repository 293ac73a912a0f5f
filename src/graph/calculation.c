#include "graph/calculation.h"

const OrpleValue *
orple_operand (const OrpleCalculation *calculation, const char *port)
{
  const int index = orple_ports_find (calculation->ports, port);
  g_assert (index >= 0);
  return &calculation->feeds[index].value;
}

double
orple_operand_number (const OrpleCalculation *calculation, const char *port)
{
  return orple_operand (calculation, port)->number;
}

/* Adding 0 turns -0 into 0. */
char *
orple_result_print (OrpleValue value)
{
  if (value.type != ORPLE_TYPE_COLOUR)
    return isfinite (value.number) ? orple_number_print (value.number + 0.0) : NULL;

  g_autofree char *red = orple_result_print (orple_result (value.colour.red));
  g_autofree char *green = orple_result_print (orple_result (value.colour.green));
  g_autofree char *blue = orple_result_print (orple_result (value.colour.blue));
  g_autofree char *alpha = orple_result_print (orple_result (value.colour.alpha));
  return red != NULL && green != NULL && blue != NULL && alpha != NULL
           ? g_strdup_printf ("[%s, %s, %s, %s]", red, green, blue, alpha)
           : NULL;
}

char *
orple_adapt_number (OrpleType type, const char *text, const OrplePort *port)
{
  double number = 0;
  gboolean truth = FALSE;
  if (!orple_type_is_numeric (type) || type == port->type)
    return NULL;
  if (type == ORPLE_TYPE_BOOL && orple_bool_parse (text, &truth))
    number = truth;
  else if (!orple_number_parse (text, &number))
    return NULL;

  const double whole = floor (number + 0.5);
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  if (port->type == ORPLE_TYPE_TEXT && number != whole)
    return g_strdup (g_ascii_formatd (digits, sizeof digits, "%g", number));
  if (port->type == ORPLE_TYPE_BOOL)
    return g_strdup (whole > 0 ? "true" : "false");
  if (port->type == ORPLE_TYPE_CHOICE && port->choices != NULL && whole >= 0
      && whole < g_strv_length ((char **) port->choices))
    return g_strdup (port->choices[(int) whole]);
  return orple_result_print (orple_result (port->type == ORPLE_TYPE_INT ? whole : number));
}
