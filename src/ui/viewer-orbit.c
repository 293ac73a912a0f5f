/* The camera of the 3-D view. Moving it only redraws, unless a finer level is then due. */
#include "edit/vantage.h"
#include "ui/viewer-private.h"

enum { LEAST_SIDE = 512, REST_MILLISECONDS = 180, RENDER_HEIGHT = 900, WIDEST_RENDER = 2 };

#define NEAREST 0.02
#define FARTHEST 30.0
#define DEGREES_A_PIXEL 0.3
#define LOWEST_ELEVATION 1.0
/* From lower down, a step over the screen would be a leap over the land. */
#define LEAST_FORESHORTENING 0.25

gboolean
orple_viewer_is_solid (const OrpleViewer *viewer)
{
  return viewer->orbit.is_wanted && !viewer->orbit.is_beside
         && orple_panels_are_land (viewer->store.panels);
}

gboolean
orple_viewer_is_split (const OrpleViewer *viewer)
{
  return viewer->orbit.is_wanted && viewer->orbit.is_beside && viewer->orbit.annex != NULL
         && orple_panels_are_land (viewer->store.panels);
}

gboolean
orple_viewer_is_orbiting (const OrpleViewer *viewer)
{
  return orple_viewer_is_solid (viewer)
         || (orple_viewer_is_split (viewer) && viewer->orbit.annex->navigator.has_pointer
             && !orple_stroke_is_wet (viewer));
}

const char *
orple_viewer_ask_for_gl (void)
{
  return _ ("The 3-D view needs OpenGL. A render node draws one without it.");
}

/* The annex is always as large as the viewer. */
static double
aspect_of (const OrpleViewer *viewer)
{
  return MAX (viewer->navigator.camera.width, 1) / MAX (viewer->navigator.camera.height, 1);
}

/* The nearer the camera comes, the more it aims at the ground, which it would otherwise miss or
 * run into. */
OrpleShot
orple_viewer_shot (const OrpleViewer *viewer)
{
  const OrpleLandscape *landscape = viewer->orbit.landscape;
  const OrpleLand land = landscape->land;
  OrpleCamera camera = viewer->orbit.camera;
  camera.exaggeration = orple_land_exaggeration (land) * exp2 (viewer->orbit.stops);
  const OrpleShot shot = orple_camera_shot (camera, land, aspect_of (viewer));
  if (isnan (camera.distance) || camera.distance >= 1)
    return shot;

  const double height = orple_landscape_height (landscape, camera.target_x, camera.target_y);
  const double ground = shot.model.at[2][2] * (height - land.low);
  camera.target_z = ground + (shot.camera.target_z - ground) * camera.distance;
  return orple_camera_shot (camera, land, aspect_of (viewer));
}

/* The widget's units that the longer side of the land would take up at the target. */
static double
scale_of (const OrpleViewer *viewer, const OrpleCamera *camera)
{
  return MAX (viewer->navigator.camera.height, 1)
         / (2 * camera->distance * tan (camera->field_of_view * G_PI / 360));
}

int
orple_viewer_landscape_side (const OrpleViewer *viewer)
{
  if (!viewer->orbit.is_wanted)
    return 0;
  int side = LEAST_SIDE;
  if (viewer->orbit.landscape != NULL) {
    const OrpleShot shot = orple_viewer_shot (viewer);
    const double wanted
      = scale_of (viewer, &shot.camera) * gtk_widget_get_scale_factor (viewer->navigator.widget);
    while (side < wanted && side + 1 < ORPLE_LANDSCAPE_SIDE)
      side *= 2;
  }
  return side + 1;
}

void
orple_viewer_show_vista (OrpleViewer *viewer)
{
  const OrpleSheet *sheet = viewer->sheet;
  OrpleVista vista = { viewer->orbit.landscape, .look = viewer->orbit.look,
                       .is_moving = viewer->orbit.rest != 0 || orple_stroke_is_wet (viewer) };
  if (vista.landscape != NULL)
    vista.shot = orple_viewer_shot (viewer);
  if (sheet != NULL && (sheet->is_drape || viewer->orbit.is_beside)) {
    vista.drape = sheet->pixels;
    vista.drape_camera = sheet->camera;
  }
  if (orple_viewer_is_split (viewer)) {
    orple_screen_show_vista (viewer->orbit.annex->screen, &vista);
    gtk_widget_queue_draw (GTK_WIDGET (viewer->orbit.annex));
  } else {
    orple_screen_show_vista (viewer->screen, &vista);
  }
}

