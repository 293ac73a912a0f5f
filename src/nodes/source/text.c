/* Pango is loaded when the first pixel is asked for, so a graph that only might draw text starts as
 * fast as any. The letters are a source, since that is what can fail while it is read. */
#include <pthread.h>

#include "base/module.h"
#include "nodes/source/canvas.h"
#include "text/lettering.h"

/* With an automatic size, the share of the image that the letters may take up each way. */
#define FITTED 0.85

typedef struct {
  OrpleResource resource;
  OrpleLettering lettering; /* its texts lie in the identity */
  double width, height, x, y, size, angle, pixel;
  pthread_mutex_t lock;
  GArray *segments; /* once they are needed */
  OrpleAffine affine;
} Letters;

static OrpleAffine
place_letters (const Letters *letters)
{
  const double cosine = cos (letters->angle);
  const double sine = sin (letters->angle);
  OrpleAffine affine = { cosine, -sine, 0, sine, cosine, 0 };
  OrpleSpot low = { INFINITY, INFINITY };
  OrpleSpot high = { -INFINITY, -INFINITY };
  for (guint i = 0; i < letters->segments->len; i++) {
    const OrpleSpot from = g_array_index (letters->segments, OrpleSegment, i).from;
    const OrpleSpot turned = orple_affine_apply (affine, from.x, from.y);
    low = (OrpleSpot){ fmin (low.x, turned.x), fmin (low.y, turned.y) };
    high = (OrpleSpot){ fmax (high.x, turned.x), fmax (high.y, turned.y) };
  }

  /* Letters of a given size are placed by their lines, so that they hold still as the text changes.
   */
  const gboolean fits = letters->size == 0;
  const OrpleSpot middle = { fits ? (low.x + high.x) / 2 : 0, fits ? (low.y + high.y) / 2 : 0 };
  const double em
    = fits ? FITTED * fmin (letters->width / (high.x - low.x), letters->height / (high.y - low.y))
           : letters->size * fmin (letters->width, letters->height);
  const double scale = em / letters->pixel;
  return orple_affine_then (
    affine, (OrpleAffine){
              scale, 0, (letters->x * letters->width - 0.5) / letters->pixel - scale * middle.x, 0,
              scale, (letters->y * letters->height - 0.5) / letters->pixel - scale * middle.y });
}

static gboolean
read_letters (OrpleResource *resource, const OrpleView *out, GError **error)
{
  Letters *letters = (Letters *) resource;
  const OrpleTypesetter *typesetter = orple_module_symbol ("text", "orple_typesetter", error);
  if (typesetter == NULL)
    return FALSE;

  pthread_mutex_lock (&letters->lock);
  if (letters->segments == NULL) {
    letters->segments = typesetter->outline (&letters->lettering);
    letters->affine = place_letters (letters);
  }
  pthread_mutex_unlock (&letters->lock);
  orple_fill_outline ((const OrpleSegment *) letters->segments->data, (int) letters->segments->len,
                      letters->affine, orple_view_plane (out, 0),
                      (OrpleCorner){ out->rect.x, out->rect.y });
  return TRUE;
}

static void
finish (OrpleResource *resource)
{
  g_clear_pointer (&((Letters *) resource)->segments, g_array_unref);
  pthread_mutex_destroy (&((Letters *) resource)->lock);
}

