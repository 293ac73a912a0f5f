/* Each kind of mark gives the distance from every pixel to the nearest one. Colour and a dark rim,
 * which sets it off from any picture, both follow from that. */
#include "preview/overlay.h"

/* A slanting line is cut into pieces of this many pixels, which keeps their boxes small. */
enum { PIECE = 12 };

/* Of the picture in view. Marks that would cover more get thinner, and then fainter. */
#define MOST_COVERED 0.07
#define RIM_OPACITY 0.6F

typedef struct {
  guint32 colour;
  double radius, least_radius;
} Style;

static const Style styles[] = {
  [ORPLE_MARK_LINE] = { 0xffbe6f, 0.6, 0.3 },
  [ORPLE_MARK_POINT] = { 0xf8e45c, 2.6, 0.5 },
  [ORPLE_MARK_CREASE] = { 0x4db2ff, 1.25, 0.6 },
  [ORPLE_MARK_TEAR] = { 0xff4d57, 1.25, 0.6 },
};

typedef struct Sheet Sheet;
struct Sheet {
  const OrpleOverlay *overlay;
  const OrpleFlatCamera *camera;
  int width, height;
  OrpleBox room;  /* the sheet, and the margin from which a mark may reach into it */
  double amount;  /* of points, or length of lines, in that */
  double reach;   /* of a mark with its rim */
  float *squares; /* of the distances */
};

typedef void Visitor (Sheet *sheet, OrplePoint from, OrplePoint to);

guint32
orple_mark_colour (OrpleMarkKind kind)
{
  return styles[kind].colour;
}

static void
visit (Sheet *sheet, OrpleMarkKind kind, Visitor *visitor)
{
  const OrpleOverlay *overlay = sheet->overlay;
  for (guint i = 0; i < overlay->marks->len; i++) {
    const OrpleMarks *marks = &g_array_index (overlay->marks, OrpleMarks, i);
    const OrpleFeatures *features = marks->features;
    OrplePoint last = { 0 };
    for (guint j = 0, next = 0; marks->kind == kind && j < features->vertices->len; j++) {
      OrplePoint to = orple_camera_point_to_screen (
        sheet->camera, orple_geo_to_world (&overlay->geo, orple_features_vertex (features, j)));
      OrplePoint from = kind == ORPLE_MARK_POINT ? to : last;
      last = to;
      for (; next < features->starts->len && g_array_index (features->starts, guint, next) == j;
           next++)
        from = to;
      if (orple_box_clip_segment (sheet->room, &from, &to))
        visitor (sheet, from, to);
    }
  }
}

static void
count (Sheet *sheet, OrplePoint from, OrplePoint to)
{
  sheet->amount++;
}

static void
measure (Sheet *sheet, OrplePoint from, OrplePoint to)
{
  sheet->amount += sqrt ((to.x - from.x) * (to.x - from.x) + (to.y - from.y) * (to.y - from.y));
}

static void
stamp_piece (const Sheet *sheet, OrplePoint from, OrplePoint way)
{
  const int left = MAX ((int) (from.x + MIN (way.x, 0) - sheet->reach + 0.5), 0);
  const int top = MAX ((int) (from.y + MIN (way.y, 0) - sheet->reach + 0.5), 0);
  const int right = MIN ((int) (from.x + MAX (way.x, 0) + sheet->reach + 0.5), sheet->width);
  const int bottom = MIN ((int) (from.y + MAX (way.y, 0) + sheet->reach + 0.5), sheet->height);
  const OrplePoint to = { from.x + way.x, from.y + way.y };
  for (int y = top; y < bottom; y++) {
    float *row = sheet->squares + (gsize) y * sheet->width;
    for (int x = left; x < right; x++) {
      const float square
        = (float) orple_square_to_segment ((OrplePoint){ x + 0.5, y + 0.5 }, from, to);
      row[x] = MIN (row[x], square);
    }
  }
}

static void
stamp (Sheet *sheet, OrplePoint from, OrplePoint to)
{
  const int n = (int) (MIN (fabs (to.x - from.x), fabs (to.y - from.y)) / PIECE) + 1;
  const OrplePoint way = { (to.x - from.x) / n, (to.y - from.y) / n };
  for (int i = 0; i < n; i++)
    stamp_piece (sheet, (OrplePoint){ from.x + i * way.x, from.y + i * way.y }, way);
}

static guint32
lay_over (guint32 under, guint32 colour, float cover, float opacity)
{
  guint32 both = 0;
  for (int shift = 0; shift < 32; shift += 8) {
    const float own = shift == 24 ? opacity * UINT8_MAX : cover * (float) (colour >> shift & 0xff);
    both |= (guint32) (own + (1 - opacity) * (float) (under >> shift & 0xff) + 0.5F) << shift;
  }
  return both;
}

static void
draw_kind (Sheet *sheet, OrpleMarkKind kind, double scale, guint32 *pixels)
{
  const Style style = styles[kind];
  const gsize n = (gsize) sheet->width * sheet->height;
  sheet->amount = 0;
  visit (sheet, kind, kind == ORPLE_MARK_POINT ? count : measure);
  if (sheet->amount == 0)
    return;

  const OrpleSize size = sheet->overlay->size;
  const OrpleBox seen = orple_box_intersect (
    sheet->room, orple_camera_to_screen (
                   sheet->camera, (OrpleBox){ 0, 0, (double) size.width, (double) size.height }));
  const double area = seen.width > 0 && seen.height > 0 ? seen.width * seen.height : (double) n;
  const double each = MOST_COVERED * area / sheet->amount;
  const double fitting = (kind == ORPLE_MARK_POINT ? sqrt (each / G_PI) : each / 2) / scale;
  const float radius = (float) (scale * CLAMP (fitting, style.least_radius, style.radius));
  const float rim = (float) (scale * MIN (fitting / style.radius, 1));
  const float strength = (float) CLAMP (fitting / style.least_radius, 0.45, 1);

  sheet->reach = (double) (radius + rim) + 0.5;
  for (gsize i = 0; i < n; i++)
    sheet->squares[i] = INFINITY;
  visit (sheet, kind, stamp);
  for (gsize i = 0; i < n; i++) {
    if (isinf (sheet->squares[i]))
      continue;
    const float inside = radius + 0.5F - sqrtf (sheet->squares[i]);
    const float cover = CLAMP (inside, 0, 1);
    const float shade = RIM_OPACITY * (CLAMP (inside + rim, 0, 1) - cover);
    pixels[i] = lay_over (pixels[i], style.colour, strength * cover, strength * (cover + shade));
  }
}

guint32 *
orple_overlay_draw (const OrpleOverlay *overlay, const OrpleFlatCamera *camera, double scale)
{
  const int width = (int) camera->width;
  const int height = (int) camera->height;
  g_autofree float *squares = g_new (float, (gsize) width *height);
  guint32 *pixels = g_new0 (guint32, (gsize) width * height);
  Sheet sheet = { overlay,
                  camera,
                  width,
                  height,
                  orple_box_grow ((OrpleBox){ 0, 0, width, height },
                                  (styles[ORPLE_MARK_POINT].radius + 2) * scale),
                  .squares = squares };
  for (OrpleMarkKind kind = 0; kind < ORPLE_N_MARK_KINDS; kind++)
    draw_kind (&sheet, kind, scale, pixels);
  return pixels;
}
