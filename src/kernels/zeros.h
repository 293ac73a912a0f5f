/* Memory for large arrays. */
#pragma once

#include <glib.h>

/* Aligned, and in huge pages if it is large. Free it with g_free(). */
gpointer orple_zeros (gsize bytes);
#define ORPLE_ZEROS(type, n) ((type *) orple_zeros ((gsize) (n) * sizeof (type)))
