/* Where paint nodes are put, and bookmarks. */
#include "edit/paintable.h"

#include "edit/bookmarks.h"
#include "support/desk.h"

static const char scene[]
  = "orple: 1\n"
    "inputs:\n"
    "  mask: {type: image}\n"
    "  frames: {type: stack}\n"
    "  steady: {type: bool, default: false}\n"
    "nodes:\n"
    "  photo: {type: constant, set: {width: 30, height: 20}}\n"
    "  soft: {type: blur, in: {image: mask}}\n"
    "  bands: {type: laplacian, in: {image: photo}}\n"
    "  mixed: {type: mask-blend, in: {a: bands, b: bands}, set: {mask: 0.25}}\n"
    "  flat: {type: collapse, in: {pyramid: mixed}}\n"
    "  both: {type: blend, in: {a: soft, b: photo, mask: mask}}\n"
    "  sharp: {type: focus-stack, in: {images: frames, align: steady}}\n"
    "outputs:\n"
    "  result: flat\n"
    "  again: flat\n"
    "  depth: sharp.depth\n";

/* The name of the card that feeds a port, or NULL. */
static const char *
feeder (const Desk *desk, const char *card, const char *port)
{
  const OrpleSocket *source = orple_card_input (desk_card (desk, card), port)->source;
  return source != NULL ? source->card->name : NULL;
}

static const char *
constant (const Desk *desk, const char *card, const char *port)
{
  return orple_tree_get_text (orple_tree_get (desk_card (desk, card)->tree, "set"), port);
}

static const OrpleSocket *
output_of (const Desk *desk, const char *source)
{
  return orple_diagram_source (desk->diagram, source);
}

static void
test_a_painting_takes_the_place_of_its_image (void)
{
  g_autoptr (Desk) desk = desk_new (scene);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_cmpstr (orple_edit_paint_over (edit, output_of (desk, "flat")), ==, "paint");
  g_assert_cmpstr (orple_edit_paint_over (edit, output_of (desk, "photo")), ==, "paint-2");
  desk_commit (desk, edit);
  assert_contains (desk_text (desk), "result: paint\n  again: paint\n  depth: sharp.depth\n");
  g_assert_cmpstr (feeder (desk, "paint", "image"), ==, "flat");
  g_assert_cmpstr (feeder (desk, "bands", "image"), ==, "paint-2");
  g_assert_cmpstr (feeder (desk, "both", "b"), ==, "paint-2");
}

static void
test_a_port_keeps_its_value_and_gets_a_size (void)
{
  g_autoptr (Desk) desk = desk_new (scene);
  g_assert_true (orple_image_after (desk->diagram, desk_card (desk, "mixed"))
                 == output_of (desk, "flat"));
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_paint_port (edit, orple_card_input (desk_card (desk, "mixed"), "mask"));
  orple_edit_paint_port (edit, orple_card_input (desk_card (desk, "both"), "b"));
  desk_commit (desk, edit);
  g_assert_cmpstr (feeder (desk, "mixed", "mask"), ==, "painted-mask");
  g_assert_cmpstr (constant (desk, "painted-mask", "image"), ==, "0.25");
  g_assert_cmpstr (feeder (desk, "painted-mask", "like"), ==, "photo");
  g_assert_cmpstr (feeder (desk, "painted-b", "image"), ==, "photo");
  g_assert_cmpstr (feeder (desk, "bands", "image"), ==, "photo");
}

/* Its size must not come from "soft", which would be a loop. */
static void
test_an_empty_input_gives_way (void)
{
  g_autoptr (Desk) desk = desk_new (scene);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_paint_port (edit, orple_card_input (desk_card (desk, "both"), "mask"));
  desk_commit (desk, edit);
  g_assert_true (orple_card_takes_strokes (desk_card (desk, "mask")));
  g_assert_cmpstr (constant (desk, "mask", "image"), ==, "0");
  g_assert_cmpstr (feeder (desk, "mask", "like"), ==, "photo");
  g_assert_cmpstr (feeder (desk, "soft", "image"), ==, "mask");
}

static void
change_frame (Desk *desk, const char *card, int index, const char *wanted)
{
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_cmpstr (orple_edit_change_frame (edit, desk_card (desk, card), index), ==, wanted);
  desk_commit (desk, edit);
}

