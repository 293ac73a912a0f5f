#include <glib/gstdio.h>

#include "edit/autosave.h"
#include "edit/preset.h"
#include "support/desk.h"

static const char photo[] = "orple: 1\n"
                            "nodes:\n"
                            "  photo: {type: load, set: {path: p.png}}\n"
                            "  soft: {type: blur, in: {image: photo}}\n"
                            "outputs:\n"
                            "  result: soft\n";

static void
slide (Desk *desk, const char *text, const char *gesture)
{
  const OrplePort sigma = ORPLE_NUMBER ("sigma");
  g_autoptr (OrpleEdit) edit = orple_edit_new (desk->diagram);
  orple_edit_set (edit, "soft", &sigma, text);
  g_assert_true (orple_document_commit (desk->document, edit, gesture, NULL));
  desk_refresh (desk);
}

static void
test_a_drag_is_one_step (void)
{
  g_autoptr (Desk) desk = desk_new (photo);
  slide (desk, "1", "drag");
  slide (desk, "2", "drag");
  orple_document_end_gesture (desk->document);
  slide (desk, "3", "drag");
  slide (desk, "4", "drag");
  orple_document_step (desk->document, desk->library, -1);
  assert_contains (desk_text (desk), "sigma: 2");
  orple_document_step (desk->document, desk->library, -1);
  g_assert_cmpstr (desk_text (desk), ==, photo);
}

static void
test_a_cancelled_drag_leaves_no_trace (void)
{
  g_autoptr (Desk) desk = desk_new (photo);
  slide (desk, "1", NULL);
  orple_document_step (desk->document, desk->library, -1);
  desk_refresh (desk);
  slide (desk, "2", "drag");
  slide (desk, "3", "drag");
  g_assert_false (orple_document_can_step (desk->document, 1));
  orple_document_cancel_gesture (desk->document, desk->library);
  g_assert_cmpstr (desk_text (desk), ==, photo);
  orple_document_step (desk->document, desk->library, 1);
  assert_contains (desk_text (desk), "sigma: 1");
  g_assert_false (orple_document_can_step (desk->document, 1));

  /* One that ends does take the place of what was undone. */
  orple_document_step (desk->document, desk->library, -1);
  desk_refresh (desk);
  slide (desk, "4", "drag");
  orple_document_end_gesture (desk->document);
  orple_document_cancel_gesture (desk->document, desk->library);
  assert_contains (desk_text (desk), "sigma: 4");
  g_assert_false (orple_document_can_step (desk->document, 1));
}

static void
test_history_follows_the_file (void)
{
  g_autoptr (Desk) desk = desk_new (photo);
  slide (desk, "1", NULL);
  g_assert_false (orple_document_save (desk->document, desk->library, "no/such/g.orple", NULL));
  g_assert_true (orple_document_is_modified (desk->document));

  g_assert_cmpint (g_mkdir ("deeper", S_IRWXU), ==, 0);
  g_assert_true (orple_document_save (desk->document, desk->library, "deeper/g.orple", NULL));
  g_assert_false (orple_document_is_modified (desk->document));
  orple_document_step (desk->document, desk->library, -1);
  assert_contains (desk_text (desk), "path: ../p.png");
  g_assert_true (orple_document_is_modified (desk->document));
}

static void
test_other_programs (void)
{
  g_autoptr (Desk) plain = desk_new ("orple: 1\ntitle: '#1'\n");
  g_assert_false (orple_document_has_comments (plain->document));
  g_assert_false (orple_document_is_outdated (plain->document));
  harness_write ("g.orple", "orple: 1\ntitle: '#2'\n");
  g_assert_true (orple_document_is_outdated (plain->document));

  g_autoptr (Desk) commented = desk_new ("orple: 1\ntitle: '#1' # the first\n");
  g_assert_true (orple_document_has_comments (commented->document));
}

