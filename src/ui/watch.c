#include "ui/watch.h"

enum { REST_MILLISECONDS = 200 };

struct _OrpleWatch {
  GObject parent;
  GHashTable *monitors; /* by path */
  guint timer;
};

G_DEFINE_FINAL_TYPE (OrpleWatch, orple_watch, G_TYPE_OBJECT)

static void
announce (gpointer data)
{
  OrpleWatch *watch = data;
  watch->timer = 0;
  g_signal_emit_by_name (watch, "changed");
}

static void
on_change (OrpleWatch *watch)
{
  g_clear_handle_id (&watch->timer, g_source_remove);
  watch->timer = g_timeout_add_once (REST_MILLISECONDS, announce, watch);
}

void
orple_watch_files (OrpleWatch *watch, const char *const *paths)
{
  g_autoptr (GHashTable) old = watch->monitors;
  watch->monitors = g_hash_table_new_similar (old);

  for (const char *const *path = paths; *path != NULL; path++) {
    GFileMonitor *monitor = g_hash_table_lookup (old, *path);
    if (g_hash_table_contains (watch->monitors, *path))
      continue;
    if (monitor != NULL) {
      g_hash_table_insert (watch->monitors, g_strdup (*path), g_object_ref (monitor));
      continue;
    }

    g_autoptr (GFile) file = g_file_new_for_path (*path);
    monitor = g_file_monitor (file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (monitor != NULL) {
      g_signal_connect_object (monitor, "changed", G_CALLBACK (on_change), watch,
                               G_CONNECT_SWAPPED);
      g_hash_table_insert (watch->monitors, g_strdup (*path), monitor);
    }
  }
}

static void
finalize (GObject *object)
{
  OrpleWatch *watch = ORPLE_WATCH (object);
  g_clear_handle_id (&watch->timer, g_source_remove);
  g_hash_table_unref (watch->monitors);
  G_OBJECT_CLASS (orple_watch_parent_class)->finalize (object);
}

static void
orple_watch_class_init (OrpleWatchClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  g_signal_new ("changed", ORPLE_TYPE_WATCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
orple_watch_init (OrpleWatch *watch)
{
  watch->monitors = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_object_unref);
}
