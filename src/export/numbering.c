#include "export/numbering.h"

#include <string.h>

#include "base/i18n.h"

static const char *
own_name (const char *path)
{
  return strrchr (path, '/') != NULL ? strrchr (path, '/') + 1 : path;
}

gboolean
orple_path_is_numbered (const char *path)
{
  return strchr (own_name (path), '#') != NULL;
}

char *
orple_path_of_frame (const char *path, OrpleFrames frames, int frame)
{
  const char *last = strrchr (own_name (path), '#');
  const char *first = last;
  while (first != NULL && first > path && first[-1] == '#')
    first--;
  if (last == NULL || (first == last && !frames.is_sequence))
    return g_strdup (path);
  return g_strdup_printf ("%.*s%0*d%s", (int) (first - path), path, (int) (last - first) + 1, frame,
                          last + 1);
}

char *
orple_path_numbered (const char *path)
{
  const char *dot = strrchr (own_name (path), '.');
  if (orple_path_is_numbered (path))
    return g_strdup (path);
  return g_strdup_printf ("%.*s-####%s", (int) (dot != NULL ? (gsize) (dot - path) : strlen (path)),
                          path, dot != NULL ? dot : "");
}

void
orple_blame_frame (GError **error, OrpleFrames frames, int frame)
{
  if (error == NULL || *error == NULL || frame == frames.first)
    return;
  g_autofree char *cause = (*error)->message;
  (*error)->message = g_strdup_printf (_ ("%s (in frame %d)"), cause, frame);
}
