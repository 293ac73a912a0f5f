#include "io/listing.h"
#include "nodes/source/file.h"
#include "ops/packing.h"
#include "plan/stack.h"

static gboolean
open_files (OrpleNode *node, int *n_files, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);
  for (char **path = orple_node_value (node, "files")->paths; *path != NULL; path++) {
    if (!orple_list_images (*path, files, error))
      return FALSE;
    if (files->len > ORPLE_MAX_FRAMES)
      return orple_node_refuse (error, _ ("a stack can have at most %d frames"), ORPLE_MAX_FRAMES);
  }
  for (guint i = 0; i < files->len; i++) {
    if (!orple_node_open_file (node, g_ptr_array_index (files, i), error))
      return FALSE;
  }
  *n_files = (int) files->len;
  return TRUE;
}

/* Many programs write a position of 0, 0 that means nothing, so positions count only if they
 * differ. */
static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  int n = 0;
  if (!open_files (node, &n, error))
    return FALSE;

  *info = orple_node_file_info (node, 0);
  OrpleFrame *frames = orple_node_new_frames (node, info, n);
  for (int i = 0; i < n; i++) {
    const OrpleHeader *header = orple_source_header (orple_node_resource (node, i));
    const OrpleInfo file = orple_node_file_info (node, i);
    frames[i]
      = (OrpleFrame){ { header->x, header->y, file.size.width, file.size.height }, file.origin };
    orple_info_match_colour (info, &file);
    orple_node_match_place (node, file.origin, &file, info);
    info->depth = MAX (info->depth, file.depth);
    info->exif = info->exif != NULL ? info->exif : file.exif;
    info->turn = MAX (info->turn, header->whole.width);
    info->is_placed |= header->x != frames[0].rect.x || header->y != frames[0].rect.y;
  }
  orple_describe_frames (info, frames);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleInfo file = orple_node_file_info (node, request->frame);
  return orple_node_conform (node, orple_node_file_image (node, request->frame, request->level),
                             &file);
}

const OrpleNodeType orple_load_stack_node = {
  .name = "load-stack",
  .help = N_ ("Reads many image files as the frames of a stack, in the profile of the first. "
              "Layers of a panorama keep their positions."),
  .inputs = ORPLE_PORTS (
    ORPLE_PATHS ("files",
                 .help = N_ ("Files, folders, or patterns such as shots/*.jpg. Those of a folder "
                             "or pattern are taken in natural order, with f2 before f10.")),
    ORPLE_AS_PORT, ORPLE_NODATA_PORT),
  .outputs = ORPLE_STACK_OUTPUT,
  .describe = describe,
  .build = build,
};
