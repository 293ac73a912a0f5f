/* What the session has learned of each card from its painter. */
#include "ui/drawing.h"
#include "ui/session-private.h"

static void
free_state (OrpleCardState *state)
{
  g_free (state->facts.error);
  g_free (state->facts.warnings);
  g_free (state->failure);
  g_clear_object (&state->thumbnail);
  g_free (state);
}

GHashTable *
orple_card_states_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) free_state);
}

static void
learn_facts (OrpleSession *session, GHashTable *facts)
{
  g_autoptr (GHashTable) old = session->states;
  session->states = orple_card_states_new ();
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

void
orple_session_hear (OrpleSession *session, const OrpleNews *news)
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
    orple_set_text (&state->failure, news->message);
    g_clear_object (&state->thumbnail);
    state->is_renewed = TRUE;
    state->thumbnail = news->patch != NULL ? orple_texture_of_patch (news->patch) : NULL;
  } else {
    return;
  }
  g_signal_emit_by_name (session, "learned");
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

gboolean
orple_session_is_animated (OrpleSession *session)
{
  return session->is_animated;
}
