#include "edit/layout.h"
#include "ui/canvas-private.h"
#include "ui/commands.h"
#include "ui/picker.h"

enum { FIT_MARGIN = 22, MAP_WIDTH = 170, MAP_HEIGHT = 104, MAP_MARGIN = 10, RESULT_ROOM = 70 };

#define LEAST_ZOOM 0.04
#define MOST_ZOOM 2.5

G_DEFINE_FINAL_TYPE (OrpleCanvas, orple_canvas, GTK_TYPE_WIDGET)

void
orple_canvas_fit (OrpleCanvas *canvas, OrpleBox box)
{
  OrpleFlatCamera *camera = &canvas->navigator.camera;
  if (box.width > 0) {
    box.width += RESULT_ROOM;
    orple_camera_fit (camera, box, FIT_MARGIN, 1);
  } else {
    *camera = (OrpleFlatCamera){
      { camera->width / 2, camera->height / 2 }, 1, camera->width, camera->height
    };
  }
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

void
orple_canvas_reveal (OrpleCanvas *canvas, OrpleBox box)
{
  OrpleFlatCamera *camera = &canvas->navigator.camera;
  box = orple_box_grow (box, ORPLE_GRID / 2.0);
  camera->zoom = MIN (camera->zoom, MIN (camera->width / box.width, camera->height / box.height));
  const OrpleBox view = orple_camera_view (camera);
  camera->centre.x += MIN (box.x - view.x, MAX (box.x + box.width - view.x - view.width, 0));
  camera->centre.y += MIN (box.y - view.y, MAX (box.y + box.height - view.y - view.height, 0));
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

double
orple_canvas_snap (const OrpleCanvas *canvas, double position)
{
  return g_settings_get_boolean (canvas->settings, "snap") ? orple_snap (position)
                                                           : round (position);
}

OrpleBox
orple_canvas_minimap (const OrpleCanvas *canvas, OrpleFlatCamera *map)
{
  const OrpleFlatCamera *camera = &canvas->navigator.camera;
  const OrpleBox bounds = orple_diagram_bounds (orple_canvas_diagram (canvas));
  const OrpleBox shown = orple_box_intersect (orple_camera_view (camera), bounds);
  *map = (OrpleFlatCamera){ .width = MAP_WIDTH, .height = MAP_HEIGHT };
  orple_camera_fit (map, bounds, MAP_MARGIN, 1);

  if (!canvas->shows_minimap || bounds.width <= 0
      || (shown.width >= bounds.width - 1 && shown.height >= bounds.height - 1))
    return (OrpleBox){ 0 };
  return (OrpleBox){ camera->width - MAP_WIDTH - MAP_MARGIN,
                     camera->height - MAP_HEIGHT - MAP_MARGIN, MAP_WIDTH, MAP_HEIGHT };
}

static void
describe_for_screen_reader (OrpleCanvas *canvas)
{
  const OrpleCard *card = orple_session_active (canvas->session);
  g_autoptr (GString) text = g_string_new (card != NULL ? card->name : _ ("Nothing is selected"));
  for (guint i = 0; card != NULL && i < card->inputs->len; i++) {
    const OrpleSocket *input = orple_socket_at (card->inputs, i);
    g_string_append (text, "; ");
    if (input->source != NULL)
      g_string_append_printf (text, _ ("%s is wired to %s"), input->name,
                              input->source->card->name);
    else
      g_string_append_printf (text, _ ("%s is not wired"), input->name);
  }
  gtk_accessible_update_property (GTK_ACCESSIBLE (canvas), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  text->str, -1);
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static void
reveal_new_cards (OrpleCanvas *canvas)
{
  const GPtrArray *cards = orple_canvas_diagram (canvas)->cards;
  g_autoptr (GHashTable) known = canvas->names;
  canvas->names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  OrpleBox box = { 0 };
  for (guint i = 0; i < cards->len; i++) {
    g_hash_table_add (canvas->names, g_strdup (orple_card_at (cards, i)->name));
    if (known != NULL && !g_hash_table_contains (known, orple_card_at (cards, i)->name))
      box = orple_box_union (box, orple_card_at (cards, i)->box);
  }
  if (box.width > 0 && !canvas->owes_fit)
    orple_canvas_reveal (canvas, box);
}

static void
on_changed (OrpleCanvas *canvas)
{
  const guint depth = orple_session_trail (canvas->session)->len;
  orple_canvas_end_drag (canvas, FALSE);
  reveal_new_cards (canvas);
  if (depth != canvas->depth)
    orple_canvas_fit (canvas, orple_diagram_bounds (orple_canvas_diagram (canvas)));
  canvas->depth = depth;
  describe_for_screen_reader (canvas);
}

static void
on_setting (OrpleCanvas *canvas)
{
  canvas->shows_minimap = g_settings_get_boolean (canvas->settings, "minimap");
  gtk_widget_queue_draw (GTK_WIDGET (canvas));
}

static char *
explain_socket (const OrpleSocket *socket)
{
  const OrpleCard *card = socket->card;
  const OrplePort *ports = !socket->is_output ? card->signature.inputs
                           : card->signature.type != NULL
                             ? orple_node_type_outputs (card->signature.type)
                             : NULL;
  const int index = ports != NULL ? orple_ports_find (ports, socket->name) : -1;
  const char *help = index >= 0 ? orple_card_port_help (card, &ports[index]) : "";
  return g_strchomp (
    g_strdup_printf ("%s (%s)\n%s", *socket->name != '\0' ? socket->name : card->name,
                     socket->type != ORPLE_N_TYPES ? orple_type_names[socket->type] : "?", help));
}

static gboolean
query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  OrpleCanvas *canvas = ORPLE_CANVAS (widget);
  const OrplePoint point = orple_camera_to_world (&canvas->navigator.camera, (OrplePoint){ x, y });
  const OrpleSocket *socket = orple_canvas_socket_at (canvas, point);
  const OrpleCard *card = orple_canvas_card_at (canvas, point);
  g_autofree char *text = NULL;

  if (socket != NULL)
    text = explain_socket (socket);
  else if (card != NULL && orple_session_error (canvas->session, card->name) != NULL)
    text = orple_as_sentence (orple_session_error (canvas->session, card->name));
  else if (card != NULL && orple_session_warnings (canvas->session, card) != NULL)
    text = g_strdup (orple_session_warnings (canvas->session, card));
  else if (card != NULL)
    text = g_strdup (orple_tree_get_text (card->tree, "note"));
  gtk_tooltip_set_text (tooltip, text);
  return text != NULL && canvas->drag.kind == ORPLE_DRAG_NONE;
}

static void
size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  OrpleCanvas *canvas = ORPLE_CANVAS (widget);
  canvas->navigator.camera.width = width;
  canvas->navigator.camera.height = height;
  if (canvas->owes_fit && width > 0 && height > 0)
    orple_canvas_fit (canvas, orple_diagram_bounds (orple_canvas_diagram (canvas)));
  canvas->owes_fit &= width <= 0 || height <= 0;
  orple_present_popovers (widget);
}

static void
dispose (GObject *object)
{
  OrpleCanvas *canvas = ORPLE_CANVAS (object);
  orple_unparent_children (GTK_WIDGET (canvas));
  orple_canvas_end_drag (canvas, FALSE);
  g_clear_object (&canvas->session);
  g_clear_object (&canvas->settings);
  g_clear_pointer (&canvas->layouts, g_hash_table_unref);
  orple_tracing_clear (&canvas->wiring);
  orple_tracing_clear (&canvas->gesture);
  g_clear_pointer (&canvas->names, g_hash_table_unref);
  g_clear_pointer (&canvas->hanging_card, g_free);
  g_clear_pointer (&canvas->hanging_port, g_free);
  G_OBJECT_CLASS (orple_canvas_parent_class)->dispose (object);
}

static void
orple_canvas_class_init (OrpleCanvasClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  G_OBJECT_CLASS (class)->dispose = dispose;
  widget_class->snapshot = orple_canvas_snapshot;
  widget_class->size_allocate = size_allocate;
  widget_class->query_tooltip = query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "canvas");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  orple_install_commands (widget_class, orple_canvas_commands);
}

