#include "io/ifd.h"

#include <string.h>

#include "base/fd.h"

enum {
  CLASSIC = 42,
  BIG = 43,
  RATIONAL = 5,
  SIGNED_RATIONAL = 10,
  IFD = 13,
  LONG8 = 16,
  IFD8 = 18
};
enum { LONGEST_VALUE = 32 << 10, LONGEST_ENTRY = 20 };

#define NATIVE_MARK (G_BYTE_ORDER == G_LITTLE_ENDIAN ? "II" : "MM")
#define SWAPPED_MARK (G_BYTE_ORDER == G_LITTLE_ENDIAN ? "MM" : "II")

/* 0 for a type that is not known. */
static gsize
size_of_type (uint64_t type)
{
  static const guint8 sizes[] = { 0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8 };
  return type < G_N_ELEMENTS (sizes) ? sizes[type] : 0;
}

static uint64_t
number_at (const guint8 *bytes, gsize length, gboolean is_swapped)
{
  const gboolean is_little = (G_BYTE_ORDER == G_LITTLE_ENDIAN) != is_swapped;
  uint64_t number = 0;
  for (gsize i = 0; i < length; i++)
    number = number << 8 | bytes[is_little ? length - 1 - i : i];
  return number;
}

static void
put_number (guint8 *bytes, gsize length, uint64_t number)
{
  for (gsize i = 0; i < length; i++)
    bytes[G_BYTE_ORDER == G_LITTLE_ENDIAN ? i : length - 1 - i] = (guint8) (number >> 8 * i);
}

static gboolean
fetch (const OrpleIfdSource *source, guint8 *out, uint64_t length, uint64_t offset)
{
  if (offset > source->size || length > source->size - offset)
    return FALSE;
  if (source->bytes == NULL)
    return orple_read_at (source->fd, out, length, (int64_t) offset);
  memcpy (out, source->bytes + offset, length);
  return TRUE;
}

uint64_t
orple_ifd_open (OrpleIfdSource *source)
{
  guint8 start[ORPLE_IFD_HEADER_BYTES];
  if (!fetch (source, start, sizeof start, 0))
    return 0;
  source->is_swapped = memcmp (start, SWAPPED_MARK, 2) == 0;
  if (!source->is_swapped && memcmp (start, NATIVE_MARK, 2) != 0)
    return 0;

  const uint64_t version = number_at (start + 2, 2, source->is_swapped);
  source->is_big = version == BIG;
  if (source->is_big && fetch (source, start, sizeof start, sizeof start))
    return number_at (start, sizeof start, source->is_swapped);
  return version == CLASSIC ? number_at (start + 4, 4, source->is_swapped) : 0;
}

static void
clear_field (OrpleField *field)
{
  g_free (field->value);
}

GArray *
orple_ifd_new (void)
{
  GArray *ifd = g_array_new (FALSE, FALSE, sizeof (OrpleField));
  g_array_set_clear_func (ifd, (GDestroyNotify) clear_field);
  return ifd;
}

/* Where the tag is, or would be. */
static guint
place_of (const GArray *ifd, int tag)
{
  guint i = 0;
  while (i < ifd->len && g_array_index (ifd, OrpleField, i).tag < tag)
    i++;
  return i;
}

const OrpleField *
orple_ifd_find (const GArray *ifd, int tag)
{
  const guint i = place_of (ifd, tag);
  const OrpleField *field = i < ifd->len ? &g_array_index (ifd, OrpleField, i) : NULL;
  return field != NULL && field->tag == tag ? field : NULL;
}

void
orple_ifd_remove (GArray *ifd, int tag)
{
  if (orple_ifd_find (ifd, tag) != NULL)
    g_array_remove_index (ifd, place_of (ifd, tag));
}

static void
put_field (GArray *ifd, OrpleField field)
{
  orple_ifd_remove (ifd, field.tag);
  g_array_insert_val (ifd, place_of (ifd, field.tag), field);
}

uint64_t
orple_ifd_number (const GArray *ifd, int tag)
{
  const OrpleField *field = orple_ifd_find (ifd, tag);
  const int type = field != NULL && field->count == 1 ? field->type : 0;
  const gboolean is_number = type == ORPLE_FIELD_SHORT || type == ORPLE_FIELD_LONG || type == IFD
                             || type == LONG8 || type == IFD8;
  return is_number ? number_at (field->value, size_of_type (type), FALSE) : 0;
}

