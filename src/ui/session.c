#include "ui/session.h"

#include "nodes/registry.h"
#include "preview/scene.h"
#include "ui/drawing.h"
#include "ui/watch.h"

struct _OrpleSession {
  GObject parent;
  OrpleDocument *document;
  OrpleLibrary *library;
  OrplePainter *painter;
  OrpleWatch *watch;
  OrpleDiagram *diagram;
  GPtrArray *trail;
  GHashTable *selection; /* of names */
  char *active;
  char *viewed[ORPLE_N_SIDES];
  GHashTable *states;
  GHashTable *goods; /* or NULL */
  int frame;
  gboolean is_animated;
};

G_DEFINE_FINAL_TYPE (OrpleSession, orple_session, G_TYPE_OBJECT)

enum { CHANGED, SELECTED, LEARNED, TIMED, MESSAGE, N_SIGNALS };
static guint signals[N_SIGNALS];

static void
set_text (char **field, const char *text)
{
  char *copy = g_strdup (text);
  g_free (*field);
  *field = copy;
}

static void
free_state (OrpleCardState *state)
{
  g_free (state->facts.error);
  g_free (state->facts.warnings);
  g_free (state->failure);
  g_clear_object (&state->thumbnail);
  g_free (state);
}

static void
learn_facts (OrpleSession *session, GHashTable *facts)
{
  g_autoptr (GHashTable) old = session->states;
  session->states = g_hash_table_new_similar (old);
  GHashTableIter iterator;
  gpointer name = NULL;
  const OrpleCardFacts *card = NULL;

  g_hash_table_iter_init (&iterator, facts);
  while (g_hash_table_iter_next (&iterator, &name, (gpointer *) &card)) {
    OrpleCardState *before = g_hash_table_lookup (old, name);
    OrpleCardState *state = g_new0 (OrpleCardState, 1);
    state->facts = *card;
    state->facts.error = g_strdup (card->error);
    state->facts.warnings = g_strdup (card->warnings);

    /* What came from the cache took little time, which is not what the user wants to know. */
    if (before != NULL && card->has_pixels) {
      state->thumbnail = g_steal_pointer (&before->thumbnail);
      state->failure = g_steal_pointer (&before->failure);
      state->facts.seconds = before->is_renewed && card->seconds > 0
                               ? card->seconds
                               : MAX (card->seconds, before->facts.seconds);
    }
    g_hash_table_insert (session->states, g_strdup (name), state);
  }
}

static void
on_news (OrpleSession *session, const OrpleNews *news)
{
  OrpleCardState *state
    = news->name != NULL ? g_hash_table_lookup (session->states, news->name) : NULL;
  if (news->kind == ORPLE_NEWS_FACTS) {
    learn_facts (session, news->facts);
    session->is_animated = news->is_animated;
    g_clear_pointer (&session->goods, g_hash_table_unref);
    session->goods = g_hash_table_ref (news->goods);
    orple_watch_files (session->watch, (const char *const *) news->files);
  } else if (state != NULL) {
    set_text (&state->failure, news->message);
    g_clear_object (&state->thumbnail);
    state->is_renewed = TRUE;
    state->thumbnail = news->patch != NULL ? orple_texture_of_patch (news->patch) : NULL;
  } else {
    return;
  }
  g_signal_emit (session, signals[LEARNED], 0);
}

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

/* The first output of the graph, or else its last card with a picture that feeds no other. */
static char *
default_view (const OrpleDiagram *diagram)
{
  const OrpleTree *results = orple_graph_outputs (diagram->graph);
  if (orple_tree_length (results) > 0
      && orple_diagram_source (diagram, orple_tree_at (results, 0)->text) != NULL)
    return g_strdup (orple_tree_at (results, 0)->text);
  g_autofree gboolean *feeds = g_new0 (gboolean, diagram->cards->len);
  for (guint i = 0; i < diagram->wires->len; i++)
    feeds[orple_socket_at (diagram->wires, i)->source->card->index] = TRUE;
  for (guint i = diagram->cards->len; i > 0; i--) {
    if (orple_card_at (diagram->cards, i - 1)->has_picture && !feeds[i - 1])
      return g_strdup (orple_card_at (diagram->cards, i - 1)->name);
  }
  return NULL;
}

