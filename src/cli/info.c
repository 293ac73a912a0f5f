#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "cli/binding.h"
#include "cli/info-maps.h"
#include "cli/listing.h"
#include "cli/terminal.h"
#include "io/profile.h"
#include "io/reader.h"
#include "ops/warp.h"

static void
print_position (const OrpleHeader *header)
{
  g_autofree char *position = g_strdup_printf ("%" PRId64 ",%" PRId64, header->x, header->y);
  g_autofree char *whole
    = g_strdup_printf ("%" PRId64 "x%" PRId64, header->whole.width, header->whole.height);
  orple_print_entry (_ ("position"), position, ORPLE_INFO_COLUMN);
  if (header->whole.width > 0)
    orple_print_entry (_ ("whole size"), whole, ORPLE_INFO_COLUMN);
}

static void
print_image (const OrpleReader *reader)
{
  static const char *const channel_names[]
    = { N_ ("grey"), N_ ("grey and alpha"), N_ ("RGB"), N_ ("RGB and alpha") };
  const OrpleHeader *header = &reader->header;
  const OrpleSize size = orple_size_upright (header->orientation, header->size);
  g_autofree char *dimensions = g_strdup_printf ("%dx%d", (int) size.width, (int) size.height);
  g_autofree char *depth = g_strdup_printf (
    header->packing.depth == ORPLE_DEPTH_FLOAT ? _ ("%d bits, float") : _ ("%d bits"),
    (int) header->packing.depth);
  g_autofree char *profile = orple_profile_describe (header->profile);
  g_autofree char *orientation
    = g_strdup_printf (_ ("EXIF %d, applied on loading"), header->orientation);

  orple_print_paragraph (reader->file.path);
  orple_print_entry (_ ("format"), reader->format->name, ORPLE_INFO_COLUMN);
  orple_print_entry (_ ("size"), dimensions, ORPLE_INFO_COLUMN);
  orple_print_entry (_ ("channels"), _ (channel_names[header->packing.channels - 1]),
                     ORPLE_INFO_COLUMN);
  orple_print_entry (_ ("depth"), depth, ORPLE_INFO_COLUMN);
  orple_print_entry (_ ("profile"),
                     header->is_data           ? _ ("none: data")
                     : header->profile == NULL ? _ ("none: taken for sRGB")
                                               : profile,
                     ORPLE_INFO_COLUMN);
  if (header->orientation != 1)
    orple_print_entry (_ ("orientation"), orientation, ORPLE_INFO_COLUMN);
  if (header->exif != NULL)
    orple_print_entry (_ ("metadata"), "EXIF", ORPLE_INFO_COLUMN);
  if (header->has_position)
    print_position (header);
  orple_tell_georeference (header, NULL);
}

static void
write_if_known (OrpleJson *json, const char *key, gboolean is_known, int64_t number)
{
  orple_json_number (json, key, is_known ? (double) number : (double) NAN);
}

static void
write_image (OrpleJson *json, const OrpleReader *reader)
{
  const OrpleHeader *header = &reader->header;
  const OrpleSize size = orple_size_upright (header->orientation, header->size);
  g_autofree char *profile
    = header->profile != NULL ? orple_profile_describe (header->profile) : NULL;

  orple_json_object (json, NULL);
  orple_json_text (json, "file", reader->file.path);
  orple_json_text (json, "format", reader->format->name);
  orple_json_number (json, "width", (double) size.width);
  orple_json_number (json, "height", (double) size.height);
  orple_json_number (json, "channels", header->packing.channels);
  orple_json_number (json, "depth", header->packing.depth);
  orple_json_text (json, "profile", profile);
  orple_json_bool (json, "data", header->is_data);
  orple_json_number (json, "orientation", header->orientation);
  orple_json_bool (json, "exif", header->exif != NULL);
  write_if_known (json, "x", header->has_position, header->x);
  write_if_known (json, "y", header->has_position, header->y);
  write_if_known (json, "whole_width", header->whole.width > 0, header->whole.width);
  write_if_known (json, "whole_height", header->whole.width > 0, header->whole.height);
  orple_tell_georeference (header, json);
  orple_json_end (json);
}

/* `json` is NULL for text. */
static gboolean
describe (const OrpleCall *call, const char *path, OrpleJson *json, GError **error)
{
  g_autoptr (GError) why = NULL;
  g_autoptr (OrpleReader) reader = orple_reader_new (path, &why);
  if (reader != NULL) {
    if (json != NULL)
      write_image (json, reader);
    else
      print_image (reader);
    return TRUE;
  }

  const gboolean is_named_as_graph = g_str_has_suffix (path, ".orple");
  const OrpleGraph *graph
    = orple_library_file (call->library, path, NULL, is_named_as_graph ? error : NULL);
  if (graph != NULL && json != NULL)
    orple_json_graph (json, graph, path);
  else if (graph != NULL)
    orple_print_graph (graph, path);
  if (graph != NULL || is_named_as_graph)
    return graph != NULL;

  /* Of two faults, tell the one that goes with the file's name. */
  g_autoptr (GError) other = NULL;
  if (!orple_reader_recognises (path) && orple_tell_features (path, json, &other))
    return TRUE;
  const gboolean is_named_as_image = orple_format_of_suffix (path) != NULL;
  g_propagate_error (error, other == NULL || is_named_as_image ? g_steal_pointer (&why)
                                                               : g_steal_pointer (&other));
  return FALSE;
}

static gboolean
run (const OrpleCall *call, GError **error)
{
  GError *last = NULL;
  for (guint i = 0; i < call->words->len; i++) {
    g_auto (OrpleJson) json = orple_json_new ();
    GError *why = NULL;
    describe (call, orple_call_word (call, i),
              orple_call_option (call, "json") != NULL ? &json : NULL, &why);
    printf ("%s", json.text->str);
    if (why != NULL && last != NULL) {
      orple_print_error (last);
      g_error_free (last);
    }
    last = why != NULL ? why : last;
  }

  if (last != NULL)
    g_propagate_error (error, last);
  return last == NULL;
}

const OrpleCommand orple_info_command = {
  .name = "info",
  .synopsis = N_ ("FILE..."),
  .summary = N_ ("Describe an image, a grid, points, lines or a graph file"),
  .details = N_ (
    "Gives the format, size, channels, depth and colour profile of an image as Orple "
    "loads it, from its header alone; the region, cell, coordinate system and nodata of a grid; "
    "the number, region and heights of points or lines; or the inputs and outputs of a graph."),
  .examples = "  orple info photo.jpg\n  orple info --json scan.tif\n",
  .options = (const OrpleOption[]){ { "json", 0, NULL, N_ ("Write a JSON object for each file") },
                                    { NULL } },
  .fewest_words = 1,
  .most_words = G_MAXUINT,
  .run = run,
};
