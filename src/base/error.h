/* The one error domain, and helpers that phrase errors alike everywhere. */
#pragma once

#include <glib.h>
#include <stdint.h>

#define ORPLE_ERROR (orple_error_quark ())

typedef enum {
  ORPLE_ERROR_USAGE, /* the caller asked for something that makes no sense */
  ORPLE_ERROR_GRAPH,
  ORPLE_ERROR_FILE,
  ORPLE_ERROR_LIMIT,
  ORPLE_ERROR_CANCELLED,
} OrpleErrorCode;

/* A place in a text file. `file` is borrowed, and NULL for the caller's own arguments. */
typedef struct {
  const char *file;
  int line;
} OrplePlace;

GQuark orple_error_quark (void);

/* These set `error` and return FALSE, so that a caller can return their result. */
gboolean orple_fail (GError **error, OrpleErrorCode code, const char *format, ...)
  G_GNUC_PRINTF (3, 4);
gboolean orple_fail_at (GError **error, OrplePlace place, const char *format, ...)
  G_GNUC_PRINTF (3, 4);
/* "path: action: what errno says" */
gboolean orple_fail_errno (GError **error, const char *path, const char *action);

/* Refuses an image that is empty or past the limits. */
gboolean orple_check_size (int64_t width, int64_t height, GError **error);
