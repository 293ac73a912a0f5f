#include <string.h>

#include "graph/tree.h"
#include "plan/features.h"

typedef struct {
  OrpleSurvey survey;
  OrpleSurvey *base;
  OrpleSurvey *drawn;
} Joined;

static gboolean
add_line (OrpleFeatures *features, const OrpleTree *line, GError **error)
{
  const guint place = features->starts->len + 1;
  const guint n = orple_tree_length (line);
  if (line->kind != ORPLE_TREE_LIST)
    return orple_node_refuse (
      error, _ ("line %u of 'lines' needs brackets of its own, as in [[x, y, x, y]]"), place);
  if (n > 0 && orple_tree_at (line, 0)->kind != ORPLE_TREE_TEXT)
    return orple_node_refuse (
      error, _ ("line %u of 'lines' needs plain numbers, as in [[x, y, x, y]]"), place);
  if (n % 2 != 0)
    return orple_node_refuse (error, _ ("line %u of 'lines' ends with an x that has no y"), place);
  if (n < 4)
    return orple_node_refuse (error, _ ("line %u of 'lines' needs at least two vertices"), place);

  orple_features_start_line (features);
  double pair[2];
  for (guint i = 0; i < n; i++) {
    g_autofree char *text = orple_tree_to_text (orple_tree_at (line, i));
    if (!orple_number_parse (text, &pair[i % 2]))
      return orple_node_refuse (error, _ ("line %u of 'lines' has '%s', which is not a number"),
                                place, text);
    if (fabs (pair[i % 2]) > ORPLE_MAX_COORDINATE)
      return orple_node_refuse (error,
                                _ ("line %u of 'lines' has '%s', which is past the limit of %g"),
                                place, text, ORPLE_MAX_COORDINATE);
    if (i % 2 == 1)
      orple_features_add (features, (OrpleVertex){ pair[0], pair[1], NAN, NAN });
  }
  return TRUE;
}

static OrpleSurvey *
survey_drawn (const char *text, OrpleCrs crs, GError **error)
{
  g_autoptr (OrpleTree) lines = text[strspn (text, " \t\r\n")] != '\0'
                                  ? orple_tree_parse (text, strlen (text), NULL, NULL)
                                  : orple_tree_new (ORPLE_TREE_LIST);
  if (lines == NULL || lines->kind != ORPLE_TREE_LIST) {
    orple_node_refuse (error,
                       _ ("'lines' is not a list of lines, such as [[0, 0, 5, 2], [1, 4, 3, 4]]"));
    return NULL;
  }

  g_autoptr (OrpleFeatures) features = orple_features_new (crs);
  for (guint i = 0; i < orple_tree_length (lines); i++) {
    if (!add_line (features, orple_tree_at (lines, i), error))
      return NULL;
  }
  char *identity = g_strdup_printf ("sketch\n%s\n%s\n", crs.wkt != NULL ? crs.wkt : "", text);
  return orple_survey_of (g_bytes_new_take (identity, strlen (identity) + 1),
                          g_steal_pointer (&features));
}

static void
add_lines (OrpleFeatures *features, const OrpleFeatures *more)
{
  for (guint i = 0; i < more->starts->len; i++) {
    const OrpleLine line = orple_features_line (more, i);
    orple_features_start_line (features);
    for (guint j = 0; j < line.n; j++)
      orple_features_add (features, line.vertices[j]);
  }
}

static OrpleFeatures *
join (const OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  const Joined *joined = (const Joined *) survey;
  const OrpleFeatures *base = orple_survey_read (joined->base, shop, error);
  if (base == NULL)
    return NULL;
  OrpleFeatures *features = orple_features_new (survey->crs);
  add_lines (features, base);
  add_lines (features, joined->drawn->features);
  return features;
}

static OrpleSurvey *
survey_joined (OrpleSurvey *base, OrpleSurvey *drawn)
{
  GByteArray *identity = g_bytes_unref_to_array (g_bytes_ref (drawn->resource.identity));
  g_byte_array_append (identity, g_bytes_get_data (base->resource.identity, NULL),
                       (guint) g_bytes_get_size (base->resource.identity));
  Joined *joined
    = (Joined *) orple_survey_new (sizeof (Joined), g_byte_array_free_to_bytes (identity), join);
  joined->survey.crs = base->crs;
  joined->survey.bounds = orple_bounds_join (base->bounds, drawn->bounds);
  joined->base = base;
  joined->drawn = drawn;
  return &joined->survey;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  OrpleSurvey *base = orple_node_survey (node, "base");
  OrpleSurvey *drawn = survey_drawn (orple_node_value (node, "lines")->text,
                                     base != NULL ? base->crs : (OrpleCrs){ 0 }, error);
  if (drawn == NULL)
    return FALSE;
  if (base != NULL)
    orple_node_keep (node, &drawn->resource);
  orple_describe_features (node, info, base != NULL ? survey_joined (base, drawn) : drawn);
  return TRUE;
}

const OrpleNodeType orple_sketch_node = {
  .name = "sketch",
  .help = N_ ("Lines drawn by hand, such as tears and creases. The viewer has tools for them."),
  .inputs = ORPLE_PORTS (
    ORPLE_LINES ("base", .optional = TRUE,
                 .help = N_ ("Lines that are passed on, with the drawn ones after them.")),
    ORPLE_TEXT ("lines", .initial = "[]", .has_lines = TRUE,
                .help = N_ ("The vertices of each line, as in [[x, y, x, y], [x, y, x, y, x, y]]. "
                            "They are in the coordinates of base, or else of the node that uses "
                            "them."))),
  .outputs = ORPLE_PORTS (ORPLE_LINES ("lines", .help = N_ ("All the lines."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
