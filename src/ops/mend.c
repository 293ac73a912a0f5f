#include "ops/mend.h"

#include "engine/procedure.h"
#include "engine/render.h"
#include "ops/arithmetic.h"
#include "solve/mend.h"

enum { GUESS, KNOWN };

/* Squares of this side are solved apart, each with as much round it as counts. */
enum { SQUARE = 384 };

typedef struct {
  OrpleChore chore;
  OrpleView guess, known, changes;
  int level;
} Strip;

static OrpleRect
surroundings (OrpleRect rect)
{
  return orple_rect_grow (rect, ORPLE_MEND_REACH, ORPLE_MEND_REACH);
}

static void
mend_square (const OrpleChore *chore, int part)
{
  const Strip *strip = (const Strip *) chore;
  const OrpleRect own = orple_rect_intersect (
    strip->changes.rect,
    (OrpleRect){ (int64_t) part * SQUARE, strip->changes.rect.y, SQUARE, SQUARE });
  const OrpleRect wide = orple_rect_intersect (strip->known.rect, surroundings (own));
  const OrpleView known = orple_view_crop (&strip->known, wide);
  const OrpleView guess = orple_view_crop (&strip->guess, wide);
  const OrpleView change = orple_view_crop (&strip->changes, own);

  OrplePlane guesses[ORPLE_MAX_PLANES];
  OrplePlane changes[ORPLE_MAX_PLANES];
  for (int c = 0; c < guess.layout.planes; c++) {
    guesses[c] = orple_view_plane (&guess, c);
    changes[c] = orple_view_plane (&change, c);
  }
  orple_mend ((OrpleMending){ orple_view_plane (&known, 0), strip->level, guess.layout.planes,
                              guesses, (int) (own.x - wide.x), (int) (own.y - wide.y), changes });
}

static gboolean
run (const OrpleProcedure *procedure, OrpleWorkshop shop, OrpleStore *store, GError **error)
{
  const OrpleRaster *const *inputs = procedure->inputs;
  const OrpleRect whole = orple_rect_of_size (inputs[GUESS]->size);
  const OrpleRect most = { 0, 0, whole.width, MIN (whole.height, SQUARE + 2 * ORPLE_MEND_REACH) };
  g_autofree guint8 *guess = g_malloc (orple_view_size (inputs[GUESS]->layout, most));
  g_autofree guint8 *known = g_malloc (orple_view_size (inputs[KNOWN]->layout, most));
  g_autofree guint8 *changes = g_malloc (orple_view_size (inputs[GUESS]->layout, most));
  g_autoptr (OrpleTeam) team = orple_team_new (orple_engine_options (shop.engine).threads);

  for (int64_t y = 0; y < whole.height; y += SQUARE) {
    const OrpleRect own = orple_rect_intersect (whole, (OrpleRect){ 0, y, whole.width, SQUARE });
    const OrpleRect wide = orple_rect_intersect (whole, surroundings (own));
    const Strip strip = { { mend_square },
                          orple_view_over (guess, inputs[GUESS]->layout, wide),
                          orple_view_over (known, inputs[KNOWN]->layout, wide),
                          orple_view_over (changes, inputs[GUESS]->layout, own),
                          (int) procedure->numbers[0] };
    const double done = (double) y / (double) whole.height;
    if (!orple_render_into (orple_workshop_part (shop, done, done), inputs[GUESS], &strip.guess,
                            error)
        || !orple_render_into (orple_workshop_part (shop, done, done), inputs[KNOWN], &strip.known,
                               error))
      return FALSE;
    memset (changes, 0, orple_view_size (strip.changes.layout, own));
    orple_team_run (team, &strip.chore, (int) (whole.width - 1) / SQUARE + 1);
    if (!orple_store_write (store, 0, &strip.changes, error))
      return FALSE;
  }
  return TRUE;
}

const OrpleRaster *
orple_mended (const OrpleRaster *guess, const OrpleRaster *known, int level)
{
  const OrpleRaster *changes = NULL;
  orple_procedure_add (
    (OrpleProcedure){ "mend", run, (const OrpleRaster *[]){ guess, known }, 2, 2,
                      &(double){ level }, 1,
                      &(OrpleShape){ guess->size, orple_raster_channels (guess) }, 1 },
    &changes);
  return orple_add (guess, changes);
}
