/* Each target gives any bytes to one of our parsers, and aborts if the outcome is unsound.
 * fuzzer.c runs one under libFuzzer, and replay.c runs each on its seeds. They work in the current
 * folder, on one thread at a time. */
#pragma once

#include "graph/library.h"
#include "plan/plan.h"

/* Returns whether the parser accepted the input, which has a NUL after its `length` bytes. */
typedef gboolean (*FuzzRun) (const char *input, gsize length);

typedef struct {
  const char *name; /* also of its folder of seeds; NULL ends the array */
  FuzzRun run;
} FuzzTarget;

extern const FuzzTarget fuzz_targets[];

gboolean fuzz_arguments (const char *input, gsize length);
gboolean fuzz_exif (const char *input, gsize length);
gboolean fuzz_graph (const char *input, gsize length);
gboolean fuzz_grid (const char *input, gsize length);
gboolean fuzz_points (const char *input, gsize length);
gboolean fuzz_strokes (const char *input, gsize length);

/* One for all inputs, so that each preset is read once. */
OrpleLibrary *fuzz_library (void);
/* Writes the small files that seeds name. */
void fuzz_prepare (void);
/* Writes the input under a name that is new, since what was read from a file is remembered. */
char *fuzz_write (const char *input, gsize length);
/* Whether the text might be read as a path that leads out of the current folder. */
gboolean fuzz_may_leave_folder (const char *text);
/* Asks each of the first outlets for rasters at a few levels. Returns whether all are sound. */
gboolean fuzz_build_rasters (OrplePlan *plan);
