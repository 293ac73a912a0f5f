/* Does everything slow for one window, on a thread of its own: links the graph, opens its files,
 * and computes first what the viewer shows and then the thumbnails. A new order cancels the last.
 *
 * Call it on the main thread only, where its signal "news" (OrpleNews *) is emitted too. */
#pragma once

#include <glib-object.h>

#include "engine/engine.h"
#include "preview/landscape.h"
#include "preview/overlay.h"
#include "preview/panel.h"

#define ORPLE_TYPE_PAINTER (orple_painter_get_type ())
G_DECLARE_FINAL_TYPE (OrplePainter, orple_painter, ORPLE, PAINTER, GObject)

/* Orders are copied. */
typedef struct {
  const char *text, *path, *folder; /* of the graph */
  const char *prefix;               /* "node/" to look inside a group, or "" */
  int frame;
  /* If not 0, more frames will follow, and each should take at most this many seconds. It then
   * comes all at once, at a coarser level if need be, and without facts or thumbnails. */
  double deadline;
  GPtrArray *strokes; /* if the text is in brief */
} OrpleSceneOrder;

enum { ORPLE_N_SIDES = 2, ORPLE_VIEW_MARGIN = 12 };

typedef struct {
  const char *sources[ORPLE_N_SIDES]; /* as wires name them, or NULL */
  int band;
  OrpleFlatCamera camera; /* in the screen's own pixels */
  gboolean fits;          /* the camera is to be fitted to the panels */
  gboolean magnifies;     /* zooming in asks for levels below 0 */
  OrpleShownChannel channel;
  double exposure; /* in stops */
  gboolean finds_range, has_histogram;
  GArray *held; /* of OrplePatchId: patches that need not be sent again; or NULL */
  int frame;    /* of a stack */
  gboolean
    leaves_heights;   /* as they are; otherwise their range is found, whatever `finds_range` says */
  int landscape_side; /* if not 0, the land in view comes at most this large */
  gboolean keeps_patches; /* as well as that land */
  const char *tint;       /* the source of a mask to show over the first, or NULL */
  /* As under a brush: a rough pass would flicker, and overviews and thumbnails would only hold up
   * the next order. */
  gboolean is_steady;
} OrpleViewOrder;

typedef struct {
  char *error;    /* its own fault, without the place; or NULL */
  char *warnings; /* one to a line; or NULL */
  gboolean has_pixels;
  OrpleInfo info;      /* with its pointers cleared */
  gboolean has_number; /* as its first output */
  double number;
  double seconds; /* spent on it since the graph last changed */
} OrpleCardFacts;

typedef enum {
  ORPLE_NEWS_FACTS,     /* `facts`, `files`, `goods`, and a `message` if nothing could be linked */
  ORPLE_NEWS_PANELS,    /* `panels`, and a `message` if there are none to show */
  ORPLE_NEWS_PATCH,     /* `patch` */
  ORPLE_NEWS_LANDSCAPE, /* `landscape`, which takes the place of the last */
  ORPLE_NEWS_TINT,      /* `patch` of all that is in view, or NULL if the mask does not fit */
  ORPLE_NEWS_OVERLAY,   /* `overlay` of the first source, or NULL if that has no picture */
  ORPLE_NEWS_REFINED,   /* every visible patch is sent; a `message` if one failed */
  ORPLE_NEWS_PROGRESS,  /* `fraction` of long work on a whole image */
  ORPLE_NEWS_HISTOGRAM, /* `histogram` */
  ORPLE_NEWS_THUMBNAIL, /* `name`, and `patch` or a `message` */
} OrpleNewsKind;

typedef struct {
  OrpleNewsKind kind;
  char *message;
  GHashTable *facts; /* card name to OrpleCardFacts */
  GStrv files;       /* that the graph reads */
  GHashTable *goods; /* see orple_plan_goods() */
  GArray *panels;
  OrplePatch *patch;
  OrpleLandscape *landscape;
  OrpleOverlay *overlay;
  OrpleHistogram *histogram;
  char *name;
  double fraction;
  gboolean is_animated; /* with the facts */
  gboolean has_skipped; /* once refined: the patches that the order held were not sent */
} OrpleNews;

/* An engine for painters to share, which has to outlive them. */
OrpleEngine *orple_painter_engine_new (void);
OrplePainter *orple_painter_new (OrpleEngine *engine, gboolean makes_thumbnails);

void orple_painter_set_scene (OrplePainter *painter, const OrpleSceneOrder *order);
void orple_painter_set_view (OrplePainter *painter, const OrpleViewOrder *order);

/* Whether an order with a `landscape_side` that has these panels is answered with landscapes. */
gboolean orple_panels_are_land (const GArray *panels);

/* The world that the panels take up, and a camera fitted to it. */
OrpleBox orple_panels_bounds (const GArray *panels);
void orple_camera_fit_panels (OrpleFlatCamera *camera, const GArray *panels);
