#include "graph/save.h"

#include <glib/gstdio.h>
#include <locale.h>

#include "nodes/registry.h"
#include "support/harness.h"

static const char canonical[] = "orple: 1\n"
                                "title: Äpfel & <Birnen>\n"
                                "x-tool:\n"
                                "  version: \"1\"\n"
                                "  list: [1, {a: b}]\n"
                                "inputs:\n"
                                "  amount: {type: number, default: 0.10, x-unit: px}\n"
                                "nodes:\n"
                                "  photo: {type: load, set: {path: \"a: b, c.png\"}, at: [0, 0], "
                                "note: \"Two\\nlines # not a comment\"}\n"
                                "  odd: {type: from-the-future, in: {image: photo}, set: {no: no, "
                                "deep: {er: [1e3, 0x10]}}, colour: red}\n"
                                "  out: {type: blur, in: {image: photo}, set: {sigma: 1.5}}\n"
                                "outputs:\n"
                                "  result: out\n";

static OrpleGraph *
parse (const char *text)
{
  g_autoptr (GError) error = NULL;
  OrpleGraph *graph = orple_graph_parse (text, strlen (text), "g.orple", ".", &error);
  g_assert_no_error (error);
  return graph;
}

static char *
save (const OrpleGraph *graph, const char *path)
{
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_autoptr (GError) error = NULL;
  orple_graph_save (graph, library, path, &error);
  g_assert_no_error (error);

  char *text = NULL;
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  return text;
}

static void
test_everything_survives (void)
{
  harness_enter_folder ();
  g_autoptr (OrpleGraph) graph = parse (canonical);
  g_autofree char *text = save (graph, "g.orple");
  g_assert_cmpstr (text, ==, canonical);
}

static void
test_one_edit_is_one_line (void)
{
  g_autoptr (OrpleGraph) graph = parse (canonical);
  orple_tree_set (orple_tree_get (orple_tree_get (orple_graph_nodes (graph), "out"), "set"),
                  "sigma", orple_tree_new_text ("8"));

  g_autoptr (GString) expected = g_string_new (canonical);
  g_assert_cmpuint (g_string_replace (expected, "sigma: 1.5", "sigma: 8", 0), ==, 1);
  g_autofree char *text = orple_graph_print (graph);
  g_assert_cmpstr (text, ==, expected->str);
}

static void
test_other_spellings (void)
{
  g_autoptr (OrpleGraph) graph
    = parse ("\xef\xbb\xbf# A comment\r\n---\r\norple: 1\r\nnodes:\r\n"
             "    out:\r\n        type: ramp\r\n        at:\r\n        - 1\r\n        - 2\r\n"
             "        note: |\r\n          One\r\n          Two\r\n");
  g_autofree char *text = orple_graph_print (graph);
  g_assert_cmpstr (text, ==,
                   "orple: 1\nnodes:\n  out: {type: ramp, at: [1, 2], note: \"One\\nTwo\\n\"}\n");
}

/* Users' text stays text, whatever YAML would make of it. */
static void
test_any_text (void)
{
  static const char *const pieces[] = { " ",
                                        "\n",
                                        "\t",
                                        "\r",
                                        ":",
                                        "#",
                                        "'",
                                        "\"",
                                        "\\",
                                        "[",
                                        "}",
                                        ",",
                                        "&a",
                                        "*a",
                                        "!",
                                        "- ",
                                        "? ",
                                        "---",
                                        "null",
                                        "1",
                                        "é",
                                        "\xf0\x9f\x8d\x8a",
                                        "\xe2\x80\xa8",
                                        "\xc2\x85",
                                        "\x01",
                                        "%",
                                        "|" };
  for (int round = 0; round < 2000; round++) {
    g_autoptr (GString) note = g_string_new (NULL);
    for (int n = g_test_rand_int_range (0, 6); n > 0; n--)
      g_string_append (note, pieces[g_test_rand_int_range (0, G_N_ELEMENTS (pieces))]);

    g_autoptr (OrpleGraph) graph = parse ("orple: 1\nnodes: {out: {type: ramp}}\n");
    orple_tree_set (graph->root, "title", orple_tree_new_text (note->str));
    orple_tree_set (orple_tree_at (orple_graph_nodes (graph), 0), "note",
                    orple_tree_new_text (note->str));
    g_autofree char *text = orple_graph_print (graph);
    g_autoptr (OrpleGraph) again = parse (text);
    g_autofree char *text_again = orple_graph_print (again);

    g_assert_cmpstr (orple_tree_get_text (again->root, "title"), ==, note->str);
    g_assert_cmpstr (orple_tree_get_text (orple_tree_at (orple_graph_nodes (again), 0), "note"), ==,
                     note->str);
    g_assert_cmpstr (text, ==, text_again);
  }
}

static Picture *
render_file (const char *path)
{
  g_autofree char *nodes = g_strdup_printf ("  out: {type: ./%s}\n", path);
  return harness_render (nodes);
}

