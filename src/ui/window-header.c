#include "ui/commands.h"
#include "ui/window-private.h"

static GtkWidget *
add_button (GtkWidget *box, GtkWidget *button, const char *action)
{
  g_autofree char *tip = orple_command_tip (orple_window_commands, action);
  g_object_set (button, "action-name", action, "focus-on-click", FALSE, NULL);
  gtk_box_append (GTK_BOX (box), button);
  return orple_name_widget (button, tip);
}

static GtkWidget *
menu_button_new (void)
{
  g_autoptr (GMenu) menu = g_menu_new ();
  g_autoptr (GMenu) styles = g_menu_new ();
  g_menu_append (styles, _ ("Follow the System"), "app.style::system");
  g_menu_append (styles, _ ("Light"), "app.style::light");
  g_menu_append (styles, _ ("Dark"), "app.style::dark");

  orple_menu_add_section (menu, orple_window_commands, ORPLE_CHOICES ("win.new", "win.browse"));
  orple_menu_add_section (menu, orple_window_commands,
                          ORPLE_CHOICES ("win.save", "win.save-as", "win.save-preset"));
  orple_menu_add_section (menu, orple_window_commands,
                          ORPLE_CHOICES ("win.export", "win.copy-command"));
  g_menu_append_submenu (menu, _ ("Style"), G_MENU_MODEL (styles));
  orple_menu_add_section (menu, orple_window_commands,
                          ORPLE_CHOICES ("win.shortcuts", "win.about"));
  return orple_name_widget (g_object_new (GTK_TYPE_MENU_BUTTON, "icon-name", "open-menu-symbolic",
                                          "menu-model", menu, "primary", TRUE, NULL),
                            _ ("Main Menu"));
}

static GtkWidget *
progress_new (OrpleWindow *window)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "spacing", 2, "visible", FALSE, NULL);
  window->progress
    = orple_name_widget (g_object_new (GTK_TYPE_PROGRESS_BAR, "show-text", TRUE, "ellipsize",
                                       PANGO_ELLIPSIZE_MIDDLE, "valign", GTK_ALIGN_CENTER, NULL),
                         _ ("Export"));
  gtk_box_append (GTK_BOX (box), window->progress);
  add_button (box, gtk_button_new_from_icon_name ("process-stop-symbolic"), "win.cancel-export");
  return box;
}

GtkWidget *
orple_window_header_new (OrpleWindow *window)
{
  AdwHeaderBar *bar = ADW_HEADER_BAR (adw_header_bar_new ());
  GtkWidget *start = window->tools[0] = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *end = window->tools[1] = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  window->title = ADW_WINDOW_TITLE (adw_window_title_new ("Orple", ""));

  gtk_box_append (GTK_BOX (start),
                  g_object_new (ADW_TYPE_SPLIT_BUTTON, "label", _ ("Open"), "action-name",
                                "win.open", "menu-model", window->recent, "dropdown-tooltip",
                                _ ("Recent Graphs"), NULL));
  add_button (start, gtk_button_new_from_icon_name ("edit-undo-symbolic"), "win.undo");
  add_button (start, gtk_button_new_from_icon_name ("edit-redo-symbolic"), "win.redo");
  gtk_box_append (GTK_BOX (end), progress_new (window));
  add_button (end, gtk_button_new_with_label (_ ("Save")), "win.save");
  gtk_widget_add_css_class (
    add_button (end, gtk_button_new_with_label (_ ("Export")), "win.export"), "suggested-action");

  adw_header_bar_set_title_widget (bar, GTK_WIDGET (window->title));
  adw_header_bar_pack_start (bar, start);
  adw_header_bar_pack_end (bar, menu_button_new ());
  adw_header_bar_pack_end (bar, end);
  return GTK_WIDGET (bar);
}
