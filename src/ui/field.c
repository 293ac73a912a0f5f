#include <locale.h>
#include <string.h>

#include "edit/paint.h"
#include "ui/commands.h"
#include "ui/field-private.h"

enum { LABEL_WIDTH = 92, MOST_CHARACTERS = 12 };

G_DEFINE_FINAL_TYPE (OrpleField, orple_field, GTK_TYPE_BOX)

const char *
orple_field_text (const OrpleField *field)
{
  return field->state.text != NULL ? field->state.text : field->state.port.initial;
}

void
orple_field_offer (OrpleField *field, char *text, gboolean is_gesture)
{
  g_autofree char *taken = text;
  g_auto (OrpleValue) value = { 0 };
  g_autoptr (GError) error = NULL;
  if (field->is_showing
      || g_strcmp0 (text, text != NULL ? orple_field_text (field) : field->state.text) == 0)
    return;

  if (text == NULL || orple_value_parse (&value, &field->state.port, text, NULL, &error)) {
    g_signal_emit_by_name (field, "edited", text, is_gesture);
    return;
  }
  g_autofree char *message = g_strdup_printf ("%s: %s", field->state.label, error->message);
  g_signal_emit_by_name (field, "refused", message);
}

GtkWidget *
orple_field_add (OrpleField *field, GtkWidget *box, GtkWidget *widget)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  field->state.label, GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  field->state.help != NULL ? field->state.help : "", -1);
  gtk_widget_set_valign (widget, GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (box), widget);
  return widget;
}

/* A lone number is shown as the locale has it, and may be typed with a comma or a point. */
static char *
with_decimal_mark (const OrpleField *field, const char *text, char mark)
{
  const OrpleType type = field->state.port.type;
  g_autofree char *pointed = g_strdelimit (g_strdup (text), ",", '.');
  double number = 0;
  if ((type != ORPLE_TYPE_NUMBER && type != ORPLE_TYPE_IMAGE && type != ORPLE_TYPE_INT
       && type != ORPLE_TYPE_COLOUR)
      || !orple_number_parse (pointed, &number))
    return g_strdup (text);
  return g_strdelimit (g_steal_pointer (&pointed), ".", mark);
}

static char *
text_for_entry (const OrpleField *field)
{
  const char *text = orple_field_text (field);
  return with_decimal_mark (field, text != NULL ? text : "",
                            *localeconv ()->decimal_point == ',' ? ',' : '.');
}

static void
show_entry (OrpleField *field)
{
  g_autofree char *text = text_for_entry (field);
  if (!g_str_equal (text, gtk_editable_get_text (GTK_EDITABLE (field->entry))))
    gtk_editable_set_text (GTK_EDITABLE (field->entry), text);
  g_object_set_data (G_OBJECT (field->entry), "is-typed", NULL);

  /* Part of a number would look like another. */
  const int width = CLAMP ((int) strlen (text), ORPLE_NUMBER_CHARACTERS, MOST_CHARACTERS);
  if (!gtk_widget_get_hexpand (field->entry))
    g_object_set (field->entry, "width-chars", width, "max-width-chars", width, NULL);
}

static void
on_typed (GtkWidget *entry)
{
  g_object_set_data (G_OBJECT (entry), "is-typed", entry);
}

static gboolean
is_typed (const OrpleField *field)
{
  return field->entry != NULL && g_object_get_data (G_OBJECT (field->entry), "is-typed") != NULL;
}

static void
take_typed (OrpleField *field)
{
  if (!is_typed (field) || field->is_showing)
    return;
  g_autofree char *typed
    = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (field->entry))));
  show_entry (field);
  orple_field_offer (field, *typed != '\0' ? with_decimal_mark (field, typed, '.') : NULL, FALSE);
}

static void
on_activate (OrpleField *field)
{
  take_typed (field);
  gtk_widget_activate_action (GTK_WIDGET (field), "win.canvas", NULL);
}

/* Undo takes back the typing first, and then goes on to the graph. */
static gboolean
on_undo (GtkWidget *widget, GVariant *arguments, gpointer data)
{
  OrpleField *field = data;
  if (!is_typed (field))
    return gtk_widget_activate_action (widget, "win.undo", NULL);
  show_entry (field);
  return TRUE;
}

