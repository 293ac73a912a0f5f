#include "io/exif.h"

#include <string.h>
#include <tiff.h>

enum { MAIN, PHOTO, GPS, INTEROPERABILITY, N_DIRECTORIES };

/* With the entries of four full directories, that is less than the 64 KiB of a JPEG marker. */
enum { ALLOWANCE = 48 << 10, ENCODING_BYTES = 8 };

/* Which field of which directory points to each of the others. */
static const struct {
  int parent, tag;
} links[N_DIRECTORIES] = {
  [PHOTO] = { MAIN, TIFFTAG_EXIFIFD },
  [GPS] = { MAIN, TIFFTAG_GPSIFD },
  [INTEROPERABILITY] = { PHOTO, TIFFTAG_INTEROPERABILITYIFD },
};

typedef struct {
  GArray *ifds[N_DIRECTORIES];
} Exif;

static void
clear_exif (Exif *exif)
{
  for (int i = 0; i < N_DIRECTORIES; i++)
    g_array_unref (exif->ifds[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Exif, clear_exif)

static const int text_tags[] = { TIFFTAG_IMAGEDESCRIPTION, TIFFTAG_MAKE,   TIFFTAG_MODEL,
                                 TIFFTAG_DATETIME,         TIFFTAG_ARTIST, TIFFTAG_COPYRIGHT };

/* The rest of a main directory says how that file's pixels are stored. */
static gboolean
is_wanted_in_main (int tag)
{
  for (gsize i = 0; i < G_N_ELEMENTS (text_tags); i++) {
    if (tag == text_tags[i])
      return TRUE;
  }
  return tag == TIFFTAG_ORIENTATION || tag == TIFFTAG_EXIFIFD || tag == TIFFTAG_GPSIFD;
}

/* A maker note holds offsets that moving it would break, and often a preview. */
static gboolean
is_wanted_in_branch (int tag)
{
  return tag != EXIFTAG_MAKERNOTE;
}

/* tifffile, ImageJ and OME put the layout of the pixels there, and would believe it of any file. */
static gboolean
is_layout (const OrpleField *field)
{
  const char *text = (const char *) field->value;
  return field->tag == TIFFTAG_IMAGEDESCRIPTION
         && (g_str_has_prefix (text, "{\"shape\"") || g_str_has_prefix (text, "ImageJ=")
             || g_str_has_prefix (text, "<?xml"));
}

static void
drop_false_texts (GArray *ifd)
{
  for (gsize i = 0; i < G_N_ELEMENTS (text_tags); i++) {
    const OrpleField *field = orple_ifd_find (ifd, text_tags[i]);
    if (field != NULL && (field->type != ORPLE_FIELD_TEXT || is_layout (field)))
      orple_ifd_remove (ifd, text_tags[i]);
  }
}

/* Its type is plain bytes, but UTF-16 in it follows the structure's byte order. */
static void
swap_comment (const OrpleField *comment)
{
  if (comment == NULL || comment->count < ENCODING_BYTES
      || memcmp (comment->value, "UNICODE", ENCODING_BYTES) != 0)
    return;
  for (uint32_t i = ENCODING_BYTES; i + 1 < comment->count; i += 2) {
    const guint8 first = comment->value[i];
    comment->value[i] = comment->value[i + 1];
    comment->value[i + 1] = first;
  }
}

/* The thumbnail is in the directory after the main one, which is never visited. */
static Exif
parse (OrpleIfdSource source)
{
  Exif exif;
  for (int i = 0; i < N_DIRECTORIES; i++)
    exif.ifds[i] = orple_ifd_new ();

  source.allowance = ALLOWANCE;
  const uint64_t first = orple_ifd_open (&source);
  orple_ifd_read (exif.ifds[MAIN], &source, first, is_wanted_in_main);
  for (int i = MAIN + 1; i < N_DIRECTORIES; i++) {
    GArray *parent = exif.ifds[links[i].parent];
    orple_ifd_read (exif.ifds[i], &source, orple_ifd_number (parent, links[i].tag),
                    is_wanted_in_branch);
    orple_ifd_remove (parent, links[i].tag);
  }

  drop_false_texts (exif.ifds[MAIN]);
  if (source.is_swapped)
    swap_comment (orple_ifd_find (exif.ifds[PHOTO], EXIFTAG_USERCOMMENT));
  return exif;
}

static Exif
parse_bytes (GBytes *block)
{
  return parse ((OrpleIfdSource){ g_bytes_get_data (block, NULL), -1, g_bytes_get_size (block) });
}

static void
write_branches (const Exif *exif, GByteArray *out, gboolean is_big)
{
  for (int i = N_DIRECTORIES - 1; i > MAIN; i--) {
    if (exif->ifds[i]->len > 0)
      orple_ifd_set_number (exif->ifds[links[i].parent], links[i].tag, ORPLE_FIELD_LONG,
                            orple_ifd_write (exif->ifds[i], out, is_big));
  }
}

/* NULL if there is no more to say than the orientation. */
static GBytes *
write_block (const Exif *exif)
{
  const GArray *root = exif->ifds[MAIN];
  g_autoptr (GByteArray) out = g_byte_array_set_size (g_byte_array_new (), ORPLE_IFD_HEADER_BYTES);
  write_branches (exif, out, FALSE);
  if (root->len == (orple_ifd_find (root, TIFFTAG_ORIENTATION) != NULL ? 1 : 0))
    return NULL;
  orple_ifd_write_header (out, orple_ifd_write (root, out, FALSE));
  return g_bytes_new (out->data, out->len);
}

static void
read_source (OrpleHeader *header, OrpleIfdSource source)
{
  g_auto (Exif) exif = parse (source);
  const uint64_t orientation = orple_ifd_number (exif.ifds[MAIN], TIFFTAG_ORIENTATION);
  if (orientation >= 1 && orientation <= ORPLE_N_ORIENTATIONS)
    header->orientation = (int) orientation;
  header->exif = write_block (&exif);
}

void
orple_exif_read_block (OrpleHeader *header, const guint8 *block, gsize length)
{
  const gboolean is_marked = length >= ORPLE_EXIF_MARK_BYTES
                             && memcmp (block, ORPLE_EXIF_MARK, ORPLE_EXIF_MARK_BYTES) == 0;
  const gsize skipped = is_marked ? ORPLE_EXIF_MARK_BYTES : 0;
  read_source (header, (OrpleIfdSource){ block + skipped, -1, length - skipped });
}

void
orple_exif_read_tiff (OrpleHeader *header, int fd, int64_t size)
{
  read_source (header, (OrpleIfdSource){ NULL, fd, size });
}

GBytes *
orple_exif_for_output (const OrpleHeader *header)
{
  if (header->exif == NULL)
    return NULL;

  g_auto (Exif) exif = parse_bytes (header->exif);
  GArray *photo = exif.ifds[PHOTO];
  orple_ifd_set_number (exif.ifds[MAIN], TIFFTAG_ORIENTATION, ORPLE_FIELD_SHORT, 1);
  if (photo->len > 0) {
    orple_ifd_set_number (photo, EXIFTAG_PIXELXDIMENSION, ORPLE_FIELD_LONG,
                          (uint32_t) header->size.width);
    orple_ifd_set_number (photo, EXIFTAG_PIXELYDIMENSION, ORPLE_FIELD_LONG,
                          (uint32_t) header->size.height);
  }
  return write_block (&exif);
}

GArray *
orple_exif_write_branches (GBytes *exif, GByteArray *out, gboolean is_big)
{
  g_auto (Exif) parsed = parse_bytes (exif);
  write_branches (&parsed, out, is_big);
  return g_array_ref (parsed.ifds[MAIN]);
}
