#include "edit/document.h"

#include <stdlib.h>
#include <string.h>

#include "base/i18n.h"
#include "base/limits.h"
#include "edit/group.h"
#include "graph/brief.h"
#include "graph/save.h"

enum { MOST_STEPS = 1000 };

/* Until it is saved, a graph's paths start at the root, and so become relative like any others. */
#define NO_FOLDER "/"

typedef struct {
  char *text; /* in brief */
  GPtrArray *strokes;
  char *folder;
} Step;

struct OrpleDocument {
  OrpleGraph *graph;
  char *path;
  char *saved_text; /* in brief */
  char *whole_text; /* or NULL until it is asked for */
  gsize n_saved_hashes;
  char *digest; /* of the file when it was opened or saved; or NULL */
  char *gesture;
  GArray *steps;
  guint position;
  guint n_undone; /* steps after the current one that only cancelling its gesture brings back */
};

static void
clear_step (Step *step)
{
  g_free (step->text);
  g_clear_pointer (&step->strokes, g_ptr_array_unref);
  g_free (step->folder);
}

static Step *
current (const OrpleDocument *document)
{
  return &g_array_index (document->steps, Step, document->position);
}

/* Takes `graph`, and writes it down as the current step. */
static void
adopt (OrpleDocument *document, OrpleGraph *graph)
{
  Step step = { .folder = g_strdup (graph->folder) };
  step.text = orple_brief_print (graph->root, &step.strokes);
  g_clear_pointer (&document->whole_text, g_free);
  clear_step (current (document));
  *current (document) = step;
  g_clear_pointer (&document->graph, orple_graph_free);
  document->graph = graph;
}

static gsize
count_hashes (const char *text, gsize length)
{
  gsize n = 0;
  for (gsize i = 0; i < length; i++)
    n += text[i] == '#';
  return n;
}

static void
mark_saved (OrpleDocument *document, gboolean is_saved)
{
  const char *text = is_saved ? orple_document_text (document) : "";
  document->n_saved_hashes = count_hashes (text, strlen (text));
  orple_set_text (&document->saved_text, is_saved ? current (document)->text : "");
}

static char *
read_file (const char *path, gsize *length)
{
  char *bytes = NULL;
  const gboolean is_file = path != NULL && g_file_test (path, G_FILE_TEST_IS_REGULAR);
  return is_file && g_file_get_contents (path, &bytes, length, NULL) ? bytes : NULL;
}

static char *
digest_of (const char *path)
{
  gsize length = 0;
  g_autofree char *bytes = read_file (path, &length);
  return bytes != NULL ? g_compute_checksum_for_string (G_CHECKSUM_SHA256, bytes, (gssize) length)
                       : NULL;
}

OrpleDocument *
orple_document_new (OrpleGraph *graph, const char *path, const char *digest)
{
  OrpleDocument *document = g_new0 (OrpleDocument, 1);
  document->path = g_strdup (path);
  document->digest = digest != NULL ? g_strdup (digest) : digest_of (path);
  document->steps = g_array_new (FALSE, TRUE, sizeof (Step));
  g_array_set_clear_func (document->steps, (GDestroyNotify) clear_step);
  g_array_set_size (document->steps, 1);
  adopt (document, graph);
  mark_saved (document, digest == NULL);
  return document;
}

static char *
real_path (const char *path)
{
  char *real = realpath (path, NULL);
  return real != NULL ? real : g_canonicalize_filename (path, NULL);
}

OrpleDocument *
orple_document_open (const char *path, GError **error)
{
  g_autofree char *real = real_path (path);
  OrpleGraph *graph = orple_graph_read (real, error);
  return graph != NULL ? orple_document_new (graph, real, NULL) : NULL;
}

OrpleDocument *
orple_document_new_like (const OrpleGraph *preset, OrpleLibrary *library)
{
  OrpleTree *root = preset == NULL           ? orple_graph_tree_new ()
                    : preset->folder == NULL ? orple_graph_extract (preset)
                                             : orple_graph_rebase (preset, library, NO_FOLDER);
  return orple_document_new (orple_graph_new (root, _ ("Untitled"), NO_FOLDER, NULL), NULL, NULL);
}

void
orple_document_free (OrpleDocument *document)
{
  orple_graph_free (document->graph);
  g_array_unref (document->steps);
  g_free (document->digest);
  g_free (document->gesture);
  g_free (document->saved_text);
  g_free (document->whole_text);
  g_free (document->path);
  g_free (document);
}

const OrpleGraph *
orple_document_graph (const OrpleDocument *document)
{
  return document->graph;
}

