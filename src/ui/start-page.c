#include "ui/start-page.h"

#include "config.h"
#include "nodes/registry.h"
#include "preview/covers.h"
#include "preview/painter.h"
#include "ui/drawing.h"
#include "ui/recent.h"

enum { PAGE_WIDTH = 940, COVER_WIDTH = 200, COVER_HEIGHT = 186, LOGO_SIDE = 96, COLUMNS = 4 };

struct _OrpleStartPage {
  AdwBin parent;
  GSettings *settings;
  OrpleEngine *engine;
  OrplePainter *painter; /* while the page is shown */
  GHashTable *pictures;  /* preset name to GtkPicture */
};

G_DEFINE_FINAL_TYPE (OrpleStartPage, orple_start_page, ADW_TYPE_BIN)

static GtkWidget *
line_new (const char *text, const char *style, int lines)
{
  GtkWidget *label = orple_paragraph_new (text, style);
  g_object_set (label, "ellipsize", PANGO_ELLIPSIZE_END, "lines", lines, "max-width-chars", 1,
                "margin-start", 12, "margin-end", 12, NULL);
  return label;
}

static GtkWidget *
tile_new (GtkWidget *picture, const char *title, const char *subtitle, int lines)
{
  GtkWidget *box = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                 2, "margin-bottom", 10, "width-request", COVER_WIDTH, NULL);
  GtkWidget *heading = line_new (title, "heading", 1);
  GtkWidget *remark = line_new (subtitle, "dim-label", lines);
  gtk_widget_set_margin_top (heading, 8);
  gtk_widget_add_css_class (remark, "caption");

  /* An overlay takes its size from what lies below, whatever the size of the picture. */
  if (picture != NULL) {
    GtkWidget *ground = g_object_new (GTK_TYPE_IMAGE, "icon-name", "orple-group-symbolic",
                                      "pixel-size", 32, "height-request", COVER_HEIGHT, NULL);
    GtkWidget *cover = g_object_new (GTK_TYPE_OVERLAY, "child", ground, NULL);
    gtk_widget_add_css_class (ground, "cover");
    gtk_overlay_add_overlay (GTK_OVERLAY (cover), picture);
    gtk_box_append (GTK_BOX (box), cover);
  }
  gtk_box_append (GTK_BOX (box), heading);
  gtk_box_append (GTK_BOX (box), remark);

  GtkWidget *button
    = g_object_new (GTK_TYPE_BUTTON, "child", box, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
  gtk_widget_set_css_classes (button, (const char *[]){ "card", "tile", NULL });
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                  -1);
  return button;
}

static GtkFlowBox *
add_section (GtkWidget *page, const char *title)
{
  GtkWidget *heading = orple_paragraph_new (title, "title-4");
  GtkWidget *tiles = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE,
                                   "homogeneous", TRUE, "max-children-per-line", COLUMNS,
                                   "column-spacing", 12, "row-spacing", 12, NULL);
  gtk_widget_set_margin_top (heading, 14);
  gtk_box_append (GTK_BOX (page), heading);
  gtk_box_append (GTK_BOX (page), tiles);
  return GTK_FLOW_BOX (tiles);
}

static void
add_tile (GtkFlowBox *tiles, GtkWidget *tile, const char *action, GVariant *target)
{
  g_object_set (tile, "action-target", target, "action-name", action, NULL);
  gtk_flow_box_append (
    tiles, g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", tile, "focusable", FALSE, NULL));
}

static void
add_recent (GtkWidget *page, GSettings *settings)
{
  g_auto (GStrv) paths = orple_recent_paths (settings);
  GtkFlowBox *tiles = paths[0] != NULL ? add_section (page, _ ("Recent")) : NULL;
  for (int i = 0; i < COLUMNS && paths[i] != NULL; i++) {
    g_autofree char *name = orple_display_stem (paths[i]);
    g_autofree char *folder = orple_display_folder (paths[i]);
    add_tile (tiles, tile_new (NULL, name, folder, 1), "win.open-files",
              g_variant_new_bytestring_array ((const char *const *) &paths[i], 1));
  }

  /* Blanks keep a short row in line with the gallery. */
  for (guint i = g_strv_length (paths); tiles != NULL && i < COLUMNS; i++)
    gtk_flow_box_append (tiles, g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "focusable", FALSE, NULL));
}