static void
test_save_elsewhere (void)
{
  harness_enter_folder ();
  harness_write ("old/parts/soft.orple",
                 "orple: 1\ninputs: {file: {type: path}}\nnodes:\n"
                 "  in: {type: load, in: {path: file}}\n"
                 "  out: {type: blur, in: {image: in}}\noutputs: {result: out}\n");
  harness_write ("old/g.orple",
                 "orple: 1\ninputs: {second: {type: path, default: parts/p.tif}}\nnodes:\n"
                 "  a: {type: ./parts/soft.orple, set: {file: parts/p.tif}}\n"
                 "  b: {type: load, in: {path: second}}\n"
                 "  c: {type: load, set: {path: parts/p.tif}}\n"
                 "  out: {type: mix, in: {a: a, b: b, mask: c}}\noutputs: {result: out}\n");
  harness_write ("new/deeper/empty", "");
  g_autoptr (Picture) picture = picture_noise (30, 20, 1);
  picture_write (picture, "old/parts/p.tif", ORPLE_DEPTH_FLOAT, NULL);
  g_autoptr (Picture) expected = render_file ("old/g.orple");

  g_autoptr (OrpleGraph) graph = orple_graph_read ("old/g.orple", NULL);
  g_autofree char *far = save (graph, "new/deeper/g.orple");
  g_autofree char *near = save (graph, "old/parts/g.orple");
  assert_contains (far, "path: ../../old/parts/p.tif");
  assert_contains (near, "type: ./soft.orple");
  g_autoptr (Picture) from_far = render_file ("new/deeper/g.orple");
  g_assert_true (picture_has_same_bits (from_far, expected));

  g_assert_no_errno (g_rename ("old", "moved"));
  g_autoptr (Picture) moved = render_file ("moved/g.orple");
  g_autoptr (Picture) from_near = render_file ("moved/parts/g.orple");
  g_assert_true (picture_has_same_bits (moved, expected));
  g_assert_true (picture_has_same_bits (from_near, expected));
}

/* GTK sets the whole locale, numbers included. The build makes this one for the tests. */
static void
test_decimal_comma (void)
{
  static const char nodes[] = "  out: {type: ramp, set: {width: 9, to-x: 0.75, colours: [[0.25, "
                              "0.5], [1, [1, 0.5, 0]]]}}\n";
  g_autoptr (Picture) expected = harness_render (nodes);
  if (setlocale (LC_ALL, "de_DE.UTF-8") == NULL) {
    g_test_skip ("there is no German locale");
    return;
  }

  g_assert_cmpstr (localeconv ()->decimal_point, ==, ",");
  g_autoptr (Picture) out = harness_render (nodes);
  g_autoptr (OrpleGraph) graph = parse (canonical);
  g_autofree char *text = orple_graph_print (graph);
  g_autofree char *number = orple_number_print (0.1);
  (void) setlocale (LC_ALL, "C");

  g_assert_true (picture_has_same_bits (out, expected));
  g_assert_cmpstr (text, ==, canonical);
  g_assert_cmpstr (number, ==, "0.1");
}

static void
test_presets_are_canonical (void)
{
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_auto (GStrv) names = orple_library_preset_names (library);
  g_assert_cmpuint (g_strv_length (names), >, 0);

  for (char **name = names; *name != NULL; name++) {
    const OrpleGraph *preset = orple_library_preset (library, *name, NULL);
    g_autofree char *path = g_test_build_filename (G_TEST_DIST, "..", "graphs", preset->path, NULL);
    g_autofree char *printed = orple_graph_print (preset);
    g_autofree char *stored = NULL;
    g_assert_true (g_file_get_contents (path, &stored, NULL, NULL));
    g_assert_cmpstr (printed, ==, stored);
  }
}

static void
test_version_1_is_saved_as_it_was (void)
{
  g_autofree char *path = g_test_build_filename (G_TEST_DIST, "graph/frozen/1.orple", NULL);
  g_autofree char *stored = NULL;
  g_assert_true (g_file_get_contents (path, &stored, NULL, NULL));
  g_autoptr (OrpleGraph) graph = parse (stored);
  g_autofree char *printed = orple_graph_print (graph);
  g_assert_cmpstr (printed, ==, stored);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/save/everything-survives", test_everything_survives);
  g_test_add_func ("/save/one-edit-is-one-line", test_one_edit_is_one_line);
  g_test_add_func ("/save/other-spellings", test_other_spellings);
  g_test_add_func ("/save/any-text", test_any_text);
  g_test_add_func ("/save/elsewhere", test_save_elsewhere);
  g_test_add_func ("/save/decimal-comma", test_decimal_comma);
  g_test_add_func ("/save/presets-are-canonical", test_presets_are_canonical);
  g_test_add_func ("/save/version-1-is-saved-as-it-was", test_version_1_is_saved_as_it_was);
  return g_test_run ();
}
