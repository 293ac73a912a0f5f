#include "maps/scheme.h"

#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "base/i18n.h"

enum { NO_LINE = -1 };

typedef struct {
  OrpleScheme *scheme;
  OrpleSample sample;
  OrpleHarvest *harvest;
  guint first; /* the index of the first record */
} Search;

/* What the sample has in one column. */
typedef struct {
  int n_numbers, n_words;
  gboolean counts; /* whole numbers that rise all the way, mostly by 1 */
} Profile;

/* Between blanks, "Point ID" and "Height (m)" fall in two. */
static gboolean
continues_name (const Search *search, const GPtrArray *names, const char *word, int n_left)
{
  return search->sample.separator >= ORPLE_SEPARATOR_BLANKS && names->len > 0
         && (*word == '(' || *word == '['
             || ((int) names->len + n_left > search->sample.width && orple_name_is_of_counter (word)
                 && orple_name_is_of_counter (g_ptr_array_index (names, names->len - 1))));
}

static GPtrArray *
read_names (const Search *search, guint index)
{
  const OrpleRow *row = orple_sample_split (&search->sample, index);
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  for (int i = 0; i < row->n; i++) {
    g_autofree char *name = orple_text_decode (row->cells[i].start, row->cells[i].length);
    g_autofree char *start = continues_name (search, names, name, row->n - i)
                               ? g_ptr_array_steal_index (names, names->len - 1)
                               : NULL;
    g_ptr_array_add (names, start != NULL ? g_strjoin (" ", start, name, NULL) : g_strdup (name));
  }
  return names;
}

static gboolean
names_coordinates (const Search *search, guint index)
{
  const OrpleSampleLine *line = orple_sample_line (&search->sample, index);
  g_autoptr (GPtrArray) names = read_names (search, index);
  /* A remark may well speak of x and y. */
  if (line->is_comment && (int) names->len != search->sample.width)
    return FALSE;
  for (OrpleRole role = ORPLE_ROLE_X; role <= ORPLE_ROLE_Y; role++) {
    const char *wanted = search->harvest->query->columns[role];
    const gboolean is_named = wanted != NULL && !g_ascii_isdigit (*wanted);
    if ((is_named ? orple_find_column (names, wanted) : orple_guess_column (names, role)) < 0)
      return FALSE;
  }
  return TRUE;
}

static Profile
profile_of (const Search *search, int column)
{
  Profile profile = { .counts = TRUE };
  double last = -1;
  int n_jumps = 0;
  for (guint i = search->first; i < search->sample.lines->len; i++) {
    if (!orple_sample_is_record (&search->sample, i))
      continue;
    double number = 0;
    const OrpleCellKind kind
      = orple_cell_kind (orple_row_cell (orple_sample_split (&search->sample, i), column), &number);
    profile.n_words += kind == ORPLE_CELL_WORDS;
    if (kind != ORPLE_CELL_NUMBER)
      continue;
    n_jumps += profile.n_numbers++ > 0 && number != last + 1;
    profile.counts &= number == floor (number) && number > last;
    last = number;
  }
  profile.counts &= 2 * n_jumps < profile.n_numbers;
  return profile;
}

static gboolean
is_numeric (Profile profile)
{
  return profile.n_numbers > 0 && profile.n_numbers >= profile.n_words;
}

/* Titles may hold numbers too, as in "Survey of 12 March 2024". */
static guint
find_first_record (Search *search)
{
  const OrpleSample *sample = &search->sample;
  const gboolean starts_with_number = is_numeric (profile_of (search, 0));
  for (guint i = 0; i < sample->lines->len; i++) {
    const OrpleSampleLine *line = orple_sample_line (sample, i);
    double number = 0;
    if (!orple_sample_is_record (sample, i))
      continue;
    const gboolean starts_with_words
      = orple_cell_kind (orple_sample_split (sample, i)->cells[0], &number) == ORPLE_CELL_WORDS;
    const gboolean is_odd = line->n_cells != sample->width || line->n_cells - line->n_numbers > 1;
    if (!starts_with_number || !starts_with_words || !is_odd)
      return i;
  }
  return 0;
}

