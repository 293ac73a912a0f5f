#include "plan/figure.h"

#include "base/module.h"
#include "text/lettering.h"

/* In pixels. The frame's edges lie on whole ones, so that its lines are sharp. */
enum { LEFT = 84, RIGHT = ORPLE_FIGURE_WIDTH - 40, TOP = 64, BOTTOM = ORPLE_FIGURE_HEIGHT - 76 };
enum {
  EM = 17,
  GAP = 10,
  KEY_LENGTH = 28,
  CORNERS_OF_A_DOT = 12,
  LIST_PITCH = 72,
  LIST_MARGIN = 200
};
enum { MOST_TICKS = 10, MOST_DOTTED = 60, MOST_DECADES_DIVIDED = 6 };
#define CURVE_WIDTH 2.5
#define DOT_RADIUS 3.5

/* The inks before those of the curves. */
enum { FAINT_GRID, GRID, AXES, LETTERS, N_FIXED_INKS };

typedef struct {
  double low, high, step;
} Axis;

typedef struct {
  const float *values;
  int n_columns;
  guint n_records;
  Axis across, up;                   /* the second counts powers of ten */
  const OrpleTypesetter *typesetter; /* or NULL */
  GArray *inks;
} Figure;

static void
clear_ink (OrpleFigureInk *ink)
{
  g_array_unref (ink->segments);
}

static GArray *
add_ink (Figure *figure, guint32 rgb)
{
  const OrpleFigureInk ink = {
    { (float) (rgb >> 16) / 255, (float) (rgb >> 8 & 0xff) / 255, (float) (rgb & 0xff) / 255 },
    g_array_new (FALSE, FALSE, sizeof (OrpleSegment)),
  };
  g_array_append_val (figure->inks, ink);
  return ink.segments;
}

static GArray *
ink_at (const Figure *figure, int index)
{
  return g_array_index (figure->inks, OrpleFigureInk, index).segments;
}

/* Lines and dots all wind the same way, so where they overlap they add up to one shape. */
static void
add_polygon (GArray *ink, const OrpleSpot *corners, int n)
{
  for (int i = 0; i < n; i++)
    g_array_append_vals (ink, &(OrpleSegment){ corners[i], corners[(i + 1) % n] }, 1);
}

static void
add_line (GArray *ink, OrpleSpot from, OrpleSpot to, double width)
{
  const double scale = width / 2 / fmax (hypot (to.x - from.x, to.y - from.y), 1e-9);
  const OrpleSpot side = { (to.y - from.y) * scale, (from.x - to.x) * scale };
  add_polygon (ink,
               (OrpleSpot[]){ { from.x + side.x, from.y + side.y },
                              { to.x + side.x, to.y + side.y },
                              { to.x - side.x, to.y - side.y },
                              { from.x - side.x, from.y - side.y } },
               4);
}

static void
add_dot (GArray *ink, OrpleSpot centre, double radius)
{
  OrpleSpot corners[CORNERS_OF_A_DOT];
  for (int i = 0; i < CORNERS_OF_A_DOT; i++)
    corners[i] = (OrpleSpot){ centre.x + radius * cos (2 * G_PI * i / CORNERS_OF_A_DOT),
                              centre.y + radius * sin (2 * G_PI * i / CORNERS_OF_A_DOT) };
  add_polygon (ink, corners, CORNERS_OF_A_DOT);
}

/* Returns how far the letters reach from `at`, sideways. */
static double
add_text (const Figure *figure, const char *text, OrpleSpot at, OrpleAlignment alignment, double em)
{
  if (figure->typesetter == NULL)
    return 0;
  g_autoptr (GArray) outline
    = figure->typesetter->outline (&(OrpleLettering){ text, "Sans", alignment, 1 });
  const OrpleAffine place = { em, 0, at.x, 0, em, at.y };
  double reach = 0;
  for (guint i = 0; i < outline->len; i++) {
    const OrpleSegment *own = &g_array_index (outline, OrpleSegment, i);
    const OrpleSegment placed = { orple_affine_apply (place, own->from.x, own->from.y),
                                  orple_affine_apply (place, own->to.x, own->to.y) };
    g_array_append_val (ink_at (figure, LETTERS), placed);
    reach = fmax (reach, fabs (own->from.x) * em);
  }
  return reach;
}

