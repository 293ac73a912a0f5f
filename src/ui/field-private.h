/* Shared by a field and its controls. */
#pragma once

#include "edit/colours.h"
#include "ui/field.h"

enum { ORPLE_NUMBER_CHARACTERS = 5 };

typedef struct {
  /* Puts widgets in `line`, which is beside the label, and in `below`. */
  void (*build) (OrpleField *field);
  /* Optional. `value` is NULL if there is none, or it is not sound. */
  void (*show) (OrpleField *field, const OrpleValue *value);
} OrpleControl;

struct _OrpleField {
  GtkBox parent;
  OrpleEntry state; /* a copy without the card, whose texts are in `texts` */
  const char *folder;
  int n_bands;
  guint n_strokes; /* of its card */
  GStringChunk *texts;
  GStrv choices;
  gboolean is_showing; /* so what the widgets say does not come from the user */

  GtkWidget *label, *line, *below, *reset, *key, *paint, *menu;
  const OrpleControl *control;
  GtkWidget *widget, *entry; /* the control's; either may be NULL */
};

/* The text in force: the field's own, the default, or NULL. */
const char *orple_field_text (const OrpleField *field);
/* For the controls. Takes `text`. */
void orple_field_offer (OrpleField *field, char *text, gboolean is_gesture);
/* Adds a widget that a screen reader calls by the field's label. Returns it. */
GtkWidget *orple_field_add (OrpleField *field, GtkWidget *box, GtkWidget *widget);
/* Adds `entry`, which shows the text and takes a typed one. It fills the line if `characters` is 0.
 */
void orple_field_add_entry (OrpleField *field, int characters);

/* field-controls.c */
const OrpleControl *orple_control_for (const OrpleField *field, const OrpleValue *value);
/* Rounded to what a slider over `span` can tell apart. */
char *orple_slider_number (double number, double span);
GtkWidget *orple_slider_new (GtkOrientation orientation);
/* Over what is useful of the port's range, widened to take in `number`, which may be NAN. */
void orple_slider_show (GtkWidget *slider, const OrplePort *port, double number);
GtkWidget *orple_colour_button_new (void);
void orple_colour_button_show (GtkWidget *button, OrpleColour colour);
OrpleColour orple_colour_button_colour (GtkWidget *button);

extern const OrpleControl orple_curve_control, orple_equaliser_control, orple_files_control,
  orple_ramp_control;
