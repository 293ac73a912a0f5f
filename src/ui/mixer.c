#include "ui/mixer.h"

#include "edit/colours.h"
#include "ui/commands.h"
#include "ui/field.h"
#include "ui/swatch.h"
#include "ui/viewer-private.h"

enum { N_TOOLS = 3, NAME_CHARACTERS = 12, MOST_PARTS = 4, DEEPEST_SLID = -20, COARSEST_SLID = 6 };

typedef enum {
  SIZE,
  SOFTNESS,
  OPACITY,
  PRESSURE,
  COLOUR,
  FIRST_INK,
  FRAME = FIRST_INK + ORPLE_N_INKS,
  PERIOD,
  ROUGHNESS,
  DIRECTION,
  FOLLOWS,
  BASE,
  N_ROWS,
} Row;

/* Each has the port of that word of a stroke, if there is one. */
static const struct {
  const char *word, *label, *help;
} rows[N_ROWS] = {
  { "size", N_ ("Size"), N_ ("The width of the stroke on the screen, at any zoom.") },
  { "softness", N_ ("Softness") },
  { "opacity", N_ ("Opacity") },
  { "pressure", N_ ("Pressure") },
  { "colour", N_ ("Colour") },
  { "white", N_ ("White") },
  { "rock", N_ ("Rock") },
  { "stripes", N_ ("Stripes") },
  { "sawtooth", N_ ("Sawtooth") },
  { "squares", N_ ("Squares") },
  { "image", N_ ("Image") },
  { "frame", N_ ("Stack Frame"), N_ ("The frame of the stack that is painted, counted from 0.") },
  { "period", N_ ("Period") },
  { "roughness", N_ ("Roughness") },
  { "direction", N_ ("Direction") },
  { "follows", N_ ("Follow Zoom"),
    N_ ("Textures look alike at whatever zoom they are painted. Otherwise they keep to one level, "
        "and strokes from different zooms join up.") },
  { "base", N_ ("Level"), N_ ("The level in whose pixels the period is, and the image's pixels.") },
};

typedef struct {
  OrpleViewer *viewer;
  GtkWidget *tools[N_TOOLS], *pick, *tint, *compare, *name, *swatch, *heading;
  GtkWidget *fields[N_ROWS];
  char *shown[N_ROWS]; /* the text of each */
  int n_frames;
} Mixer;

static void
free_mixer (Mixer *mixer)
{
  for (Row row = 0; row < N_ROWS; row++)
    g_free (mixer->shown[row]);
  g_free (mixer);
}

static OrplePort
port_of (const Mixer *mixer, Row row)
{
  if (row == FOLLOWS)
    return (OrplePort) ORPLE_BOOL (rows[row].word);
  if (row == FRAME)
    return (OrplePort) ORPLE_INT (rows[row].word, .min = 0, .max = MAX (mixer->n_frames - 1, 1),
                                  .slider = { 0, MAX (mixer->n_frames - 1, 1) });

  OrplePort port
    = orple_paintbrush_ports[orple_ports_find (orple_paintbrush_ports, rows[row].word)];
  port.automatic = FALSE;
  port.initial = row == BASE ? "0" : port.initial;
  if (row >= FIRST_INK && row < FRAME) {
    port.min = 0;
    port.slider[1] = MOST_PARTS;
  } else if (row == BASE) {
    port.slider[0] = DEEPEST_SLID;
    port.slider[1] = COARSEST_SLID;
  }
  return port;
}

/* NULL unless the row is a number with fractions. */
static double *
number_of (OrplePaintbrush *brush, Row row)
{
  double *const numbers[N_ROWS] = { [SIZE] = &brush->size,
                                    [SOFTNESS] = &brush->softness,
                                    [OPACITY] = &brush->opacity,
                                    [PERIOD] = &brush->period,
                                    [ROUGHNESS] = &brush->roughness };
  return row >= FIRST_INK && row < FRAME ? &brush->ink[row - FIRST_INK] : numbers[row];
}

static char *
text_of (const Mixer *mixer, Row row, int frame)
{
  OrpleBrushwork *painting = &mixer->viewer->painting;
  OrplePaintbrush *brush = &painting->brush;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  if (row == PRESSURE || row == DIRECTION)
    return g_strdup (
      port_of (mixer, row).choices[row == PRESSURE ? (int) brush->pressure : brush->is_horizontal]);
  /* A picked grey may be a height. */
  const OrpleColour colour = brush->colour;
  if (row == COLOUR
      && (!orple_colour_is_grey (colour) || colour.alpha < 1
          || orple_colour_to_codes (colour).red == colour.red))
    return orple_colour_print (brush->colour);
  if (row == FOLLOWS)
    return g_strdup (painting->follows_zoom ? "true" : "false");
  const double number = row == COLOUR  ? brush->colour.red
                        : row == FRAME ? frame
                        : row == BASE  ? brush->base
                                       : *number_of (brush, row);
  return g_strdup (g_ascii_formatd (digits, sizeof digits, "%.6g", number));
}

