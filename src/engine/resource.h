/* Something an operation needs that numbers cannot say: an open file, a colour transform.
 *
 * A resource is the first member of a larger struct. It is reference counted, on any thread. */
#pragma once

#include "engine/view.h"

enum { ORPLE_MOST_READ_APART = 16 };

typedef struct OrpleResource OrpleResource;

struct OrpleResource {
  int references;
  GBytes *identity; /* equal only for resources that give equal pixels; it goes into keys */
  void (*finish) (OrpleResource *resource);
  gsize room; /* in the cache, for tiles that a regional operation comes back to */

  /* The rest is for a source of packed pixels. */

  gboolean (*read) (OrpleResource *resource, const OrpleView *out, GError **error);
  /* The same for views that lie side by side, from left to right. It is NULL unless reading is mere
   * copying. */
  gboolean (*read_apart) (OrpleResource *resource, const OrpleView *views, int n, GError **error);
  /* The flat planes of the image that these pixels stand for. It may be NULL. */
  OrpleFlat (*survey) (const OrpleResource *resource, const OrpleView *pixels);
  /* Asked for whole rows, in order, on one thread at a time; it may be asked to start again.
   * Otherwise it is asked for any rectangle, on many threads at once. */
  gboolean is_sequential;
  gboolean is_computed; /* see engine/procedure.h */
  OrpleSize block;      /* if not empty, what it costs as much to read part of as all of */
};

/* Takes `identity`. */
void orple_resource_init (OrpleResource *resource, GBytes *identity,
                          void (*finish) (OrpleResource *));
OrpleResource *orple_resource_ref (OrpleResource *resource);
/* The last one calls `finish`, and then g_free(). */
void orple_resource_unref (OrpleResource *resource);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleResource, orple_resource_unref)
