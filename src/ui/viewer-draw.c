#include "ui/viewer-private.h"

enum {
  MARGIN = 8,
  LABEL_WIDTH = 420,
  LABEL_HEIGHT = 22,
  HISTOGRAM_WIDTH = 192,
  HISTOGRAM_HEIGHT = 80,
  LEAST_LABELLED = 56,
  MOST_DIGITS = 13,
  COMPASS_RADIUS = 22,
};

static const GdkRGBA smoke = ORPLE_SMOKE;
static const GdkRGBA chalk = ORPLE_CHALK;

static void
draw_label (const OrpleDrawing *drawing, const char *text, double x, double y)
{
  orple_draw_bubble (drawing, text, (OrpleTextFormat){ 0 },
                     (OrpleBox){ round (x), round (y), 2 * LABEL_WIDTH }, smoke);
}

static void
draw_band_numbers (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  for (guint i = 0; viewer->band == ORPLE_ALL_BANDS && i < viewer->store.panels->len; i++) {
    const OrplePanel *panel = &g_array_index (viewer->store.panels, OrplePanel, i);
    const OrpleBox box = orple_camera_to_screen (&viewer->navigator.camera, panel->box);
    g_autofree char *text = g_strdup_printf ("%d", panel->band);
    if (panel->band != ORPLE_ALL_BANDS && panel->side == 0
        && orple_viewer_side_at (viewer, box.x) == 0
        && MIN (box.width, box.height) >= LEAST_LABELLED
        && orple_box_meets (panel->box, orple_camera_view (&viewer->navigator.camera)))
      draw_label (drawing, text, MAX (box.x, 0) + MARGIN / 2.0, MAX (box.y, 0) + MARGIN / 2.0);
  }
}

static void
draw_wipe (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  enum { HANDLE_HEIGHT = 36 };
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const double x = round (viewer->wipe * camera->width);
  orple_draw_box (drawing, (OrpleBox){ x - 1, 0, 2, camera->height }, 0, chalk);
  orple_draw_box (drawing,
                  (OrpleBox){ x - 4, (camera->height - HANDLE_HEIGHT) / 2, 8, HANDLE_HEIGHT }, 4,
                  (GdkRGBA){ 1, 1, 1, 1 });

  for (int side = 0; side < ORPLE_N_SIDES; side++) {
    const OrpleSocket *viewed = orple_session_viewed (viewer->session, side);
    g_autofree char *text
      = g_strdup_printf ("%c  %s", 'A' + side, viewed != NULL ? viewed->card->name : "");
    const double width
      = orple_measure_text (drawing, text, (OrpleTextFormat){ 0 }, LABEL_WIDTH).width + 12;
    draw_label (drawing, text, side == 0 ? x - MARGIN - width : x + MARGIN, MARGIN);
  }
}

/* The square root keeps small counts in sight beside a large flat area. */
static void
draw_histogram (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  const OrpleHistogram *histogram = &viewer->histogram;
  const OrpleBox box = { viewer->navigator.camera.width - HISTOGRAM_WIDTH - 2 * MARGIN, 2 * MARGIN,
                         HISTOGRAM_WIDTH, HISTOGRAM_HEIGHT };
  float most = 1;
  for (int i = 0; i < histogram->n_colours * ORPLE_HISTOGRAM_BINS; i++)
    most = MAX (most, histogram->counts[i / ORPLE_HISTOGRAM_BINS][i % ORPLE_HISTOGRAM_BINS]);
  orple_draw_box (
    drawing,
    orple_box_grow ((OrpleBox){ box.x, box.y, box.width, box.height + LABEL_HEIGHT - 6 }, MARGIN),
    MARGIN, smoke);

  const graphene_rect_t bounds = orple_graphene_rect (box);
  cairo_t *cairo = gtk_snapshot_append_cairo (drawing->snapshot, &bounds);
  cairo_set_operator (cairo, CAIRO_OPERATOR_ADD);
  for (int c = 0; c < histogram->n_colours; c++) {
    const gboolean is_grey = histogram->n_colours == 1;
    cairo_move_to (cairo, box.x, box.y + box.height);
    for (int bin = 0; bin < ORPLE_HISTOGRAM_BINS; bin++)
      cairo_line_to (cairo, box.x + box.width * bin / (ORPLE_HISTOGRAM_BINS - 1),
                     box.y + box.height * (1 - (double) sqrtf (histogram->counts[c][bin] / most)));
    cairo_line_to (cairo, box.x + box.width, box.y + box.height);
    cairo_set_source_rgba (cairo, is_grey || c == 0 ? 0.9 : 0.08, is_grey || c == 1 ? 0.9 : 0.08,
                           is_grey || c == 2 ? 0.9 : 0.08, 0.8);
    cairo_fill (cairo);
  }
  cairo_destroy (cairo);

  g_autofree char *range
    = g_strdup_printf (_ ("%.4g to %.4g"), (double) histogram->low, (double) histogram->high);
  if (histogram->low <= histogram->high)
    orple_draw_text (drawing, range, (OrpleTextFormat){ ORPLE_TEXT_SMALL, PANGO_ALIGN_CENTER },
                     (OrpleBox){ box.x, box.y + box.height, box.width, LABEL_HEIGHT }, chalk);
}

