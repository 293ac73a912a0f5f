/* Strokes as text, as a list, and in a document. */
#include "graph/strokes.h"

#include "edit/paint.h"
#include "support/desk.h"

static OrpleStroke
random_stroke (void)
{
  OrpleStroke stroke = { orple_paintbrush_default (), .n_dabs = g_test_rand_int_range (1, 6) };
  OrplePaintbrush *brush = &stroke.brush;
  brush->level = g_test_rand_int_range (ORPLE_MIN_LEVEL, 4);
  brush->base = g_test_rand_bit () ? brush->level : 0;
  brush->size = g_test_rand_int_range (4, 400) / 4.0;
  brush->pressure = g_test_rand_int_range (0, 3);
  brush->is_horizontal = g_test_rand_bit ();
  brush->colour = (OrpleColour){ g_test_rand_int_range (0, 256) / 255.0, g_test_rand_bit (),
                                 g_test_rand_bit (), 1 };
  for (int ink = 0; ink < ORPLE_N_INKS; ink++)
    brush->ink[ink] = g_test_rand_bit () * g_test_rand_int_range (0, 5) / 4.0;

  stroke.x = orple_position_at_level (g_test_rand_int_range (0, ORPLE_MAX_SIDE), brush->level) + 1;
  stroke.y = g_test_rand_int_range (-3, 3);
  stroke.dabs = g_new (OrpleDab, stroke.n_dabs);
  for (int i = 0; i < stroke.n_dabs; i++)
    stroke.dabs[i]
      = (OrpleDab){ g_test_rand_int_range (-99, 99) / 4.0, g_test_rand_int_range (-9, 9) / 4.0,
                    g_test_rand_int_range (2, 5) / 4.0 };
  return stroke;
}

static void
test_text_is_exact (void)
{
  for (int i = 0; i < 500; i++) {
    const OrpleStroke stroke = random_stroke ();
    g_autofree char *line = orple_stroke_print (&stroke);
    OrpleStroke read;
    g_assert_true (orple_stroke_parse (&read, line, NULL));
    g_assert_cmpint (read.n_dabs, ==, stroke.n_dabs);
    for (int j = 0; j < read.n_dabs; j++) {
      g_assert_cmpfloat ((double) (read.x - stroke.x) + read.dabs[j].x, ==, stroke.dabs[j].x);
      g_assert_cmpfloat ((double) (read.y - stroke.y) + read.dabs[j].y, ==, stroke.dabs[j].y);
      g_assert_cmpfloat (read.dabs[j].pressure, ==, stroke.dabs[j].pressure);
    }
    for (int ink = 0; ink < ORPLE_N_INKS; ink++)
      g_assert_cmpfloat (read.brush.ink[ink], ==, stroke.brush.ink[ink]);
    g_assert_cmpfloat (read.brush.colour.red, ==, stroke.brush.colour.red);
    g_assert_cmpfloat (read.brush.size, ==, stroke.brush.size);
    g_assert_cmpint (read.brush.base, ==, stroke.brush.base);
    g_assert_cmpint (read.brush.pressure, ==, stroke.brush.pressure);
    g_assert_cmpint (read.brush.is_horizontal, ==, stroke.brush.is_horizontal);
    g_free (read.dabs);
    g_free (stroke.dabs);
  }
}

/* The leaps find what a walk over every line finds. */
static void
test_search (void)
{
  enum { N_LINES = 300, SIDE = 400, REACH = 4 + 2 };
  int places[N_LINES][2];
  g_autoptr (GString) text = g_string_new (NULL);
  for (int i = 0; i < N_LINES; i++) {
    places[i][0] = i + g_test_rand_int_range (0, SIDE - N_LINES);
    places[i][1] = g_test_rand_int_range (0, SIDE);
    g_string_append_printf (text, "size=8 at %d,%d\n", places[i][0], places[i][1]);
  }
  const OrpleStrokes *strokes = orple_strokes_parse (text->str);

  for (int trial = 0; trial < 200; trial++) {
    const int n = g_test_rand_int_range (1, N_LINES + 1);
    const OrpleRect rect
      = { g_test_rand_int_range (0, SIDE), g_test_rand_int_range (0, SIDE), 40, 30 };
    guint last = 0;
    OrpleRect bounds = { 0 };
    for (int i = 0; i < n; i++) {
      const OrpleRect own = orple_rect_intersect (
        orple_rect_grow ((OrpleRect){ places[i][0], places[i][1], 1, 1 }, REACH, REACH), rect);
      last = orple_rect_is_empty (own) ? last : (guint) i + 1;
      bounds = orple_rect_union (bounds, own);
    }
    const OrpleStrokes *first = orple_strokes_first (strokes, n);
    const OrpleStrokes *found = orple_strokes_last_near (first, orple_levels_of (0), rect, 0);
    const OrpleRect around = orple_strokes_bounds (first, orple_levels_of (0), rect, 0);
    g_assert_cmpuint (first->n_lines, ==, n);
    g_assert_cmpuint (found != NULL ? found->n_lines : 0, ==, last);
    g_assert_null (orple_strokes_last_near (first, orple_levels_below (0), rect, 0));
    g_assert_true (last == 0 ? orple_rect_is_empty (around)
                             : orple_rect_contains (around, bounds)
                                 && orple_rect_contains (orple_rect_grow (bounds, 1, 1), around));
  }
  orple_strokes_unref (strokes);
}

