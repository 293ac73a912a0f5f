#include "cli/batch.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "cli/binding.h"
#include "io/format.h"
#include "io/listing.h"

const char *
orple_output_pattern (const char *argument)
{
  const gsize n = strcspn (argument, "=/");
  return argument[n] == '=' ? argument + n + 1 : argument;
}

/* The name goes in last, so that a '#' in it stays one. */
char *
orple_output_path (const char *pattern, const OrpleBatchItem *item, OrpleFrames frames, int frame)
{
  g_autofree char *numbered = orple_path_of_frame (pattern, frames, frame);
  GString *path = g_string_new (numbered);
  if (item != NULL)
    g_string_replace (path, ORPLE_NAME_MARK, item->name, 0);
  return g_string_free (path, FALSE);
}

static void
clear_item (OrpleBatchItem *item)
{
  g_free (item->path);
  g_free (item->name);
}

static gboolean
add_pictures (GArray *items, const char *word, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);
  if (!orple_list_images (word, files, error))
    return FALSE;
  for (guint i = 0; i < files->len; i++) {
    const char *path = g_ptr_array_index (files, i);
    if (!g_file_test (path, G_FILE_TEST_EXISTS) && g_str_equal (path, word))
      return orple_fail_errno (error, path, _ ("cannot open"));
    const OrpleBatchItem item = { g_strdup (path), g_path_get_basename (path) };
    char *dot = strrchr (item.name, '.');
    if (dot != NULL && dot != item.name)
      *dot = '\0';
    g_array_append_val (items, item);
  }
  return TRUE;
}

static gboolean
add_stack (GArray *items, const char *word, GError **error)
{
  if (!g_file_test (word, G_FILE_TEST_IS_DIR))
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s is no folder; a batch of stacks takes a folder for each"), word);
  g_autofree char *full = g_canonicalize_filename (word, NULL);
  const OrpleBatchItem item = { g_strdup (word), g_path_get_basename (full) };
  g_array_append_val (items, item);
  return TRUE;
}

/* One spelling for all the ways to reach a file, which need not exist. NULL if its folder is
 * missing. */
static char *
resolve (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *real = realpath (path, NULL);
  if (real != NULL)
    return g_steal_pointer (&real);
  real = realpath (folder, NULL);
  return real != NULL ? g_build_filename (real, name, NULL) : NULL;
}

typedef struct {
  GHashTable *inputs;  /* resolved paths */
  GHashTable *outputs; /* from a resolved path to the input that it comes from */
  GHashTable *listed;  /* from a resolved folder to a GPtrArray of the words that list it */
} Claims;

static void
claim_input (Claims *claims, const char *word)
{
  g_autofree char *folder = orple_listed_folder (word);
  char *real = resolve (folder != NULL ? folder : word);
  if (real != NULL && folder == NULL) {
    g_hash_table_add (claims->inputs, real);
  } else if (real != NULL) {
    if (!g_hash_table_contains (claims->listed, real))
      g_hash_table_insert (claims->listed, g_strdup (real), g_ptr_array_new ());
    g_ptr_array_add (g_hash_table_lookup (claims->listed, real), (gpointer) word);
    g_free (real);
  }
}

/* The folder or pattern that would list this file, or NULL. */
static const char *
find_lister (const Claims *claims, const char *real)
{
  g_autofree char *folder = g_path_get_dirname (real);
  g_autofree char *name = g_path_get_basename (real);
  const GPtrArray *words = g_hash_table_lookup (claims->listed, folder);
  for (guint i = 0; words != NULL && i < words->len; i++) {
    const char *word = g_ptr_array_index (words, i);
    g_autofree char *pattern = g_path_get_basename (word);
    if (g_file_test (word, G_FILE_TEST_IS_DIR) ? orple_format_of_suffix (name) != NULL
                                               : fnmatch (pattern, name, FNM_PERIOD) == 0)
      return word;
  }
  return NULL;
}