void
orple_field_add_entry (OrpleField *field, int characters)
{
  field->entry
    = orple_field_add (field, field->line,
                       g_object_new (GTK_TYPE_ENTRY, "width-chars", MAX (characters, 1),
                                     "max-width-chars", MAX (characters, 1), "hexpand",
                                     characters == 0, "xalign", characters > 0 ? 1.0 : 0.0,
                                     "enable-undo", FALSE, "truncate-multiline", TRUE, NULL));
  GtkEventController *focus = gtk_event_controller_focus_new ();
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (take_typed), field);
  gtk_widget_add_controller (field->entry, focus);
  GtkEventController *keys = gtk_shortcut_controller_new ();
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_shortcut_controller_add_shortcut (
    GTK_SHORTCUT_CONTROLLER (keys),
    gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_z, GDK_CONTROL_MASK),
                      gtk_callback_action_new (on_undo, field, NULL)));
  gtk_widget_add_controller (field->entry, keys);
  g_signal_connect_swapped (field->entry, "activate", G_CALLBACK (on_activate), field);
  g_signal_connect (field->entry, "changed", G_CALLBACK (on_typed), NULL);
}

static void
reset (GtkWidget *widget, int unused)
{
  orple_field_offer (ORPLE_FIELD (widget), NULL, FALSE);
}

static void
make_automatic (GtkWidget *widget, int unused)
{
  orple_field_offer (ORPLE_FIELD (widget), g_strdup ("auto"), FALSE);
}

typedef enum { WIRE, EXPOSE, KEY, PAINT } Wish;

static void
ask (GtkWidget *widget, int wish)
{
  static const char *const signals[] = { "wire", "expose", "key", "paint" };
  g_signal_emit_by_name (widget, signals[wish]);
}

static void
give_up_typing (GtkWidget *widget, int unused)
{
  if (ORPLE_FIELD (widget)->entry != NULL)
    show_entry (ORPLE_FIELD (widget));
  gtk_widget_activate_action (widget, "win.canvas", NULL);
}

static const OrpleCommandEntry commands[] = {
  { "field.reset", N_ ("Reset"), NULL, reset },
  { "field.automatic", N_ ("Automatic"), NULL, make_automatic },
  { "field.wire", N_ ("Wire…"), NULL, ask, WIRE },
  { "field.expose", N_ ("Expose as Input"), NULL, ask, EXPOSE },
  { "field.key", N_ ("Add or Remove Keyframe"), "<Control>k", ask, KEY },
  { "field.paint", N_ ("Paint"), NULL, ask, PAINT },
  { "field.leave", NULL, "Escape", give_up_typing },
  { NULL },
};

static const char *
keep (GStringChunk *texts, const char *text)
{
  return text != NULL ? g_string_chunk_insert (texts, text) : NULL;
}

static void
copy_state (OrpleField *field, const OrpleEntry *state, const char *folder)
{
  OrpleEntry *own = &field->state;
  const char **const texts[]
    = { &own->label,    &own->help,      (const char **) &own->text, &own->source,
        &field->folder, &own->port.name, &own->port.initial };
  *own = *state;
  own->card = own->keyed = NULL;
  field->folder = folder;
  g_string_chunk_clear (field->texts);
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    *texts[i] = keep (field->texts, *texts[i]);

  g_strfreev (field->choices);
  field->choices = g_strdupv ((char **) state->port.choices);
  own->port.choices = (const char *const *) field->choices;
  own->port.help = NULL;
}

static GMenuModel *
menu_new (const OrpleField *field)
{
  GMenu *menu = g_menu_new ();
  if (field->state.port.automatic)
    orple_menu_add_section (menu, commands, ORPLE_CHOICES ("field.automatic"));
  if (field->state.kind == ORPLE_ENTRY_PORT)
    orple_menu_add_section (menu, commands,
                            ORPLE_CHOICES ("field.reset", "field.wire", "field.expose"));
  if (field->state.takes_keys)
    orple_menu_add_section (menu, commands, ORPLE_CHOICES ("field.key"));
  return G_MENU_MODEL (menu);
}