static const char painted[] = "orple: 1\n"
                              "nodes:\n"
                              "  plain: {type: white}\n"
                              "  canvas:\n"
                              "    type: paint\n"
                              "    in: {image: plain}\n"
                              "    set:\n"
                              "      seed: 2\n"
                              "      strokes: |\n"
                              "        # the sky\n"
                              "        colour=#0080ff at 1,2\n"
                              "%s"
                              "    at: [0, 0]\n"
                              "outputs:\n"
                              "  result: canvas\n";

static char *
painted_with (const char *lines)
{
  g_autoptr (GString) text = g_string_new (painted);
  g_string_replace (text, "%s", lines, 1);
  return g_strdup (text->str);
}

static void
paint (Desk *desk, const char *line, gboolean replaces_last)
{
  OrpleStroke stroke;
  g_assert_true (orple_stroke_parse (&stroke, line, NULL));
  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_assert_true (orple_edit_add_stroke (edit, "canvas", &stroke, replaces_last, NULL));
  g_free (stroke.dabs);
  if (!replaces_last)
    orple_document_end_gesture (desk->document);
  g_assert_true (orple_document_commit (desk->document, edit, "stroke", NULL));
  desk_refresh (desk);
}

static void
test_history (void)
{
  g_autofree char *start = painted_with ("");
  g_autofree char *one = painted_with ("        level=-40 at 1099511627776001.25,-0.5 by 3,0\n");
  g_autoptr (Desk) desk = desk_new (start);
  g_assert_cmpstr (desk_text (desk), ==, start);
  g_assert_false (orple_document_has_comments (desk->document));

  paint (desk, "level=-40 at 1099511627776001.25,-0.5", FALSE);
  paint (desk, "level=-40 at 1099511627776001.25,-0.5 by 3,0", TRUE);
  g_assert_cmpstr (desk_text (desk), ==, one);
  const uint64_t picture = desk_result (desk);
  paint (desk, "tool=eraser at 5,5", FALSE);
  g_assert_cmpuint (orple_card_count_strokes (desk_card (desk, "canvas")), ==, 3);
  g_assert_cmpuint (desk_result (desk), !=, picture);

  orple_document_step (desk->document, desk->library, -1);
  g_assert_cmpstr (desk_text (desk), ==, one);
  orple_document_step (desk->document, desk->library, -1);
  g_assert_false (orple_document_is_modified (desk->document));
  orple_document_step (desk->document, desk->library, 1);
  g_assert_true (orple_document_save (desk->document, desk->library, "saved.orple", NULL));

  g_autofree char *saved = NULL;
  g_assert_true (g_file_get_contents ("saved.orple", &saved, NULL, NULL));
  g_assert_cmpstr (saved, ==, one);
  g_autoptr (Desk) again = desk_new (saved);
  g_assert_cmpuint (desk_result (again), ==, picture);
}

static void
test_malformed_is_kept (void)
{
  g_autofree char *text = painted_with ("        size=big at 1,1\n        at 2,2\n");
  g_autoptr (Desk) desk = desk_new (text);
  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_autoptr (GError) error = NULL;
  const OrpleStroke stroke = { orple_paintbrush_default (), .n_dabs = 1, &(OrpleDab){ 0 } };
  g_assert_false (orple_edit_add_stroke (edit, "canvas", &stroke, FALSE, &error));
  assert_contains (error->message, "stroke 2: size: 'big' is not a number");
  g_assert_cmpstr (desk_text (desk), ==, text);
}

static void
test_list_becomes_lines (void)
{
  g_autoptr (Desk) desk
    = desk_new ("{orple: 1, nodes: {canvas: {type: paint, set: {strokes: ['at 1,2']}}}}");
  paint (desk, "at 3,4", FALSE);
  assert_contains (desk_text (desk), "      strokes: |\n        at 1,2\n        at 3,4\n");
}

static void
test_file_stays_readable (void)
{
  g_autofree char *padding = g_strnfill (ORPLE_MAX_GRAPH_BYTES - 1000, 'x');
  g_autofree char *comment = g_strconcat ("        #", padding, "\n", NULL);
  g_autofree char *text = painted_with (comment);
  g_autoptr (Desk) desk = desk_new (text);
  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_autoptr (GError) error = NULL;
  const OrpleStroke stroke = { orple_paintbrush_default (), .n_dabs = 1, &(OrpleDab){ 0 } };
  g_assert_true (orple_edit_add_stroke (edit, "canvas", &stroke, FALSE, NULL));
  g_assert_false (orple_document_commit (desk->document, edit, NULL, &error));
  g_assert_error (error, ORPLE_ERROR, ORPLE_ERROR_LIMIT);
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/strokes/text-is-exact", test_text_is_exact);
  g_test_add_func ("/strokes/search", test_search);
  g_test_add_func ("/strokes/history", test_history);
  g_test_add_func ("/strokes/malformed-is-kept", test_malformed_is_kept);
  g_test_add_func ("/strokes/list-becomes-lines", test_list_becomes_lines);
  g_test_add_func ("/strokes/file-stays-readable", test_file_stays_readable);
  return g_test_run ();
}
