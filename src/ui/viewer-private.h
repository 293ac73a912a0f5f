/* Shared by the files of the viewer. */
#pragma once

#include "edit/bookmarks.h"
#include "edit/paintable.h"
#include "ui/drawing.h"
#include "ui/navigator.h"
#include "ui/patch-store.h"
#include "ui/tracing.h"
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

#define ORPLE_TYPE_ANNEX (orple_annex_get_type ())
G_DECLARE_FINAL_TYPE (OrpleAnnex, orple_annex, ORPLE, ANNEX, GtkWidget)

/* The pane beside the viewer. It only shows the viewer's orbit, and passes on the pointer. */
struct _OrpleAnnex {
  GtkWidget parent;
  OrpleViewer *viewer;
  OrpleScreen *screen;
  OrpleNavigator navigator;
  OrplePoint dragged;
};

/* The 3-D view. */
typedef struct {
  gboolean is_wanted; /* it is shown as long as the picture is land */
  gboolean is_beside; /* the flat picture, and not in its place */
  OrpleAnnex *annex;  /* that shows it there, or NULL */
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
typedef enum { ORPLE_PEN_TEAR, ORPLE_PEN_CREASE, ORPLE_PEN_ADJUST, ORPLE_NO_PEN } OrplePenTool;

/* A drawn line, and perhaps one of its vertices. */
typedef struct {
  gboolean is_set;
  OrpleBreak kind;
  guint line;
  int vertex; /* or -1 */
} OrpleGrip;

/* Drawing tears and creases. Lines are of OrplePoint, in the viewer's world. */
typedef struct {
  OrplePenTool tool;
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
  OrpleTracing tracing;
} OrplePen;

/* The stroke that is being drawn. */
typedef struct {
  GArray *dabs; /* of OrpleDab; empty if there is none */
  OrpleStroke stroke;
  guint n_before; /* strokes that the node had */
  guint n_sent;   /* dabs that the document has */
  gint64 sent_at;
  guint tick;
  gboolean is_sending;
  gboolean has_tint; /* one has come since it was sent */
  OrpleDab latest;   /* where the pointer is, which may be too near the last dab to be one */
} OrpleWetStroke;

/* Painting with the brush. */
typedef struct {
  gboolean is_on;
  char *node;   /* that strokes go to, or went to last; or NULL */
  char *viewed; /* the card that was in view when that was decided, or NULL */
  /* Its size counts the widget's units, and its inks are parts of a whole. */
  OrplePaintbrush brush;
  gboolean follows_zoom; /* `base` is the level of each stroke */
  gboolean picks;        /* the next click takes a colour */
  gboolean has_drag;     /* the button that is down is the brush's */
  gboolean is_picking;   /* and takes a colour */
  OrpleWetStroke wet;
  gboolean has_end;
  OrplePoint end; /* of the last stroke, in the world */
  gboolean is_tinted;
  gboolean lags;     /* the picture is slow to follow this stroke, so the tint stands in for it */
  GdkTexture *tint;  /* or NULL */
  OrpleBox tint_box; /* in the world */
} OrpleBrushwork;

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
  OrpleBrushwork painting;
  GtkWidget *bookmarks; /* the button, or NULL */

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
/* The most that the navigator may have, for the panels that there are. */
double orple_viewer_most_zoom (const OrpleViewer *viewer);
/* The level that is computed for the zoom. */
int orple_viewer_level (const OrpleViewer *viewer);
/* The facts of what is viewed, if it has pixels; or NULL. */
const OrpleInfo *orple_viewer_info (const OrpleViewer *viewer);
/* Of the wipe, for a place across the widget. */
int orple_viewer_side_at (const OrpleViewer *viewer, double x);

/* viewer-news.c */
void orple_viewer_hear (OrpleViewer *viewer, const OrpleNews *news);

/* viewer-pointer.c */
void orple_viewer_attach_gestures (OrpleViewer *viewer);

/* viewer-draw.c: what lies over the picture. */
void orple_viewer_draw_overlay (OrpleViewer *viewer, GtkSnapshot *snapshot);
/* On a screen of this height. */
void orple_viewer_draw_compass (const OrpleDrawing *drawing, const OrpleViewer *viewer,
                                double height);

/* viewer-bar.c */
/* Such as "50%" or "1.05 million×". */
char *orple_describe_zoom (double zoom);

/* viewer-bookmarks.c */
GtkWidget *orple_bookmarks_button_new (OrpleViewer *viewer);
void orple_viewer_add_bookmark (OrpleViewer *viewer);
/* To the bookmark so many after the one in view. */
void orple_viewer_step_bookmarks (OrpleViewer *viewer, int steps);

/* viewer-annex.c */
GtkWidget *orple_annex_new (OrpleViewer *viewer);

/* viewer-orbit.c */
/* Whether the 3-D view is shown in the place of the picture, or beside it. */
gboolean orple_viewer_is_solid (const OrpleViewer *viewer);
gboolean orple_viewer_is_split (const OrpleViewer *viewer);
/* Whether keys and moves are meant for the 3-D view. */
gboolean orple_viewer_is_orbiting (const OrpleViewer *viewer);
/* A step of a drag, which turns the land unless it is to pan. */
void orple_viewer_drag_land (OrpleViewer *viewer, OrplePoint step, GtkGestureSingle *gesture);
/* What to say where there is no OpenGL. */
const char *orple_viewer_ask_for_gl (void);
/* There is a landscape. */
OrpleShot orple_viewer_shot (const OrpleViewer *viewer);
/* For an order. */
int orple_viewer_landscape_side (const OrpleViewer *viewer);
void orple_viewer_show_vista (OrpleViewer *viewer);
/* In degrees. */
void orple_viewer_turn (OrpleViewer *viewer, double around, double up);
/* Pans and zooms the 3-D view. */
void orple_viewer_steer (OrpleViewer *viewer, OrplePoint shift, double factor);
void orple_viewer_copy_camera (OrpleViewer *viewer);

/* viewer-marks.c */
gboolean orple_viewer_has_marks (const OrpleViewer *viewer);
/* Has a new sheet drawn on another thread, if the last is out of date. */
void orple_viewer_renew_sheet (OrpleViewer *viewer);
void orple_viewer_draw_marks (const OrpleDrawing *drawing, const OrpleViewer *viewer);
void orple_sheet_free (OrpleSheet *sheet);
GdkRGBA orple_mark_rgba (OrpleMarkKind kind);

/* viewer-pen.c. Places are on the screen. */
/* The card that drawn lines go to, or NULL if none can be drawn on this picture. */
const OrpleCard *orple_viewer_breakable (const OrpleViewer *viewer);
/* After the diagram or the overlay has changed. */
void orple_pen_follow (OrpleViewer *viewer);
void orple_pen_choose (OrpleViewer *viewer, OrplePenTool tool);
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
void orple_pen_draw (const OrpleDrawing *drawing, OrpleViewer *viewer);
/* The buttons that float over the picture. */
GtkWidget *orple_pen_tools_new (OrpleViewer *viewer);

/* viewer-paint.c */
void orple_brushwork_init (OrpleViewer *viewer);
void orple_brushwork_clear (OrpleViewer *viewer);
/* The card that strokes go to while the brush is on; or NULL. */
const OrpleCard *orple_brushwork_card (const OrpleViewer *viewer);
/* What is wired to its ink, or NULL. */
const OrpleSocket *orple_brushwork_ink (const OrpleViewer *viewer);
/* Whether the picture in view is only made from that card, as from a mask. */
gboolean orple_brushwork_is_behind (const OrpleViewer *viewer);
gboolean orple_brushwork_is_tinted (const OrpleViewer *viewer);
/* Takes up a tool, after asking where to paint if that is not clear; or puts it away. */
void orple_brushwork_toggle (OrpleViewer *viewer, OrpleTool tool);
void orple_brushwork_stop (OrpleViewer *viewer);
/* Turns the brush on for a card. Takes `edit`, which adds that card, or is NULL. */
void orple_brushwork_start (OrpleViewer *viewer, OrpleEdit *edit, const char *node);
/* Call it after changing the brush. */
void orple_brushwork_keep_brush (OrpleViewer *viewer);
/* One ink, in its own colours. */
void orple_brushwork_dip (OrpleViewer *viewer, OrpleInk ink);
/* The brush as a stroke at the zoom in view has it. */
OrplePaintbrush orple_brushwork_brush (const OrpleViewer *viewer);
/* Which frame of a stack the ink is, or -1. */
int orple_brushwork_frame (const OrpleViewer *viewer, int *n_frames);
void orple_brushwork_choose_frame (OrpleViewer *viewer, int index);

/* viewer-offers.c */
/* Lists the places to paint, in a popover on `parent`. */
void orple_brushwork_offer (OrpleViewer *viewer, GtkWidget *parent);

/* viewer-stroke.c. Places are on the screen. */
/* Whether one is being drawn. */
gboolean orple_stroke_is_wet (const OrpleViewer *viewer);
void orple_stroke_press (OrpleViewer *viewer, OrplePoint at, GtkEventController *controller);
/* Returns whether the drag is the brush's. */
gboolean orple_stroke_drag (OrpleViewer *viewer, OrplePoint at, GtkEventController *controller);
void orple_stroke_release (OrpleViewer *viewer);
/* Takes the stroke back. Returns whether there was one. */
gboolean orple_stroke_cancel (OrpleViewer *viewer);
/* Leaves it as far as the document has it. */
void orple_stroke_drop (OrpleViewer *viewer);

/* viewer-paint-draw.c */
void orple_brushwork_draw (const OrpleDrawing *drawing, const OrpleViewer *viewer);
