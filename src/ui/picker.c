#include "ui/picker.h"

#include <string.h>

enum { WIDTH = 340, HEIGHT = 300 };

/* Rows are dear, so they are made as they come near the view. So many more than fill it. */
enum { ROWS_AT_ONCE = 16 };

/* The lower, the better a pick matches. */
typedef enum { IS_TITLE, STARTS_TITLE, IN_TITLE, IN_SUBTITLE, NO_MATCH } Match;

struct _OrplePicker {
  GtkPopover parent;
  GtkWidget *entry, *scroller;
  GtkListBox *list;
  GArray *picks;
  GArray *matches; /* the index of each pick that fits, the best first */
  guint n_rows;    /* of those */
  gboolean has_headings;
  GStringChunk *texts;
};

G_DEFINE_FINAL_TYPE (OrplePicker, orple_picker, GTK_TYPE_POPOVER)

static gboolean
has_all_words (const char *text, const char *query)
{
  g_autofree char *folded = g_utf8_casefold (text, -1);
  g_auto (GStrv) words = g_strsplit (query, " ", -1);
  const char *rest = folded;
  for (char **word = words; *word != NULL && rest != NULL; word++) {
    rest = strstr (rest, *word);
    rest = rest != NULL ? rest + strlen (*word) : NULL;
  }
  return rest != NULL;
}

static Match
match (const OrplePick *pick, const char *query)
{
  g_autofree char *title = g_utf8_casefold (pick->title, -1);
  if (g_str_has_prefix (title, query))
    return g_str_equal (title, query) ? IS_TITLE : STARTS_TITLE;
  if (has_all_words (title, query))
    return IN_TITLE;
  return pick->subtitle != NULL && has_all_words (pick->subtitle, query) ? IN_SUBTITLE : NO_MATCH;
}

static GtkWidget *
line_new (const char *text, const char *style)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                                   PANGO_ELLIPSIZE_END, "max-width-chars", 1, NULL);
  gtk_widget_add_css_class (label, style);
  return label;
}

static GtkAdjustment *
view_of (const OrplePicker *picker)
{
  return gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (picker->scroller));
}

static const OrplePick *
pick_of_row (const OrplePicker *picker, guint row)
{
  return &g_array_index (picker->picks, OrplePick, g_array_index (picker->matches, guint, row));
}

static void
add_row (OrplePicker *picker, const OrplePick *pick)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append (GTK_BOX (box), line_new (pick->title, "pick-title"));
  if (pick->subtitle != NULL)
    gtk_box_append (GTK_BOX (box), line_new (pick->subtitle, "pick-subtitle"));

  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "focusable", FALSE,
                                 "tooltip-text", pick->subtitle, NULL);
  g_object_set_data (G_OBJECT (row), "heading",
                     picker->has_headings ? (gpointer) pick->heading : NULL);
  gtk_list_box_append (picker->list, row);
}

static void
add_rows (OrplePicker *picker)
{
  for (int i = 0; i < ROWS_AT_ONCE && picker->n_rows < picker->matches->len; i++)
    add_row (picker, pick_of_row (picker, picker->n_rows++));
}

static void
on_scrolled (OrplePicker *picker, GtkAdjustment *view)
{
  if (gtk_adjustment_get_value (view) + 1.5 * HEIGHT > gtk_adjustment_get_upper (view))
    add_rows (picker);
}

static void
set_heading (GtkListBoxRow *row, GtkListBoxRow *before, gpointer data)
{
  const char *heading = g_object_get_data (G_OBJECT (row), "heading");
  const gboolean is_new
    = heading != NULL
      && (before == NULL || g_object_get_data (G_OBJECT (before), "heading") != heading);
  gtk_list_box_row_set_header (row, is_new ? line_new (heading, "pick-heading") : NULL);
}

static void
fill (OrplePicker *picker)
{
  g_autofree char *query
    = g_strstrip (g_utf8_casefold (gtk_editable_get_text (GTK_EDITABLE (picker->entry)), -1));
  for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index (picker->list, 0)) != NULL;)
    gtk_list_box_remove (picker->list, GTK_WIDGET (row));
  g_array_set_size (picker->matches, 0);
  picker->n_rows = 0;
  picker->has_headings = *query == '\0';

  for (Match wanted = IS_TITLE; wanted < NO_MATCH; wanted++) {
    for (guint i = 0; i < picker->picks->len; i++) {
      if (match (&g_array_index (picker->picks, OrplePick, i), query) == wanted)
        g_array_append_val (picker->matches, i);
    }
  }
  add_rows (picker);
  gtk_adjustment_set_value (view_of (picker), 0);
  gtk_list_box_select_row (picker->list, gtk_list_box_get_row_at_index (picker->list, 0));
}

static void
choose (OrplePicker *picker, GtkListBoxRow *row)
{
  if (row == NULL)
    return;
  const OrplePick *pick = pick_of_row (picker, gtk_list_box_row_get_index (row));
  gtk_popover_popdown (GTK_POPOVER (picker));
  g_signal_emit_by_name (picker, "picked", pick->id, pick->detail);
}

static void
choose_selected (OrplePicker *picker)
{
  choose (picker, gtk_list_box_get_selected_row (picker->list));
}

