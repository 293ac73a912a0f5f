#include "ui/inspector.h"

#include "ui/choices.h"
#include "ui/commands.h"
#include "ui/field.h"

enum { WIDTH = 330, USUAL_BANDS = 8 };

struct _OrpleInspector {
  GtkBox parent;
  OrpleSession *session;
  OrpleViewer *viewer;
  GtkWidget *title, *help, *error, *warning, *buttons, *bypass, *result, *enter, *list;
  GArray *form;
  GPtrArray *fields; /* one for each entry, unless they are yet to be built */
  char *shape;       /* that they were built for */
  guint building;    /* the idle source */
  gboolean has_timeline;
};

G_DEFINE_FINAL_TYPE (OrpleInspector, orple_inspector, GTK_TYPE_BOX)

/* NULL for a field that is on its way out. */
static const OrpleEntry *
entry_of (const OrpleInspector *inspector, OrpleField *field)
{
  guint index = 0;
  return g_ptr_array_find (inspector->fields, field, &index)
           ? &g_array_index (inspector->form, OrpleEntry, index)
           : NULL;
}

static void
on_edited (OrpleInspector *inspector, const char *text, gboolean is_gesture, OrpleField *field)
{
  const OrpleEntry *entry = entry_of (inspector, field);
  if (entry == NULL)
    return;
  g_autofree char *gesture = is_gesture ? g_strdup_printf ("%p", (void *) field) : NULL;
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = orple_session_begin (inspector->session);

  if (!orple_edit_enter (edit, entry, text, &error))
    orple_session_give_up (inspector->session, edit, error);
  else if (entry->kind == ORPLE_ENTRY_NAME && text != NULL)
    orple_session_commit_renaming (inspector->session, edit, entry->card, text);
  else
    orple_session_commit (inspector->session, edit, gesture);
}

static void
on_refused (OrpleInspector *inspector, const char *message)
{
  orple_session_say (inspector->session, "%s", message);
}

static void
on_wire_picked (OrpleInspector *inspector, const char *source, const char *port)
{
  const OrpleCard *card = orple_session_active (inspector->session);
  if (card == NULL || card->kind != ORPLE_CARD_NODE)
    return;
  OrpleEdit *edit = orple_session_begin (inspector->session);
  orple_edit_connect (edit, source, card->name, port);
  orple_session_commit (inspector->session, edit, NULL);
}

static void
on_wire (OrpleInspector *inspector, OrpleField *field)
{
  const OrpleEntry *entry = entry_of (inspector, field);
  if (entry == NULL)
    return;
  OrplePicker *picker = orple_picker_new (_ ("Search sources"));
  orple_picker_add_sources (picker, orple_session_diagram (inspector->session), entry->card,
                            &entry->port);
  g_signal_connect_swapped (picker, "picked", G_CALLBACK (on_wire_picked), inspector);
  orple_pop_up (GTK_POPOVER (picker), GTK_WIDGET (field), NULL);
}

static void
on_expose (OrpleInspector *inspector, OrpleField *field)
{
  const OrpleEntry *entry = entry_of (inspector, field);
  if (entry == NULL)
    return;
  OrpleEdit *edit = orple_session_begin (inspector->session);
  orple_edit_expose (edit, entry->card, &entry->port);
  orple_session_commit (inspector->session, edit, NULL);
  gtk_widget_activate_action (GTK_WIDGET (inspector), "win.canvas", NULL);
}

static void
on_key (OrpleInspector *inspector, OrpleField *field)
{
  const OrpleEntry *entry = entry_of (inspector, field);
  if (entry == NULL)
    return;
  OrpleEdit *edit = orple_session_begin (inspector->session);
  g_autoptr (GError) error = NULL;
  if (orple_edit_toggle_key (edit, entry, &error))
    orple_session_commit (inspector->session, edit, NULL);
  else
    orple_session_give_up (inspector->session, edit, error);
}

