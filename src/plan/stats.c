#include "plan/stats.h"

#include <string.h>

#include "plan/plan-private.h"

/* Building one band makes rasters of other sizes too, so the size tells the level. */
static int
level_of (const OrplePlan *plan, const OrpleRaster *raster)
{
  const int asked = raster->owner.level;
  if (raster->owner.node == ORPLE_NO_NODE)
    return asked;

  const OrpleSize size = plan->nodes[raster->owner.node].outputs[0].size;
  const OrpleSize turned = { raster->size.height, raster->size.width };
  for (int away = 0; away <= ORPLE_MAX_LEVEL - ORPLE_MIN_LEVEL; away++) {
    for (int level = asked - away; level <= asked + away; level += MAX (2 * away, 1)) {
      const OrpleSize there
        = orple_size_at_level (size, CLAMP (level, ORPLE_MIN_LEVEL, ORPLE_MAX_LEVEL));
      if (orple_size_equal (there, raster->size) || orple_size_equal (there, turned))
        return level;
    }
  }
  return asked;
}

static int
compare (const OrpleCost *a, const OrpleCost *b)
{
  const guint first = a->instance != NULL ? a->instance->index : G_MAXUINT;
  const guint second = b->instance != NULL ? b->instance->index : G_MAXUINT;
  if (first != second)
    return first < second ? -1 : 1;
  if (a->instance != b->instance && a->instance != NULL && b->instance != NULL)
    return strcmp (a->instance->name, b->instance->name);
  return a->level != b->level ? a->level - b->level : strcmp (a->step, b->step);
}

static GArray *
merge (GArray *costs)
{
  g_array_sort (costs, (GCompareFunc) compare);

  guint n_merged = 0;
  for (guint i = 0; i < costs->len; i++) {
    const OrpleCost cost = g_array_index (costs, OrpleCost, i);
    OrpleCost *last = n_merged > 0 ? &g_array_index (costs, OrpleCost, n_merged - 1) : NULL;
    if (last != NULL && compare (last, &cost) == 0) {
      last->tiles += cost.tiles;
      last->hits += cost.hits;
      last->nanoseconds += cost.nanoseconds;
    } else {
      g_array_index (costs, OrpleCost, n_merged++) = cost;
    }
  }
  return g_array_set_size (costs, n_merged);
}

GArray *
orple_plan_costs (const OrplePlan *plan)
{
  GArray *costs = g_array_new (FALSE, FALSE, sizeof (OrpleCost));
  for (guint i = 0; i < orple_raster_set_length (plan->rasters); i++) {
    const OrpleRaster *raster = orple_raster_set_at (plan->rasters, i);
    const OrpleCounters *counters = raster->counters;
    const int node = raster->owner.node;
    const OrpleCost cost = { node != ORPLE_NO_NODE ? plan->nodes[node].instance : NULL,
                             level_of (plan, raster),
                             raster->op->name,
                             counters->tiles,
                             counters->hits,
                             counters->nanoseconds };
    if (cost.tiles > 0 || cost.hits > 0)
      g_array_append_val (costs, cost);
  }
  return merge (costs);
}

void
orple_tally_add (OrpleTally *tally, const OrplePlan *plan)
{
  if (tally->costs == NULL)
    *tally = (OrpleTally){ g_array_new (FALSE, FALSE, sizeof (OrpleCost)),
                           g_hash_table_new (g_str_hash, g_str_equal),
                           g_ptr_array_new_with_free_func ((GDestroyNotify) orple_program_unref) };

  g_autoptr (GArray) costs = orple_plan_costs (plan);
  const guint n_known = g_hash_table_size (tally->instances);
  for (guint i = 0; i < costs->len; i++) {
    OrpleCost *cost = &g_array_index (costs, OrpleCost, i);
    if (cost->instance != NULL && !g_hash_table_contains (tally->instances, cost->instance->name))
      g_hash_table_insert (tally->instances, (gpointer) cost->instance->name,
                           (gpointer) cost->instance);
    if (cost->instance != NULL)
      cost->instance = g_hash_table_lookup (tally->instances, cost->instance->name);
  }
  if (g_hash_table_size (tally->instances) > n_known)
    g_ptr_array_add (tally->programs, orple_program_ref (plan->program));
  merge (g_array_append_vals (tally->costs, costs->data, costs->len));
}

void
orple_tally_clear (OrpleTally *tally)
{
  g_clear_pointer (&tally->costs, g_array_unref);
  g_clear_pointer (&tally->instances, g_hash_table_unref);
  g_clear_pointer (&tally->programs, g_ptr_array_unref);
}
