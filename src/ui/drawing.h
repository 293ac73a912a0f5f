/* Colours, shapes and text for the widgets that draw themselves. */
#pragma once

#include "graph/port.h"
#include "preview/patch.h"
#include "ui/widgets.h"

typedef struct {
  GdkRGBA card, well, border, ink, dim, grid, accent, error, note, shadow, panel;
} OrplePalette;

typedef struct {
  GtkSnapshot *snapshot;
  GtkWidget *widget;
  GHashTable *layouts; /* from orple_layouts_new(), kept from frame to frame */
  const OrplePalette *palette;
  double zoom;
} OrpleDrawing;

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

void orple_draw_box (const OrpleDrawing *drawing, OrpleBox box, double radius, GdkRGBA colour);
void orple_draw_outline (const OrpleDrawing *drawing, OrpleBox box, double radius, double width,
                         GdkRGBA colour);

/* A cache of the texts that a widget has drawn. */
GHashTable *orple_layouts_new (void);
/* What a text takes up when it may be `width` wide. */
OrpleBox orple_measure_text (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format,
                             double width);
/* From the top of `box`; or, if it is one line, in its middle. */
void orple_draw_text (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format,
                      OrpleBox box, GdkRGBA colour);
/* White on a coloured ground that fits it, from the top left of `box`. */
void orple_draw_bubble (const OrpleDrawing *drawing, const char *text, OrpleTextFormat format,
                        OrpleBox box, GdkRGBA colour);

/* Greys that show where a picture is transparent. */
void orple_snapshot_checks (GtkSnapshot *snapshot, OrpleBox box, double side);
cairo_pattern_t *orple_checks_pattern_new (int side);
GdkTexture *orple_texture_of_patch (const OrplePatch *patch);
/* For large pictures that stay for many frames. `pixels` are as a patch has them, and fill `box`.
 */
GskRenderNode *orple_picture_new (GtkWidget *widget, GBytes *pixels, int width, int height,
                                  OrpleBox box);
