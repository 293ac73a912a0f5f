/* Builds a tree from libyaml's events. */
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "graph/tree.h"

typedef struct {
  yaml_parser_t parser;
  yaml_event_t event;
  const char *file;
  const GString *text;
  int n_values;
} Reader;

static OrplePlace
here (const Reader *reader)
{
  return (OrplePlace){ reader->file, (int) reader->event.start_mark.line + 1 };
}

/* Slips that libyaml can only describe in its own terms, found on the line `index` from 0. */
static const char *
diagnose_line (const Reader *reader, gsize index)
{
  g_auto (GStrv) lines = g_strsplit (reader->text->str, "\n", (int) index + 2);
  const char *line = g_strv_length (lines) > index ? lines[index] : "";
  if (line[strspn (line, " ")] == '\t' && reader->text->str[0] != '{')
    return _ ("indent with spaces, not tabs");
  if (strstr (line, "\xc2\xa0") != NULL)
    return _ ("there is a no-break space; use a plain one");
  if (g_regex_match_simple ("[:,[] *#[[:xdigit:]]{3}", line, 0, 0))
    return _ ("# starts a comment; put a colour in quotes, like \"#ff8800\"");
  return NULL;
}

static gboolean
fail_syntax (const Reader *reader, GError **error)
{
  const yaml_parser_t *parser = &reader->parser;
  const OrplePlace place = { reader->file, (int) parser->problem_mark.line + 1 };
  const char *problem = parser->problem != NULL ? parser->problem : _ ("out of memory");

  /* A comment swallows closing brackets, and the parser notices only on the next line. */
  const gsize line = parser->problem_mark.line;
  const gsize suspects[]
    = { line, MAX (line, 1) - 1, parser->context != NULL ? parser->context_mark.line : line };
  for (gsize i = 0; i < G_N_ELEMENTS (suspects); i++) {
    const char *slip = diagnose_line (reader, suspects[i]);
    if (slip != NULL)
      return orple_fail_at (error, (OrplePlace){ reader->file, (int) suspects[i] + 1 },
                            _ ("this is not valid YAML: %s"), slip);
  }
  if (parser->context == NULL)
    return orple_fail_at (error, place, _ ("this is not valid YAML: %s"), problem);
  return orple_fail_at (error, place, _ ("this is not valid YAML: %s (%s that starts on line %d)"),
                        problem, parser->context, (int) parser->context_mark.line + 1);
}

static gboolean
advance (Reader *reader, GError **error)
{
  yaml_event_delete (&reader->event);
  return yaml_parser_parse (&reader->parser, &reader->event) || fail_syntax (reader, error);
}

static gboolean
is_marked (const yaml_event_t *event)
{
  if (event->type == YAML_SCALAR_EVENT)
    return event->data.scalar.anchor != NULL || event->data.scalar.tag != NULL;
  if (event->type == YAML_SEQUENCE_START_EVENT)
    return event->data.sequence_start.anchor != NULL || event->data.sequence_start.tag != NULL;
  if (event->type == YAML_MAPPING_START_EVENT)
    return event->data.mapping_start.anchor != NULL || event->data.mapping_start.tag != NULL;
  return TRUE;
}

static gboolean
check_value (Reader *reader, int depth, GError **error)
{
  const yaml_event_t *event = &reader->event;

  if (is_marked (event))
    return orple_fail_at (error, here (reader),
                          _ ("YAML anchors (&), aliases (*) and tags (!) are not allowed; write "
                             "the value out, or put it in quotes"));
  if (depth > ORPLE_MAX_YAML_DEPTH)
    return orple_fail_at (error, here (reader), _ ("lists and maps nest more than %d deep"),
                          ORPLE_MAX_YAML_DEPTH);
  if (++reader->n_values > ORPLE_MAX_YAML_VALUES)
    return orple_fail_at (error, here (reader), _ ("the file has more than %d values"),
                          ORPLE_MAX_YAML_VALUES);
  if (event->type == YAML_SCALAR_EVENT
      && strlen ((const char *) event->data.scalar.value) != event->data.scalar.length)
    return orple_fail_at (error, here (reader), _ ("a text cannot hold a NUL character"));
  return TRUE;
}

static OrpleTree *read_value (Reader *reader, int depth, GError **error);

