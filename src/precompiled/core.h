/* What nearly every file includes. Only builds with a sanitizer use it, so that the others still
 * show a missing include. */
#include <glib.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>
