#include "cli/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/resource.h>

#include "base/i18n.h"
#include "cli/json.h"
#include "plan/stats.h"

static gsize
peak_memory (void)
{
  struct rusage usage = { 0 };
  (void) getrusage (RUSAGE_SELF, &usage);
  return (gsize) usage.ru_maxrss << 10;
}

void
orple_engine_record_add (OrpleEngineRecord *record, OrpleEngine *engine)
{
  OrpleEngineUsage usage = orple_engine_usage (engine);
  usage.spilled_bytes += record->usage.spilled_bytes;
  record->usage.spilled_bytes = usage.spilled_bytes;
  if (usage.peak_bytes >= record->usage.peak_bytes)
    *record = (OrpleEngineRecord){ orple_engine_options (engine), usage };
}

/* Adds up the steps of one node and level, from `first` on. Returns the index after them. */
static guint
sum_steps (const GArray *costs, guint first, OrpleCost *sum)
{
  const OrpleCost *start = &g_array_index (costs, OrpleCost, first);
  *sum = (OrpleCost){ start->instance, start->level };

  guint i = first;
  for (; i < costs->len; i++) {
    const OrpleCost *cost = &g_array_index (costs, OrpleCost, i);
    if (cost->instance != sum->instance || cost->level != sum->level)
      break;
    sum->tiles += cost->tiles;
    sum->hits += cost->hits;
    sum->nanoseconds += cost->nanoseconds;
  }
  return i;
}

static const char *
node_name (const OrpleCost *cost)
{
  return cost->instance != NULL ? cost->instance->name : "(output)";
}

static void
write_figures (OrpleJson *json, const OrpleCost *cost)
{
  orple_json_number (json, "tiles", (double) cost->tiles);
  orple_json_number (json, "hits", (double) cost->hits);
  orple_json_number (json, "seconds", (double) cost->nanoseconds / 1e9);
}

static void
write_nodes (OrpleJson *json, const GArray *costs)
{
  orple_json_array (json, "nodes");
  for (guint i = 0; costs != NULL && i < costs->len;) {
    OrpleCost sum;
    const guint end = sum_steps (costs, i, &sum);
    orple_json_object (json, NULL);
    orple_json_text (json, "node", node_name (&sum));
    orple_json_text (json, "type", sum.instance != NULL ? sum.instance->type->name : NULL);
    orple_json_number (json, "level", sum.level);
    write_figures (json, &sum);

    orple_json_object (json, "steps");
    for (; i < end; i++) {
      orple_json_object (json, g_array_index (costs, OrpleCost, i).step);
      write_figures (json, &g_array_index (costs, OrpleCost, i));
      orple_json_end (json);
    }
    orple_json_end (json);
    orple_json_end (json);
  }
  orple_json_end (json);
}

char *
orple_report_json (const GArray *costs, const OrpleEngineRecord *engine, double seconds)
{
  const OrpleEngineUsage usage = engine->usage;
  g_auto (OrpleJson) json = orple_json_new ();

  orple_json_object (&json, NULL);
  orple_json_number (&json, "seconds", seconds);
  orple_json_number (&json, "threads", engine->options.threads);
  orple_json_number (&json, "tile_width", (double) engine->options.tile.width);
  orple_json_number (&json, "tile_height", (double) engine->options.tile.height);
  orple_json_number (&json, "peak_memory_bytes", (double) peak_memory ());
  orple_json_number (&json, "cache_budget_bytes", (double) engine->options.memory);
  orple_json_number (&json, "cache_peak_bytes", (double) usage.peak_bytes);
  orple_json_number (&json, "spilled_bytes", (double) usage.spilled_bytes);
  write_nodes (&json, costs);
  orple_json_end (&json);
  return g_strdup (json.text->str);
}

void
orple_report_print (const GArray *costs, const OrpleEngineRecord *engine, double seconds)
{
  const OrpleEngineUsage usage = engine->usage;

  printf ("%6s %9s %9s %9s  %s\n", _ ("level"), _ ("tiles"), _ ("hits"), _ ("ms"), _ ("node"));
  for (guint i = 0; costs != NULL && i < costs->len;) {
    OrpleCost sum;
    i = sum_steps (costs, i, &sum);
    printf ("%6d %9" PRId64 " %9" PRId64 " %9.1f  %s\n", sum.level, sum.tiles, sum.hits,
            (double) sum.nanoseconds / 1e6, node_name (&sum));
  }
  printf (
    _ ("Time %.3f s, threads %d, peak memory %d MiB, of which cache %d MiB; spilled %d MiB\n"),
    seconds, engine->options.threads, (int) (peak_memory () >> 20), (int) (usage.peak_bytes >> 20),
    (int) (usage.spilled_bytes >> 20));
}
