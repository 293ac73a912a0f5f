/* The shortcuts window. In GTK 4.8 only a builder can put one together. */
#include "ui/commands.h"

#define END_OBJECT "</object></child>"

typedef struct {
  const char *title, *gesture;
} Tip;

static const Tip canvas_tips[] = {
  { N_ ("Move around"), N_ ("Drag with the middle button or with Alt, or use two fingers") },
  { N_ ("Zoom"), N_ ("Turn the wheel, or pinch") },
  { N_ ("Add a node"), N_ ("Right-click, or drop a wire on the empty canvas") },
  { N_ ("Insert a node"), N_ ("Drop it on a wire") },
  { N_ ("Cut wires"), N_ ("Drag across them with the right button") },
  { N_ ("View another output"), N_ ("Click its port") },
  { N_ ("Enter a group"), N_ ("Double-click it") },
  { NULL },
};

static const Tip terrain_tips[] = {
  { N_ ("Orbit"), N_ ("Drag") },
  { N_ ("Pan"), N_ ("Drag with Shift or another button, or use two fingers") },
  { N_ ("Draw a line"), N_ ("Drag, or click its vertices and the last one twice") },
  { NULL },
};

static const Tip painting_tips[] = {
  { N_ ("Paint a straight line"), N_ ("Click with Shift") },
  { N_ ("Pick a colour"), N_ ("Click with Ctrl") },
  { N_ ("Move around"), N_ ("Drag with Alt or another button, or use two fingers") },
  { N_ ("Erase"), N_ ("Turn the stylus round") },
  { NULL },
};

static void
open_object (GString *xml, const char *class, const char *title, const char *property,
             const char *value)
{
  g_autofree char *text
    = g_markup_printf_escaped ("<child><object class='%s'><property "
                               "name='title'>%s</property><property name='%s'>%s</property>",
                               class, title, property, value);
  g_string_append (xml, text);
}

static void
open_section (GString *xml, const char *title, const char *name)
{
  open_object (xml, "GtkShortcutsSection", title, "section-name", name);
  g_string_append (xml, "<property name='max-height'>16</property>");
}

/* The commands from `first` up to `end`, or to the last if that is NULL. */
static void
add_group (GString *xml, const char *title, const OrpleCommandEntry *commands, const char *first,
           const char *end)
{
  open_object (xml, "GtkShortcutsGroup", title, "visible", "true");
  for (const OrpleCommandEntry *command = orple_command_find (commands, first);
       g_strcmp0 (command->action, end) != 0; command++) {
    if (command->title != NULL && command->keys != NULL) {
      open_object (xml, "GtkShortcutsShortcut", _ (command->title), "accelerator", command->keys);
      g_string_append (xml, END_OBJECT);
    }
  }
  g_string_append (xml, END_OBJECT);
}

static void
add_tips (GString *xml, const char *title, const Tip *tips)
{
  open_object (xml, "GtkShortcutsGroup", title, "visible", "true");
  for (const Tip *tip = tips; tip->title != NULL; tip++) {
    open_object (xml, "GtkShortcutsShortcut", _ (tip->title), "subtitle", _ (tip->gesture));
    g_string_append (xml, END_OBJECT);
  }
  g_string_append (xml, END_OBJECT);
}

void
orple_show_shortcuts (GtkWindow *parent)
{
  g_autoptr (GString) xml
    = g_string_new ("<interface><object class='GtkShortcutsWindow' id='window'>");
  open_section (xml, _ ("Canvas"), "shortcuts");
  add_group (xml, _ ("Editing Nodes"), orple_canvas_commands, "canvas.add", "canvas.group");
  add_group (xml, _ ("Arranging Nodes"), orple_canvas_commands, "canvas.group", NULL);
  g_string_append (xml, END_OBJECT);
  open_section (xml, _ ("Viewer and Pointer"), "viewer");
  add_group (xml, _ ("Viewer"), orple_viewer_commands, "viewer.fit", "viewer.solid");
  add_tips (xml, _ ("Pointer"), canvas_tips);
  g_string_append (xml, END_OBJECT);
  open_section (xml, _ ("Terrain"), "terrain");
  add_group (xml, _ ("3-D View"), orple_viewer_commands, "viewer.solid", "viewer.marks");
  add_group (xml, _ ("Points and Lines"), orple_viewer_commands, "viewer.marks", "viewer.paint");
  add_tips (xml, _ ("Pointer"), terrain_tips);
  g_string_append (xml, END_OBJECT);
  open_section (xml, _ ("Painting"), "painting");
  add_group (xml, _ ("Brush"), orple_viewer_commands, "viewer.paint", "viewer.add-bookmark");
  add_group (xml, _ ("Bookmarks"), orple_viewer_commands, "viewer.add-bookmark", NULL);
  add_tips (xml, _ ("Pointer"), painting_tips);
  g_string_append (xml, END_OBJECT);
  open_section (xml, _ ("Timeline"), "timeline");
  add_group (xml, _ ("Timeline"), orple_timeline_commands, "timeline.play", NULL);
  g_string_append (xml, END_OBJECT);
  open_section (xml, _ ("General"), "general");
  add_group (xml, _ ("Files"), orple_window_commands, "win.new", "win.undo");
  add_group (xml, _ ("Window"), orple_window_commands, "win.undo", NULL);
  g_string_append (xml, END_OBJECT "</object></interface>");

  g_autoptr (GtkBuilder) builder = gtk_builder_new_from_string (xml->str, -1);
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));
  g_object_set (window, "title", _ ("Shortcuts"), "transient-for", parent, "modal", TRUE,
                "destroy-with-parent", TRUE, NULL);
  gtk_window_present (window);
}