/* An output among the inputs would change the list, and with it the share of every later shard. */
static gboolean
claim_output (Claims *claims, const char *path, const OrpleBatchItem *item, GError **error)
{
  g_autofree char *real = resolve (path);
  if (real == NULL)
    return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: cannot write: its folder does not exist"),
                       path);
  const char *rival = g_hash_table_lookup (claims->outputs, real);
  const char *lister = find_lister (claims, real);
  if (g_hash_table_contains (claims->inputs, real))
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s would replace an input of the batch; write to another folder"), path);
  if (lister != NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s would be one of the inputs in %s the next time; write to another "
                          "folder"),
                       path, lister);
  if (rival == item->path)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s is named as an output twice"), path);
  if (rival != NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("%s and %s would both be written to %s; rename one, or render them in "
                          "separate batches"),
                       rival, item->path, path);
  g_hash_table_insert (claims->outputs, g_steal_pointer (&real), item->path);
  return TRUE;
}

static gboolean
claim_outputs (Claims *claims, const GArray *items, const char *pattern, OrpleFrames frames,
               GError **error)
{
  if (strstr (pattern, ORPLE_NAME_MARK) == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("every file of the batch would be written to %s; put {name} where its "
                          "name goes, as in -o out/{name}.png"),
                       pattern);

  /* Numbers of unequal length can make two names one: "a1" and 1, "a" and 11. */
  g_autofree char *first = orple_path_of_frame (pattern, frames, frames.first);
  g_autofree char *last = orple_path_of_frame (pattern, frames, frames.last);
  const int n_frames = strlen (first) != strlen (last) ? orple_frames_count (frames) : 1;
  for (guint i = 0; i < items->len; i++) {
    const OrpleBatchItem *item = &g_array_index (items, OrpleBatchItem, i);
    for (int frame = frames.first; frame < frames.first + n_frames; frame++) {
      g_autofree char *path = orple_output_path (pattern, item, frames, frame);
      if (!claim_output (claims, path, item, error))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean
check_outputs (const OrpleCall *call, const GArray *items, OrpleFrames frames, GError **error)
{
  g_autoptr (GHashTable) inputs = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) outputs = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) listed
    = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  Claims claims = { inputs, outputs, listed };
  for (guint i = 1; i < call->words->len; i++) {
    const char *word = orple_call_word (call, i);
    const char *text = orple_word_is_file (word) ? word : strchr (word, '=') + 1;
    if (text == word || g_file_test (text, G_FILE_TEST_EXISTS))
      claim_input (&claims, text);
  }
  for (guint i = 0; i < items->len; i++)
    claim_input (&claims, g_array_index (items, OrpleBatchItem, i).path);

  const GPtrArray *arguments = g_hash_table_lookup (call->options, "output");
  for (guint i = 0; i < arguments->len; i++) {
    if (!claim_outputs (&claims, items, orple_output_pattern (g_ptr_array_index (arguments, i)),
                        frames, error))
      return FALSE;
  }
  return TRUE;
}

GArray *
orple_batch_new (const OrpleCall *call, const OrpleGraph *graph, OrpleFrames frames, GError **error)
{
  const OrplePort *port = orple_call_free_input (call, graph);
  if (port == NULL) {
    orple_fail (error, ORPLE_ERROR_USAGE, _ ("%s has no input left for the files of a batch"),
                graph->path);
    return NULL;
  }

  g_autoptr (GArray) items = g_array_new (FALSE, FALSE, sizeof (OrpleBatchItem));
  g_array_set_clear_func (items, (GDestroyNotify) clear_item);
  for (guint i = 1; i < call->words->len; i++) {
    const char *word = orple_call_word (call, i);
    if (orple_word_is_file (word)
        && !(orple_port_takes_many (port) ? add_stack : add_pictures) (items, word, error))
      return NULL;
  }
  if (items->len == 0) {
    orple_fail (error, ORPLE_ERROR_USAGE, _ ("--batch needs files, folders or patterns"));
    return NULL;
  }
  return check_outputs (call, items, frames, error) ? g_steal_pointer (&items) : NULL;
}
