/* A list of gains as a slider for each band. Further bands can be typed. */
#include "ui/field-private.h"

enum { MOST_SLIDERS = 12, HEIGHT = 120 };

static double
gain_at (const OrpleValue *value, guint band)
{
  return band < value->numbers->len ? g_array_index (value->numbers, double, band) : 1;
}

static void
on_slid (OrpleField *field, GtkRange *slider)
{
  const guint moved = GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (slider), "band"));
  GtkAdjustment *range = gtk_range_get_adjustment (slider);
  g_auto (OrpleValue) value = { 0 };
  orple_value_parse (&value, &field->state.port, orple_field_text (field), NULL, NULL);

  GString *text = g_string_new ("[");
  for (guint band = 0; band < MAX (value.numbers->len, moved + 1); band++) {
    g_autofree char *gain = band != moved
                              ? orple_number_print (gain_at (&value, band))
                              : orple_slider_number (gtk_range_get_value (slider),
                                                     gtk_adjustment_get_upper (range)
                                                       - gtk_adjustment_get_lower (range));
    g_string_append_printf (text, band > 0 ? ", %s" : "%s", gain);
  }
  orple_field_offer (field, g_string_free (g_string_append_c (text, ']'), FALSE), TRUE);
}

static GtkWidget *
column_new (OrpleField *field, guint band)
{
  g_autofree char *number = g_strdup_printf ("%u", band);
  g_autofree char *name
    = g_strdup_printf (_ ("Band %u: detail about %u pixels across"), band, 2U << band);
  GtkWidget *slider = orple_name_widget (orple_slider_new (GTK_ORIENTATION_VERTICAL), name);
  GtkWidget *label = gtk_label_new (number);
  GtkWidget *column = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  g_object_set (slider, "inverted", TRUE, "height-request", HEIGHT, "halign", GTK_ALIGN_CENTER,
                NULL);
  g_object_set_data (G_OBJECT (slider), "band", GUINT_TO_POINTER (band));
  g_signal_connect_swapped (slider, "value-changed", G_CALLBACK (on_slid), field);
  gtk_widget_set_css_classes (label, (const char *[]){ "caption", "dim-label", NULL });
  gtk_box_append (GTK_BOX (column), slider);
  gtk_box_append (GTK_BOX (column), label);
  return column;
}

static void
build (OrpleField *field)
{
  orple_field_add_entry (field, 0);
  field->widget
    = orple_field_add (field, field->below, g_object_new (GTK_TYPE_BOX, "homogeneous", TRUE, NULL));
  gtk_widget_add_css_class (field->widget, "equaliser");
  for (guint band = 0; band < MOST_SLIDERS; band++)
    gtk_box_append (GTK_BOX (field->widget), column_new (field, band));
}

static void
show (OrpleField *field, const OrpleValue *value)
{
  guint band = 0;
  for (GtkWidget *column = gtk_widget_get_first_child (field->widget); column != NULL;
       column = gtk_widget_get_next_sibling (column), band++) {
    orple_slider_show (gtk_widget_get_first_child (column), &field->state.port,
                       gain_at (value, band));
    gtk_widget_set_visible (column, band < (guint) field->n_bands);
  }
}

const OrpleControl orple_equaliser_control = { build, show };
