#include "export/parts.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/fd.h"
#include "export/export-private.h"

/* A part is an OrpleKey that labels it, and then its rows, in the machine's own byte order. */

enum { MOST_NAMED = 8 };

typedef struct {
  OrpleResource resource;
  char *path; /* of the whole */
  int count;
  int64_t height, row_bytes;
} Parts;

static char *
part_path (const char *path, OrpleShard shard)
{
  return g_strdup_printf ("%s.%d-of-%d.part", path, shard.index, shard.count);
}

static int64_t
row_bytes (const OrpleRaster *raster)
{
  return raster->size.width * raster->layout.pixel_bytes;
}

static OrpleKey
label_of (const OrpleRaster *raster, OrpleShard shard, OrpleKey job)
{
  const int64_t facts[] = { raster->size.width, raster->size.height, raster->layout.pixel_bytes,
                            shard.index, shard.count };
  return orple_key_add_bytes (job, (const guint8 *) facts, sizeof facts);
}

static gboolean
check_part (const char *path, const OrpleRaster *raster, OrpleShard shard, OrpleKey job,
            GError **error)
{
  const int fd = orple_open_regular (path, error);
  if (fd < 0)
    return FALSE;
  OrpleKey label;
  struct stat status;
  const gboolean is_read
    = fstat (fd, &status) == 0 && orple_read_at (fd, (guint8 *) &label, sizeof label, 0);
  close (fd);

  const OrpleKey expected = label_of (raster, shard, job);
  const OrpleShare rows = orple_shard_share (shard, raster->size.height);
  if (is_read && !orple_key_equal (&label, &expected))
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s was rendered with other settings, other input files or another "
                          "version of Orple; render it again"),
                       path);
  return (is_read
          && status.st_size
               == (int64_t) sizeof label + (rows.end - rows.first) * row_bytes (raster))
         || orple_fail (error, ORPLE_ERROR_FILE, _ ("%s is damaged; render it again"), path);
}

static gboolean
check_has_rows (const OrpleExport *export, GError **error)
{
  return export->format->content != ORPLE_HOLDS_RECORDS
         || orple_fail (error, ORPLE_ERROR_USAGE,
                        _ ("%s: only images and grids can be split by windows"),
                        orple_draft_path (export->draft));
}

static gboolean
append_rows (OrpleSink *sink, const OrpleView *strip, GError **error)
{
  return orple_draft_append (((OrpleExport *) sink)->draft, strip->data[0],
                             orple_view_size (strip->layout, strip->rect), error);
}

static gboolean
write_part (OrpleExport *export, OrpleWorkshop shop, GError **error)
{
  const OrpleSize size = export->raster->size;
  const OrpleShare rows = orple_shard_share (export->shard, size.height);
  const OrpleRect band = { 0, rows.first, size.width, rows.end - rows.first };
  const OrpleKey label = label_of (export->raster, export->shard, export->job);
  return orple_draft_append (export->draft, (const guint8 *) &label, sizeof label, error)
         && (orple_rect_is_empty (band)
             || orple_render (shop, export->raster, band, ORPLE_JOB_READ_ONCE, &export->sink,
                              error));
}

gboolean
orple_export_as_part (OrpleExport *export, OrpleShard shard, OrpleKey job, GError **error)
{
  if (!check_has_rows (export, error))
    return FALSE;
  g_autofree char *path = part_path (orple_draft_path (export->draft), shard);
  orple_draft_free (export->draft);
  g_ptr_array_set_size (export->sidecars, 0);
  export->draft = orple_draft_new (path, error);
  export->sink.take = append_rows;
  export->run = write_part;
  export->shard = shard;
  export->job = job;
  return export->draft != NULL;
}

gboolean
orple_export_part_exists (const OrpleExport *export)
{
  return check_part (orple_draft_path (export->draft), export->raster, export->shard, export->job,
                     NULL);
}

