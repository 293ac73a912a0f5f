/* The actions of the viewer, and their keys. */
#include "base/limits.h"
#include "ui/commands.h"
#include "ui/viewer-private.h"

enum { PIXELS_A_STEP = 40, DEGREES_A_STEP = 5, SIZES_AN_OCTAVE = 3, TENTHS = 10 };

typedef enum { LEFT, RIGHT, UP, DOWN } Way;
typedef enum { MAGNIFY, HISTOGRAM, MARKS } Setting;

static void
fit (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (orple_viewer_is_orbiting (viewer))
    viewer->orbit.camera = ORPLE_DEFAULT_CAMERA;
  if (orple_viewer_is_solid (viewer) || !orple_viewer_is_orbiting (viewer))
    viewer->fits = TRUE;
  orple_viewer_refresh (viewer);
}

/* With the pixels of the image on those of the screen. */
static void
actual_size (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (viewer->store.panels->len == 0 || orple_viewer_is_orbiting (viewer))
    return;
  orple_navigator_zoom (&viewer->navigator, 1 / orple_viewer_zoom (viewer));
  viewer->navigator.camera.zoom = 1.0 / gtk_widget_get_scale_factor (widget);
  const OrpleBox view = orple_camera_view (&viewer->navigator.camera);
  viewer->navigator.camera.centre.x += round (view.x) - view.x;
  viewer->navigator.camera.centre.y += round (view.y) - view.y;
  orple_viewer_refresh (viewer);
}

static void
zoom (GtkWidget *widget, int steps)
{
  orple_navigator_zoom (&ORPLE_VIEWER (widget)->navigator, exp2 (steps));
}

static void
toggle_channel (GtkWidget *widget, int channel)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  viewer->channel = (int) viewer->channel == channel ? ORPLE_SHOW_ALL : (OrpleShownChannel) channel;
  orple_viewer_refresh (viewer);
}

static void
expose (GtkWidget *widget, int half_stops)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  const gboolean is_solid = orple_viewer_is_orbiting (viewer);
  const double most = is_solid ? ORPLE_MOST_RELIEF_STOPS : ORPLE_MOST_STOPS;
  double *stops = is_solid ? &viewer->orbit.stops : &viewer->exposure;
  *stops = half_stops == 0 ? 0 : CLAMP (*stops + half_stops / 2.0, -most, most);
  orple_viewer_refresh (viewer);
}

/* The brackets are the brush's while that is on. */
static void
more_or_less (GtkWidget *widget, int steps)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (!viewer->painting.is_on || orple_viewer_is_orbiting (viewer)) {
    expose (widget, steps);
    return;
  }
  double *size = &viewer->painting.brush.size;
  const double scaled = round (*size * exp2 ((double) steps / SIZES_AN_OCTAVE));
  *size = CLAMP (scaled != *size ? scaled : *size + steps, 1, ORPLE_MAX_BRUSH);
  orple_brushwork_keep_brush (viewer);
}

static void
step_share (OrpleViewer *viewer, double *share, int steps)
{
  if (!viewer->painting.is_on)
    return;
  *share = CLAMP (round (*share * TENTHS) + steps, 0, TENTHS) / TENTHS;
  orple_brushwork_keep_brush (viewer);
}

static void
soften (GtkWidget *widget, int steps)
{
  step_share (ORPLE_VIEWER (widget), &ORPLE_VIEWER (widget)->painting.brush.softness, steps);
}

static void
thicken (GtkWidget *widget, int steps)
{
  step_share (ORPLE_VIEWER (widget), &ORPLE_VIEWER (widget)->painting.brush.opacity, steps);
}

static void
toggle_brush (GtkWidget *widget, int tool)
{
  orple_brushwork_toggle (ORPLE_VIEWER (widget), (OrpleTool) tool);
}

static void
toggle_painting (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  orple_brushwork_toggle (viewer,
                          viewer->painting.is_on ? viewer->painting.brush.tool : ORPLE_TOOL_BRUSH);
}

static void
toggle_picking (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  viewer->painting.picks = viewer->painting.is_on && !viewer->painting.picks;
  orple_brushwork_keep_brush (viewer);
}

static void
toggle_tint (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  viewer->painting.is_tinted ^= orple_brushwork_is_behind (viewer);
  orple_viewer_refresh (viewer);
}

