/* Typed ports: what a node or graph takes and gives. */
#pragma once

#include <glib.h>
#include <math.h>

typedef enum {
  ORPLE_TYPE_IMAGE,
  ORPLE_TYPE_PYRAMID,
  ORPLE_TYPE_STACK,
  ORPLE_TYPE_DOTS,
  ORPLE_TYPE_POINTS,
  ORPLE_TYPE_LINES,
  ORPLE_TYPE_TABLE,
  ORPLE_TYPE_NUMBER,
  ORPLE_TYPE_INT,
  ORPLE_TYPE_BOOL,
  ORPLE_TYPE_CHOICE,
  ORPLE_TYPE_COLOUR,
  ORPLE_TYPE_RAMP,
  ORPLE_TYPE_CURVE,
  ORPLE_TYPE_KEYS,
  ORPLE_TYPE_NUMBERS,
  ORPLE_TYPE_STROKES,
  ORPLE_TYPE_TEXT,
  ORPLE_TYPE_PATH,
  ORPLE_TYPE_PATHS,
  ORPLE_N_TYPES,
} OrpleType;

typedef struct {
  const char *name; /* NULL ends an array of ports */
  OrpleType type;
  const char *help;    /* untranslated in a node type */
  const char *initial; /* the default, as it would be written in a file */
  gboolean optional;   /* may be left empty although it has no default */
  gboolean automatic;  /* takes `auto` */
  gboolean is_clock;   /* `auto` is the frame that is being made */
  gboolean has_lines;  /* a text that may run over many */
  double min, max;
  double slider[2];           /* the useful part of the range, if the two differ */
  const char *const *choices; /* NULL-terminated */
} OrplePort;

// clang-format off
#define ORPLE_PORTS(...) ((const OrplePort[]) { __VA_ARGS__, { .name = NULL } })
#define ORPLE_CHOICES(...) ((const char *const[]) { __VA_ARGS__, NULL })
#define ORPLE_PORT(kind, ...) \
  { .type = ORPLE_TYPE_##kind, .min = -INFINITY, .max = INFINITY, .name = __VA_ARGS__ }
// clang-format on

/* Each takes the port's name, and then any fields of OrplePort. */
#define ORPLE_IMAGE(...) ORPLE_PORT (IMAGE, __VA_ARGS__)
#define ORPLE_PYRAMID(...) ORPLE_PORT (PYRAMID, __VA_ARGS__)
#define ORPLE_STACK(...) ORPLE_PORT (STACK, __VA_ARGS__)
#define ORPLE_DOTS(...) ORPLE_PORT (DOTS, __VA_ARGS__)
#define ORPLE_POINTS(...) ORPLE_PORT (POINTS, __VA_ARGS__)
#define ORPLE_LINES(...) ORPLE_PORT (LINES, __VA_ARGS__)
#define ORPLE_TABLE(...) ORPLE_PORT (TABLE, __VA_ARGS__)
#define ORPLE_NUMBER(...) ORPLE_PORT (NUMBER, __VA_ARGS__)
#define ORPLE_INT(...) ORPLE_PORT (INT, __VA_ARGS__)
#define ORPLE_BOOL(...) ORPLE_PORT (BOOL, __VA_ARGS__)
#define ORPLE_CHOICE(...) ORPLE_PORT (CHOICE, __VA_ARGS__)
#define ORPLE_COLOUR(...) ORPLE_PORT (COLOUR, __VA_ARGS__)
#define ORPLE_RAMP(...) ORPLE_PORT (RAMP, __VA_ARGS__)
#define ORPLE_NUMBERS(...) ORPLE_PORT (NUMBERS, __VA_ARGS__)
#define ORPLE_CURVE(...) ORPLE_PORT (CURVE, __VA_ARGS__)
#define ORPLE_KEYS(...) ORPLE_PORT (KEYS, __VA_ARGS__)
#define ORPLE_STROKES(...) ORPLE_PORT (STROKES, __VA_ARGS__)
#define ORPLE_TEXT(...) ORPLE_PORT (TEXT, __VA_ARGS__)
#define ORPLE_PATH(...) ORPLE_PORT (PATH, __VA_ARGS__)
#define ORPLE_PATHS(...) ORPLE_PORT (PATHS, __VA_ARGS__)

#define ORPLE_FRAME_PORT \
  ORPLE_NUMBER ("frame", .initial = "auto", .automatic = TRUE, .is_clock = TRUE, .min = -1e9, \
                .max = 1e9, .slider = { 0, 240 }, \
                .help = N_ ("The time, in frames; auto is the frame that is being made."))

/* The names used in files, indexed by OrpleType and NULL-terminated. */
extern const char *const orple_type_names[];

/* It comes by wire from a node of the plan, and has a picture at least. */
gboolean orple_type_has_pixels (OrpleType type);
/* Points or lines. */
gboolean orple_type_has_features (OrpleType type);
/* A number, an int or a bool. */
gboolean orple_type_is_numeric (OrpleType type);
gboolean orple_type_names_files (OrpleType type);
/* Whether a wire may lead from an output of type `from` to an input of type `to`. */
gboolean orple_type_feeds (OrpleType from, OrpleType to);
/* Why it may not, and what to do instead. */
char *orple_type_explain_mismatch (OrpleType from, OrpleType to);

gboolean orple_port_is_required (const OrplePort *port);
/* "0 to 30", "at least 1", or NULL if any number will do. */
char *orple_port_describe_range (const OrplePort *port);

int orple_ports_count (const OrplePort *ports);
/* The index of the port, or -1. */
int orple_ports_find (const OrplePort *ports, const char *name);
/* See orple_suggest(). */
char *orple_ports_suggest (const OrplePort *ports, const char *wrong);

/* The index of `name` in a NULL-terminated array, or -1. */
int orple_names_find (const char *const *names, const char *name);
