/* Lines drawn by hand, and the camera that is handed to a node. */
#include "edit/sketch.h"
#include "edit/vantage.h"
#include "preview/sorting.h"
#include "support/desk.h"

static const char land[] = "orple: 1\n"
                           "nodes:\n"
                           "  faults: {type: sketch, set: {lines: '[[1, 2, 3, 4]]'}, at: [0, 0]}\n"
                           "  broken: {type: sketch, set: {lines: '[[1, 2'}, at: [0, 200]}\n"
                           "  other: {type: relax, in: {tears: broken}, at: [300, 400]}\n"
                           "  land: {type: relax, in: {creases: faults}, at: [300, 0]}\n";

static gboolean
draw (Desk *desk, const char *card, OrpleBreak kind, const OrplePoint *points, guint n)
{
  g_autoptr (GArray) line = g_array_new (FALSE, FALSE, sizeof (OrplePoint));
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  const gboolean is_drawn = orple_edit_add_line (edit, desk_card (desk, card), kind,
                                                 g_array_append_vals (line, points, n), 0.03, NULL);
  desk_commit (desk, edit);
  return is_drawn;
}

static void
test_lines_make_and_extend_a_sketch (void)
{
  g_autoptr (Desk) desk = desk_new (land);
  g_assert_false (orple_card_takes_breaks (desk_card (desk, "faults")));
  g_assert_null (orple_card_sketch (desk_card (desk, "land"), ORPLE_TEAR));
  g_autofree char *before = g_strdup (desk_text (desk));

  draw (desk, "land", ORPLE_TEAR, (OrplePoint[]){ { 6551234.5678, -0.001 }, { 1.0 / 3, 7 } }, 2);
  draw (desk, "land", ORPLE_TEAR, (OrplePoint[]){ { 0, 0 }, { 1, 1 } }, 2);
  assert_contains (desk_text (desk), "{lines: [[6551234.57, 0, 0.33, 7], [0, 0, 1, 1]]}");
  assert_contains (desk_text (desk), "tears: drawn-tears");
  g_assert_false (
    orple_box_meets (desk_card (desk, "drawn-tears")->box, desk_card (desk, "faults")->box));
  draw (desk, "land", ORPLE_CREASE, (OrplePoint[]){ { 5, 6 }, { 7, 8 } }, 2);
  assert_contains (desk_text (desk), "{lines: [[1, 2, 3, 4], [5, 6, 7, 8]]}");

  for (int i = 0; i < 3; i++)
    orple_document_step (desk->document, desk->library, -1);
  desk_refresh (desk);
  g_assert_cmpstr (desk_text (desk), ==, before);

  /* Text that cannot be read is not written over. */
  g_assert_false (draw (desk, "other", ORPLE_TEAR, (OrplePoint[]){ { 0, 0 }, { 1, 1 } }, 2));
  g_assert_cmpstr (desk_text (desk), ==, before);
}

static void
test_a_sketch_follows_a_file (void)
{
  g_autoptr (Desk) desk = desk_new ("orple: 1\nnodes:\n  cliffs: {type: load-lines}\n"
                                    "  land: {type: relax, in: {tears: cliffs}}\n");
  draw (desk, "land", ORPLE_TEAR, (OrplePoint[]){ { 0, 0 }, { 1, 1 } }, 2);
  const OrpleCard *sketch = orple_card_sketch (desk_card (desk, "land"), ORPLE_TEAR);
  g_assert_true (orple_socket_at (sketch->inputs, 0)->source->card == desk_card (desk, "cliffs"));
}

static void
test_vertices_move_and_lines_go (void)
{
  g_autoptr (Desk) desk = desk_new (land);
  draw (desk, "land", ORPLE_CREASE, (OrplePoint[]){ { 0, 0 }, { 9, 0 }, { 9, 9 }, { 0, 0 } }, 4);
  static const guint moves[][2] = { { 0, 1 }, { 1, 0 }, { 0, 2 }, { 2, 0 } };
  for (gsize i = 0; i < G_N_ELEMENTS (moves); i++) {
    OrpleEdit *edit = orple_edit_new (desk->diagram);
    orple_edit_move_vertex (edit, desk_card (desk, "faults"), moves[i][0], moves[i][1],
                            (OrplePoint){ 20 + (double) i, -5 }, 1);
    desk_commit (desk, edit);
  }
  assert_contains (desk_text (desk), "[[1, 2, 20, -5], [21, -5, 9, 0, 9, 9, 21, -5]]");

  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_remove_line (edit, desk_card (desk, "faults"), 0);
  desk_commit (desk, edit);
  g_autoptr (GArray) lengths = orple_sketch_lengths (desk_card (desk, "faults"));
  g_assert_cmpuint (lengths->len, ==, 1);
  g_assert_cmpuint (g_array_index (lengths, guint, 0), ==, 4);
}