/* Steps of 1, 2 or 5 times a power of ten, and ends that are multiples of them. */
static Axis
axis_around (double low, double high, double least_step)
{
  static const double factors[] = { 1, 2, 5, 10 };
  const double rough = fmax (fmax ((high - low) / MOST_TICKS, least_step), 1e-6 * fabs (high));
  const double power = pow (10, floor (log10 (rough)));
  gsize i = 0;
  while (i + 1 < G_N_ELEMENTS (factors) && factors[i] * power < rough)
    i++;
  const double step = factors[i] * power;
  const double start = floor (low / step) * step;
  return (Axis){ start, fmax (ceil (high / step) * step, start + step), step };
}

static gboolean
can_be_drawn (const float *record, int column)
{
  return isfinite (record[0]) && isfinite (record[column]) && record[column] > 0;
}

static void
choose_axes (Figure *figure)
{
  OrpleSpot low = { INFINITY, INFINITY };
  OrpleSpot high = { -INFINITY, -INFINITY };
  gboolean is_whole = TRUE;
  for (guint i = 0; i < figure->n_records; i++) {
    const float *record = figure->values + (gsize) i * figure->n_columns;
    for (int column = 1; column < figure->n_columns; column++) {
      if (!can_be_drawn (record, column))
        continue;
      const OrpleSpot spot = { record[0], log10f (record[column]) };
      low = (OrpleSpot){ fmin (low.x, spot.x), fmin (low.y, spot.y) };
      high = (OrpleSpot){ fmax (high.x, spot.x), fmax (high.y, spot.y) };
      is_whole &= spot.x == floor (spot.x);
    }
  }
  if (low.x > high.x)
    low = high = (OrpleSpot){ 0, 0 };
  figure->across = axis_around (low.x, high.x, is_whole || low.x == high.x ? 1 : 0);
  figure->up = axis_around (low.y, high.y, 1);
}

static double
x_of (const Figure *figure, double value)
{
  const Axis axis = figure->across;
  return LEFT + (value - axis.low) / (axis.high - axis.low) * (RIGHT - LEFT);
}

static double
y_of (const Figure *figure, double exponent)
{
  const Axis axis = figure->up;
  return BOTTOM + (exponent - axis.low) / (axis.high - axis.low) * (TOP - BOTTOM);
}

static int
count_steps (Axis axis)
{
  return (int) lround ((axis.high - axis.low) / axis.step);
}

static void
add_rule (const Figure *figure, int ink, double exponent)
{
  const double y = round (y_of (figure, exponent));
  add_line (ink_at (figure, ink), (OrpleSpot){ LEFT, y }, (OrpleSpot){ RIGHT, y }, 1);
}

static void
draw_up (const Figure *figure)
{
  const Axis axis = figure->up;
  const int n_decades = (int) lround (axis.high - axis.low);
  for (int decade = 0; decade < n_decades; decade++) {
    for (int digit = 1; digit < (n_decades <= MOST_DECADES_DIVIDED ? 10 : 2); digit++)
      add_rule (figure, FAINT_GRID, axis.low + decade + log10 (digit));
  }

  for (int i = 0; i <= count_steps (axis); i++) {
    const int exponent = (int) lround (axis.low + i * axis.step);
    const OrpleSpot joint = { LEFT - GAP - 1.6 * EM, y_of (figure, exponent) };
    g_autofree char *raised = g_strdup_printf ("%s%d", exponent < 0 ? "−" : "", ABS (exponent));
    add_rule (figure, GRID, exponent);
    add_text (figure, "10", joint, ORPLE_ALIGN_RIGHT, EM);
    add_text (figure, raised, (OrpleSpot){ joint.x + 1, joint.y - 0.4 * EM }, ORPLE_ALIGN_LEFT,
              0.75 * EM);
  }
}

static void
draw_across (const Figure *figure, const char *name)
{
  const Axis axis = figure->across;
  for (int i = 0; i <= count_steps (axis); i++) {
    const double value = axis.low + i * axis.step;
    const double x = round (x_of (figure, value));
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    add_line (ink_at (figure, GRID), (OrpleSpot){ x, TOP }, (OrpleSpot){ x, BOTTOM }, 1);
    add_text (figure, g_ascii_formatd (text, sizeof text, "%.7g", value),
              (OrpleSpot){ x, BOTTOM + GAP + 0.6 * EM }, ORPLE_ALIGN_CENTRE, EM);
  }
  add_text (figure, name, (OrpleSpot){ (LEFT + RIGHT) / 2.0, BOTTOM + 2 * GAP + 1.8 * EM },
            ORPLE_ALIGN_CENTRE, EM);
  GArray *axes = ink_at (figure, AXES);
  add_line (axes, (OrpleSpot){ LEFT - 0.5, BOTTOM }, (OrpleSpot){ RIGHT + 0.5, BOTTOM }, 1);
  add_line (axes, (OrpleSpot){ LEFT, TOP - 0.5 }, (OrpleSpot){ LEFT, BOTTOM }, 1);
}

