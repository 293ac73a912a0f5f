/* The points and lines that go into a picture, to be drawn over it. Immutable and reference
 * counted, for any thread. */
#pragma once

#include "edit/box.h"
#include "edit/sketch.h"
#include "plan/plan.h"

typedef struct OrpleScene OrpleScene; /* see preview/scene.h */

/* In the order in which they are drawn. */
typedef enum {
  ORPLE_MARK_LINE,
  ORPLE_MARK_POINT,
  ORPLE_MARK_CREASE,
  ORPLE_MARK_TEAR,
  ORPLE_N_MARK_KINDS
} OrpleMarkKind;

/* What one wire carries. */
typedef struct {
  OrpleMarkKind kind;
  OrpleFeatures *features; /* in the system of the picture */
  OrpleCrs crs;            /* the wire's own */
  char *card;              /* that it leads to, or NULL if that is not in view */
} OrpleMarks;

typedef struct {
  OrpleGeo geo; /* of the picture; always known */
  OrpleSize size;
  GArray *marks;   /* of OrpleMarks */
  char *breakable; /* the nearest card upstream in which something takes tears, or NULL */
} OrpleOverlay;

/* Of the wires that lead to `outlet`, which has an info. One that fails is left out, since the
 * picture tells of that. NULL if it was cancelled. */
OrpleOverlay *orple_overlay_new (const OrpleScene *scene, const OrpleOutlet *outlet,
                                 OrpleWorkshop shop);
/* Of the points or lines of a wire, once they are made, over its own picture. */
OrpleOverlay *orple_overlay_of_wire (const OrpleInfo *info);
OrpleOverlay *orple_overlay_ref (OrpleOverlay *overlay);
void orple_overlay_unref (OrpleOverlay *overlay);

/* The vertices of one kind, or of all for ORPLE_N_MARK_KINDS. */
guint orple_overlay_count (const OrpleOverlay *overlay, OrpleMarkKind kind);

/* overlay-draw.c */

/* As 0xRRGGBB. */
guint32 orple_mark_colour (OrpleMarkKind kind);
/* Premultiplied sRGB, as cairo has it, for all that `camera` sees. It counts the screen's own
 * pixels, of which `scale` make a unit of line width. */
guint32 *orple_overlay_draw (const OrpleOverlay *overlay, const OrpleFlatCamera *camera,
                             double scale);

static inline OrpleMarkKind
orple_mark_of_break (OrpleBreak kind)
{
  return kind == ORPLE_TEAR ? ORPLE_MARK_TEAR : ORPLE_MARK_CREASE;
}

/* Between the map and the viewer's world, where the first node is the middle of a unit square. */
static inline OrplePoint
orple_geo_to_world (const OrpleGeo *geo, const OrpleVertex *vertex)
{
  return (OrplePoint){ (vertex->x - geo->x) / geo->dx + 0.5, (vertex->y - geo->y) / geo->dy + 0.5 };
}

static inline OrplePoint
orple_geo_from_world (const OrpleGeo *geo, OrplePoint point)
{
  return (OrplePoint){ geo->x + (point.x - 0.5) * geo->dx, geo->y + (point.y - 0.5) * geo->dy };
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleOverlay, orple_overlay_unref)