static void
on_edited (Mixer *mixer, const char *text, gboolean is_gesture, GtkWidget *field)
{
  OrpleBrushwork *painting = &mixer->viewer->painting;
  OrplePaintbrush *brush = &painting->brush;
  const Row row = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (field), "row"));
  const OrplePort port = port_of (mixer, row);
  g_auto (OrpleValue) value = { 0 };
  text = text != NULL ? text : port.initial;
  if (text == NULL || !orple_value_parse (&value, &port, text, NULL, NULL))
    return;

  if (row == PRESSURE) {
    brush->pressure = (OrplePressure) value.number;
  } else if (row == DIRECTION) {
    brush->is_horizontal = value.number != 0;
  } else if (row == COLOUR) {
    brush->colour = value.colour;
  } else if (row == FRAME) {
    orple_brushwork_choose_frame (mixer->viewer, (int) value.number);
  } else if (row == FOLLOWS) {
    /* Pinning keeps the look that there is. */
    brush->base = orple_brushwork_brush (mixer->viewer).base;
    painting->follows_zoom = value.number != 0;
  } else if (row == BASE) {
    brush->base = (int) value.number;
  } else {
    *number_of (brush, row) = value.number;
  }
  orple_brushwork_keep_brush (mixer->viewer);
}

static void
on_refused (Mixer *mixer, const char *message)
{
  orple_session_say (mixer->viewer->session, "%s", message);
}

/* Only what would change the stroke is shown. */
static gboolean
matters (const Mixer *mixer, Row row, const OrplePaintbrush *brush)
{
  const double *ink = brush->ink;
  const gboolean has_lines = ink[ORPLE_INK_STRIPES] != 0 || ink[ORPLE_INK_SAWTOOTH] != 0;
  const gboolean has_period = has_lines || ink[ORPLE_INK_ROCK] != 0 || ink[ORPLE_INK_SQUARES] != 0;
  const gboolean has_scale = has_period || ink[ORPLE_INK_IMAGE] != 0;
  if (row >= COLOUR && brush->tool != ORPLE_TOOL_BRUSH)
    return FALSE;
  return row == FIRST_INK + ORPLE_INK_IMAGE ? orple_brushwork_ink (mixer->viewer) != NULL
         : row == FRAME                     ? mixer->n_frames > 0 && ink[ORPLE_INK_IMAGE] != 0
         : row == PERIOD                    ? has_period
         : row == ROUGHNESS                 ? ink[ORPLE_INK_ROCK] != 0
         : row == DIRECTION                 ? has_lines
         : row == FOLLOWS                   ? has_scale
         : row == BASE                      ? has_scale && !mixer->viewer->painting.follows_zoom
                                            : TRUE;
}

static void
follow_fields (Mixer *mixer, const OrplePaintbrush *brush)
{
  const int frame = orple_brushwork_frame (mixer->viewer, &mixer->n_frames);
  for (Row row = 0; row < N_ROWS; row++) {
    const gboolean is_shown = matters (mixer, row, brush);
    g_autofree char *text = is_shown ? text_of (mixer, row, frame) : NULL;
    gtk_widget_set_visible (mixer->fields[row], is_shown);
    if (!is_shown || g_strcmp0 (text, mixer->shown[row]) == 0)
      continue;
    const OrplePort port = port_of (mixer, row);
    const OrpleEntry entry = { ORPLE_ENTRY_KEY,
                               NULL,
                               _ (rows[row].label),
                               _ (rows[row].help != NULL ? rows[row].help : port.help),
                               NULL,
                               port,
                               text };
    orple_field_show (ORPLE_FIELD (mixer->fields[row]), &entry, NULL, 0);
    orple_take_text (&mixer->shown[row], g_steal_pointer (&text));
  }
}

