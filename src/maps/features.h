/* Points or lines on a map. One thread makes them; after that they never change, and any thread
 * may read them. They are reference counted. */
#pragma once

#include "maps/geo.h"

typedef struct {
  double x, y;
  double z;     /* NaN for none; all the vertices of a contour have its height */
  double sigma; /* the standard error of z, or NaN */
} OrpleVertex;

typedef struct {
  GArray *vertices; /* of OrpleVertex */
  GArray *starts;   /* of guint: the first vertex of each line; empty for points */
  OrpleCrs crs;
  OrpleBounds bounds;
  char *warnings; /* what was passed over in reading them, a message to a line; or NULL */
  char *hint;     /* for lines without heights: how their file might give some; or NULL */
} OrpleFeatures;

/* A ring ends with a copy of its first vertex. */
typedef struct {
  const OrpleVertex *vertices;
  guint n;
} OrpleLine;

OrpleFeatures *orple_features_new (OrpleCrs crs);
OrpleFeatures *orple_features_ref (OrpleFeatures *features);
void orple_features_unref (OrpleFeatures *features);

/* The vertices that are added next are those of a new line. */
void orple_features_start_line (OrpleFeatures *features);
void orple_features_add (OrpleFeatures *features, OrpleVertex vertex);

OrpleLine orple_features_line (const OrpleFeatures *features, guint index);

typedef struct {
  gboolean has_heights, lacks_heights; /* at some vertex */
  gboolean has_slopes;                 /* the heights along some line differ */
  gboolean has_sigmas;
  double lowest, highest; /* NaN without heights */
} OrpleTraits;

OrpleTraits orple_line_traits (OrpleLine line);
OrpleTraits orple_features_traits (const OrpleFeatures *features);

/* Keeps the last few under their identity, so that an edit does not read a file again. Recalling
 * gives a new reference, or NULL. For any thread. */
void orple_features_remember (GBytes *identity, OrpleFeatures *features);
OrpleFeatures *orple_features_recall (GBytes *identity);

static inline const OrpleVertex *
orple_features_vertex (const OrpleFeatures *features, guint index)
{
  return &g_array_index (features->vertices, OrpleVertex, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleFeatures, orple_features_unref)
