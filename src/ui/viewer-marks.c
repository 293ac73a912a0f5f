/* Points and lines over the picture. A worker draws them on a sheet, which moves with the picture
 * until the next is ready; so neither their number nor a busy painter holds up the view. */
#include "ui/viewer-private.h"

enum { MARGIN = 8, PADDING = 8, KEY_WIDTH = 14, KEY_GAP = 6, LEGEND_HEIGHT = 20, MOST_WIDTH = 200 };

/* A sheet that is enlarged further than this would show blots. */
#define MOST_STRETCH 4.0

GdkRGBA
orple_mark_rgba (OrpleMarkKind kind)
{
  const guint32 code = orple_mark_colour (kind);
  return (GdkRGBA){ (float) (code >> 16) / 255, (float) (code >> 8 & 0xff) / 255,
                    (float) (code & 0xff) / 255, 1 };
}

void
orple_sheet_free (OrpleSheet *sheet)
{
  orple_overlay_unref (sheet->overlay);
  g_clear_pointer (&sheet->pixels, g_bytes_unref);
  g_clear_object (&sheet->texture);
  g_free (sheet);
}

gboolean
orple_viewer_has_marks (const OrpleViewer *viewer)
{
  const OrplePanel *panel = orple_viewer_panel (viewer);
  return viewer->overlay != NULL && panel != NULL
         && orple_size_equal (panel->size, viewer->overlay->size)
         && orple_overlay_count (viewer->overlay, ORPLE_N_MARK_KINDS) > 0;
}

static gboolean
shows_marks (const OrpleViewer *viewer)
{
  return orple_viewer_has_marks (viewer) && g_settings_get_boolean (viewer->settings, "marks");
}

static OrpleSheet
sheet_wanted (const OrpleViewer *viewer)
{
  const int scale = gtk_widget_get_scale_factor (viewer->navigator.widget);
  if (!orple_viewer_is_solid (viewer))
    return (OrpleSheet){ viewer->overlay, orple_viewer_device_camera (viewer), scale };

  const OrplePoint size
    = { (double) viewer->overlay->size.width, (double) viewer->overlay->size.height };
  if (viewer->orbit.landscape != NULL && viewer->orbit.landscape->is_part)
    return (OrpleSheet){ viewer->overlay, orple_viewer_device_camera (viewer), scale, TRUE };

  const double zoom = MAX (viewer->orbit.side, 1) / MAX (size.x, size.y);
  return (
    OrpleSheet){ viewer->overlay,
                 { { size.x / 2, size.y / 2 }, zoom, ceil (size.x * zoom), ceil (size.y * zoom) },
                 scale,
                 TRUE };
}

static gboolean
are_alike (const OrpleSheet *a, const OrpleSheet *b)
{
  return a->overlay == b->overlay && a->is_drape == b->is_drape && a->camera.zoom == b->camera.zoom
         && a->camera.centre.x == b->camera.centre.x && a->camera.centre.y == b->camera.centre.y
         && a->camera.width == b->camera.width && a->camera.height == b->camera.height;
}

static void
draw_sheet (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  OrpleSheet *sheet = data;
  const int width = (int) sheet->camera.width;
  const int height = (int) sheet->camera.height;
  const gsize stride = width * sizeof (guint32);
  sheet->pixels = g_bytes_new_take (
    orple_overlay_draw (sheet->overlay, &sheet->camera, sheet->scale), stride * height);
  if (!sheet->is_drape)
    sheet->texture
      = gdk_memory_texture_new (width, height, GDK_MEMORY_DEFAULT, sheet->pixels, stride);
  g_task_return_pointer (task, sheet, (GDestroyNotify) orple_sheet_free);
}

/* The task does not hold the viewer, as it may be freed on its own thread. */
static void
on_sheet (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (OrpleViewer) viewer = data;
  viewer->is_drawing_sheet = FALSE;
  if (viewer->session == NULL)
    return;
  const OrpleOverlay *before = viewer->sheet != NULL ? viewer->sheet->overlay : NULL;
  OrpleSheet *sheet = g_task_propagate_pointer (G_TASK (result), NULL);
  if (sheet->overlay != before)
    g_clear_pointer (&viewer->pen.fresh, g_array_unref);
  g_clear_pointer (&viewer->sheet, orple_sheet_free);
  viewer->sheet = sheet;
  orple_viewer_redraw (viewer);
}

void
orple_viewer_renew_sheet (OrpleViewer *viewer)
{
  if (!shows_marks (viewer)) {
    g_clear_pointer (&viewer->sheet, orple_sheet_free);
    return;
  }
  const OrpleSheet wanted = sheet_wanted (viewer);
  if (viewer->is_drawing_sheet || wanted.camera.width < 1 || wanted.camera.height < 1
      || (viewer->sheet != NULL && are_alike (viewer->sheet, &wanted)))
    return;

  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_sheet, g_object_ref (viewer));
  viewer->is_drawing_sheet = TRUE;
  orple_overlay_ref (wanted.overlay);
  g_task_set_task_data (task, g_memdup2 (&wanted, sizeof wanted), NULL);
  g_task_run_in_thread (task, draw_sheet);
}

static void
draw_legend (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  static const char *const names[] = { N_ ("Lines"), N_ ("Points"), N_ ("Creases"), N_ ("Tears") };
  const OrpleTextFormat format = { 0 };
  double widths[ORPLE_N_MARK_KINDS] = { 0 };
  double total = PADDING;
  for (OrpleMarkKind kind = 0; kind < ORPLE_N_MARK_KINDS; kind++) {
    if (orple_overlay_count (viewer->overlay, kind) > 0)
      widths[kind] = KEY_WIDTH + KEY_GAP + PADDING
                     + orple_measure_text (drawing, _ (names[kind]), format, MOST_WIDTH).width;
    total += widths[kind];
  }

  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  OrpleBox box = { camera->width - MARGIN - total, camera->height - MARGIN - LEGEND_HEIGHT - 2,
                   total, LEGEND_HEIGHT };
  orple_draw_box (drawing, box, 5, (GdkRGBA) ORPLE_SMOKE);
  box.x += PADDING;
  for (OrpleMarkKind kind = 0; kind < ORPLE_N_MARK_KINDS; kind++) {
    if (widths[kind] == 0)
      continue;
    const OrpleBox key = kind == ORPLE_MARK_POINT
                           ? (OrpleBox){ box.x + KEY_WIDTH - 6, box.y + 7, 6, 6 }
                           : (OrpleBox){ box.x, box.y + 9, KEY_WIDTH, 2 };
    orple_draw_box (drawing, key, key.height / 2, orple_mark_rgba (kind));
    orple_draw_text (drawing, _ (names[kind]), format,
                     (OrpleBox){ box.x + KEY_WIDTH + KEY_GAP, box.y, MOST_WIDTH, box.height },
                     (GdkRGBA){ 1, 1, 1, 1 });
    box.x += widths[kind];
  }
}

void
orple_viewer_draw_marks (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  const OrpleSheet *sheet = viewer->sheet;
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  if (sheet == NULL || !shows_marks (viewer))
    return;
  const OrpleBox box = orple_camera_to_screen (camera, orple_camera_view (&sheet->camera));
  if (sheet->texture != NULL && !orple_viewer_is_solid (viewer)
      && box.width <= MOST_STRETCH * camera->width
      && orple_box_meets (box, (OrpleBox){ 0, 0, camera->width, camera->height })) {
    const graphene_rect_t bounds = orple_graphene_rect (box);
    gtk_snapshot_append_texture (drawing->snapshot, sheet->texture, &bounds);
  }
  draw_legend (drawing, viewer);
}
