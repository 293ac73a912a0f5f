/* The pointer on the canvas. Cards move in the diagram while they are dragged, and the document
 * gets one edit at the end. */
#include "ui/canvas-private.h"

enum { LEAST_TRAVEL = 4, INSERT_INSET = 2 };

void
orple_canvas_end_drag (OrpleCanvas *canvas, gboolean puts_back)
{
  OrpleDrag *drag = &canvas->drag;
  for (guint i = 0; puts_back && drag->boxes != NULL && i < drag->boxes->len; i++)
    orple_card_at (drag->cards, i)->box = g_array_index (drag->boxes, OrpleBox, i);

  g_clear_pointer (&drag->cards, g_ptr_array_unref);
  g_clear_pointer (&drag->boxes, g_array_unref);
  g_clear_pointer (&drag->stroke, g_array_unref);
  g_free (drag->refusal);
  *drag = (OrpleDrag){ ORPLE_DRAG_NONE };
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static void
select_pressed (OrpleCanvas *canvas, OrpleCard *card, gboolean extends)
{
  g_autoptr (GPtrArray) selection = orple_session_selection (canvas->session);
  const gboolean was_selected = g_ptr_array_remove (selection, card);
  if (!extends && !was_selected) {
    orple_session_show (canvas->session, card);
    return;
  }
  if (!extends || !was_selected)
    g_ptr_array_add (selection, card);
  orple_session_select (canvas->session, selection);
}

/* The selection, and what is in its frames. */
static GPtrArray *
moving_cards (OrpleCanvas *canvas)
{
  GPtrArray *cards = orple_session_selection (canvas->session);
  for (guint i = 0; i < cards->len && orple_card_at (cards, i)->kind == ORPLE_CARD_FRAME; i++) {
    g_autoptr (GPtrArray) members
      = orple_frame_members (orple_canvas_diagram (canvas), orple_card_at (cards, i));
    for (guint j = 0; j < members->len; j++) {
      if (!g_ptr_array_find (cards, orple_card_at (members, j), NULL))
        g_ptr_array_add (cards, orple_card_at (members, j));
    }
  }
  return cards;
}

static void
press_card (OrpleCanvas *canvas, OrpleCard *card)
{
  OrpleDrag *drag = &canvas->drag;
  const OrpleBox box = card->box;
  const gboolean is_on_grip = card->kind < ORPLE_CARD_INPUT
                              && drag->start.x > box.x + box.width - ORPLE_GRIP
                              && drag->start.y > box.y + box.height - ORPLE_GRIP;
  select_pressed (canvas, card, drag->extends);

  drag->kind = is_on_grip ? ORPLE_DRAG_RESIZE : ORPLE_DRAG_MOVE;
  drag->card = card;
  drag->cards = is_on_grip ? g_ptr_array_new () : moving_cards (canvas);
  g_ptr_array_remove (drag->cards, card);
  g_ptr_array_insert (drag->cards, 0, card);
  drag->boxes = g_array_new (FALSE, FALSE, sizeof (OrpleBox));
  for (guint i = 0; i < drag->cards->len; i++)
    g_array_append_val (drag->boxes, orple_card_at (drag->cards, i)->box);
}

static void
follow_minimap (OrpleCanvas *canvas, OrplePoint screen)
{
  OrpleFlatCamera map;
  const OrpleBox box = orple_canvas_minimap (canvas, &map);
  if (box.width > 0)
    canvas->navigator.camera.centre
      = orple_camera_to_world (&map, (OrplePoint){ screen.x - box.x, screen.y - box.y });
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static void
on_begin (OrpleCanvas *canvas, double x, double y, GtkGesture *gesture)
{
  const GdkModifierType held
    = gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (gesture));
  const OrplePoint point = orple_camera_to_world (&canvas->navigator.camera, (OrplePoint){ x, y });
  OrpleDrag *drag = &canvas->drag;
  OrpleFlatCamera map;

  /* Leaving a text field commits it, so the diagram is looked at only afterwards. */
  gtk_widget_grab_focus (GTK_WIDGET (canvas));
  orple_canvas_end_drag (canvas, TRUE);
  *drag = (OrpleDrag){ .start = point,
                       .now = point,
                       .pressed = { x, y },
                       .extends = (held & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0 };
  const OrpleSocket *socket = orple_canvas_socket_at (canvas, point);
  OrpleCard *card = orple_canvas_card_at (canvas, point);

  if (gtk_gesture_single_get_current_button (GTK_GESTURE_SINGLE (gesture))
      == GDK_BUTTON_SECONDARY) {
    drag->kind = ORPLE_DRAG_CUT;
    drag->stroke = g_array_new (FALSE, FALSE, sizeof (OrplePoint));
    g_array_append_val (drag->stroke, point);
  } else if (orple_box_has (orple_canvas_minimap (canvas, &map), drag->pressed)) {
    drag->kind = ORPLE_DRAG_MINIMAP;
    follow_minimap (canvas, drag->pressed);
  } else if ((held & GDK_ALT_MASK) != 0) {
    drag->kind = ORPLE_DRAG_PAN;
  } else if (socket != NULL) {
    drag->kind = ORPLE_DRAG_WIRE;
    drag->lifted = socket->source != NULL ? socket : NULL;
    drag->from = socket->source != NULL ? socket->source : socket;
  } else if (card != NULL) {
    press_card (canvas, card);
  } else {
    drag->kind = ORPLE_DRAG_BOX;
    drag->cards = drag->extends ? orple_session_selection (canvas->session) : g_ptr_array_new ();
  }
}

static const OrpleSocket *
wire_under (const OrpleCanvas *canvas, const OrpleCard *card)
{
  const OrpleDiagram *diagram = orple_canvas_diagram (canvas);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *input = orple_socket_at (diagram->wires, i);
    if (orple_wire_meets_box (input, orple_box_grow (card->box, -INSERT_INSET))
        && orple_can_insert (diagram, card, input))
      return input;
  }
  return NULL;
}

static void
follow_move (OrpleCanvas *canvas)
{
  enum { LEAST_SIZE = 3 * ORPLE_GRID };
  OrpleDrag *drag = &canvas->drag;
  const OrpleBox first = g_array_index (drag->boxes, OrpleBox, 0);
  const OrplePoint travel = { drag->now.x - drag->start.x, drag->now.y - drag->start.y };

  if (drag->kind == ORPLE_DRAG_RESIZE) {
    drag->card->box.width = MAX (orple_canvas_snap (canvas, first.width + travel.x), LEAST_SIZE);
    drag->card->box.height = MAX (orple_canvas_snap (canvas, first.height + travel.y), LEAST_SIZE);
    return;
  }

  const OrplePoint step = { orple_canvas_snap (canvas, first.x + travel.x) - first.x,
                            orple_canvas_snap (canvas, first.y + travel.y) - first.y };
  for (guint i = 0; i < drag->cards->len; i++) {
    orple_card_at (drag->cards, i)->box.x = g_array_index (drag->boxes, OrpleBox, i).x + step.x;
    orple_card_at (drag->cards, i)->box.y = g_array_index (drag->boxes, OrpleBox, i).y + step.y;
  }
  drag->target = drag->cards->len == 1 ? wire_under (canvas, drag->card) : NULL;
}

/* Anywhere on a card will do: the wire goes to the socket that suits it best. */
static const OrpleSocket *
socket_for_wire (const OrpleCanvas *canvas, const OrpleCard *card)
{
  const OrpleDrag *drag = &canvas->drag;
  const OrpleSocket *socket = orple_canvas_socket_at (canvas, drag->now);
  if (socket != NULL && socket->is_output != drag->from->is_output)
    return socket;
  if (card == NULL || card == drag->from->card)
    return NULL;
  if (!drag->from->is_output)
    return card->outputs->len > 0 ? orple_socket_at (card->outputs, 0) : NULL;
  if (!orple_type_has_pixels (drag->from->type) && drag->from->type != ORPLE_N_TYPES)
    return NULL;

  socket = orple_card_best_input (card, drag->from->type);
  return socket == NULL && card->inputs->len > 0 ? orple_socket_at (card->inputs, 0) : socket;
}

static void
follow_wire (OrpleCanvas *canvas)
{
  OrpleDrag *drag = &canvas->drag;
  drag->card = orple_canvas_card_at (canvas, drag->now);
  drag->target = socket_for_wire (canvas, drag->card);
  g_clear_pointer (&drag->refusal, g_free);
  if (drag->target == NULL)
    return;

  const OrpleSocket *output = drag->from->is_output ? drag->from : drag->target;
  const OrpleSocket *input = drag->from->is_output ? drag->target : drag->from;
  g_autofree char *refusal = orple_wire_refusal (output, input->card, input->type);
  drag->refusal = refusal != NULL ? orple_as_sentence (refusal) : NULL;
}

static void
follow_box (OrpleCanvas *canvas)
{
  const OrpleDrag *drag = &canvas->drag;
  const OrpleBox box = orple_box_between (drag->start, drag->now);
  const GPtrArray *cards = orple_canvas_diagram (canvas)->cards;
  g_autoptr (GPtrArray) selection = g_ptr_array_copy (drag->cards, NULL, NULL);

  for (guint i = 0; i < cards->len; i++) {
    OrpleCard *card = orple_card_at (cards, i);
    const gboolean has_title = orple_box_has (box, (OrplePoint){ card->box.x, card->box.y });
    if (orple_box_meets (box, card->box) && (card->kind != ORPLE_CARD_FRAME || has_title))
      g_ptr_array_add (selection, card);
  }
  orple_session_select (canvas->session, selection);
}

static void
on_update (OrpleCanvas *canvas, double across, double down)
{
  OrpleDrag *drag = &canvas->drag;
  const OrplePoint screen = { drag->pressed.x + across, drag->pressed.y + down };
  drag->now = orple_camera_to_world (&canvas->navigator.camera, screen);
  drag->has_moved |= hypot (across, down) >= LEAST_TRAVEL;

  switch (drag->has_moved ? drag->kind : ORPLE_DRAG_NONE) {
  case ORPLE_DRAG_NONE:
    return;
  case ORPLE_DRAG_PAN:
    canvas->navigator.camera.centre.x += drag->start.x - drag->now.x;
    canvas->navigator.camera.centre.y += drag->start.y - drag->now.y;
    break;
  case ORPLE_DRAG_MINIMAP:
    follow_minimap (canvas, screen);
    break;
  case ORPLE_DRAG_BOX:
    follow_box (canvas);
    break;
  case ORPLE_DRAG_MOVE:
  case ORPLE_DRAG_RESIZE:
    follow_move (canvas);
    break;
  case ORPLE_DRAG_WIRE:
    follow_wire (canvas);
    break;
  case ORPLE_DRAG_CUT:
    g_array_append_val (drag->stroke, drag->now);
    break;
  }
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static void
drop_cards (OrpleCanvas *canvas)
{
  const OrpleDrag *drag = &canvas->drag;
  OrpleEdit *edit = orple_session_begin (canvas->session);
  for (guint i = 0; i < drag->cards->len; i++)
    orple_edit_move (edit, orple_card_at (drag->cards, i), orple_card_at (drag->cards, i)->box);
  if (drag->target != NULL)
    orple_edit_insert (edit, drag->card, drag->target);
  orple_session_commit (canvas->session, edit, NULL);
}

static void
drop_wire (OrpleCanvas *canvas, OrplePoint screen)
{
  const OrpleDrag *drag = &canvas->drag;
  if (drag->refusal != NULL) {
    orple_session_say (canvas->session, "%s", drag->refusal);
  } else if (drag->target == NULL && drag->lifted == NULL) {
    if (drag->card == NULL || drag->card->kind < ORPLE_CARD_INPUT)
      orple_canvas_offer_types (canvas, screen, drag->from);
    else if (drag->from->is_output && drag->card != drag->from->card)
      orple_canvas_offer_wires (canvas, drag->card, drag->from);
  } else if (drag->target != drag->lifted) {
    OrpleEdit *edit = orple_session_begin (canvas->session);
    if (drag->lifted != NULL)
      orple_edit_connect (edit, NULL, drag->lifted->card->name, drag->lifted->name);
    if (drag->target != NULL) {
      const OrpleSocket *input = drag->from->is_output ? drag->target : drag->from;
      g_autofree char *source
        = orple_socket_source_text (drag->from->is_output ? drag->from : drag->target);
      orple_edit_connect (edit, source, input->card->name, input->name);
    }
    orple_session_commit (canvas->session, edit, NULL);
  }
}

static void
cut_wires (OrpleCanvas *canvas)
{
  const OrpleDiagram *diagram = orple_canvas_diagram (canvas);
  OrpleEdit *edit = orple_edit_new (diagram);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const OrpleSocket *input = orple_socket_at (diagram->wires, i);
    if (orple_wire_crosses (input, canvas->drag.stroke))
      orple_edit_connect (edit, NULL, input->card->name, input->name);
  }
  orple_session_commit (canvas->session, edit, NULL);
}

static void
end_click (OrpleCanvas *canvas)
{
  const OrpleDrag *drag = &canvas->drag;
  OrpleCard *card = orple_canvas_card_at (canvas, drag->start);

  if (drag->kind == ORPLE_DRAG_CUT && card == NULL) {
    orple_canvas_offer_types (canvas, drag->pressed, NULL);
  } else if (drag->kind == ORPLE_DRAG_CUT) {
    select_pressed (canvas, card, FALSE);
    orple_canvas_show_menu (canvas, drag->pressed);
  } else if (drag->kind == ORPLE_DRAG_WIRE && orple_type_has_pixels (drag->from->type)
             && drag->from->is_output) {
    orple_session_view (canvas->session, 0, drag->from);
  } else if ((drag->kind == ORPLE_DRAG_MOVE || drag->kind == ORPLE_DRAG_BOX) && !drag->extends) {
    orple_session_show (canvas->session, drag->card);
  }
}

static void
on_end (OrpleCanvas *canvas, double across, double down)
{
  const OrpleDrag *drag = &canvas->drag;
  if (!drag->has_moved)
    end_click (canvas);
  else if (drag->kind == ORPLE_DRAG_MOVE || drag->kind == ORPLE_DRAG_RESIZE)
    drop_cards (canvas);
  else if (drag->kind == ORPLE_DRAG_WIRE)
    drop_wire (canvas, (OrplePoint){ drag->pressed.x + across, drag->pressed.y + down });
  else if (drag->kind == ORPLE_DRAG_CUT)
    cut_wires (canvas);
  orple_canvas_end_drag (canvas, FALSE);
}

static void
on_release (OrpleCanvas *canvas, int n_presses, double x, double y)
{
  const OrpleCard *card = orple_canvas_card_at (
    canvas, orple_camera_to_world (&canvas->navigator.camera, (OrplePoint){ x, y }));
  if (n_presses == 2 && card != NULL && card == orple_session_active (canvas->session))
    gtk_widget_activate_action (
      GTK_WIDGET (canvas),
      orple_card_is_group (orple_canvas_diagram (canvas), card) ? "canvas.enter" : "win.inspect",
      NULL);
}

void
orple_canvas_attach_gestures (OrpleCanvas *canvas)
{
  static const guint buttons[] = { GDK_BUTTON_PRIMARY, GDK_BUTTON_SECONDARY };
  for (gsize i = 0; i < G_N_ELEMENTS (buttons); i++)
    orple_take_drags (GTK_WIDGET (canvas), buttons[i], G_CALLBACK (on_begin),
                      G_CALLBACK (on_update), G_CALLBACK (on_end), canvas);

  GtkGesture *click = gtk_gesture_click_new ();
  g_signal_connect_swapped (click, "released", G_CALLBACK (on_release), canvas);
  gtk_widget_add_controller (GTK_WIDGET (canvas), GTK_EVENT_CONTROLLER (click));
}
