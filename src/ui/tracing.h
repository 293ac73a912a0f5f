/* A transparent sheet to draw thin lines on, which then goes to GTK as one texture. With a thousand
 * wires, cairo takes longer than a frame lasts. */
#pragma once

#include "ui/widgets.h"

/* Positions and widths are in the widget's units. */
typedef struct {
  int width, height, scale;
  guint32 *pixels;
} OrpleTracing;

OrpleTracing orple_tracing_start (GtkWidget *widget);
void orple_tracing_finish (OrpleTracing *tracing, GtkSnapshot *snapshot);

/* With round ends. Where lines meet, the more opaque one shows. */
void orple_tracing_line (const OrpleTracing *tracing, OrplePoint from, OrplePoint to, double width,
                         GdkRGBA colour);
