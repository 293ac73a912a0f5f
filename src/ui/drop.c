#include "ui/drop.h"

#include "graph/save.h"
#include "preview/sorting.h"
#include "ui/chooser.h"

typedef struct {
  GStrv paths;
  OrpleType *types; /* of each, once they are known */
  gboolean feeds_inputs;
  OrplePoint at;
} Drop;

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

/* Returns its name, or NULL. */
static const char *
add_node (OrpleSession *session, OrpleEdit *edit, const char *path, OrpleType type, OrplePoint *at)
{
  enum { STEP = 8 * ORPLE_GRID };
  g_autofree char *relative = path_for_graph (session, path);
  if (relative == NULL)
    return NULL;
  g_autofree char *stem = g_strdelimit (orple_display_stem (path), " ", '-');
  g_autofree char *graph = g_strconcat ("./", relative, NULL);
  const OrpleNodeType *loader
    = orple_registry_loader (orple_library_registry (orple_session_library (session)), type);
  const gboolean is_graph = g_str_has_suffix (path, ".orple");
  const char *name = orple_edit_add_node (edit, is_graph ? graph : loader->name, stem, *at);
  if (!is_graph)
    orple_edit_set (edit, name, &loader->inputs[0], relative);
  at->y += STEP;
  return name;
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

static void
feed_pictures (OrpleSession *session, OrpleEdit *edit, const GPtrArray *inputs,
               const char *const *paths)
{
  for (guint i = 0; i < inputs->len && *paths != NULL; i++) {
    const OrpleCard *card = orple_card_at (inputs, i);
    const gboolean is_stack = orple_socket_at (card->outputs, 0)->type == ORPLE_TYPE_STACK;
    g_autoptr (OrpleTree) list = orple_tree_new (ORPLE_TREE_LIST);
    do {
      g_autofree char *relative = path_for_graph (session, *paths++);
      if (relative != NULL)
        orple_tree_append (list, orple_tree_new_text (relative));
    } while (is_stack && *paths != NULL);

    if (orple_tree_length (list) == 0)
      continue;
    g_autofree char *text = orple_tree_to_text (is_stack ? list : orple_tree_at (list, 0));
    orple_edit_set_key (edit, card, "sample", is_stack ? ORPLE_TYPE_PATHS : ORPLE_TYPE_PATH, text);
  }
}

/* Lines could be contours, tears or creases, so the user is told what became of them. */
static void
feed_features (OrpleSession *session, OrpleEdit *edit, const OrpleCard *input, const char *path,
               OrpleType type)
{
  g_autofree char *relative = path_for_graph (session, path);
  g_autofree char *name = g_filename_display_basename (path);
  if (relative != NULL)
    orple_edit_set_key (edit, input, "sample", ORPLE_TYPE_PATH, relative);
  if (relative != NULL && type == ORPLE_TYPE_LINES)
    orple_session_say (session, _ ("The input '%s' now reads %s"), input->name, name);
}

static void
take (OrpleSession *session, const Drop *drop)
{
  const OrpleDiagram *diagram = orple_session_diagram (session);
  g_autoptr (GPtrArray) inputs = inputs_to_feed (diagram);
  g_autoptr (GPtrArray) pictures = g_ptr_array_new ();
  g_autoptr (GPtrArray) taken = g_ptr_array_new ();
  OrpleEdit *edit = orple_edit_new (diagram);
  OrplePoint at = drop->feeds_inputs
                    ? orple_diagram_find_room (diagram, orple_diagram_bounds (diagram))
                    : drop->at;
  const char *name = NULL;

  for (guint i = 0; drop->paths[i] != NULL; i++) {
    const gboolean has_features = orple_type_has_features (drop->types[i]);
    const OrpleCard *input
      = drop->feeds_inputs && has_features
          ? orple_input_for_features (diagram, drop->paths[i], drop->types[i], taken)
          : NULL;
    if (input != NULL) {
      feed_features (session, edit, input, drop->paths[i], drop->types[i]);
      g_ptr_array_add (taken, (gpointer) input);
    } else if (drop->feeds_inputs && !has_features && inputs->len > 0) {
      g_ptr_array_add (pictures, drop->paths[i]);
    } else {
      const char *added = add_node (session, edit, drop->paths[i], drop->types[i], &at);
      name = added != NULL ? added : name;
    }
  }
  g_ptr_array_add (pictures, NULL);
  feed_pictures (session, edit, inputs, (const char *const *) pictures->pdata);
  if (name != NULL)
    orple_session_commit_and_show (session, edit, name);
  else
    orple_session_commit (session, edit, NULL);
}

static void
free_drop (Drop *drop)
{
  g_strfreev (drop->paths);
  g_free (drop->types);
  g_free (drop);
}

static void
sort (Drop *drop)
{
  for (guint i = 0; drop->paths[i] != NULL; i++)
    drop->types[i] = orple_path_type (drop->paths[i]);
}

static void
sort_aside (GTask *task, gpointer source, gpointer drop, GCancellable *cancellable)
{
  sort (drop);
  g_task_return_boolean (task, TRUE);
}

static void
on_sorted (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (OrpleSession) session = data;
  take (session, g_task_get_task_data (G_TASK (result)));
}

/* Only reading a file tells points from lines. */
static void
receive (OrpleSession *session, const char *const *paths, gboolean feeds_inputs, OrplePoint at)
{
  g_autoptr (GStrvBuilder) wanted = g_strv_builder_new ();
  gboolean needs_reading = FALSE;
  for (const char *const *path = paths; *path != NULL; path++) {
    needs_reading |= orple_path_has_features (*path);
    if (!orple_path_is_sidecar (*path) || paths[1] == NULL)
      g_strv_builder_add (wanted, *path);
  }
  Drop *drop = g_new (Drop, 1);
  *drop = (Drop){ g_strv_builder_end (wanted), g_new (OrpleType, g_strv_length ((char **) paths)),
                  feeds_inputs, at };
  if (!needs_reading) {
    sort (drop);
    take (session, drop);
    free_drop (drop);
    return;
  }
  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_sorted, g_object_ref (session));
  g_task_set_task_data (task, drop, (GDestroyNotify) free_drop);
  g_task_run_in_thread (task, sort_aside);
}

void
orple_session_add_files (OrpleSession *session, const char *const *paths, OrplePoint at)
{
  receive (session, paths, FALSE, at);
}

void
orple_session_feed_files (OrpleSession *session, const char *const *paths)
{
  receive (session, paths, TRUE, (OrplePoint){ 0, 0 });
}
