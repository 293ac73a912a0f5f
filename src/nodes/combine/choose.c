#include "base/suggest.h"
#include "plan/node.h"

static const char *const ports[] = { "a", "b", "c", "d" };

static GStrv
names_of (const OrpleNode *node)
{
  GStrv names = g_strsplit (orple_node_value (node, "names")->text, ",", -1);
  for (char **name = names; *name != NULL; name++)
    g_strstrip (g_strdelimit (*name, "[]", ' '));
  return names;
}

/* NULL if the choice names none. */
static const char *
chosen (const OrpleNode *node)
{
  g_auto (GStrv) names = names_of (node);
  const int index
    = orple_names_find ((const char *const *) names, orple_node_value (node, "choice")->text);
  return index >= 0 && index < (int) G_N_ELEMENTS (ports) ? ports[index] : NULL;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const char *choice = orple_node_value (node, "choice")->text;
  g_auto (GStrv) names = names_of (node);
  if (g_strv_length (names) > G_N_ELEMENTS (ports))
    return orple_node_refuse (error, _ ("'names' can have at most %d items"),
                              (int) G_N_ELEMENTS (ports));
  if (chosen (node) == NULL) {
    g_autofree char *hint = orple_suggest (choice, (const char *const *) names);
    return orple_node_refuse (error, _ ("'%s' is not among the names; %s"), choice, hint);
  }
  if (orple_node_input (node, chosen (node)) == NULL)
    return orple_node_refuse (error, _ ("'%s' stands for '%s', which is not wired"), choice,
                              chosen (node));
  *info = *orple_node_input (node, chosen (node));
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_image (node, chosen (node), request->level);
}

const OrpleNodeType orple_choose_node = {
  .name = "choose",
  .help = N_ ("Passes on one of four images by name, so that a preset can offer a choice. The "
              "others are not computed."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("a", .help = N_ ("The result for the first name.")),
    ORPLE_IMAGE ("b", .optional = TRUE, .help = N_ ("The result for the second name.")),
    ORPLE_IMAGE ("c", .optional = TRUE, .help = N_ ("The result for the third name.")),
    ORPLE_IMAGE ("d", .optional = TRUE, .help = N_ ("The result for the fourth name.")),
    ORPLE_TEXT ("choice", .initial = "a", .help = N_ ("One of the names.")),
    ORPLE_TEXT ("names", .initial = "a, b, c, d",
                .help = N_ ("What the images are called, with commas between."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