static void
on_paint (OrpleInspector *inspector, OrpleField *field)
{
  const OrpleEntry *entry = entry_of (inspector, field);
  if (entry != NULL)
    orple_viewer_paint_port (inspector->viewer, entry->card,
                             entry->kind == ORPLE_ENTRY_PORT ? entry->port.name : NULL);
}

/* A list of numbers with a slider's range is a gain for each band. */
static int
count_bands (const OrpleInspector *inspector, const OrpleEntry *entry)
{
  if (entry->port.type != ORPLE_TYPE_NUMBERS || entry->port.slider[0] >= entry->port.slider[1])
    return 0;
  const OrpleCardFacts *facts = &orple_session_state (inspector->session, entry->card->name)->facts;
  return facts->has_pixels && facts->info.pyramid != ORPLE_NOT_A_PYRAMID
           ? MAX (facts->info.levels, 1)
           : USUAL_BANDS;
}

static void
show_values (OrpleInspector *inspector)
{
  const char *folder = orple_session_diagram (inspector->session)->graph->folder;
  for (guint i = 0; i < inspector->fields->len; i++) {
    const OrpleEntry *entry = &g_array_index (inspector->form, OrpleEntry, i);
    orple_field_show (g_ptr_array_index (inspector->fields, i), entry, folder,
                      count_bands (inspector, entry));
  }
}

static void
show_text (GtkWidget *label, const char *text)
{
  gtk_label_set_text (GTK_LABEL (label), text != NULL ? text : "");
  gtk_widget_set_visible (label, text != NULL && *text != '\0');
}

static const char *
title_of (const OrpleDiagram *diagram, const OrpleCard *card)
{
  static const char *const kinds[] = { N_ ("Frame"), N_ ("Note"), N_ ("Input") };
  if (card == NULL)
    return diagram->graph == diagram->graph->file ? _ ("Graph") : _ ("Group");
  return card->kind == ORPLE_CARD_NODE ? orple_tree_get_text (card->tree, "type")
                                       : _ (kinds[card->kind]);
}

static const char *
help_of (const OrpleCard *card)
{
  if (card == NULL || card->signature.inputs == NULL)
    return NULL;
  return card->signature.type != NULL ? _ (card->signature.type->help)
                                      : orple_graph_text (card->signature.graph, "doc");
}

/* One to a line; or NULL. */
static char *
as_sentences (const char *messages)
{
  if (messages == NULL)
    return NULL;
  g_auto (GStrv) lines = g_strsplit (messages, "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    g_autofree char *message = *line;
    *line = orple_as_sentence (message);
  }
  return g_strjoinv ("\n", lines);
}

static void
show_heading (OrpleInspector *inspector)
{
  const OrpleCard *card = orple_session_active (inspector->session);
  const OrpleSocket *output = orple_session_active_output (inspector->session);
  const char *error = card != NULL ? orple_session_error (inspector->session, card->name) : NULL;
  g_autofree char *sentence = error != NULL ? orple_as_sentence (error) : NULL;

  show_text (inspector->title, title_of (orple_session_diagram (inspector->session), card));
  show_text (inspector->help, help_of (card));
  show_text (inspector->error, sentence);
  g_autofree char *warnings = as_sentences (orple_session_warnings (inspector->session, card));
  show_text (inspector->warning, warnings);
  gtk_widget_set_visible (inspector->bypass,
                          card != NULL && card->kind == ORPLE_CARD_NODE && card->inputs->len > 0);
  gtk_widget_set_visible (inspector->result, output != NULL);
  gtk_widget_set_visible (inspector->enter, card != NULL && card->signature.graph != NULL);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (inspector->bypass),
                                card != NULL && orple_node_is_bypassed (card->tree));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (inspector->result),
                                output != NULL && output->result != NULL);
}