static OrpleTree *
read_map_entry (Reader *reader, int depth, GHashTable *seen, GError **error)
{
  const OrplePlace place = here (reader);
  g_autoptr (OrpleTree) key = read_value (reader, depth, error);
  if (key == NULL)
    return NULL;
  if (key->kind != ORPLE_TREE_TEXT) {
    orple_fail_at (error, place, _ ("a key has to be a name, not a list or map"));
    return NULL;
  }
  const OrpleTree *earlier = g_hash_table_lookup (seen, key->text);
  if (earlier != NULL) {
    orple_fail_at (error, place, _ ("'%s' is already on line %d; rename or remove one"), key->text,
                   earlier->line);
    return NULL;
  }

  OrpleTree *value = advance (reader, error) ? read_value (reader, depth, error) : NULL;
  if (value != NULL) {
    value->key = g_steal_pointer (&key->text);
    value->line = place.line;
    g_hash_table_insert (seen, value->key, value);
  }
  return value;
}

static gboolean
read_children (Reader *reader, OrpleTree *tree, int depth, GError **error)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  while (advance (reader, error)) {
    if (reader->event.type == YAML_SEQUENCE_END_EVENT
        || reader->event.type == YAML_MAPPING_END_EVENT)
      return TRUE;

    OrpleTree *child = tree->kind == ORPLE_TREE_MAP ? read_map_entry (reader, depth, seen, error)
                                                    : read_value (reader, depth, error);
    if (child == NULL)
      break;
    orple_tree_append (tree, child);
  }
  return FALSE;
}

/* Reads the value that starts at the current event, and stops on its last event. */
static OrpleTree *
read_value (Reader *reader, int depth, GError **error)
{
  const yaml_event_t *event = &reader->event;
  if (!check_value (reader, depth, error))
    return NULL;

  if (event->type == YAML_SCALAR_EVENT) {
    OrpleTree *text = orple_tree_new_text ((const char *) event->data.scalar.value);
    text->line = here (reader).line;
    if (event->data.scalar.style == YAML_SINGLE_QUOTED_SCALAR_STYLE)
      text->quotes = ORPLE_QUOTES_SINGLE;
    else if (event->data.scalar.style == YAML_LITERAL_SCALAR_STYLE)
      text->quotes = ORPLE_QUOTES_BLOCK;
    else if (event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE)
      text->quotes = ORPLE_QUOTES_DOUBLE;
    return text;
  }

  g_autoptr (OrpleTree) tree
    = orple_tree_new (event->type == YAML_MAPPING_START_EVENT ? ORPLE_TREE_MAP : ORPLE_TREE_LIST);
  tree->line = here (reader).line;
  return read_children (reader, tree, depth + 1, error) ? g_steal_pointer (&tree) : NULL;
}

/* Steps over the marks between documents, to the next value or the end of the text. */
static gboolean
advance_to_content (Reader *reader, GError **error)
{
  while (advance (reader, error)) {
    const yaml_event_type_t type = reader->event.type;
    if (type != YAML_STREAM_START_EVENT && type != YAML_DOCUMENT_START_EVENT
        && type != YAML_DOCUMENT_END_EVENT)
      return TRUE;
  }
  return FALSE;
}

static OrpleTree *
read_document (Reader *reader, GError **error)
{
  if (!advance_to_content (reader, error))
    return NULL;
  if (reader->event.type == YAML_STREAM_END_EVENT)
    return orple_tree_new_text ("");

  g_autoptr (OrpleTree) tree = read_value (reader, 0, error);
  if (tree == NULL || !advance_to_content (reader, error))
    return NULL;
  if (reader->event.type != YAML_STREAM_END_EVENT) {
    orple_fail_at (error, here (reader), _ ("a second YAML document starts here; keep only one"));
    return NULL;
  }
  return g_steal_pointer (&tree);
}

static void
reader_start (Reader *reader, const GString *text, const char *file)
{
  *reader = (Reader){ .file = file, .text = text };
  yaml_parser_initialize (&reader->parser);
  yaml_parser_set_input_string (&reader->parser, (const guint8 *) text->str, text->len);
}

static void
reader_clear (Reader *reader)
{
  yaml_event_delete (&reader->event);
  yaml_parser_delete (&reader->parser);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, reader_clear)

