/* Each kind of edit, judged by the file that it leaves and by whether the picture stays the same.
 */
#include "edit/clipboard.h"
#include "edit/colours.h"
#include "edit/form.h"
#include "edit/group.h"
#include "support/desk.h"

static const char chain[]
  = "orple: 1\n"
    "nodes:\n"
    "  disc: {type: shape, set: {width: 64}, at: [0, 0]}\n"
    "  soft: {type: blur, in: {image: disc}, set: {sigma: 3}, at: [240, 0]}\n"
    "  dark: {type: invert, in: {image: soft}, at: [480, 0]}\n"
    "  both: {type: mix, in: {a: dark, b: disc}, at: [720, 0]}\n"
    "  bands: {type: laplacian, at: [0, 300]}\n"
    "  spare: {type: flip, at: [240, 300]}\n"
    "outputs:\n"
    "  result: both\n";

static char *
refusal (const Desk *desk, const char *source, const char *node)
{
  const OrpleCard *card = desk_card (desk, node);
  return orple_wire_refusal (orple_diagram_source (desk->diagram, source), card,
                             orple_socket_at (card->inputs, 0)->type);
}

static void
test_wires_are_refused_with_a_reason (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  g_autofree char *cycle = refusal (desk, "both", "soft");
  g_autofree char *itself = refusal (desk, "soft", "soft");
  g_autofree char *type = refusal (desk, "bands", "soft");
  assert_contains (cycle, "cycle");
  assert_contains (itself, "cycle");
  assert_contains (type, "collapse");
  g_assert_null (refusal (desk, "both", "spare"));
}

static void
test_insert_and_dissolve (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  const uint64_t before = desk_result (desk);
  const OrpleSocket *wire = orple_socket_at (desk_card (desk, "dark")->inputs, 0);
  g_assert_false (orple_can_insert (desk->diagram, desk_card (desk, "bands"), wire));
  g_assert_true (orple_can_insert (desk->diagram, desk_card (desk, "spare"), wire));

  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_insert (edit, desk_card (desk, "spare"), wire);
  desk_commit (desk, edit);
  assert_contains (desk_text (desk), "spare: {type: flip, in: {image: soft}");
  g_assert_cmpuint (desk_result (desk), !=, before);

  g_autoptr (GPtrArray) cards = desk_cards (desk, "spare");
  edit = orple_edit_new (desk->diagram);
  orple_edit_remove (edit, cards, TRUE);
  desk_commit (desk, edit);
  g_assert_cmpuint (desk_result (desk), ==, before);
}

static void
test_bypass_is_like_dissolving (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  g_autoptr (GError) error = NULL;
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_false (orple_edit_toggle_bypass (edit, desk_card (desk, "disc"), &error));
  g_assert_true (orple_edit_toggle_bypass (edit, desk_card (desk, "soft"), NULL));
  g_assert_true (orple_edit_toggle_bypass (edit, desk_card (desk, "dark"), NULL));
  desk_commit (desk, edit);
  const uint64_t bypassed = desk_result (desk);

  g_autoptr (GPtrArray) cards = desk_cards (desk, "soft dark");
  edit = orple_edit_new (desk->diagram);
  orple_edit_remove (edit, cards, TRUE);
  desk_commit (desk, edit);
  assert_contains (desk_text (desk), "in: {a: disc, b: disc}");
  g_assert_cmpuint (desk_result (desk), ==, bypassed);
}

static void
group (Desk *desk, const char *names)
{
  g_autoptr (GPtrArray) cards = desk_cards (desk, names);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_nonnull (orple_edit_group (edit, cards, NULL));
  desk_commit (desk, edit);
}

static void
test_groups_keep_the_picture (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  const uint64_t before = desk_result (desk);
  group (desk, "disc soft");
  g_assert_cmpuint (desk_card (desk, "group")->outputs->len, ==, 2);
  g_assert_cmpuint (desk_result (desk), ==, before);

  desk->group = g_strdup ("group");
  desk_refresh (desk);
  const OrpleCard *soft = desk_card (desk, "soft");
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_expose (edit, soft,
                     &soft->signature.inputs[orple_ports_find (soft->signature.inputs, "sigma")]);
  g_assert_true (orple_edit_rename_result (edit, "disc", "sharp", NULL));
  desk_commit (desk, edit);
  assert_contains (desk_text (desk), "sigma: {type: number, default: 3");
  assert_contains (desk_text (desk), "b: group.sharp");
  g_assert_cmpuint (desk_result (desk), ==, before);

  g_clear_pointer (&desk->group, g_free);
  desk_refresh (desk);
  group (desk, "group dark both");
  g_assert_cmpuint (desk_result (desk), ==, before);
}

static void
test_a_group_cannot_close_a_cycle (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  g_autoptr (GPtrArray) cards = desk_cards (desk, "disc dark");
  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_autoptr (GError) error = NULL;
  g_assert_null (orple_edit_group (edit, cards, &error));
  assert_contains (error->message, "soft lies between");
}

static void
test_embedding_keeps_the_picture (void)
{
  g_autoptr (Desk) desk = desk_new (
    "orple: 1\nnodes: {fruit: {type: apple-orange, set: {size: 50}}}\noutputs: {result: fruit}");
  const uint64_t before = desk_result (desk);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_embed (edit, desk_card (desk, "fruit"));
  desk_commit (desk, edit);
  g_assert_true (orple_card_is_group (desk->diagram, desk_card (desk, "fruit")));
  g_assert_cmpuint (desk_result (desk), ==, before);
}