/* The arrows move through the list while the entry keeps the keys. */
static gboolean
on_key (OrplePicker *picker, guint key)
{
  GtkListBoxRow *selected = gtk_list_box_get_selected_row (picker->list);
  if (selected == NULL || (key != GDK_KEY_Up && key != GDK_KEY_Down))
    return FALSE;

  GtkListBoxRow *row = gtk_list_box_get_row_at_index (
    picker->list, gtk_list_box_row_get_index (selected) + (key == GDK_KEY_Up ? -1 : 1));
  graphene_rect_t bounds;
  if (row != NULL
      && gtk_widget_compute_bounds (GTK_WIDGET (row), GTK_WIDGET (picker->list), &bounds)) {
    gtk_list_box_select_row (picker->list, row);
    gtk_adjustment_clamp_page (view_of (picker), (double) bounds.origin.y,
                               (double) (bounds.origin.y + bounds.size.height));
  }
  return TRUE;
}

static void
finalize (GObject *object)
{
  OrplePicker *picker = ORPLE_PICKER (object);
  g_array_unref (picker->picks);
  g_array_unref (picker->matches);
  g_string_chunk_free (picker->texts);
  G_OBJECT_CLASS (orple_picker_parent_class)->finalize (object);
}

static void
orple_picker_class_init (OrplePickerClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  g_signal_new ("picked", ORPLE_TYPE_PICKER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_STRING, G_TYPE_STRING);
}

/* A short list takes no more room than it needs. The size then holds while one types. */
static void
on_show (OrplePicker *picker)
{
  int height = 0;
  fill (picker);
  gtk_widget_measure (GTK_WIDGET (picker->list), GTK_ORIENTATION_VERTICAL, -1, NULL, &height, NULL,
                      NULL);
  gtk_widget_set_size_request (picker->scroller, WIDTH, MIN (height, HEIGHT));
}

static void
orple_picker_init (OrplePicker *picker)
{
  picker->picks = g_array_new (FALSE, FALSE, sizeof (OrplePick));
  picker->matches = g_array_new (FALSE, FALSE, sizeof (guint));
  picker->texts = g_string_chunk_new (BUFSIZ);
  picker->entry = gtk_search_entry_new ();
  picker->list = GTK_LIST_BOX (gtk_list_box_new ());
  picker->scroller
    = g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", picker->list, "hscrollbar-policy",
                    GTK_POLICY_NEVER, "width-request", WIDTH, "height-request", HEIGHT, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (picker->list), "navigation-sidebar");
  gtk_list_box_set_header_func (picker->list, set_heading, NULL, NULL);
  gtk_list_box_set_placeholder (
    picker->list,
    g_object_new (GTK_TYPE_LABEL, "label", _ ("Nothing fits"), "sensitive", FALSE, NULL));

  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 6);
  gtk_box_append (GTK_BOX (box), picker->entry);
  gtk_box_append (GTK_BOX (box), picker->scroller);
  gtk_popover_set_child (GTK_POPOVER (picker), box);
  gtk_widget_add_css_class (GTK_WIDGET (picker), "picker");

  GtkEventController *keys = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), picker);
  gtk_widget_add_controller (picker->entry, keys);
  g_signal_connect_swapped (picker->entry, "changed", G_CALLBACK (fill), picker);
  g_signal_connect_swapped (picker->entry, "activate", G_CALLBACK (choose_selected), picker);
  g_signal_connect_swapped (picker->entry, "stop-search", G_CALLBACK (gtk_popover_popdown), picker);
  g_signal_connect_swapped (picker->list, "row-activated", G_CALLBACK (choose), picker);
  g_signal_connect_object (view_of (picker), "value-changed", G_CALLBACK (on_scrolled), picker,
                           G_CONNECT_SWAPPED);
  g_signal_connect (picker, "show", G_CALLBACK (on_show), NULL);
}

OrplePicker *
orple_picker_new (const char *prompt)
{
  OrplePicker *picker = g_object_new (ORPLE_TYPE_PICKER, NULL);
  g_object_set (picker->entry, "placeholder-text", prompt, NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (picker->entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  prompt, -1);
  return picker;
}

void
orple_picker_add (OrplePicker *picker, OrplePick pick)
{
  const char **const texts[]
    = { &pick.title, &pick.subtitle, &pick.heading, &pick.id, &pick.detail };
  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    if (*texts[i] != NULL)
      *texts[i] = g_string_chunk_insert_const (picker->texts, *texts[i]);
  }
  g_array_append_val (picker->picks, pick);
}

static void
remove_popover (gpointer popover)
{
  if (gtk_widget_get_parent (popover) != NULL)
    gtk_widget_unparent (popover);
  g_object_unref (popover);
}

/* A menu closes before its action runs, and the action needs the parent. */
static void
on_closed (GtkWidget *popover)
{
  gtk_widget_grab_focus (gtk_widget_get_parent (popover));
  g_idle_add_once (remove_popover, g_object_ref (popover));
}

void
orple_pop_up (GtkPopover *popover, GtkWidget *parent, const OrplePoint *at)
{
  gtk_widget_set_parent (GTK_WIDGET (popover), parent);
  if (at != NULL) {
    gtk_popover_set_pointing_to (popover, &(GdkRectangle){ (int) at->x, (int) at->y, 1, 1 });
    gtk_popover_set_has_arrow (popover, FALSE);
    gtk_widget_set_halign (GTK_WIDGET (popover), GTK_ALIGN_START);
  }
  g_signal_connect (popover, "closed", G_CALLBACK (on_closed), NULL);
  gtk_popover_popup (popover);
}

void
orple_present_popovers (GtkWidget *parent)
{
  for (GtkWidget *child = gtk_widget_get_first_child (parent); child != NULL;
       child = gtk_widget_get_next_sibling (child)) {
    if (GTK_IS_POPOVER (child))
      gtk_popover_present (GTK_POPOVER (child));
  }
}
