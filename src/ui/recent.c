#include "ui/recent.h"

enum { MOST_RECENT = 8 };

GStrv
orple_recent_paths (GSettings *settings)
{
  g_autoptr (GVariant) value = g_settings_get_value (settings, "recent");
  g_autofree const char **paths = g_variant_get_bytestring_array (value, NULL);
  g_autoptr (GStrvBuilder) found = g_strv_builder_new ();
  for (const char **path = paths; *path != NULL; path++) {
    if (g_file_test (*path, G_FILE_TEST_IS_REGULAR))
      g_strv_builder_add (found, *path);
  }
  return g_strv_builder_end (found);
}

void
orple_recent_add (GSettings *settings, const char *path)
{
  g_auto (GStrv) before = orple_recent_paths (settings);
  const char *paths[MOST_RECENT] = { path };
  int n = 1;
  for (char **other = before; *other != NULL && n < MOST_RECENT; other++) {
    if (!g_str_equal (*other, path))
      paths[n++] = *other;
  }
  g_settings_set_value (settings, "recent", g_variant_new_bytestring_array (paths, n));
}
