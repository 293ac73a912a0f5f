/* One value in the inspector, with controls that follow from its port. It changes nothing itself:
 *
 *   "edited" (text, is_gesture)   the user gave a sound value, or NULL to go back to the default
 *   "refused" (message)           or one that is not
 *   "wire", "expose", "key"       were chosen from its menu
 *   "paint"                       its brush was clicked */
#pragma once

#include "edit/form.h"
#include "ui/widgets.h"

#define ORPLE_TYPE_FIELD (orple_field_get_type ())
G_DECLARE_FINAL_TYPE (OrpleField, orple_field, ORPLE, FIELD, GtkBox)

/* Call it for a new field, and whenever the value may have changed; the port stays the same. Paths
 * start at `folder`. A list of numbers that acts on `n_bands`, if that is not 0, gets sliders. */
void orple_field_show (OrpleField *field, const OrpleEntry *state, const char *folder, int n_bands);
/* Whether it has a control to take the keys. */
gboolean orple_field_focus (OrpleField *field);
