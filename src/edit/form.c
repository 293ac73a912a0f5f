#include "edit/form.h"

#include "base/i18n.h"
#include "edit/edit-private.h"

static void
clear_entry (OrpleEntry *entry)
{
  g_free (entry->text);
}

static void
add (GArray *form, OrpleEntry entry, const OrpleTree *value)
{
  /* Strokes are not typed, and there may be megabytes of them. */
  if (value != NULL)
    entry.text = entry.port.type == ORPLE_TYPE_STROKES ? g_strdup ("") : orple_tree_to_text (value);
  entry.is_for_features
    = entry.card != NULL && entry.card->outputs->len > 0
      && orple_type_has_features (orple_socket_at (entry.card->outputs, 0)->type);
  g_array_append_val (form, entry);
}

static void
add_key (GArray *form, OrpleEntryKind kind, const char *label, const OrpleCard *card,
         OrplePort port)
{
  add (form, (OrpleEntry){ kind, NULL, label, port.help, card, port },
       orple_tree_get (card->tree, port.name));
}

static gboolean
is_number (OrpleType type)
{
  return type == ORPLE_TYPE_NUMBER || type == ORPLE_TYPE_INT;
}

static OrplePort
text_port (const char *key)
{
  return (OrplePort) ORPLE_PORT (TEXT, key);
}

gboolean
orple_type_takes_sample (OrpleType type)
{
  return type == ORPLE_TYPE_IMAGE || type == ORPLE_TYPE_STACK || orple_type_has_features (type);
}

/* The value that an input has in the editor. Within a group, pictures come from outside. */
static void
add_value (GArray *form, const OrpleDiagram *diagram, const OrpleCard *card, const char *heading,
           const char *label)
{
  OrplePort port = diagram->graph->inputs[orple_ports_find (diagram->graph->inputs, card->name)];
  const char *help = port.help;
  const gboolean is_picture = orple_type_has_pixels (port.type) && port.initial == NULL;
  if (is_picture
      && (!orple_type_takes_sample (port.type) || diagram->graph != diagram->graph->file))
    return;

  port = is_picture ? orple_sample_port (port.type) : port;
  port.name = is_picture ? "sample" : "default";
  add (form,
       (OrpleEntry){
         is_picture ? ORPLE_ENTRY_KEY : ORPLE_ENTRY_DEFAULT, heading, label, help, card, port,
         .takes_keys = is_number (port.type) && diagram->graph == diagram->graph->file },
       is_picture ? orple_tree_get (card->tree, port.name) : NULL);
}

static void
add_input (GArray *form, const OrpleDiagram *diagram, const OrpleCard *card)
{
  const OrpleType type = orple_socket_at (card->outputs, 0)->type;
  add_value (form, diagram, card, NULL,
             orple_type_has_pixels (type) ? _ ("Sample") : _ ("Default"));
  if (type == ORPLE_TYPE_NUMBER || type == ORPLE_TYPE_INT || type == ORPLE_TYPE_NUMBERS) {
    add_key (form, ORPLE_ENTRY_KEY, _ ("Minimum"), card,
             (OrplePort) ORPLE_PORT (TEXT, "min", .help = _ ("The least value that is accepted.")));
    add_key (
      form, ORPLE_ENTRY_KEY, _ ("Maximum"), card,
      (OrplePort) ORPLE_PORT (TEXT, "max", .help = _ ("The greatest value that is accepted.")));
    add_key (form, ORPLE_ENTRY_KEY, _ ("Slider"), card,
             (OrplePort) ORPLE_NUMBERS (
               "slider", .help = _ ("The two ends of its slider, such as [0, 10].")));
  }
  add_key (form, ORPLE_ENTRY_PROSE, _ ("Help"), card, text_port ("doc"));
}

/* A key is shown exactly, and what lies between keys to four digits. */
static void
show_keys (OrpleEntry *entry, const OrpleDiagram *diagram)
{
  const OrpleSocket *source
    = entry->source != NULL ? orple_diagram_source (diagram, entry->source) : NULL;
  g_autoptr (GArray) keys
    = source != NULL && entry->takes_keys ? orple_card_keys (source->card) : NULL;
  if (keys == NULL)
    return;

  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  double value = orple_card_value_at (source->card, entry->frame);
  entry->keyed = source->card;
  entry->source = NULL;
  entry->is_key = orple_card_has_key_at (entry->keyed, entry->frame);
  if (entry->port.type == ORPLE_TYPE_INT)
    value = floor (value + 0.5);
  else if (!entry->is_key)
    value = g_ascii_strtod (g_ascii_formatd (digits, sizeof digits, "%.4g", value), NULL);
  orple_take_text (&entry->text, orple_number_print (value));
}

