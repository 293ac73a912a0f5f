#include "base/module.h"

#include <gmodule.h>
#include <pthread.h>

#include "base/error.h"
#include "base/folders.h"
#include "base/i18n.h"
#include "config.h"

/* In a build folder, every program lies in a folder beside src. */
static char *
find_module (const char *name)
{
  g_autofree char *file = g_strdup_printf ("orple-%s." G_MODULE_SUFFIX, name);
  g_autofree char *folder = orple_find_folder (ORPLE_MODULE_DIR, "../src");
  return g_build_filename (folder, file, NULL);
}

gconstpointer
orple_module_symbol (const char *name, const char *symbol, GError **error)
{
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  g_autofree char *path = find_module (name);
  gpointer data = NULL;

  pthread_mutex_lock (&lock);
  GModule *module = g_module_open (path, G_MODULE_BIND_LOCAL | G_MODULE_BIND_LAZY);
  if (module == NULL || !g_module_symbol (module, symbol, &data))
    orple_fail (error, ORPLE_ERROR_FILE, _ ("this Orple was installed without its module '%s': %s"),
                name, g_module_error ());
  pthread_mutex_unlock (&lock);
  return data;
}
