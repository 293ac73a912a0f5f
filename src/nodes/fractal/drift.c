/* Realtime fractal animation (Ogden, Adelson, Bergen and Burt, 1985): each band moves at its own
 * velocity, so the sum keeps changing. */
#include "graph/calculation.h"
#include "ops/arithmetic.h"
#include "ops/warp.h"
#include "plan/bands.h"

enum { FADE, TRAVEL };

/* Two copies of a band that lie this many samples apart have little in common. */
#define UNRELATED 3.0

/* In samples of a band: along one axis, its velocity, and the distance after which it repeats. */
typedef struct {
  double velocity, period;
} Course;

static Course
course_of (double velocity, int64_t pixels, int64_t samples, OrpleBorder border, int band)
{
  return border == ORPLE_BORDER_WRAP
           ? (Course){ velocity * (double) samples / (double) pixels, (double) samples }
           : (Course){ ldexp (velocity, -band), MAX (2 * (double) (samples - 1), 1) };
}

/* In pixels of level 0 a frame. The top goes with the band below it. */
static OrpleSpot
velocity_of (const OrpleNode *node, const OrpleRequest *request)
{
  const int levels = request->info->levels;
  const int band = MIN (request->band, MAX (levels - 1, 0));
  const int steps = MAX (levels - 1, 0) - band;
  const GArray *speeds = orple_node_value (node, "speeds")->numbers;
  const double own
    = MAX (band, 0) < (int) speeds->len ? g_array_index (speeds, double, MAX (band, 0)) : 1;
  const double speed
    = own * pow (orple_node_number (node, "lag"), steps) * orple_node_unit (node, request->info);
  const double angle
    = steps == 0 ? 0 : (steps % 2 == 1 ? 1 : -1) * orple_node_number (node, "veer") * G_PI / 180;
  const double x = orple_node_number (node, "x");
  const double y = orple_node_number (node, "y");
  return (OrpleSpot){ speed * (x * cos (angle) - y * sin (angle)),
                      speed * (x * sin (angle) + y * cos (angle)) };
}

static const OrpleRaster *
moved (const OrpleRaster *band, const Course courses[2], double time, OrpleBorders borders)
{
  return orple_slide (band,
                      (OrpleSpot){ fmod (courses[0].velocity * time, courses[0].period),
                                   fmod (courses[1].velocity * time, courses[1].period) },
                      borders);
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  const OrpleRaster *band = orple_node_band (node, "pyramid", request->level, request->band);
  const OrpleBorders borders = orple_edge_borders (request->info->edge);
  const OrpleSpot velocity = velocity_of (node, request);
  Course courses[] = { course_of (velocity.x, request->info->size.width, request->size.width,
                                  borders.across, request->band),
                       course_of (velocity.y, request->info->size.height, request->size.height,
                                  borders.down, request->band) };
  const double loop = orple_node_number (node, "loop");
  const double frame = orple_node_number (node, "frame");
  const double time = loop > 0 ? orple_modulo (frame, loop) : frame;
  const gboolean travels = loop > 0 && orple_node_int (node, "looping") == TRAVEL;

  for (int i = 0; travels && i < 2; i++)
    courses[i].velocity
      = round (courses[i].velocity * loop / courses[i].period) * courses[i].period / loop;
  if (loop == 0 || travels || time == 0)
    return moved (band, courses, time, borders);

  /* The mean of two unrelated copies would have less contrast than either. */
  const double share = (1 - cos (G_PI * time / loop)) / 2;
  const double apart = hypot (courses[0].velocity, courses[1].velocity) * loop / UNRELATED;
  const gboolean is_detail = request->info->pyramid == ORPLE_BANDPASS && !request->is_top;
  const double gain
    = is_detail ? 1 / sqrt (1 - 2 * share * (1 - share) * -expm1 (-apart * apart)) : 1;
  return orple_add (orple_scale (moved (band, courses, time, borders), gain * (1 - share)),
                    orple_scale (moved (band, courses, time - loop, borders), gain * share));
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const double laps = orple_node_number (node, "loop") * orple_node_unit (node, info)
                      * fmax (fabs (orple_node_number (node, "x")) / (double) info->size.width,
                              fabs (orple_node_number (node, "y")) / (double) info->size.height);
  if (orple_node_int (node, "looping") == TRAVEL && laps > 0 && laps < 0.5)
    orple_node_warn (node,
                     _ ("%s is too slow to go round once in its loop, so it stands still; make it "
                        "faster, or let it fade"),
                     orple_node_name (node));
  return TRUE;
}

const OrpleNodeType orple_drift_node = {
  .name = "drift",
  .help = N_ ("Moves each band of a pyramid at its own velocity, so that clouds change as they "
              "pass and a swell outruns its ripples."),
  .inputs = ORPLE_PORTS (
    ORPLE_PYRAMID ("pyramid",
                   .help
                   = N_ ("The bands to move. Unless their edges wrap, a mirror image comes in.")),
    ORPLE_NUMBER ("x", .initial = "1", .min = -1e6, .max = 1e6, .slider = { -8, 8 },
                  .help = N_ ("Pixels to the right a frame, for the coarsest detail.")),
    ORPLE_NUMBER ("y", .initial = "0", .min = -1e6, .max = 1e6, .slider = { -8, 8 },
                  .help = N_ ("Pixels down a frame.")),
    ORPLE_RELATIVE_PORT,
    ORPLE_NUMBER (
      "lag", .initial = "0.7", .min = 0, .max = 2, .slider = { 0.3, 1.3 },
      .help
      = N_ ("The speed of each band beside the next coarser one. Waves on deep water have 0.7.")),
    ORPLE_NUMBER (
      "veer", .initial = "0", .min = -180, .max = 180, .slider = { 0, 90 },
      .help = N_ ("The finer bands head this many degrees to the right and the left in turn.")),
    ORPLE_NUMBERS ("speeds", .initial = "[]", .min = -1e6, .max = 1e6, .slider = { 0, 3 },
                   .help = N_ ("A further factor for each band below the top, finest first; bands "
                               "past the end of the list get 1.")),
    ORPLE_INT ("loop", .initial = "0", .min = 0, .max = ORPLE_LAST_FRAME, .slider = { 0, 480 },
               .help = N_ ("The frame that equals frame 0; with 0 there is no loop.")),
    ORPLE_CHOICE ("looping", .initial = "fade", .choices = ORPLE_CHOICES ("fade", "travel"),
                  .help
                  = N_ ("Keep the velocities, and fade to a copy that ends where the band began; "
                        "or round them so that each band goes round a whole number of times.")),
    ORPLE_FRAME_PORT),
  .outputs = ORPLE_PYRAMID_OUTPUT,
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