/* A row that names x and y, near the first record; or else the last row before that, if it fits. */
static int
find_header (const Search *search)
{
  enum { MOST_FALSE_RECORDS = 8 };
  const OrpleSample *sample = &search->sample;
  for (int i = (int) search->first - 1; i >= 0; i--) {
    if (names_coordinates (search, i))
      return i;
  }
  for (guint i = search->first; i < MIN (search->first + MOST_FALSE_RECORDS, sample->lines->len);
       i++) {
    const OrpleSampleLine *line = orple_sample_line (sample, i);
    if (!line->is_comment && line->n_cells == sample->width && line->n_numbers >= line->n_cells)
      break;
    if (!line->is_comment && names_coordinates (search, i))
      return (int) i;
  }
  for (int i = (int) search->first - 1; i >= 0; i--) {
    const OrpleSampleLine *line = orple_sample_line (sample, i);
    if (!line->is_comment && line->n_numbers == 0 && line->n_cells >= sample->width)
      return i;
  }
  return NO_LINE;
}

static void
take_header (Search *search, guint header)
{
  const OrpleSample *sample = &search->sample;
  OrpleScheme *scheme = search->scheme;
  g_ptr_array_extend_and_steal (scheme->names, read_names (search, header));
  scheme->header = g_strdup (orple_sample_line (sample, header)->text);

  /* A row of units may follow, or after a comment the number of points. Anything else is a record,
   * be it a bad one. */
  search->first = header + 1;
  for (int n_units = 0; search->first + 1 < sample->lines->len; search->first++) {
    const OrpleSampleLine *line = orple_sample_line (sample, search->first);
    const gboolean is_count = orple_sample_line (sample, header)->is_comment && line->n_cells == 1;
    if (!line->is_comment && line->n_cells > 0
        && ((line->n_numbers > 0 && !is_count) || n_units++ > 0))
      break;
  }
  search->first = MIN (search->first, sample->lines->len - 1);

  /* R gives no name to the column in which it numbers the rows. */
  const Profile leading = profile_of (search, 0);
  if ((int) scheme->names->len + 1 == sample->width && (leading.counts || !is_numeric (leading))
      && *orple_skip_blanks (orple_sample_line (sample, search->first)->text) == '"')
    g_ptr_array_insert (scheme->names, 0, g_strdup (""));
  scheme->width = (int) scheme->names->len;
}

/* It may be a record with a slip in its first cell. */
static void
warn_of_numeric_title (const Search *search)
{
  const OrpleSampleLine *title
    = search->first > 0 ? orple_sample_line (&search->sample, search->first - 1) : NULL;
  if (title != NULL && !title->is_comment && title->n_numbers >= search->sample.width)
    orple_harvest_warn (search->harvest,
                        _ ("took line %" PRId64 " for a title, as it starts with no number"),
                        title->number);
}

static const char *
name_of (const OrpleScheme *scheme, int column)
{
  return column >= 0 && column < (int) scheme->names->len
           ? g_ptr_array_index (scheme->names, column)
           : NULL;
}

static gboolean
has_role (const OrpleScheme *scheme, int column)
{
  for (OrpleRole role = 0; role < ORPLE_N_ROLES; role++) {
    if (scheme->columns[role] == column)
      return TRUE;
  }
  return FALSE;
}

/* Columns of numbers that have no role yet, and do not merely count the records. */
static GArray *
list_spare_columns (const Search *search, int n_wanted, gboolean *is_sure)
{
  const OrpleScheme *scheme = search->scheme;
  GArray *spare = g_array_new (FALSE, FALSE, sizeof (int));
  for (int column = 0; column < scheme->width; column++) {
    const char *name = name_of (scheme, column);
    if (!has_role (scheme, column) && (name == NULL || !orple_name_is_of_counter (name))
        && is_numeric (profile_of (search, column)))
      g_array_append_val (spare, column);
  }
  *is_sure = (int) spare->len <= n_wanted;
  if (!*is_sure && g_array_index (spare, int, 0) == 0 && profile_of (search, 0).counts)
    g_array_remove_index (spare, 0);
  return spare;
}

