#include "chart/labels.h"
#include "nodes/chart/sheet.h"

typedef struct {
  OrpleSurvey survey;
  OrpleSurvey *lines;
  OrpleLabelling labelling;
} Labels;

static OrpleFeatures *
make (const OrpleSurvey *survey, OrpleWorkshop shop, GError **error)
{
  const Labels *own = (const Labels *) survey;
  const OrpleFeatures *lines
    = orple_survey_read (own->lines, orple_workshop_part (shop, 0, 0.7), error);
  return lines != NULL
           ? orple_label_lines (lines, own->labelling, orple_workshop_part (shop, 0.7, 1), error)
           : NULL;
}

static gboolean
describe (OrpleNode *node, OrpleInfo *info, GError **error)
{
  const OrpleInfo *like = orple_node_input (node, "like");
  if (like->is_sizeless)
    return orple_node_refuse (error, _ ("'like' is a constant; wire the map's image to it"));
  OrpleSurvey *lines = orple_node_survey_in (node, "lines", like->geo.crs, error);
  if (lines == NULL)
    return FALSE;

  const double numbers[]
    = { orple_node_number (node, "size"), orple_node_number (node, "spacing") };
  Labels *own = (Labels *) orple_grid_survey_new (
    like, (OrpleGridSurvey){ "label-lines", sizeof (Labels), make, .numbers = numbers,
                             .n_numbers = G_N_ELEMENTS (numbers), .other = lines });
  own->lines = lines;
  own->labelling = (OrpleLabelling){ own->survey.grid, like->size, numbers[0], numbers[1] };
  orple_describe_features (node, info, &own->survey);
  return TRUE;
}

const OrpleNodeType orple_label_lines_node = {
  .name = "label-lines",
  .help
  = N_ ("Writes the heights of contours along their straightest stretches, as lines to draw."),
  .inputs = ORPLE_PORTS (
    ORPLE_LINES ("lines", .help = N_ ("The contours. Lines without a height get no label.")),
    ORPLE_IMAGE ("like", .help = N_ ("The map that the labels are for, which gives their scale.")),
    ORPLE_NUMBER ("size", .initial = "11", .min = 2, .max = 10000, .slider = { 6, 40 },
                  .help = N_ ("The height of a digit, in pixels.")),
    ORPLE_NUMBER ("spacing", .initial = "350", .min = 1, .max = 1e6, .slider = { 100, 1000 },
                  .help = N_ ("The least distance between labels of one height, in pixels."))),
  .outputs = ORPLE_PORTS (ORPLE_LINES ("lines", .help = N_ ("The strokes of the digits."))),
  .describe = describe,
  .build = orple_build_features,
  .magnifies = TRUE,
};