static OrpleEntry *
add_port (GArray *form, const OrpleDiagram *diagram, const OrpleCard *card, const OrplePort *port,
          int frame)
{
  const char *source = orple_tree_get_text (orple_tree_get (card->tree, "in"), port->name);
  add (form,
       (OrpleEntry){ ORPLE_ENTRY_PORT, NULL, port->name, orple_card_port_help (card, port), card,
                     *port, .source = source, .frame = frame,
                     .takes_keys = is_number (port->type) },
       orple_tree_get (orple_tree_get (card->tree, "set"), port->name));
  show_keys (&g_array_index (form, OrpleEntry, form->len - 1), diagram);
  return &g_array_index (form, OrpleEntry, form->len - 1);
}

/* Each node of keys, as the first port that it feeds. */
static void
add_animated (GArray *form, const OrpleDiagram *diagram, int frame)
{
  g_autoptr (GPtrArray) keyed = orple_keyed_cards (diagram, NULL);
  for (guint i = 0; i < diagram->wires->len && keyed->len > 0; i++) {
    const OrpleSocket *input = orple_socket_at (diagram->wires, i);
    const OrplePort *ports = input->card->signature.inputs;
    if (!is_number (input->type) || !g_ptr_array_remove (keyed, input->source->card))
      continue;
    OrpleEntry *entry
      = add_port (form, diagram, input->card, &ports[orple_ports_find (ports, input->name)], frame);
    entry->heading = _ ("Animated");
    entry->label = input->source->card->name;
  }
}

static void
add_node (GArray *form, const OrpleDiagram *diagram, const OrpleCard *card, int frame)
{
  for (const OrplePort *port = card->signature.inputs; port != NULL && port->name != NULL; port++)
    add_port (form, diagram, card, port, frame);
  add_key (form, ORPLE_ENTRY_PROSE, _ ("Note"), card, text_port ("note"));
}

static void
add_graph (GArray *form, const OrpleDiagram *diagram, int frame)
{
  const OrpleGraph *graph = diagram->graph;
  for (const OrplePort *port = graph->inputs; port->name != NULL; port++)
    add_value (form, diagram, orple_diagram_card (diagram, port->name), _ ("Inputs"), port->name);
  add_animated (form, diagram, frame);

  const OrpleTree *results = orple_graph_outputs (graph);
  for (guint i = 0; i < orple_tree_length (results); i++) {
    const OrpleTree *result = orple_tree_at (results, i);
    add (form,
         (OrpleEntry){ ORPLE_ENTRY_RESULT, _ ("Outputs"), result->text,
                       _ ("The name of this output."), NULL, text_port (""),
                       g_strdup (result->key) },
         NULL);
  }

  add (form, (OrpleEntry){ ORPLE_ENTRY_KEY, _ ("About"), _ ("Title"), .port = text_port ("title") },
       orple_tree_get (graph->root, "title"));
  add (form, (OrpleEntry){ ORPLE_ENTRY_PROSE, _ ("About"), _ ("Help"), .port = text_port ("doc") },
       orple_tree_get (graph->root, "doc"));
}

void
orple_form_add_timeline (GArray *form, const OrpleDiagram *diagram)
{
  const OrpleTree *timeline = orple_tree_get (diagram->graph->file->root, "timeline");
  guint place = 0;
  while (place < form->len && g_array_index (form, OrpleEntry, place).card != NULL)
    place++;
  for (const OrplePort *port = orple_timeline_ports; port->name != NULL; port++) {
    const OrpleTree *value = orple_tree_get (timeline, port->name);
    const OrpleEntry entry = { ORPLE_ENTRY_TIMELINE,
                               _ ("Timeline"),
                               port->name,
                               _ (port->help),
                               NULL,
                               *port,
                               value != NULL ? orple_tree_to_text (value) : NULL };
    g_array_insert_val (form, place++, entry);
  }
}