static void
orple_canvas_init (OrpleCanvas *canvas)
{
  GtkWidget *widget = GTK_WIDGET (canvas);
  canvas->navigator
    = (OrpleNavigator){ widget, { .zoom = 1 }, LEAST_ZOOM, MOST_ZOOM, gtk_widget_queue_draw };
  canvas->owes_fit = TRUE;
  canvas->layouts = orple_layouts_new ();
  g_object_set (canvas, "overflow", GTK_OVERFLOW_HIDDEN, "has-tooltip", TRUE, "hexpand", TRUE,
                "vexpand", TRUE, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (canvas), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Node canvas"), -1);
  orple_navigator_attach (&canvas->navigator);
  orple_canvas_attach_gestures (canvas);
  orple_canvas_attach_drop (canvas);
}

GtkWidget *
orple_canvas_new (OrpleSession *session, GSettings *settings)
{
  OrpleCanvas *canvas = g_object_new (ORPLE_TYPE_CANVAS, NULL);
  canvas->session = g_object_ref (session);
  canvas->settings = g_object_ref (settings);
  g_signal_connect_object (session, "changed", G_CALLBACK (on_changed), canvas, G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "selected", G_CALLBACK (describe_for_screen_reader), canvas,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (session, "learned", G_CALLBACK (gtk_widget_queue_draw), canvas,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (settings, "changed::minimap", G_CALLBACK (on_setting), canvas,
                           G_CONNECT_SWAPPED);
  on_setting (canvas);
  reveal_new_cards (canvas);
  return GTK_WIDGET (canvas);
}