static void
on_rest (gpointer data)
{
  OrpleViewer *viewer = data;
  viewer->orbit.rest = 0;
  if (orple_viewer_landscape_side (viewer) != viewer->orbit.side)
    orple_viewer_refresh (viewer);
  else
    orple_viewer_redraw (viewer);
}

static void
show_move (OrpleViewer *viewer)
{
  g_clear_handle_id (&viewer->orbit.rest, g_source_remove);
  viewer->orbit.rest = g_timeout_add_once (REST_MILLISECONDS, on_rest, viewer);
  orple_viewer_redraw (viewer);
}

void
orple_viewer_turn (OrpleViewer *viewer, double around, double up)
{
  OrpleCamera *camera = &viewer->orbit.camera;
  camera->azimuth += around - 360 * floor ((camera->azimuth + around) / 360);
  camera->elevation = CLAMP (camera->elevation + up, LOWEST_ELEVATION, 90);
  show_move (viewer);
}

void
orple_viewer_steer (OrpleViewer *viewer, OrplePoint shift, double factor)
{
  if (viewer->orbit.landscape == NULL)
    return;

  OrpleCamera *camera = &viewer->orbit.camera;
  const OrpleShot shot = orple_viewer_shot (viewer);
  const OrpleSize size = viewer->orbit.landscape->land.size;
  const double scale = scale_of (viewer, &shot.camera);
  const double slant = MAX (sin (camera->elevation * G_PI / 180), LEAST_FORESHORTENING);
  const OrpleVector sideways = orple_vector_add ((OrpleVector){ 0 }, -shift.x / scale,
                                                 orple_direction (camera->azimuth - 90, 0));
  const OrpleVector move
    = orple_vector_add (sideways, -shift.y / (scale * slant), orple_direction (camera->azimuth, 0));
  const double x = camera->target_x + move.x / (shot.model.at[0][0] * (double) (size.width - 1));
  const double y = camera->target_y + move.y / (shot.model.at[1][1] * (double) (size.height - 1));
  camera->target_x = CLAMP (x, 0, 1);
  camera->target_y = CLAMP (y, 0, 1);
  camera->distance = CLAMP (shot.camera.distance / factor, NEAREST, FARTHEST);
  show_move (viewer);
}

void
orple_viewer_drag_land (OrpleViewer *viewer, OrplePoint step, GtkGestureSingle *gesture)
{
  const GdkModifierType held
    = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));
  if (gtk_gesture_single_get_button (gesture) == GDK_BUTTON_PRIMARY
      && (held & (GDK_SHIFT_MASK | GDK_ALT_MASK)) == 0)
    orple_viewer_turn (viewer, step.x * DEGREES_A_PIXEL, step.y * DEGREES_A_PIXEL);
  else
    orple_viewer_steer (viewer, step, 1);
}

void
orple_viewer_copy_camera (OrpleViewer *viewer)
{
  OrpleSession *session = viewer->session;
  const OrpleSocket *shown = orple_session_viewed (session, 0);
  if (!viewer->orbit.is_wanted || viewer->orbit.landscape == NULL || shown == NULL) {
    orple_session_say (session, _ ("There is a camera only in the 3-D view"));
    return;
  }
  if (viewer->orbit.landscape->is_part) {
    orple_session_say (session,
                       _ ("A render node sees all of the land; fit the picture first with F"));
    return;
  }

  const OrpleDiagram *diagram = orple_session_diagram (session);
  const OrpleCard *card = orple_camera_card (diagram, shown, orple_session_active (session));
  if (card == NULL && shown->type != ORPLE_TYPE_IMAGE) {
    orple_session_say (session, _ ("A render node takes an image; show one, or select the node"));
    return;
  }
  const OrpleSize size
    = { MAX (llround (RENDER_HEIGHT * MIN (aspect_of (viewer), WIDEST_RENDER)), 1), RENDER_HEIGHT };
  /* An automatic exaggeration also suits a grid that is resized on its way to the node. */
  OrpleCamera camera = orple_viewer_shot (viewer).camera;
  if (viewer->orbit.stops == 0)
    camera.exaggeration = NAN;
  OrpleEdit *edit = orple_edit_new (diagram);
  const char *name
    = orple_edit_set_camera (edit, card, shown, camera, size, orple_session_frame (session));
  g_autofree char *kept = g_strdup (name);
  const gboolean loses_target = card != NULL
                                && orple_ports_find (card->signature.inputs, "target-x") < 0
                                && (camera.target_x != 0.5 || camera.target_y != 0.5);
  orple_session_commit_and_select (session, edit, ORPLE_CHOICES (name));
  orple_session_say (session,
                     loses_target ? _ ("Copied the camera to %s, which can only aim at the middle")
                                  : _ ("Copied the camera to %s"),
                     kept);
}