/* A chord of a circle of radius r that strays by t spans an angle of sqrt (8 t / r). */
static void
test_freehand_lines_are_thinned (void)
{
  enum { N = 1000, RADIUS = 100 };
  const double tolerance = 0.5;
  g_autoptr (GArray) line = g_array_new (FALSE, FALSE, sizeof (OrplePoint));
  for (int i = 0; i <= N; i++)
    g_array_append_vals (
      line, &(OrplePoint){ RADIUS * cos (2 * G_PI * i / N), RADIUS * sin (2 * G_PI * i / N) }, 1);
  orple_line_simplify (line, 0, tolerance);

  const double fewest = 2 * G_PI / sqrt (8 * tolerance / RADIUS);
  g_assert_cmpfloat (line->len, >, fewest);
  g_assert_cmpfloat (line->len, <=, 2 * fewest + 2);
  const OrplePoint *at = (const OrplePoint *) line->data;
  for (guint i = 1; i < line->len; i++)
    g_assert_cmpfloat (hypot (at[i].x + at[i - 1].x, at[i].y + at[i - 1].y) / 2, >=,
                       RADIUS - tolerance - 1e-3);
}

static void
copy_camera (Desk *desk, const char *shown, const char *selected, double azimuth)
{
  const OrpleSocket *output = orple_diagram_source (desk->diagram, shown);
  const OrpleCard *card
    = orple_camera_card (desk->diagram, output, orple_diagram_card (desk->diagram, selected));
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_set_camera (edit, card, output,
                         (OrpleCamera){ azimuth, 40, 2, 30, 0.25, 0.75, 0.1, 3 },
                         (OrpleSize){ 800, 500 }, 7);
  desk_commit (desk, edit);
}

static void
test_the_camera_finds_its_node (void)
{
  g_autoptr (Desk) desk
    = desk_new ("orple: 1\ninputs:\n  tilt: {type: number, default: 10}\nnodes:\n"
                "  hill: {type: shape}\n  alone: {type: shape}\n"
                "  soft: {type: blur, in: {image: hill}}\n"
                "  turn: {type: keyframes, set: {keys: [[0, 0]]}}\n"
                "  view: {type: render, in: {heights: soft, elevation: tilt, azimuth: turn}}\n");
  copy_camera (desk, "hill", "hill", 123.456789);
  assert_contains (desk_text (desk), "default: 40");
  assert_contains (desk_text (desk), "[[0, 0], [7, 123.46]]");
  assert_contains (desk_text (desk), "{distance: 2, field-of-view: 30, target-x: 0.25, "
                                     "target-y: 0.75, target-z: 0.1, exaggeration: 3}");
  copy_camera (desk, "alone", "view", 5);
  assert_contains (desk_text (desk), "[[0, 0], [7, 5]]");
  g_assert_null (orple_diagram_card (desk->diagram, "render"));

  g_autofree char *before = g_strdup (desk_text (desk));
  copy_camera (desk, "alone", NULL, 200);
  assert_contains (desk_text (desk), "{type: render, in: {heights: alone}, set: {width: 800, "
                                     "height: 500, azimuth: 200, elevation: 40, ");
  orple_document_step (desk->document, desk->library, -1);
  desk_refresh (desk);
  g_assert_cmpstr (desk_text (desk), ==, before);
}

static void
test_files_find_their_input (void)
{
  static const struct {
    const char *path, *text, *sample, *input;
  } cases[] = {
    { "a.CSV", "x;y;z\n1,5;2;3\n4;5;6\n", "", "points" },
    { "b.gmt", "> -Z5\n0 0\n1 1\n> -Z6\n2 2\n3 4\n", "", "points" },
    { "c.gmt", "> -Z5\n0 0\n1 1\n", ", sample: old.csv", "tears" },
    { "Creases.gmt", ">\n0 0\n1 1\n", ", sample: old.csv", "creases" },
    { "d.xyz", "1 2 3\n4 5 6\n", ", sample: old.csv", "points" },
    { "peaks.xyz", "1 2 3\n4 5 6\n", ", sample: old.csv", "peaks" },
  };
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf (
      "orple: 1\ninputs:\n  points: {type: points%s}\n  tears: {type: lines, optional: true}\n"
      "  creases: {type: lines, optional: true}\n  peaks: {type: points, optional: true}\n",
      cases[i].sample);
    g_autoptr (Desk) desk = desk_new (text);
    g_autoptr (GPtrArray) taken = g_ptr_array_new ();
    harness_write (cases[i].path, cases[i].text);
    const OrpleType type = orple_path_type (cases[i].path);
    g_assert_cmpint (type, ==, cases[i].text[0] == '>' ? ORPLE_TYPE_LINES : ORPLE_TYPE_POINTS);
    g_assert_cmpstr (orple_input_for_features (desk->diagram, cases[i].path, type, taken)->name, ==,
                     cases[i].input);
  }
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/terrain/lines-make-and-extend-a-sketch", test_lines_make_and_extend_a_sketch);
  g_test_add_func ("/terrain/a-sketch-follows-a-file", test_a_sketch_follows_a_file);
  g_test_add_func ("/terrain/vertices-move-and-lines-go", test_vertices_move_and_lines_go);
  g_test_add_func ("/terrain/freehand-lines-are-thinned", test_freehand_lines_are_thinned);
  g_test_add_func ("/terrain/the-camera-finds-its-node", test_the_camera_finds_its_node);
  g_test_add_func ("/terrain/files-find-their-input", test_files_find_their_input);
  return g_test_run ();
}
