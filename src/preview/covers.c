#include "preview/covers.h"

#include <string.h>

#include "built-in-graphs.h"
#include "edit/edit-private.h"
#include "graph/signature.h"
#include "preview/scene.h"

static OrpleTree *
node_new (const char *type)
{
  OrpleTree *node = orple_tree_new (ORPLE_TREE_MAP);
  orple_put (node, "type", orple_tree_new_text (type));
  return node;
}

/* A stack may take minutes, so a preset that needs one goes without a picture. */
static void
add_cover (OrpleTree *root, const char *name, const OrpleGraph *preset,
           const OrpleRegistry *registry)
{
  OrpleTree *node = node_new (name);
  orple_put_in (root, "nodes", name, node);

  g_auto (GStrv) samples = orple_graph_samples (preset);
  for (char **sample = samples; *sample != NULL; sample++) {
    g_auto (GStrv) pair = g_strsplit (*sample, "=", 2);
    g_autofree char *path = g_canonicalize_filename (pair[1], NULL);
    g_autofree char *loader = g_strdup_printf ("%s %s", name, pair[0]);
    const OrpleType type = preset->inputs[orple_ports_find (preset->inputs, pair[0])].type;
    if (type == ORPLE_TYPE_STACK || !g_utf8_validate (path, -1, NULL))
      continue;
    OrpleTree *load = node_new (orple_registry_loader (registry, type)->name);
    orple_put_in (load, "set", "path", orple_tree_new_text (path));
    orple_put_in (root, "nodes", loader, load);
    orple_put_in (node, "in", pair[0], orple_tree_new_text (loader));
  }
}

char *
orple_covers_graph (OrpleLibrary *library)
{
  g_autoptr (GBytes) bytes
    = g_resource_lookup_data (orple_graphs_get_resource (), "/orple/gallery/covers.orple", 0, NULL);
  g_autoptr (OrpleTree) root
    = orple_tree_parse (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), NULL, NULL);
  g_auto (GStrv) names = orple_library_preset_names (library);

  for (char **name = names; *name != NULL; name++) {
    const OrpleGraph *preset = orple_library_preset (library, *name, NULL);
    if (preset != NULL && orple_is_name (*name)
        && orple_tree_get (orple_tree_get (root, "nodes"), *name) == NULL
        && orple_graph_check_nesting (preset, library, NULL))
      add_cover (root, *name, preset, orple_library_registry (library));
  }
  return orple_graph_print_tree (root);
}
