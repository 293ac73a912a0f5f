#include "ops/monitor.h"

#include "base/error.h"
#include "base/i18n.h"

enum { BYTES_FOR_A_NODE = 80 };

static gboolean
proceed (OrpleMonitor *monitor, double fraction)
{
  OrpleShopMonitor *self = (OrpleShopMonitor *) monitor;
  self->furthest = fraction > self->furthest ? MIN (fraction, 1) : self->furthest;
  return orple_workshop_proceed (self->shop, self->furthest, &self->error);
}

OrpleShopMonitor
orple_shop_monitor (OrpleWorkshop shop)
{
  return (OrpleShopMonitor){
    { proceed, orple_team_new (orple_engine_options (shop.engine).threads), 0, 1 }, shop
  };
}

void
orple_shop_monitor_clear (OrpleShopMonitor *monitor)
{
  orple_team_free (monitor->monitor.team);
  g_clear_error (&monitor->error);
}

gboolean
orple_shop_monitor_check (OrpleShopMonitor *monitor, GError **error)
{
  if (monitor->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&monitor->error));
  return FALSE;
}

gboolean
orple_check_solver_memory (OrpleSize size, GError **error)
{
  const guint64 bytes = (guint64) (size.width * size.height) * BYTES_FOR_A_NODE;
  if (bytes <= orple_usable_memory ())
    return TRUE;
  g_autofree char *needed = g_format_size (bytes);
  return orple_fail (error, ORPLE_ERROR_LIMIT,
                     _ ("solving for %dx%d nodes needs %s, which is more memory than there is"),
                     (int) size.width, (int) size.height, needed);
}
