/* Colours, shapes and text for drawing the canvas. */
#pragma once

#include "graph/port.h"
#include "ui/widgets.h"

typedef struct {
  GdkRGBA card, well, border, ink, dim, grid, accent, error, note, shadow, panel;
} OrplePalette;

typedef struct {
  GtkSnapshot *snapshot;
  GtkWidget *widget;
  GHashTable *layouts; /* text and style to PangoLayout, kept from frame to frame */
  const OrplePalette *palette;
  double zoom;
} OrpleBrush;

typedef enum {
  ORPLE_TEXT_PLAIN,
  ORPLE_TEXT_TITLE,
  ORPLE_TEXT_SMALL,
  ORPLE_TEXT_LARGE
} OrpleTextStyle;

typedef struct {
  OrpleTextStyle style;
  PangoAlignment alignment;
  int lines; /* at most; 0 counts as 1 */
} OrpleTextFormat;

/* For the light or dark style that is in force. */
const OrplePalette *orple_palette (void);
GdkRGBA orple_type_colour (OrpleType type);
GdkRGBA orple_faded (GdkRGBA colour, float alpha);

GskRoundedRect orple_rounded (OrpleBox box, double radius);
void orple_brush_fill (const OrpleBrush *brush, OrpleBox box, double radius, GdkRGBA colour);
void orple_brush_outline (const OrpleBrush *brush, OrpleBox box, double radius, double width,
                          GdkRGBA colour);

/* What a text takes up when it may be `width` wide. */
OrpleBox orple_brush_measure (const OrpleBrush *brush, const char *text, OrpleTextFormat format,
                              double width);
/* From the top of `box`; or, if it is one line, in its middle. */
void orple_brush_write (const OrpleBrush *brush, const char *text, OrpleTextFormat format,
                        OrpleBox box, GdkRGBA colour);
/* White on a coloured ground that fits it, from the top left of `box`. */
void orple_brush_bubble (const OrpleBrush *brush, const char *text, OrpleTextFormat format,
                         OrpleBox box, GdkRGBA colour);
