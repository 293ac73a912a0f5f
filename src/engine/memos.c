/* The results of procedures that the engine remembers. */
#include "engine/scheduler.h"

enum { MOST_MEMOS = 4096 };

typedef struct {
  GBytes *identity;
  OrpleStore *store;
} Memo;

static void
free_memo (Memo *memo)
{
  g_bytes_unref (memo->identity);
  orple_store_unref (memo->store);
  g_free (memo);
}

void
orple_engine_clear_memos (OrpleEngine *engine)
{
  g_queue_clear_full (&engine->memos, (GDestroyNotify) free_memo);
}

OrpleStore *
orple_engine_recall (OrpleEngine *engine, GBytes *identity)
{
  OrpleStore *store = NULL;
  pthread_mutex_lock (&engine->lock);
  GList *link = engine->memos.head;
  while (link != NULL && !g_bytes_equal (((const Memo *) link->data)->identity, identity))
    link = link->next;
  if (link != NULL) {
    store = orple_store_ref (((const Memo *) link->data)->store);
    g_queue_unlink (&engine->memos, link);
    g_queue_push_head_link (&engine->memos, link);
  }
  pthread_mutex_unlock (&engine->lock);
  return store;
}

/* The newest always stays. Of the others, those go that do not fit, so small ones last longest. */
void
orple_engine_remember (OrpleEngine *engine, GBytes *identity, OrpleStore *store)
{
  const Memo memo = { g_bytes_ref (identity), orple_store_ref (store) };
  pthread_mutex_lock (&engine->lock);
  g_queue_push_head (&engine->memos, g_memdup2 (&memo, sizeof memo));

  gsize kept = 0;
  guint count = 0;
  for (GList *link = engine->memos.head->next, *next = NULL; link != NULL; link = next) {
    const gsize size = orple_store_size (((const Memo *) link->data)->store);
    next = link->next;
    if (++count < MOST_MEMOS && kept + size <= engine->options.store_memory / 2) {
      kept += size;
    } else {
      free_memo (link->data);
      g_queue_delete_link (&engine->memos, link);
    }
  }
  pthread_mutex_unlock (&engine->lock);
}