/* Refuses a text that is past a limit without building its tree, which is most of the cost. */
static gboolean
skim (const GString *text, const char *file, GError **error)
{
  g_auto (Reader) reader;
  reader_start (&reader, text, file);
  for (int depth = 0; advance_to_content (&reader, error);) {
    const yaml_event_type_t type = reader.event.type;
    if (type == YAML_STREAM_END_EVENT)
      return TRUE;
    if (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT)
      depth--;
    else if (!check_value (&reader, depth, error))
      break;
    depth += type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT;
  }
  return FALSE;
}

/* A graph starts with an ASCII character, so a zero byte gives away UTF-16 that has no mark. */
static const char *
wide_encoding (const guint8 *bytes, gsize length)
{
  if (length < 2)
    return NULL;
  if ((bytes[0] == 0xff && bytes[1] == 0xfe) || (bytes[0] != 0 && bytes[1] == 0))
    return "UTF-16LE";
  if ((bytes[0] == 0xfe && bytes[1] == 0xff) || (bytes[0] == 0 && bytes[1] != 0))
    return "UTF-16BE";
  return NULL;
}

/* The first character that YAML does not allow in a file, or NULL. */
static const char *
find_unprintable (const char *text, gsize length)
{
  const char *end = NULL;
  g_utf8_validate_len (text, length, &end);
  for (const char *p = text; p < end; p = g_utf8_next_char (p)) {
    if (!g_ascii_isprint (*p) && g_unichar_iscntrl (g_utf8_get_char (p))
        && strchr ("\t\r\n", *p) == NULL)
      return p;
  }
  return end < text + length ? end : NULL;
}

static gboolean
join_surrogates (const GMatchInfo *match, GString *out, gpointer data)
{
  g_autofree char *found = g_match_info_fetch (match, 0);
  if (found[1] != 'u') {
    g_string_append (out, found);
    return FALSE;
  }
  const gunichar2 pair[] = { (gunichar2) strtol (found + strlen ("\\u"), NULL, 16),
                             (gunichar2) strtol (found + strlen ("\\uD800\\u"), NULL, 16) };
  g_autofree char *character = g_utf16_to_utf8 (pair, 2, NULL, NULL, NULL);
  g_string_append (out, character);
  return FALSE;
}

/* JSON escapes a character past U+FFFF as two halves, which YAML does not allow. */
static GString *
as_yaml (const char *bytes, gsize length)
{
  GString *text = g_string_new_len (bytes, (gssize) length);
  if (text->str[strspn (text->str, "\xef\xbb\xbf \t\r\n")] != '{'
      || strstr (text->str, "\\u") == NULL)
    return text;

  g_autoptr (GRegex) escapes = g_regex_new (
    "\\\\\\\\|\\\\u(?i:d[89ab][0-9a-f]{2})\\\\u(?i:d[c-f][0-9a-f]{2})", G_REGEX_RAW, 0, NULL);
  g_autofree char *joined
    = g_regex_replace_eval (escapes, text->str, -1, 0, 0, join_surrogates, NULL, NULL);
  return g_string_assign (text, joined);
}

OrpleTree *
orple_tree_parse (const char *bytes, gsize length, const char *file, GError **error)
{
  const char *encoding = wide_encoding ((const guint8 *) bytes, length);
  gsize n_converted = 0;
  g_autofree char *converted = encoding != NULL ? g_convert (bytes, (gssize) length, "UTF-8",
                                                             encoding, NULL, &n_converted, NULL)
                                                : NULL;
  if (converted != NULL) {
    bytes = converted;
    length = n_converted;
  }

  const char *unprintable = find_unprintable (bytes, length);
  if (unprintable != NULL) {
    OrplePlace place = { file, 1 };
    for (const char *p = bytes; p < unprintable; p++)
      place.line += *p == '\n';
    orple_fail_at (error, place, _ ("byte 0x%02X is not UTF-8 text; a graph is saved as UTF-8"),
                   (guint8) *unprintable);
    return NULL;
  }

  g_autoptr (GString) text = as_yaml (bytes, length);
  if (text->len > ORPLE_MAX_YAML_VALUES && !skim (text, file, error))
    return NULL;
  g_auto (Reader) reader;
  reader_start (&reader, text, file);
  return read_document (&reader, error);
}
