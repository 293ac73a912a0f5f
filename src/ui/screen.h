/* Puts patches on the screen: with OpenGL, or with cairo where there is none. */
#pragma once

#include "preview/patch.h"
#include "ui/widgets.h"

#define ORPLE_TYPE_SCREEN (orple_screen_get_type ())
G_DECLARE_FINAL_TYPE (OrpleScreen, orple_screen, ORPLE, SCREEN, AdwBin)

enum { ORPLE_CHECK_SIDE = 8 };

/* A patch over checks, hiding whatever was drawn there before. In the screen's own pixels. */
typedef struct {
  OrplePatch *patch;
  OrpleBox grid; /* where its pixels lie; the outer ones carry on beyond */
  OrpleBox clip; /* on whole pixels */
  gboolean is_sharp;
} OrpleQuad;

/* An array that holds a reference to each patch added with orple_quads_add(). */
GArray *orple_quads_new (void);
void orple_quads_add (GArray *quads, OrpleQuad quad);
/* Takes `quads`. */
void orple_screen_show (OrpleScreen *screen, GArray *quads);

/* screen-gl.c. The GL area's context is current. */
typedef struct OrpleGlPainter OrpleGlPainter;
/* NULL if the shaders do not compile. */
OrpleGlPainter *orple_gl_painter_new (gboolean is_es);
void orple_gl_painter_free (OrpleGlPainter *painter);
void orple_gl_painter_draw (OrpleGlPainter *painter, const GArray *quads, int height,
                            double check_side, GdkRGBA ground);
