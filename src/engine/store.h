/* Whole images that a procedure has made, in memory or in a temporary file. They start as zeros.
 *
 * One thread fills a store. After that it never changes, and any thread may read it. */
#pragma once

#include "engine/view.h"

typedef struct OrpleStore OrpleStore;

typedef struct {
  OrpleSize size;
  int channels;
} OrpleShape;

/* It goes to a file if it takes more than `most_memory` bytes. */
OrpleStore *orple_store_new (const OrpleShape *shapes, int n_shapes, gsize most_memory,
                             GError **error);
OrpleStore *orple_store_ref (OrpleStore *store);
void orple_store_unref (OrpleStore *store);

gsize orple_store_size (const OrpleStore *store);

/* `view` lies within image `index`. */
gboolean orple_store_read (const OrpleStore *store, int index, const OrpleView *view,
                           GError **error);
gboolean orple_store_write (OrpleStore *store, int index, const OrpleView *view, GError **error);

/* Warnings about the images, a message to a line; or NULL. */
void orple_store_note (OrpleStore *store, const char *format, ...) G_GNUC_PRINTF (2, 3);
const char *orple_store_notes (const OrpleStore *store);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleStore, orple_store_unref)
