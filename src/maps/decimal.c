#include "maps/decimal.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { MOST_DIGITS = 19, LONGEST_NUMBER = 400, GROUP = 3 };

#define LARGEST_EXACT (UINT64_C (1) << DBL_MANT_DIG)

/* Each is exact. */
static const double powers[]
  = { 1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };

/* One division of exact numbers rounds correctly (Clinger 1990). Rounding twice, by way of a long
 * double, goes wrong only from exactly half way between two doubles. */
static gboolean
divide (uint64_t digits, int decimals, double *number)
{
  if (digits <= LARGEST_EXACT) {
    *number = (double) digits / powers[decimals];
    return TRUE;
  }
  const long double quotient = (long double) digits / (long double) powers[decimals];
  *number = (double) quotient;
  const long double mirrored = quotient + (quotient - (long double) *number);
  return LDBL_MANT_DIG >= 64
         && (mirrored == quotient || mirrored != (long double) (double) mirrored);
}

static const char *
take_digits (const char *p, const char *end, uint64_t *digits)
{
  uint64_t sum = *digits;
  for (; p < end && (unsigned) (*p - '0') < 10; p++)
    sum = sum * 10 + (unsigned) (*p - '0');
  *digits = sum;
  return p;
}

/* Such as "e+03". Returns `p` if there is none. */
static const char *
take_exponent (const char *p, const char *end, int *exponent)
{
  if (end - p < 3 || end - p > 4 || g_ascii_tolower (*p) != 'e' || (p[1] != '+' && p[1] != '-'))
    return p;
  uint64_t digits = 0;
  const char *rest = take_digits (p + 2, end, &digits);
  *exponent = p[1] == '-' ? -(int) digits : (int) digits;
  return rest == end ? end : p;
}

/* The usual case: a sign, digits, the mark, digits and a small exponent. */
static gboolean
read_plain (OrpleCell cell, char mark, double *number)
{
  const char *end = cell.start + cell.length;
  const gboolean is_negative = cell.length > 0 && *cell.start == '-';
  const char *first = cell.start + is_negative;
  uint64_t digits = 0;
  int exponent = 0;
  const char *point = take_digits (first, end, &digits);
  const gboolean has_mark = point < end && *point == mark;
  const char *last = take_digits (point + has_mark, end, &digits);
  const ptrdiff_t n_digits = last - first - has_mark;
  if (n_digits < 1 || n_digits > MOST_DIGITS
      || (last != end && take_exponent (last, end, &exponent) != end))
    return FALSE;

  const int decimals = (int) (last - point - has_mark) - exponent;
  if (decimals < 0 || decimals >= (int) G_N_ELEMENTS (powers) || !divide (digits, decimals, number))
    return FALSE;
  *number = is_negative ? -*number : *number;
  return TRUE;
}

static gboolean
is_missing (const char *text)
{
  static const char *const words[] = { "",       "nan",   "-nan",    "+nan",   "na",   "n/a",
                                       "#n/a",   "#nv",   "n.a.",    "<na>",   "null", "none",
                                       "nodata", "-",     "--",      "?",      "*",    ".",
                                       "\\n",    "undef", "no data", "missing" };
  for (gsize i = 0; i < G_N_ELEMENTS (words); i++) {
    if (g_ascii_strcasecmp (text, words[i]) == 0)
      return TRUE;
  }
  return FALSE;
}

/* Spells in ASCII what typesetting and spreadsheets add, and drops a unit that changes nothing. */
static gboolean
tidy (OrpleCell cell, char text[LONGEST_NUMBER])
{
  static const struct {
    const char *from;
    char to;
  } spellings[] = { { "\u2212", '-' }, { "\u2013", '-' }, { "\u00a0", ' ' }, { "\u202f", ' ' },
                    { "\u2009", ' ' }, { "\u2019", ' ' }, { "\u00b0", ' ' }, { "\u200b", ' ' },
                    { "'", ' ' },      { "\xa0", ' ' },   { "\xb0", ' ' } };
  if (cell.length >= LONGEST_NUMBER)
    return FALSE;
  gsize n = 0;
  for (gsize i = 0; i < cell.length; i++) {
    text[n++] = cell.start[i];
    const gboolean is_odd = cell.start[i] == '\'' || (guint8) cell.start[i] > G_MAXINT8;
    for (gsize j = 0; is_odd && j < G_N_ELEMENTS (spellings); j++) {
      const gsize length = strlen (spellings[j].from);
      if (length <= cell.length - i && memcmp (cell.start + i, spellings[j].from, length) == 0) {
        text[n - 1] = spellings[j].to;
        i += length - 1;
        break;
      }
    }
  }
  text[n > 1 && text[n - 1] == 'm' ? n - 1 : n] = '\0';
  g_strstrip (text);
  return TRUE;
}