static void
build_fields (gpointer data)
{
  OrpleInspector *inspector = data;
  const char *heading = NULL;
  inspector->building = 0;
  orple_hand_over_focus (inspector->list);
  orple_unparent_children (inspector->list);

  for (guint i = 0; i < inspector->form->len; i++) {
    const OrpleEntry *entry = &g_array_index (inspector->form, OrpleEntry, i);
    if (g_strcmp0 (entry->heading, heading) != 0)
      gtk_box_append (GTK_BOX (inspector->list), orple_paragraph_new (entry->heading, "heading"));
    heading = entry->heading;

    GtkWidget *field = g_object_new (ORPLE_TYPE_FIELD, NULL);
    g_signal_connect_swapped (field, "edited", G_CALLBACK (on_edited), inspector);
    g_signal_connect_swapped (field, "refused", G_CALLBACK (on_refused), inspector);
    g_signal_connect_swapped (field, "wire", G_CALLBACK (on_wire), inspector);
    g_signal_connect_swapped (field, "expose", G_CALLBACK (on_expose), inspector);
    g_signal_connect_swapped (field, "key", G_CALLBACK (on_key), inspector);
    g_signal_connect_swapped (field, "paint", G_CALLBACK (on_paint), inspector);
    gtk_box_append (GTK_BOX (inspector->list), field);
    g_ptr_array_add (inspector->fields, field);
  }
  show_values (inspector);
}

/* Fields stay while they can, so that a drag or the typing goes on. New ones wait for the main
 * loop, since an old one may be in the middle of a signal. */
static void
follow (OrpleInspector *inspector)
{
  g_clear_pointer (&inspector->form, g_array_unref);
  inspector->form = orple_form_new (orple_session_diagram (inspector->session),
                                    orple_session_active (inspector->session),
                                    orple_session_frame (inspector->session));
  inspector->has_timeline = orple_session_is_animated (inspector->session);
  if (inspector->has_timeline && orple_session_active (inspector->session) == NULL)
    orple_form_add_timeline (inspector->form, orple_session_diagram (inspector->session));
  g_autofree char *before = inspector->shape;
  inspector->shape = orple_form_shape (inspector->form);

  if (g_strcmp0 (before, inspector->shape) != 0 && inspector->building == 0) {
    g_ptr_array_set_size (inspector->fields, 0);
    inspector->building = g_idle_add_once (build_fields, inspector);
    g_source_set_priority (g_main_context_find_source_by_id (NULL, inspector->building),
                           G_PRIORITY_HIGH);
  }
  show_heading (inspector);
  show_values (inspector);
}

/* Only keys look different at another frame. */
static void
on_timed (OrpleInspector *inspector)
{
  gboolean has_keys = FALSE;
  for (guint i = 0; i < inspector->form->len; i++) {
    OrpleEntry *entry = &g_array_index (inspector->form, OrpleEntry, i);
    entry->frame = orple_session_frame (inspector->session);
    has_keys |= entry->keyed != NULL;
  }
  if (has_keys)
    follow (inspector);
}

static void
on_learned (OrpleInspector *inspector)
{
  if (inspector->has_timeline != orple_session_is_animated (inspector->session))
    follow (inspector);
  show_heading (inspector);
  for (guint i = 0; i < inspector->fields->len; i++) {
    if (g_array_index (inspector->form, OrpleEntry, i).port.type == ORPLE_TYPE_NUMBERS) {
      show_values (inspector);
      break;
    }
  }
}

void
orple_inspector_focus (OrpleInspector *inspector)
{
  if (inspector->building != 0) {
    g_source_remove (inspector->building);
    build_fields (inspector);
  }
  const guint n = inspector->fields->len;
  const guint first
    = n > 0 && g_array_index (inspector->form, OrpleEntry, 0).kind == ORPLE_ENTRY_NAME;
  for (guint i = 0;
       i < n && !orple_field_focus (g_ptr_array_index (inspector->fields, (first + i) % n)); i++)
    ;
}

/* Each press starts a new step of the history. */
static gboolean
on_event (OrpleInspector *inspector, GdkEvent *event)
{
  const GdkEventType type = gdk_event_get_event_type (event);
  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
    orple_document_end_gesture (orple_session_document (inspector->session));
  return FALSE;
}

