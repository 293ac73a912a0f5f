#include "base/suggest.h"

#include <string.h>

#include "base/i18n.h"

enum { LONGEST_COMPARED = 48, TELLING_START = 5, MOST_LISTED = 48 };

static char
fold (char c)
{
  return c == '_' || c == ' ' ? '-' : g_ascii_tolower (c);
}

/* Edits between two names, where swapping two neighbours is one edit. */
static int
distance (const char *a, const char *b)
{
  const int n = (int) strnlen (a, LONGEST_COMPARED);
  const int m = (int) strnlen (b, LONGEST_COMPARED);
  int edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];

  for (int i = 0; i <= n; i++) {
    for (int j = 0; j <= m; j++) {
      int best = i + j;
      if (i > 0 && j > 0) {
        best = MIN (edits[i - 1][j], edits[i][j - 1]) + 1;
        best = MIN (best, edits[i - 1][j - 1] + (fold (a[i - 1]) != fold (b[j - 1])));
      }
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = MIN (best, edits[i - 2][j - 2] + 1);
      edits[i][j] = best;
    }
  }
  return edits[n][m];
}

static const char *
closest (const char *wrong, const char *const *names)
{
  const int length = (int) strnlen (wrong, LONGEST_COMPARED);
  const int tolerated = (length + 1) / 3;
  const char *best = NULL;
  int fewest = tolerated + 1;

  for (const char *const *name = names; *name != NULL; name++) {
    const int surplus = (int) strnlen (*name, LONGEST_COMPARED) - length;
    int edits = ABS (surplus) < fewest ? distance (wrong, *name) : fewest;
    if ((length >= 3 && strstr (*name, wrong) != NULL)
        || strncmp (*name, wrong, TELLING_START) == 0)
      edits = MIN (edits, tolerated);
    if (edits < fewest) {
      fewest = edits;
      best = *name;
    }
  }
  return best;
}

char *
orple_suggest (const char *wrong, const char *const *names)
{
  if (names[0] == NULL)
    return g_strdup (_ ("there are none"));

  const char *best = closest (wrong, names);
  if (best != NULL)
    return g_strdup_printf (_ ("did you mean '%s'?"), best);

  g_autoptr (GString) list = g_string_new (names[0]);
  int i = 1;
  for (; names[i] != NULL && i < MOST_LISTED; i++)
    g_string_append_printf (list, ", %s", names[i]);
  if (names[i] != NULL)
    g_string_append (list, ", ...");
  return g_strdup_printf (_ ("choose from: %s"), list->str);
}
