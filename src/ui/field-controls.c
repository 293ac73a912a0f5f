/* The controls for single values, and the choice between all controls. */
#include <string.h>

#include "graph/save.h"
#include "ui/chooser.h"
#include "ui/field-private.h"

enum { SLIDER_STEPS = 100, WIDEST_PLAIN_RANGE = 100 };

char *
orple_slider_number (double number, double span)
{
  const double scale = pow (10, ceil (log10 (3 * SLIDER_STEPS / span)));
  return orple_number_print (round (number * scale) / scale + 0.0);
}

/* A range that a typed number has widened stays so, or it would shrink under a drag. */
void
orple_slider_show (GtkWidget *slider, const OrplePort *port, double number)
{
  GtkAdjustment *range = gtk_range_get_adjustment (GTK_RANGE (slider));
  double low = gtk_adjustment_get_lower (range);
  double high = gtk_adjustment_get_upper (range);
  if (low >= high && port->slider[0] < port->slider[1]) {
    low = port->slider[0];
    high = port->slider[1];
  } else if (low >= high) {
    const gboolean is_narrow = port->max > port->min && port->max - port->min <= WIDEST_PLAIN_RANGE;
    low = is_narrow ? port->min : CLAMP (0, port->min, port->max);
    high = is_narrow ? port->max : low + (port->type == ORPLE_TYPE_INT ? WIDEST_PLAIN_RANGE : 1);
  }

  low = fmin (low, number);
  high = fmax (high, number);
  const double step = port->type == ORPLE_TYPE_INT ? 1 : (high - low) / SLIDER_STEPS;
  gtk_adjustment_configure (range, fmax (number, low), low, high, step, 10 * step, 0);
  gtk_widget_set_opacity (slider, isnan (number) ? 0.45 : 1);
}

/* The wheel is for the panel that the slider lies in. */
GtkWidget *
orple_slider_new (GtkOrientation orientation)
{
  GtkWidget *slider = gtk_scale_new (orientation, NULL);
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (slider);
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++) {
    g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
      gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (controller),
                                                  GTK_PHASE_NONE);
  }
  gtk_widget_set_hexpand (slider, TRUE);
  return slider;
}

static void
on_slid (OrpleField *field, GtkRange *slider)
{
  GtkAdjustment *range = gtk_range_get_adjustment (slider);
  const OrplePort *port = &field->state.port;
  const double number = CLAMP (gtk_range_get_value (slider), port->min, port->max);
  const double span = gtk_adjustment_get_upper (range) - gtk_adjustment_get_lower (range);
  orple_field_offer (field,
                     port->type == ORPLE_TYPE_INT ? orple_number_print (round (number) + 0.0)
                                                  : orple_slider_number (number, span),
                     TRUE);
}

static void
build_number (OrpleField *field)
{
  field->widget
    = orple_field_add (field, field->line, orple_slider_new (GTK_ORIENTATION_HORIZONTAL));
  gtk_range_set_round_digits (GTK_RANGE (field->widget),
                              field->state.port.type == ORPLE_TYPE_INT ? 0 : -1);
  g_signal_connect_swapped (field->widget, "value-changed", G_CALLBACK (on_slid), field);
  orple_field_add_entry (field, ORPLE_NUMBER_CHARACTERS);
}

static void
show_number (OrpleField *field, const OrpleValue *value)
{
  orple_slider_show (field->widget, &field->state.port,
                     value != NULL && !value->is_auto ? value->number : (double) NAN);
}

static void
on_switched (OrpleField *field)
{
  orple_field_offer (
    field, g_strdup (gtk_switch_get_active (GTK_SWITCH (field->widget)) ? "true" : "false"), FALSE);
}

static void
build_switch (OrpleField *field)
{
  field->widget = orple_field_add (field, field->line, gtk_switch_new ());
  g_signal_connect_swapped (field->widget, "notify::active", G_CALLBACK (on_switched), field);
}

static void
show_switch (OrpleField *field, const OrpleValue *value)
{
  gtk_switch_set_active (GTK_SWITCH (field->widget), value != NULL && value->number != 0);
}

static void
on_chosen (OrpleField *field)
{
  orple_field_offer (
    field, g_strdup (field->choices[gtk_drop_down_get_selected (GTK_DROP_DOWN (field->widget))]),
    FALSE);
}

static void
build_choice (OrpleField *field)
{
  field->widget = orple_field_add (field, field->line,
                                   gtk_drop_down_new_from_strings (field->state.port.choices));
  gtk_widget_set_hexpand (field->widget, TRUE);
  g_signal_connect_swapped (field->widget, "notify::selected", G_CALLBACK (on_chosen), field);
}

static void
show_choice (OrpleField *field, const OrpleValue *value)
{
  gtk_drop_down_set_selected (GTK_DROP_DOWN (field->widget), (guint) value->number);
}