/* With digits enough to tell one of the screen's pixels from the next. */
static void
append_place (GString *text, const OrpleGeo *geo, OrplePoint point, double zoom)
{
  const OrplePoint place = orple_geo_from_world (geo, point);
  const double digits = ceil (-log10 (fabs (geo->dx) / zoom));
  const int n = (int) CLAMP (digits, 0, MOST_DIGITS);
  if (geo->crs.is_degrees)
    g_string_append_printf (text, "%.*f° %s  %.*f° %s  ", n, fabs (place.x),
                            place.x < 0 ? _ ("W") : _ ("E"), n, fabs (place.y),
                            place.y < 0 ? _ ("S") : _ ("N"));
  else
    g_string_append_printf (text, "x %.*f  y %.*f  ", n, place.x, n, place.y);
}

/* Between pixels, whose middles are the whole numbers, only where finer levels are shown. */
static void
append_pixel (GString *text, const OrpleViewer *viewer, const OrplePanel *panel, OrplePoint point)
{
  const double zoom = orple_viewer_zoom (viewer);
  const OrplePoint own
    = { (point.x - panel->box.x) / panel->unit, (point.y - panel->box.y) / panel->unit };
  const int n = (int) CLAMP (ceil (log10 (zoom)), 0, MOST_DIGITS);
  if (zoom > 1 && panel->unit == 1 && panel->band == ORPLE_ALL_BANDS
      && g_settings_get_boolean (viewer->settings, "magnify"))
    g_string_append_printf (text, "x %.*f  y %.*f  ", n, own.x - 0.5, n, own.y - 0.5);
  else
    g_string_append_printf (text, "x %.0f  y %.0f  ", floor (own.x), floor (own.y));
}

static void
draw_probe (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  static const char *const names[] = { "", "YA", "RGB", "RGBA" };
  const OrpleNavigator *navigator = &viewer->navigator;
  const OrplePoint point = orple_camera_to_world (&navigator->camera, navigator->pointer);
  const int side = orple_viewer_side_at (viewer, navigator->pointer.x);
  double values[ORPLE_MAX_PLANES];
  const OrplePatch *patch = orple_patch_store_find (&viewer->store, point, side);
  const int n = patch != NULL ? orple_patch_probe (patch, point, values) : 0;
  if (n == 0)
    return;

  g_autoptr (GString) text = g_string_new (NULL);
  gboolean is_map = FALSE;
  for (guint i = 0; i < viewer->store.panels->len && text->len == 0; i++) {
    const OrplePanel *panel = &g_array_index (viewer->store.panels, OrplePanel, i);
    if (panel->side != side || !orple_box_has (panel->box, point))
      continue;
    is_map = orple_geo_is_known (&panel->geo);
    if (is_map)
      append_place (text, &panel->geo, point, navigator->camera.zoom);
    else
      append_pixel (text, viewer, panel, point);
  }
  const gboolean is_height = is_map && n <= 2;
  if (is_height && n == 2 && values[1] == 0)
    g_string_append_printf (text, "   %s", _ ("no data"));
  else if (is_height)
    g_string_append_printf (text, "   z %.6g", values[0]);
  for (int c = 0; c < n && !is_height; c++)
    g_string_append_printf (text, "   %.1s %.4f", n > 1 ? names[n - 1] + c : "Y", values[c]);
  draw_label (drawing, text->str, MARGIN, navigator->camera.height - MARGIN - LABEL_HEIGHT);
}

