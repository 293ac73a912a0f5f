/* Any sequence of edits leaves a file that opens, and undoing gives back each earlier file exactly.
 */
#include "edit/clipboard.h"
#include "edit/form.h"
#include "edit/group.h"
#include "graph/order.h"
#include "support/desk.h"

enum { N_SEQUENCES = 12, N_EDITS = 150 };

static const char start[] = "orple: 1\n"
                            "x-tool: {keeps: [this, too]}\n"
                            "inputs:\n"
                            "  photo: {type: image, sample: p.png}\n"
                            "nodes:\n"
                            "  odd: {type: from-the-future, in: {what: photo}, colour: red}\n"
                            "  soft: {type: blur, in: {image: odd.second}, note: \"Two\\nlines\"}\n"
                            "  joined: {type: blend, in: {a: soft, b: photo}, set: {mask: 0.50}}\n"
                            "outputs:\n"
                            "  result: joined\n";

static guint
below (guint n)
{
  return (guint) g_test_rand_int_range (0, (gint32) n);
}

static OrplePoint
anywhere (void)
{
  return (OrplePoint){ g_test_rand_double_range (-900, 900), g_test_rand_double_range (-900, 900) };
}

static void
add_something (OrpleEdit *edit)
{
  g_auto (GStrv) types = orple_library_type_names (edit->diagram->library);
  const char *type = types[below (g_strv_length (types))];
  const guint kind = below (12);
  if (kind == 0)
    orple_edit_add_note (edit, anywhere ());
  else if (kind == 1)
    orple_edit_add_frame (edit, (OrpleBox){ anywhere ().x, anywhere ().y, 500, 400 });
  else if (kind == 2)
    orple_edit_add_input (edit, g_test_rand_bit () ? ORPLE_TYPE_IMAGE : ORPLE_TYPE_NUMBER,
                          anywhere ());
  else
    orple_edit_add_node (edit, type, type, anywhere ());
}

static void
wire (OrpleEdit *edit, const OrpleCard *from, const OrpleCard *to)
{
  if (from->outputs->len == 0 || to->inputs->len == 0)
    return;
  const OrpleSocket *output = orple_socket_at (from->outputs, below (from->outputs->len));
  const OrpleSocket *input = orple_socket_at (to->inputs, below (to->inputs->len));
  g_autofree char *refusal = orple_wire_refusal (output, to, input->type);
  g_autofree char *source = orple_socket_source_text (output);
  if (input->source != NULL && orple_can_insert (edit->diagram, from, input))
    orple_edit_insert (edit, from, input);
  else
    orple_edit_connect (edit, refusal == NULL ? source : NULL, to->name, input->name);
}

/* As in the inspector, only values that suit their port get through. */
static void
enter_value (OrpleEdit *edit, const OrpleCard *card)
{
  static const char *const texts[]
    = { NULL, "1", "0.25", "auto", "no", "[1, 2]", "#f80", "a: b # c", "~", "Ü \"q\"\n", "wrap" };
  g_autoptr (GArray) form = orple_form_new (edit->diagram, card, (int) below (3));
  const OrpleEntry *entry = &g_array_index (form, OrpleEntry, below (form->len));
  const char *text = texts[below (G_N_ELEMENTS (texts))];
  g_auto (OrpleValue) value = { 0 };
  if (entry->kind == ORPLE_ENTRY_PORT && entry->source == NULL && below (4) == 0)
    orple_edit_expose (edit, entry->card, &entry->port);
  else if (entry->takes_keys && g_test_rand_bit ())
    orple_edit_toggle_key (edit, entry, NULL);
  else if (text == NULL || orple_value_parse (&value, &entry->port, text, NULL, NULL))
    orple_edit_enter (edit, entry, text, NULL);
}

static void
paste_copy (OrpleEdit *edit, const GPtrArray *cards)
{
  g_autofree char *text = orple_copy_cards (edit->diagram, cards, g_test_rand_bit ());
  g_auto (GStrv) names = orple_edit_paste (edit, text, anywhere (), NULL);
  g_assert_cmpuint (g_strv_length (names), ==, cards->len);
}

