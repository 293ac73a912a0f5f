/* Each quad is one triangle over the whole area, cut down by the scissor. */
#include <epoxy/gl.h>

#include "ui/screen.h"

struct OrpleGlPainter {
  GLuint program, vertices;
  GHashTable *textures; /* OrplePatch, with a reference, to its texture */
};

static const char whole_area[]
  = "void main () {\n"
    "  gl_Position = vec4 (gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0, 1);\n"
    "}\n";

static const char patch_over_checks[]
  = "uniform sampler2D picture;\n"
    "uniform vec4 grid;\n"
    "uniform vec2 height_and_check;\n"
    "out vec4 colour;\n"
    "void main () {\n"
    "  vec2 at = vec2 (gl_FragCoord.x, height_and_check.x - gl_FragCoord.y);\n"
    "  vec4 bytes = texture (picture, (at - grid.xy) / grid.zw);\n"
    "  vec4 pixel = "
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
    "bytes.bgra;\n"
#else
    "bytes.gbar;\n"
#endif
    "  vec2 square = floor (at / height_and_check.y);\n"
    "  float check = 0.4 + 0.2 * mod (square.x + square.y, 2.0);\n"
    "  colour = vec4 (pixel.rgb + check * (1.0 - pixel.a), 1);\n"
    "}\n";

static void
attach_shader (GLuint program, GLenum kind, const char *preamble, const char *source)
{
  const GLuint shader = glCreateShader (kind);
  glShaderSource (shader, 2, (const char *const[]){ preamble, source }, NULL);
  glCompileShader (shader);
  glAttachShader (program, shader);
  glDeleteShader (shader);
}

static void
delete_texture (gpointer data)
{
  const GLuint texture = GPOINTER_TO_UINT (data);
  glDeleteTextures (1, &texture);
}

guint
orple_gl_program_new (gboolean is_es, const char *vertex_source, const char *fragment_source)
{
  const char *preamble = is_es ? "#version 300 es\nprecision highp float;\nprecision highp int;\n"
                                 "precision highp sampler2D;\n"
                               : "#version 150\n";
  const GLuint program = glCreateProgram ();
  GLint is_linked = GL_FALSE;
  attach_shader (program, GL_VERTEX_SHADER, preamble, vertex_source);
  attach_shader (program, GL_FRAGMENT_SHADER, preamble, fragment_source);
  glLinkProgram (program);
  glGetProgramiv (program, GL_LINK_STATUS, &is_linked);
  if (is_linked == GL_FALSE)
    glDeleteProgram (program);
  return is_linked == GL_FALSE ? 0 : program;
}

OrpleGlPainter *
orple_gl_painter_new (gboolean is_es)
{
  const GLuint program = orple_gl_program_new (is_es, whole_area, patch_over_checks);
  if (program == 0)
    return NULL;

  OrpleGlPainter *painter = g_new (OrpleGlPainter, 1);
  painter->program = program;
  painter->textures
    = g_hash_table_new_full (NULL, NULL, (GDestroyNotify) orple_patch_unref, delete_texture);
  glGenVertexArrays (1, &painter->vertices);
  return painter;
}

void
orple_gl_painter_free (OrpleGlPainter *painter)
{
  g_hash_table_unref (painter->textures);
  glDeleteVertexArrays (1, &painter->vertices);
  glDeleteProgram (painter->program);
  g_free (painter);
}

/* Moves the patch's texture over from those of the last frame, or makes it. */
static void
bind_texture (OrpleGlPainter *painter, GHashTable *last, OrplePatch *patch)
{
  gpointer found = NULL;
  if (g_hash_table_steal_extended (last, patch, NULL, &found)) {
    g_hash_table_insert (painter->textures, patch, found);
    glBindTexture (GL_TEXTURE_2D, GPOINTER_TO_UINT (found));
    return;
  }

  GLuint texture = 0;
  glGenTextures (1, &texture);
  glBindTexture (GL_TEXTURE_2D, texture);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RGBA8, patch->width, patch->height, 0, GL_RGBA,
                GL_UNSIGNED_BYTE, patch->argb);
  g_hash_table_insert (painter->textures, orple_patch_ref (patch), GUINT_TO_POINTER (texture));
}

void
orple_gl_painter_draw (OrpleGlPainter *painter, const GArray *quads, int height, double check_side,
                       GdkRGBA ground)
{
  g_autoptr (GHashTable) last = painter->textures;
  painter->textures = g_hash_table_new_similar (last);

  glClearColor (ground.red, ground.green, ground.blue, 1);
  glClear (GL_COLOR_BUFFER_BIT);
  glUseProgram (painter->program);
  glBindVertexArray (painter->vertices);
  glUniform2f (glGetUniformLocation (painter->program, "height_and_check"), (float) height,
               (float) check_side);
  glEnable (GL_SCISSOR_TEST);

  for (guint i = 0; i < quads->len; i++) {
    const OrpleQuad *quad = &g_array_index (quads, OrpleQuad, i);
    const OrpleBox grid = quad->grid;
    const OrpleBox clip = quad->clip;
    bind_texture (painter, last, quad->patch->owner);
    glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, quad->is_sharp ? GL_NEAREST : GL_LINEAR);
    glUniform4f (glGetUniformLocation (painter->program, "grid"), (float) grid.x, (float) grid.y,
                 (float) grid.width, (float) grid.height);
    glScissor ((GLint) clip.x, height - (GLint) (clip.y + clip.height), (GLsizei) clip.width,
               (GLsizei) clip.height);
    glDrawArrays (GL_TRIANGLES, 0, 3);
  }
  glDisable (GL_SCISSOR_TEST);
}
