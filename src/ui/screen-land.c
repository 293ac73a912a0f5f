/* The heights are a texture, and each row of cells is one instance of a strip that reads them. So
 * a finer level, or a coarser mesh while the camera moves, needs no new vertices. */
#include <epoxy/gl.h>
#include <string.h>

#include "ui/screen.h"

enum { SAMPLES = 4, WIRES = 96, SUN_TURN = 100, SUN_ELEVATION = 42 };
enum { SURFACE, DRAPE, N_TEXTURES };
enum { COLOUR, DEPTH, N_BUFFERS };

struct OrpleGlLand {
  GLuint program, vertices, frame, buffers[N_BUFFERS], textures[N_TEXTURES];
  int samples, width, height;
  gboolean is_software;
  OrpleLandscape *landscape; /* these two are in the textures */
  GBytes *drape;
};

static const char vertex_source[]
  = "uniform sampler2D surface;\n"
    "uniform mat4 to_clip;\n"
    "uniform int stride;\n"
    "out vec2 node;\n"
    "out float known;\n"
    "void main () {\n"
    "  ivec2 at = min (stride * ivec2 (gl_VertexID / 2, gl_InstanceID + gl_VertexID % 2),\n"
    "                  textureSize (surface, 0) - 1);\n"
    "  vec4 own = texelFetch (surface, at, 0);\n"
    "  node = vec2 (at);\n"
    "  known = own.a;\n"
    "  gl_Position = to_clip * vec4 (node, own.r, 1);\n"
    "}\n";

/* Not every OpenGL interpolates floats by itself. */
static const char fragment_source[]
  = "uniform sampler2D surface, drape;\n"
    "uniform int look;\n"
    "uniform vec2 to_slope;\n"
    "uniform vec4 to_drape;\n"
    "uniform vec3 sun, ground;\n"
    "uniform float wire_step, has_drape;\n"
    "in vec2 node;\n"
    "in float known;\n"
    "out vec4 colour;\n"
    "const vec3 tints[6] = vec3[6] (vec3 (0.29, 0.51, 0.35), vec3 (0.55, 0.68, 0.42),\n"
    "  vec3 (0.87, 0.83, 0.56), vec3 (0.78, 0.62, 0.42), vec3 (0.66, 0.53, 0.46),\n"
    "  vec3 (0.97, 0.96, 0.94));\n"
    "void main () {\n"
    "  ivec2 last = textureSize (surface, 0) - 1;\n"
    "  ivec2 a = clamp (ivec2 (node), ivec2 (0), max (last - 1, 0)), b = min (a + 1, last);\n"
    "  vec2 t = clamp (node - vec2 (a), 0.0, 1.0);\n"
    "  vec4 own = mix (\n"
    "    mix (texelFetch (surface, a, 0), texelFetch (surface, ivec2 (b.x, a.y), 0), t.x),\n"
    "    mix (texelFetch (surface, ivec2 (a.x, b.y), 0), texelFetch (surface, b, 0), t.x), t.y);\n"
    "  vec2 cell = node / wire_step;\n"
    "  vec2 to_wire = abs (fract (cell + 0.5) - 0.5) / max (fwidth (cell), 1e-9);\n"
    "  vec4 bytes = has_drape * texture (drape, node * to_drape.xy + to_drape.zw);\n"
    "  if (min (known, own.a) < 0.999) discard;\n"
    "  vec3 normal = normalize (vec3 (-own.gb * to_slope, 1));\n"
    "  float light = 0.2 + 0.14 * normal.z + 0.84 * max (dot (normal, sun), 0.0);\n"
    "  float stop = 4.999 * clamp (own.r, 0.0, 1.0);\n"
    "  vec3 tint = mix (tints[int (stop)], tints[int (stop) + 1], fract (stop));\n"
    "  vec3 lit = light * (look == 0 ? tint : vec3 (0.86));\n"
    "  if (look == 2)\n"
    "    lit = mix (ground + 0.07 * light, mix (tint, vec3 (1), 0.4),\n"
    "               0.85 * clamp (1.0 - min (to_wire.x, to_wire.y), 0.0, 1.0));\n"
    "  vec4 mark = "
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
    "bytes.bgra;\n"
