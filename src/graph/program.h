/* A graph at one frame, with its names looked up, its constants read or calculated, and its nested
 * graphs written out.
 *
 * A program is an immutable snapshot that refers to no graph or library, so any thread may use it
 * while the document changes. A fault spoils only what depends on it. */
#pragma once

#include "base/error.h"
#include "graph/node-type.h"
#include "graph/timeline.h"

typedef struct OrpleInstance OrpleInstance;

/* What is plugged into a port. If nothing is, `instance` is NULL and `is_constant` FALSE. */
typedef struct {
  const OrpleInstance *instance;
  int output;
  gboolean is_constant;
  OrpleValue value;
} OrpleFeed;

/* One built-in node. */
struct OrpleInstance {
  const OrpleNodeType *type;
  const char *name; /* "outer/inner" in a nested graph */
  OrplePlace place;
  guint index;          /* in the program */
  int chain;            /* the nodes on the longest path that ends here */
  OrpleFeed *feeds;     /* one for each input of the type */
  gboolean is_animated; /* one of its own constants depends on the frame */
};

/* An output of the graph, or of one of its nodes. */
typedef struct {
  const char *name; /* "result", or "node.port" */
  OrpleType type;
  OrpleFeed feed;
  const GError *fault; /* the fault that spoils it, or NULL */
} OrpleOutlet;

typedef struct {
  const char *node; /* "node" or "group-node/node" of the file that it belongs to, or NULL */
  GError *error;
} OrpleFault;

typedef struct {
  GPtrArray *instances; /* each after those that feed it; none is spoiled */
  GArray *outputs;      /* of OrpleOutlet */
  GArray *node_outputs; /* of OrpleOutlet: the file's inputs and node ports, also in groups */
  GArray *faults;       /* of OrpleFault */
  GError *unbound;      /* the fault of whatever needs an input that was given no value */
  int longest_chain;
  gboolean is_animated; /* any node is, with or without pixels */
  GStringChunk *strings;
} OrpleProgram;

OrpleProgram *orple_program_new (void);
OrpleProgram *orple_program_ref (OrpleProgram *program);
void orple_program_unref (OrpleProgram *program);

/* An outlet by its name, or a node's first; or NULL. */
const OrpleOutlet *orple_outlets_find (const GArray *outlets, const char *name);
/* Finds an output of the graph, a "node.port", or a node's first output. */
const OrpleOutlet *orple_program_find (const OrpleProgram *program, const char *name,
                                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleProgram, orple_program_unref)