static OrpleResource *
letters_new (const OrpleNode *node, OrpleSize size, int level)
{
  Letters *letters = g_new (Letters, 1);
  *letters = (Letters){
    .lettering = { .alignment = orple_node_int (node, "align"),
                   .spacing = orple_node_number (node, "spacing") },
    .width = (double) size.width,
    .height = (double) size.height,
    .x = orple_node_number (node, "x"),
    .y = orple_node_number (node, "y"),
    .size = orple_node_number_or (node, "size", 0),
    .angle = orple_node_number (node, "angle") * G_PI / 180,
    .pixel = ldexp (1, level),
  };
  const double numbers[] = { letters->lettering.alignment,
                             letters->lettering.spacing,
                             letters->width,
                             letters->height,
                             letters->x,
                             letters->y,
                             letters->size,
                             letters->angle,
                             letters->pixel };
  const char *font = orple_node_value (node, "font")->text;
  const char *text = orple_node_value (node, "text")->text;
  GString *identity = g_string_new (font);
  g_string_append_len (g_string_append_c (identity, '\0'), text, (gssize) strlen (text) + 1);
  g_string_append_len (identity, (const char *) numbers, sizeof numbers);

  orple_resource_init (&letters->resource, g_string_free_to_bytes (identity), finish);
  letters->resource.read = read_letters;
  letters->lettering.font = g_bytes_get_data (letters->resource.identity, NULL);
  letters->lettering.text = letters->lettering.font + strlen (font) + 1;
  pthread_mutex_init (&letters->lock, NULL);
  return &letters->resource;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  static const char *const ports[] = { "text", "font" };
  orple_describe_canvas (node, info, 1);
  for (gsize i = 0; i < G_N_ELEMENTS (ports); i++) {
    const char *text = orple_node_value (node, ports[i])->text;
    if (!g_utf8_validate (text, -1, NULL))
      return orple_node_refuse (error, _ ("'%s' is not UTF-8 text"), ports[i]);
    if (g_utf8_strlen (text, -1) > ORPLE_MAX_LETTERS)
      return orple_node_refuse (error, _ ("'%s' is too long; the limit is %d characters"), ports[i],
                                ORPLE_MAX_LETTERS);
  }
  return TRUE;
}

/* A preview is drawn one level finer and reduced, which gives it the soft edges of a reduced
 * result. */
static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const int finer = request->level > 0;
  g_autoptr (OrpleResource) letters
    = letters_new (node, request->info->size, request->level - finer);
  const OrpleRaster *drawn = orple_raster_in (
    orple_node_rasters (node),
    (OrpleRasterSpec){ &orple_read_op, orple_info_size (request->info, request->level - finer),
                       orple_layout_of_floats (1), .resource = letters });
  return orple_reduce_times (drawn, finer, ORPLE_EDGE_MIRROR);
}

const OrpleNodeType orple_text_node = {
  .name = "text",
  .help = N_ ("White letters on black, for use as a mask. They stay sharp at any zoom."),
  .inputs = ORPLE_PORTS (
    ORPLE_TEXT ("text", .initial = "Orple", .has_lines = TRUE,
                .help = N_ ("In any script, on any number of lines. It is never read as markup.")),
    ORPLE_TEXT (
      "font", .initial = "Sans Bold",
      .help
      = N_ ("An installed family and its style, such as Serif Italic. A missing one is replaced.")),
    ORPLE_NUMBER (
      "size", .initial = "auto", .automatic = TRUE, .min = 0.0001, .max = 100,
      .slider = { 0.02, 0.6 },
      .help = N_ ("Of the font, as a share of the image's shorter side; auto fills the image.")),
    ORPLE_NUMBER ("x", .initial = "0.5", .min = -1000, .max = 1000, .slider = { 0, 1 },
                  .help = N_ ("The centre: 0 is the left edge and 1 the right.")),
    ORPLE_NUMBER ("y", .initial = "0.5", .min = -1000, .max = 1000, .slider = { 0, 1 },
                  .help = N_ ("The centre: 0 is the top edge and 1 the bottom.")),
    ORPLE_ANGLE_PORT ("0"),
    ORPLE_CHOICE (
      "align", .initial = "centre", .choices = ORPLE_CHOICES ("left", "centre", "right"),
      .help
      = N_ ("How the lines lie under each other. With a given size, x is that side of them.")),
    ORPLE_NUMBER ("spacing", .initial = "1", .min = 0.1, .max = 10, .slider = { 0.6, 2 },
                  .help = N_ ("A factor for the distance between lines.")),
    ORPLE_CANVAS_PORTS),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
