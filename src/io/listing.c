#include "io/listing.h"

#include <fnmatch.h>
#include <string.h>

#include "base/error.h"
#include "base/i18n.h"
#include "io/format.h"

/* Runs of digits count by their value, and letters without their case. */
static int
compare_naturally (gconstpointer first, gconstpointer second)
{
  const char *a = *(const char *const *) first;
  const char *b = *(const char *const *) second;
  const int otherwise = strcmp (a, b);

  while (*a != '\0' || *b != '\0') {
    const gboolean are_numbers = g_ascii_isdigit (*a) && g_ascii_isdigit (*b);
    a += are_numbers ? strspn (a, "0") : 0;
    b += are_numbers ? strspn (b, "0") : 0;
    const gsize n = are_numbers ? strspn (a, G_CSET_DIGITS) : 1;
    const gsize m = are_numbers ? strspn (b, G_CSET_DIGITS) : 1;
    const int order = n != m ? (n > m) - (n < m) : g_ascii_strncasecmp (a, b, n);
    if (order != 0)
      return order;
    a += n;
    b += n;
  }
  return otherwise;
}

char *
orple_listed_folder (const char *path)
{
  g_autofree char *name = g_path_get_basename (path);
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return g_strdup (path);
  return !g_file_test (path, G_FILE_TEST_EXISTS) && strpbrk (name, "*?[") != NULL
           ? g_path_get_dirname (path)
           : NULL;
}

gboolean
orple_list_images (const char *path, GPtrArray *files, GError **error)
{
  g_autofree char *folder = orple_listed_folder (path);
  if (folder == NULL) {
    g_ptr_array_add (files, g_strdup (path));
    return TRUE;
  }

  g_autofree char *pattern = !g_str_equal (folder, path) ? g_path_get_basename (path) : NULL;
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  if (entries == NULL)
    return orple_fail_errno (error, folder, _ ("cannot open"));

  for (const char *name = NULL; (name = g_dir_read_name (entries)) != NULL;) {
    g_autofree char *file
      = g_str_equal (folder, ".") ? g_strdup (name) : g_build_filename (folder, name, NULL);
    const gboolean is_wanted = pattern != NULL
                                 ? fnmatch (pattern, name, FNM_PERIOD) == 0
                                 : *name != '.' && orple_format_of_suffix (name) != NULL;
    if (is_wanted && !g_file_test (file, G_FILE_TEST_IS_DIR))
      g_ptr_array_add (found, g_steal_pointer (&file));
  }

  g_autofree char *formats = orple_format_list ();
  if (found->len == 0 && pattern != NULL)
    return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: no file matches"), path);
  if (found->len == 0)
    return orple_fail (error, ORPLE_ERROR_FILE, _ ("%s: the folder has no images (%s)"), path,
                       formats);
  g_ptr_array_sort (found, compare_naturally);
  g_ptr_array_extend_and_steal (files, g_steal_pointer (&found));
  return TRUE;
}
