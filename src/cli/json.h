/* Writes indented JSON. `key` is NULL inside an array and at the top. */
#pragma once

#include <glib.h>

typedef struct {
  GString *text;
  GString *closers; /* a bracket for each open object or array */
} OrpleJson;

OrpleJson orple_json_new (void);
void orple_json_clear (OrpleJson *json);

void orple_json_object (OrpleJson *json, const char *key);
void orple_json_array (OrpleJson *json, const char *key);
void orple_json_end (OrpleJson *json);

/* NULL, and a number that is not finite, are written as null. */
void orple_json_text (OrpleJson *json, const char *key, const char *text);
void orple_json_number (OrpleJson *json, const char *key, double number);
void orple_json_bool (OrpleJson *json, const char *key, gboolean truth);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleJson, orple_json_clear)