GtkWidget *
orple_colour_button_new (void)
{
  return g_object_new (GTK_TYPE_COLOR_BUTTON, "use-alpha", TRUE, "show-editor", TRUE, "modal", TRUE,
                       NULL);
}

void
orple_colour_button_show (GtkWidget *button, OrpleColour colour)
{
  const GdkRGBA shown = { (float) CLAMP (colour.red, 0, 1), (float) CLAMP (colour.green, 0, 1),
                          (float) CLAMP (colour.blue, 0, 1), (float) colour.alpha };
  gtk_color_chooser_set_rgba (GTK_COLOR_CHOOSER (button), &shown);
}

OrpleColour
orple_colour_button_colour (GtkWidget *button)
{
  GdkRGBA shown;
  gtk_color_chooser_get_rgba (GTK_COLOR_CHOOSER (button), &shown);
  return orple_colour_to_codes ((OrpleColour){ (double) shown.red, (double) shown.green,
                                               (double) shown.blue, (double) shown.alpha });
}

static void
on_colour (OrpleField *field)
{
  orple_field_offer (field, orple_colour_print (orple_colour_button_colour (field->widget)), FALSE);
}

static void
build_colour (OrpleField *field)
{
  field->widget = orple_field_add (field, field->line, orple_colour_button_new ());
  g_signal_connect_swapped (field->widget, "color-set", G_CALLBACK (on_colour), field);
  orple_field_add_entry (field, 0);
}

static void
show_colour (OrpleField *field, const OrpleValue *value)
{
  orple_colour_button_show (field->widget, value != NULL ? value->colour : (OrpleColour){ 0 });
}

static void
on_file (GtkWidget *owner, const char *const *paths)
{
  const char *path = paths[0];
  OrpleField *field = ORPLE_FIELD (owner);
  g_autofree char *message = orple_refuse_path (path);
  if (message != NULL)
    g_signal_emit_by_name (field, "refused", message);
  else
    orple_field_offer (field, orple_relative_path (path, field->folder), FALSE);
}

static char *
full_path (const OrpleField *field)
{
  return orple_field_text (field) != NULL
           ? g_canonicalize_filename (orple_field_text (field), field->folder)
           : NULL;
}

static void
choose_file (OrpleField *field)
{
  g_autofree char *path = full_path (field);
  g_autofree char *folder = path != NULL ? g_path_get_dirname (path) : g_strdup (field->folder);
  const gboolean is_profile = g_str_equal (field->state.port.name, "profile");
  const OrpleFileKinds kinds = is_profile                     ? ORPLE_FILES_ANY
                               : field->state.is_for_features ? ORPLE_FILES_FEATURES
                                                              : ORPLE_FILES_IMAGES;
  orple_choose_file (GTK_WIDGET (field),
                     kinds == ORPLE_FILES_IMAGES ? _ ("Choose a Picture") : _ ("Choose a File"),
                     kinds, folder, NULL, on_file);
}

static void
build_button (OrpleField *field, const char *icon)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_box_append (GTK_BOX (box), gtk_image_new_from_icon_name (icon));
  gtk_box_append (GTK_BOX (box),
                  g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL));
  field->widget = orple_field_add (
    field, field->line, g_object_new (GTK_TYPE_BUTTON, "child", box, "hexpand", TRUE, NULL));
  gtk_widget_add_css_class (field->widget, "value");
}

static void
label_button (const OrpleField *field, const char *text)
{
  gtk_label_set_text (
    GTK_LABEL (gtk_widget_get_last_child (gtk_button_get_child (GTK_BUTTON (field->widget)))),
    text);
}

static void
build_path (OrpleField *field)
{
  build_button (field, "document-open-symbolic");
  g_signal_connect_swapped (field->widget, "clicked", G_CALLBACK (choose_file), field);
}

static void
show_path (OrpleField *field, const OrpleValue *value)
{
  g_autofree char *path = full_path (field);
  g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;
  g_autofree char *whole = path != NULL ? g_filename_display_name (path) : NULL;
  label_button (field, name != NULL ? name : _ ("Choose…"));
  gtk_widget_set_tooltip_text (field->widget, whole);
}

static void
build_wire (OrpleField *field)
{
  build_button (field, "orple-wire-symbolic");
  gtk_actionable_set_action_name (GTK_ACTIONABLE (field->widget), "field.wire");
}

static void
show_wire (OrpleField *field, const OrpleValue *value)
{
  label_button (field, field->state.source != NULL ? field->state.source : _ ("Wire…"));
}

/* An image that is not wired may be a number or a colour instead. */
static void
build_wire_or_entry (OrpleField *field)
{
  build_wire (field);
  orple_field_add_entry (field, ORPLE_NUMBER_CHARACTERS);
  gtk_widget_set_tooltip_text (field->entry, _ ("Or a number or colour"));
}