/* Reads the rows of `out` that this part has. */
static gboolean
read_part (const Parts *parts, OrpleShard shard, const OrpleView *out, GError **error)
{
  const OrpleShare rows = orple_shard_share (shard, parts->height);
  const OrpleRect rect = orple_rect_intersect (
    out->rect, (OrpleRect){ out->rect.x, rows.first, out->rect.width, rows.end - rows.first });
  if (orple_rect_is_empty (rect))
    return TRUE;

  g_autofree char *path = part_path (parts->path, shard);
  const int fd = orple_open_regular (path, error);
  if (fd < 0)
    return FALSE;
  const int64_t start = (int64_t) sizeof (OrpleKey) + rect.x * out->layout.pixel_bytes;
  gboolean is_read = TRUE;
  for (int64_t y = rect.y; is_read && y < rect.y + rect.height; y++)
    is_read = orple_read_at (fd, orple_view_bytes (out, 0, y - out->rect.y),
                             rect.width * out->layout.pixel_bytes,
                             start + (y - rows.first) * parts->row_bytes)
              || orple_fail_errno (error, path, _ ("cannot read"));
  close (fd);
  return is_read;
}

static gboolean
read_parts (OrpleResource *resource, const OrpleView *out, GError **error)
{
  const Parts *parts = (const Parts *) resource;
  for (OrpleShard shard = { 1, parts->count }; shard.index <= shard.count; shard.index++) {
    if (!read_part (parts, shard, out, error))
      return FALSE;
  }
  return TRUE;
}

static void
finish_parts (OrpleResource *resource)
{
  g_free (((Parts *) resource)->path);
}

static gboolean
check_all_exist (const char *path, int count, GError **error)
{
  g_autoptr (GString) missing = g_string_new (NULL);
  int n_missing = 0;
  for (OrpleShard shard = { 1, count }; shard.index <= count; shard.index++) {
    g_autofree char *part = part_path (path, shard);
    if (!g_file_test (part, G_FILE_TEST_EXISTS) && n_missing++ < MOST_NAMED)
      g_string_append_printf (missing, "%s%d", n_missing > 1 ? ", " : "", shard.index);
  }
  if (n_missing > MOST_NAMED)
    g_string_append (missing, ", ...");
  return n_missing == 0
         || orple_fail (error, ORPLE_ERROR_FILE,
                        _ ("%s lacks %d of its %d parts (%s); run the job again with "
                           "--skip-existing to render only those"),
                        path, n_missing, count, missing->str);
}

gboolean
orple_export_from_parts (OrpleExport *export, int count, OrpleKey job, GError **error)
{
  const OrpleRaster *whole = export->raster;
  const char *path = orple_draft_path (export->draft);
  if (!check_has_rows (export, error) || !check_all_exist (path, count, error))
    return FALSE;
  for (OrpleShard shard = { 1, count }; shard.index <= count; shard.index++) {
    g_autofree char *part = part_path (path, shard);
    if (!check_part (part, whole, shard, job, error))
      return FALSE;
  }

  Parts *parts = g_new (Parts, 1);
  *parts = (Parts){ .path = g_strdup (path), count, whole->size.height, row_bytes (whole) };
  g_autoptr (OrpleResource) resource = &parts->resource;
  const OrpleKey identity = orple_key_add_bytes (job, (const guint8 *) path, strlen (path));
  orple_resource_init (resource, g_bytes_new (&identity, sizeof identity), finish_parts);
  resource->read = read_parts;
  export->raster
    = orple_raster_in (whole->set, (OrpleRasterSpec){ &orple_read_op, whole->size, whole->layout,
                                                      .resource = resource });
  return TRUE;
}

void
orple_parts_delete (const char *path, int count)
{
  for (OrpleShard shard = { 1, count }; shard.index <= count; shard.index++) {
    g_autofree char *part = part_path (path, shard);
    (void) unlink (part);
  }
}
