/* What nearly every file includes, for -Dprecompile=true. */
#include <glib.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>
