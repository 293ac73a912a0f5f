/* Puts patches on the screen: with OpenGL, or with cairo where there is none. Only OpenGL shows a
 * landscape. */
#pragma once

#include "preview/landscape.h"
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

typedef enum {
  ORPLE_LOOK_TINTED,
  ORPLE_LOOK_SHADED,
  ORPLE_LOOK_WIREFRAME,
  ORPLE_N_LOOKS
} OrpleLook;

typedef struct {
  OrpleLandscape *landscape; /* NULL for an empty screen */
  OrpleShot shot;
  OrpleLook look;
  gboolean is_moving; /* so fewer triangles will do */
  GBytes *drape;      /* pixels as a patch has them, to be laid over the land; or NULL */
  OrpleFlatCamera drape_camera;
} OrpleVista;

/* In place of the quads, until the next are shown. It takes references of its own. */
void orple_screen_show_vista (OrpleScreen *screen, const OrpleVista *vista);
/* FALSE once it has turned out that there is no OpenGL. */
gboolean orple_screen_has_depth (OrpleScreen *screen);

/* screen-gl.c. The GL area's context is current. */
/* 0 if the shaders do not compile. */
guint orple_gl_program_new (gboolean is_es, const char *vertex_source, const char *fragment_source);

typedef struct OrpleGlPainter OrpleGlPainter;
/* NULL if the shaders do not compile. */
OrpleGlPainter *orple_gl_painter_new (gboolean is_es);
void orple_gl_painter_free (OrpleGlPainter *painter);
void orple_gl_painter_draw (OrpleGlPainter *painter, const GArray *quads, int height,
                            double check_side, GdkRGBA ground);

/* screen-land.c, likewise. */
typedef struct OrpleGlLand OrpleGlLand;
OrpleGlLand *orple_gl_land_new (gboolean is_es);
void orple_gl_land_free (OrpleGlLand *land);
void orple_gl_land_draw (OrpleGlLand *land, const OrpleVista *vista, int width, int height,
                         GdkRGBA ground);