static gboolean
refuse_to_guess_heights (const Search *search, int likeliest, GError **error)
{
  g_autofree char *list = orple_list_names (search->scheme->names);
  g_autofree char *setting
    = orple_query_example (search->harvest->query, "z", name_of (search->scheme, likeliest));
  return orple_fail (error, ORPLE_ERROR_FILE,
                     _ ("which column has the heights? Choose one of %s, as in %s"), list, setting);
}

static void
warn_of_guess (const Search *search)
{
  const int *columns = search->scheme->columns;
  g_autofree char *setting = orple_query_example (search->harvest->query, "z", _ ("NUMBER"));
  orple_harvest_warn (search->harvest,
                      _ ("took columns %d, %d and %d for x, y and z; to choose others, set x, y "
                         "and z, as in %s"),
                      columns[ORPLE_ROLE_X] + 1, columns[ORPLE_ROLE_Y] + 1,
                      columns[ORPLE_ROLE_Z] + 1, setting);
}

/* Gives x, y and z, as far as names have not, the spare columns in turn. */
static gboolean
fill_roles (const Search *search, GError **error)
{
  int *columns = search->scheme->columns;
  const OrpleRole last
    = orple_query_declines (search->harvest->query, ORPLE_ROLE_Z) ? ORPLE_ROLE_Y : ORPLE_ROLE_Z;
  int n_wanted = 0;
  for (OrpleRole role = ORPLE_ROLE_X; role <= last; role++)
    n_wanted += columns[role] == ORPLE_NO_COLUMN;
  if (n_wanted == 0)
    return TRUE;

  gboolean is_sure = TRUE;
  g_autoptr (GArray) spare = list_spare_columns (search, n_wanted, &is_sure);
  if (n_wanted == 1 && last == ORPLE_ROLE_Z && columns[last] == ORPLE_NO_COLUMN && spare->len > 1
      && search->scheme->names->len > 0)
    return search->harvest->is_lines
           || refuse_to_guess_heights (search, g_array_index (spare, int, 0), error);

  guint next = 0;
  for (OrpleRole role = ORPLE_ROLE_X; role <= last && next < spare->len; role++) {
    if (columns[role] == ORPLE_NO_COLUMN)
      columns[role] = g_array_index (spare, int, next++);
  }
  if (!is_sure && last == ORPLE_ROLE_Z)
    warn_of_guess (search);
  return (columns[ORPLE_ROLE_X] != ORPLE_NO_COLUMN && columns[ORPLE_ROLE_Y] != ORPLE_NO_COLUMN)
         || orple_fail (error, ORPLE_ERROR_FILE, _ ("no two columns hold numbers for x and y"));
}

/* As the first two vertices of a line do, if the first column names it. */
static gboolean
starts_with_repeat (const Search *search)
{
  if (search->first + 1 >= search->sample.lines->len)
    return FALSE;
  const OrpleCell a = orple_row_cell (orple_sample_split (&search->sample, search->first), 0);
  const OrpleCell b = orple_row_cell (orple_sample_split (&search->sample, search->first + 1), 0);
  return a.length == b.length && memcmp (a.start, b.start, a.length) == 0;
}

