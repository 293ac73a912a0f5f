#include "base/lines.h"
#include "io/profile.h"
#include "maps/crs.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/convert.h"
#include "plan/plan-private.h"

static int
index_of (const OrpleNode *node, const char *port)
{
  const int index = orple_ports_find (node->instance->type->inputs, port);
  if (index < 0)
    g_error ("%s has no port %s", node->instance->type->name, port);
  return index;
}

const char *
orple_node_name (const OrpleNode *node)
{
  return node->instance->name;
}

const OrpleValue *
orple_node_value (const OrpleNode *node, const char *port)
{
  return &node->instance->feeds[index_of (node, port)].value;
}

double
orple_node_number (const OrpleNode *node, const char *port)
{
  return orple_node_value (node, port)->number;
}

int
orple_node_int (const OrpleNode *node, const char *port)
{
  return (int) orple_node_number (node, port);
}

double
orple_node_number_or (const OrpleNode *node, const char *port, double otherwise)
{
  return orple_node_value (node, port)->is_auto ? otherwise : orple_node_number (node, port);
}

int64_t
orple_node_int_or (const OrpleNode *node, const char *port, int64_t otherwise)
{
  return orple_node_value (node, port)->is_auto ? otherwise : orple_node_int (node, port);
}

const char *
orple_node_text_or_null (const OrpleNode *node, const char *port)
{
  const char *text = orple_node_value (node, port)->text;
  return text == NULL || *text == '\0' || g_str_equal (text, "auto") ? NULL : text;
}

double
orple_node_unit (const OrpleNode *node, const OrpleInfo *info)
{
  return orple_node_int (node, "relative")
           ? (double) MIN (info->size.width, info->size.height) / 1000
           : 1;
}

const OrpleInfo *
orple_node_input (const OrpleNode *node, const char *port)
{
  const OrpleInfo *info = &node->inputs[index_of (node, port)];
  return info->channels > 0 ? info : NULL;
}

const OrpleInfo *
orple_node_output (const OrpleNode *node)
{
  return &node->outputs[0];
}

gboolean
orple_describe_data (OrpleNode *node, OrpleInfo *info, GError **error)
{
  orple_info_set_data (info, 1);
  return TRUE;
}

static char *
name_input (const char *port, const OrpleInfo *info)
{
  return info->origin != NULL ? g_strdup_printf ("'%s' (%s)", port, info->origin)
                              : g_strdup_printf ("'%s'", port);
}

void
orple_node_match_place (OrpleNode *node, const char *name, const OrpleInfo *input, OrpleInfo *info)
{
  if (!orple_geo_is_known (&input->geo) || !orple_size_equal (info->size, input->size))
    return;
  if (!orple_geo_is_known (&info->geo))
    info->geo = input->geo;
  else if (!orple_geo_coincides (info->geo, input->geo)
           || !orple_crs_agree (info->geo.crs, input->geo.crs))
    orple_node_warn (node,
                     _ ("%s: '%s' lies elsewhere on the map than the first input, but is combined "
                        "with it pixel by pixel; a reproject node would line them up"),
                     orple_node_name (node), name);
  else if (info->geo.crs.wkt == NULL)
    info->geo.crs = input->geo.crs;
}

gboolean
orple_node_match_size (OrpleNode *node, const char *port, OrpleInfo *info, GError **error)
{
  const OrpleInfo *input = orple_node_input (node, port);
  if (input == NULL || input->is_sizeless)
    return TRUE;
  if (info->is_sizeless) {
    orple_info_set_size (info, input->size);
    info->origin = input->origin;
    info->geo = input->geo;
    info->edge = input->edge;
    node->size_port = port;
  }
  orple_node_match_place (node, port, input, info);
  if (orple_size_equal (info->size, input->size))
    return TRUE;

  g_autofree char *first = name_input (node->size_port, info);
  g_autofree char *second = name_input (port, input);
  return orple_node_refuse (
    error, _ ("%s is %dx%d but %s is %dx%d; make them one size with a resize, crop or pad node"),
    first, (int) info->size.width, (int) info->size.height, second, (int) input->size.width,
    (int) input->size.height);
}

/* A picture's profile counts before a constant colour's, and data has none. */
static int
claim_to_profile (const OrpleInfo *info)
{
  return info->is_data ? 0 : info->is_sizeless ? 1 : 2;
}

void
orple_node_match_colour (OrpleNode *node, const char *port, OrpleInfo *info)
{
  if (orple_node_input (node, port) != NULL)
    orple_info_match_colour (info, orple_node_input (node, port));
}

