#include "maps/features.h"

#include <pthread.h>

enum { MOST_REMEMBERED = 32, MOST_REMEMBERED_VERTICES = 8 << 20 };

typedef struct {
  GBytes *identity;
  OrpleFeatures *features;
} Memo;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static GQueue memos = G_QUEUE_INIT; /* newest first */

OrpleFeatures *
orple_features_new (OrpleCrs crs)
{
  OrpleFeatures *features = g_atomic_rc_box_new (OrpleFeatures);
  *features = (OrpleFeatures){ g_array_new (FALSE, FALSE, sizeof (OrpleVertex)),
                               g_array_new (FALSE, FALSE, sizeof (guint)), crs, ORPLE_NO_BOUNDS };
  return features;
}

OrpleFeatures *
orple_features_ref (OrpleFeatures *features)
{
  return g_atomic_rc_box_acquire (features);
}

static void
clear_features (OrpleFeatures *features)
{
  g_array_unref (features->vertices);
  g_array_unref (features->starts);
  g_free (features->warnings);
  g_free (features->hint);
}

void
orple_features_unref (OrpleFeatures *features)
{
  g_atomic_rc_box_release_full (features, (GDestroyNotify) clear_features);
}

void
orple_features_start_line (OrpleFeatures *features)
{
  g_array_append_val (features->starts, features->vertices->len);
}

void
orple_features_add (OrpleFeatures *features, OrpleVertex vertex)
{
  g_array_append_val (features->vertices, vertex);
  const OrpleBounds b = features->bounds;
  features->bounds = (OrpleBounds){ MIN (vertex.x, b.west), MAX (vertex.x, b.east),
                                    MIN (vertex.y, b.south), MAX (vertex.y, b.north) };
}

OrpleLine
orple_features_line (const OrpleFeatures *features, guint index)
{
  const guint start = g_array_index (features->starts, guint, index);
  const guint end = index + 1 < features->starts->len
                      ? g_array_index (features->starts, guint, index + 1)
                      : features->vertices->len;
  return end > start ? (OrpleLine){ orple_features_vertex (features, start), end - start }
                     : (OrpleLine){ 0 };
}

OrpleTraits
orple_line_traits (OrpleLine line)
{
  OrpleTraits traits = { .lowest = NAN, .highest = NAN };
  for (guint i = 0; i < line.n; i++) {
    traits.lacks_heights |= isnan (line.vertices[i].z);
    traits.has_sigmas |= !isnan (line.vertices[i].sigma);
    traits.lowest = fmin (traits.lowest, line.vertices[i].z);
    traits.highest = fmax (traits.highest, line.vertices[i].z);
  }
  traits.has_heights = !isnan (traits.lowest);
  traits.has_slopes = traits.lowest < traits.highest;
  return traits;
}

OrpleTraits
orple_features_traits (const OrpleFeatures *features)
{
  OrpleTraits traits = orple_line_traits (
    (OrpleLine){ (const OrpleVertex *) features->vertices->data, features->vertices->len });
  traits.has_slopes = FALSE;
  for (guint i = 0; i < features->starts->len && !traits.has_slopes; i++)
    traits.has_slopes = orple_line_traits (orple_features_line (features, i)).has_slopes;
  return traits;
}

void
orple_features_remember (GBytes *identity, OrpleFeatures *features)
{
  const Memo newest = { g_bytes_ref (identity), orple_features_ref (features) };
  pthread_mutex_lock (&lock);
  g_queue_push_head (&memos, g_memdup2 (&newest, sizeof newest));

  gsize n_vertices = 0;
  guint n_kept = 1;
  for (const GList *link = memos.head->next; link != NULL && n_kept < MOST_REMEMBERED;
       link = link->next) {
    n_vertices += ((const Memo *) link->data)->features->vertices->len;
    n_kept += n_vertices <= MOST_REMEMBERED_VERTICES;
  }
  while (memos.length > n_kept) {
    g_autofree Memo *oldest = g_queue_pop_tail (&memos);
    g_bytes_unref (oldest->identity);
    orple_features_unref (oldest->features);
  }
  pthread_mutex_unlock (&lock);
}

OrpleFeatures *
orple_features_recall (GBytes *identity)
{
  pthread_mutex_lock (&lock);
  GList *link = memos.head;
  while (link != NULL && !g_bytes_equal (((const Memo *) link->data)->identity, identity))
    link = link->next;
  OrpleFeatures *features
    = link != NULL ? orple_features_ref (((const Memo *) link->data)->features) : NULL;
  if (link != NULL) {
    g_queue_unlink (&memos, link);
    g_queue_push_head_link (&memos, link);
  }
  pthread_mutex_unlock (&lock);
  return features;
}
