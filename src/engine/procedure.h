/* Work that cannot be cut into tiles: a fold over many frames, a search for seams.
 *
 * A procedure runs on the thread that asks for a render, before the first job, and renders its own
 * inputs with every worker. Its results are then read like files. The engine remembers them by
 * their key for a while, so they outlast an edit. */
#pragma once

#include "engine/store.h"
#include "engine/workshop.h"

typedef struct OrpleProcedure OrpleProcedure;

struct OrpleProcedure {
  const char *name; /* unique: it goes into keys */
  /* Fills `store`, which has `shapes`. Inputs that have procedures of their own are prepared. */
  gboolean (*run) (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store,
                   GError **error);

  const OrpleRaster *const *inputs;
  int n_inputs;
  int n_at_once; /* how many of them it works on together, which decides the memory that it gets */
  const double *numbers;
  int n_numbers;
  const OrpleShape *shapes;
  int n_shapes;

  OrpleResource *const *resources;
  int n_resources;
  OrpleRasterSet *set;        /* if there are no inputs to tell it */
  gboolean is_for_its_effect; /* on its resources; so it is not remembered */
};

/* Copies the arrays, and gives a raster for each shape. */
void orple_procedure_add (OrpleProcedure procedure, const OrpleRaster **results);
/* The procedure that `raster` is a result of, or NULL. */
const OrpleProcedure *orple_raster_procedure (const OrpleRaster *raster);
/* For the first result of a procedure that has run: what it noted in its store. Otherwise NULL. */
const char *orple_raster_findings (const OrpleRaster *raster);

/* Runs whatever procedures `raster` depends on, as it must before a job is started on it. They take
 * a share of the progress, and `shop` is left with the rest. */
gboolean orple_prepare (OrpleWorkshop *shop, const OrpleRaster *raster, GError **error);
