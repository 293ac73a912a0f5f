/* A transparent sheet to draw thin lines on, which then goes to GTK as one picture. With a thousand
 * wires, cairo takes longer than a frame lasts.
 *
 * A widget keeps its sheet from frame to frame. While the lines stay the same GTK gets the same
 * picture, and so has nothing to upload or to draw again. */
#pragma once

#include "ui/drawing.h"

/* It starts as all zeros. */
typedef struct {
  GArray *lines;            /* of the frame in hand */
  GArray *traced;           /* those in `picture` */
  GskRenderNode *picture;   /* or NULL */
  int width, height, scale; /* of the widget, when that was made */
} OrpleTracing;

void orple_tracing_clear (OrpleTracing *tracing);

/* In the widget's units, with round ends. Where lines meet, the more opaque one shows. */
void orple_tracing_line (OrpleTracing *tracing, OrplePoint from, OrplePoint to, double width,
                         GdkRGBA colour);
/* Draws the lines that were given since the last call. */
void orple_tracing_draw (OrpleTracing *tracing, const OrpleDrawing *drawing);
