#include "ui/patch-store.h"

/* A pixel that covers more of the screen than this, or less, is of no use, and is hard to draw. */
#define LARGEST_PIXEL 2048.0
#define LARGEST_STAND_IN 16384.0
#define SMALLEST_PIXEL 0.2

enum { MOST_OUT_OF_VIEW = 96, MOST_OUT_OF_DATE = 256 };

void
orple_patch_store_init (OrplePatchStore *store)
{
  store->patches = g_ptr_array_new_with_free_func ((GDestroyNotify) orple_patch_unref);
  store->panels = g_array_new (FALSE, FALSE, sizeof (OrplePanel));
}

void
orple_patch_store_clear (OrplePatchStore *store)
{
  g_clear_pointer (&store->patches, g_ptr_array_unref);
  g_clear_pointer (&store->panels, g_array_unref);
}

static OrplePatch *
patch_at (const GPtrArray *patches, guint index)
{
  return g_ptr_array_index (patches, index);
}

static void
drop (OrplePatchStore *store, guint index)
{
  g_ptr_array_remove_index (store->patches, index);
  store->has_dropped = TRUE;
}

static gboolean
is_current (const OrplePatchStore *store, const OrplePatch *patch)
{
  for (guint i = 0; i < store->panels->len; i++) {
    if (g_array_index (store->panels, OrplePanel, i).content == patch->id.content)
      return TRUE;
  }
  return FALSE;
}

gboolean
orple_patch_store_set_panels (OrplePatchStore *store, GArray *panels)
{
  const OrpleBox before = orple_panels_bounds (store->panels);
  const OrpleBox after = orple_panels_bounds (panels);
  const gboolean lie_alike = before.width == after.width && before.height == after.height;
  g_array_unref (store->panels);
  store->panels = g_array_ref (panels);

  /* While a slider is dragged the view is never complete, and old patches would pile up. */
  guint n_old = 0;
  for (guint i = store->patches->len; i > 0; i--) {
    if (!is_current (store, patch_at (store->patches, i - 1))
        && (!lie_alike || ++n_old > MOST_OUT_OF_DATE))
      drop (store, i - 1);
  }
  return lie_alike;
}

void
orple_patch_store_add (OrplePatchStore *store, OrplePatch *patch)
{
  for (guint i = store->patches->len; i > 0; i--) {
    if (orple_patch_id_equal (patch_at (store->patches, i - 1)->id, patch->id))
      g_ptr_array_remove_index (store->patches, i - 1);
  }
  g_ptr_array_add (store->patches, orple_patch_ref (patch));
}

static double
pixel_on_screen (const OrplePatch *patch, const OrpleFlatCamera *camera)
{
  return patch->grid.width / patch->width * camera->zoom;
}

static gboolean
is_in_view (const OrplePatch *patch, const OrpleFlatCamera *camera)
{
  return orple_box_meets (patch->clip, orple_camera_view (camera))
         && (pixel_on_screen (patch, camera) >= SMALLEST_PIXEL
             || MAX (patch->width, patch->height) == 1);
}

void
orple_patch_store_settle (OrplePatchStore *store, const OrpleFlatCamera *camera)
{
  guint n_hidden = 0;
  for (guint i = store->patches->len; i > 0; i--) {
    const OrplePatch *patch = patch_at (store->patches, i - 1);
    if (!is_current (store, patch)
        || (!is_in_view (patch, camera) && ++n_hidden > MOST_OUT_OF_VIEW))
      drop (store, i - 1);
  }
}

GArray *
orple_patch_store_ids (const OrplePatchStore *store)
{
  GArray *ids = g_array_new (FALSE, FALSE, sizeof (OrplePatchId));
  for (guint i = 0; i < store->patches->len; i++) {
    if (is_current (store, patch_at (store->patches, i)))
      g_array_append_val (ids, patch_at (store->patches, i)->id);
  }
  return ids;
}

/* Patches finer than the screen come before the one that suits it, which is then on top. */
static double
fitness (const OrplePatch *patch, const OrpleFlatCamera *camera)
{
  const double pixel = pixel_on_screen (patch, camera);
  return pixel > 0.5 ? 1 / pixel : 0.99;
}