static void
test_strokes_keep_their_frame (void)
{
  g_autoptr (Desk) desk = desk_new (scene);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_paint_from_frame (edit, output_of (desk, "sharp"),
                               orple_stack_before (desk_card (desk, "sharp")));
  desk_commit (desk, edit);
  g_assert_cmpstr (feeder (desk, "aligned", "enabled"), ==, "steady");
  g_assert_cmpstr (feeder (desk, "aligned", "stack"), ==, "frames");
  change_frame (desk, "paint", 1, "paint");

  edit = orple_edit_new (desk->diagram);
  const OrpleStroke dot = { orple_paintbrush_default (), 0, 0, 1, &(OrpleDab){ 0, 0, 1 } };
  g_assert_true (orple_edit_add_stroke (edit, "paint", &dot, FALSE, NULL));
  desk_commit (desk, edit);
  change_frame (desk, "paint", 2, "paint-2");
  g_assert_cmpstr (constant (desk, feeder (desk, "paint", "ink"), "index"), ==, "1");
  g_assert_cmpstr (constant (desk, feeder (desk, "paint-2", "ink"), "index"), ==, "2");
  g_assert_cmpstr (feeder (desk, feeder (desk, "paint-2", "ink"), "stack"), ==, "aligned");
}

static void
test_bookmarks_are_exact_and_spare_the_malformed (void)
{
  static const char odd[] = "bookmarks:\n  a: {x: 1, y: 2}\n  b: [3]\n  c: text\n"
                            "  d: {x: 1, y: nan, zoom: 0}\n  place: {x: 1, y: 2, zoom: 41}\n";
  g_autofree char *text = g_strconcat ("orple: 1\n", odd, NULL);
  g_autoptr (Desk) desk = desk_new (text);
  const OrpleOutlook deep = { 4000 + ldexp (1, -41), 1.0 / 3, 39.75 };
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_cmpstr (orple_edit_add_bookmark (edit, deep, NULL, NULL), ==, "place-2");
  g_assert_false (orple_edit_rename_bookmark (edit, "place-2", "a", NULL));
  g_assert_false (orple_edit_rename_bookmark (edit, "place-2", "", NULL));
  g_assert_true (orple_edit_rename_bookmark (edit, "place-2", "a: #b.", NULL));
  desk_commit (desk, edit);

  g_autoptr (GArray) all = orple_graph_bookmarks (desk->diagram->graph);
  const OrpleBookmark *bookmarks = (const OrpleBookmark *) all->data;
  g_assert_cmpuint (all->len, ==, 6);
  for (guint i = 0; i < all->len; i++)
    g_assert_cmpint (bookmarks[i].is_sound, ==, i == 5);
  g_assert_cmpstr (bookmarks[5].name, ==, "a: #b.");
  g_assert_cmpmem (&bookmarks[5].outlook, sizeof deep, &deep, sizeof deep);

  edit = orple_edit_new (desk->diagram);
  orple_edit_remove_bookmark (edit, "a: #b.");
  desk_commit (desk, edit);
  g_assert_cmpstr (desk_text (desk), ==, text);
}

static void
test_a_section_of_another_shape_is_left_alone (void)
{
  g_autoptr (Desk) desk = desk_new ("orple: 1\nbookmarks: [{x: 1, y: 2, zoom: 3}]\n");
  g_autoptr (GArray) all = orple_graph_bookmarks (desk->diagram->graph);
  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_autoptr (GError) error = NULL;
  g_assert_cmpuint (all->len, ==, 0);
  g_assert_null (orple_edit_add_bookmark (edit, (OrpleOutlook){ 0 }, NULL, &error));
  assert_contains (error->message, "not a map");
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/paintable/over", test_a_painting_takes_the_place_of_its_image);
  g_test_add_func ("/paintable/port", test_a_port_keeps_its_value_and_gets_a_size);
  g_test_add_func ("/paintable/input", test_an_empty_input_gives_way);
  g_test_add_func ("/paintable/frames", test_strokes_keep_their_frame);
  g_test_add_func ("/bookmarks/exact", test_bookmarks_are_exact_and_spare_the_malformed);
  g_test_add_func ("/bookmarks/other-shape", test_a_section_of_another_shape_is_left_alone);
  return g_test_run ();
}