const char *
orple_document_text (const OrpleDocument *document)
{
  if (current (document)->strokes->len == 0)
    return current (document)->text;
  if (document->whole_text == NULL)
    ((OrpleDocument *) document)->whole_text = orple_graph_print (document->graph);
  return document->whole_text;
}

const char *
orple_document_brief (const OrpleDocument *document, GPtrArray **strokes)
{
  *strokes = current (document)->strokes;
  return current (document)->text;
}

const char *
orple_document_path (const OrpleDocument *document)
{
  return document->path;
}

gboolean
orple_document_is_modified (const OrpleDocument *document)
{
  return !g_str_equal (current (document)->text, document->saved_text);
}

gboolean
orple_document_is_outdated (const OrpleDocument *document)
{
  g_autofree char *now = digest_of (document->path);
  return now != NULL && g_strcmp0 (now, document->digest) != 0;
}

const char *
orple_document_digest (const OrpleDocument *document)
{
  return document->digest != NULL ? document->digest : "";
}

/* Orple writes a '#' only within a text, so any more of them in the file were comments. */
gboolean
orple_document_has_comments (const OrpleDocument *document)
{
  gsize length = 0;
  g_autofree char *bytes = read_file (document->path, &length);
  return count_hashes (bytes, length) > document->n_saved_hashes;
}

gboolean
orple_document_commit (OrpleDocument *document, OrpleEdit *edit, const char *gesture,
                       GError **error)
{
  /* Going through the text proves that the file will open. */
  g_autoptr (GPtrArray) strokes = NULL;
  g_autofree char *text = orple_brief_print (edit->root, &strokes);
  if (g_str_equal (text, current (document)->text))
    return TRUE;
  const gsize size = orple_brief_file_size (text, strokes);
  if (size > ORPLE_MAX_GRAPH_BYTES
      && size > orple_brief_file_size (current (document)->text, current (document)->strokes))
    return orple_fail (error, ORPLE_ERROR_LIMIT,
                       _ ("the graph would be too large to open; the limit is %d MiB"),
                       ORPLE_MAX_GRAPH_BYTES >> 20);
  OrpleGraph *graph
    = orple_brief_parse (text, strokes, document->graph->path, document->graph->folder, error);
  if (graph == NULL)
    return FALSE;

  if (gesture == NULL || g_strcmp0 (gesture, document->gesture) != 0) {
    orple_document_end_gesture (document);
    g_array_insert_vals (document->steps, ++document->position, &(Step){ 0 }, 1);
    document->n_undone = document->steps->len - document->position - 1;
  }
  if (document->position >= MOST_STEPS) {
    g_array_remove_index (document->steps, 0);
    document->position--;
  }
  orple_set_text (&document->gesture, gesture);
  adopt (document, graph);
  if (gesture == NULL)
    orple_document_end_gesture (document);
  return TRUE;
}

void
orple_document_end_gesture (OrpleDocument *document)
{
  g_clear_pointer (&document->gesture, g_free);
  g_array_set_size (document->steps, document->steps->len - document->n_undone);
  document->n_undone = 0;
}

void
orple_document_cancel_gesture (OrpleDocument *document, OrpleLibrary *library)
{
  if (document->gesture == NULL)
    return;
  document->n_undone = 0;
  orple_document_step (document, library, -1);
  g_array_remove_index (document->steps, document->position + 1);
}

gboolean
orple_document_can_step (const OrpleDocument *document, int steps)
{
  const int position = (int) document->position + steps;
  return position >= 0 && position < (int) (document->steps->len - document->n_undone);
}

void
orple_document_step (OrpleDocument *document, OrpleLibrary *library, int steps)
{
  orple_document_end_gesture (document);
  document->position += steps;

  /* The file may have been saved elsewhere since. */
  const Step *step = current (document);
  const OrpleGraph *now = document->graph;
  g_autoptr (OrpleGraph) then
    = orple_brief_parse (step->text, step->strokes, now->path, step->folder, NULL);
  adopt (document, orple_graph_new (orple_graph_rebase (then, library, now->folder), now->path,
                                    now->folder, NULL));
}

gboolean
orple_document_save (OrpleDocument *document, OrpleLibrary *library, const char *path,
                     GError **error)
{
  if (!orple_graph_save (document->graph, library, path, error))
    return FALSE;

  char *real = real_path (path);
  g_autofree char *folder = g_path_get_dirname (real);
  adopt (document, orple_graph_new (orple_graph_rebase (document->graph, library, folder), real,
                                    folder, NULL));
  orple_take_text (&document->path, real);
  orple_take_text (&document->digest, digest_of (real));
  mark_saved (document, TRUE);
  orple_document_end_gesture (document);
  return TRUE;
}