GArray *
orple_form_new (const OrpleDiagram *diagram, const OrpleCard *card, int frame)
{
  GArray *form = g_array_new (FALSE, FALSE, sizeof (OrpleEntry));
  g_array_set_clear_func (form, (GDestroyNotify) clear_entry);
  if (card != NULL && card->kind >= ORPLE_CARD_INPUT)
    add (form,
         (OrpleEntry){ ORPLE_ENTRY_NAME, NULL, _ ("Name"), NULL, card, text_port (""),
                       g_strdup (card->name) },
         NULL);

  if (card == NULL)
    add_graph (form, diagram, frame);
  else if (card->kind == ORPLE_CARD_NODE)
    add_node (form, diagram, card, frame);
  else if (card->kind == ORPLE_CARD_INPUT)
    add_input (form, diagram, card);
  else if (card->kind == ORPLE_CARD_NOTE)
    add_key (form, ORPLE_ENTRY_PROSE, _ ("Text"), card, text_port ("text"));
  else
    add_key (form, ORPLE_ENTRY_KEY, _ ("Title"), card, text_port ("title"));
  for (guint i = 0; i < form->len; i++)
    g_array_index (form, OrpleEntry, i).frame = frame;
  return form;
}

char *
orple_form_shape (const GArray *form)
{
  GString *shape = g_string_new (NULL);
  for (guint i = 0; i < form->len; i++) {
    const OrpleEntry *entry = &g_array_index (form, OrpleEntry, i);
    const OrplePort *port = &entry->port;
    g_autofree char *choices
      = port->choices != NULL ? g_strjoinv (" ", (char **) port->choices) : g_strdup ("");
    g_string_append_printf (shape, "%d %d %s %d %d %a %a %a %a %s\n", entry->kind,
                            entry->card != NULL ? (int) entry->card->index : -1, port->name,
                            port->type, port->automatic, port->min, port->max, port->slider[0],
                            port->slider[1], choices);
  }
  return g_string_free (shape, FALSE);
}

/* A port that is wired to an input of the graph starts from that input's default. */
static const char *
text_in_force (const OrpleEntry *entry, const OrpleGraph *graph)
{
  const int input = entry->source != NULL ? orple_ports_find (graph->inputs, entry->source) : -1;
  const char *text = input >= 0 ? graph->inputs[input].initial : entry->text;
  return text != NULL ? text : entry->port.initial;
}

gboolean
orple_edit_toggle_key (OrpleEdit *edit, const OrpleEntry *entry, GError **error)
{
  const char *text = text_in_force (entry, edit->diagram->graph);
  OrpleKeyframe key = { entry->frame };
  if (text == NULL || !orple_number_parse (text, &key.value))
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("give '%s' a number first"), entry->label);

  if (entry->kind == ORPLE_ENTRY_DEFAULT)
    orple_edit_animate_input (edit, entry->card, key);
  else if (entry->keyed == NULL)
    orple_edit_animate (edit, entry->card, &entry->port, key);
  else if (entry->is_key)
    orple_edit_remove_key (edit, entry->keyed, entry->frame);
  else
    orple_edit_put_key (edit, entry->keyed, key);
  return TRUE;
}

static void
enter_port (OrpleEdit *edit, const OrpleEntry *entry, const char *text)
{
  OrpleKeyframe key = { entry->frame };
  if (entry->keyed != NULL && text != NULL && orple_number_parse (text, &key.value)) {
    orple_edit_put_key (edit, entry->keyed, key);
    return;
  }
  if (entry->keyed != NULL)
    orple_edit_stop_animating (edit, entry->card, &entry->port, entry->keyed);
  orple_edit_set (edit, entry->card->name, &entry->port, text);
}

gboolean
orple_edit_enter (OrpleEdit *edit, const OrpleEntry *entry, const char *text, GError **error)
{
  switch (entry->kind) {
  case ORPLE_ENTRY_NAME:
    return text == NULL || orple_edit_rename (edit, entry->card, text, error);
  case ORPLE_ENTRY_RESULT:
    return text == NULL || orple_edit_rename_result (edit, entry->text, text, error);
  case ORPLE_ENTRY_PORT:
    enter_port (edit, entry, text);
    return TRUE;
  case ORPLE_ENTRY_TIMELINE:
    orple_put_in (edit->root, "timeline", entry->port.name,
                  orple_value_tree_new (entry->port.type, text));
    return TRUE;
  case ORPLE_ENTRY_DEFAULT:
    /* `auto` has to stay possible once it is no longer the default. */
    if (entry->port.automatic)
      orple_edit_set_key (edit, entry->card, "auto", ORPLE_TYPE_BOOL,
                          g_strcmp0 (text, "auto") != 0 ? "true" : NULL);
    break;
  case ORPLE_ENTRY_KEY:
  case ORPLE_ENTRY_PROSE:
    break;
  }
  orple_edit_set_key (edit, entry->card, entry->port.name, entry->port.type, text);
  return TRUE;
}
