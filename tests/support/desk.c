#include "support/desk.h"

#include "nodes/registry.h"

Desk *
desk_new (const char *text)
{
  harness_enter_folder ();
  harness_write ("g.orple", text);
  g_autoptr (GError) error = NULL;
  Desk *desk = g_new0 (Desk, 1);
  desk->library = orple_library_new (&orple_registry);
  desk->document = orple_document_open ("g.orple", &error);
  g_assert_no_error (error);
  desk_refresh (desk);
  return desk;
}

void
desk_free (Desk *desk)
{
  orple_diagram_free (desk->diagram);
  orple_document_free (desk->document);
  orple_library_free (desk->library);
  g_free (desk->group);
  g_free (desk);
}

void
desk_refresh (Desk *desk)
{
  const OrpleGraph *file = orple_document_graph (desk->document);
  const OrpleGraph *group = desk->group != NULL ? orple_graph_group (file, desk->group) : NULL;
  g_clear_pointer (&desk->diagram, orple_diagram_free);
  desk->diagram = orple_diagram_new (group != NULL ? group : file, desk->library);
}

void
desk_commit (Desk *desk, OrpleEdit *edit)
{
  g_autoptr (GError) error = NULL;
  orple_document_commit (desk->document, edit, NULL, &error);
  g_assert_no_error (error);
  orple_edit_free (edit);
  desk_refresh (desk);
}

OrpleCard *
desk_card (const Desk *desk, const char *name)
{
  OrpleCard *card = orple_diagram_card (desk->diagram, name);
  g_assert_nonnull (card);
  return card;
}

GPtrArray *
desk_cards (const Desk *desk, const char *names)
{
  g_auto (GStrv) words = g_strsplit (names, " ", -1);
  GPtrArray *cards = g_ptr_array_new ();
  for (char **word = words; *word != NULL; word++)
    g_ptr_array_add (cards, desk_card (desk, *word));
  return cards;
}

const char *
desk_text (const Desk *desk)
{
  return orple_document_text (desk->document);
}

uint64_t
desk_result (const Desk *desk)
{
  g_autoptr (OrplePlan) plan = harness_plan_graph (orple_document_graph (desk->document));
  const OrpleOutlet *outlet = &g_array_index (orple_plan_program (plan)->outputs, OrpleOutlet, 0);
  g_autoptr (GError) error = NULL;
  orple_plan_info (plan, outlet, &error);
  g_assert_no_error (error);
  return orple_plan_raster (plan, outlet, 0, 0)->key.words[0];
}