/* A record within a pixel of the last one drawn is passed over, which keeps a long history light.
 */
static void
draw_curve (const Figure *figure, int column, GArray *ink)
{
  const double radius = figure->n_records <= MOST_DOTTED ? DOT_RADIUS : CURVE_WIDTH / 2;
  gboolean continues = FALSE;
  OrpleSpot last = { 0 };
  for (guint i = 0; i < figure->n_records; i++) {
    const float *record = figure->values + (gsize) i * figure->n_columns;
    if (!can_be_drawn (record, column)) {
      continues = FALSE;
      continue;
    }
    const OrpleSpot spot = { x_of (figure, record[0]), y_of (figure, log10f (record[column])) };
    if (continues && hypot (spot.x - last.x, spot.y - last.y) < 1)
      continue;
    if (continues)
      add_line (ink, last, spot, CURVE_WIDTH);
    add_dot (ink, spot, radius);
    last = spot;
    continues = TRUE;
  }
}

/* One record has no course to show. */
static void
draw_list (const Figure *figure, const char *const *columns)
{
  const double pitch = MIN ((double) (BOTTOM - TOP) / figure->n_columns, LIST_PITCH);
  const double top = round ((ORPLE_FIGURE_HEIGHT - pitch * figure->n_columns) / 2);
  for (int column = 0; column < figure->n_columns; column++) {
    const double y = top + pitch * (column + 0.5);
    const double rule = round (y - pitch / 2);
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd (text, sizeof text, "%.6g", (double) figure->values[column]);
    add_text (figure, columns[column], (OrpleSpot){ LIST_MARGIN, y }, ORPLE_ALIGN_LEFT,
              pitch / 2.4);
    add_text (figure, isnan (figure->values[column]) ? "–" : text,
              (OrpleSpot){ ORPLE_FIGURE_WIDTH - LIST_MARGIN, y }, ORPLE_ALIGN_RIGHT, pitch / 2.4);
    if (column > 0)
      add_line (ink_at (figure, GRID), (OrpleSpot){ LIST_MARGIN, rule },
                (OrpleSpot){ ORPLE_FIGURE_WIDTH - LIST_MARGIN, rule }, 1);
  }
}

GArray *
orple_figure_new (const char *const *columns, const GArray *records)
{
  static const guint32 fixed[N_FIXED_INKS] = { 0xf1f0ef, 0xdeddda, 0x77767b, 0x3d3846 };
  static const guint32 curves[] = { 0x1c71d8, 0xe66100, 0x26a269, 0x813d9c, 0xc01c28, 0x865e3c };
  const int n_columns = (int) g_strv_length ((char **) columns);
  Figure figure = { (const float *) records->data, n_columns, records->len / (guint) n_columns,
                    .typesetter = orple_module_symbol ("text", "orple_typesetter", NULL),
                    .inks = g_array_new (FALSE, FALSE, sizeof (OrpleFigureInk)) };
  g_array_set_clear_func (figure.inks, (GDestroyNotify) clear_ink);
  for (int i = 0; i < N_FIXED_INKS; i++)
    add_ink (&figure, fixed[i]);

  if (figure.n_records == 1 && figure.typesetter != NULL) {
    draw_list (&figure, columns);
    return figure.inks;
  }
  choose_axes (&figure);
  draw_up (&figure);
  draw_across (&figure, columns[0]);

  OrpleSpot key = { LEFT, TOP / 2.0 };
  for (int column = 1; column < n_columns; column++) {
    GArray *ink = add_ink (&figure, curves[(gsize) (column - 1) % G_N_ELEMENTS (curves)]);
    draw_curve (&figure, column, ink);
    add_line (ink, key, (OrpleSpot){ key.x + KEY_LENGTH, key.y }, CURVE_WIDTH + 0.5);
    key.x += KEY_LENGTH + GAP;
    key.x += add_text (&figure, columns[column], key, ORPLE_ALIGN_LEFT, EM) + 3 * GAP;
  }
  return figure.inks;
}
