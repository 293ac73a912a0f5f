#include "edit/colours.h"

#include "edit/edit-private.h"

static int
code_of (double part)
{
  return (int) lround (CLAMP (part, 0, 1) * UINT8_MAX);
}

OrpleColour
orple_colour_to_codes (OrpleColour colour)
{
  return (OrpleColour){ code_of (colour.red) / 255.0, code_of (colour.green) / 255.0,
                        code_of (colour.blue) / 255.0, code_of (colour.alpha) / 255.0 };
}

static OrpleTree *
colour_new (OrpleColour colour)
{
  const double parts[] = { colour.red, colour.green, colour.blue, colour.alpha };
  g_autoptr (OrpleTree) list = orple_tree_new (ORPLE_TREE_LIST);
  g_autoptr (GString) codes = g_string_new ("#");
  gboolean has_codes = TRUE;
  for (int i = 0; i < (colour.alpha == 1 ? 3 : 4); i++) {
    has_codes &= code_of (parts[i]) / 255.0 == parts[i];
    g_string_append_printf (codes, "%02x", code_of (parts[i]));
    orple_tree_append (list, orple_number_new (parts[i]));
  }

  if (has_codes)
    return orple_tree_new_text (codes->str);
  return orple_colour_is_grey (colour) && colour.alpha == 1 ? orple_number_new (colour.red)
                                                            : g_steal_pointer (&list);
}

char *
orple_colour_print (OrpleColour colour)
{
  g_autoptr (OrpleTree) tree = colour_new (colour);
  return orple_tree_to_text (tree);
}

char *
orple_ramp_print (const GArray *stops)
{
  g_autoptr (OrpleTree) list = orple_tree_new (ORPLE_TREE_LIST);
  for (guint i = 0; i < stops->len; i++) {
    OrpleTree *stop = orple_tree_new (ORPLE_TREE_LIST);
    orple_tree_append (stop, orple_number_new (g_array_index (stops, OrpleStop, i).position));
    orple_tree_append (stop, colour_new (g_array_index (stops, OrpleStop, i).colour));
    orple_tree_append (list, stop);
  }
  return orple_tree_to_text (list);
}
