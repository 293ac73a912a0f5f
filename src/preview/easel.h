/* The work of a painter's thread. Internal to this folder. */
#pragma once

#include "preview/pace.h"
#include "preview/scene.h"

typedef struct {
  OrpleWatcher watcher; /* of work on a whole image */
  gint64 reports_after;
  const OrpleViewOrder *serves; /* the view that this work is for, or NULL */
  gboolean is_planning;
  gboolean was_cut_short; /* the scene was, by the next one */

  OrplePainter *painter;
  OrpleEngine *engine;
  OrpleScene *scene;
  GHashTable *conversions; /* profile to the resource that takes it to sRGB, or to NULL */
  GHashTable *thumbnails;  /* card name to the content last sent */
  gboolean is_slow;        /* the last view took long enough to be worth a rough pass */
  gint64 patient_until; /* a new order waits until then, so that a dragged slider shows something */
  OrplePace pace;
} OrpleEasel;

void orple_easel_init (OrpleEasel *easel, OrplePainter *painter, OrpleEngine *engine);
void orple_easel_clear (OrpleEasel *easel);

/* Takes the place of the old scene, which it returns. */
OrpleScene *orple_easel_change_scene (OrpleEasel *easel, const OrpleSceneOrder *order);

/* Each returns FALSE if a new order cut it short. */
gboolean orple_easel_paint_view (OrpleEasel *easel, const OrpleViewOrder *wanted);
gboolean orple_easel_paint_thumbnails (OrpleEasel *easel);

/* From the painter, for its thread. Posting takes what the news points to. */
gboolean orple_painter_has_orders (OrplePainter *painter);
/* Whether an order has come that needs other pictures than `view`, not just other parts of them.
 * For NULL, whether there is a new scene. */
gboolean orple_painter_has_other_plans (OrplePainter *painter, const OrpleViewOrder *view);
void orple_painter_post (OrplePainter *painter, OrpleNews news);
