/* A hash that is long enough to stand for what it was made from. */
#pragma once

#include <glib.h>
#include <stdint.h>
#include <string.h>

#include "kernels/hash.h"

typedef struct {
  uint64_t words[2];
} OrpleKey;

guint orple_key_hash (const OrpleKey *key);
gboolean orple_key_equal (const OrpleKey *a, const OrpleKey *b);

/* Quick ways to extend a key, for where there is one for every tile or stroke. */

static inline OrpleKey
orple_key_add (OrpleKey key, uint64_t number)
{
  const uint64_t mixed = orple_hash (key.words[0], number);
  return (OrpleKey){ { orple_hash (key.words[1] + mixed, number), mixed } };
}

static inline OrpleKey
orple_key_add_key (OrpleKey key, OrpleKey more)
{
  return orple_key_add (orple_key_add (key, more.words[0]), more.words[1]);
}

OrpleKey orple_key_add_bytes (OrpleKey key, const guint8 *bytes, gsize length);
