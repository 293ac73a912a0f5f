#include "io/profile.h"
#include "io/spaces.h"
#include "ops/channels.h"
#include "plan/node.h"

/* It holds a profile from a file, as its identity. */
static gboolean
keep_profile (OrpleNode *node, const char *path, OrpleInfo *info, GError **error)
{
  GBytes *profile = orple_profile_read (path, error);
  if (profile == NULL)
    return FALSE;
  OrpleResource *holder = g_new (OrpleResource, 1);
  orple_resource_init (holder, profile, NULL);
  orple_node_keep (node, holder);
  info->profile = profile;
  return TRUE;
}

/* A file of grey pixels can hold only a grey profile, so the result is RGB unless it is plain. */
static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const char *path = orple_node_value (node, "profile")->text;
  info->is_data = FALSE;
  info->profile = orple_space_profile (orple_node_int (node, "space"));
  if (path != NULL && !keep_profile (node, path, info, error))
    return FALSE;
  info->channels = orple_channels_of_both (info->channels, info->profile != NULL ? 3 : 1);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *image
    = orple_widen (orple_node_image (node, "image", request->level), request->info->channels, 1);
  return orple_node_int (node, "assign")
           ? image
           : orple_node_conform (node, image, orple_node_input (node, "image"));
}

const OrpleNodeType orple_convert_colour_node = {
  .name = "convert-colour",
  .help = N_ ("Converts an image to another colour space. Colours that lie outside it are kept, as "
              "values beyond 0 to 1."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to convert.")),
    ORPLE_CHOICE ("space", .initial = "srgb",
                  .choices = ORPLE_CHOICES ("srgb", "linear", "display-p3", "adobe-rgb", "prophoto",
                                            "rec2020", "linear-rec2020"),
                  .help = N_ ("The space; linear is linear light with the primaries of sRGB.")),
    ORPLE_PATH ("profile", .optional = TRUE,
                .help = N_ ("An RGB ICC profile, in place of 'space'.")),
    ORPLE_BOOL ("assign", .initial = "false",
                .help = N_ ("Keep the values, and only say that they are in this space."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