/* Reads `text` with `mark` before its decimals, and a space or the other mark between thousands. */
static gboolean
read_with (const char *text, char mark, double *number)
{
  char plain[LONGEST_NUMBER];
  gsize n = strspn (text, "+-");
  const gsize lead = strspn (text + n, G_CSET_DIGITS);
  const gboolean may_group = lead >= 1 && lead <= GROUP && text[n] != '0';
  n += lead;
  memcpy (plain, text, n);

  const char *rest = text + n;
  for (; may_group && (*rest == ' ' || *rest == (mark == '.' ? ',' : '.')); rest += 1 + GROUP) {
    if (strspn (rest + 1, G_CSET_DIGITS) != GROUP)
      return FALSE;
    memcpy (plain + n, rest + 1, GROUP);
    n += GROUP;
  }
  if (rest[strspn (rest, mark == '.' ? G_CSET_DIGITS ".+-eEdD" : G_CSET_DIGITS ",+-eEdD")] != '\0'
      || g_str_has_suffix (rest, ","))
    return FALSE;
  g_strlcpy (plain + n, rest, sizeof plain - n);
  g_strdelimit (g_strdelimit (plain, ",", '.'), "dD", 'e');

  char *end = NULL;
  *number = g_ascii_strtod (plain, &end);
  return end != plain && *end == '\0' && isfinite (*number);
}

OrpleCellKind
orple_cell_read (OrpleCell cell, OrpleNotation notation, double *number)
{
  if (read_plain (cell, notation.mark, number))
    return ORPLE_CELL_NUMBER;

  char text[LONGEST_NUMBER];
  if (!tidy (cell, text))
    return ORPLE_CELL_WORDS;
  const char other = notation.mark == '.' ? ',' : '.';
  double otherwise = 0;
  if (read_with (text, notation.mark, number))
    return !notation.groups && strchr (text, other) != NULL && read_with (text, other, &otherwise)
             ? ORPLE_CELL_DOUBTFUL
             : ORPLE_CELL_NUMBER;
  if (read_with (text, other, number))
    return ORPLE_CELL_NUMBER;
  *number = NAN;
  return is_missing (text) ? ORPLE_CELL_MISSING : ORPLE_CELL_WORDS;
}

char
orple_cell_mark (OrpleCell cell)
{
  char text[LONGEST_NUMBER];
  double number = 0;
  if (!tidy (cell, text))
    return 0;
  const gboolean fits_point = read_with (text, '.', &number);
  if (fits_point == read_with (text, ',', &number))
    return 0;
  return fits_point ? '.' : ',';
}

static void
append_fixed (GString *text, gboolean is_negative, uint64_t digits, int decimals)
{
  char buffer[2 * MOST_DIGITS];
  char *p = buffer + sizeof buffer;
  for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
    if (place == decimals && place > 0)
      *--p = '.';
    *--p = (char) ('0' + digits % 10);
  }
  if (is_negative)
    *--p = '-';
  g_string_append_len (text, p, buffer + sizeof buffer - p);
}

static void
append_number (GString *text, double number, gboolean is_float)
{
  const double size = fabs (number);
  for (int decimals = 0; decimals < DBL_DIG && size * powers[decimals] < (double) LARGEST_EXACT;
       decimals++) {
    const uint64_t digits = (uint64_t) (size * powers[decimals] + 0.5);
    const double back = (double) digits / powers[decimals];
    if (is_float ? (float) back == (float) size : back == size) {
      append_fixed (text, number < 0, digits, decimals);
      return;
    }
  }
  char buffer[G_ASCII_DTOSTR_BUF_SIZE];
  g_string_append (text, isnan (number) ? "NaN"
                                        : g_ascii_formatd (buffer, sizeof buffer,
                                                           is_float ? "%.9g" : "%.17g", number));
}

void
orple_append_double (GString *text, double number)
{
  append_number (text, number, FALSE);
}

void
orple_append_float (GString *text, float number)
{
  append_number (text, (double) number, TRUE);
}
