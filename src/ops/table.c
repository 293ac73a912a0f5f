#include "ops/table.h"

#include "engine/render.h"

GArray *
orple_table_read (OrpleTable table, OrpleWorkshop shop, GError **error)
{
  OrpleView view;
  const gboolean is_done = orple_render_whole (shop, table.values, &view, error);
  g_autofree float *values = orple_view_row (&view, 0, 0);
  if (!is_done)
    return NULL;
  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (float)), values + view.rect.width,
                              (guint) values[0] * (guint) view.rect.width);
}
