/* A list to choose from by typing. It emits "picked" (id, detail), and goes away when it closes. */
#pragma once

#include "ui/widgets.h"

#define ORPLE_TYPE_PICKER (orple_picker_get_type ())
G_DECLARE_FINAL_TYPE (OrplePicker, orple_picker, ORPLE, PICKER, GtkPopover)

typedef struct {
  const char *title, *subtitle, *heading; /* the last two may be NULL */
  const char *id, *detail;
} OrplePick;

OrplePicker *orple_picker_new (const char *prompt);
/* Copies the texts. */
void orple_picker_add (OrplePicker *picker, OrplePick pick);

/* Shows a popover once, at a point of `parent` or else beside it. A parent of our own has to call
 * orple_present_popovers() when it is given its size. */
void orple_pop_up (GtkPopover *popover, GtkWidget *parent, const OrplePoint *at);
void orple_present_popovers (GtkWidget *parent);