static gboolean
is_gone (gpointer name, gpointer value, gpointer diagram)
{
  return orple_diagram_card (diagram, name) == NULL;
}

char *
orple_session_prefix (OrpleSession *session)
{
  GString *prefix = g_string_new (NULL);
  for (guint i = 0; i < session->trail->len; i++)
    g_string_append_printf (prefix, "%s/", (const char *) g_ptr_array_index (session->trail, i));
  return g_string_free (prefix, FALSE);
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

static void
refresh (OrpleSession *session)
{
  const OrpleGraph *graph = open_graph (session);
  g_clear_pointer (&session->diagram, orple_diagram_free);
  session->diagram = orple_diagram_new (graph, session->library);

  g_hash_table_foreach_remove (session->selection, is_gone, session->diagram);
  for (int side = 0; side < ORPLE_N_SIDES; side++) {
    if (orple_session_viewed (session, side) == NULL) {
      g_free (session->viewed[side]);
      session->viewed[side] = side == 0 ? default_view (session->diagram) : NULL;
    }
  }

  order_scene (session, 0);
  g_signal_emit (session, signals[CHANGED], 0);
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
  static const char *const names[] = { "changed", "selected", "learned", "timed", "message" };
  G_OBJECT_CLASS (class)->finalize = finalize;
  for (int i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (names[i], ORPLE_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, i == MESSAGE, G_TYPE_STRING);
}

static void
orple_session_init (OrpleSession *session)
{
  session->library = orple_library_new (&orple_registry);
  session->trail = g_ptr_array_new_with_free_func (g_free);
  session->selection = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  session->states
    = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) free_state);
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
  g_signal_connect_object (session->painter, "news", G_CALLBACK (on_news), session,
                           G_CONNECT_SWAPPED);
  refresh (session);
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

const OrpleCardState *
orple_session_state (OrpleSession *session, const char *card)
{
  static const OrpleCardState unknown = { 0 };
  const OrpleCardState *state = g_hash_table_lookup (session->states, card);
  return state != NULL ? state : &unknown;
}

const char *
orple_session_error (OrpleSession *session, const char *card)
{
  const OrpleCardState *state = orple_session_state (session, card);
  return state->facts.error != NULL ? state->facts.error : state->failure;
}

OrpleGoods
orple_session_goods (OrpleSession *session, const char *source)
{
  return session->goods != NULL ? GPOINTER_TO_INT (g_hash_table_lookup (session->goods, source))
                                : ORPLE_GOODS_PICTURE;
}

const char *
orple_session_warnings (OrpleSession *session, const OrpleCard *card)
{
  const char *warnings
    = card != NULL ? orple_session_state (session, card->name)->facts.warnings : NULL;
  for (guint i = 0; card == NULL && warnings == NULL && i < session->diagram->cards->len; i++)
    warnings = orple_session_warnings (session, orple_card_at (session->diagram->cards, i));
  return warnings;
}

void
orple_session_commit (OrpleSession *session, OrpleEdit *edit, const char *gesture)
{
  g_autoptr (GError) error = NULL;
  if (orple_document_commit (session->document, edit, gesture, &error))
    orple_edit_free (edit);
  else
    orple_session_give_up (session, edit, error);
  refresh (session);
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
      set_text (&session->viewed[side], source);
  }
  g_hash_table_add (session->selection, g_strdup (name));
  set_text (&session->active, name);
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
  refresh (session);
}

void
orple_session_cancel_gesture (OrpleSession *session)
{
  orple_document_cancel_gesture (session->document, session->library);
  refresh (session);
}

gboolean
orple_session_save (OrpleSession *session, const char *path, GError **error)
{
  if (!orple_document_save (session->document, session->library, path, error))
    return FALSE;
  refresh (session);
  return TRUE;
}

