#include "edit/form.h"
#include "support/desk.h"

static const char graph[] = "orple: 1\n"
                            "inputs:\n"
                            "  amount: {type: number, default: 3}\n"
                            "nodes:\n"
                            "  disc: {type: shape, set: {sides: 6}}\n"
                            "  soft: {type: blur, in: {image: disc, sigma: amount}}\n";

/* It borrows from `form`, which is made anew. */
static const OrpleEntry *
entry_at (const Desk *desk, GArray **form, const char *node, const char *port, int frame)
{
  g_clear_pointer (form, g_array_unref);
  *form = orple_form_new (desk->diagram, orple_diagram_card (desk->diagram, node), frame);
  const OrpleEntry *entry = &g_array_index (*form, OrpleEntry, 0);
  while (!g_str_equal (entry->port.name, port))
    entry++;
  return entry;
}

static void
toggle (Desk *desk, const OrpleEntry *entry)
{
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_true (orple_edit_toggle_key (edit, entry, NULL));
  desk_commit (desk, edit);
}

static void
enter (Desk *desk, const OrpleEntry *entry, const char *text)
{
  OrpleEdit *edit = orple_edit_new (desk->diagram);
  g_assert_true (orple_edit_enter (edit, entry, text, NULL));
  desk_commit (desk, edit);
}

static void
test_a_change_sets_a_key (void)
{
  g_autoptr (Desk) desk = desk_new (graph);
  g_autoptr (GArray) form = NULL;
  toggle (desk, entry_at (desk, &form, "soft", "sigma", 10));
  enter (desk, entry_at (desk, &form, "soft", "sigma", 0), "7");
  assert_contains (desk_text (desk), "keys: [[0, 7], [10, 3]]");

  const OrpleEntry *between = entry_at (desk, &form, "soft", "sigma", 5);
  g_assert_cmpstr (between->text, ==, "5");
  g_assert_false (between->is_key);
  toggle (desk, between);

  OrpleEdit *edit = orple_edit_new (desk->diagram);
  orple_edit_move_key (edit, desk_card (desk, "soft-sigma"), 0, 10);
  desk_commit (desk, edit);
  assert_contains (desk_text (desk), "keys: [[5, 5], [10, 7]]");

  enter (desk, entry_at (desk, &form, "soft", "sigma", 0), NULL);
  g_assert_null (strstr (desk_text (desk), "sigma"));
}

static void
test_the_last_key_leaves_its_value (void)
{
  g_autoptr (Desk) desk = desk_new (graph);
  g_autoptr (GArray) form = NULL;
  toggle (desk, entry_at (desk, &form, "disc", "sides", 4));
  enter (desk, entry_at (desk, &form, "disc-sides", "keys", 4), "[[4, 8.6]]");
  g_assert_cmpstr (entry_at (desk, &form, "disc", "sides", 4)->text, ==, "9");
  toggle (desk, entry_at (desk, &form, "disc", "sides", 4));
  assert_contains (desk_text (desk), "set: {sides: 9}");
  g_assert_null (strstr (desk_text (desk), "keyframes"));
}

/* Its keys are not at the timeline's frames. */
static void
test_retimed_keys_are_a_wire (void)
{
  g_autoptr (Desk) desk = desk_new (graph);
  g_autoptr (GArray) form = NULL;
  toggle (desk, entry_at (desk, &form, "soft", "sigma", 0));
  enter (desk, entry_at (desk, &form, "soft-sigma", "frame", 0), "12");
  g_assert_cmpstr (entry_at (desk, &form, "soft", "sigma", 0)->source, ==, "soft-sigma");
}

static void
test_an_input_becomes_keys (void)
{
  g_autoptr (Desk) desk = desk_new (graph);
  g_autoptr (GArray) form = NULL;
  toggle (desk, entry_at (desk, &form, NULL, "default", 2));
  g_assert_cmpstr (entry_at (desk, &form, NULL, "sigma", 9)->label, ==, "amount");
  enter (desk, entry_at (desk, &form, NULL, "sigma", 9), "1");
  assert_contains (desk_text (desk), "amount: {type: keyframes, set: {keys: [[2, 3], [9, 1]]}");

  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_assert_false (orple_edit_toggle_key (edit, entry_at (desk, &form, "disc", "width", 0), NULL));
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/keys/a-change-sets-a-key", test_a_change_sets_a_key);
  g_test_add_func ("/keys/the-last-key-leaves-its-value", test_the_last_key_leaves_its_value);
  g_test_add_func ("/keys/retimed-keys-are-a-wire", test_retimed_keys_are_a_wire);
  g_test_add_func ("/keys/an-input-becomes-keys", test_an_input_becomes_keys);
  return g_test_run ();
}
