#include "base/key.h"

guint
orple_key_hash (const OrpleKey *key)
{
  return (guint) key->words[0];
}

gboolean
orple_key_equal (const OrpleKey *a, const OrpleKey *b)
{
  return a->words[0] == b->words[0] && a->words[1] == b->words[1];
}

OrpleKey
orple_key_add_bytes (OrpleKey key, const guint8 *bytes, gsize length)
{
  key = orple_key_add (key, length);
  for (gsize i = 0; i < length; i += sizeof (uint64_t)) {
    uint64_t word = 0;
    memcpy (&word, bytes + i, MIN (sizeof word, length - i));
    key = orple_key_add (key, word);
  }
  return key;
}
