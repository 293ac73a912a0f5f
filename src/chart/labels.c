/* Every stretch that is straight enough is a candidate. The best are taken first. */
#include "chart/labels.h"

#include "chart/numerals.h"

enum { TEXT_ROOM = 64, STEPS_A_DIGIT = 2, WORK_BETWEEN_POLLS = 4096 };

/* In heights of a digit: the room at each end of a label, and how far its line may stray. */
#define MARGIN 0.5
#define MOST_STRAY 0.4
/* A line must be this many labels long. */
#define SHORTEST_LINE 4
/* Labels of different heights keep this share of the spacing apart. */
#define SPACING_OF_OTHERS 0.25

typedef struct {
  OrpleSpot middle, heading;
  double z, reach, flaw;
} Candidate;

static void
print_height (char text[TEXT_ROOM], double z)
{
  g_ascii_formatd (text, TEXT_ROOM, "%.6f", z);
  char *end = text + strlen (text);
  while (strchr (text, '.') != NULL && (end[-1] == '0' || end[-1] == '.'))
    *--end = '\0';
  if (g_str_equal (text, "-0"))
    g_strlcpy (text, "0", TEXT_ROOM);
}

static OrpleSpot
pixel_of (OrpleGeo geo, const OrpleVertex *vertex)
{
  return (OrpleSpot){ (vertex->x - geo.x) / geo.dx, (vertex->y - geo.y) / geo.dy };
}

/* Of OrpleSpot: pixels at even steps along a line. One that runs far off the image gives none. */
static GArray *
walk (OrpleLine line, OrpleLabelling labelling)
{
  const double step = labelling.height / STEPS_A_DIGIT;
  const double longest = 4 * (double) (labelling.size.width + labelling.size.height);
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (OrpleSpot));
  double ahead = 0;
  for (guint i = 1; i < line.n; i++) {
    const OrpleSpot from = pixel_of (labelling.geo, &line.vertices[i - 1]);
    const OrpleSpot to = pixel_of (labelling.geo, &line.vertices[i]);
    const double length = hypot (to.x - from.x, to.y - from.y);
    if (!(length < longest))
      continue;
    while (ahead < length) {
      const OrpleSpot spot
        = { from.x + (to.x - from.x) * ahead / length, from.y + (to.y - from.y) * ahead / length };
      g_array_append_val (spots, spot);
      ahead += step;
    }
    ahead -= length;
  }
  return spots;
}

/* For the `n` steps from `spots`. A level label reads best. */
static gboolean
judge (const OrpleSpot *spots, guint n, OrpleLabelling labelling, Candidate *candidate)
{
  const OrpleSpot chord = { spots[n].x - spots[0].x, spots[n].y - spots[0].y };
  const double length = hypot (chord.x, chord.y);
  const OrpleSpot middle = spots[n / 2];
  const double room = candidate->reach + labelling.height;
  if (!(length > 1.5 * candidate->reach && length < 3 * candidate->reach)
      || MIN (middle.x, middle.y) < room || middle.x > (double) labelling.size.width - 1 - room
      || middle.y > (double) labelling.size.height - 1 - room)
    return FALSE;

  double stray = 0;
  for (guint i = 0; i <= n; i++)
    stray
      = MAX (stray, fabs ((spots[i].x - middle.x) * chord.y - (spots[i].y - middle.y) * chord.x));
  stray /= length * labelling.height;
  const double turn = copysign (1 / length, chord.x);
  candidate->middle = middle;
  candidate->heading = (OrpleSpot){ chord.x * turn, chord.y * turn };
  candidate->flaw = stray + 0.15 * fabs (candidate->heading.y);
  return stray <= MOST_STRAY;
}

static void
add_candidates (GArray *candidates, OrpleLine line, OrpleLabelling labelling)
{
  if (line.n < 2 || !(fabs (line.vertices->z) < 1e15))
    return;
  char text[TEXT_ROOM];
  print_height (text, line.vertices->z);
  const double half = orple_numerals_width (text) / 2 + MARGIN;
  const guint n = 2 * (guint) ceil (half * STEPS_A_DIGIT);
  g_autoptr (GArray) spots = walk (line, labelling);
  for (guint i = 0; spots->len >= SHORTEST_LINE * n && i + n < spots->len; i++) {
    Candidate candidate = { .z = line.vertices->z, .reach = half * labelling.height };
    if (judge (&g_array_index (spots, OrpleSpot, i), n, labelling, &candidate))
      g_array_append_val (candidates, candidate);
  }
}

