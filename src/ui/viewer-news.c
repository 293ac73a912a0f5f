/* What the viewer does with the news from its painter. */
#include "ui/viewer-private.h"

static void
set_message (OrpleViewer *viewer, const char *message)
{
  orple_take_text (&viewer->message, message != NULL ? orple_as_sentence (message) : NULL);
}

static gboolean
shows_table (const OrpleViewer *viewer)
{
  return orple_viewer_panel (viewer) != NULL && orple_viewer_panel (viewer)->is_table;
}

/* The zoom of a map means nothing to a plot. */
static void
take_panels (OrpleViewer *viewer, GArray *panels)
{
  const OrpleFlatCamera camera = orple_viewer_device_camera (viewer);
  const gboolean showed_table = shows_table (viewer);
  const gboolean lie_alike = orple_patch_store_set_panels (&viewer->store, panels);
  viewer->navigator.most_zoom = orple_viewer_most_zoom (viewer);
  if (!orple_viewer_is_solid (viewer) && !orple_viewer_is_split (viewer))
    g_clear_pointer (&viewer->orbit.landscape, orple_landscape_unref);
  if (!lie_alike && panels->len > 0 && !viewer->fits
      && (showed_table != shows_table (viewer)
          || !orple_box_meets (orple_panels_bounds (panels), orple_camera_view (&camera)))) {
    viewer->fits = TRUE;
    orple_viewer_refresh (viewer);
  } else if (viewer->navigator.camera.zoom > viewer->navigator.most_zoom) {
    orple_viewer_refresh (viewer);
  }
}

static void
take_tint (OrpleViewer *viewer, const OrplePatch *patch)
{
  viewer->painting.wet.has_tint = TRUE;
  g_clear_object (&viewer->painting.tint);
  if (patch == NULL || !orple_brushwork_is_tinted (viewer))
    return;
  viewer->painting.tint = orple_texture_of_patch (patch);
  viewer->painting.tint_box = patch->grid;
}

static void
take_landscape (OrpleViewer *viewer, OrpleLandscape *landscape)
{
  g_clear_pointer (&viewer->orbit.landscape, orple_landscape_unref);
  viewer->orbit.landscape = orple_landscape_ref (landscape);
  if (orple_viewer_landscape_side (viewer) > viewer->orbit.side)
    orple_viewer_refresh (viewer);
}

static void
take_overlay (OrpleViewer *viewer, OrpleOverlay *overlay)
{
  g_clear_pointer (&viewer->overlay, orple_overlay_unref);
  viewer->overlay = overlay != NULL ? orple_overlay_ref (overlay) : NULL;
  orple_pen_follow (viewer);
}

void
orple_viewer_hear (OrpleViewer *viewer, const OrpleNews *news)
{
  const OrpleFlatCamera camera = orple_viewer_device_camera (viewer);
  switch (news->kind) {
  case ORPLE_NEWS_PANELS:
    set_message (viewer, news->message);
    take_panels (viewer, news->panels);
    break;
  case ORPLE_NEWS_LANDSCAPE:
    take_landscape (viewer, news->landscape);
    break;
  case ORPLE_NEWS_OVERLAY:
    take_overlay (viewer, news->overlay);
    break;
  case ORPLE_NEWS_TINT:
    take_tint (viewer, news->patch);
    break;
  case ORPLE_NEWS_PATCH:
    orple_patch_store_add (&viewer->store, news->patch);
    orple_viewer_redraw (viewer);
    return;
  case ORPLE_NEWS_REFINED:
    /* The painter skipped what the viewer held when it gave the order. */
    if (viewer->store.has_dropped && news->has_skipped) {
      orple_viewer_refresh (viewer);
      return;
    }
    orple_patch_store_settle (&viewer->store, &camera);
    viewer->is_busy = FALSE;
    viewer->painting.lags &= orple_stroke_is_wet (viewer);
    if (!orple_brushwork_is_tinted (viewer))
      g_clear_object (&viewer->painting.tint);
    if (news->message != NULL)
      set_message (viewer, news->message);
    break;
  case ORPLE_NEWS_HISTOGRAM:
    viewer->histogram = *news->histogram;
    break;
  case ORPLE_NEWS_PROGRESS:
    viewer->progress = news->fraction;
    gtk_widget_queue_draw (GTK_WIDGET (viewer));
    return;
  case ORPLE_NEWS_FACTS:
    break;
  case ORPLE_NEWS_THUMBNAIL:
    return;
  }
  orple_viewer_redraw (viewer);
  g_signal_emit_by_name (viewer, "updated");
}
