#include "ui/widgets.h"

#include <string.h>

GtkWidget *
orple_name_widget (GtkWidget *widget, const char *name)
{
  gtk_widget_set_tooltip_text (widget, name);
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  return widget;
}

GtkWidget *
orple_flat_button_new (const char *icon, const char *name)
{
  GtkWidget *button = gtk_button_new_from_icon_name (icon);
  gtk_widget_add_css_class (button, "flat");
  gtk_widget_set_valign (button, GTK_ALIGN_CENTER);
  return orple_name_widget (button, name);
}

GtkWidget *
orple_toggle_new (const char *icon)
{
  return g_object_new (GTK_TYPE_TOGGLE_BUTTON, "icon-name", icon, NULL);
}

GtkWidget *
orple_bar_add (GtkWidget *bar, GtkWidget *widget, const char *name)
{
  gtk_widget_add_css_class (widget, "flat");
  gtk_widget_set_focus_on_click (widget, FALSE);
  gtk_box_append (GTK_BOX (bar), widget);
  return orple_name_widget (widget, name);
}

GtkWidget *
orple_boxed_list_new (void)
{
  GtkWidget *list = g_object_new (GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class (list, "boxed-list");
  return list;
}

AdwMessageDialog *
orple_dialog_new (GtkWindow *parent, const char *heading, const char *message, const char *response,
                  const char *label)
{
  g_autofree char *sentence = orple_as_sentence (message);
  AdwMessageDialog *dialog
    = ADW_MESSAGE_DIALOG (adw_message_dialog_new (parent, heading, sentence));
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
  adw_message_dialog_add_response (dialog, "cancel",
                                   response != NULL ? _ ("_Cancel") : _ ("_Close"));
  if (response != NULL)
    adw_message_dialog_add_response (dialog, response, label);
  adw_message_dialog_set_close_response (dialog, "cancel");
  adw_message_dialog_set_default_response (dialog, response != NULL ? response : "cancel");
  return dialog;
}

char *
orple_describe_strokes (guint n)
{
  return g_strdup_printf (NGETTEXT ("%u stroke", "%u strokes", n), n);
}

char *
orple_display_stem (const char *path)
{
  char *name = g_filename_display_basename (path);
  if (strrchr (name, '.') > name)
    *strrchr (name, '.') = '\0';
  return name;
}

char *
orple_display_folder (const char *path)
{
  const gsize n = strlen (g_get_home_dir ());
  const gboolean is_at_home = n > 1 && g_str_has_prefix (path, g_get_home_dir ()) && path[n] == '/';
  g_autofree char *shorter = g_strconcat (is_at_home ? "~" : "", path + (is_at_home ? n : 0), NULL);
  g_autofree char *folder = g_path_get_dirname (shorter);
  return g_filename_display_name (folder);
}

void
orple_take_drags (GtkWidget *widget, guint button, GCallback begin, GCallback update, GCallback end,
                  gpointer data)
{
  GtkGesture *drag = gtk_gesture_drag_new ();
  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (drag), button);
  g_signal_connect_swapped (drag, "drag-begin", begin, data);
  g_signal_connect_swapped (drag, "drag-update", update, data);
  if (end != NULL)
    g_signal_connect_swapped (drag, "drag-end", end, data);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (drag));
}

void
orple_take_dropped_files (GtkWidget *widget, GCallback dropped)
{
  GtkDropTarget *target = gtk_drop_target_new (GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped (target, "drop", dropped, widget);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (target));
}

GStrv
orple_dropped_paths (const GValue *value)
{
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();
  for (const GSList *file = g_value_get_boxed (value); file != NULL; file = file->next) {
    if (g_file_peek_path (file->data) != NULL)
      g_strv_builder_add (paths, g_file_peek_path (file->data));
  }
  return g_strv_builder_end (paths);
}

GtkWidget *
orple_paragraph_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  if (style != NULL)
    gtk_widget_add_css_class (label, style);
  return label;
}

char *
orple_as_sentence (const char *text)
{
  char *sentence = g_utf8_make_valid (text, -1);
  const gsize length = strspn (sentence, "abcdefghijklmnopqrstuvwxyz");
  static const char *const openers[]
    = { "a", "an", "it", "select", "that", "the", "there", "this", "too", NULL };
  g_autofree char *word = g_strndup (sentence, length);
  if (sentence[length] == ' ' && !g_str_has_prefix (sentence, "a is ")
      && g_strv_contains (openers, word))
    *sentence = g_ascii_toupper (*sentence);
  return sentence;
}

#define RESTING_PLACE "orple-resting-place"

static graphene_point_t
find_pointer (GtkWidget *widget)
{
  GdkSurface *surface = gtk_native_get_surface (gtk_widget_get_native (widget));
  GdkSeat *seat = gdk_display_get_default_seat (gtk_widget_get_display (widget));
  GdkDevice *pointer = seat != NULL ? gdk_seat_get_pointer (seat) : NULL;
  double x = 0;
  double y = 0;
  if (surface != NULL && pointer != NULL)
    gdk_surface_get_device_position (surface, pointer, &x, &y, NULL);
  return (graphene_point_t){ (float) x, (float) y };
}

void
orple_rest_pointer (GtkWidget *widget)
{
  const graphene_point_t place = find_pointer (widget);
  g_object_set_data_full (G_OBJECT (gtk_widget_get_root (widget)), RESTING_PLACE,
                          g_memdup2 (&place, sizeof place), g_free);
}

/* GTK makes up pointer events after a layout, which must not undo a choice made by key. */
static gboolean
is_pointer_resting (GtkWidget *widget)
{
  GObject *root = G_OBJECT (gtk_widget_get_root (widget));
  const graphene_point_t *rest = g_object_get_data (root, RESTING_PLACE);
  if (rest == NULL)
    return FALSE;
  const graphene_point_t place = find_pointer (widget);
  if (graphene_point_equal (rest, &place))
    return TRUE;
  g_object_set_data (root, RESTING_PLACE, NULL);
  return FALSE;
}

static void
on_hover (GtkWidget *widget)
{
  if (is_pointer_resting (widget))
    return;
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));
  if (focus == NULL
      || (!GTK_IS_EDITABLE (focus) && !GTK_IS_TEXT_VIEW (focus)
          && gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) == NULL))
    gtk_widget_grab_focus (widget);
}

void
orple_focus_on_hover (GtkWidget *widget)
{
  GtkEventController *motion = gtk_event_controller_motion_new ();
  g_signal_connect_swapped (motion, "enter", G_CALLBACK (on_hover), widget);
  gtk_widget_add_controller (widget, motion);
  gtk_widget_set_focusable (widget, TRUE);
}

void
orple_hand_over_focus (GtkWidget *widget)
{
  if (gtk_widget_get_focus_child (widget) != NULL)
    gtk_widget_activate_action (widget, "win.canvas", NULL);
}

void
orple_unparent_children (GtkWidget *widget)
{
  for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child (widget)) != NULL;)
    gtk_widget_unparent (child);
}