/* A popover has more widgets than the rest of the field, and most are never opened. */
static void
on_opening (GtkMenuButton *button, gpointer field)
{
  g_autoptr (GMenuModel) menu = menu_new (field);
  gtk_menu_button_set_menu_model (button, menu);
}

static void
build (OrpleField *field, const OrpleControl *control)
{
  orple_hand_over_focus (field->line);
  orple_hand_over_focus (field->below);
  field->control = control;
  field->widget = field->entry = NULL;
  orple_unparent_children (field->line);
  orple_unparent_children (field->below);
  control->build (field);
  gtk_widget_set_visible (field->below, gtk_widget_get_first_child (field->below) != NULL);

  g_autoptr (GMenuModel) menu = menu_new (field);
  const gboolean has_menu = g_menu_model_get_n_items (menu) > 0;
  gtk_widget_set_opacity (field->menu, has_menu);
  gtk_widget_set_sensitive (field->menu, has_menu);
}

/* An image port that gives more than a size, or the value of an image input. */
static gboolean
can_be_painted (const OrpleEntry *entry)
{
  if (entry->kind == ORPLE_ENTRY_PORT)
    return entry->port.type == ORPLE_TYPE_IMAGE && !g_str_equal (entry->port.name, "like");
  return entry->card != NULL && entry->card->kind == ORPLE_CARD_INPUT
         && orple_socket_at (entry->card->outputs, 0)->type == ORPLE_TYPE_IMAGE
         && (entry->kind == ORPLE_ENTRY_DEFAULT || g_str_equal (entry->port.name, "sample"));
}

/* Setting a tooltip asks the display where the pointer is, and waits for the answer. */
static void
show_help (OrpleField *field)
{
  const char *help
    = field->state.help != NULL && *field->state.help != '\0' ? field->state.help : NULL;
  if (g_strcmp0 (help, gtk_widget_get_tooltip_text (GTK_WIDGET (field))) != 0)
    gtk_widget_set_tooltip_text (GTK_WIDGET (field), help);
}

void
orple_field_show (OrpleField *field, const OrpleEntry *state, const char *folder, int n_bands)
{
  const gboolean has_changed
    = field->control == NULL
      || g_strcmp0 (state->text != NULL ? state->text : state->port.initial,
                    orple_field_text (field))
           != 0;
  /* Playing must not write over what the user is about to type. */
  const gboolean is_held = state->frame != field->state.frame && field->entry != NULL
                           && gtk_widget_get_focus_child (field->entry) != NULL;
  field->is_showing = TRUE;
  field->n_bands = n_bands;
  field->n_strokes = state->kind == ORPLE_ENTRY_PORT && state->port.type == ORPLE_TYPE_STROKES
                       ? orple_card_count_strokes (state->card)
                       : 0;
  gtk_widget_set_visible (field->paint, can_be_painted (state));
  copy_state (field, state, folder);

  g_auto (OrpleValue) value = { 0 };
  const char *text = orple_field_text (field);
  const gboolean is_sound
    = text != NULL && orple_value_parse (&value, &state->port, text, folder, NULL);
  const OrpleControl *control = orple_control_for (field, is_sound ? &value : NULL);
  const gboolean is_new = control != field->control;
  if (is_new)
    build (field, control);
  if (control->show != NULL)
    control->show (field, is_sound ? &value : NULL);
  if (field->entry != NULL && (is_new || (!is_held && (has_changed || !is_typed (field)))))
    show_entry (field);

  const gboolean can_reset = state->text != NULL && state->source == NULL;
  gtk_label_set_text (GTK_LABEL (field->label), state->label);
  show_help (field);
  gtk_widget_set_css_classes (field->label,
                              (const char *[]){ text != NULL && !is_sound ? "error" : NULL, NULL });
  gtk_widget_set_visible (field->reset, can_reset && state->keyed == NULL
                                          && state->port.type != ORPLE_TYPE_STROKES
                                          && (state->kind == ORPLE_ENTRY_PORT
                                              || orple_type_names_files (state->port.type)));
  gtk_widget_action_set_enabled (GTK_WIDGET (field), "field.reset", can_reset);
  gtk_widget_action_set_enabled (GTK_WIDGET (field), "field.expose", state->source == NULL);
  gtk_widget_action_set_enabled (GTK_WIDGET (field), "field.key", state->takes_keys);
  gtk_widget_set_visible (field->key, state->keyed != NULL);
  gtk_button_set_icon_name (GTK_BUTTON (field->key),
                            state->is_key ? "orple-key-symbolic" : "orple-no-key-symbolic");
  field->is_showing = FALSE;
}

