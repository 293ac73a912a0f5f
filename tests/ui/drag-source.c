/* Stands in for a file manager: a small window from which its arguments can be dragged. */
#include <gtk/gtk.h>

int
main (int argc, char **argv)
{
  gtk_init ();
  g_autoslist (GFile) files = NULL;
  for (int i = 1; i < argc; i++)
    files = g_slist_append (files, g_file_new_for_commandline_arg (argv[i]));
  g_autoptr (GdkContentProvider) content
    = gdk_content_provider_new_typed (GDK_TYPE_FILE_LIST, files);

  GtkWidget *label = gtk_label_new ("Files");
  gtk_widget_add_controller (label, g_object_new (GTK_TYPE_DRAG_SOURCE, "content", content, NULL));
  gtk_window_present (g_object_new (GTK_TYPE_WINDOW, "title", "Files", "child", label,
                                    "default-width", 300, "default-height", 300, NULL));
  for (;;)
    g_main_context_iteration (NULL, TRUE);
}
