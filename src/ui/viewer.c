#include <float.h>

#include "base/limits.h"
#include "ui/commands.h"
#include "ui/picker.h"
#include "ui/viewer-private.h"

enum { MOST_SHRINKING = 4 };

/* With pixels shown as squares there is nothing to see further in. */
#define MOST_ZOOM_ON_PIXELS 128.0

G_DEFINE_FINAL_TYPE (OrpleViewer, orple_viewer, GTK_TYPE_WIDGET)

static gboolean
magnifies (const OrpleViewer *viewer)
{
  return g_settings_get_boolean (viewer->settings, "magnify");
}

OrpleFlatCamera
orple_viewer_device_camera (const OrpleViewer *viewer)
{
  const int scale = gtk_widget_get_scale_factor (viewer->navigator.widget);
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  return (OrpleFlatCamera){ camera->centre, camera->zoom * scale, camera->width * scale,
                            camera->height * scale };
}

double
orple_viewer_zoom (const OrpleViewer *viewer)
{
  return orple_viewer_device_camera (viewer).zoom;
}

int
orple_viewer_level (const OrpleViewer *viewer)
{
  return CLAMP (orple_level_for_zoom (orple_viewer_zoom (viewer)), ORPLE_MIN_LEVEL,
                ORPLE_MAX_LEVEL);
}

/* Places are doubles, so zooming stops where one could no longer tell half a pixel from the next.
 * That is at the finest level for up to 4096 pixels a side. */
double
orple_viewer_most_zoom (const OrpleViewer *viewer)
{
  if (!magnifies (viewer))
    return MOST_ZOOM_ON_PIXELS;
  const OrpleBox bounds = orple_panels_bounds (viewer->store.panels);
  const double reach = MAX (MAX (bounds.x + bounds.width, bounds.y + bounds.height), 1);
  const int doublings = MIN (DBL_MANT_DIG - 1 - (int) ceil (log2 (reach)), -ORPLE_MIN_LEVEL);
  return ldexp (1, doublings) / gtk_widget_get_scale_factor (viewer->navigator.widget);
}

const OrpleInfo *
orple_viewer_info (const OrpleViewer *viewer)
{
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  const OrpleCardState *state
    = viewed != NULL ? orple_session_state (viewer->session, viewed->card->name) : NULL;
  return state != NULL && state->facts.has_pixels ? &state->facts.info : NULL;
}

const OrplePanel *
orple_viewer_panel (const OrpleViewer *viewer)
{
  return viewer->store.panels->len > 0 ? &g_array_index (viewer->store.panels, OrplePanel, 0)
                                       : NULL;
}

int
orple_viewer_side_at (const OrpleViewer *viewer, double x)
{
  return orple_session_viewed (viewer->session, 1) != NULL
         && x >= viewer->wipe * viewer->navigator.camera.width;
}

gboolean
orple_viewer_finds_range (const OrpleViewer *viewer)
{
  const OrplePanel *panel = orple_viewer_panel (viewer);
  return panel != NULL && panel->is_heights ? !viewer->leaves_heights : viewer->finds_range;
}

void
orple_viewer_redraw (OrpleViewer *viewer)
{
  OrpleFlatCamera camera = orple_viewer_device_camera (viewer);
  OrpleFlatCamera fitted = viewer->navigator.camera;
  orple_camera_fit_panels (&fitted, viewer->store.panels);
  viewer->navigator.least_zoom = MIN (fitted.zoom / MOST_SHRINKING, 0.5);
  if (viewer->fits && viewer->store.panels->len > 0) {
    orple_camera_fit_panels (&camera, viewer->store.panels);
    viewer->navigator.camera.centre = camera.centre;
    viewer->navigator.camera.zoom = camera.zoom / gtk_widget_get_scale_factor (GTK_WIDGET (viewer));
  }

  const double wipe = orple_session_viewed (viewer->session, 1) != NULL
                        ? round (viewer->wipe * camera.width)
                        : camera.width;
  orple_viewer_renew_sheet (viewer);
  if (orple_viewer_is_solid (viewer) || orple_viewer_is_split (viewer))
    orple_viewer_show_vista (viewer);
  if (!orple_viewer_is_solid (viewer))
    orple_screen_show (
      viewer->screen, orple_patch_store_quads (&viewer->store, &camera, wipe, !magnifies (viewer)));
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

static void
announce (gpointer data)
{
  g_autoptr (OrpleViewer) viewer = data;
  if (viewer->session != NULL)
    g_signal_emit_by_name (viewer, "updated");
}

/* As wires name it, or NULL. */
static char *
source_of (const OrpleViewer *viewer, int side)
{
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, side);
  return viewed != NULL ? orple_socket_source_text (viewed) : NULL;
}

