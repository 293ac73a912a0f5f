/* Shared by the files of the viewer. */
#pragma once

#include "ui/brush.h"
#include "ui/navigator.h"
#include "ui/patch-store.h"
#include "ui/viewer.h"

enum { ORPLE_MOST_STOPS = 10, ORPLE_MOST_RELIEF_STOPS = 4 };

/* The ground of labels over the picture, and their letters. */
#define ORPLE_SMOKE \
  { \
    0, 0, 0, 0.62F \
  }
#define ORPLE_CHALK \
  { \
    1, 1, 1, 0.85F \
  }

/* The 3-D view. */
typedef struct {
  gboolean is_wanted; /* it is shown as long as the picture is land */
  OrpleCamera camera;
  double stops; /* of exaggeration, from the automatic one */
  OrpleLook look;
  OrpleLandscape *landscape; /* or NULL */
  int side;                  /* of the landscape that was ordered last */
  guint rest;                /* the timer that runs while the camera moves */
} OrpleOrbit;

/* An overlay as a camera sees it. */
typedef struct {
  OrpleOverlay *overlay;
  OrpleFlatCamera camera;
  double scale;
  gboolean is_drape; /* of all the land, for the 3-D view */
  GBytes *pixels;
  GdkTexture *texture; /* of those, unless it is a drape */
} OrpleSheet;

/* The first two are in the order of OrpleBreak. */
typedef enum { ORPLE_TOOL_TEAR, ORPLE_TOOL_CREASE, ORPLE_TOOL_ADJUST, ORPLE_NO_TOOL } OrpleTool;

/* A drawn line, and perhaps one of its vertices. */
typedef struct {
  gboolean is_set;
  OrpleBreak kind;
  guint line;
  int vertex; /* or -1 */
} OrpleGrip;

/* Drawing tears and creases. Lines are of OrplePoint, in the viewer's world. */
typedef struct {
  OrpleTool tool;
  GArray *line;  /* that is being drawn */
  GArray *fresh; /* that was drawn or changed last, until the overlay shows it */
  OrpleBreak fresh_kind;
  guint pressed; /* the length of `line` when the button went down, or 0 */
  gboolean has_travelled;
  OrpleGrip chosen;
  OrplePoint held; /* where the vertex of that has been dragged to */
  /* What the overlay has of each port: a wire or NULL, and how many of its last lines are drawn. */
  const OrpleMarks *wires[ORPLE_N_BREAKS];
  guint n_drawn[ORPLE_N_BREAKS];
} OrplePen;

/* It emits "updated" whenever its bar may have something new to show. */
struct _OrpleViewer {
  GtkWidget parent;
  OrpleSession *session;
  GSettings *settings;
  OrpleScreen *screen;
  OrpleNavigator navigator;
  OrplePatchStore store;
  GHashTable *layouts;

  gboolean fits;
  int band, frame;
  OrpleShownChannel channel;
  double exposure;
  gboolean finds_range, leaves_heights; /* see OrpleViewOrder */
  double wipe;                          /* from 0 at the left to 1 */
  gboolean is_wiping;
  OrplePoint pressed, dragged;

  OrpleOrbit orbit;
  OrpleOverlay *overlay; /* or NULL */
  OrpleSheet *sheet;     /* the last that was drawn, or NULL */
  gboolean is_drawing_sheet;
  OrplePen pen;

  gboolean is_busy;
  double progress; /* of work on a whole image, or 0 */
  char *message;
  OrpleHistogram histogram;
};

/* Call it after changing a field. */
void orple_viewer_refresh (OrpleViewer *viewer);
/* The same, if the painter need not know. */
void orple_viewer_redraw (OrpleViewer *viewer);
/* The navigator's camera counts the widget's units, and this one the screen's own pixels. */
OrpleFlatCamera orple_viewer_device_camera (const OrpleViewer *viewer);
/* The first, or NULL. */
const OrplePanel *orple_viewer_panel (const OrpleViewer *viewer);
/* Whether the range of that is found. */
gboolean orple_viewer_finds_range (const OrpleViewer *viewer);
/* Screen pixels for one of the image's. */
double orple_viewer_zoom (const OrpleViewer *viewer);
/* The facts of what is viewed, if it has pixels; or NULL. */
const OrpleInfo *orple_viewer_info (const OrpleViewer *viewer);

/* viewer-draw.c: what lies over the picture. */
void orple_viewer_draw_overlay (OrpleViewer *viewer, GtkSnapshot *snapshot);

/* viewer-orbit.c */
gboolean orple_viewer_is_solid (const OrpleViewer *viewer);
/* What to say where there is no OpenGL. */
const char *orple_viewer_ask_for_gl (void);
/* There is a landscape. */
OrpleShot orple_viewer_shot (const OrpleViewer *viewer);
/* For an order. */
int orple_viewer_landscape_side (const OrpleViewer *viewer);
void orple_viewer_show_vista (OrpleViewer *viewer);
/* In degrees. */
void orple_viewer_turn (OrpleViewer *viewer, double around, double up);
/* The navigator's `diverts`. */
gboolean orple_viewer_steer (GtkWidget *widget, OrplePoint shift, double factor);
void orple_viewer_copy_camera (OrpleViewer *viewer);

/* viewer-marks.c */
gboolean orple_viewer_has_marks (const OrpleViewer *viewer);
/* Has a new sheet drawn on another thread, if the last is out of date. */
void orple_viewer_renew_sheet (OrpleViewer *viewer);
void orple_viewer_draw_marks (const OrpleBrush *brush, const OrpleViewer *viewer);
void orple_sheet_free (OrpleSheet *sheet);
GdkRGBA orple_mark_rgba (OrpleMarkKind kind);

/* viewer-pen.c. Places are on the screen. */
/* The card that drawn lines go to, or NULL if none can be drawn on this picture. */
const OrpleCard *orple_viewer_breakable (const OrpleViewer *viewer);
/* After the diagram or the overlay has changed. */
void orple_pen_follow (OrpleViewer *viewer);
void orple_pen_choose (OrpleViewer *viewer, OrpleTool tool);
void orple_pen_press (OrpleViewer *viewer, OrplePoint at);
/* Returns whether the drag is the pen's. */
gboolean orple_pen_drag (OrpleViewer *viewer, OrplePoint at);
void orple_pen_release (OrpleViewer *viewer);
void orple_pen_finish (OrpleViewer *viewer);
void orple_pen_cancel (OrpleViewer *viewer);
void orple_pen_erase (OrpleViewer *viewer);
/* What lies under a place. */
OrpleGrip orple_pen_grip_at (const OrpleViewer *viewer, OrplePoint at);
/* Of OrplePoint, in the world: the line of a grip, as it is being dragged. */
GArray *orple_pen_line_of (const OrpleViewer *viewer, OrpleGrip grip);

/* viewer-pen-draw.c */
void orple_pen_draw (const OrpleBrush *brush, const OrpleViewer *viewer);
/* The buttons that float over the picture. */
GtkWidget *orple_pen_tools_new (OrpleViewer *viewer);