#else
    "bytes.gbar;\n"
#endif
    "  colour = vec4 (mark.rgb + lit * (1.0 - mark.a), 1);\n"
    "}\n";

OrpleGlLand *
orple_gl_land_new (gboolean is_es)
{
  const GLuint program = orple_gl_program_new (is_es, vertex_source, fragment_source);
  if (program == 0)
    return NULL;

  const char *renderer = (const char *) glGetString (GL_RENDERER);
  OrpleGlLand *land = g_new0 (OrpleGlLand, 1);
  land->program = program;
  land->is_software = renderer != NULL && strstr (renderer, "pipe") != NULL;
  /* OpenGL ES resolves samples only into the very same format, and GTK chooses that. */
  if (!is_es)
    glGetIntegerv (GL_MAX_SAMPLES, &land->samples);
  land->samples = MIN (land->samples, SAMPLES);
  glGenVertexArrays (1, &land->vertices);
  glGenFramebuffers (1, &land->frame);
  glGenRenderbuffers (N_BUFFERS, land->buffers);
  glGenTextures (N_TEXTURES, land->textures);
  return land;
}

void
orple_gl_land_free (OrpleGlLand *land)
{
  glDeleteTextures (N_TEXTURES, land->textures);
  glDeleteRenderbuffers (N_BUFFERS, land->buffers);
  glDeleteFramebuffers (1, &land->frame);
  glDeleteVertexArrays (1, &land->vertices);
  glDeleteProgram (land->program);
  g_clear_pointer (&land->landscape, orple_landscape_unref);
  g_clear_pointer (&land->drape, g_bytes_unref);
  g_free (land);
}

static void
bind_frame (OrpleGlLand *land, int width, int height)
{
  static const GLenum formats[N_BUFFERS] = { GL_RGBA8, GL_DEPTH_COMPONENT24 };
  static const GLenum places[N_BUFFERS] = { GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT };
  glBindFramebuffer (GL_FRAMEBUFFER, land->frame);
  for (int i = 0; i < N_BUFFERS && (land->width != width || land->height != height); i++) {
    glBindRenderbuffer (GL_RENDERBUFFER, land->buffers[i]);
    glRenderbufferStorageMultisample (GL_RENDERBUFFER, land->samples, formats[i], width, height);
    glFramebufferRenderbuffer (GL_FRAMEBUFFER, places[i], GL_RENDERBUFFER, land->buffers[i]);
  }
  land->width = width;
  land->height = height;
}

static void
bind_textures (OrpleGlLand *land, const OrpleVista *vista)
{
  glActiveTexture (GL_TEXTURE0 + DRAPE);
  glBindTexture (GL_TEXTURE_2D, land->textures[DRAPE]);
  if (vista->drape != NULL && vista->drape != land->drape) {
    g_clear_pointer (&land->drape, g_bytes_unref);
    land->drape = g_bytes_ref (vista->drape);
    glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, (GLsizei) vista->drape_camera.width,
                  (GLsizei) vista->drape_camera.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                  g_bytes_get_data (vista->drape, NULL));
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    glGenerateMipmap (GL_TEXTURE_2D);
  }

  glActiveTexture (GL_TEXTURE0 + SURFACE);
  glBindTexture (GL_TEXTURE_2D, land->textures[SURFACE]);
  if (vista->landscape != land->landscape) {
    g_clear_pointer (&land->landscape, orple_landscape_unref);
    land->landscape = orple_landscape_ref (vista->landscape);
    glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA32F, land->landscape->width, land->landscape->height, 0,
                  GL_RGBA, GL_FLOAT, land->landscape->surface);
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  }
}

static GLint
uniform (const OrpleGlLand *land, const char *name)
{
  return glGetUniformLocation (land->program, name);
}

