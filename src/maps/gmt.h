/* What GMT's text files say outside their records: the headers of segments, such as "> -Z160", and
 * the comments of OGR/GMT, which carry attributes and a CRS. */
#pragma once

#include "maps/query.h"
#include "maps/text.h"

typedef struct {
  GPtrArray *names; /* of the attributes */
  char *crs;        /* as text, or NULL */
  gboolean has_points;
  int z_attribute, sigma_attribute;
  double z, sigma; /* of the segment at hand, or NaN */
} OrpleGmt;

/* Reads the comments that `text` starts with. Clear `gmt` whatever the outcome. */
gboolean orple_gmt_start (OrpleGmt *gmt, OrpleText *text, GError **error);
void orple_gmt_clear (OrpleGmt *gmt);
/* Takes the roles that attributes fill out of `query`, so that no column is sought for them. */
void orple_gmt_claim (OrpleGmt *gmt, OrpleQuery *query);

/* Each is for the line of `text` that was read last. */
gboolean orple_gmt_read_segment (OrpleGmt *gmt, const OrpleText *text, const char *line,
                                 GError **error);
gboolean orple_gmt_read_comment (OrpleGmt *gmt, const OrpleText *text, const char *line,
                                 GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleGmt, orple_gmt_clear)
