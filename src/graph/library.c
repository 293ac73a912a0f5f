#include "graph/library.h"

#include <gio/gio.h>
#include <stdlib.h>
#include <string.h>

#include "built-in-graphs.h"

#define SUFFIX ".orple"
#define BUILT_IN_FOLDER "/orple/graphs/"

struct OrpleLibrary {
  const OrpleRegistry *registry;
  GPtrArray *folders;
  GHashTable *files;    /* real path to OrpleGraph */
  GHashTable *refusals; /* real path to GError */
  GHashTable *built_in; /* name to OrpleGraph */
};

OrpleLibrary *
orple_library_new (const OrpleRegistry *registry)
{
  OrpleLibrary *library = g_new0 (OrpleLibrary, 1);
  library->registry = registry;
  library->files
    = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) orple_graph_free);
  library->built_in = g_hash_table_new_similar (library->files);
  library->refusals
    = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_error_free);
  library->folders = g_ptr_array_new_with_free_func (g_free);

  const char *search_path = g_getenv ("ORPLE_PATH");
  g_auto (GStrv) folders
    = g_strsplit (search_path != NULL ? search_path : "", G_SEARCHPATH_SEPARATOR_S, -1);
  for (char **folder = folders; *folder != NULL; folder++) {
    if (**folder != '\0')
      g_ptr_array_add (library->folders, g_strdup (*folder));
  }
  g_ptr_array_add (library->folders, orple_user_presets_folder ());
  return library;
}

void
orple_library_free (OrpleLibrary *library)
{
  g_hash_table_unref (library->files);
  g_hash_table_unref (library->built_in);
  g_hash_table_unref (library->refusals);
  g_ptr_array_unref (library->folders);
  g_free (library);
}

const OrpleRegistry *
orple_library_registry (const OrpleLibrary *library)
{
  return library->registry;
}

const OrpleNodeType *
orple_library_node_type (const OrpleLibrary *library, const char *name)
{
  for (const OrpleNodeFamily *family = library->registry->families; family->title != NULL;
       family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++) {
      if (g_str_equal ((*type)->name, name))
        return *type;
    }
  }
  return NULL;
}

gboolean
orple_is_graph_path (const char *name)
{
  return strchr (name, '/') != NULL || strchr (name, '.') != NULL;
}

const OrpleGraph *
orple_library_file (OrpleLibrary *library, const char *path, const char *folder, GError **error)
{
  const char *relative = g_str_has_prefix (path, "./") ? path + 2 : path;
  g_autofree char *full = folder == NULL || g_path_is_absolute (path) ? g_strdup (path)
                          : g_str_equal (folder, ".")                 ? g_strdup (relative)
                                                      : g_build_filename (folder, relative, NULL);

  /* One file is one graph, however its path is spelled: that is how recursion is seen. */
  g_autofree char *real = realpath (full, NULL);
  const char *key = real != NULL ? real : full;
  OrpleGraph *graph = g_hash_table_lookup (library->files, key);
  if (graph != NULL)
    return graph;

  /* Thousands of nodes may name one bad file. */
  const GError *refusal = g_hash_table_lookup (library->refusals, key);
  if (refusal != NULL) {
    g_propagate_error (error, g_error_copy (refusal));
    return NULL;
  }

  /* The pictures of a linked graph lie beside the file itself. */
  GError *why = NULL;
  graph = orple_graph_read (g_file_test (full, G_FILE_TEST_IS_SYMLINK) ? key : full, &why);
  if (graph != NULL) {
    g_hash_table_insert (library->files, g_strdup (key), graph);
    return graph;
  }
  if (real != NULL)
    g_hash_table_insert (library->refusals, g_strdup (key), g_error_copy (why));
  g_propagate_error (error, why);
  return NULL;
}

static const OrpleGraph *
built_in_preset (OrpleLibrary *library, const char *file, GError **error)
{
  OrpleGraph *graph = g_hash_table_lookup (library->built_in, file);
  if (graph != NULL)
    return graph;

  g_autofree char *path = g_strconcat (BUILT_IN_FOLDER, file, NULL);
  g_autoptr (GBytes) text = g_resource_lookup_data (orple_graphs_get_resource (), path, 0, NULL);
  if (text == NULL)
    return NULL;
  graph
    = orple_graph_parse (g_bytes_get_data (text, NULL), g_bytes_get_size (text), file, NULL, error);
  if (graph != NULL)
    g_hash_table_insert (library->built_in, g_strdup (file), graph);
  return graph;
}

const OrpleGraph *
orple_library_preset (OrpleLibrary *library, const char *name, GError **error)
{
  g_autofree char *file = g_strconcat (name, SUFFIX, NULL);
  for (guint i = 0; i < library->folders->len; i++) {
    g_autofree char *path = g_build_filename (g_ptr_array_index (library->folders, i), file, NULL);
    if (g_file_test (path, G_FILE_TEST_EXISTS))
      return orple_library_file (library, path, NULL, error);
  }
  return built_in_preset (library, file, error);
}

static void
add_preset_name (GPtrArray *names, const char *file)
{
  if (!g_str_has_suffix (file, SUFFIX))
    return;
  g_autofree char *name = g_strndup (file, strlen (file) - strlen (SUFFIX));
  if (orple_is_name (name) && !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
    g_ptr_array_add (names, g_steal_pointer (&name));
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static GStrv
with_preset_names (const OrpleLibrary *library, GPtrArray *names)
{
  for (guint i = 0; i < library->folders->len; i++) {
    g_autoptr (GDir) folder = g_dir_open (g_ptr_array_index (library->folders, i), 0, NULL);
    const char *file = NULL;
    while (folder != NULL && (file = g_dir_read_name (folder)) != NULL)
      add_preset_name (names, file);
  }

  g_auto (GStrv) files
    = g_resource_enumerate_children (orple_graphs_get_resource (), BUILT_IN_FOLDER, 0, NULL);
  for (char **file = files; *file != NULL; file++)
    add_preset_name (names, *file);

  g_ptr_array_sort (names, compare_names);
  g_ptr_array_add (names, NULL);
  return (GStrv) g_ptr_array_free (names, FALSE);
}

GStrv
orple_library_preset_names (OrpleLibrary *library)
{
  return with_preset_names (library, g_ptr_array_new ());
}

GStrv
orple_library_type_names (OrpleLibrary *library)
{
  GPtrArray *names = g_ptr_array_new ();
  for (const OrpleNodeFamily *family = library->registry->families; family->title != NULL;
       family++) {
    for (const OrpleNodeType *const *type = family->types; *type != NULL; type++)
      g_ptr_array_add (names, g_strdup ((*type)->name));
  }
  return with_preset_names (library, names);
}

GStrv
orple_library_paths (const OrpleLibrary *library)
{
  g_autofree gpointer *read = g_hash_table_get_keys_as_array (library->files, NULL);
  g_autofree gpointer *refused = g_hash_table_get_keys_as_array (library->refusals, NULL);
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();
  g_strv_builder_addv (paths, (const char **) read);
  g_strv_builder_addv (paths, (const char **) refused);
  return g_strv_builder_end (paths);
}

char *
orple_user_presets_folder (void)
{
  return g_build_filename (g_get_user_data_dir (), "orple", "presets", NULL);
}
