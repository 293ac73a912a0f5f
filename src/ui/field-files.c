/* A list of files, folders and patterns, which can be added to, thinned out and put in order. */
#include "graph/save.h"
#include "ui/chooser.h"
#include "ui/field-private.h"

enum { MOST_HEIGHT = 190 };

/* The entries as they are written. */
static OrpleTree *
entries_of (const OrpleField *field)
{
  OrpleTree *list = orple_tree_new (ORPLE_TREE_LIST);
  g_auto (OrpleValue) value = { 0 };
  const char *text = orple_field_text (field);
  const gboolean is_sound
    = text != NULL && orple_value_parse (&value, &field->state.port, text, NULL, NULL);
  for (char **path = value.paths; is_sound && *path != NULL; path++)
    orple_tree_append (list, orple_tree_new_text (*path));
  return list;
}

static void
offer (OrpleField *field, const OrpleTree *list)
{
  orple_field_offer (field, orple_tree_length (list) > 0 ? orple_tree_to_text (list) : NULL, FALSE);
}

static void
on_chosen (GtkWidget *owner, const char *const *paths)
{
  OrpleField *field = ORPLE_FIELD (owner);
  g_autoptr (OrpleTree) list = entries_of (field);
  for (const char *const *path = paths; *path != NULL; path++) {
    g_autofree char *refusal = orple_refuse_path (*path);
    g_autofree char *relative = orple_relative_path (*path, field->folder);
    if (refusal != NULL)
      g_signal_emit_by_name (field, "refused", refusal);
    else
      orple_tree_append (list, orple_tree_new_text (relative));
  }
  offer (field, list);
}

static void
add_files (OrpleField *field)
{
  orple_choose_file (GTK_WIDGET (field), _ ("Add Pictures"), ORPLE_FILES_MANY_IMAGES, field->folder,
                     NULL, on_chosen);
}

static void
add_folder (OrpleField *field)
{
  orple_choose_file (GTK_WIDGET (field), _ ("Add a Folder"), ORPLE_FILES_FOLDER, field->folder,
                     NULL, on_chosen);
}

static void
on_row_button (OrpleField *field, GtkWidget *button)
{
  const int index
    = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (gtk_widget_get_parent (button)), "index"));
  g_autoptr (OrpleTree) list = entries_of (field);
  if (gtk_widget_get_next_sibling (button) == NULL)
    g_ptr_array_remove_index (list->children, index);
  else
    g_ptr_array_insert (list->children, index - 1, g_ptr_array_steal_index (list->children, index));
  offer (field, list);
}

static GtkWidget *
add_button (GtkWidget *box, const char *icon, const char *name, GCallback clicked,
            OrpleField *field)
{
  GtkWidget *button = orple_flat_button_new (icon, name);
  gtk_widget_add_css_class (button, "small");
  g_signal_connect_swapped (button, "clicked", clicked, field);
  gtk_box_append (GTK_BOX (box), button);
  return button;
}

static GtkWidget *
row_new (OrpleField *field, int index)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);
  g_object_set_data (G_OBJECT (row), "index", GINT_TO_POINTER (index));
  gtk_box_append (GTK_BOX (row),
                  g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                                PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 1, NULL));
  gtk_widget_set_sensitive (
    add_button (row, "go-up-symbolic", _ ("Move Up"), G_CALLBACK (on_row_button), field),
    index > 0);
  add_button (row, "list-remove-symbolic", _ ("Remove"), G_CALLBACK (on_row_button), field);
  return row;
}

static void
build (OrpleField *field)
{
  GtkWidget *rows = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  field->widget = orple_field_add (
    field, field->line,
    g_object_new (GTK_TYPE_BUTTON, "label", _ ("Add Pictures…"), "hexpand", TRUE, NULL));
  g_signal_connect_swapped (field->widget, "clicked", G_CALLBACK (add_files), field);
  add_button (field->line, "folder-open-symbolic", _ ("Add a Folder"), G_CALLBACK (add_folder),
              field);

  GtkWidget *scroller
    = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", rows, "hscrollbar-policy", GTK_POLICY_NEVER,
                    "propagate-natural-height", TRUE, "max-content-height", MOST_HEIGHT,
                    "overlay-scrolling", FALSE, NULL);
  gtk_widget_add_css_class (scroller, "files");
  g_object_set_data (G_OBJECT (field->widget), "rows", rows);
  gtk_box_append (GTK_BOX (field->below), scroller);
}

/* Rows are used again, so that the list keeps its place and its focus. */
static void
show (OrpleField *field, const OrpleValue *value)
{
  GtkWidget *rows = g_object_get_data (G_OBJECT (field->widget), "rows");
  GtkWidget *row = gtk_widget_get_first_child (rows);
  for (int i = 0; value != NULL && value->paths[i] != NULL;
       i++, row = gtk_widget_get_next_sibling (row)) {
    if (row == NULL) {
      row = row_new (field, i);
      gtk_box_append (GTK_BOX (rows), row);
    }
    g_autofree char *name = g_filename_display_basename (value->paths[i]);
    g_autofree char *whole = g_filename_display_name (value->paths[i]);
    g_object_set (gtk_widget_get_first_child (row), "label", name, "tooltip-text", whole, NULL);
    gtk_widget_set_visible (row, TRUE);
  }
  for (; row != NULL; row = gtk_widget_get_next_sibling (row))
    gtk_widget_set_visible (row, FALSE);
  gtk_widget_set_visible (field->below, value != NULL);
}

const OrpleControl orple_files_control = { build, show };