static int
compare_flaws (gconstpointer a, gconstpointer b)
{
  const double first = ((const Candidate *) a)->flaw;
  const double second = ((const Candidate *) b)->flaw;
  return (first > second) - (first < second);
}

/* The labels that are placed, by the square that they lie in. */
typedef struct {
  GHashTable *squares; /* of GSList of Candidate */
  double side, spacing;
} Board;

static gpointer
square_of (const Board *board, const Candidate *candidate, int right, int down)
{
  const gsize x = (gsize) (candidate->middle.x / board->side + 1 + right);
  const gsize y = (gsize) (candidate->middle.y / board->side + 1 + down);
  return GSIZE_TO_POINTER (y * 0x100003 + x);
}

static gboolean
is_clear (const Board *board, const Candidate *candidate)
{
  for (int i = 0; i < 9; i++) {
    const GSList *link
      = g_hash_table_lookup (board->squares, square_of (board, candidate, i % 3 - 1, i / 3 - 1));
    for (; link != NULL; link = link->next) {
      const Candidate *other = link->data;
      const double least = MAX (board->spacing * (other->z == candidate->z ? 1 : SPACING_OF_OTHERS),
                                other->reach + candidate->reach);
      const OrpleSpot away
        = { other->middle.x - candidate->middle.x, other->middle.y - candidate->middle.y };
      if (away.x * away.x + away.y * away.y < least * least)
        return FALSE;
    }
  }
  return TRUE;
}

static void
write_label (OrpleFeatures *labels, const Candidate *candidate, OrpleLabelling labelling)
{
  const OrpleGeo geo = labelling.geo;
  const OrpleSpot along
    = { candidate->heading.x * labelling.height, candidate->heading.y * labelling.height };
  const OrpleAffine to_pixels
    = { along.x, along.y, candidate->middle.x, along.y, -along.x, candidate->middle.y };
  char text[TEXT_ROOM];
  print_height (text, candidate->z);
  orple_numerals_write (
    labels, text,
    orple_affine_then (to_pixels, (OrpleAffine){ geo.dx, 0, geo.x, 0, geo.dy, geo.y }),
    candidate->z);
}

OrpleFeatures *
orple_label_lines (const OrpleFeatures *lines, OrpleLabelling labelling, OrpleWorkshop shop,
                   GError **error)
{
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (Candidate));
  for (guint i = 0; i < lines->starts->len; i++) {
    if (i % WORK_BETWEEN_POLLS == 0 && !orple_workshop_proceed (shop, 0, error))
      return NULL;
    add_candidates (candidates, orple_features_line (lines, i), labelling);
  }
  g_array_sort (candidates, compare_flaws);

  g_autoptr (GHashTable) squares
    = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_slist_free);
  Board board = { squares, labelling.spacing, labelling.spacing };
  for (guint i = 0; i < candidates->len; i++)
    board.side = MAX (board.side, 2 * g_array_index (candidates, Candidate, i).reach);

  g_autoptr (OrpleFeatures) labels = orple_features_new (labelling.geo.crs);
  for (guint i = 0; i < candidates->len; i++) {
    if (i % WORK_BETWEEN_POLLS == 0
        && !orple_workshop_proceed (shop, (double) i / candidates->len, error))
      return NULL;
    Candidate *candidate = &g_array_index (candidates, Candidate, i);
    if (!is_clear (&board, candidate))
      continue;
    gpointer square = square_of (&board, candidate, 0, 0);
    GSList *others = g_hash_table_lookup (squares, square);
    g_hash_table_steal (squares, square);
    g_hash_table_insert (squares, square, g_slist_prepend (others, candidate));
    write_label (labels, candidate, labelling);
  }
  return g_steal_pointer (&labels);
}
