/* Save as Preset: of the selected group, or else of what the canvas shows. */
#include "edit/preset.h"
#include "ui/window-private.h"

typedef struct {
  OrpleWindow *window;
  AdwMessageDialog *dialog;
  GtkEditable *name, *title;
  GtkWidget *remark;
} Question;

static const OrpleGraph *
subject_of (OrpleSession *session)
{
  const OrpleDiagram *diagram = orple_session_diagram (session);
  const OrpleCard *card = orple_session_active (session);
  return card != NULL && orple_card_is_group (diagram, card) ? card->signature.graph
                                                             : diagram->graph;
}

static void
check (const Question *question)
{
  OrpleSession *session = question->window->session;
  const char *name = gtk_editable_get_text (question->name);
  g_autoptr (GError) error = NULL;
  g_autofree char *path
    = orple_preset_path (subject_of (session), orple_session_library (session), name, &error);
  const gboolean replaces = path != NULL && g_file_test (path, G_FILE_TEST_EXISTS);
  g_autofree char *remark = error != NULL ? orple_as_sentence (error->message)
                            : replaces    ? g_strdup (_ ("This replaces your preset of that name."))
                                          : g_strdup_printf ("orple render %s …", name);

  gtk_label_set_text (GTK_LABEL (question->remark), remark);
  gtk_widget_set_css_classes (question->remark, (const char *[]){ "caption",
                                                                  error != NULL ? "error"
                                                                  : replaces    ? "warning"
                                                                                : "dim-label",
                                                                  NULL });
  adw_message_dialog_set_response_enabled (question->dialog, "save", path != NULL);
  adw_message_dialog_set_response_label (question->dialog, "save",
                                         replaces ? _ ("_Replace") : _ ("_Save"));
}

static void
on_answer (const Question *question, const char *response)
{
  OrpleSession *session = question->window->session;
  const char *name = gtk_editable_get_text (question->name);
  g_autoptr (GError) error = NULL;
  if (!g_str_equal (response, "save"))
    return;

  if (orple_preset_save (subject_of (session), orple_session_library (session), name,
                         gtk_editable_get_text (question->title), &error)) {
    orple_session_reload (session);
    orple_session_say (session, _ ("%s is now in the add menu and on the command line"), name);
  } else {
    orple_window_complain (question->window, _ ("Cannot Save"), error->message);
  }
}

static GtkEditable *
add_entry (GtkWidget *list, const char *title, const char *text)
{
  GtkWidget *row = g_object_new (ADW_TYPE_ENTRY_ROW, "title", title, "activates-default", TRUE,
                                 "text", text, NULL);
  gtk_list_box_append (GTK_LIST_BOX (list), row);
  return GTK_EDITABLE (row);
}

void
orple_window_ask_for_preset (OrpleWindow *window)
{
  const OrpleGraph *graph = subject_of (window->session);
  const gboolean is_group = graph != graph->file;
  g_autofree char *stem
    = is_group ? g_strdup (graph->root->key) : orple_window_document_name (window);
  g_autofree char *name = g_strdelimit (g_utf8_strdown (stem, -1), " ./=", '-');
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8);
  GtkWidget *list = orple_boxed_list_new ();

  Question *question = g_new (Question, 1);
  *question = (Question){
    window,
    orple_dialog_new (GTK_WINDOW (window), _ ("Save as Preset"),
                      is_group ? _ ("The group becomes a node for any graph, and a command.")
                               : _ ("The whole graph becomes a node for any graph, and a command."),
                      "save", _ ("_Save"))
  };
  question->name = add_entry (list, _ ("Name"), name);
  question->title = add_entry (list, _ ("Title"), orple_graph_text (graph, "title"));
  question->remark = orple_paragraph_new ("", NULL);
  gtk_box_append (GTK_BOX (box), list);
  gtk_box_append (GTK_BOX (box), question->remark);

  g_object_set_data_full (G_OBJECT (question->dialog), "question", question, g_free);
  adw_message_dialog_set_extra_child (question->dialog, box);
  adw_message_dialog_set_response_appearance (question->dialog, "save", ADW_RESPONSE_SUGGESTED);
  g_signal_connect_swapped (question->name, "changed", G_CALLBACK (check), question);
  g_signal_connect_swapped (question->dialog, "response", G_CALLBACK (on_answer), question);
  check (question);
  gtk_window_present (GTK_WINDOW (question->dialog));
  gtk_widget_grab_focus (GTK_WIDGET (question->name));
}
