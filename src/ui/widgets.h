/* Small things that many parts of the editor need. */
#pragma once

#include <adwaita.h>

#include "base/i18n.h"
#include "edit/box.h"

/* Gives a control a tooltip, and the same name for a screen reader. Returns it. */
GtkWidget *orple_name_widget (GtkWidget *widget, const char *name);
GtkWidget *orple_flat_button_new (const char *icon, const char *name);
GtkWidget *orple_toggle_new (const char *icon);
/* Names a control and adds it to the bar of a pane. Returns it. */
GtkWidget *orple_bar_add (GtkWidget *bar, GtkWidget *widget, const char *name);
GtkWidget *orple_boxed_list_new (void);
/* With Cancel and a default response; or, if that is NULL, only Close. `message` is never markup.
 */
AdwMessageDialog *orple_dialog_new (GtkWindow *parent, const char *heading, const char *message,
                                    const char *response, const char *label);
/* Wrapped, from the start of the line, and never markup. `style` may be NULL. */
GtkWidget *orple_paragraph_new (const char *text, const char *style);
/* Messages are phrased for a terminal, in lower case. This gives the first word a capital, unless
 * it is a name. */
char *orple_as_sentence (const char *text);
/* Such as "3 strokes". */
char *orple_describe_strokes (guint n);
/* For display: a file's name without its suffix, and its folder with "~" for the user's home. */
char *orple_display_stem (const char *path);
char *orple_display_folder (const char *path);
/* `dropped` is a handler of GtkDropTarget's "drop", with the widget first. */
void orple_take_dropped_files (GtkWidget *widget, GCallback dropped);
/* The local files of a GdkFileList. */
GStrv orple_dropped_paths (const GValue *value);
/* Handlers of GtkGestureDrag's signals, with `data` first. `end` may be NULL. */
void orple_take_drags (GtkWidget *widget, guint button, GCallback begin, GCallback update,
                       GCallback end, gpointer data);
/* Gives a pane the keys when the pointer is over it, unless the user is typing. */
void orple_focus_on_hover (GtkWidget *widget);
/* Holds that off in the widget's window until the pointer moves. */
void orple_rest_pointer (GtkWidget *widget);
/* Before the children of `widget` go: GTK would give their keys to whatever comes next. */
void orple_hand_over_focus (GtkWidget *widget);
void orple_unparent_children (GtkWidget *widget);

static inline graphene_rect_t
orple_graphene_rect (OrpleBox box)
{
  return GRAPHENE_RECT_INIT ((float) box.x, (float) box.y, (float) box.width, (float) box.height);
}