static void
dispose (GObject *object)
{
  OrpleInspector *inspector = ORPLE_INSPECTOR (object);
  g_ptr_array_set_size (inspector->fields, 0);
  g_clear_handle_id (&inspector->building, g_source_remove);
  G_OBJECT_CLASS (orple_inspector_parent_class)->dispose (object);
}

static void
finalize (GObject *object)
{
  OrpleInspector *inspector = ORPLE_INSPECTOR (object);
  g_ptr_array_unref (inspector->fields);
  g_array_unref (inspector->form);
  g_free (inspector->shape);
  g_object_unref (inspector->session);
  G_OBJECT_CLASS (orple_inspector_parent_class)->finalize (object);
}

static void
orple_inspector_class_init (OrpleInspectorClass *class)
{
  G_OBJECT_CLASS (class)->dispose = dispose;
  G_OBJECT_CLASS (class)->finalize = finalize;
}

static void
orple_inspector_init (OrpleInspector *inspector)
{
  GtkWidget *page = gtk_box_new (GTK_ORIENTATION_VERTICAL, 10);
  inspector->fields = g_ptr_array_new ();
  inspector->buttons = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2);
  inspector->title = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                   PANGO_ELLIPSIZE_END, "margin-start", 6, NULL);
  inspector->help = orple_paragraph_new ("", "dim-label");
  inspector->error = orple_paragraph_new ("", "fault");
  inspector->warning = orple_paragraph_new ("", "caution");
  inspector->list = gtk_box_new (GTK_ORIENTATION_VERTICAL, 5);
  gtk_widget_add_css_class (GTK_WIDGET (inspector), "inspector");
  gtk_widget_add_css_class (inspector->buttons, "pane-bar");
  gtk_widget_add_css_class (inspector->title, "heading");
  gtk_widget_add_css_class (page, "page");
  g_object_set (inspector, "orientation", GTK_ORIENTATION_VERTICAL, "width-request", WIDTH,
                "hexpand", FALSE, NULL);

  gtk_box_append (GTK_BOX (inspector->buttons), inspector->title);
  gtk_box_append (GTK_BOX (page), inspector->help);
  gtk_box_append (GTK_BOX (page), inspector->error);
  gtk_box_append (GTK_BOX (page), inspector->warning);
  gtk_box_append (GTK_BOX (page), inspector->list);
  gtk_box_append (GTK_BOX (inspector), inspector->buttons);
  gtk_box_append (GTK_BOX (inspector),
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", page, "vexpand", TRUE,
                                "hscrollbar-policy", GTK_POLICY_NEVER, NULL));

  GtkEventController *events = gtk_event_controller_legacy_new ();
  gtk_event_controller_set_propagation_phase (events, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (events, "event", G_CALLBACK (on_event), inspector);
  gtk_widget_add_controller (GTK_WIDGET (inspector), events);
}

static GtkWidget *
add_button (OrpleInspector *inspector, GtkWidget *button, GtkWidget *canvas, const char *action)
{
  orple_bar_add_command (inspector->buttons, button, canvas, action);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (show_heading), inspector);
  return button;
}

GtkWidget *
orple_inspector_new (OrpleSession *session, GtkWidget *canvas, OrpleViewer *viewer)
{
  OrpleInspector *inspector = g_object_new (ORPLE_TYPE_INSPECTOR, NULL);
  inspector->viewer = viewer;
  inspector->session = g_object_ref (session);
  inspector->enter = add_button (inspector, gtk_button_new_from_icon_name ("orple-group-symbolic"),
                                 canvas, "canvas.enter");
  inspector->bypass
    = add_button (inspector, orple_toggle_new ("orple-bypass-symbolic"), canvas, "canvas.bypass");
  inspector->result
    = add_button (inspector, orple_toggle_new ("orple-output-symbolic"), canvas, "canvas.result");
  g_signal_connect_object (session, "changed", G_CALLBACK (follow), inspector, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selected", G_CALLBACK (follow), inspector, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "timed", G_CALLBACK (on_timed), inspector, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "learned", G_CALLBACK (on_learned), inspector,
                           G_CONNECT_SWAPPED);
  follow (inspector);
  return GTK_WIDGET (inspector);
}
