/* The commands of the canvas. Most act on the selection. */
#include "edit/clipboard.h"
#include "edit/group.h"
#include "ui/canvas-private.h"
#include "ui/commands.h"
#include "ui/picker.h"

typedef enum { LEFT, RIGHT, UP, DOWN } Direction;

static OrpleSession *
session_of (GtkWidget *widget)
{
  return ORPLE_CANVAS (widget)->session;
}

static OrpleEdit *
begin (GtkWidget *widget)
{
  orple_canvas_end_drag (ORPLE_CANVAS (widget), TRUE);
  return orple_session_begin (session_of (widget));
}

static OrpleBox
bounds_of (const GPtrArray *cards)
{
  OrpleBox bounds = { 0 };
  for (guint i = 0; i < cards->len; i++)
    bounds = orple_box_union (bounds, orple_card_at (cards, i)->box);
  return bounds;
}

static void
add (GtkWidget *widget, int unused)
{
  orple_canvas_offer_types (ORPLE_CANVAS (widget),
                            orple_navigator_focus (&ORPLE_CANVAS (widget)->navigator), NULL);
}

static void
wire (GtkWidget *widget, int unused)
{
  const OrpleCard *card = orple_session_active (session_of (widget));
  if (card != NULL && card->kind == ORPLE_CARD_NODE)
    orple_canvas_offer_wires (ORPLE_CANVAS (widget), card, NULL);
}

static void
inspect (GtkWidget *widget, int unused)
{
  gtk_widget_activate_action (widget, "win.inspect", NULL);
}

static void
remove_selection (GtkWidget *widget, int reconnects)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  if (cards->len == 0)
    return;
  OrpleEdit *edit = begin (widget);
  orple_edit_remove (edit, cards, reconnects);
  orple_session_commit (session_of (widget), edit, NULL);
}

static void
copy (GtkWidget *widget, int removes)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  if (cards->len == 0)
    return;
  g_autofree char *text
    = orple_copy_cards (orple_session_diagram (session_of (widget)), cards, FALSE);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  if (removes)
    remove_selection (widget, FALSE);
}

static void
paste_text (GtkWidget *widget, const char *text, OrplePoint at)
{
  const OrpleCanvas *canvas = ORPLE_CANVAS (widget);
  OrpleEdit *edit = begin (widget);
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) names = orple_edit_paste (
    edit, text, (OrplePoint){ orple_canvas_snap (canvas, at.x), orple_canvas_snap (canvas, at.y) },
    &error);
  if (names != NULL)
    orple_session_commit_and_select (canvas->session, edit, (const char *const *) names);
  else
    orple_session_give_up (session_of (widget), edit, error);
}

static void
on_clipboard (GObject *clipboard, GAsyncResult *result, gpointer data)
{
  g_autoptr (GtkWidget) widget = data;
  const OrpleNavigator *navigator = &ORPLE_CANVAS (widget)->navigator;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
  if (gtk_widget_get_root (widget) == NULL)
    return;
  if (text == NULL || strstr (text, "orple") == NULL)
    orple_session_say (session_of (widget), _ ("The clipboard holds no nodes"));
  else
    paste_text (widget, text,
                orple_camera_to_world (&navigator->camera, orple_navigator_focus (navigator)));
}

static void
paste (GtkWidget *widget, int unused)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (widget), NULL, on_clipboard,
                                 g_object_ref (widget));
}

static void
duplicate (GtkWidget *widget, int unused)
{
  const OrpleDiagram *diagram = orple_session_diagram (session_of (widget));
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  if (cards->len == 0)
    return;
  g_autofree char *text = orple_copy_cards (diagram, cards, TRUE);
  OrpleBox box = bounds_of (cards);
  box.y += box.height + ORPLE_GRID;
  paste_text (widget, text, orple_diagram_find_room (diagram, box));
}

static void
bypass (GtkWidget *widget, int unused)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = begin (widget);
  for (guint i = 0; i < cards->len && error == NULL; i++) {
    if (orple_card_at (cards, i)->kind == ORPLE_CARD_NODE)
      orple_edit_toggle_bypass (edit, orple_card_at (cards, i), &error);
  }
  if (error == NULL)
    orple_session_commit (session_of (widget), edit, NULL);
  else
    orple_session_give_up (session_of (widget), edit, error);
}

static void
toggle_result (GtkWidget *widget, int unused)
{
  const OrpleSocket *output = orple_session_active_output (session_of (widget));
  if (output == NULL)
    return;
  OrpleEdit *edit = begin (widget);
  orple_edit_toggle_result (edit, output);
  orple_session_commit (session_of (widget), edit, NULL);
}

