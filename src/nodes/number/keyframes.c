#include "graph/calculation.h"

enum { SMOOTH, LINEAR, STEP };
enum { HOLD, REPEAT, BOUNCE };

typedef struct {
  double frame, value;
} Key;

static double
slope_between (const Key *keys, int i)
{
  return (keys[i + 1].value - keys[i].value) / (keys[i + 1].frame - keys[i].frame);
}

/* The harmonic mean is at most twice the lesser slope, so the curve cannot overshoot. */
static double
slope_at (const Key *keys, int n, int i)
{
  const double before = i > 0 ? slope_between (keys, i - 1) : 0;
  const double after = i < n - 1 ? slope_between (keys, i) : 0;
  return before * after > 0 ? 2 * before * after / (before + after) : 0;
}

static double
fold (int beyond, double elapsed, double length)
{
  if (beyond == HOLD || length == 0)
    return CLAMP (elapsed, 0, length);
  return beyond == REPEAT ? orple_modulo (elapsed, length)
                          : length - fabs (orple_modulo (elapsed, 2 * length) - length);
}

static OrpleValue
calculate (const OrpleCalculation *calculation, int output)
{
  const GArray *numbers = orple_operand (calculation, "keys")->numbers;
  const Key *keys = &g_array_index (numbers, Key, 0);
  const int n = (int) numbers->len / 2;
  const int ease = (int) orple_operand_number (calculation, "ease");
  const double frame = keys[0].frame
                       + fold ((int) orple_operand_number (calculation, "beyond"),
                               orple_operand_number (calculation, "frame") - keys[0].frame,
                               keys[n - 1].frame - keys[0].frame);
  int i = 0;
  while (i < n - 1 && keys[i + 1].frame <= frame)
    i++;
  if (i == n - 1 || ease == STEP)
    return orple_result (keys[i].value);

  const double length = keys[i + 1].frame - keys[i].frame;
  const double rise = keys[i + 1].value - keys[i].value;
  const double t = (frame - keys[i].frame) / length;
  const double bend = ease == LINEAR ? 0
                                     : (1 - t) * (slope_at (keys, n, i) * length - rise)
                                         - t * (slope_at (keys, n, i + 1) * length - rise);
  return orple_result (keys[i].value + t * (rise + (1 - t) * bend));
}

const OrpleNodeType orple_keyframes_node = {
  .name = "keyframes",
  .help = N_ ("A number that passes through given values at given frames."),
  .inputs = ORPLE_PORTS (
    ORPLE_KEYS ("keys", .initial = "[[0, 0], [48, 1]]",
                .help = N_ ("Pairs of a frame and a value.")),
    ORPLE_CHOICE ("ease", .initial = "smooth",
                  .choices = ORPLE_CHOICES ("smooth", "linear", "step"),
                  .help = N_ ("How it gets from key to key. A smooth move starts and ends at rest, "
                              "and never overshoots.")),
    ORPLE_CHOICE ("beyond", .initial = "hold",
                  .choices = ORPLE_CHOICES ("hold", "repeat", "bounce"),
                  .help = N_ ("What happens before the first key and after the last.")),
    ORPLE_FRAME_PORT),
  .outputs = ORPLE_PORTS (ORPLE_NUMBER ("value", .help = N_ ("The result."))),
  .calculate = calculate,
};