static void
test_recovery (void)
{
  g_autoptr (Desk) desk = desk_new (photo);
  OrpleDocument *found = NULL;
  OrpleAutosave *autosave = orple_autosave_new ();
  slide (desk, "7", NULL);
  g_assert_true (orple_autosave_update (autosave, desk->document, NULL));
  g_assert_null (orple_autosave_find_orphan (&found));

  orple_autosave_free (autosave, TRUE);
  harness_write ("g.orple", "orple: 1\ntitle: Changed after the crash\n");
  autosave = orple_autosave_find_orphan (&found);
  g_assert_nonnull (autosave);
  g_assert_cmpstr (orple_document_text (found), ==, desk_text (desk));
  g_assert_cmpstr (orple_document_path (found), ==, orple_document_path (desk->document));
  g_assert_true (orple_document_is_modified (found));
  g_assert_true (orple_document_is_outdated (found));

  g_assert_true (orple_document_save (found, desk->library, "g.orple", NULL));
  g_assert_true (orple_autosave_update (autosave, found, NULL));
  orple_document_free (found);
  orple_autosave_free (autosave, TRUE);
  g_assert_null (orple_autosave_find_orphan (&found));
}

static void
test_the_copy_waits_for_a_pause (void)
{
  const gint64 second = G_USEC_PER_SEC;
  g_autoptr (Desk) desk = desk_new (photo);
  OrpleAutosave *autosave = orple_autosave_new ();
  for (gint64 now = 1; now < 20; now++)
    g_assert_cmpint (orple_autosave_postpone (autosave, now * second), ==, second);
  g_assert_cmpint (orple_autosave_postpone (autosave, 41 * second / 2), ==, second / 2);
  g_assert_cmpint (orple_autosave_postpone (autosave, 22 * second), ==, 0);
  g_assert_true (orple_autosave_update (autosave, desk->document, NULL));
  g_assert_cmpint (orple_autosave_postpone (autosave, 23 * second), ==, second);
  orple_autosave_free (autosave, FALSE);
}

static void
test_presets (void)
{
  g_autoptr (Desk) desk = desk_new (photo);
  const OrpleGraph *graph = desk->diagram->graph;
  for (const char *const *name = ORPLE_CHOICES ("", "blur", "blend", "../up", "-o", "two words");
       *name != NULL; name++)
    g_assert_false (orple_preset_save (graph, desk->library, *name, "", NULL));

  g_assert_true (orple_preset_save (graph, desk->library, "mine", "My own", NULL));
  const OrpleGraph *preset = orple_library_preset (desk->library, "mine", NULL);
  const char *path = orple_tree_get_text (
    orple_tree_get (orple_tree_get (orple_graph_nodes (preset), "photo"), "set"), "path");
  g_autofree char *found = g_canonicalize_filename (path, preset->folder);
  g_autofree char *meant = g_canonicalize_filename ("p.png", graph->folder);
  g_assert_cmpstr (found, ==, meant);
  g_assert_cmpstr (orple_graph_text (preset, "title"), ==, "My own");

  g_autoptr (Desk) user = desk_new ("orple: 1\nnodes: {it: {type: mine}}\noutputs: {result: it}");
  g_autoptr (GError) error = NULL;
  g_assert_false (orple_preset_save (user->diagram->graph, user->library, "mine", "", &error));
  assert_contains (error->message, "cannot replace");
}

int
main (int argc, char **argv)
{
  harness_init (&argc, &argv);
  g_test_add_func ("/document/a-drag-is-one-step", test_a_drag_is_one_step);
  g_test_add_func ("/document/a-cancelled-drag-leaves-no-trace",
                   test_a_cancelled_drag_leaves_no_trace);
  g_test_add_func ("/document/history-follows-the-file", test_history_follows_the_file);
  g_test_add_func ("/document/other-programs", test_other_programs);
  g_test_add_func ("/document/recovery", test_recovery);
  g_test_add_func ("/document/the-copy-waits-for-a-pause", test_the_copy_waits_for_a_pause);
  g_test_add_func ("/document/presets", test_presets);
  return g_test_run ();
}