static void
toggle_ink (GtkWidget *widget, int unused)
{
  OrpleSession *session = ORPLE_VIEWER (widget)->session;
  const OrpleSocket *ink = orple_brushwork_ink (ORPLE_VIEWER (widget));
  if (ink != NULL)
    orple_session_view (session, 1, orple_session_viewed (session, 1) != ink ? ink : NULL);
}

static void
add_bookmark (GtkWidget *widget, int unused)
{
  orple_viewer_add_bookmark (ORPLE_VIEWER (widget));
}

static void
list_bookmarks (GtkWidget *widget, int unused)
{
  GtkWidget *button = ORPLE_VIEWER (widget)->bookmarks;
  if (button != NULL && gtk_widget_get_mapped (button))
    gtk_menu_button_popup (GTK_MENU_BUTTON (button));
}

static void
step_bookmarks (GtkWidget *widget, int steps)
{
  orple_viewer_step_bookmarks (ORPLE_VIEWER (widget), steps);
}

static void
toggle_range (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  const OrplePanel *panel = orple_viewer_panel (viewer);
  if (panel != NULL && panel->is_heights)
    viewer->leaves_heights = !viewer->leaves_heights;
  else
    viewer->finds_range = !viewer->finds_range;
  orple_viewer_refresh (viewer);
}

static void
toggle_setting (GtkWidget *widget, int setting)
{
  static const char *const keys[] = { "magnify", "histogram", "marks" };
  GSettings *settings = ORPLE_VIEWER (widget)->settings;
  const char *key = keys[setting];
  g_settings_set_boolean (settings, key, !g_settings_get_boolean (settings, key));
}

static void
toggle_wipe (GtkWidget *widget, int unused)
{
  OrpleSession *session = ORPLE_VIEWER (widget)->session;
  orple_session_view (session, 1,
                      orple_session_viewed (session, 1) == NULL ? orple_session_viewed (session, 0)
                                                                : NULL);
}

static void
step_band (GtkWidget *widget, int step)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  int n_frames = 0;
  const int inked = orple_brushwork_frame (viewer, &n_frames);
  if (inked >= 0) {
    orple_brushwork_choose_frame (viewer, inked + step);
    return;
  }
  const OrpleInfo *info = orple_viewer_info (viewer);
  if (info != NULL && info->n_frames > 0)
    viewer->frame = CLAMP (MIN (viewer->frame, info->n_frames - 1) + step, 0, info->n_frames - 1);
  else if (info != NULL && info->pyramid != ORPLE_NOT_A_PYRAMID)
    viewer->band = viewer->band == ORPLE_ALL_BANDS ? 0
                                                   : CLAMP (MIN (viewer->band, info->levels) + step,
                                                            ORPLE_ALL_BANDS, info->levels);
  orple_viewer_refresh (viewer);
}

static void
play (GtkWidget *widget, int unused)
{
  gtk_widget_activate_action (widget, "win.play", NULL);
}

static void
next_output (GtkWidget *widget, int unused)
{
  OrpleSession *session = ORPLE_VIEWER (widget)->session;
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  if (viewed != NULL)
    orple_session_view (session, 0,
                        orple_socket_at (viewed->card->outputs,
                                         (guint) (viewed->row + 1) % viewed->card->outputs->len));
}

static OrplePoint
step_of (Way way, double length)
{
  return (OrplePoint){ length * ((way == RIGHT) - (way == LEFT)),
                       length * ((way == DOWN) - (way == UP)) };
}

static void
pan (GtkWidget *widget, int way)
{
  const OrplePoint step = step_of (way, -PIXELS_A_STEP);
  orple_navigator_pan (&ORPLE_VIEWER (widget)->navigator, step.x, step.y);
}

static void
turn (GtkWidget *widget, int way)
{
  const OrplePoint step = step_of (way, -DEGREES_A_STEP);
  if (orple_viewer_is_orbiting (ORPLE_VIEWER (widget)))
    orple_viewer_turn (ORPLE_VIEWER (widget), step.x, step.y);
  else
    pan (widget, way);
}

/* The brush needs the flat picture, so the land then goes beside that. */
static void
toggle_solid (GtkWidget *widget, int splits)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  const gboolean is_beside = splits || viewer->painting.is_on;
  const gboolean was_solid
    = is_beside ? orple_viewer_is_split (viewer) : orple_viewer_is_solid (viewer);
  viewer->orbit.is_wanted = FALSE;
  viewer->orbit.is_beside = is_beside;
  const gboolean is_awaited = viewer->is_busy && viewer->store.panels->len == 0;
  if (!is_awaited && !orple_panels_are_land (viewer->store.panels))
    orple_session_say (viewer->session, _ ("Only a grey image can be shown in 3-D"));
  else if (!was_solid && !orple_screen_has_depth (viewer->screen))
    orple_session_say (viewer->session, "%s", orple_viewer_ask_for_gl ());
  else
    viewer->orbit.is_wanted = !was_solid;
  orple_pen_choose (viewer, ORPLE_NO_PEN);
  orple_viewer_refresh (viewer);
}

