/* Gathers what a file holds into features, and counts what has to be left out. */
#pragma once

#include "maps/features.h"
#include "maps/query.h"

typedef struct {
  const char *path;
  const OrpleQuery *query;
  OrpleFeatures *features;
  gboolean is_lines;
  gboolean has_heights; /* so that a vertex without one counts as a loss */
  gboolean starts_line; /* with the next vertex */

  int64_t n_without_height, n_without_place;
  int64_t first_without_height; /* the line of the file, or 0 */
} OrpleHarvest;

OrpleHarvest orple_harvest_start (const char *path, const OrpleQuery *query);
void orple_harvest_clear (OrpleHarvest *harvest);

/* Makes room for about so many vertices. */
void orple_harvest_expect (OrpleHarvest *harvest, double n);
/* `line` is that of the file, or 0. Errors name neither file nor line. */
gboolean orple_harvest_add (OrpleHarvest *harvest, OrpleVertex vertex, int64_t line,
                            GError **error);
/* The file's name is put before it. */
void orple_harvest_warn (OrpleHarvest *harvest, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Fails if nothing is left. */
OrpleFeatures *orple_harvest_finish (OrpleHarvest *harvest, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleHarvest, orple_harvest_clear)