static void
compare (GtkWidget *widget, int unused)
{
  const OrpleSocket *output = orple_session_active_output (session_of (widget));
  orple_session_view (session_of (widget), 1,
                      output != orple_session_viewed (session_of (widget), 1) ? output : NULL);
}

static void
group (GtkWidget *widget, int unused)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = begin (widget);
  const char *name = orple_edit_group (edit, cards, &error);
  if (name != NULL)
    orple_session_commit_and_show (session_of (widget), edit, name);
  else
    orple_session_give_up (session_of (widget), edit, error);
}

/* A preset is opened by making it a group, so that changes stay within this file. */
static void
enter (GtkWidget *widget, int unused)
{
  OrpleSession *session = session_of (widget);
  const OrpleCard *card = orple_session_active (session);
  if (card == NULL || card->signature.graph == NULL)
    return;
  if (!orple_card_is_group (orple_session_diagram (session), card)) {
    OrpleEdit *edit = begin (widget);
    orple_edit_embed (edit, card);
    orple_session_say (session, _ ("%s is now a group with a copy of the preset"), card->name);
    orple_session_commit (session, edit, NULL);
  }
  orple_session_enter (session, orple_session_active (session));
}

static void
leave (GtkWidget *widget, int unused)
{
  const guint depth = orple_session_trail (session_of (widget))->len;
  if (ORPLE_CANVAS (widget)->drag.kind != ORPLE_DRAG_NONE)
    orple_canvas_end_drag (ORPLE_CANVAS (widget), TRUE);
  else if (depth > 0)
    orple_session_leave (session_of (widget), depth - 1);
  else
    orple_session_show (session_of (widget), NULL);
}

static void
frame (GtkWidget *widget, int unused)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  if (cards->len == 0)
    return;
  OrpleEdit *edit = begin (widget);
  orple_session_commit_and_show (session_of (widget), edit,
                                 orple_edit_add_frame (edit, bounds_of (cards)));
}

static void
fit (GtkWidget *widget, int only_selection)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  orple_canvas_fit (ORPLE_CANVAS (widget),
                    bounds_of (only_selection && cards->len > 0
                                 ? cards
                                 : orple_session_diagram (session_of (widget))->cards));
}

static void
tidy (GtkWidget *widget, int unused)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  const gboolean is_all = cards->len < 2;
  OrpleEdit *edit = begin (widget);
  orple_edit_tidy (edit, is_all ? edit->diagram->cards : cards);
  orple_session_commit (session_of (widget), edit, NULL);
  if (is_all)
    fit (widget, FALSE);
}

static void
select_all (GtkWidget *widget, int unused)
{
  orple_session_select (session_of (widget), orple_session_diagram (session_of (widget))->cards);
}

static void
zoom (GtkWidget *widget, int steps)
{
  orple_navigator_zoom (&ORPLE_CANVAS (widget)->navigator, pow (G_SQRT2, steps));
}

static OrplePoint
vector_of (Direction direction)
{
  return (OrplePoint){ (direction == RIGHT) - (direction == LEFT),
                       (direction == DOWN) - (direction == UP) };
}

/* Selects the nearest card that way, favouring those straight ahead. */
static void
go (GtkWidget *widget, int direction)
{
  const GPtrArray *cards = orple_session_diagram (session_of (widget))->cards;
  const OrpleCard *active = orple_session_active (session_of (widget));
  const OrplePoint from = active != NULL ? orple_box_centre (active->box)
                                         : ORPLE_CANVAS (widget)->navigator.camera.centre;
  const OrplePoint way = vector_of (direction);
  const OrpleCard *best = NULL;
  double nearest = INFINITY;

  for (guint i = 0; i < cards->len; i++) {
    const OrplePoint centre = orple_box_centre (orple_card_at (cards, i)->box);
    const double ahead = (centre.x - from.x) * way.x + (centre.y - from.y) * way.y;
    const double distance
      = fabs (ahead) + 2 * fabs ((centre.x - from.x) * way.y - (centre.y - from.y) * way.x);
    if ((ahead > 0 || active == NULL) && distance < nearest) {
      nearest = distance;
      best = orple_card_at (cards, i);
    }
  }
  if (best != NULL) {
    orple_session_show (session_of (widget), best);
    orple_canvas_reveal (ORPLE_CANVAS (widget), best->box);
  }
}

static void
nudge (GtkWidget *widget, int direction)
{
  g_autoptr (GPtrArray) cards = orple_session_selection (session_of (widget));
  OrpleEdit *edit = begin (widget);
  for (guint i = 0; i < cards->len; i++) {
    OrpleBox box = orple_card_at (cards, i)->box;
    box.x += vector_of (direction).x * ORPLE_GRID;
    box.y += vector_of (direction).y * ORPLE_GRID;
    orple_edit_move (edit, orple_card_at (cards, i), box);
  }
  orple_session_commit (session_of (widget), edit, "nudge");
}