static void
add_gallery (OrpleStartPage *self, GtkWidget *page, OrpleLibrary *library)
{
  g_auto (GStrv) names = orple_library_preset_names (library);
  GtkFlowBox *tiles = add_section (page, _ ("Presets and Examples"));

  for (char **name = names; *name != NULL; name++) {
    const OrpleGraph *preset = orple_library_preset (library, *name, NULL);
    if (preset == NULL)
      continue;
    GtkWidget *picture
      = g_object_new (GTK_TYPE_PICTURE, "content-fit", GTK_CONTENT_FIT_COVER, NULL);
    GtkWidget *tile = tile_new (picture, *name, orple_graph_text (preset, "title"), 2);
    if (*orple_graph_text (preset, "doc") != '\0')
      gtk_widget_set_tooltip_text (tile, orple_graph_text (preset, "doc"));
    add_tile (tiles, tile, "win.open-preset", g_variant_new_string (*name));
    g_hash_table_insert (self->pictures, g_strdup (*name), picture);
  }
}

static GtkWidget *
pill_new (const char *label, const char *action, const char *style)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", label, "action-name", action,
                                    "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_set_css_classes (button, (const char *[]){ "pill", style, NULL });
  return button;
}

static GtkWidget *
welcome_new (void)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *words = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                   4, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_box_append (GTK_BOX (words), orple_paragraph_new ("Orple", "title-1"));
  gtk_box_append (
    GTK_BOX (words),
    orple_paragraph_new (_ ("Wire pictures together, and see every step at once"), "dim-label"));
  gtk_box_append (GTK_BOX (box), g_object_new (GTK_TYPE_IMAGE, "icon-name", ORPLE_ID, "pixel-size",
                                               LOGO_SIDE, NULL));
  gtk_box_append (GTK_BOX (box), words);
  gtk_box_append (GTK_BOX (box), pill_new (_ ("Open…"), "win.open", NULL));
  gtk_box_append (GTK_BOX (box), pill_new (_ ("New Graph"), "win.new", "suggested-action"));
  return box;
}

static void
on_news (OrpleStartPage *self, const OrpleNews *news)
{
  GtkPicture *picture
    = news->kind == ORPLE_NEWS_THUMBNAIL ? g_hash_table_lookup (self->pictures, news->name) : NULL;
  g_autoptr (GdkTexture) texture
    = picture != NULL && news->patch != NULL ? orple_texture_of_patch (news->patch) : NULL;
  if (texture != NULL)
    gtk_picture_set_paintable (picture, GDK_PAINTABLE (texture));
}

static GtkWidget *
page_new (OrpleStartPage *self, OrpleLibrary *library)
{
  GtkWidget *page = gtk_box_new (GTK_ORIENTATION_VERTICAL, 10);
  gtk_widget_add_css_class (page, "start-page");
  gtk_box_append (GTK_BOX (page), welcome_new ());
  add_recent (page, self->settings);
  add_gallery (self, page, library);

  GtkWidget *clamp = g_object_new (ADW_TYPE_CLAMP, "child", page, "maximum-size", PAGE_WIDTH,
                                   "tightening-threshold", PAGE_WIDTH, NULL);
  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", clamp, "hscrollbar-policy",
                       GTK_POLICY_NEVER, NULL);
}

/* Most windows get a document before they are shown, and never need the page. */
static void
on_map (OrpleStartPage *self)
{
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  if (adw_bin_get_child (ADW_BIN (self)) == NULL)
    adw_bin_set_child (ADW_BIN (self), page_new (self, library));

  g_autofree char *text = orple_covers_graph (library);
  self->painter = orple_painter_new (self->engine, TRUE);
  g_signal_connect_object (self->painter, "news", G_CALLBACK (on_news), self, G_CONNECT_SWAPPED);
  orple_painter_set_scene (self->painter, &(OrpleSceneOrder){ text, "covers", "/", "" });
}

static void
on_unmap (OrpleStartPage *self)
{
  g_clear_object (&self->painter);
}

static gboolean
on_drop (GtkWidget *self, const GValue *value)
{
  g_auto (GStrv) paths = orple_dropped_paths (value);
  return gtk_widget_activate_action_variant (
    self, "win.open-files", g_variant_new_bytestring_array ((const char *const *) paths, -1));
}

static void
finalize (GObject *object)
{
  g_hash_table_unref (ORPLE_START_PAGE (object)->pictures);
  g_object_unref (ORPLE_START_PAGE (object)->settings);
  G_OBJECT_CLASS (orple_start_page_parent_class)->finalize (object);
}

static void
orple_start_page_class_init (OrpleStartPageClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
}

static void
orple_start_page_init (OrpleStartPage *self)
{
  orple_take_dropped_files (GTK_WIDGET (self), G_CALLBACK (on_drop));
  self->pictures = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_signal_connect (self, "map", G_CALLBACK (on_map), NULL);
  g_signal_connect (self, "unmap", G_CALLBACK (on_unmap), NULL);
}

GtkWidget *
orple_start_page_new (GSettings *settings, OrpleEngine *engine)
{
  OrpleStartPage *self = g_object_new (ORPLE_TYPE_START_PAGE, NULL);
  self->settings = g_object_ref (settings);
  self->engine = engine;
  return GTK_WIDGET (self);
}
