#include "nodes/registry.h"
#include "preview/scene.h"
#include "ui/session-private.h"

G_DEFINE_FINAL_TYPE (OrpleSession, orple_session, G_TYPE_OBJECT)

/* Follows the trail as far as it still leads. */
static const OrpleGraph *
open_graph (OrpleSession *session)
{
  const OrpleGraph *graph = orple_document_graph (session->document);
  for (guint i = 0; i < session->trail->len; i++) {
    const char *name = g_ptr_array_index (session->trail, i);
    const char *type
      = orple_tree_get_text (orple_tree_get (orple_graph_nodes (graph), name), "type");
    const OrpleGraph *group = type != NULL ? orple_graph_group (graph, type) : NULL;
    if (group == NULL) {
      g_ptr_array_set_size (session->trail, (gint) i);
      break;
    }
    graph = group;
  }
  return graph;
}

static void
order_scene (OrpleSession *session, double deadline)
{
  g_autofree char *prefix = orple_session_prefix (session);
  const OrpleGraph *graph = orple_document_graph (session->document);
  OrpleSceneOrder order = { NULL, graph->path, graph->folder, prefix, session->frame, deadline };
  order.text = orple_document_brief (session->document, &order.strokes);
  orple_painter_set_scene (session->painter, &order);
}

void
orple_session_refresh (OrpleSession *session)
{
  const OrpleGraph *graph = open_graph (session);
  g_clear_pointer (&session->diagram, orple_diagram_free);
  session->diagram = orple_diagram_new (graph, session->library);

  orple_session_check_selection (session);
  order_scene (session, 0);
  g_signal_emit_by_name (session, "changed");
}

static void
finalize (GObject *object)
{
  OrpleSession *session = ORPLE_SESSION (object);
  g_object_unref (session->painter);
  g_object_unref (session->watch);
  orple_diagram_free (session->diagram);
  orple_document_free (session->document);
  orple_library_free (session->library);
  g_ptr_array_unref (session->trail);
  g_hash_table_unref (session->selection);
  g_hash_table_unref (session->states);
  g_clear_pointer (&session->goods, g_hash_table_unref);
  g_free (session->active);
  for (int side = 0; side < ORPLE_N_SIDES; side++)
    g_free (session->viewed[side]);
  G_OBJECT_CLASS (orple_session_parent_class)->finalize (object);
}

static void
orple_session_class_init (OrpleSessionClass *class)
{
  static const char *const plain[] = { "changed", "selected", "learned", "timed" };
  G_OBJECT_CLASS (class)->finalize = finalize;
  for (gsize i = 0; i < G_N_ELEMENTS (plain); i++)
    g_signal_new (plain[i], ORPLE_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                  0);
  g_signal_new ("message", ORPLE_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                1, G_TYPE_STRING);
}

static void
orple_session_init (OrpleSession *session)
{
  session->library = orple_library_new (&orple_registry);
  session->trail = g_ptr_array_new_with_free_func (g_free);
  session->selection = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  session->states = orple_card_states_new ();
  session->watch = g_object_new (ORPLE_TYPE_WATCH, NULL);
  g_signal_connect_swapped (session->watch, "changed", G_CALLBACK (orple_session_reload), session);
}

OrpleSession *
orple_session_new (OrpleDocument *document, OrpleEngine *engine)
{
  OrpleSession *session = g_object_new (ORPLE_TYPE_SESSION, NULL);
  session->document = document;
  session->frame = orple_document_graph (document)->timeline.first;
  session->painter = orple_painter_new (engine, TRUE);
  g_signal_connect_object (session->painter, "news", G_CALLBACK (orple_session_hear), session,
                           G_CONNECT_SWAPPED);
  orple_session_refresh (session);
  return session;
}

OrpleDocument *
orple_session_document (OrpleSession *session)
{
  return session->document;
}

OrpleLibrary *
orple_session_library (OrpleSession *session)
{
  return session->library;
}

OrplePainter *
orple_session_painter (OrpleSession *session)
{
  return session->painter;
}

const OrpleDiagram *
orple_session_diagram (OrpleSession *session)
{
  return session->diagram;
}

OrpleEdit *
orple_session_begin (OrpleSession *session)
{
  return orple_edit_new (session->diagram);
}

void
orple_session_commit (OrpleSession *session, OrpleEdit *edit, const char *gesture)
{
  g_autoptr (GError) error = NULL;
  if (orple_document_commit (session->document, edit, gesture, &error))
    orple_edit_free (edit);
  else
    orple_session_give_up (session, edit, error);
  orple_session_refresh (session);
}

void
orple_session_commit_and_select (OrpleSession *session, OrpleEdit *edit, const char *const *names)
{
  g_auto (GStrv) kept = g_strdupv ((char **) names);
  orple_session_commit (session, edit, NULL);

  g_autoptr (GPtrArray) cards = g_ptr_array_new ();
  for (char **name = kept; *name != NULL; name++) {
    if (orple_diagram_card (session->diagram, *name) != NULL)
      g_ptr_array_add (cards, orple_diagram_card (session->diagram, *name));
  }
  orple_session_select (session, cards);
}

void
orple_session_commit_and_show (OrpleSession *session, OrpleEdit *edit, const char *name)
{
  g_autofree char *kept = g_strdup (name);
  orple_session_commit (session, edit, NULL);
  orple_session_show (session, orple_diagram_card (session->diagram, kept));
}

void
orple_session_commit_renaming (OrpleSession *session, OrpleEdit *edit, const OrpleCard *card,
                               const char *name)
{
  for (int side = 0; side < ORPLE_N_SIDES; side++) {
    const OrpleSocket *viewed = orple_session_viewed (session, side);
    g_autofree char *source
      = viewed != NULL && viewed->card == card
          ? g_strconcat (name, session->viewed[side] + strlen (card->name), NULL)
          : NULL;
    if (source != NULL)
      orple_set_text (&session->viewed[side], source);
  }
  g_hash_table_add (session->selection, g_strdup (name));
  orple_set_text (&session->active, name);
  orple_session_commit (session, edit, NULL);
}

void
orple_session_give_up (OrpleSession *session, OrpleEdit *edit, const GError *error)
{
  g_autofree char *message = orple_message_for_editor (error->message);
  orple_edit_free (edit);
  orple_session_say (session, "%s", message);
}

void
orple_session_step (OrpleSession *session, int steps)
{
  if (!orple_document_can_step (session->document, steps))
    return;
  orple_document_step (session->document, session->library, steps);
  orple_session_refresh (session);
}

void
orple_session_cancel_gesture (OrpleSession *session)
{
  orple_document_cancel_gesture (session->document, session->library);
  orple_session_refresh (session);
}

gboolean
orple_session_save (OrpleSession *session, const char *path, GError **error)
{
  if (!orple_document_save (session->document, session->library, path, error))
    return FALSE;
  orple_session_refresh (session);
  return TRUE;
}

void
orple_session_reload (OrpleSession *session)
{
  g_autoptr (OrpleLibrary) old = session->library;
  session->library = orple_library_new (&orple_registry);
  orple_session_refresh (session);
}

int
orple_session_frame (OrpleSession *session)
{
  return session->frame;
}

void
orple_session_set_time (OrpleSession *session, int frame, double deadline)
{
  session->frame = frame;
  order_scene (session, deadline);
  g_signal_emit_by_name (session, "timed");
}

void
orple_session_say (OrpleSession *session, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_signal_emit_by_name (session, "message", text);
}
