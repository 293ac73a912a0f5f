#include "cli/workload.h"

#include <sys/stat.h>

#include "cli/binding.h"
#include "cli/render-options.h"

static gboolean
read_shard (const char *text, OrpleShard *shard, GError **error)
{
  if (text == NULL)
    return TRUE;

  g_auto (GStrv) parts = g_strsplit (text, "/", -1);
  gint64 index = 0;
  gint64 count = 0;
  const gboolean is_sound
    = g_strv_length (parts) == 2
      && g_ascii_string_to_signed (parts[1], 10, 1, ORPLE_MAX_SHARDS, &count, NULL)
      && g_ascii_string_to_signed (parts[0], 10, 1, count, &index, NULL);
  *shard = (OrpleShard){ (int) index, (int) count };
  return is_sound
         || orple_fail (
           error, ORPLE_ERROR_USAGE,
           _ ("--shard: '%s' is not I/N with I from 1 to N and N up to %d, such as 2/8"), text,
           ORPLE_MAX_SHARDS);
}

static gboolean
read_split (OrpleWorkload *work, GError **error)
{
  const OrpleCall *call = work->call;
  const gboolean is_sequence = work->options.frames.is_sequence;
  int split = work->batch != NULL ? ORPLE_SPLIT_FILES
              : is_sequence       ? ORPLE_SPLIT_FRAMES
                                  : ORPLE_SPLIT_WINDOWS;
  if (!orple_read_option (
        call,
        (OrplePort) ORPLE_CHOICE ("split", .choices = ORPLE_CHOICES ("frames", "files", "windows")),
        &split, error)
      || !orple_read_option (call,
                             (OrplePort) ORPLE_INT ("join", .min = 1, .max = ORPLE_MAX_SHARDS),
                             &work->n_joined, error)
      || !read_shard (orple_call_option (call, "shard"), &work->shard, error))
    return FALSE;

  work->split = work->n_joined > 0 ? ORPLE_SPLIT_WINDOWS : split;
  if (split == ORPLE_SPLIT_FRAMES && !is_sequence)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("--split=frames needs --frames"));
  if (split == ORPLE_SPLIT_FILES && work->batch == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE, _ ("--split=files needs --batch"));
  if (work->n_joined > 0 && work->shard.count > 0)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("--join takes all the parts; run it once, without --shard"));
  return TRUE;
}

gboolean
orple_workload_has_stream (const OrpleWorkload *work)
{
  const GPtrArray *arguments = g_hash_table_lookup (work->call->options, "output");
  for (guint i = 0; i < arguments->len; i++) {
    if (g_str_equal (orple_output_pattern (g_ptr_array_index (arguments, i)),
                     ORPLE_STANDARD_OUTPUT))
      return TRUE;
  }
  return FALSE;
}

gboolean
orple_workload_read (OrpleWorkload *work, const OrpleCall *call, GError **error)
{
  *work = (OrpleWorkload){ call, .is_quiet = orple_call_option (call, "quiet") != NULL,
                           .skips_existing = orple_call_option (call, "skip-existing") != NULL };
  if (!orple_read_render_options (call, &work->engine_options, &work->options, error))
    return FALSE;
  if (orple_call_option (call, "output") == NULL)
    return orple_fail (error, ORPLE_ERROR_USAGE,
                       _ ("say where to write the result, as in -o out.png"));
  work->graph = orple_call_graph (call, error);
  if (work->graph == NULL
      || !orple_read_frames (call, work->graph->timeline, &work->options.frames, error))
    return FALSE;

  if (orple_call_option (call, "batch") != NULL) {
    work->batch = orple_batch_new (call, work->graph, work->options.frames, error);
    if (work->batch == NULL)
      return FALSE;
  }
  if (!read_split (work, error))
    return FALSE;
  const gboolean needs_files
    = work->skips_existing || work->n_joined > 0 || orple_workload_writes_parts (work);
  return !needs_files || !orple_workload_has_stream (work)
         || orple_fail (error, ORPLE_ERROR_USAGE,
                        _ ("-o - can be neither skipped nor split by windows; write files"));
}

void
orple_workload_clear (OrpleWorkload *work)
{
  g_clear_pointer (&work->batch, g_array_unref);
}

static OrpleShare
share_of (const OrpleWorkload *work, OrpleSplit split, int64_t total)
{
  return work->shard.count > 0 && work->split == split ? orple_shard_share (work->shard, total)
                                                       : (OrpleShare){ 0, total };
}

OrpleShare
orple_workload_files (const OrpleWorkload *work)
{
  return share_of (work, ORPLE_SPLIT_FILES, work->batch != NULL ? work->batch->len : 1);
}

const OrpleBatchItem *
orple_workload_item (const OrpleWorkload *work, int64_t index)
{
  return work->batch != NULL ? &g_array_index (work->batch, OrpleBatchItem, index) : NULL;
}

OrpleShare
orple_workload_frames (const OrpleWorkload *work)
{
  const OrpleFrames frames = work->options.frames;
  const OrpleShare share = share_of (work, ORPLE_SPLIT_FRAMES, orple_frames_count (frames));
  return (OrpleShare){ frames.first + share.first, frames.first + share.end };
}

gboolean
orple_workload_writes_parts (const OrpleWorkload *work)
{
  return work->shard.count > 0 && work->split == ORPLE_SPLIT_WINDOWS;
}

/* An empty file is what a machine leaves that loses power. */
gboolean
orple_workload_skips_file (const OrpleWorkload *work, const char *path)
{
  struct stat status;
  return work->skips_existing && stat (path, &status) == 0 && S_ISREG (status.st_mode)
         && status.st_size > 0;
}

gboolean
orple_workload_skips_frame (const OrpleWorkload *work, const OrpleBatchItem *item, int frame)
{
  const GPtrArray *arguments = g_hash_table_lookup (work->call->options, "output");
  const OrpleFrames frames = work->options.frames;
  for (guint i = 0; i < arguments->len; i++) {
    const char *pattern = orple_output_pattern (g_ptr_array_index (arguments, i));
    g_autofree char *path = orple_output_path (pattern, item, frames, frame);
    /* One name for many frames is a mistake, which planning reports. */
    if (!orple_workload_skips_file (work, path)
        || (orple_frames_count (frames) > 1 && !orple_path_is_numbered (pattern)))
      return FALSE;
  }
  return TRUE;
}