void
orple_session_reload (OrpleSession *session)
{
  g_autoptr (OrpleLibrary) old = session->library;
  session->library = orple_library_new (&orple_registry);
  refresh (session);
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
  g_signal_emit (session, signals[TIMED], 0);
}

gboolean
orple_session_is_animated (OrpleSession *session)
{
  return session->is_animated;
}

void
orple_session_say (OrpleSession *session, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_signal_emit (session, signals[MESSAGE], 0, text);
}

const GPtrArray *
orple_session_trail (OrpleSession *session)
{
  return session->trail;
}

static void
change_scope (OrpleSession *session, const char *viewed)
{
  g_hash_table_remove_all (session->selection);
  set_text (&session->viewed[0], viewed);
  set_text (&session->viewed[1], NULL);
  refresh (session);
  orple_session_show (session, orple_diagram_card (session->diagram, viewed));
}

void
orple_session_enter (OrpleSession *session, const OrpleCard *card)
{
  g_ptr_array_add (session->trail, g_strdup (card->name));
  change_scope (session, NULL);
}

void
orple_session_leave (OrpleSession *session, guint depth)
{
  if (depth >= session->trail->len)
    return;
  g_autofree char *left = g_strdup (g_ptr_array_index (session->trail, depth));
  g_ptr_array_set_size (session->trail, (gint) depth);
  change_scope (session, left);
}

gboolean
orple_session_is_selected (OrpleSession *session, const OrpleCard *card)
{
  return g_hash_table_contains (session->selection, card->name);
}

GPtrArray *
orple_session_selection (OrpleSession *session)
{
  GPtrArray *cards = g_ptr_array_new ();
  for (guint i = 0; i < session->diagram->cards->len; i++) {
    if (orple_session_is_selected (session, orple_card_at (session->diagram->cards, i)))
      g_ptr_array_add (cards, orple_card_at (session->diagram->cards, i));
  }
  return cards;
}

const OrpleCard *
orple_session_active (OrpleSession *session)
{
  const OrpleCard *card = orple_diagram_card (session->diagram, session->active);
  return card != NULL && orple_session_is_selected (session, card) ? card : NULL;
}

const OrpleSocket *
orple_session_active_output (OrpleSession *session)
{
  const OrpleCard *card = orple_session_active (session);
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  if (card == NULL || card->outputs->len == 0)
    return NULL;
  return viewed != NULL && viewed->card == card ? viewed : orple_socket_at (card->outputs, 0);
}

void
orple_session_select (OrpleSession *session, const GPtrArray *cards)
{
  g_hash_table_remove_all (session->selection);
  for (guint i = 0; i < cards->len; i++)
    g_hash_table_add (session->selection, g_strdup (orple_card_at (cards, i)->name));
  set_text (&session->active, cards->len > 0 ? orple_card_at (cards, cards->len - 1)->name : NULL);
  orple_document_end_gesture (session->document);
  g_signal_emit (session, signals[SELECTED], 0);
}

void
orple_session_show (OrpleSession *session, const OrpleCard *card)
{
  g_autoptr (GPtrArray) cards = g_ptr_array_new ();
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  if (card != NULL)
    g_ptr_array_add (cards, (gpointer) card);
  if (card != NULL && card->has_picture && (viewed == NULL || viewed->card != card))
    set_text (&session->viewed[0], card->name);
  orple_session_select (session, cards);
}

const OrpleSocket *
orple_session_viewed (OrpleSession *session, int side)
{
  return session->viewed[side] != NULL
           ? orple_diagram_source (session->diagram, session->viewed[side])
           : NULL;
}

void
orple_session_view (OrpleSession *session, int side, const OrpleSocket *output)
{
  g_free (session->viewed[side]);
  session->viewed[side] = output != NULL ? orple_socket_source_text (output) : NULL;
  g_signal_emit (session, signals[SELECTED], 0);
}
