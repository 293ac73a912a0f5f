/* What the module "text" exports as `orple_typesetter`. It alone links Pango. */
#pragma once

#include <glib.h>

#include "kernels/outline.h"

typedef enum { ORPLE_ALIGN_LEFT, ORPLE_ALIGN_CENTRE, ORPLE_ALIGN_RIGHT } OrpleAlignment;

typedef struct {
  const char *text, *font; /* UTF-8 */
  OrpleAlignment alignment;
  double spacing;
} OrpleLettering;

typedef struct {
  /* Of OrpleSegment, in ems, from the middle of the lines' height and the side that they are
   * aligned on. For any thread. */
  GArray *(*outline) (const OrpleLettering *lettering);
} OrpleTypesetter;