/* The least power of two that leaves at most so many cells along the longer side. */
static int
stride_for (const OrpleLandscape *landscape, int most_cells)
{
  int stride = 1;
  while (MAX (landscape->width, landscape->height) - 1 > stride * most_cells)
    stride *= 2;
  return stride;
}

static void
set_uniforms (const OrpleGlLand *land, const OrpleVista *vista, GdkRGBA ground)
{
  const OrpleLand own = vista->landscape->land;
  const OrpleShot *shot = &vista->shot;
  const double step = ldexp (1, vista->landscape->level);
  const double range = own.high - own.low;
  const OrpleMatrix to_grid
    = { { { step, 0, 0, 0 }, { 0, step, 0, 0 }, { 0, 0, range, own.low }, { 0, 0, 0, 1 } } };
  const OrpleMatrix to_world = orple_matrix_then (to_grid, shot->model);
  float to_clip[16];
  orple_matrix_to_floats (
    orple_matrix_then (orple_matrix_then (to_world, shot->view), shot->projection), to_clip);
  glUniformMatrix4fv (uniform (land, "to_clip"), 1, GL_FALSE, to_clip);
  glUniform2f (uniform (land, "to_slope"), (float) (to_world.at[2][2] / shot->model.at[0][0]),
               (float) (to_world.at[2][2] / shot->model.at[1][1]));

  /* From the left, so that no side is dark when it is looked at. */
  const OrpleVector sun = orple_direction (shot->camera.azimuth + SUN_TURN, SUN_ELEVATION);
  glUniform3f (uniform (land, "sun"), (float) sun.x, (float) sun.y, (float) sun.z);
  glUniform3f (uniform (land, "ground"), ground.red, ground.green, ground.blue);
  glUniform1i (uniform (land, "look"), (GLint) vista->look);
  glUniform1f (uniform (land, "wire_step"),
               (float) stride_for (vista->landscape,
                                   (int) (WIRES / CLAMP (shot->camera.distance / 2, 0.05, 1))));
  glUniform1i (uniform (land, "surface"), SURFACE);
  glUniform1i (uniform (land, "drape"), DRAPE);
  glUniform1f (uniform (land, "has_drape"), vista->drape != NULL ? 1 : 0);

  const OrpleFlatCamera *flat = &vista->drape_camera;
  const OrplePoint first = orple_camera_point_to_screen (flat, vista->landscape->first);
  const double pitch = vista->landscape->pitch * flat->zoom;
  if (vista->drape != NULL)
    glUniform4f (uniform (land, "to_drape"), (float) (pitch / flat->width),
                 (float) (pitch / flat->height), (float) (first.x / flat->width),
                 (float) (first.y / flat->height));
}

void
orple_gl_land_draw (OrpleGlLand *land, const OrpleVista *vista, int width, int height,
                    GdkRGBA ground)
{
  /* By whether it is drawn in software, and whether the camera moves. */
  static const int most_cells[2][2] = { { 2048, 1024 }, { 400, 150 } };
  const OrpleLandscape *landscape = vista->landscape;
  const int stride = stride_for (landscape, most_cells[land->is_software][vista->is_moving]);
  GLint outer = 0;
  glGetIntegerv (GL_DRAW_FRAMEBUFFER_BINDING, &outer);
  bind_frame (land, width, height);
  bind_textures (land, vista);

  glClearColor (ground.red, ground.green, ground.blue, 1);
  glClear (GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable (GL_DEPTH_TEST);
  glUseProgram (land->program);
  glBindVertexArray (land->vertices);
  set_uniforms (land, vista, ground);
  glUniform1i (uniform (land, "stride"), stride);
  glDrawArraysInstanced (GL_TRIANGLE_STRIP, 0, 2 * ((landscape->width + stride - 2) / stride + 1),
                         (landscape->height + stride - 2) / stride);
  glDisable (GL_DEPTH_TEST);

  glBindFramebuffer (GL_DRAW_FRAMEBUFFER, (GLuint) outer);
  glBlitFramebuffer (0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer (GL_FRAMEBUFFER, (GLuint) outer);
}
