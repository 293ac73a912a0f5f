#include "engine/raster.h"

#include <string.h>

/* Fusing repeats an input's work in each consumer, so a task's weight is capped, and so is the sum
 * of those repeats. An input that is read with a margin is computed somewhat more than once, and
 * has to be lighter still. */
enum { HEAVIEST_FUSED = 64, HEAVIEST_FUSED_UNDER_MARGIN = 6, READ_COST = 4 };

/* What stands still in an animation is kept for all frames, unless it takes no more effort than
 * this. */
enum { CHEAPER_THAN_KEEPING = 2 };

/* The key of a tile takes a walk over the regional rasters upstream, so their depth is capped. */
enum { DEEPEST_REGIONAL = 400 };

const OrpleOp orple_read_op = { .name = "read", .kind = ORPLE_OP_WIDE, .cost = READ_COST };

struct OrpleRasterSet {
  int references;
  GPtrArray *rasters;
  GHashTable *by_key;
  OrpleOwner owner;
  const OrpleRaster *origin; /* or NULL; it holds a reference to its set */
};

static void
free_raster (OrpleRaster *raster)
{
  g_clear_pointer (&raster->resource, orple_resource_unref);
  g_free (raster->numbers);
  g_clear_pointer (&raster->supplies, g_ptr_array_unref);
  if (raster->set->origin == NULL)
    g_free (raster->counters);
  g_free (raster);
}

OrpleRasterSet *
orple_raster_set_new (void)
{
  OrpleRasterSet *set = g_new0 (OrpleRasterSet, 1);
  set->references = 1;
  set->rasters = g_ptr_array_new_with_free_func ((GDestroyNotify) free_raster);
  set->by_key = g_hash_table_new ((GHashFunc) orple_key_hash, (GEqualFunc) orple_key_equal);
  return set;
}

const OrpleRaster *
orple_raster_origin (const OrpleRaster *raster)
{
  return raster->set->origin != NULL ? raster->set->origin : raster;
}

OrpleRasterSet *
orple_raster_set_new_for (const OrpleRaster *raster)
{
  OrpleRasterSet *set = orple_raster_set_new ();
  set->origin = orple_raster_origin (raster);
  set->owner = raster->owner;
  set->owner.is_animated = raster->is_animated;
  orple_raster_set_ref (set->origin->set);
  return set;
}

OrpleRasterSet *
orple_raster_set_ref (OrpleRasterSet *set)
{
  g_atomic_int_inc (&set->references);
  return set;
}

void
orple_raster_set_unref (OrpleRasterSet *set)
{
  if (!g_atomic_int_dec_and_test (&set->references))
    return;
  g_hash_table_unref (set->by_key);
  g_ptr_array_unref (set->rasters);
  if (set->origin != NULL)
    orple_raster_set_unref (set->origin->set);
  g_free (set);
}

OrpleOwner
orple_raster_set_own (OrpleRasterSet *set, OrpleOwner owner)
{
  const OrpleOwner before = set->owner;
  set->owner = owner;
  return before;
}

guint
orple_raster_set_length (const OrpleRasterSet *set)
{
  return set->rasters->len;
}

const OrpleRaster *
orple_raster_set_at (const OrpleRasterSet *set, guint index)
{
  return g_ptr_array_index (set->rasters, index);
}

/* Each field goes in after its length, so that no two lists of fields read the same. */
static void
hash_field (GChecksum *checksum, gconstpointer bytes, gsize length)
{
  g_checksum_update (checksum, (const guchar *) &length, sizeof length);
  if (length > 0)
    g_checksum_update (checksum, bytes, (gssize) length);
}

static OrpleKey
derive_own_key (const OrpleRasterSpec *spec, int n_inputs)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  const int64_t shape[] = {
    spec->size.width,       spec->size.height,    spec->layout.planes, spec->layout.pixel_bytes,
    spec->layout.is_packed, spec->borders.across, spec->borders.down,  n_inputs,
  };
  hash_field (checksum, spec->op->name, strlen (spec->op->name));
  hash_field (checksum, shape, sizeof shape);
  hash_field (checksum, spec->numbers, spec->n_numbers * sizeof (double));
  for (guint i = 0; spec->supplies != NULL && i < spec->supplies->len; i++)
    hash_field (checksum, &((const OrpleRaster *) spec->supplies->pdata[i])->key,
                sizeof (OrpleKey));
  if (spec->resource != NULL)
    hash_field (checksum, g_bytes_get_data (spec->resource->identity, NULL),
                g_bytes_get_size (spec->resource->identity));

  OrpleKey digest[2];
  gsize length = sizeof digest;
  g_checksum_get_digest (checksum, (guint8 *) digest, &length);
  return digest[0];
}