static void
follow (GtkWidget *panel)
{
  Mixer *mixer = g_object_get_data (G_OBJECT (panel), "mixer");
  const OrpleViewer *viewer = mixer->viewer;
  const OrpleCard *card = orple_brushwork_card (viewer);
  if (card == NULL)
    orple_hand_over_focus (panel);
  gtk_widget_set_visible (panel, card != NULL);
  if (card == NULL)
    return;

  const OrplePaintbrush brush = orple_brushwork_brush (viewer);
  const OrpleSocket *ink = orple_brushwork_ink (viewer);
  for (OrpleTool tool = 0; tool < (OrpleTool) N_TOOLS; tool++)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (mixer->tools[tool]),
                                  brush.tool == tool && !viewer->painting.picks);
  g_object_set (mixer->pick, "active", viewer->painting.picks, NULL);
  g_object_set (mixer->tint, "visible", orple_brushwork_is_behind (viewer), "active",
                viewer->painting.is_tinted, NULL);
  g_object_set (mixer->compare, "visible", ink != NULL, "active",
                ink != NULL && orple_session_viewed (viewer->session, 1) == ink, NULL);
  gtk_label_set_text (GTK_LABEL (mixer->name), card->name);
  gtk_widget_set_visible (mixer->heading, brush.tool == ORPLE_TOOL_BRUSH);
  follow_fields (mixer, &brush);
  if (!orple_stroke_is_wet (viewer))
    orple_swatch_show (ORPLE_SWATCH (mixer->swatch), brush, ink);
}

static void
on_target (GtkWidget *button, const Mixer *mixer)
{
  orple_brushwork_offer (mixer->viewer, button);
}

static GtkWidget *
add_toggle (const Mixer *mixer, GtkWidget *bar, const char *icon, const char *action)
{
  return orple_bar_add_command (bar, orple_toggle_new (icon), GTK_WIDGET (mixer->viewer), action);
}

static GtkWidget *
bar_new (Mixer *mixer)
{
  GtkWidget *bar = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  GtkWidget *title = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4);
  mixer->name = g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                              NAME_CHARACTERS, NULL);
  gtk_widget_add_css_class (bar, "pane-bar");
  gtk_box_append (GTK_BOX (title), mixer->name);
  gtk_box_append (GTK_BOX (title), gtk_image_new_from_icon_name ("pan-down-symbolic"));
  GtkWidget *target = orple_bar_add (bar,
                                     g_object_new (GTK_TYPE_BUTTON, "child", title, "hexpand", TRUE,
                                                   "halign", GTK_ALIGN_START, NULL),
                                     _ ("Where to paint"));
  gtk_widget_add_css_class (target, "target");
  g_signal_connect (target, "clicked", G_CALLBACK (on_target), mixer);
  mixer->compare = add_toggle (mixer, bar, "orple-wipe-symbolic", "viewer.show-ink");
  mixer->tint = add_toggle (mixer, bar, "orple-tint-symbolic", "viewer.tint");
  mixer->tools[ORPLE_TOOL_BRUSH] = add_toggle (mixer, bar, "orple-brush-symbolic", "viewer.brush");
  mixer->tools[ORPLE_TOOL_ERASER]
    = add_toggle (mixer, bar, "orple-eraser-symbolic", "viewer.eraser");
  mixer->tools[ORPLE_TOOL_SMOOTH]
    = add_toggle (mixer, bar, "orple-smooth-symbolic", "viewer.smooth");
  mixer->pick = add_toggle (mixer, bar, "color-select-symbolic", "viewer.pick");
  return bar;
}

GtkWidget *
orple_mixer_new (OrpleViewer *viewer, OrpleEngine *engine)
{
  GtkWidget *panel = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "visible",
                                   FALSE, "hexpand", FALSE, NULL);
  GtkWidget *page = gtk_box_new (GTK_ORIENTATION_VERTICAL, 3);
  Mixer *mixer = g_new0 (Mixer, 1);
  g_object_set_data_full (G_OBJECT (panel), "mixer", mixer, (GDestroyNotify) free_mixer);
  mixer->viewer = viewer;
  mixer->swatch = orple_swatch_new (viewer->session, engine);
  mixer->heading = orple_paragraph_new (_ ("Parts of Ink"), "heading");
  gtk_widget_set_css_classes (panel, (const char *[]){ "inspector", "mixer", NULL });
  gtk_widget_add_css_class (page, "page");
  gtk_box_append (GTK_BOX (page), mixer->swatch);

  for (Row row = 0; row < N_ROWS; row++) {
    GtkWidget *field = mixer->fields[row] = g_object_new (ORPLE_TYPE_FIELD, NULL);
    g_object_set_data (G_OBJECT (field), "row", GINT_TO_POINTER (row));
    g_signal_connect_swapped (field, "edited", G_CALLBACK (on_edited), mixer);
    g_signal_connect_swapped (field, "refused", G_CALLBACK (on_refused), mixer);
    if (row == FIRST_INK)
      gtk_box_append (GTK_BOX (page), mixer->heading);
    gtk_box_append (GTK_BOX (page), field);
  }
  gtk_box_append (GTK_BOX (panel), bar_new (mixer));
  gtk_box_append (GTK_BOX (panel),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", page, "hscrollbar-policy",
                                GTK_POLICY_NEVER, "propagate-natural-height", TRUE, NULL));
  g_signal_connect_object (viewer, "updated", G_CALLBACK (follow), panel, G_CONNECT_SWAPPED);
  return panel;
}
