#include "solve/problem.h"

#include <math.h>

OrpleProblem
orple_problem (int width, int height)
{
  return (OrpleProblem){
    width,
    height,
    g_array_new (FALSE, FALSE, sizeof (OrpleSample)),
    g_array_new (FALSE, FALSE, sizeof (OrpleSegment)),
    g_array_new (FALSE, FALSE, sizeof (OrpleSegment)),
    g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
    g_array_new (FALSE, FALSE, sizeof (OrpleSample)),
  };
}

void
orple_problem_clear (OrpleProblem *problem)
{
  g_array_unref (problem->samples);
  g_array_unref (problem->tears);
  g_array_unref (problem->creases);
  g_ptr_array_unref (problem->lakes);
  g_array_unref (problem->peaks);
  g_free (problem->known.data);
  g_free (problem->weights.data);
  g_free (problem->stiffness.data);
  g_free (problem->lower.data);
  g_free (problem->upper.data);
}

gboolean
orple_problem_clip (const OrpleProblem *problem, double margin, OrpleSegment *segment)
{
  const double starts[] = { segment->x0, segment->y0 };
  const double steps[] = { segment->x1 - segment->x0, segment->y1 - segment->y0 };
  const double ends[] = { problem->width - 1 + margin, problem->height - 1 + margin };
  double from = 0;
  double to = 1;
  for (int i = 0; i < 2; i++) {
    if (steps[i] == 0 && (starts[i] < -margin || starts[i] > ends[i]))
      return FALSE;
    if (steps[i] != 0) {
      from = fmax (from, ((steps[i] > 0 ? -margin : ends[i]) - starts[i]) / steps[i]);
      to = fmin (to, ((steps[i] > 0 ? ends[i] : -margin) - starts[i]) / steps[i]);
    }
  }
  *segment = (OrpleSegment){ starts[0] + from * steps[0], starts[1] + from * steps[1],
                             starts[0] + to * steps[0], starts[1] + to * steps[1] };
  return from <= to;
}
