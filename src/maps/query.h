/* What is wanted of a file of points or lines, and which of its columns or attributes give that. */
#pragma once

#include "maps/geo.h"

typedef enum {
  ORPLE_ROLE_X,
  ORPLE_ROLE_Y,
  ORPLE_ROLE_Z,
  ORPLE_ROLE_SIGMA,
  ORPLE_ROLE_LINE, /* rows that agree in it are one line */
  ORPLE_N_ROLES
} OrpleRole;

/* As the ports are called. */
extern const char *const orple_role_names[ORPLE_N_ROLES];

typedef enum { ORPLE_WANTS_POINTS, ORPLE_WANTS_LINES, ORPLE_WANTS_EITHER } OrpleWish;

/* Its texts are borrowed. NULL leaves the choice to the file. */
typedef struct {
  OrpleWish wish;
  const char *columns[ORPLE_N_ROLES]; /* each a name, a number from 1, or "none" */
  const char *layer;
  const char *crs;
  double nodata;     /* beside the usual values; or NaN */
  char decimal_mark; /* or 0 */
  const char *owner; /* the node or input that messages tell the user to set; or NULL */
} OrpleQuery;

enum { ORPLE_NO_COLUMN = -1 };

/* The column whose name is most usual for `role`, or ORPLE_NO_COLUMN. `names` is of UTF-8. */
int orple_guess_column (const GPtrArray *names, OrpleRole role);
gboolean orple_name_is_of_degrees (const char *name);
/* Such as "id" or "Point no." */
gboolean orple_name_is_of_counter (const char *name);
/* The column of that name, in any case and with or without its unit; or ORPLE_NO_COLUMN. */
int orple_find_column (const GPtrArray *names, const char *name);

/* The column that the query asks for, or else the guess. `n` may exceed the number of names. */
gboolean orple_query_column (const OrpleQuery *query, OrpleRole role, const GPtrArray *names, int n,
                             int *column, GError **error);
gboolean orple_query_declines (const OrpleQuery *query, OrpleRole role);
/* How to set a port in a shell, such as "points.z=depth". */
char *orple_query_example (const OrpleQuery *query, const char *port, const char *value);
/* "a, b, c", cut short if they are many. */
char *orple_list_names (const GPtrArray *names);
