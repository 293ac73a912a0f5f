/* Finds the image files that a folder or a pattern stands for. */
#pragma once

#include <glib.h>

/* Adds `path` itself if it is a file. For a folder it adds the images in it, and for a name with *,
 * ? or [] the files that match: both in natural order, with f2 before f10, and without hidden ones.
 * Fails if that finds nothing. `files` frees its strings. */
gboolean orple_list_images (const char *path, GPtrArray *files, GError **error);

/* The folder whose entries decide what `path` stands for, or NULL if it names one file. */
char *orple_listed_folder (const char *path);
