/* Writes a tree through libyaml's emitter, which knows what has to be quoted. */
#include <string.h>
#include <yaml.h>

#include "graph/strokes.h"
#include "graph/tree.h"

static int
append (void *string, unsigned char *bytes, size_t length)
{
  g_string_append_len (string, (const char *) bytes, (gssize) length);
  return 1;
}

static void
emit (yaml_emitter_t *emitter, yaml_event_t *event)
{
  if (!yaml_emitter_emit (emitter, event))
    g_error ("libyaml refused a well-formed event: %s", emitter->problem);
}

static yaml_scalar_style_t
choose_style (const char *text, OrpleQuotes quotes)
{
  /* Double quotes write a line break as \n, which keeps an entry on its one line. */
  if (quotes >= ORPLE_QUOTES_DOUBLE || *text == '\0' || strpbrk (text, "\r\n") != NULL)
    return YAML_DOUBLE_QUOTED_SCALAR_STYLE;
  return quotes == ORPLE_QUOTES_SINGLE ? YAML_SINGLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE;
}

static void
emit_text (yaml_emitter_t *emitter, const char *text, yaml_scalar_style_t style)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  yaml_event_t event;
  yaml_scalar_event_initialize (&event, NULL, NULL, (yaml_char_t *) valid, -1, 1, 1, style);
  emit (emitter, &event);
}

static gboolean
holds_strokes (const OrpleTree *tree)
{
  for (guint i = 0; i < orple_tree_length (tree); i++) {
    if (holds_strokes (orple_tree_at (tree, i)))
      return TRUE;
  }
  return tree->kind == ORPLE_TREE_STROKES;
}

static void
emit_tree (yaml_emitter_t *emitter, const OrpleTree *tree, int block_depth, const char *nest)
{
  if (tree->kind == ORPLE_TREE_TEXT) {
    emit_text (emitter, tree->text, choose_style (tree->text, tree->quotes));
    return;
  }
  if (tree->kind == ORPLE_TREE_STROKES) {
    g_autofree char *lines = orple_strokes_print (tree->strokes);
    emit_text (emitter, lines, YAML_LITERAL_SCALAR_STYLE);
    return;
  }

  const gboolean is_block = block_depth > 0 || holds_strokes (tree);
  const gboolean is_map = tree->kind == ORPLE_TREE_MAP;
  yaml_event_t event;
  if (is_map)
    yaml_mapping_start_event_initialize (
      &event, NULL, NULL, 1, is_block ? YAML_BLOCK_MAPPING_STYLE : YAML_FLOW_MAPPING_STYLE);
  else
    yaml_sequence_start_event_initialize (
      &event, NULL, NULL, 1, is_block ? YAML_BLOCK_SEQUENCE_STYLE : YAML_FLOW_SEQUENCE_STYLE);
  emit (emitter, &event);

  for (guint i = 0; i < orple_tree_length (tree); i++) {
    const OrpleTree *child = orple_tree_at (tree, i);
    if (is_map)
      emit_text (emitter, child->key, choose_style (child->key, ORPLE_QUOTES_IF_NEEDED));
    emit_tree (emitter, child,
               is_map && g_strcmp0 (child->key, nest) == 0 ? block_depth + 1 : block_depth - 1,
               NULL);
  }

  if (is_map)
    yaml_mapping_end_event_initialize (&event);
  else
    yaml_sequence_end_event_initialize (&event);
  emit (emitter, &event);
}

char *
orple_tree_print (const OrpleTree *tree, int block_depth, const char *nest)
{
  GString *text = g_string_new (NULL);
  yaml_emitter_t emitter;
  yaml_emitter_initialize (&emitter);
  yaml_emitter_set_output (&emitter, append, text);
  yaml_emitter_set_unicode (&emitter, 1);
  yaml_emitter_set_width (&emitter, -1);

  yaml_event_t event;
  yaml_stream_start_event_initialize (&event, YAML_UTF8_ENCODING);
  emit (&emitter, &event);
  yaml_document_start_event_initialize (&event, NULL, NULL, NULL, 1);
  emit (&emitter, &event);
  emit_tree (&emitter, tree, block_depth, nest);
  yaml_document_end_event_initialize (&event, 1);
  emit (&emitter, &event);
  yaml_emitter_flush (&emitter);
  yaml_emitter_delete (&emitter);

  char *result = g_string_free (text, FALSE);
  return block_depth > 0 ? result : g_strchomp (result);
}

char *
orple_tree_to_text (const OrpleTree *tree)
{
  if (tree->kind == ORPLE_TREE_STROKES)
    return orple_strokes_print (tree->strokes);
  return tree->kind == ORPLE_TREE_TEXT ? g_strdup (tree->text) : orple_tree_print (tree, 0, NULL);
}
