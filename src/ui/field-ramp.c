/* A ramp as a strip with a handle for each stop. A click adds a stop, and dragging moves one. */
#include "base/limits.h"
#include "ui/drawing.h"
#include "ui/field-private.h"

enum { HEIGHT = 44, STRIP_HEIGHT = 26, INSET = 7, REACH = 8, CHECK = 6 };

typedef struct {
  OrpleField *field;
  GArray *stops;
  guint chosen;
  double pressed; /* where that stop was when a drag began */
  GtkWidget *strip, *colour, *place, *remove;
} Ramp;

static void
free_ramp (Ramp *ramp)
{
  g_clear_pointer (&ramp->stops, g_array_unref);
  g_free (ramp);
}

static OrpleStop *
stop_at (const Ramp *ramp, guint index)
{
  return &g_array_index (ramp->stops, OrpleStop, index);
}

static double
span_of (const Ramp *ramp)
{
  return gtk_widget_get_width (ramp->strip) - 2 * INSET;
}

static void
follow (const Ramp *ramp)
{
  const OrpleStop *stop = stop_at (ramp, ramp->chosen);
  g_autofree char *place = g_strdup_printf (_ ("at %.3g"), stop->position);
  orple_colour_button_show (ramp->colour, stop->colour);
  gtk_label_set_text (GTK_LABEL (ramp->place), place);
  gtk_widget_set_sensitive (ramp->remove, ramp->stops->len > 2);
  gtk_widget_queue_draw (ramp->strip);
}

static void
offer (const Ramp *ramp, gboolean is_gesture)
{
  follow (ramp);
  orple_field_offer (ramp->field, orple_ramp_print (ramp->stops), is_gesture);
}

static void
draw_handle (cairo_t *cairo, double x, OrpleColour colour, GdkRGBA rim, double width)
{
  cairo_move_to (cairo, x, STRIP_HEIGHT - 3);
  cairo_rel_line_to (cairo, 5.5, 7);
  cairo_rel_line_to (cairo, 0, 11);
  cairo_rel_line_to (cairo, -11, 0);
  cairo_rel_line_to (cairo, 0, -11);
  cairo_close_path (cairo);
  cairo_set_source_rgb (cairo, colour.red, colour.green, colour.blue);
  cairo_fill_preserve (cairo);
  cairo_set_line_width (cairo, width);
  gdk_cairo_set_source_rgba (cairo, &rim);
  cairo_stroke (cairo);
}

static void
draw (GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data)
{
  const Ramp *ramp = data;
  cairo_pattern_t *checks = orple_checks_pattern_new (CHECK);
  cairo_pattern_t *colours = cairo_pattern_create_linear (INSET, 0, width - INSET, 0);
  for (guint i = 0; i < ramp->stops->len; i++) {
    const OrpleColour colour = stop_at (ramp, i)->colour;
    cairo_pattern_add_color_stop_rgba (colours, stop_at (ramp, i)->position, colour.red,
                                       colour.green, colour.blue, colour.alpha);
  }

  cairo_rectangle (cairo, INSET, 0, width - 2 * INSET, STRIP_HEIGHT);
  cairo_set_source (cairo, checks);
  cairo_fill_preserve (cairo);
  cairo_set_source (cairo, colours);
  cairo_fill (cairo);
  cairo_pattern_destroy (colours);
  cairo_pattern_destroy (checks);
  cairo_rectangle (cairo, INSET + 0.5, 0.5, width - 2 * INSET - 1, STRIP_HEIGHT - 1);
  cairo_set_line_width (cairo, 1);
  gdk_cairo_set_source_rgba (cairo, &orple_palette ()->border);
  cairo_stroke (cairo);

  for (guint i = 0; i <= ramp->stops->len; i++) {
    const gboolean is_chosen = i == ramp->stops->len;
    const OrpleStop *stop = stop_at (ramp, is_chosen ? ramp->chosen : i);
    draw_handle (cairo, INSET + round (stop->position * span_of (ramp)), stop->colour,
                 is_chosen ? orple_palette ()->accent : orple_palette ()->dim, is_chosen ? 2.5 : 1);
  }
}

static double
rounded (double position)
{
  return round (1000 * CLAMP (position, 0, 1)) / 1000;
}

/* The stop takes its place among the others. */
static void
move_chosen (Ramp *ramp, double position)
{
  OrpleStop stop = *stop_at (ramp, ramp->chosen);
  stop.position = rounded (position);
  g_array_remove_index (ramp->stops, ramp->chosen);
  while (ramp->chosen > 0 && stop_at (ramp, ramp->chosen - 1)->position > stop.position)
    ramp->chosen--;
  while (ramp->chosen < ramp->stops->len && stop_at (ramp, ramp->chosen)->position < stop.position)
    ramp->chosen++;
  g_array_insert_val (ramp->stops, ramp->chosen, stop);
  offer (ramp, TRUE);
}

/* With the colour that the ramp has there. */
static void
add_stop (Ramp *ramp, double position)
{
  guint next = 0;
  while (next < ramp->stops->len && stop_at (ramp, next)->position < position)
    next++;
  const OrpleStop a = *stop_at (ramp, MAX (next, 1) - 1);
  const OrpleStop b = *stop_at (ramp, MIN (next, ramp->stops->len - 1));
  const double t
    = b.position > a.position ? (position - a.position) / (b.position - a.position) : 0;
  const OrpleColour between = { a.colour.red + t * (b.colour.red - a.colour.red),
                                a.colour.green + t * (b.colour.green - a.colour.green),
                                a.colour.blue + t * (b.colour.blue - a.colour.blue),
                                a.colour.alpha + t * (b.colour.alpha - a.colour.alpha) };
  const OrpleStop stop = { position, orple_colour_to_codes (between) };
  if (ramp->stops->len < ORPLE_MAX_LIST) {
    g_array_insert_val (ramp->stops, next, stop);
    ramp->chosen = next;
    offer (ramp, TRUE);
  }
}

