/* A table of commands gives a widget its actions and their keys, and fills the shortcuts window. */
#pragma once

#include "ui/widgets.h"

typedef struct {
  const char *action; /* NULL ends a table */
  const char *title;  /* untranslated; NULL keeps it out of the shortcuts window */
  const char *keys;   /* accelerators with spaces between, or NULL */
  void (*run) (GtkWidget *widget, int argument);
  int argument;
} OrpleCommandEntry;

extern const OrpleCommandEntry orple_window_commands[], orple_canvas_commands[],
  orple_viewer_commands[], orple_timeline_commands[];

/* `action` is in the table. */
const OrpleCommandEntry *orple_command_find (const OrpleCommandEntry *commands, const char *action);
/* `commands` has to be static. */
void orple_install_commands (GtkWidgetClass *class, const OrpleCommandEntry *commands);
/* Appends a section with these commands, given by their actions. */
void orple_menu_add_section (GMenu *menu, const OrpleCommandEntry *commands,
                             const char *const *actions);

/* Its title and its key. */
char *orple_command_tip (const OrpleCommandEntry *commands, const char *action);
/* Adds a button to a pane's bar that runs a command of `target`, which has to live as long. */
GtkWidget *orple_bar_add_command (GtkWidget *bar, GtkWidget *button, GtkWidget *target,
                                  const char *action);

void orple_show_shortcuts (GtkWindow *parent);