void
orple_info_match_colour (OrpleInfo *info, const OrpleInfo *input)
{
  info->channels = orple_channels_of_both (info->channels, input->channels);
  if (claim_to_profile (input) > claim_to_profile (info)) {
    info->is_data = FALSE;
    info->profile = input->profile;
  }
  if (!input->is_data && input->profile != info->profile
      && !orple_profile_can_be_entered (info->profile))
    info->profile = NULL;
}

gboolean
orple_node_match (OrpleNode *node, const char *port, OrpleInfo *info, GError **error)
{
  orple_node_match_colour (node, port, info);
  return orple_node_match_size (node, port, info, error);
}

void
orple_node_keep (OrpleNode *node, OrpleResource *resource)
{
  if (node->resources == NULL)
    node->resources = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_resource_unref);
  g_ptr_array_add (node->resources, resource);
}

const OrpleWorkshop *
orple_node_workshop (const OrpleNode *node)
{
  return node->plan->shop;
}

void
orple_node_warn (OrpleNode *node, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  orple_add_line_valist (&node->warnings, format, arguments);
  va_end (arguments);
}

OrpleRasterSet *
orple_node_rasters (const OrpleNode *node)
{
  return node->plan->rasters;
}

OrpleResource *
orple_node_resource (const OrpleNode *node, int index)
{
  return node->resources != NULL ? g_ptr_array_index (node->resources, index) : NULL;
}

const OrpleRaster **
orple_node_notes (OrpleNode *node, int level)
{
  if (node->notes == NULL)
    node->notes = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  if (!g_hash_table_contains (node->notes, GINT_TO_POINTER (level)))
    g_hash_table_insert (node->notes, GINT_TO_POINTER (level),
                         g_new0 (const OrpleRaster *, ORPLE_N_NOTES));
  return g_hash_table_lookup (node->notes, GINT_TO_POINTER (level));
}

int
orple_colour_channels (OrpleColour colour)
{
  return (orple_colour_is_grey (colour) ? 1 : 3) + (colour.alpha < 1);
}

void
orple_colour_values (OrpleColour colour, int channels, double values[ORPLE_MAX_PLANES])
{
  values[0] = colour.red * colour.alpha;
  values[1] = colour.green * colour.alpha;
  values[2] = colour.blue * colour.alpha;
  values[orple_colour_count (channels)] = colour.alpha;
}

const OrpleRaster *
orple_node_colour (const OrpleNode *node, OrpleColour colour, int channels)
{
  double values[ORPLE_MAX_PLANES];
  orple_colour_values (colour, channels, values);
  return orple_constant (orple_node_rasters (node), (OrpleSize){ 1, 1 }, values, channels);
}

const OrpleRaster *
orple_node_band (OrpleNode *node, const char *port, int level, int band)
{
  const int index = index_of (node, port);
  const OrpleFeed *feed = &node->instance->feeds[index];
  if (feed->instance == NULL)
    return orple_node_colour (node, feed->value.colour, node->inputs[index].channels);
  return orple_plan_build (&node->plan->nodes[feed->instance->index], feed->output, level, band);
}

const OrpleRaster *
orple_node_image (OrpleNode *node, const char *port, int level)
{
  return orple_node_band (node, port, level, level);
}

const OrpleRaster *
orple_node_convert (const OrpleNode *node, const OrpleRaster *image, const OrpleInfo *from,
                    const OrpleInfo *to)
{
  return orple_convert (image, orple_plan_conversion (node->plan, from, to));
}

OrpleResource *
orple_node_conversion (const OrpleNode *node)
{
  return orple_plan_conversion (node->plan, &(OrpleInfo){ 0 }, orple_node_output (node));
}

const OrpleRaster *
orple_node_conform (const OrpleNode *node, const OrpleRaster *image, const OrpleInfo *from)
{
  const OrpleInfo *to = orple_node_output (node);
  const int channels = orple_channels_of_both (orple_raster_channels (image), to->channels);
  return orple_widen (orple_node_convert (node, image, from, to), channels, 1);
}

const OrpleRaster *
orple_node_matched_image (OrpleNode *node, const char *port, int level)
{
  return orple_node_conform (node, orple_node_image (node, port, level),
                             orple_node_input (node, port));
}

const OrpleRaster *
orple_node_mask (OrpleNode *node, const char *port, int level)
{
  return orple_mask_of (orple_node_image (node, port, level));
}

const OrpleRaster *
orple_node_finer_image (OrpleNode *node, const char *port, int level)
{
  const OrpleInfo *info = orple_node_input (node, port);
  const OrpleRaster *image = orple_node_image (node, port, level);
  return level > 0 ? orple_expand (image, orple_info_size (info, level - 1), info->edge) : image;
}
