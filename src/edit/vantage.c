#include "edit/vantage.h"

#include "edit/form.h"

#define RENDER "render"

typedef struct {
  const char *port;
  double value;
} Setting;

static gboolean
has_camera (const OrpleCard *card)
{
  const OrplePort *ports = card != NULL ? card->signature.inputs : NULL;
  return ports != NULL && orple_ports_find (ports, "azimuth") >= 0
         && orple_ports_find (ports, "elevation") >= 0 && orple_ports_find (ports, "distance") >= 0;
}

const OrpleCard *
orple_camera_card (const OrpleDiagram *diagram, const OrpleSocket *shown, const OrpleCard *selected)
{
  if (has_camera (selected))
    return selected;

  g_autoptr (GPtrArray) found = g_ptr_array_new ();
  g_ptr_array_add (found, shown->card);
  for (guint i = 0; i < found->len; i++) {
    for (guint j = 0; j < diagram->wires->len; j++) {
      const OrpleSocket *wire = orple_socket_at (diagram->wires, j);
      const gboolean leads_on
        = i == 0 ? wire->source == shown : wire->source->card == orple_card_at (found, i);
      if (leads_on && has_camera (wire->card))
        return wire->card;
      if (leads_on && !g_ptr_array_find (found, wire->card, NULL))
        g_ptr_array_add (found, wire->card);
    }
  }
  return NULL;
}

/* Five digits put everything within a tenth of a pixel. */
static char *
print_value (double value)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup (isnan (value) ? "auto"
                                 : g_ascii_formatd (digits, sizeof digits, "%.5g", value + 0.0));
}

static void
enter (OrpleEdit *edit, const OrpleCard *card, const char *port, const char *text, int frame)
{
  const OrpleDiagram *diagram = edit->diagram;
  g_autoptr (GArray) form = orple_form_new (diagram, card, frame);
  for (guint i = 0; i < form->len; i++) {
    const OrpleEntry *entry = &g_array_index (form, OrpleEntry, i);
    if ((entry->kind != ORPLE_ENTRY_PORT && entry->kind != ORPLE_ENTRY_DEFAULT)
        || !g_str_equal (entry->port.name, port))
      continue;
    const OrpleCard *source = orple_diagram_card (diagram, entry->source);
    if (source != NULL && source->kind == ORPLE_CARD_INPUT
        && diagram->graph == diagram->graph->file)
      enter (edit, source, "default", text, frame);
    else
      orple_edit_enter (edit, entry, text, NULL);
  }
}

static void
set_number (OrpleEdit *edit, const char *node, Setting setting)
{
  g_autofree char *text = print_value (setting.value);
  orple_edit_set (edit, node, &(OrplePort) ORPLE_NUMBER (setting.port), text);
}

static const char *
add_render (OrpleEdit *edit, const OrpleSocket *shown, OrpleSize size)
{
  enum { RIGHT = ORPLE_CARD_WIDTH + 5 * ORPLE_GRID, HEIGHT = 8 * ORPLE_GRID };
  const OrpleBox wish
    = { shown->card->box.x + RIGHT, shown->card->box.y, ORPLE_CARD_WIDTH, HEIGHT };
  g_autofree char *source = orple_socket_source_text (shown);
  const char *name
    = orple_edit_add_node (edit, RENDER, RENDER, orple_diagram_find_room (edit->diagram, wish));
  orple_edit_connect (edit, source, name, "heights");
  set_number (edit, name, (Setting){ "width", (double) size.width });
  set_number (edit, name, (Setting){ "height", (double) size.height });
  return name;
}

const char *
orple_edit_set_camera (OrpleEdit *edit, const OrpleCard *card, const OrpleSocket *shown,
                       OrpleCamera camera, OrpleSize size, int frame)
{
  const Setting settings[] = {
    { "azimuth", camera.azimuth },   { "elevation", camera.elevation },
    { "distance", camera.distance }, { "field-of-view", camera.field_of_view },
    { "target-x", camera.target_x }, { "target-y", camera.target_y },
    { "target-z", camera.target_z }, { "exaggeration", camera.exaggeration },
  };
  const char *name = card != NULL ? card->name : add_render (edit, shown, size);
  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++) {
    g_autofree char *text = print_value (settings[i].value);
    if (card != NULL)
      enter (edit, card, settings[i].port, text, frame);
    else
      set_number (edit, name, settings[i]);
  }
  return name;
}