typedef struct {
  const OrplePatchStore *store;
  const OrpleFlatCamera *camera;
} Order;

static int
compare (gconstpointer a, gconstpointer b, gpointer data)
{
  const Order *order = data;
  const OrplePatch *first = *(const OrplePatch *const *) a;
  const OrplePatch *second = *(const OrplePatch *const *) b;
  const double ranks[]
    = { is_current (order->store, first) ? fitness (first, order->camera) : 0,
        is_current (order->store, second) ? fitness (second, order->camera) : 0 };
  return (ranks[0] > ranks[1]) - (ranks[0] < ranks[1]);
}

static OrpleBox
on_whole_pixels (OrpleBox box)
{
  return orple_box_between ((OrplePoint){ round (box.x), round (box.y) },
                            (OrplePoint){ round (box.x + box.width), round (box.y + box.height) });
}

/* Level 0 stands in for any finer one. Past the largest pixel it is all but one colour, so it is
 * drawn smaller about the middle of the screen, where floats and cairo's fixed point can place it.
 */
static OrpleBox
grid_on_screen (const OrplePatch *patch, const OrpleFlatCamera *camera)
{
  OrpleFlatCamera farther = *camera;
  farther.zoom *= MIN (LARGEST_STAND_IN / pixel_on_screen (patch, camera), 1);
  OrpleBox grid = orple_camera_to_screen (&farther, patch->grid);

  /* Pixels of the screen's own size would only be blurred by lying between those. */
  if (pixel_on_screen (patch, camera) == 1)
    grid = (OrpleBox){ floor (grid.x + 0.5), floor (grid.y + 0.5), grid.width, grid.height };
  return grid;
}

/* Quads are opaque, and after zooming far in there are a dozen levels under the top one. */
static void
drop_hidden (GArray *quads)
{
  cairo_region_t *covered = cairo_region_create ();
  for (guint i = quads->len; i > 0; i--) {
    const OrpleBox clip = g_array_index (quads, OrpleQuad, i - 1).clip;
    const cairo_rectangle_int_t own
      = { (int) clip.x, (int) clip.y, (int) clip.width, (int) clip.height };
    if (cairo_region_contains_rectangle (covered, &own) == CAIRO_REGION_OVERLAP_IN)
      g_array_remove_index (quads, i - 1);
    else
      cairo_region_union_rectangle (covered, &own);
  }
  cairo_region_destroy (covered);
}

GArray *
orple_patch_store_quads (const OrplePatchStore *store, const OrpleFlatCamera *camera, double wipe,
                         gboolean is_sharp)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();
  g_ptr_array_extend (sorted, store->patches, NULL, NULL);
  g_ptr_array_sort_with_data (sorted, compare, &(Order){ store, camera });

  GArray *quads = orple_quads_new ();
  const OrpleBox sides[]
    = { { 0, 0, wipe, camera->height }, { wipe, 0, camera->width - wipe, camera->height } };
  for (guint i = 0; i < sorted->len; i++) {
    OrplePatch *patch = patch_at (sorted, i);
    const OrpleBox clip
      = orple_box_intersect (orple_camera_to_screen (camera, patch->clip), sides[patch->side]);
    const double pixel = pixel_on_screen (patch, camera);
    if (clip.width > 0 && clip.height > 0 && is_in_view (patch, camera)
        && (pixel <= LARGEST_PIXEL || patch->id.level == 0))
      orple_quads_add (quads,
                       (OrpleQuad){ patch, grid_on_screen (patch, camera), on_whole_pixels (clip),
                                    pixel == 1 || (patch->id.level == 0 && is_sharp) });
  }
  drop_hidden (quads);
  return quads;
}

const OrplePatch *
orple_patch_store_find (const OrplePatchStore *store, OrplePoint point, int side)
{
  const OrplePatch *best = NULL;
  for (guint i = 0; i < store->patches->len; i++) {
    const OrplePatch *patch = patch_at (store->patches, i);
    if (patch->side == side && is_current (store, patch) && orple_box_has (patch->clip, point)
        && (best == NULL || patch->id.level < best->id.level))
      best = patch;
  }
  return best;
}