void
orple_viewer_refresh (OrpleViewer *viewer)
{
  g_autofree char *first = source_of (viewer, 0);
  g_autofree char *second = source_of (viewer, 1);

  const gboolean is_tinted = orple_brushwork_is_tinted (viewer);
  if (!is_tinted)
    g_clear_object (&viewer->painting.tint);
  viewer->navigator.most_zoom = orple_viewer_most_zoom (viewer);
  viewer->navigator.camera.zoom = MIN (viewer->navigator.camera.zoom, viewer->navigator.most_zoom);
  orple_viewer_redraw (viewer);

  viewer->orbit.side = orple_viewer_landscape_side (viewer);
  g_autoptr (GArray) held = orple_patch_store_ids (&viewer->store);
  const OrpleViewOrder order = {
    .sources = { first, second },
    .band = viewer->band,
    .camera = orple_viewer_device_camera (viewer),
    .fits = viewer->fits,
    .magnifies = magnifies (viewer),
    .channel = viewer->channel,
    .exposure = viewer->exposure,
    .finds_range = viewer->finds_range,
    .has_histogram = g_settings_get_boolean (viewer->settings, "histogram"),
    .held = held,
    .frame = viewer->frame,
    .leaves_heights = viewer->leaves_heights,
    .landscape_side = viewer->orbit.side,
    .keeps_patches = viewer->orbit.is_beside,
    .tint = is_tinted ? viewer->painting.node : NULL,
    .is_steady = orple_stroke_is_wet (viewer),
  };
  if (order.camera.width > 0 && order.camera.height > 0)
    orple_painter_set_view (orple_session_painter (viewer->session), &order);
  viewer->is_busy = TRUE;
  viewer->progress = 0;
  viewer->store.has_dropped = FALSE;

  /* This may run while sizes are being handed out, when labels must not change. */
  g_idle_add_once (announce, g_object_ref (viewer));
}

static void
on_moved (GtkWidget *widget)
{
  ORPLE_VIEWER (widget)->fits = FALSE;
  orple_viewer_refresh (ORPLE_VIEWER (widget));
}

static gboolean
steer (GtkWidget *widget, OrplePoint shift, double factor)
{
  const gboolean is_orbiting = orple_viewer_is_orbiting (ORPLE_VIEWER (widget));
  if (is_orbiting)
    orple_viewer_steer (ORPLE_VIEWER (widget), shift, factor);
  return is_orbiting;
}

static void
size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  OrpleFlatCamera *camera = &viewer->navigator.camera;
  gtk_widget_measure (GTK_WIDGET (viewer->screen), GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL,
                      NULL);
  gtk_widget_allocate (GTK_WIDGET (viewer->screen), width, height, baseline, NULL);
  orple_present_popovers (widget);
  if (camera->width != width || camera->height != height) {
    camera->width = width;
    camera->height = height;
    orple_viewer_refresh (viewer);
  }
}

static void
snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  gtk_widget_snapshot_child (widget, GTK_WIDGET (ORPLE_VIEWER (widget)->screen), snapshot);
  orple_viewer_draw_overlay (ORPLE_VIEWER (widget), snapshot);
}