static void
next_look (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (orple_viewer_is_solid (viewer) || orple_viewer_is_split (viewer))
    viewer->orbit.look = (viewer->orbit.look + 1) % ORPLE_N_LOOKS;
  orple_viewer_refresh (viewer);
}

static void
copy_camera (GtkWidget *widget, int unused)
{
  orple_viewer_copy_camera (ORPLE_VIEWER (widget));
}

static void
toggle_tool (GtkWidget *widget, int tool)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (orple_viewer_breakable (viewer) == NULL) {
    orple_session_say (viewer->session,
                       _ ("Tears and creases are drawn on the heights of a relax node"));
    return;
  }
  viewer->orbit.is_wanted &= viewer->orbit.is_beside;
  orple_brushwork_stop (viewer);
  g_settings_set_boolean (viewer->settings, "marks", TRUE);
  orple_pen_choose (viewer, (int) viewer->pen.tool == tool ? ORPLE_NO_PEN : (OrplePenTool) tool);
  orple_viewer_refresh (viewer);
}

/* E is for drawn lines where there can be any, unless the brush is on. */
static void
adjust_or_erase (GtkWidget *widget, int unused)
{
  const OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (!viewer->painting.is_on && orple_viewer_breakable (viewer) != NULL)
    toggle_tool (widget, ORPLE_PEN_ADJUST);
  else
    toggle_brush (widget, ORPLE_TOOL_ERASER);
}

static void
end_line (GtkWidget *widget, int unused)
{
  orple_pen_finish (ORPLE_VIEWER (widget));
}

static void
erase_line (GtkWidget *widget, int unused)
{
  orple_pen_erase (ORPLE_VIEWER (widget));
}

static void
escape (GtkWidget *widget, int unused)
{
  OrpleViewer *viewer = ORPLE_VIEWER (widget);
  if (viewer->painting.picks)
    toggle_picking (widget, 0);
  else if (!viewer->painting.is_on)
    orple_pen_cancel (viewer);
  else if (!orple_stroke_cancel (viewer))
    orple_brushwork_stop (viewer);
}

