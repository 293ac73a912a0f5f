#include "graph/timeline.h"

#include "base/error.h"
#include "base/i18n.h"
#include "base/limits.h"
#include "graph/value.h"

enum { FIRST, LAST, RATE, N_KEYS };

const OrplePort orple_timeline_ports[] = {
  ORPLE_INT ("first", .initial = "0", .min = 0, .max = ORPLE_LAST_FRAME, .slider = { 0, 240 },
             .help = N_ ("The first frame of the animation.")),
  ORPLE_INT ("last", .initial = "119", .min = 0, .max = ORPLE_LAST_FRAME, .slider = { 0, 960 },
             .help = N_ ("The last frame of the animation.")),
  ORPLE_NUMBER ("rate", .initial = "24", .min = 0.01, .max = 1000, .slider = { 1, 60 },
                .help = N_ ("Frames a second.")),
  { .name = NULL },
};

gboolean
orple_timeline_read (OrpleTimeline *timeline, const OrpleTree *map, const char *path,
                     GError **error)
{
  double numbers[N_KEYS];
  for (int i = 0; i < N_KEYS; i++) {
    const OrplePort *port = &orple_timeline_ports[i];
    const OrpleTree *written = orple_tree_get (map, port->name);
    g_autofree char *text
      = written != NULL ? orple_tree_to_text (written) : g_strdup (port->initial);
    g_auto (OrpleValue) value = { 0 };
    g_autoptr (GError) why = NULL;
    if (!orple_value_parse (&value, port, text, NULL, &why))
      return orple_fail_at (error, (OrplePlace){ path, written != NULL ? written->line : 1 },
                            "timeline.%s: %s", port->name, why->message);
    numbers[i] = value.number;
  }

  *timeline = (OrpleTimeline){ (int) numbers[FIRST], (int) numbers[LAST], numbers[RATE] };
  return map == NULL || timeline->first <= timeline->last
         || orple_fail_at (error, (OrplePlace){ path, map->line },
                           _ ("the timeline ends at frame %d, before its first frame %d"),
                           timeline->last, timeline->first);
}
