#include "cli/json.h"

#include <string.h>

#include "graph/value.h"

OrpleJson
orple_json_new (void)
{
  return (OrpleJson){ g_string_new (NULL), g_string_new (NULL) };
}

void
orple_json_clear (OrpleJson *json)
{
  g_string_free (json->text, TRUE);
  g_string_free (json->closers, TRUE);
}

static void
append_quoted (GString *out, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_string_append_c (out, '"');
  for (const char *c = valid; *c != '\0'; c++) {
    if (*c == '"' || *c == '\\')
      g_string_append_printf (out, "\\%c", *c);
    else if (g_ascii_iscntrl (*c))
      g_string_append_printf (out, "\\u%04x", *c);
    else
      g_string_append_c (out, *c);
  }
  g_string_append_c (out, '"');
}

static gboolean
has_just_opened (const OrpleJson *json)
{
  return strchr ("{[", json->text->str[json->text->len - 1]) != NULL;
}

static void
break_line (OrpleJson *json)
{
  g_string_append_printf (json->text, "\n%*s", 2 * (int) json->closers->len, "");
}

static void
start_item (OrpleJson *json, const char *key)
{
  if (json->closers->len == 0)
    return;
  if (!has_just_opened (json))
    g_string_append_c (json->text, ',');
  break_line (json);
  if (key != NULL) {
    append_quoted (json->text, key);
    g_string_append (json->text, ": ");
  }
}

static void
open_brackets (OrpleJson *json, const char *key, const char *brackets)
{
  start_item (json, key);
  g_string_append_c (json->text, brackets[0]);
  g_string_append_c (json->closers, brackets[1]);
}

void
orple_json_object (OrpleJson *json, const char *key)
{
  open_brackets (json, key, "{}");
}

void
orple_json_array (OrpleJson *json, const char *key)
{
  open_brackets (json, key, "[]");
}

void
orple_json_end (OrpleJson *json)
{
  const char closer = json->closers->str[json->closers->len - 1];
  g_string_truncate (json->closers, json->closers->len - 1);
  if (!has_just_opened (json))
    break_line (json);
  g_string_append_c (json->text, closer);
  if (json->closers->len == 0)
    g_string_append_c (json->text, '\n');
}

void
orple_json_text (OrpleJson *json, const char *key, const char *text)
{
  start_item (json, key);
  if (text != NULL)
    append_quoted (json->text, text);
  else
    g_string_append (json->text, "null");
}

void
orple_json_number (OrpleJson *json, const char *key, double number)
{
  g_autofree char *digits = orple_number_print (number);
  start_item (json, key);
  g_string_append (json->text, isfinite (number) ? digits : "null");
}

void
orple_json_bool (OrpleJson *json, const char *key, gboolean truth)
{
  start_item (json, key);
  g_string_append (json->text, truth ? "true" : "false");
}