/* The user's choices come first, and no guess takes a column from them. */
static gboolean
choose_columns (const Search *search, GError **error)
{
  OrpleScheme *scheme = search->scheme;
  const OrpleQuery *query = search->harvest->query;
  for (int guesses = FALSE; guesses <= TRUE; guesses++) {
    for (OrpleRole role = 0; role < ORPLE_N_ROLES; role++) {
      int column = ORPLE_NO_COLUMN;
      if ((query->columns[role] == NULL) != guesses)
        continue;
      if (!orple_query_column (query, role, scheme->names, scheme->width, &column, error))
        return FALSE;
      scheme->columns[role] = !guesses || !has_role (scheme, column) ? column : ORPLE_NO_COLUMN;
    }
  }

  const char *leading = name_of (scheme, 0);
  if (scheme->columns[ORPLE_ROLE_LINE] == ORPLE_NO_COLUMN && query->columns[ORPLE_ROLE_LINE] == NULL
      && leading != NULL && orple_name_is_of_counter (leading) && starts_with_repeat (search))
    scheme->columns[ORPLE_ROLE_LINE] = 0;
  return fill_roles (search, error);
}

/* Where nothing proves which mark it is, as with 1,234 alone, a file that is not split at commas is
 * taken to have decimal ones. */
static void
choose_notation (const Search *search)
{
  OrpleScheme *scheme = search->scheme;
  gboolean proves_point = FALSE;
  gboolean proves_comma = FALSE;
  gboolean has_comma = FALSE;
  gboolean has_point = FALSE;
  for (guint i = search->first; i < search->sample.lines->len; i++) {
    const OrpleRow *row = orple_sample_split (&search->sample, i);
    for (OrpleRole role = 0; orple_sample_is_record (&search->sample, i) && role < ORPLE_ROLE_LINE;
         role++) {
      const OrpleCell cell = orple_row_cell (row, scheme->columns[role]);
      proves_point |= orple_cell_mark (cell) == '.';
      proves_comma |= orple_cell_mark (cell) == ',';
      has_comma |= memchr (cell.start, ',', cell.length) != NULL;
      has_point |= memchr (cell.start, '.', cell.length) != NULL;
    }
  }

  if (search->harvest->query->decimal_mark != 0)
    scheme->notation = (OrpleNotation){ search->harvest->query->decimal_mark, TRUE };
  else if (proves_point != proves_comma)
    scheme->notation = (OrpleNotation){ proves_point ? '.' : ',', TRUE };
  else if (has_comma && !has_point && scheme->separator != ORPLE_SEPARATOR_COMMA)
    scheme->notation = (OrpleNotation){ ',', FALSE };
  else
    scheme->notation = (OrpleNotation){ '.', FALSE };
}

gboolean
orple_scheme_find (OrpleScheme *scheme, OrpleText *text, OrpleHarvest *harvest, GError **error)
{
  *scheme = (OrpleScheme){ .names = g_ptr_array_new_with_free_func (g_free) };
  for (OrpleRole role = 0; role < ORPLE_N_ROLES; role++)
    scheme->columns[role] = ORPLE_NO_COLUMN;
  g_auto (OrpleSample) sample = { 0 };
  if (!orple_sample_read (&sample, text, error))
    return FALSE;
  if (sample.width == 0)
    return orple_fail (error, ORPLE_ERROR_FILE,
                       _ ("%s: no line has two numbers for x and y; the file has no points"),
                       harvest->path);

  Search search = { scheme, sample, harvest };
  scheme->separator = sample.separator;
  scheme->width = sample.width;
  scheme->has_segments = sample.has_segments;
  search.first = find_first_record (&search);
  const int header = find_header (&search);
  if (header != NO_LINE)
    take_header (&search, header);
  else
    warn_of_numeric_title (&search);
  scheme->first_line = orple_sample_line (&sample, search.first)->number;
  scheme->record_bytes = (double) strlen (orple_sample_line (&sample, sample.lines->len - 1)->text);

  if (!choose_columns (&search, error)) {
    g_prefix_error (error, "%s: ", harvest->path);
    return FALSE;
  }
  choose_notation (&search);
  const char *across = name_of (scheme, scheme->columns[ORPLE_ROLE_X]);
  scheme->is_degrees = across != NULL && orple_name_is_of_degrees (across);
  return TRUE;
}

void
orple_scheme_clear (OrpleScheme *scheme)
{
  g_clear_pointer (&scheme->names, g_ptr_array_unref);
  g_clear_pointer (&scheme->header, g_free);
}