static gboolean
should_fuse (const OrpleRaster *raster, const OrpleRaster *input)
{
  const OrpleOp *consumer = raster->op;
  if (raster->is_animated && !input->is_animated && input->effort > CHEAPER_THAN_KEEPING)
    return FALSE;
  if (input->op->kind != ORPLE_OP_POINT && input->op->kind != ORPLE_OP_NEAR)
    return FALSE;
  if (consumer->kind == ORPLE_OP_POINT || consumer->need == NULL)
    return input->weight <= HEAVIEST_FUSED;
  return !input->has_margins && input->weight <= HEAVIEST_FUSED_UNDER_MARGIN;
}

/* Counts one more consumer that computes `input` for itself, unless there have been too many. One
 * of another set is not counted: only the thread that adds to that set may write to it. */
static gboolean
admit_fuser (OrpleRasterSet *set, const OrpleRaster *input)
{
  if (input->set != set || input->weight <= HEAVIEST_FUSED_UNDER_MARGIN)
    return TRUE;
  OrpleRaster *own = g_hash_table_lookup (set->by_key, &input->key);
  return own->n_fusers++ * own->weight <= HEAVIEST_FUSED;
}

/* An input that comes twice is computed once, so both get the same answer. */
static gboolean
decide_fusing (const OrpleRaster *raster, int input)
{
  for (int i = 0; i < input; i++) {
    if (raster->inputs[i] == raster->inputs[input])
      return raster->fused[i];
  }
  return should_fuse (raster, raster->inputs[input])
         && admit_fuser (raster->set, raster->inputs[input]);
}

static double
area (OrpleSize size)
{
  return (double) size.width * (double) size.height;
}

/* An input whose rows do not follow the raster's, as after a quarter turn, passes in one row. */
static double
pace_of (const OrpleRaster *raster, int input)
{
  enum { ROWS = 1024 };
  const int64_t gained = orple_raster_need (raster, input, (OrpleRect){ 0, 0, 1, 1 + ROWS }).height
                         - orple_raster_need (raster, input, (OrpleRect){ 0, 0, 1, 1 }).height;
  return gained > 0 ? ROWS / (double) gained : 1 / (double) raster->inputs[input]->size.height;
}

static void
weigh (OrpleRaster *raster)
{
  const int cost = MAX (raster->op->cost, 1);
  raster->weight = cost;
  raster->has_margins = raster->op->kind != ORPLE_OP_POINT;

  /* The dearest input stands for all: a sum would count shared inputs many times over. */
  double dearest = 0;
  for (int i = 0; i < raster->n_inputs; i++) {
    const OrpleRaster *input = raster->inputs[i];
    const double ratio = raster->op->kind == ORPLE_OP_POINT
                           ? MIN (area (input->size) / area (raster->size), 1)
                           : area (input->size) / area (raster->size);
    dearest = MAX (dearest, input->effort * ratio);
    raster->paces[i] = pace_of (raster, i);
    raster->fused[i] = decide_fusing (raster, i);
    if (raster->fused[i]) {
      raster->weight += input->weight;
      raster->has_margins |= input->has_margins;
    }
  }
  raster->effort = cost + dearest;
}

static void
inherit (OrpleRaster *raster)
{
  int depth = 0;
  for (int i = 0; i < raster->n_inputs; i++) {
    raster->is_animated |= raster->inputs[i]->is_animated;
    raster->needs_procedure |= raster->inputs[i]->needs_procedure;
    depth = MAX (depth, raster->inputs[i]->regional_depth);
  }
  for (guint i = 0; raster->supplies != NULL && i < raster->supplies->len; i++) {
    const OrpleRaster *supply = g_ptr_array_index (raster->supplies, i);
    raster->is_animated |= supply->is_animated;
    raster->needs_procedure |= supply->needs_procedure;
  }
  raster->regional_depth = raster->op->identify != NULL            ? 1
                           : depth > 0 && depth < DEEPEST_REGIONAL ? depth + 1
                                                                   : 0;
}