static void
test_renaming_follows_the_wires (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  const uint64_t before = desk_result (desk);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_false (orple_edit_rename (edit, desk_card (desk, "disc"), "soft", NULL));
  g_assert_false (orple_edit_rename (edit, desk_card (desk, "disc"), "a.b", NULL));
  g_assert_true (orple_edit_rename (edit, desk_card (desk, "disc"), "<b>Äpfel: & {1}", NULL));
  desk_commit (desk, edit);
  g_assert_cmpuint (desk_result (desk), ==, before);
}

static void
test_pasting_into_another_folder (void)
{
  g_autoptr (Desk) from = desk_new ("orple: 1\nnodes:\n  photo: {type: load, set: {path: p.png}}\n "
                                    " soft: {type: blur, in: {image: photo}}\n");
  group (from, "soft");
  g_autoptr (GPtrArray) cards = desk_cards (from, "photo group");
  g_autofree char *text = orple_copy_cards (from->diagram, cards, FALSE);
  g_autofree char *folder = g_path_get_basename (from->diagram->graph->folder);

  g_autoptr (Desk) to = desk_new (chain);
  group (to, "soft");
  OrpleEdit *edit = orple_edit_new (to->diagram);
  g_assert_null (orple_edit_paste (edit, "no graph", (OrplePoint){ 0, 0 }, NULL));
  g_auto (GStrv) names = orple_edit_paste (edit, text, (OrplePoint){ 0, 600 }, NULL);
  desk_commit (to, edit);

  g_autofree char *path = g_strconcat (folder, "/p.png}", NULL);
  g_assert_cmpstrv (names, ORPLE_CHOICES ("photo", "group-2"));
  assert_contains (desk_text (to), path);
  assert_contains (desk_text (to), "group-2: {type: group-2, in: {image: photo}");
}

static void
test_a_pasted_group_hides_no_node_type (void)
{
  g_autoptr (Desk) desk = desk_new (chain);
  const uint64_t before = desk_result (desk);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_strfreev (orple_edit_paste (edit,
                                "orple: 1\n"
                                "nodes: {mine: {type: blur}}\n"
                                "groups:\n"
                                "  blur: {nodes: {disc: {type: shape}}, outputs: {image: disc}}\n",
                                (OrplePoint){ 0, 600 }, NULL));
  desk_commit (desk, edit);
  assert_contains (desk_text (desk), "mine: {type: blur-2");
  g_assert_cmpuint (desk_result (desk), ==, before);
}

static void
test_layout_runs_left_to_right (void)
{
  g_autoptr (GString) text = g_string_new ("orple: 1\nnodes:\n  n0: {type: shape}\n");
  for (int i = 1; i < 60; i++)
    g_string_append_printf (text, "  n%d: {type: mix, in: {a: n%d, b: n%d}}\n", i,
                            g_test_rand_int_range (0, i), g_test_rand_int_range (0, i));
  g_autoptr (Desk) desk = desk_new (text->str);

  const GPtrArray *cards = desk->diagram->cards;
  for (guint i = 0; i < cards->len; i++) {
    for (guint j = 0; j < i; j++)
      g_assert_false (
        orple_box_meets (orple_card_at (cards, i)->box, orple_card_at (cards, j)->box));
  }
  for (guint i = 0; i < desk->diagram->wires->len; i++) {
    const OrpleSocket *input = orple_socket_at (desk->diagram->wires, i);
    g_assert_cmpfloat (orple_socket_position (input->source).x, <, orple_socket_position (input).x);
  }
  g_assert_false (orple_document_is_modified (desk->document));
}

static void
test_auto_stays_possible (void)
{
  g_autoptr (Desk) desk = desk_new ("orple: 1\ninputs:\n  levels: {type: int, default: auto}\n");
  g_autoptr (GArray) form = orple_form_new (desk->diagram, NULL, 0);
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_true (orple_edit_enter (edit, &g_array_index (form, OrpleEntry, 0), "4", NULL));
  desk_commit (desk, edit);
  g_assert_cmpstr (desk->diagram->graph->inputs[0].initial, ==, "4");
  g_assert_true (desk->diagram->graph->inputs[0].automatic);
}

static void
test_ramps_read_back (void)
{
  const OrplePort port = ORPLE_RAMP ("");
  g_auto (OrpleValue) value = { 0 };
  g_assert_true (orple_value_parse (
    &value, &port, "[red, [0.25, 0.5], [0.5, [2, 0.1, 0, 0.5]], '#10203040']", NULL, NULL));
  g_autofree char *text = orple_ramp_print (value.stops);
  g_assert_cmpstr (text, ==,
                   "[[0, '#ff0000'], [0.25, 0.5], [0.5, [2, 0.1, 0, 0.5]], [1, '#10203040']]");
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/edit/wires-are-refused-with-a-reason", test_wires_are_refused_with_a_reason);
  g_test_add_func ("/edit/insert-and-dissolve", test_insert_and_dissolve);
  g_test_add_func ("/edit/bypass-is-like-dissolving", test_bypass_is_like_dissolving);
  g_test_add_func ("/edit/groups-keep-the-picture", test_groups_keep_the_picture);
  g_test_add_func ("/edit/a-pasted-group-hides-no-node-type",
                   test_a_pasted_group_hides_no_node_type);
  g_test_add_func ("/edit/a-group-cannot-close-a-cycle", test_a_group_cannot_close_a_cycle);
  g_test_add_func ("/edit/embedding-keeps-the-picture", test_embedding_keeps_the_picture);
  g_test_add_func ("/edit/renaming-follows-the-wires", test_renaming_follows_the_wires);
  g_test_add_func ("/edit/pasting-into-another-folder", test_pasting_into_another_folder);
  g_test_add_func ("/edit/layout-runs-left-to-right", test_layout_runs_left_to_right);
  g_test_add_func ("/edit/auto-stays-possible", test_auto_stays_possible);
  g_test_add_func ("/edit/ramps-read-back", test_ramps_read_back);
  return g_test_run ();
}
