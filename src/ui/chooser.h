/* Asks for a file. */
#pragma once

#include "ui/widgets.h"

typedef enum {
  ORPLE_FILES_IMAGES,
  ORPLE_FILES_GRAPHS,
  ORPLE_FILES_BOTH,
  ORPLE_FILES_FEATURES,
  ORPLE_FILES_MANY_IMAGES,
  ORPLE_FILES_FOLDER,
  ORPLE_FILES_ANY
} OrpleFileKinds;

/* Called if files were chosen and `owner` is still shown. */
typedef void OrpleFileChosen (GtkWidget *owner, const char *const *paths);

/* Asks where to save under `name`, or what to open if that is NULL. `folder` may be NULL. */
void orple_choose_file (GtkWidget *owner, const char *title, OrpleFileKinds kinds,
                        const char *folder, const char *name, OrpleFileChosen *chosen);

/* Why a graph cannot name this file, or NULL. */
char *orple_refuse_path (const char *path);
