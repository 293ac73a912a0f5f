/* The commands of `orple`, and what they share. */
#pragma once

#include "base/i18n.h"
#include "graph/library.h"

typedef enum {
  ORPLE_EXIT_DONE = 0,
  ORPLE_EXIT_FAILED = 1,
  ORPLE_EXIT_USAGE = 2,
  ORPLE_EXIT_SIGNALLED = 128, /* plus the signal */
} OrpleExit;

/* Texts are untranslated. */
typedef struct {
  const char *name; /* NULL ends an array of options */
  char letter;
  const char *value; /* what it takes; NULL for a switch */
  const char *help;
  /* If it is set the value is optional, and a next word with this end is taken for it. */
  const char *bare_suffix;
} OrpleOption;

typedef struct {
  GPtrArray *words;    /* the arguments that are no options */
  GHashTable *options; /* name to a GPtrArray of its values, "" where there was none */
  OrpleLibrary *library;
} OrpleCall;

typedef struct {
  const char *name;
  const char *synopsis;
  const char *summary;
  const char *details;
  const char *examples;
  const OrpleOption *shared_options, *options; /* either may be NULL */
  guint fewest_words, most_words;
  gboolean (*run) (const OrpleCall *call, GError **error);
} OrpleCommand;

extern const OrpleCommand orple_render_command, orple_submit_command, orple_check_command,
  orple_info_command, orple_nodes_command, orple_presets_command, orple_edit_command;

/* `arguments` follow the command's name, and end in NULL. Clear `call` whatever the outcome. */
gboolean orple_call_parse (OrpleCall *call, const OrpleCommand *command, char **arguments,
                           GError **error);
void orple_call_clear (OrpleCall *call);

/* NULL past the last. */
const char *orple_call_word (const OrpleCall *call, guint index);
/* The last value given, or NULL. */
const char *orple_call_option (const OrpleCall *call, const char *name);

void orple_command_print_help (const OrpleCommand *command);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleCall, orple_call_clear)
