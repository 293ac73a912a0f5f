/* Adding cards and wires through pickers, and by dropping files. */
#include "ui/canvas-private.h"
#include "ui/choices.h"
#include "ui/drop.h"

/* Wires the new node to the socket that the wire was pulled from, if that is still there. */
static void
wire_to_hanging (const OrpleCanvas *canvas, OrpleEdit *edit, const char *name)
{
  const OrpleDiagram *diagram = edit->diagram;
  const OrpleTree *node = orple_edit_node (edit, name);
  OrpleSignature signature;
  if (canvas->hanging_card == NULL
      || !orple_signature_find (&signature, diagram->library, diagram->graph, node, NULL))
    return;

  const OrpleSocket *output
    = canvas->hanging_port == NULL ? orple_diagram_source (diagram, canvas->hanging_card) : NULL;
  const OrplePort *port
    = output != NULL ? orple_signature_best_input (&signature, output->type) : NULL;
  if (port != NULL)
    orple_edit_connect (edit, canvas->hanging_card, name, port->name);
  else if (canvas->hanging_port != NULL
           && orple_diagram_card (diagram, canvas->hanging_card) != NULL)
    orple_edit_connect (edit, name, canvas->hanging_card, canvas->hanging_port);
}

static void
on_type_picked (OrpleCanvas *canvas, const char *id, const char *detail)
{
  enum { FRAME_WIDTH = 18 * ORPLE_GRID, FRAME_HEIGHT = 8 * ORPLE_GRID };
  OrpleEdit *edit = orple_session_begin (canvas->session);
  const OrplePoint at = canvas->add_at;
  const char *name = NULL;

  if (detail == NULL) {
    name = orple_edit_add_node (edit, id, id, at);
    wire_to_hanging (canvas, edit, name);
  } else if (g_str_equal (detail, ORPLE_PICK_INPUT)) {
    name = orple_edit_add_input (edit, orple_names_find (orple_type_names, id), at);
  } else if (g_str_equal (detail, ORPLE_PICK_NOTE)) {
    name = orple_edit_add_note (edit, at);
  } else {
    name = orple_edit_add_frame (edit, (OrpleBox){ at.x, at.y, FRAME_WIDTH, FRAME_HEIGHT });
  }
  orple_session_commit_and_show (canvas->session, edit, name);
  if (g_strcmp0 (detail, ORPLE_PICK_NOTE) == 0 || g_strcmp0 (detail, ORPLE_PICK_FRAME) == 0)
    gtk_widget_activate_action (GTK_WIDGET (canvas), "win.inspect", NULL);
}

static void
hang_from (OrpleCanvas *canvas, char *card, const char *port)
{
  g_free (canvas->hanging_card);
  g_free (canvas->hanging_port);
  canvas->hanging_card = card;
  canvas->hanging_port = g_strdup (port);
}

void
orple_canvas_offer_types (OrpleCanvas *canvas, OrplePoint screen, const OrpleSocket *socket)
{
  /* A node for a wire is placed so that its socket is at the wire's end. */
  const OrplePoint point = orple_camera_to_world (&canvas->navigator.camera, screen);
  const double left = socket != NULL && !socket->is_output ? ORPLE_CARD_WIDTH : 0;
  const double above
    = socket != NULL ? ORPLE_CARD_HEADER + ORPLE_CARD_PICTURE + ORPLE_CARD_ROW / 2 : 0;
  canvas->add_at = (OrplePoint){ orple_canvas_snap (canvas, point.x - left),
                                 orple_canvas_snap (canvas, point.y - above) };
  if (socket == NULL && !canvas->navigator.has_pointer)
    canvas->add_at = orple_diagram_find_room (
      orple_canvas_diagram (canvas),
      (OrpleBox){ point.x, point.y, ORPLE_CARD_WIDTH, ORPLE_CARD_WIDTH });

  if (socket == NULL || socket->is_output)
    hang_from (canvas, socket != NULL ? orple_socket_source_text (socket) : NULL, NULL);
  else
    hang_from (canvas, g_strdup (socket->card->name), socket->name);

  OrplePicker *picker = orple_type_picker_new (orple_canvas_diagram (canvas), socket);
  g_signal_connect_swapped (picker, "picked", G_CALLBACK (on_type_picked), canvas);
  orple_pop_up (GTK_POPOVER (picker), GTK_WIDGET (canvas), &screen);
}

static void
on_wire_picked (OrpleCanvas *canvas, const char *source, const char *port)
{
  if (orple_diagram_card (orple_canvas_diagram (canvas), canvas->hanging_card) == NULL)
    return;
  OrpleEdit *edit = orple_session_begin (canvas->session);
  orple_edit_connect (edit, source, canvas->hanging_card, port);
  orple_session_commit (canvas->session, edit, NULL);
}

void
orple_canvas_offer_wires (OrpleCanvas *canvas, const OrpleCard *card, const OrpleSocket *output)
{
  const OrpleDiagram *diagram = orple_canvas_diagram (canvas);
  g_autofree char *source = output != NULL ? orple_socket_source_text (output) : NULL;
  OrplePicker *picker
    = orple_picker_new (output != NULL ? _ ("Search ports") : _ ("Type a port and a source"));

  for (const OrplePort *port = card->signature.inputs; port != NULL && port->name != NULL; port++) {
    g_autofree char *refusal
      = output != NULL ? orple_wire_refusal (output, card, port->type) : NULL;
    if (output == NULL)
      orple_picker_add_sources (picker, diagram, card, port);
    else if (refusal == NULL)
      orple_picker_add (picker, (OrplePick){ port->name, orple_card_port_help (card, port), NULL,
                                             source, port->name });
  }

  const OrpleBox box = orple_camera_to_screen (&canvas->navigator.camera, card->box);
  const OrplePoint at = { CLAMP (box.x, 0, canvas->navigator.camera.width - 1),
                          CLAMP (box.y + box.height, 0, canvas->navigator.camera.height - 1) };
  hang_from (canvas, g_strdup (card->name), NULL);
  g_signal_connect_swapped (picker, "picked", G_CALLBACK (on_wire_picked), canvas);
  orple_pop_up (GTK_POPOVER (picker), GTK_WIDGET (canvas), &at);
}

static gboolean
on_drop (OrpleCanvas *canvas, const GValue *value, double x, double y)
{
  g_auto (GStrv) paths = orple_dropped_paths (value);
  const OrplePoint point = orple_camera_to_world (&canvas->navigator.camera, (OrplePoint){ x, y });
  orple_session_add_files (
    canvas->session, (const char *const *) paths,
    (OrplePoint){ orple_canvas_snap (canvas, point.x), orple_canvas_snap (canvas, point.y) });
  return paths[0] != NULL;
}

void
orple_canvas_attach_drop (OrpleCanvas *canvas)
{
  orple_take_dropped_files (GTK_WIDGET (canvas), G_CALLBACK (on_drop));
}
