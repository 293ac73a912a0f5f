#include "chart/numerals.h"

#include <string.h>

enum { MOST_ARCS = 4, DEGREES_A_VERTEX = 15 };

#define DIGIT_ADVANCE 0.8
#define POINT_ADVANCE 0.4

/* Part of an upright ellipse, in hundredths of a digit's height from the middle of its foot, and in
 * degrees anticlockwise from the right. One without radii is a corner. */
typedef struct {
  int x, y, across, up, from, to;
} Arc;

/* Each is one stroke, which may go back over itself. */
typedef struct {
  int n_arcs;
  Arc arcs[MOST_ARCS];
} Glyph;

static const char letters[] = "0123456789.-";
static const Glyph glyphs[] = {
  { 3, { { 0, 62, 27, 38, 0, 180 }, { 0, 38, 27, 38, 180, 360 }, { 27, 62 } } },
  { 3, { { -18, 78 }, { 8, 100 }, { 8, 0 } } },
  { 3, { { 0, 74, 25, 26, 165, -35 }, { -27, 0 }, { 28, 0 } } },
  { 2, { { -2, 77, 25, 23, 155, -90 }, { -2, 27, 29, 27, 90, -160 } } },
  { 4, { { 15, 0 }, { 15, 100 }, { -30, 28 }, { 31, 28 } } },
  { 3, { { 23, 100 }, { -18, 100 }, { -2, 31, 29, 31, 135, -155 } } },
  { 2, { { 12, 40, 39, 60, 80, 180 }, { 0, 30, 27, 30, 180, 540 } } },
  { 3, { { -27, 100 }, { 27, 100 }, { -10, 0 } } },
  { 2, { { 0, 77, 23, 23, -90, 270 }, { 0, 27, 28, 27, 90, 450 } } },
  { 2, { { -12, 60, 39, 60, -100, 0 }, { 0, 70, 27, 30, 0, 360 } } },
  { 1, { { 0, 4, 4, 4, 0, 360 } } },
  { 2, { { -22, 45 }, { 22, 45 } } },
};

static double
advance_of (char letter)
{
  return strchr (letters, letter) == NULL ? 0 : letter == '.' ? POINT_ADVANCE : DIGIT_ADVANCE;
}

double
orple_numerals_width (const char *text)
{
  double width = 0;
  for (; *text != '\0'; text++)
    width += advance_of (*text);
  return width;
}

static void
write_arc (OrpleFeatures *features, const Arc *arc, double middle, OrpleAffine to_map, double z)
{
  const int n = ABS (arc->to - arc->from) / DEGREES_A_VERTEX;
  for (int i = 0; i <= n; i++) {
    const double angle = (arc->from + (double) (arc->to - arc->from) * i / MAX (n, 1)) * G_PI / 180;
    const OrpleSpot spot
      = orple_affine_apply (to_map, middle + (arc->x + arc->across * cos (angle)) / 100,
                            (arc->y + arc->up * sin (angle)) / 100 - 0.5);
    orple_features_add (features, (OrpleVertex){ spot.x, spot.y, z, NAN });
  }
}

void
orple_numerals_write (OrpleFeatures *features, const char *text, OrpleAffine to_map, double z)
{
  double left = -orple_numerals_width (text) / 2;
  for (; *text != '\0'; text++) {
    const char *known = strchr (letters, *text);
    if (known == NULL)
      continue;
    const Glyph *glyph = &glyphs[known - letters];
    orple_features_start_line (features);
    for (int i = 0; i < glyph->n_arcs; i++)
      write_arc (features, &glyph->arcs[i], left + advance_of (*text) / 2, to_map, z);
    left += advance_of (*text);
  }
}
