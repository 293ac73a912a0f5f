#include "ui/commands.h"

#include <string.h>

const OrpleCommandEntry *
orple_command_find (const OrpleCommandEntry *commands, const char *action)
{
  while (!g_str_equal (commands->action, action))
    commands++;
  return commands;
}

static GQuark
table_quark (void)
{
  return g_quark_from_static_string ("orple-commands");
}

static const OrpleCommandEntry *
table_of (GtkWidget *widget)
{
  return g_type_get_qdata (G_OBJECT_TYPE (widget), table_quark ());
}

static char *
first_key (const OrpleCommandEntry *command)
{
  return command->keys != NULL ? g_strndup (command->keys, strcspn (command->keys, " ")) : NULL;
}

static void
activate (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const OrpleCommandEntry *command = orple_command_find (table_of (widget), action);
  command->run (widget, command->argument);
}

/* The entry of a popover is a child of its widget too, and what is typed there is no command. */
static gboolean
on_key (GtkWidget *widget, GVariant *action, gpointer data)
{
  GtkWidget *focus = gtk_root_get_focus (gtk_widget_get_root (widget));
  return (focus == NULL || gtk_widget_get_ancestor (focus, GTK_TYPE_POPOVER) == NULL)
         && gtk_widget_activate_action (widget, g_variant_get_string (action, NULL), NULL);
}

void
orple_install_commands (GtkWidgetClass *class, const OrpleCommandEntry *commands)
{
  g_type_set_qdata (G_TYPE_FROM_CLASS (class), table_quark (), (gpointer) commands);
  for (const OrpleCommandEntry *command = commands; command->action != NULL; command++) {
    gtk_widget_class_install_action (class, command->action, NULL, activate);

    g_auto (GStrv) accelerators = g_strsplit (command->keys != NULL ? command->keys : "", " ", -1);
    for (char **accelerator = accelerators; *accelerator != NULL; accelerator++) {
      guint key = 0;
      GdkModifierType modifiers = 0;
      gtk_accelerator_parse (*accelerator, &key, &modifiers);
      gtk_widget_class_add_binding (class, key, modifiers, on_key, "s", command->action);
    }
  }
}

void
orple_menu_add_section (GMenu *menu, const OrpleCommandEntry *commands, const char *const *actions)
{
  g_autoptr (GMenu) section = g_menu_new ();
  for (const char *const *action = actions; *action != NULL; action++) {
    const OrpleCommandEntry *command = orple_command_find (commands, *action);
    g_autoptr (GMenuItem) item = g_menu_item_new (_ (command->title), command->action);
    g_autofree char *key = first_key (command);
    if (key != NULL)
      g_menu_item_set_attribute (item, "accel", "s", key);
    g_menu_append_item (section, item);
  }
  g_menu_append_section (menu, NULL, G_MENU_MODEL (section));
}

char *
orple_command_tip (const OrpleCommandEntry *commands, const char *action)
{
  const OrpleCommandEntry *command = orple_command_find (commands, action);
  g_autofree char *accelerator = first_key (command);
  guint key = 0;
  GdkModifierType modifiers = 0;
  if (accelerator == NULL || !gtk_accelerator_parse (accelerator, &key, &modifiers))
    return g_strdup (_ (command->title));
  g_autofree char *label = gtk_accelerator_get_label (key, modifiers);
  return g_strdup_printf ("%s (%s)", _ (command->title), label);
}

static void
on_clicked (GtkWidget *button, GtkWidget *target)
{
  gtk_widget_grab_focus (target);
  gtk_widget_activate_action (target, g_object_get_data (G_OBJECT (button), "command"), NULL);
}

GtkWidget *
orple_bar_add_command (GtkWidget *bar, GtkWidget *button, GtkWidget *target, const char *action)
{
  g_autofree char *tip = orple_command_tip (table_of (target), action);
  g_object_set_data (G_OBJECT (button), "command", (gpointer) action);
  g_signal_connect (button, "clicked", G_CALLBACK (on_clicked), target);
  return orple_bar_add (bar, button, tip);
}