static void
change_something (OrpleEdit *edit)
{
  const GPtrArray *all = edit->diagram->cards;
  OrpleCard *card = orple_card_at (all, below (all->len));
  g_autoptr (GPtrArray) some = g_ptr_array_new ();
  for (guint i = 0; i < all->len; i++) {
    if (orple_card_at (all, i) == card || below (all->len) < 2)
      g_ptr_array_add (some, orple_card_at (all, i));
  }

  const guint kind = below (16);
  if (kind == 0)
    orple_edit_remove (edit, some, g_test_rand_bit ());
  else if (kind == 1)
    orple_edit_tidy (edit, all);
  else if (kind == 2)
    orple_edit_move (edit, card, (OrpleBox){ anywhere ().x, anywhere ().y, 200, 100 });
  else if (kind == 3)
    orple_edit_group (edit, some, NULL);
  else if (kind == 4)
    paste_copy (edit, some);
  else if (kind == 5 && card->kind == ORPLE_CARD_NODE)
    orple_edit_toggle_bypass (edit, card, NULL);
  else if (kind == 6 && card->outputs->len > 0)
    orple_edit_toggle_result (edit, orple_socket_at (card->outputs, 0));
  else if (kind == 7 && card->signature.graph != NULL && !orple_card_is_group (edit->diagram, card))
    orple_edit_embed (edit, card);
  else if (kind < 11)
    enter_value (edit, below (5) > 0 ? card : NULL);
  else
    wire (edit, card, orple_card_at (all, below (all->len)));
}

static void
check_is_sound (const Desk *desk)
{
  g_auto (OrpleOrder) order = { 0 };
  orple_order_init (&order, desk->diagram->graph);
  for (guint i = 0; i < order.n_nodes; i++)
    g_assert_null (order.cycles[i]);
  g_assert_true (
    orple_graph_check_nesting (orple_document_graph (desk->document), desk->library, NULL));
  assert_contains (desk_text (desk), "keeps: [this, too]");
  orple_plan_free (harness_plan_graph (orple_document_graph (desk->document)));
}

/* A limit that is typed may be refused, as when it shuts out the default. */
static void
edit_at_random (Desk *desk)
{
  const GPtrArray *groups = orple_document_graph (desk->document)->groups;
  if (below (8) == 0) {
    g_free (desk->group);
    desk->group
      = groups->len > 0 && g_test_rand_bit () ? g_strdup (
          ((const OrpleGraph *) g_ptr_array_index (groups, below (groups->len)))->root->key)
                                              : NULL;
    desk_refresh (desk);
  }

  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  g_autoptr (GError) error = NULL;
  if (desk->diagram->cards->len == 0 || below (5) == 0)
    add_something (edit);
  else
    change_something (edit);
  if (!orple_document_commit (desk->document, edit, NULL, &error))
    g_assert_true (g_regex_match_simple ("range|slider|default", error->message, 0, 0));
  desk_refresh (desk);
}

static void
test_undo_and_redo (void)
{
  for (int sequence = 0; sequence < N_SEQUENCES; sequence++) {
    g_autoptr (Desk) desk = desk_new (start);
    g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
    g_ptr_array_add (texts, g_strdup (desk_text (desk)));
    for (int i = 0; i < N_EDITS; i++) {
      edit_at_random (desk);
      check_is_sound (desk);
      if (!g_str_equal (desk_text (desk), g_ptr_array_index (texts, texts->len - 1)))
        g_ptr_array_add (texts, g_strdup (desk_text (desk)));
    }
    g_assert_cmpuint (texts->len, >, N_EDITS / 3);

    for (guint i = texts->len - 1; i > 0; i--) {
      orple_document_step (desk->document, desk->library, -1);
      g_assert_cmpstr (desk_text (desk), ==, g_ptr_array_index (texts, i - 1));
    }
    g_assert_false (orple_document_can_step (desk->document, -1));
    g_assert_false (orple_document_is_modified (desk->document));
    for (guint i = 1; i < texts->len; i++) {
      orple_document_step (desk->document, desk->library, 1);
      g_assert_cmpstr (desk_text (desk), ==, g_ptr_array_index (texts, i));
    }
  }
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/history/undo-and-redo", test_undo_and_redo);
  return g_test_run ();
}