static void
dispose (GObject *object)
{
  OrpleViewer *viewer = ORPLE_VIEWER (object);
  orple_brushwork_clear (viewer);
  g_clear_weak_pointer (&viewer->orbit.annex);
  g_clear_weak_pointer (&viewer->bookmarks);
  orple_unparent_children (GTK_WIDGET (viewer));
  orple_patch_store_clear (&viewer->store);
  g_clear_object (&viewer->session);
  g_clear_object (&viewer->settings);
  g_clear_pointer (&viewer->layouts, g_hash_table_unref);
  g_clear_pointer (&viewer->message, g_free);
  g_clear_handle_id (&viewer->orbit.rest, g_source_remove);
  g_clear_pointer (&viewer->orbit.landscape, orple_landscape_unref);
  g_clear_pointer (&viewer->overlay, orple_overlay_unref);
  g_clear_pointer (&viewer->sheet, orple_sheet_free);
  g_clear_pointer (&viewer->pen.line, g_array_unref);
  g_clear_pointer (&viewer->pen.fresh, g_array_unref);
  orple_tracing_clear (&viewer->pen.tracing);
  G_OBJECT_CLASS (orple_viewer_parent_class)->dispose (object);
}

static void
orple_viewer_class_init (OrpleViewerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;
  widget_class->size_allocate = size_allocate;
  widget_class->snapshot = snapshot;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_IMG);
  orple_install_commands (widget_class, orple_viewer_commands);
  g_signal_new ("updated", ORPLE_TYPE_VIEWER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                0);
}

static void
orple_viewer_init (OrpleViewer *viewer)
{
  GtkWidget *widget = GTK_WIDGET (viewer);
  viewer->navigator
    = (OrpleNavigator){ widget, { .zoom = 1 }, 1.0 / ORPLE_MAX_SIDE, 1, on_moved, steer };
  viewer->orbit.camera = ORPLE_DEFAULT_CAMERA;
  viewer->pen = (OrplePen){ ORPLE_NO_PEN, g_array_new (FALSE, FALSE, sizeof (OrplePoint)) };
  viewer->fits = TRUE;
  viewer->band = ORPLE_ALL_BANDS;
  viewer->wipe = 0.5;
  viewer->layouts = orple_layouts_new ();
  viewer->screen = g_object_new (ORPLE_TYPE_SCREEN, "can-target", FALSE, NULL);
  gtk_widget_set_parent (GTK_WIDGET (viewer->screen), widget);
  orple_patch_store_init (&viewer->store);
  g_object_set (viewer, "overflow", GTK_OVERFLOW_HIDDEN, "hexpand", TRUE, "vexpand", TRUE, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (viewer), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Viewer"), -1);

  orple_navigator_attach (&viewer->navigator);
  orple_viewer_attach_gestures (viewer);
  g_signal_connect (viewer, "notify::scale-factor", G_CALLBACK (orple_viewer_refresh), NULL);
}

GtkWidget *
orple_viewer_new (OrpleSession *session, GSettings *settings)
{
  OrpleViewer *viewer = g_object_new (ORPLE_TYPE_VIEWER, NULL);
  viewer->session = g_object_ref (session);
  viewer->settings = g_object_ref (settings);
  orple_brushwork_init (viewer);
  g_signal_connect_object (session, "changed", G_CALLBACK (orple_pen_follow), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (settings, "changed::marks", G_CALLBACK (orple_viewer_redraw), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "changed", G_CALLBACK (orple_viewer_refresh), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selected", G_CALLBACK (orple_viewer_refresh), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (settings, "changed::magnify", G_CALLBACK (orple_viewer_refresh), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (settings, "changed::histogram", G_CALLBACK (orple_viewer_refresh),
                           viewer, G_CONNECT_SWAPPED);
  g_signal_connect_object (orple_session_painter (session), "news", G_CALLBACK (orple_viewer_hear),
                           viewer, G_CONNECT_SWAPPED);
  return GTK_WIDGET (viewer);
}
