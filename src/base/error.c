#include "base/error.h"

#include <errno.h>
#include <inttypes.h>

#include "base/i18n.h"
#include "base/limits.h"

GQuark
orple_error_quark (void)
{
  return g_quark_from_static_string ("orple-error");
}

gboolean
orple_fail (GError **error, OrpleErrorCode code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (ORPLE_ERROR, code, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
orple_fail_at (GError **error, OrplePlace place, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (place.file == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, "%s", message);
  return orple_fail (error, ORPLE_ERROR_GRAPH, "%s:%d: %s", place.file, place.line, message);
}

gboolean
orple_fail_errno (GError **error, const char *path, const char *action)
{
  return orple_fail (error, ORPLE_ERROR_FILE, "%s: %s: %s", path, action, g_strerror (errno));
}

gboolean
orple_check_size (int64_t width, int64_t height, GError **error)
{
  if (width < 1 || height < 1)
    return orple_fail (error, ORPLE_ERROR_LIMIT,
                       _ ("an image of %" PRId64 "x%" PRId64 " has no pixels"), width, height);
  if (width > ORPLE_MAX_SIDE || height > ORPLE_MAX_SIDE || width * height > ORPLE_MAX_PIXELS)
    return orple_fail (error, ORPLE_ERROR_LIMIT,
                       _ ("an image of %" PRId64 "x%" PRId64 " is too large; the limit is %d "
                          "pixels a side and %" PRId64 " in all"),
                       width, height, ORPLE_MAX_SIDE, ORPLE_MAX_PIXELS);
  return TRUE;
}
