#include "ops/match.h"

#include "base/limits.h"
#include "engine/render.h"
#include "kernels/vectorise.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"
#include "ops/pyramid.h"

enum { LONGEST_SIDE = 2048, SHORTEST_HALVED = 256, N_HELD = 3, MOST_CONTRAST = 40 };

/* Detail that is faint, in itself or beside the rest of its picture, is mostly noise, and is not
 * raised to full contrast. */
#define FAINT 0.001F
#define SHARE_OF_MEAN 0.3

typedef struct {
  const OrpleRaster *image;
  int n_levels;
  OrplePlane levels[ORPLE_MAX_LEVEL];
} Features;

struct OrpleMatcher {
  OrpleMotion motion;
  Features held[N_HELD]; /* the last used first */
};

static int
levels_down_to (OrpleSize size, int side)
{
  int level = 0;
  while (MAX (size.width, size.height) > (int64_t) side << level)
    level++;
  return level;
}

/* The finest detail differs most with focus, so even a small picture is halved. */
int
orple_match_level (OrpleSize size)
{
  return MAX (levels_down_to (size, LONGEST_SIDE),
              MIN (size.width, size.height) >= SHORTEST_HALVED);
}

OrpleMatcher *
orple_matcher_new (OrpleMotion motion)
{
  OrpleMatcher *matcher = g_new0 (OrpleMatcher, 1);
  matcher->motion = motion;
  return matcher;
}

static void
clear_features (Features *features)
{
  for (int k = 0; k < features->n_levels; k++)
    g_free (features->levels[k].data);
  *features = (Features){ 0 };
}

void
orple_matcher_free (OrpleMatcher *matcher)
{
  for (int i = 0; i < N_HELD; i++)
    clear_features (&matcher->held[i]);
  g_free (matcher);
}

ORPLE_VECTORISED static void
normalise_row (const float *detail, const float *energy, float *restrict out, int n)
{
  for (int x = 0; x < n; x++)
    out[x]
      = orple_clamp (detail[x] / sqrtf (energy[x] + FAINT * FAINT), -MOST_CONTRAST, MOST_CONTRAST);
}

static void
normalise_run (const OrpleRaster *raster, const OrpleView *in, const OrpleView *out)
{
  orple_run_row_pairs (normalise_row, in, out);
}

static const OrpleRaster *
features_of (const OrpleRaster *grey)
{
  static const OrpleOp op = { "normalise", ORPLE_OP_POINT, 2, NULL, normalise_run };
  const OrpleRaster *detail = orple_subtract (orple_blur (grey, 1.25, ORPLE_EDGE_MIRROR),
                                              orple_soften (grey, 3, ORPLE_EDGE_MIRROR));
  const OrpleRaster *energy = orple_energy (detail);
  const OrpleRaster *contrast = orple_add (orple_soften (energy, 3, ORPLE_EDGE_MIRROR),
                                           orple_scale (orple_mean (energy), SHARE_OF_MEAN));
  return orple_raster ((OrpleRasterSpec){ &op, .inputs = { detail, contrast } });
}

static gboolean
render_features (Features *features, OrpleWorkshop shop, const OrpleRaster *image, GError **error)
{
  const OrpleRaster *grey = orple_mask_of (image);
  const int n = levels_down_to (image->size, ORPLE_ALIGN_SEARCH_SIDE) + 1;
  for (; features->n_levels < n; grey = orple_reduce (grey, ORPLE_EDGE_MIRROR)) {
    OrpleView view;
    const gboolean is_done
      = orple_render_whole (orple_workshop_part (shop, 0, 0), features_of (grey), &view, error);
    features->levels[features->n_levels++] = orple_view_plane (&view, 0);
    if (!is_done)
      return FALSE;
  }
  features->image = image;
  orple_engine_move_on (shop.engine, &image, 1);
  return TRUE;
}

/* Brings the features of `image` to the front. */
static gboolean
hold (OrpleMatcher *matcher, OrpleWorkshop shop, const OrpleRaster *image, GError **error)
{
  int index = 0;
  while (index < N_HELD - 1 && matcher->held[index].image != image)
    index++;
  const Features found = matcher->held[index];
  for (; index > 0; index--)
    matcher->held[index] = matcher->held[index - 1];
  matcher->held[0] = found;
  if (found.image == image)
    return TRUE;
  clear_features (&matcher->held[0]);
  return render_features (&matcher->held[0], shop, image, error);
}

gboolean
orple_matcher_match (OrpleMatcher *matcher, OrpleWorkshop shop, const OrpleRaster *fixed,
                     const OrpleRaster *moving, OrpleMatch *match, GError **error)
{
  /* A store holds floats, so the match lies in it as its bytes. */
  const OrpleShape shape = { { sizeof *match / sizeof (float), 1 }, 1 };
  const OrpleView view = orple_view_over ((guint8 *) match, orple_layout_of_floats (1),
                                          orple_rect_of_size (shape.size));
  const OrpleKey keys[] = { fixed->key, moving->key, { { matcher->motion } } };
  g_autoptr (GBytes) identity = g_bytes_new (keys, sizeof keys);
  g_autoptr (OrpleStore) store = orple_engine_recall (shop.engine, identity);
  if (store != NULL)
    return orple_store_read (store, 0, &view, error);

  if (!hold (matcher, shop, fixed, error) || !hold (matcher, shop, moving, error))
    return FALSE;
  *match = orple_align (matcher->held[fixed != moving].levels, matcher->held[0].levels,
                        matcher->held[0].n_levels, matcher->motion);
  store = orple_store_new (&shape, 1, G_MAXSIZE, error);
  if (store == NULL || !orple_store_write (store, 0, &view, error))
    return FALSE;
  orple_engine_remember (shop.engine, identity, store);
  return TRUE;
}
