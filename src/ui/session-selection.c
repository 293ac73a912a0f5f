/* Where the user is in the document: the open group, the selection, and what is viewed. */
#include "ui/session-private.h"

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

void
orple_session_check_selection (OrpleSession *session)
{
  g_hash_table_foreach_remove (session->selection, is_gone, session->diagram);
  for (int side = 0; side < ORPLE_N_SIDES; side++) {
    if (orple_session_viewed (session, side) == NULL)
      orple_take_text (&session->viewed[side], side == 0 ? default_view (session->diagram) : NULL);
  }
}

const GPtrArray *
orple_session_trail (OrpleSession *session)
{
  return session->trail;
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
change_scope (OrpleSession *session, const char *viewed)
{
  g_hash_table_remove_all (session->selection);
  orple_set_text (&session->viewed[0], viewed);
  orple_set_text (&session->viewed[1], NULL);
  orple_session_refresh (session);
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
  orple_set_text (&session->active,
                  cards->len > 0 ? orple_card_at (cards, cards->len - 1)->name : NULL);
  orple_document_end_gesture (session->document);
  g_signal_emit_by_name (session, "selected");
}

void
orple_session_show (OrpleSession *session, const OrpleCard *card)
{
  g_autoptr (GPtrArray) cards = g_ptr_array_new ();
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  if (card != NULL)
    g_ptr_array_add (cards, (gpointer) card);
  if (card != NULL && card->has_picture && (viewed == NULL || viewed->card != card))
    orple_set_text (&session->viewed[0], card->name);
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
  orple_take_text (&session->viewed[side],
                   output != NULL ? orple_socket_source_text (output) : NULL);
  g_signal_emit_by_name (session, "selected");
}
