#include "ui/drop.h"

#include "graph/save.h"
#include "ui/chooser.h"

/* NULL, and a message, if the graph cannot name it. */
static char *
path_for_graph (OrpleSession *session, const char *path)
{
  g_autofree char *refusal = orple_refuse_path (path);
  if (refusal != NULL)
    orple_session_say (session, "%s", refusal);
  return refusal == NULL
           ? orple_relative_path (path, orple_session_diagram (session)->graph->folder)
           : NULL;
}

void
orple_session_add_files (OrpleSession *session, const char *const *paths, OrplePoint at)
{
  enum { STEP = 8 * ORPLE_GRID };
  const OrpleRegistry *registry = orple_library_registry (orple_session_library (session));
  OrpleEdit *edit = orple_edit_new (orple_session_diagram (session));
  const char *name = NULL;

  for (const char *const *path = paths; *path != NULL; path++) {
    g_autofree char *relative = path_for_graph (session, *path);
    if (relative == NULL)
      continue;
    g_autofree char *stem = g_strdelimit (orple_display_stem (*path), " ", '-');
    g_autofree char *type = g_strconcat ("./", relative, NULL);
    const OrpleNodeType *loader
      = g_file_test (*path, G_FILE_TEST_IS_DIR) ? registry->stack_loader : registry->loader;
    const gboolean is_graph = g_str_has_suffix (*path, ".orple");
    name = orple_edit_add_node (edit, is_graph ? type : loader->name, stem, at);
    if (!is_graph)
      orple_edit_set (edit, name, &loader->inputs[0], relative);
    at.y += STEP;
  }
  orple_session_commit_and_show (session, edit, name);
}

static GPtrArray *
inputs_to_feed (const OrpleDiagram *diagram)
{
  GPtrArray *cards = g_ptr_array_new ();
  guint first_empty = G_MAXUINT;
  for (const OrplePort *port = diagram->graph->inputs;
       diagram->graph == diagram->graph->file && port->name != NULL; port++) {
    OrpleCard *card = orple_diagram_card (diagram, port->name);
    if (port->type != ORPLE_TYPE_IMAGE && port->type != ORPLE_TYPE_STACK)
      continue;
    if (orple_tree_get (card->tree, "sample") == NULL
        && (port->type == ORPLE_TYPE_IMAGE || cards->len == 0))
      first_empty = MIN (first_empty, cards->len);
    g_ptr_array_add (cards, card);
  }
  if (first_empty < cards->len)
    g_ptr_array_remove_range (cards, 0, first_empty);
  return cards;
}

void
orple_session_feed_files (OrpleSession *session, const char *const *paths)
{
  const OrpleDiagram *diagram = orple_session_diagram (session);
  g_autoptr (GPtrArray) inputs = inputs_to_feed (diagram);
  if (inputs->len == 0) {
    orple_session_add_files (session, paths,
                             orple_diagram_find_room (diagram, orple_diagram_bounds (diagram)));
    return;
  }

  OrpleEdit *edit = orple_edit_new (diagram);
  for (guint i = 0; i < inputs->len && *paths != NULL; i++) {
    const OrpleCard *card = orple_card_at (inputs, i);
    const gboolean is_stack = orple_socket_at (card->outputs, 0)->type == ORPLE_TYPE_STACK;
    g_autoptr (OrpleTree) list = orple_tree_new (ORPLE_TREE_LIST);
    do {
      g_autofree char *relative = path_for_graph (session, *paths++);
      if (relative != NULL)
        orple_tree_append (list, orple_tree_new_text (relative));
    } while (is_stack && *paths != NULL);

    g_autofree char *text = orple_tree_length (list) > 0
                              ? orple_tree_to_text (is_stack ? list : orple_tree_at (list, 0))
                              : NULL;
    orple_edit_set_key (edit, card, "sample", is_stack ? ORPLE_TYPE_PATHS : ORPLE_TYPE_PATH, text);
  }
  orple_session_commit (session, edit, NULL);
}