/* Commands that share a key have to share their function, since GTK takes them in turn. */
const OrpleCommandEntry orple_viewer_commands[] = {
  { "viewer.fit", N_ ("Fit"), "f Home", fit },
  { "viewer.actual-size", N_ ("Actual Size"), "1", actual_size },
  { "viewer.zoom-in", N_ ("Zoom In"), "plus equal", zoom, 1 },
  { "viewer.zoom-out", N_ ("Zoom Out"), "minus", zoom, -1 },
  { "viewer.red", N_ ("Red, Green, Blue or Alpha (R, G, B, A)"), "r", toggle_channel,
    ORPLE_SHOW_RED },
  { "viewer.green", NULL, "g", toggle_channel, ORPLE_SHOW_GREEN },
  { "viewer.blue", NULL, "b", toggle_channel, ORPLE_SHOW_BLUE },
  { "viewer.alpha", NULL, "a", toggle_channel, ORPLE_SHOW_ALPHA },
  { "viewer.brighter", N_ ("Brighter"), "bracketright", more_or_less, 1 },
  { "viewer.darker", N_ ("Darker"), "bracketleft", more_or_less, -1 },
  { "viewer.plain", N_ ("Reset the Exposure"), "0", expose, 0 },
  { "viewer.range", N_ ("Automatic Range"), "n", toggle_range },
  { "viewer.histogram", N_ ("Histogram"), "h", toggle_setting, HISTOGRAM },
  { "viewer.magnify", N_ ("Magnify Smoothly"), "p", toggle_setting, MAGNIFY },
  { "viewer.wipe", N_ ("Compare With the Next Node Clicked"), "c", toggle_wipe },
  { "viewer.coarser", N_ ("Coarser Band or Next Frame"), "Page_Up", step_band, 1 },
  { "viewer.finer", N_ ("Finer Band or Previous Frame"), "Page_Down", step_band, -1 },
  { "viewer.output", N_ ("Next Output of the Node"), "o", next_output },
  { "viewer.play", N_ ("Play or Pause"), "space", play },
  { "viewer.solid", N_ ("3-D View"), "3", toggle_solid, FALSE },
  { "viewer.split", N_ ("3-D View Beside the Picture"), "2", toggle_solid, TRUE },
  { "viewer.turn-left", N_ ("Orbit (Any Arrow)"), "Left", turn, LEFT },
  { "viewer.turn-right", NULL, "Right", turn, RIGHT },
  { "viewer.turn-up", NULL, "Up", turn, UP },
  { "viewer.turn-down", NULL, "Down", turn, DOWN },
  { "viewer.pan-left", N_ ("Pan (Any Arrow)"), "<Shift>Left", pan, LEFT },
  { "viewer.pan-right", NULL, "<Shift>Right", pan, RIGHT },
  { "viewer.pan-up", NULL, "<Shift>Up", pan, UP },
  { "viewer.pan-down", NULL, "<Shift>Down", pan, DOWN },
  { "viewer.reset-camera", N_ ("Reset the Camera"), "f Home", fit },
  { "viewer.higher", N_ ("Exaggerate More"), "bracketright", more_or_less, 1 },
  { "viewer.lower", N_ ("Exaggerate Less"), "bracketleft", more_or_less, -1 },
  { "viewer.usual-relief", N_ ("Reset the Exaggeration"), "0", expose, 0 },
  { "viewer.look", N_ ("Tinted, Shaded or Wireframe"), "w", next_look },
  { "viewer.copy-camera", N_ ("Copy Camera to Render Node"), "k", copy_camera },
  { "viewer.marks", N_ ("Show Points and Lines"), "l", toggle_setting, MARKS },
  { "viewer.tear", N_ ("Draw a Tear"), "t", toggle_tool, ORPLE_PEN_TEAR },
  { "viewer.crease", N_ ("Draw a Crease"), "v", toggle_tool, ORPLE_PEN_CREASE },
  { "viewer.adjust", N_ ("Edit Drawn Lines"), "e", adjust_or_erase },
  { "viewer.finish", N_ ("End the Line"), "Return", end_line },
  { "viewer.erase", N_ ("Remove the Last Vertex or the Chosen Line"), "Delete BackSpace",
    erase_line },
  { "viewer.cancel", N_ ("Drop the Line, or Put the Tool Away"), "Escape", escape },
  { "viewer.paint", N_ ("Paint"), NULL, toggle_painting },
  { "viewer.brush", N_ ("Brush"), "d", toggle_brush, ORPLE_TOOL_BRUSH },
  { "viewer.eraser", N_ ("Eraser"), "e", adjust_or_erase },
  { "viewer.smooth", N_ ("Smoothing Brush"), "s", toggle_brush, ORPLE_TOOL_SMOOTH },
  { "viewer.pick", N_ ("Pick a Colour"), "i", toggle_picking },
  { "viewer.larger", N_ ("Larger"), "bracketright", more_or_less, 1 },
  { "viewer.smaller", N_ ("Smaller"), "bracketleft", more_or_less, -1 },
  { "viewer.softer", N_ ("Softer"), "braceright", soften, 1 },
  { "viewer.harder", N_ ("Harder"), "braceleft", soften, -1 },
  { "viewer.thicker", N_ ("More Opaque"), "period", thicken, 1 },
  { "viewer.thinner", N_ ("Less Opaque"), "comma", thicken, -1 },
  { "viewer.tint", N_ ("Tint the Mask"), "m", toggle_tint },
  { "viewer.show-ink", N_ ("Compare With the Ink"), "<Shift>c", toggle_ink },
  { "viewer.next-ink", N_ ("Paint From the Next Frame"), "Page_Up", step_band, 1 },
  { "viewer.last-ink", N_ ("Paint From the Previous Frame"), "Page_Down", step_band, -1 },
  { "viewer.drop-stroke", N_ ("Cancel the Stroke, or Put the Brush Away"), "Escape", escape },
  { "viewer.add-bookmark", N_ ("Bookmark This Place"), "<Control>d", add_bookmark },
  { "viewer.bookmarks", N_ ("Bookmarks"), "<Control>b", list_bookmarks },
  { "viewer.next-bookmark", N_ ("Next Bookmark"), "j", step_bookmarks, 1 },
  { "viewer.last-bookmark", N_ ("Previous Bookmark"), "<Shift>j", step_bookmarks, -1 },
  { NULL },
};