static void
add_beside_chosen (Ramp *ramp)
{
  const guint other = ramp->chosen + 1 < ramp->stops->len ? ramp->chosen + 1 : ramp->chosen - 1;
  add_stop (
    ramp, rounded ((stop_at (ramp, ramp->chosen)->position + stop_at (ramp, other)->position) / 2));
}

static void
remove_chosen (Ramp *ramp)
{
  if (ramp->stops->len <= 2)
    return;
  g_array_remove_index (ramp->stops, ramp->chosen);
  ramp->chosen = MIN (ramp->chosen, ramp->stops->len - 1);
  offer (ramp, FALSE);
}

static void
on_press (Ramp *ramp, double x, double y)
{
  const double position = (x - INSET) / span_of (ramp);
  gtk_widget_grab_focus (ramp->strip);
  for (guint i = 0; i < ramp->stops->len; i++) {
    if (fabs (stop_at (ramp, i)->position - position)
        < fabs (stop_at (ramp, ramp->chosen)->position - position))
      ramp->chosen = i;
  }
  if (fabs (stop_at (ramp, ramp->chosen)->position - position) * span_of (ramp) > REACH)
    add_stop (ramp, rounded (position));
  ramp->pressed = stop_at (ramp, ramp->chosen)->position;
  follow (ramp);
}

static void
on_drag (Ramp *ramp, double across, double down)
{
  if (across != 0)
    move_chosen (ramp, ramp->pressed + across / span_of (ramp));
}

static gboolean
on_key (Ramp *ramp, guint key, guint code, GdkModifierType held)
{
  const int step = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  if (step != 0 && (held & GDK_SHIFT_MASK) != 0)
    move_chosen (ramp, stop_at (ramp, ramp->chosen)->position + step / 100.0);
  else if (step != 0)
    ramp->chosen = CLAMP ((int) ramp->chosen + step, 0, (int) ramp->stops->len - 1);
  else if (key == GDK_KEY_Delete)
    remove_chosen (ramp);
  follow (ramp);
  return step != 0 || key == GDK_KEY_Delete;
}

static void
on_colour (Ramp *ramp)
{
  stop_at (ramp, ramp->chosen)->colour = orple_colour_button_colour (ramp->colour);
  offer (ramp, FALSE);
}

static void
build (OrpleField *field)
{
  Ramp *ramp = g_new0 (Ramp, 1);
  GtkWidget *add = orple_flat_button_new ("list-add-symbolic", _ ("Add a Stop"));
  ramp->field = field;
  ramp->colour = orple_field_add (field, field->line, orple_colour_button_new ());
  ramp->place = g_object_new (GTK_TYPE_LABEL, "hexpand", TRUE, "xalign", 0.0, "ellipsize",
                              PANGO_ELLIPSIZE_END, NULL);
  ramp->remove = orple_flat_button_new ("list-remove-symbolic", _ ("Remove the Stop"));
  ramp->strip = field->widget = orple_field_add (
    field, field->below,
    g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", HEIGHT, "focusable", TRUE, NULL));
  gtk_widget_set_tooltip_text (
    ramp->strip,
    _ ("Click to add a stop, and drag to move one. Arrows choose a stop, and with Shift move it."));
  gtk_widget_add_css_class (ramp->strip, "ramp");
  gtk_widget_add_css_class (ramp->place, "dim-label");
  gtk_widget_add_css_class (add, "small");
  gtk_widget_add_css_class (ramp->remove, "small");
  gtk_box_append (GTK_BOX (field->line), ramp->place);
  gtk_box_append (GTK_BOX (field->line), add);
  gtk_box_append (GTK_BOX (field->line), ramp->remove);
  g_object_set_data_full (G_OBJECT (ramp->strip), "ramp", ramp, (GDestroyNotify) free_ramp);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (ramp->strip), draw, ramp, NULL);

  orple_take_drags (ramp->strip, GDK_BUTTON_PRIMARY, G_CALLBACK (on_press), G_CALLBACK (on_drag),
                    NULL, ramp);
  GtkEventController *keys = gtk_event_controller_key_new ();
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), ramp);
  gtk_widget_add_controller (ramp->strip, keys);
  g_signal_connect_swapped (ramp->colour, "color-set", G_CALLBACK (on_colour), ramp);
  g_signal_connect_swapped (add, "clicked", G_CALLBACK (add_beside_chosen), ramp);
  g_signal_connect_swapped (ramp->remove, "clicked", G_CALLBACK (remove_chosen), ramp);
}

static void
show (OrpleField *field, const OrpleValue *value)
{
  Ramp *ramp = g_object_get_data (G_OBJECT (field->widget), "ramp");
  g_clear_pointer (&ramp->stops, g_array_unref);
  ramp->stops = g_array_copy (value->stops);
  ramp->chosen = MIN (ramp->chosen, ramp->stops->len - 1);
  follow (ramp);
}

const OrpleControl orple_ramp_control = { build, show };
