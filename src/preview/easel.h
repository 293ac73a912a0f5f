/* The work of a painter's thread. Internal to this folder. */
#pragma once

#include "edit/text.h"
#include "preview/pace.h"
#include "preview/scene.h"

typedef enum { ORPLE_PAINTED, ORPLE_PAINT_FAILED, ORPLE_PAINT_INTERRUPTED } OrpleOutcome;

enum { ORPLE_THUMBNAIL_SIDE = 256, ORPLE_SURVEY_SIDE = 1024 /* for the range and the histogram */ };

typedef struct {
  OrpleWatcher watcher; /* of work on a whole image */
  gint64 reports_after;
  const OrpleViewOrder *serves; /* the view that this work is for, or NULL */
  gboolean minds_zoom;          /* another zoom of that would need other work */
  gboolean is_planning;
  gboolean was_cut_short; /* the scene was, by the next one */

  OrplePainter *painter;
  OrpleEngine *engine;
  OrpleScene *scene;
  GHashTable *conversions; /* profile to the resource that takes it to sRGB, or to NULL */
  GHashTable *thumbnails;  /* card name to the content last sent */
  GHashTable *ranges;      /* the content of a panel in its plain tone to OrpleHistogram */
  GHashTable *recent; /* the key of some pixels in one look to the patch that was sent of them */
  char *overlaid;     /* the source whose overlay was sent for this scene, or NULL */
  char *raised;       /* the source of the last landscape, or NULL since a flat view */
  OrplePatchId landscape; /* its content and level */
  OrpleBox raised_part;   /* and the part of the world that it shows */
  guint n_findings;       /* when facts were last sent */
  gboolean is_slow;       /* the last view took long enough to be worth a rough pass */
  gint64 patient_until; /* a new order waits until then, so that a dragged slider shows something */
  OrplePace pace;
} OrpleEasel;

void orple_easel_init (OrpleEasel *easel, OrplePainter *painter, OrpleEngine *engine);
void orple_easel_clear (OrpleEasel *easel);

/* Takes the place of the old scene, which it returns. */
OrpleScene *orple_easel_change_scene (OrpleEasel *easel, const OrpleSceneOrder *order);

/* Returns FALSE if a new order cut it short. */
gboolean orple_easel_paint_view (OrpleEasel *easel, const OrpleViewOrder *wanted);

/* Fitted to the panels, if the order asks for that. */
OrpleFlatCamera orple_view_order_camera (const OrpleViewOrder *order, const GArray *panels);

/* easel-thumbnails.c. Returns FALSE if a new order cut it short. */
gboolean orple_easel_paint_thumbnails (OrpleEasel *easel);

/* easel-patches.c */
/* Posts the patches in view that the order does not hold, so many levels coarser than suits it. */
OrpleOutcome orple_easel_send_visible (OrpleEasel *easel, const GArray *panels,
                                       const OrpleViewOrder *order, int coarser, char **message);
/* A rectangle of a panel's level, or all of it at most `side` pixels a side. They set `patch` if it
 * is painted, and `message` if it failed. */
OrpleOutcome orple_easel_paint_rect (OrpleEasel *easel, const OrplePanel *panel, int level,
                                     OrpleRect rect, OrplePatch **patch, char **message);
OrpleOutcome orple_easel_paint_whole (OrpleEasel *easel, const OrplePanel *panel, int side,
                                      OrplePatch **patch, char **message);

/* easel-tones.c */
OrpleTone orple_plain_tone (const OrplePanel *panel, OrpleShownChannel channel);
/* For a thumbnail: develops heights again, with their own range. */
void orple_stretch_heights (const OrplePanel *panel, OrplePatch *patch);
OrpleOutcome orple_easel_choose_tone (OrpleEasel *easel, OrplePanel *panel,
                                      const OrpleViewOrder *order, char **message);

/* easel-tint.c. Returns FALSE if a new order cut it short. */
gboolean orple_easel_send_tint (OrpleEasel *easel, const OrpleViewOrder *order,
                                const GArray *panels);

/* easel-land.c */
/* Returns FALSE if a new order cut it short. */
gboolean orple_easel_send_overlay (OrpleEasel *easel, const OrpleViewOrder *order,
                                   const GArray *panels);
OrpleOutcome orple_easel_paint_land (OrpleEasel *easel, const OrpleViewOrder *order,
                                     const GArray *panels, char **message);

/* From the painter, for its thread. Posting takes what the news points to. */
gboolean orple_painter_has_orders (OrplePainter *painter);
/* Whether an order has come that needs other pictures than `view`, not just other parts of them.
 * For NULL, whether there is a new scene. */
gboolean orple_painter_has_other_plans (OrplePainter *painter, const OrpleViewOrder *view,
                                        gboolean minds_zoom);
void orple_painter_post (OrplePainter *painter, OrpleNews news);