static void
undo (GtkWidget *widget, int unused)
{
  if (ORPLE_CANVAS (widget)->drag.has_moved)
    orple_canvas_end_drag (ORPLE_CANVAS (widget), TRUE);
  else
    orple_session_step (session_of (widget), -1);
}

static void
show_menu (GtkWidget *widget, int unused)
{
  orple_canvas_show_menu (ORPLE_CANVAS (widget),
                          orple_navigator_focus (&ORPLE_CANVAS (widget)->navigator));
}

const OrpleCommandEntry orple_canvas_commands[] = {
  { "canvas.add", N_ ("Add a Node"), "space <Shift>a", add },
  { "canvas.wire", N_ ("Wire…"), "w", wire },
  { "canvas.inspect", N_ ("Edit Values"), "Return", inspect },
  { "canvas.bypass", N_ ("Bypass"), "m", bypass },
  { "canvas.result", N_ ("Toggle as Graph Output"), "o", toggle_result },
  { "canvas.compare", N_ ("Compare With This"), "c", compare },
  { "canvas.duplicate", N_ ("Duplicate"), "<Control>d <Shift>d", duplicate },
  { "canvas.cut", N_ ("Cut"), "<Control>x", copy, TRUE },
  { "canvas.copy", N_ ("Copy"), "<Control>c", copy, FALSE },
  { "canvas.paste", N_ ("Paste"), "<Control>v", paste },
  { "canvas.delete", N_ ("Delete"), "Delete x", remove_selection, FALSE },
  { "canvas.dissolve", N_ ("Delete and Reconnect"), "<Control>Delete", remove_selection, TRUE },
  { "canvas.select-all", N_ ("Select All"), "<Control>a", select_all },
  { "canvas.group", N_ ("Make a Group"), "<Control>g", group },
  { "canvas.enter", N_ ("Enter Group or Preset"), "<Control>Return", enter },
  { "canvas.leave", N_ ("Leave Group"), "Escape", leave },
  { "canvas.frame", N_ ("Put in a Frame"), "<Control>j", frame },
  { "canvas.tidy", N_ ("Tidy Up"), "l", tidy },
  { "canvas.fit", N_ ("Show All"), "Home", fit, FALSE },
  { "canvas.fit-selection", N_ ("Show Selection"), "f", fit, TRUE },
  { "canvas.zoom-in", N_ ("Zoom In"), "plus equal", zoom, 1 },
  { "canvas.zoom-out", N_ ("Zoom Out"), "minus", zoom, -1 },
  { "canvas.go-left", NULL, "Left", go, LEFT },
  { "canvas.go-right", N_ ("Select a Neighbour (Any Arrow)"), "Right", go, RIGHT },
  { "canvas.go-up", NULL, "Up", go, UP },
  { "canvas.go-down", NULL, "Down", go, DOWN },
  { "canvas.nudge-left", NULL, "<Shift>Left", nudge, LEFT },
  { "canvas.nudge-right", N_ ("Move (Any Arrow)"), "<Shift>Right", nudge, RIGHT },
  { "canvas.nudge-up", NULL, "<Shift>Up", nudge, UP },
  { "canvas.nudge-down", NULL, "<Shift>Down", nudge, DOWN },
  { "canvas.undo", NULL, "<Control>z", undo },
  { "canvas.menu", NULL, "Menu <Shift>F10", show_menu },
  { NULL },
};

void
orple_canvas_show_menu (OrpleCanvas *canvas, OrplePoint screen)
{
  const OrpleCard *card = orple_session_active (canvas->session);
  const gboolean is_node = card != NULL && card->kind == ORPLE_CARD_NODE;
  GtkWidget *widget = GTK_WIDGET (canvas);
  g_autoptr (GMenu) menu = g_menu_new ();

  if (is_node)
    orple_menu_add_section (
      menu, orple_canvas_commands,
      ORPLE_CHOICES ("canvas.wire", "canvas.bypass", "canvas.result", "canvas.compare"));
  orple_menu_add_section (
    menu, orple_canvas_commands,
    ORPLE_CHOICES ("canvas.group", "canvas.frame",
                   is_node && card->signature.graph != NULL ? "canvas.enter" : NULL));
  orple_menu_add_section (
    menu, orple_canvas_commands,
    ORPLE_CHOICES ("canvas.duplicate", "canvas.copy", "canvas.delete", "canvas.dissolve"));
  orple_pop_up (GTK_POPOVER (gtk_popover_menu_new_from_model (G_MENU_MODEL (menu))), widget,
                &screen);
}
