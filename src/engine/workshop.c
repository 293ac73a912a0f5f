#include "engine/workshop.h"

#include "base/error.h"
#include "base/i18n.h"

enum { POLL_MICROSECONDS = 10000 };

gboolean
orple_workshop_proceed (OrpleWorkshop shop, double fraction, GError **error)
{
  return shop.watcher == NULL
         || shop.watcher->proceed (shop.watcher, shop.start + fraction * shop.span)
         || orple_fail (error, ORPLE_ERROR_CANCELLED, _ ("interrupted"));
}

gboolean
orple_workshop_await (OrpleWorkshop shop, OrpleJob *job, double fraction, GError **error)
{
  do {
    if (!orple_workshop_proceed (shop, fraction, error))
      return FALSE;
  } while (!orple_job_wait (job, POLL_MICROSECONDS));
  return TRUE;
}
