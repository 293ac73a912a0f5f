/* Runs each fuzz target on its seeds, among which are the inputs that once broke it. A seed is to
 * be accepted unless its name starts with "bad-". */
#include "fuzz/targets.h"
#include "support/harness.h"

static void
test_seeds (gconstpointer data)
{
  const FuzzTarget *target = data;
  g_autofree char *folder = g_test_build_filename (G_TEST_DIST, "fuzz/seeds", target->name, NULL);
  g_autoptr (GDir) seeds = g_dir_open (folder, 0, NULL);
  g_assert_nonnull (seeds);
  harness_enter_folder ();
  fuzz_prepare ();

  int n_seeds = 0;
  for (const char *name = NULL; (name = g_dir_read_name (seeds)) != NULL; n_seeds++) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    g_autofree char *input = NULL;
    gsize length = 0;
    g_test_message ("%s", name);
    g_assert_true (g_file_get_contents (path, &input, &length, NULL));
    if (target->run (input, length) == g_str_has_prefix (name, "bad-"))
      g_test_fail_printf ("%s has the wrong outcome", name);
  }
  g_assert_cmpint (n_seeds, >, 0);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++) {
    g_autofree char *path = g_strconcat ("/replay/", target->name, NULL);
    g_test_add_data_func (path, target, test_seeds);
  }
  return g_test_run ();
}
