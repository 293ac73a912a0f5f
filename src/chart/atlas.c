/* Stretches are sorted along a Z curve, and boxed in groups, and groups of groups. */
#include "chart/atlas.h"

enum { STRETCH = 16, GROUP = 16, MOST_TIERS = 9, CURVE_BITS = 8 };

typedef struct {
  guint first, n;
} Stretch;

struct OrpleAtlas {
  const OrpleFeatures *features;
  Stretch *stretches;
  /* Tier 0 has the stretches, and no boxes. */
  OrpleBounds *boxes[MOST_TIERS];
  gsize counts[MOST_TIERS];
  int top;
};

static GArray *
cut_stretches (const OrpleFeatures *features)
{
  GArray *stretches = g_array_new (FALSE, FALSE, sizeof (Stretch));
  for (guint i = 0; features->starts->len == 0 && i < features->vertices->len; i++)
    g_array_append_vals (stretches, &(Stretch){ i, 1 }, 1);
  for (guint i = 0; i < features->starts->len; i++) {
    const guint start = g_array_index (features->starts, guint, i);
    const guint n = orple_features_line (features, i).n;
    for (guint j = 0; j + 1 < n; j += STRETCH)
      g_array_append_vals (stretches, &(Stretch){ start + j, MIN (n - j, STRETCH + 1) }, 1);
  }
  return stretches;
}

static guint
cell_between (double value, double low, double high)
{
  const double share = (value - low) / (high - low);
  return share > 0 ? (guint) (MIN (share, 1) * ((1 << CURVE_BITS) - 1)) : 0;
}

static guint16
place_on_curve (const OrpleFeatures *features, Stretch stretch)
{
  const OrpleVertex *middle = orple_features_vertex (features, stretch.first + stretch.n / 2);
  const guint x = cell_between (middle->x, features->bounds.west, features->bounds.east);
  const guint y = cell_between (middle->y, features->bounds.south, features->bounds.north);
  guint place = 0;
  for (int bit = 0; bit < CURVE_BITS; bit++)
    place |= ((x >> bit & 1) | (y >> bit & 1) << 1) << 2 * bit;
  return (guint16) place;
}

static Stretch *
sort_stretches (const OrpleFeatures *features, const GArray *stretches)
{
  enum { N_PLACES = 1 << 2 * CURVE_BITS };
  g_autofree guint16 *places = g_new (guint16, stretches->len);
  g_autofree guint *starts = g_new0 (guint, N_PLACES + 1);
  for (guint i = 0; i < stretches->len; i++) {
    places[i] = place_on_curve (features, g_array_index (stretches, Stretch, i));
    starts[places[i] + 1]++;
  }
  for (int i = 0; i < N_PLACES; i++)
    starts[i + 1] += starts[i];
  Stretch *sorted = g_new (Stretch, stretches->len);
  for (guint i = 0; i < stretches->len; i++)
    sorted[starts[places[i]]++] = g_array_index (stretches, Stretch, i);
  return sorted;
}

static OrpleLine
stretch_at (const OrpleAtlas *atlas, gsize index)
{
  const Stretch stretch = atlas->stretches[index];
  return (OrpleLine){ orple_features_vertex (atlas->features, stretch.first), stretch.n };
}

static OrpleBounds
box_at (const OrpleAtlas *atlas, int tier, gsize index)
{
  if (tier > 0)
    return atlas->boxes[tier][index];
  const OrpleLine line = stretch_at (atlas, index);
  OrpleBounds box = ORPLE_NO_BOUNDS;
  for (const OrpleVertex *at = line.vertices; at < line.vertices + line.n; at++)
    box = (OrpleBounds){ MIN (at->x, box.west), MAX (at->x, box.east), MIN (at->y, box.south),
                         MAX (at->y, box.north) };
  return box;
}

OrpleAtlas *
orple_atlas_new (const OrpleFeatures *features)
{
  g_autoptr (GArray) stretches = cut_stretches (features);
  OrpleAtlas *atlas = g_new (OrpleAtlas, 1);
  *atlas
    = (OrpleAtlas){ features, sort_stretches (features, stretches), .counts = { stretches->len } };
  while (atlas->counts[atlas->top] > GROUP) {
    const int below = atlas->top++;
    atlas->counts[atlas->top] = (atlas->counts[below] - 1) / GROUP + 1;
    OrpleBounds *boxes = g_new (OrpleBounds, atlas->counts[atlas->top]);
    for (gsize i = 0; i < atlas->counts[below]; i++)
      boxes[i / GROUP] = orple_bounds_join (i % GROUP > 0 ? boxes[i / GROUP] : ORPLE_NO_BOUNDS,
                                            box_at (atlas, below, i));
    atlas->boxes[atlas->top] = boxes;
  }
  return atlas;
}

void
orple_atlas_free (OrpleAtlas *atlas)
{
  for (int tier = 1; tier <= atlas->top; tier++)
    g_free (atlas->boxes[tier]);
  g_free (atlas->stretches);
  g_free (atlas);
}

static void
search_group (const OrpleAtlas *atlas, int tier, gsize group, OrpleBounds bounds,
              const OrpleFinder *finder)
{
  for (gsize i = group * GROUP; i < MIN ((group + 1) * GROUP, atlas->counts[tier]); i++) {
    const OrpleBounds box = box_at (atlas, tier, i);
    if (box.west > bounds.east || box.east < bounds.west || box.south > bounds.north
        || box.north < bounds.south)
      continue;
    if (tier > 0)
      search_group (atlas, tier - 1, i, bounds, finder);
    else
      finder->take (finder, stretch_at (atlas, i));
  }
}

void
orple_atlas_search (const OrpleAtlas *atlas, OrpleBounds bounds, const OrpleFinder *finder)
{
  search_group (atlas, atlas->top, 0, bounds, finder);
}
