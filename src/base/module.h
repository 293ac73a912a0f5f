/* Parts whose libraries are slow to start, and are loaded only when they are used. */
#pragma once

#include <glib.h>

/* Data that the module `name` exports. A module is never unloaded. For any thread. */
gconstpointer orple_module_symbol (const char *name, const char *symbol, GError **error);
