#include "chart/palettes.h"

enum { N_COLOURS = 8, STOPS_A_COLOUR = 4 };

/* At even steps. */
static const guint32 palettes[][N_COLOURS] = {
  [ORPLE_PALETTE_NATURAL]
  = { 0x5c8f5a, 0x86ab66, 0xbcc57c, 0xe0cf8e, 0xd3ab74, 0xb38b69, 0xc0b0a4, 0xfbfaf8 },
  [ORPLE_PALETTE_PALE]
  = { 0xa9c9a4, 0xc2d8ac, 0xdee5b8, 0xf1ebc3, 0xefdab0, 0xe1c19e, 0xdcc6b6, 0xf8f4f0 },
  [ORPLE_PALETTE_ALPINE]
  = { 0x7fa35c, 0x4f7f48, 0x47693f, 0x84885c, 0x8f857a, 0xa8a5a6, 0xf4f6fa, 0xffffff },
  [ORPLE_PALETTE_DESERT]
  = { 0xefe0b9, 0xe7c994, 0xdba974, 0xc9855a, 0xac6547, 0x94604e, 0xb89c88, 0xf0e6d8 },
  [ORPLE_PALETTE_NIGHT]
  = { 0x1d1a45, 0x2a3f78, 0x25688d, 0x2a8f8e, 0x54b383, 0x9ccf74, 0xdfe381, 0xfffbd0 },
  [ORPLE_PALETTE_GREY]
  = { 0x2d2d2d, 0x4b4b4b, 0x696969, 0x878787, 0xa5a5a5, 0xc3c3c3, 0xe1e1e1, 0xffffff },
  [ORPLE_PALETTE_SEA]
  = { 0x1b3f70, 0x235088, 0x2e649e, 0x3e7bb2, 0x5594c4, 0x72add3, 0x93c5e0, 0xb4dbea },
};

/* The colours go on in a straight line past both ends, so the curve passes through those. */
static double
channel_of (OrplePalette palette, int index, int shift)
{
  const int own = CLAMP (index, 0, N_COLOURS - 1);
  const double value = (palettes[palette][own] >> shift & 0xff) / 255.0;
  return own == index ? value : 2 * value - channel_of (palette, 2 * own - index, shift);
}

/* A quadratic B-spline. */
static double
curve_at (OrplePalette palette, double place, int shift)
{
  const int nearest = (int) (place + 0.5);
  const double t = place - nearest + 0.5;
  const double own = channel_of (palette, nearest, shift);
  return own + (1 - t) * (1 - t) / 2 * (channel_of (palette, nearest - 1, shift) - own)
         + t * t / 2 * (channel_of (palette, nearest + 1, shift) - own);
}

GArray *
orple_palette_stops (OrplePalette palette)
{
  enum { LAST = (N_COLOURS - 1) * STOPS_A_COLOUR };
  GArray *stops = g_array_new (FALSE, FALSE, sizeof (OrpleStop));
  for (int i = 0; i <= LAST; i++) {
    const double place = (double) i / STOPS_A_COLOUR;
    const OrpleStop stop = { (double) i / LAST,
                             { curve_at (palette, place, 16), curve_at (palette, place, 8),
                               curve_at (palette, place, 0), 1 } };
    g_array_append_val (stops, stop);
  }
  return stops;
}
