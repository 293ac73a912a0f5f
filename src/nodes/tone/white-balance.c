#include "kernels/vectorise.h"
#include "nodes/tone/light.h"
#include "ops/arithmetic.h"
#include "ops/channels.h"

enum { DAYLIGHT = 6500 };

static double
linear_of (double value)
{
  return value <= 0.04045 ? value / 12.92 : pow ((value + 0.055) / 1.055, 2.4);
}

/* Planck's law, at the wavelengths that stand for red, green and blue. */
static double
glow (int channel, double kelvin)
{
  static const double nanometres[] = { 610, 550, 455 };
  const double second_radiation_constant = 1.4388e7;
  return 1 / expm1 (second_radiation_constant / (nanometres[channel] * kelvin));
}

/* The gains keep the brightness of what they make neutral. */
static const OrpleRaster *
balance (const OrpleNode *node, const OrpleRaster *light)
{
  const OrpleColour neutral = orple_node_value (node, "neutral")->colour;
  double cast[] = { neutral.red, neutral.green, neutral.blue };
  for (int c = 0; c < 3; c++)
    cast[c] = linear_of (MAX (cast[c], 0.01)) * glow (c, orple_node_number (node, "temperature"))
              / glow (c, DAYLIGHT);
  cast[1] *= exp2 (orple_node_number (node, "tint"));

  const double brightness
    = (double) orple_brightness ((float) cast[0], (float) cast[1], (float) cast[2]);
  OrpleChannel channels[3];
  for (int c = 0; c < 3; c++)
    channels[c] = (OrpleChannel){ orple_scale (
      orple_assemble (&(OrpleChannel){ light, c % orple_raster_channels (light) }, 1),
      brightness / cast[c]) };
  return orple_assemble (channels, 3);
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  info->channels = orple_channels_of_both (info->channels, 3);
  orple_describe_light (info);
  return TRUE;
}

static const OrpleRaster *
build (OrpleNode *node, const OrpleRequest *request)
{
  return orple_node_from_light (node, balance (node, orple_node_light (node, request->level)),
                                request->level);
}

const OrpleNodeType orple_white_balance_node = {
  .name = "white-balance",
  .help = N_ ("Takes a colour cast away."),
  .inputs = ORPLE_PORTS (
    ORPLE_IMAGE ("image", .help = N_ ("The image to adjust.")),
    ORPLE_NUMBER (
      "temperature", .initial = "6500", .min = 1500, .max = 25000, .slider = { 2500, 12000 },
      .help
      = N_ ("Of the light that is to look white, in kelvin. Higher makes the picture warmer.")),
    ORPLE_NUMBER ("tint", .initial = "0", .min = -2, .max = 2, .slider = { -0.5, 0.5 },
                  .help = N_ ("Higher is more magenta, and lower more green.")),
    ORPLE_COLOUR ("neutral", .initial = "white",
                  .help = N_ ("A colour in the picture that should be grey."))),
  .describe = describe,
  .build = build,
  .magnifies = TRUE,
};
