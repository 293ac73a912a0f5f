#include "plan/features.h"

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  static const char name[] = "spot-heights";
  const GArray *x = orple_node_value (node, "x")->numbers;
  const GArray *y = orple_node_value (node, "y")->numbers;
  const GArray *z = orple_node_value (node, "z")->numbers;
  if (x->len != y->len || x->len != z->len)
    return orple_node_refuse (error,
                              _ ("x has %u values, y %u and z %u; each point needs all three"),
                              x->len, y->len, z->len);

  OrpleFeatures *features = orple_features_new ((OrpleCrs){ 0 });
  GByteArray *identity
    = g_byte_array_append (g_byte_array_new (), (const guint8 *) name, sizeof name);
  for (guint i = 0; i < x->len; i++) {
    const OrpleVertex vertex = { g_array_index (x, double, i), g_array_index (y, double, i),
                                 g_array_index (z, double, i), NAN };
    orple_features_add (features, vertex);
    g_byte_array_append (identity, (const guint8 *) &vertex, sizeof vertex);
  }
  orple_describe_features (node, info,
                           orple_survey_of (g_byte_array_free_to_bytes (identity), features));
  return TRUE;
}

const OrpleNodeType orple_spot_heights_node = {
  .name = "spot-heights",
  .help = N_ ("A few points that are written in the graph, such as peaks."),
  .inputs = ORPLE_PORTS (
    ORPLE_NUMBERS ("x", .initial = "[0]", .min = -1e15, .max = 1e15,
                   .help = N_ ("Their eastings, in the coordinates of the node that uses them.")),
    ORPLE_NUMBERS ("y", .initial = "[0]", .min = -1e15, .max = 1e15,
                   .help = N_ ("Their northings.")),
    ORPLE_NUMBERS ("z", .initial = "[0]", .min = -1e15, .max = 1e15,
                   .help = N_ ("Their heights."))),
  .outputs = ORPLE_PORTS (ORPLE_POINTS ("points", .help = N_ ("The points."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
