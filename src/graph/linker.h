/* The state of linking, and the steps that add to its program. Internal to this folder. */
#pragma once

#include "graph/link.h"

/* What travels along a wire while linking: nothing, a node's output, a constant or a fault.
 * A constant stays text, so that each port it reaches can check it against its own range. */
typedef struct {
  OrpleType type;
  const OrpleInstance *instance;
  int output;
  const char *text;
  const char *folder;
  OrplePlace place;
  const GError *fault;
  gboolean is_animated;        /* a constant that depends on the frame */
  const OrpleStrokes *strokes; /* read already, and then the text is empty */
} OrpleSignal;

typedef struct {
  OrpleLibrary *library;
  OrpleProgram *program;
  const OrpleSetting *settings;
  guint n_settings;
  GPtrArray *texts;   /* constants that were lists */
  GPtrArray *strokes; /* constants that are strokes */
  const OrpleGraph *file;
  const char *own_node; /* the node being linked, of the file itself or of a group in it */
  GError *fatal;
  int frame;
  gsize n_bytes; /* of text, so far */
} OrpleLinker;

/* A copy that lasts as long as the program. */
const char *orple_linker_keep (const OrpleLinker *linker, const char *text);

/* Past a certain number, further faults share the last message. */
const GError *orple_linker_last_fault_if_full (const OrpleLinker *linker);
/* Takes `error`. A wrong setting is fatal, where a fault in the graph is listed. */
const GError *orple_linker_add_fault (OrpleLinker *linker, GError *error);
OrpleSignal orple_linker_refuse (OrpleLinker *linker, OrplePlace place, const char *format, ...)
  G_GNUC_PRINTF (3, 4);

/* Counts a name or a constant, which nesting and wires may repeat without end. Passing the limit
 * is fatal. `text` may be NULL. */
void orple_linker_count (OrpleLinker *linker, const char *text, OrplePlace place);

/* Passes on a signal that suits `port`, and turns any other into a fault. */
OrpleSignal orple_linker_check (OrpleLinker *linker, OrpleSignal signal, const OrplePort *port,
                                const char *label);
/* An empty signal if there is no such setting. */
OrpleSignal orple_linker_setting (OrpleLinker *linker, const OrplePort *port, const char *label);

/* Returns a signal for each output, for g_free(). `inputs` are checked already. */
OrpleSignal *orple_linker_add_node (OrpleLinker *linker, const OrpleNodeType *type,
                                    const char *name, OrplePlace place, const OrpleSignal *inputs);

static inline gboolean
orple_signal_is_empty (OrpleSignal signal)
{
  return signal.instance == NULL && signal.text == NULL && signal.fault == NULL;
}
