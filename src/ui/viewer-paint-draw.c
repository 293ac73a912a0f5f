/* What shows of the brush over the picture: its outline, and the tint of a mask. */
#include "ui/viewer-private.h"

/* A tint that is enlarged further than this would show blots. */
#define MOST_STRETCH 16.0
#define LEAST_RADIUS 2.0

static void
draw_tint (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const OrpleBox screen = { 0, 0, camera->width, camera->height };
  const OrpleBox box = orple_camera_to_screen (camera, viewer->painting.tint_box);
  const OrpleBox picture = orple_box_intersect (
    orple_camera_to_screen (camera, orple_viewer_panel (viewer)->box), screen);
  if (box.width > MOST_STRETCH * camera->width || !orple_box_meets (box, picture))
    return;
  const graphene_rect_t clip = orple_graphene_rect (picture);
  const graphene_rect_t bounds = orple_graphene_rect (box);
  gtk_snapshot_push_clip (drawing->snapshot, &clip);
  gtk_snapshot_append_texture (drawing->snapshot, viewer->painting.tint, &bounds);
  gtk_snapshot_pop (drawing->snapshot);
}

/* White inside black, so that it shows on anything. */
static void
draw_ring (const OrpleDrawing *drawing, OrplePoint at, double radius, float strength)
{
  const OrpleBox box = orple_box_grow ((OrpleBox){ at.x, at.y }, radius - 1);
  orple_draw_outline (drawing, box, radius - 1, 1, (GdkRGBA){ 1, 1, 1, strength });
  orple_draw_outline (drawing, orple_box_grow (box, 1), radius, 1,
                      (GdkRGBA){ 0, 0, 0, 0.7F * strength });
}

/* The inner ring is where the stroke starts to fade. */
static void
draw_outline (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  const OrpleWetStroke *wet = &viewer->painting.wet;
  const OrplePaintbrush own
    = wet->dabs->len > 0 ? wet->stroke.brush : orple_brushwork_brush (viewer);
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const double radius = ldexp (own.size / 2 * camera->zoom, own.level);
  const double core = radius * (1 - own.softness);
  if (radius > MOST_STRETCH * camera->width)
    return;
  draw_ring (drawing, viewer->navigator.pointer, MAX (radius, LEAST_RADIUS), 0.9F);
  if (core >= LEAST_RADIUS && radius - core >= LEAST_RADIUS)
    draw_ring (drawing, viewer->navigator.pointer, core, 0.35F);
}

void
orple_brushwork_draw (const OrpleDrawing *drawing, const OrpleViewer *viewer)
{
  const OrpleBrushwork *painting = &viewer->painting;
  if (!painting->is_on || orple_viewer_panel (viewer) == NULL)
    return;
  if (painting->tint != NULL)
    draw_tint (drawing, viewer);
  if (viewer->navigator.has_pointer && !painting->picks && !painting->is_picking)
    draw_outline (drawing, viewer);
}