void
orple_viewer_draw_compass (const OrpleDrawing *drawing, const OrpleViewer *viewer, double height)
{
  enum { NEEDLE = 9, LETTER = 14 };
  const OrpleCamera camera = viewer->orbit.camera;
  const OrplePoint centre = { MARGIN + COMPASS_RADIUS, MARGIN + COMPASS_RADIUS };
  const double turn = (180 - camera.azimuth) * G_PI / 180;
  const OrplePoint north = { sin (turn), -cos (turn) };
  const OrpleBox disc = orple_box_grow ((OrpleBox){ centre.x, centre.y }, COMPASS_RADIUS);
  const graphene_rect_t bounds = orple_graphene_rect (disc);
  orple_draw_box (drawing, disc, COMPASS_RADIUS, smoke);

  cairo_t *cairo = gtk_snapshot_append_cairo (drawing->snapshot, &bounds);
  cairo_translate (cairo, centre.x, centre.y);
  cairo_rotate (cairo, turn);
  cairo_move_to (cairo, 0, 2 - NEEDLE);
  cairo_line_to (cairo, 0.7 * NEEDLE, 1.5 * NEEDLE);
  cairo_line_to (cairo, 0, NEEDLE);
  cairo_line_to (cairo, -0.7 * NEEDLE, 1.5 * NEEDLE);
  gdk_cairo_set_source_rgba (cairo, &chalk);
  cairo_fill (cairo);
  cairo_destroy (cairo);
  orple_draw_text (drawing, _ ("N"), (OrpleTextFormat){ ORPLE_TEXT_SMALL, PANGO_ALIGN_CENTER },
                   orple_box_grow ((OrpleBox){ round (centre.x + LETTER * north.x),
                                               round (centre.y + LETTER * north.y) },
                                   LETTER),
                   chalk);

  g_autofree char *text
    = g_strdup_printf (_ ("Azimuth %.0f°   Elevation %.0f°"), camera.azimuth, camera.elevation);
  const OrpleLand *land = &viewer->orbit.landscape->land;
  const double span = land->high > land->low ? land->high - land->low : 1;
  const int n = (int) CLAMP (ceil (2 - log10 (span)), 0, MOST_DIGITS);
  const double low = fabs (land->low) < pow (10, -n) / 2 ? 0 : land->low;
  g_autofree char *range = g_strdup_printf (_ ("Heights %.*f to %.*f"), n, low, n, land->high);
  g_autofree char *both = g_strjoin ("   ", text, range, NULL);
  draw_label (drawing, viewer->orbit.landscape->is_part ? both : text, MARGIN,
              height - MARGIN - LABEL_HEIGHT);
}

static void
draw_progress (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  g_autofree char *text = g_strdup_printf (_ ("Computing… %.0f%%"), 100 * viewer->progress);
  const double width
    = orple_measure_text (drawing, text, (OrpleTextFormat){ 0 }, LABEL_WIDTH).width;
  orple_draw_box (drawing, (OrpleBox){ 0, 0, viewer->progress * camera->width, 3 }, 0,
                  drawing->palette->accent);
  draw_label (drawing, text, (camera->width - width) / 2, camera->height - MARGIN - LABEL_HEIGHT);
}

void
orple_viewer_draw_overlay (OrpleViewer *viewer, GtkSnapshot *snapshot)
{
  const OrpleDrawing drawing
    = { snapshot, GTK_WIDGET (viewer), viewer->layouts, orple_palette (), 1 };
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const gboolean has_picture = viewer->store.panels->len > 0;

  const gboolean is_flat = has_picture && !orple_viewer_is_solid (viewer);
  draw_band_numbers (&drawing, viewer);
  orple_brushwork_draw (&drawing, viewer);
  orple_viewer_draw_marks (&drawing, viewer);
  orple_pen_draw (&drawing, viewer);
  if (viewer->is_busy && viewer->progress > 0)
    draw_progress (&drawing, viewer);
  if (orple_viewer_is_solid (viewer) && viewer->orbit.landscape != NULL)
    orple_viewer_draw_compass (&drawing, viewer, camera->height);
  if (is_flat && orple_session_viewed (viewer->session, 1) != NULL)
    draw_wipe (&drawing, viewer);
  if (is_flat && g_settings_get_boolean (viewer->settings, "histogram"))
    draw_histogram (&drawing, viewer);
  if (is_flat && viewer->navigator.has_pointer && !orple_viewer_panel (viewer)->is_table)
    draw_probe (&drawing, viewer);

  const char *message = orple_session_viewed (viewer->session, 0) == NULL
                          ? _ ("Click a node to see it here")
                        : orple_viewer_is_solid (viewer) && !orple_screen_has_depth (viewer->screen)
                          ? orple_viewer_ask_for_gl ()
                          : viewer->message;
  const OrpleTextFormat format = { ORPLE_TEXT_LARGE, PANGO_ALIGN_CENTER, 5 };
  const double width = MIN (camera->width - 8 * MARGIN, 1.3 * LABEL_WIDTH);
  if (message != NULL) {
    const double height = orple_measure_text (&drawing, message, format, width).height;
    const OrpleBox box = { round ((camera->width - width) / 2),
                           round ((camera->height - height) / 2), width, height };
    if (has_picture)
      orple_draw_box (&drawing, orple_box_grow (box, 2 * MARGIN), MARGIN, smoke);
    orple_draw_text (&drawing, message, format, box, chalk);
  }
}