gboolean
orple_field_focus (OrpleField *field)
{
  GtkWidget *control = field->entry != NULL ? field->entry : field->widget;
  if (GTK_IS_TEXT_VIEW (control))
    g_signal_emit_by_name (control, "select-all", TRUE);
  return field->state.source == NULL && control != NULL && gtk_widget_grab_focus (control);
}

static void
dispose (GObject *object)
{
  ORPLE_FIELD (object)->is_showing = TRUE;
  G_OBJECT_CLASS (orple_field_parent_class)->dispose (object);
}

static void
finalize (GObject *object)
{
  g_string_chunk_free (ORPLE_FIELD (object)->texts);
  g_strfreev (ORPLE_FIELD (object)->choices);
  G_OBJECT_CLASS (orple_field_parent_class)->finalize (object);
}

static void
orple_field_class_init (OrpleFieldClass *class)
{
  const GType type = ORPLE_TYPE_FIELD;
  G_OBJECT_CLASS (class)->dispose = dispose;
  G_OBJECT_CLASS (class)->finalize = finalize;
  orple_install_commands (GTK_WIDGET_CLASS (class), commands);
  g_signal_new ("edited", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_STRING, G_TYPE_BOOLEAN);
  g_signal_new ("refused", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
  g_signal_new ("wire", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("key", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("paint", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("expose", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
orple_field_init (OrpleField *field)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  field->texts = g_string_chunk_new (BUFSIZ);
  field->label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                               "max-width-chars", 1, "hexpand", TRUE, NULL);
  field->line = g_object_new (GTK_TYPE_BOX, "spacing", 4, "hexpand", TRUE, "margin-start", 4,
                              "margin-end", 2, NULL);
  field->below = gtk_box_new (GTK_ORIENTATION_VERTICAL, 4);
  field->reset = orple_flat_button_new ("edit-undo-symbolic", _ ("Reset"));
  field->key = orple_flat_button_new ("orple-key-symbolic", _ ("Add or Remove Keyframe"));
  g_object_set (field->key, "action-name", "field.key", "can-focus", FALSE, NULL);
  gtk_widget_add_css_class (field->key, "small");
  gtk_widget_add_css_class (field->key, "key");
  field->paint = orple_flat_button_new ("orple-brush-symbolic", _ ("Paint"));
  g_object_set (field->paint, "action-name", "field.paint", "can-focus", FALSE, NULL);
  gtk_widget_add_css_class (field->paint, "small");
  field->menu
    = orple_name_widget (g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "view-more-symbolic",
                                       "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL),
                         _ ("More"));
  gtk_menu_button_set_create_popup_func (GTK_MENU_BUTTON (field->menu), on_opening, field, NULL);
  g_object_set (field->reset, "action-name", "field.reset", "can-focus", FALSE, NULL);
  g_object_set (field, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (field), "field");
  gtk_widget_add_css_class (field->reset, "small");
  gtk_widget_add_css_class (field->menu, "small");

  GtkWidget *start
    = g_object_new (GTK_TYPE_BOX, "width-request", LABEL_WIDTH, "hexpand", FALSE, NULL);
  gtk_box_append (GTK_BOX (start), field->label);
  gtk_box_append (GTK_BOX (start), field->reset);
  gtk_box_append (GTK_BOX (start), field->key);
  GtkWidget *const parts[] = { start, field->line, field->paint, field->menu };
  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    gtk_box_append (GTK_BOX (row), parts[i]);
  gtk_box_append (GTK_BOX (field), row);
  gtk_box_append (GTK_BOX (field), field->below);
}