static void
build_strokes (OrpleField *field)
{
  GtkWidget *count = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                   PANGO_ELLIPSIZE_END, NULL);
  gtk_box_append (GTK_BOX (field->line), count);
  gtk_box_append (GTK_BOX (field->line), g_object_new (GTK_TYPE_BUTTON, "label", _ ("Clear"),
                                                       "action-name", "field.reset", NULL));
}

static void
show_strokes (OrpleField *field, const OrpleValue *value)
{
  g_autofree char *count = orple_describe_strokes (field->n_strokes);
  gtk_label_set_text (GTK_LABEL (gtk_widget_get_first_child (field->line)), count);
}

static void
build_entry (OrpleField *field)
{
  orple_field_add_entry (field, 0);
}

static char *
text_of_buffer (GtkTextBuffer *buffer)
{
  char *text = NULL;
  g_object_get (buffer, "text", &text, NULL);
  return text;
}

static void
on_prose (OrpleField *field, GtkTextBuffer *buffer)
{
  orple_field_offer (field,
                     gtk_text_buffer_get_char_count (buffer) > 0 || field->state.port.has_lines
                       ? text_of_buffer (buffer)
                       : NULL,
                     TRUE);
}

static void
build_prose (OrpleField *field)
{
  enum { PADDING = 7, HEIGHT = 58 };
  field->widget
    = g_object_new (GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab", FALSE,
                    "left-margin", PADDING, "right-margin", PADDING, "top-margin", PADDING,
                    "bottom-margin", PADDING, "height-request", HEIGHT, NULL);
  orple_field_add (field, field->below, field->widget);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (field->widget));
  gtk_text_buffer_set_enable_undo (buffer, FALSE);
  g_signal_connect_object (buffer, "changed", G_CALLBACK (on_prose), field, G_CONNECT_SWAPPED);
}

static void
show_prose (OrpleField *field, const OrpleValue *value)
{
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (field->widget));
  g_autofree char *shown = text_of_buffer (buffer);
  const char *text = value != NULL ? value->text : "";
  if (!g_str_equal (shown, text))
    gtk_text_buffer_set_text (buffer, text, -1);
}

const OrpleControl *
orple_control_for (const OrpleField *field, const OrpleValue *value)
{
  const OrpleEntry *state = &field->state;
  static const OrpleControl number = { build_number, show_number };
  static const OrpleControl toggle = { build_switch, show_switch };
  static const OrpleControl choice = { build_choice, show_choice };
  static const OrpleControl colour = { build_colour, show_colour };
  static const OrpleControl path = { build_path, show_path };
  static const OrpleControl wire = { build_wire, show_wire };
  static const OrpleControl wire_or_entry = { build_wire_or_entry, show_wire };
  static const OrpleControl strokes = { build_strokes, show_strokes };
  static const OrpleControl prose = { build_prose, show_prose };
  static const OrpleControl entry = { build_entry };

  if (state->source != NULL)
    return &wire;
  switch (value != NULL ? value->type : state->port.type) {
  case ORPLE_TYPE_IMAGE:
    return state->kind == ORPLE_ENTRY_PORT ? &wire_or_entry : &entry;
  case ORPLE_TYPE_PATHS:
    return &orple_files_control;
  case ORPLE_TYPE_CURVE:
    return value != NULL ? &orple_curve_control : &entry;
  case ORPLE_TYPE_STACK:
  case ORPLE_TYPE_DOTS:
  case ORPLE_TYPE_POINTS:
  case ORPLE_TYPE_LINES:
  case ORPLE_TYPE_TABLE:
  case ORPLE_TYPE_PYRAMID:
    return &wire;
  case ORPLE_TYPE_STROKES:
    return &strokes;
  case ORPLE_TYPE_NUMBER:
  case ORPLE_TYPE_INT:
    return &number;
  case ORPLE_TYPE_BOOL:
    return &toggle;
  case ORPLE_TYPE_CHOICE:
    return value != NULL && state->port.choices != NULL ? &choice : &entry;
  case ORPLE_TYPE_COLOUR:
    return &colour;
  case ORPLE_TYPE_RAMP:
    return value != NULL ? &orple_ramp_control : &entry;
  case ORPLE_TYPE_NUMBERS:
    return value != NULL && field->n_bands > 0 ? &orple_equaliser_control : &entry;
  case ORPLE_TYPE_PATH:
    return &path;
  case ORPLE_TYPE_KEYS:
  case ORPLE_TYPE_TEXT:
  case ORPLE_N_TYPES:
    break;
  }
  return state->kind == ORPLE_ENTRY_PROSE || state->port.has_lines ? &prose : &entry;
}
