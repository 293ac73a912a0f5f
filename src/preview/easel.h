/* The work of a painter's thread. Internal to this folder. */
#pragma once

#include "preview/scene.h"

typedef struct {
  OrplePainter *painter;
  OrpleEngine *engine;
  OrpleScene *scene;
  GHashTable *conversions; /* profile to the resource that takes it to sRGB, or to NULL */
  GHashTable *thumbnails;  /* card name to the content last sent */
  gboolean is_slow;        /* the last view took long enough to be worth a rough pass */
  gint64 patient_until; /* a new order waits until then, so that a dragged slider shows something */
} OrpleEasel;

void orple_easel_init (OrpleEasel *easel, OrplePainter *painter, OrpleEngine *engine);
void orple_easel_clear (OrpleEasel *easel);

/* Each returns FALSE if a new order cut it short. */
gboolean orple_easel_paint_view (OrpleEasel *easel, const OrpleViewOrder *order);
gboolean orple_easel_paint_thumbnails (OrpleEasel *easel);

/* From the painter, for its thread. Posting takes what the news points to. */
gboolean orple_painter_has_orders (OrplePainter *painter);
void orple_painter_post (OrplePainter *painter, OrpleNews news);