void
orple_ifd_set_number (GArray *ifd, int tag, int type, uint32_t number)
{
  guint8 *value = g_malloc0 (size_of_type (type) + 1);
  put_number (value, size_of_type (type), number);
  put_field (ifd, (OrpleField){ (uint16_t) tag, (uint16_t) type, 1, value });
}

/* An entry is a tag, a type, a count, and the value if it fits in a word or else its offset. */
static void
read_field (GArray *ifd, OrpleIfdSource *source, int tag, const guint8 *entry)
{
  const gsize word = source->is_big ? 8 : 4;
  const uint64_t type = number_at (entry + 2, 2, source->is_swapped);
  const uint64_t count = number_at (entry + 4, word, source->is_swapped);
  const gsize length = MIN (count, LONGEST_VALUE + 1) * size_of_type (type);
  const gsize cost = length > 4 ? length : 0;
  if (length == 0 || length > LONGEST_VALUE || cost > source->allowance)
    return;

  g_autofree guint8 *value = g_malloc0 (length + 1);
  if (length <= word)
    memcpy (value, entry + 4 + word, length);
  else if (!fetch (source, value, length, number_at (entry + 4 + word, word, source->is_swapped)))
    return;

  const gsize unit = type == RATIONAL || type == SIGNED_RATIONAL ? 4 : size_of_type (type);
  for (gsize i = 0; source->is_swapped && i < length; i += unit)
    put_number (value + i, unit, number_at (value + i, unit, TRUE));
  source->allowance -= cost;
  put_field (ifd, (OrpleField){ (uint16_t) tag, (uint16_t) type, (uint32_t) count,
                                g_steal_pointer (&value) });
}

void
orple_ifd_read (GArray *ifd, OrpleIfdSource *source, uint64_t offset,
                gboolean (*is_wanted) (int tag))
{
  const gsize count_bytes = source->is_big ? 8 : 2;
  const gsize entry_bytes = source->is_big ? 20 : 12;
  guint8 entry[LONGEST_ENTRY];
  if (offset == 0 || !fetch (source, entry, count_bytes, offset))
    return;

  const uint64_t n = MIN (number_at (entry, count_bytes, source->is_swapped), ORPLE_MOST_FIELDS);
  for (uint64_t i = 0; i < n; i++) {
    if (!fetch (source, entry, entry_bytes, offset + count_bytes + i * entry_bytes))
      return;
    const int tag = (int) number_at (entry, 2, source->is_swapped);
    if (is_wanted (tag))
      read_field (ifd, source, tag, entry);
  }
}

uint32_t
orple_ifd_write (const GArray *ifd, GByteArray *out, gboolean is_big)
{
  const gsize word = is_big ? 8 : 4;
  const gsize count_bytes = is_big ? 8 : 2;
  const gsize entry_bytes = 4 + 2 * word;
  const guint start = out->len;
  g_byte_array_set_size (out, (guint) (start + count_bytes + ifd->len * entry_bytes + word));
  memset (out->data + start, 0, out->len - start);
  put_number (out->data + start, count_bytes, ifd->len);

  for (guint i = 0; i < ifd->len; i++) {
    const OrpleField *field = &g_array_index (ifd, OrpleField, i);
    const gsize length = field->count * size_of_type (field->type);
    guint8 *entry = out->data + start + count_bytes + i * entry_bytes;
    put_number (entry, 2, field->tag);
    put_number (entry + 2, 2, field->type);
    put_number (entry + 4, word, field->count);
    if (length <= word) {
      memcpy (entry + 4 + word, field->value, length);
    } else {
      /* Offsets have to be even. */
      put_number (entry + 4 + word, word, out->len);
      g_byte_array_append (out, field->value, (guint) (length + length % 2));
    }
  }
  return start;
}

void
orple_ifd_write_header (GByteArray *out, uint32_t first)
{
  out->data[0] = out->data[1] = NATIVE_MARK[0];
  put_number (out->data + 2, 2, CLASSIC);
  put_number (out->data + 4, 4, first);
}
