/* Runs the steps of engine/steps.h, and so computes one rectangle of a raster.
 *
 * A recipe belongs to one worker, and keeps its scratch memory from one use to the next. */
#pragma once

#include "engine/tile.h"

typedef struct OrpleRecipe OrpleRecipe;

OrpleRecipe *orple_recipe_new (gboolean measures_time);
void orple_recipe_free (OrpleRecipe *recipe);

/* The tiles of other rasters that `rect` depends on, as OrpleNeed with no `tiles` yet. */
GArray *orple_recipe_list_needs (OrpleRecipe *recipe, const OrpleRaster *raster, OrpleRect rect,
                                 OrpleSize tile);

/* Once those tiles are done: counts a task, and says which of its planes are sure to be flat. */
OrpleFlat orple_recipe_begin (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
                              OrpleRect rect);
/* Then fills `out`. */
void orple_recipe_run (OrpleRecipe *recipe, const OrpleRaster *raster, const GArray *needs,
                       const OrpleView *out);