const OrpleRaster *
orple_raster_in (OrpleRasterSet *set, OrpleRasterSpec spec)
{
  const gboolean has_size = spec.size.width > 0;
  int n_inputs = 0;
  for (; n_inputs < ORPLE_MAX_INPUTS && spec.inputs[n_inputs] != NULL; n_inputs++) {
    if (!has_size && area (spec.inputs[n_inputs]->size) > area (spec.size))
      spec.size = spec.inputs[n_inputs]->size;
  }
  if (spec.layout.planes == 0 && n_inputs > 0)
    spec.layout = spec.inputs[0]->layout;

  const OrpleKey own_key = derive_own_key (&spec, n_inputs);
  OrpleKey key = own_key;
  for (int i = 0; i < n_inputs; i++)
    key = orple_key_add_key (key, spec.inputs[i]->key);
  OrpleRaster *raster = g_hash_table_lookup (set->by_key, &key);
  if (raster != NULL)
    return raster;

  raster = g_new (OrpleRaster, 1);
  *raster = (OrpleRaster){
    .op = spec.op,
    .size = spec.size,
    .layout = spec.layout,
    .n_inputs = n_inputs,
    .borders = spec.borders,
    .numbers = g_memdup2 (spec.numbers, spec.n_numbers * sizeof (double)),
    .n_numbers = spec.n_numbers,
    .resource = spec.resource != NULL ? orple_resource_ref (spec.resource) : NULL,
    .supplies
    = spec.supplies != NULL ? g_ptr_array_copy ((GPtrArray *) spec.supplies, NULL, NULL) : NULL,
    .key = key,
    .own_key = own_key,
    .set = set,
    .index = set->rasters->len + (set->origin != NULL ? G_MAXINT : 0),
    .owner = set->owner,
    .is_animated = set->owner.is_animated,
    .needs_procedure = spec.resource != NULL && spec.resource->is_computed,
    .counters = set->origin != NULL ? set->origin->counters : g_new0 (OrpleCounters, 1),
  };
  for (int i = 0; i < n_inputs; i++)
    raster->inputs[i] = spec.inputs[i];
  inherit (raster);
  weigh (raster);

  g_ptr_array_add (set->rasters, raster);
  g_hash_table_insert (set->by_key, &raster->key, raster);
  return raster;
}

const OrpleRaster *
orple_raster (OrpleRasterSpec spec)
{
  return orple_raster_in (spec.inputs[0]->set, spec);
}

OrpleRect
orple_raster_need (const OrpleRaster *raster, int input, OrpleRect out)
{
  return raster->op->need != NULL ? raster->op->need (raster, input, out) : out;
}

OrpleRect
orple_raster_reads (const OrpleRaster *raster, int input, OrpleRect out)
{
  OrpleRect pieces[ORPLE_MAX_PIECES];
  OrpleRect all = { 0 };
  const int n = orple_border_pieces (raster->borders, raster->inputs[input]->size,
                                     orple_raster_need (raster, input, out), pieces);
  for (int i = 0; i < n; i++)
    all = orple_rect_union (all, pieces[i]);
  return all;
}

static void
add_unseen (const OrpleRaster *const *rasters, int n, gboolean needing_procedure, GHashTable *seen,
            GPtrArray *found)
{
  for (int i = 0; i < n; i++) {
    if ((!needing_procedure || rasters[i]->needs_procedure)
        && g_hash_table_add (seen, (gpointer) rasters[i]))
      g_ptr_array_add (found, (gpointer) rasters[i]);
  }
}

GPtrArray *
orple_rasters_upstream (const OrpleRaster *const *rasters, int n, gboolean needing_procedure)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GPtrArray *found = g_ptr_array_new ();
  add_unseen (rasters, n, needing_procedure, seen, found);
  for (guint i = 0; i < found->len; i++) {
    const OrpleRaster *raster = g_ptr_array_index (found, i);
    add_unseen (raster->inputs, raster->n_inputs, needing_procedure, seen, found);
    if (raster->supplies != NULL)
      add_unseen ((const OrpleRaster *const *) raster->supplies->pdata, (int) raster->supplies->len,
                  needing_procedure, seen, found);
  }
  return found;
}

gboolean
orple_raster_is_cheap (const OrpleRaster *raster)
{
  if (raster->op == &orple_read_op)
    return raster->resource->read_apart != NULL;
  return raster->op->kind <= ORPLE_OP_NEAR && raster->weight <= 2 * HEAVIEST_FUSED;
}
