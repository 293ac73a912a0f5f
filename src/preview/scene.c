#include "preview/scene.h"

#include <string.h>

#include "base/i18n.h"
#include "base/lines.h"
#include "edit/form.h"
#include "engine/procedure.h"
#include "graph/brief.h"
#include "graph/link.h"
#include "io/listing.h"
#include "nodes/registry.h"
#include "plan/stats.h"

char *
orple_message_for_editor (const char *message)
{
  g_autofree char *valid = g_utf8_make_valid (message, -1);
  g_autoptr (GRegex) place = g_regex_new ("^[^:]*:[0-9]+: ", 0, 0, NULL);
  return g_regex_replace_literal (place, valid, -1, 0, "", 0, NULL);
}

/* `room` holds the list for a single path. */
static const char *const *
files_of (const OrpleValue *value, const char *room[2])
{
  room[0] = value->text;
  return value->paths != NULL ? (const char *const *) value->paths : room;
}

GStrv
orple_graph_samples (const OrpleGraph *graph)
{
  const OrpleTree *inputs = orple_tree_get (graph->root, "inputs");
  g_autoptr (GStrvBuilder) samples = g_strv_builder_new ();

  for (guint i = 0; i < orple_tree_length (inputs); i++) {
    const OrpleType type = graph->inputs[i].type;
    const OrplePort port = orple_sample_port (type);
    const OrpleTree *written = orple_tree_get (orple_tree_at (inputs, i), "sample");
    g_autofree char *text = written != NULL ? orple_tree_to_text (written) : NULL;
    g_auto (OrpleValue) value = { 0 };
    if (text == NULL || !orple_type_takes_sample (type)
        || !orple_value_parse (&value, &port, text, graph->folder, NULL))
      continue;
    for (const char *const *path = files_of (&value, (const char *[2]){ NULL }); *path != NULL;
         path++) {
      g_autofree char *sample = g_strconcat (graph->inputs[i].name, "=", *path, NULL);
      g_strv_builder_add (samples, sample);
    }
  }
  return g_strv_builder_end (samples);
}

static OrpleProgram *
link_with_samples (const OrpleGraph *graph, OrpleLibrary *library, int frame, GError **error)
{
  g_auto (GStrv) samples = orple_graph_samples (graph);
  const guint n = g_strv_length (samples);
  g_autofree OrpleSetting *settings = g_new (OrpleSetting, n + 1);
  for (guint i = 0; i < n; i++) {
    char *equals = strchr (samples[i], '=');
    *equals = '\0';
    settings[i] = (OrpleSetting){ samples[i], equals + 1 };
  }
  return orple_link (graph, library, settings, n, frame, error);
}

/* A folder or pattern is watched as its folder. */
static GStrv
list_files (const OrpleProgram *program, const OrpleLibrary *library)
{
  g_autoptr (GStrvBuilder) files = g_strv_builder_new ();
  g_auto (GStrv) graphs = orple_library_paths (library);
  g_strv_builder_addv (files, (const char **) graphs);

  for (guint i = 0; program != NULL && i < program->instances->len; i++) {
    const OrpleInstance *instance = g_ptr_array_index (program->instances, i);
    for (int port = 0; instance->type->inputs[port].name != NULL; port++) {
      if (!orple_type_names_files (instance->type->inputs[port].type))
        continue;
      for (const char *const *path
           = files_of (&instance->feeds[port].value, (const char *[2]){ NULL });
           *path != NULL; path++) {
        g_autofree char *folder = orple_listed_folder (*path);
        g_strv_builder_add (files, folder != NULL ? folder : *path);
      }
    }
  }
  return g_strv_builder_end (files);
}

OrpleScene *
orple_scene_new (const OrpleSceneOrder *order, OrpleWorkshop shop)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleLibrary) library = orple_library_new (&orple_registry);
  g_autoptr (OrpleGraph) graph
    = orple_brief_parse (order->text, order->strokes, order->path, order->folder, &error);
  g_autoptr (OrpleProgram) program
    = graph != NULL ? link_with_samples (graph, library, order->frame, &error) : NULL;

  OrpleScene *scene = g_new (OrpleScene, 1);
  scene->plan = program != NULL ? orple_plan_new (program, &shop) : NULL;
  scene->message = error != NULL ? orple_message_for_editor (error->message) : NULL;
  scene->prefix = g_strdup (order->prefix);
  scene->files = list_files (program, library);
  return scene;
}

void
orple_scene_free (OrpleScene *scene)
{
  g_clear_pointer (&scene->plan, orple_plan_free);
  g_free (scene->message);
  g_free (scene->prefix);
  g_strfreev (scene->files);
  g_free (scene);
}

const char *
orple_scene_ask_for_samples (void)
{
  return _ ("Drop files here, or choose them for the inputs in the inspector.");
}

const OrpleOutlet *
orple_scene_outlet (const OrpleScene *scene, const char *source, const OrpleInfo **info, char **why)
{
  if (scene->plan == NULL) {
    *why = g_strdup (scene->message);
    return NULL;
  }

  const OrpleProgram *program = orple_plan_program (scene->plan);
  g_autofree char *name = g_strconcat (scene->prefix, source, NULL);
  const OrpleOutlet *outlet = orple_outlets_find (program->node_outputs, name);
  g_autoptr (GError) error = NULL;
  *info = outlet != NULL ? orple_plan_info (scene->plan, outlet, &error) : NULL;
  if (*info != NULL)
    return outlet;

  if (outlet != NULL && outlet->fault != NULL && outlet->fault == program->unbound)
    *why = g_strdup (orple_scene_ask_for_samples ());
  else if (outlet == NULL || (outlet->fault == NULL && outlet->feed.instance == NULL))
    *why = g_strdup (_ ("This is a value, not a picture."));
  else
    *why = orple_message_for_editor (error->message);
  return NULL;
}

char *
orple_scene_card_of (const OrpleScene *scene, const char *name)
{
  if (name == NULL || !g_str_has_prefix (name, scene->prefix))
    return NULL;
  name += strlen (scene->prefix);
  return g_strndup (name, strcspn (name, "./"));
}

GPtrArray *
orple_scene_card_outlets (const OrpleScene *scene)
{
  GPtrArray *outlets = g_ptr_array_new ();
  const GArray *all = scene->plan != NULL ? orple_plan_program (scene->plan)->node_outputs : NULL;
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; all != NULL && i < all->len; i++) {
    OrpleOutlet *outlet = &g_array_index (all, OrpleOutlet, i);
    if (g_str_has_prefix (outlet->name, scene->prefix)
        && strchr (outlet->name + strlen (scene->prefix), '/') == NULL
        && g_hash_table_add (seen, orple_scene_card_of (scene, outlet->name)))
      g_ptr_array_add (outlets, outlet);
  }
  return outlets;
}

static void
free_facts (OrpleCardFacts *facts)
{
  g_free (facts->error);
  g_free (facts->warnings);
  g_free (facts);
}

static OrpleCardFacts *
facts_of (const OrpleScene *scene, GHashTable *table, const char *name)
{
  g_autofree char *card = orple_scene_card_of (scene, name);
  return card != NULL ? g_hash_table_lookup (table, card) : NULL;
}

static void
add_error (const OrpleScene *scene, GHashTable *table, const char *name, const GError *error)
{
  OrpleCardFacts *facts = error != NULL ? facts_of (scene, table, name) : NULL;
  if (facts == NULL || facts->error != NULL)
    return;

  /* On the card itself, its name says nothing new. */
  g_autofree char *message = orple_message_for_editor (error->message);
  const char *rest = g_str_has_prefix (message, name) ? message + strlen (name) : "";
  facts->error = g_strdup (*rest == ':' ? rest + 2 : *rest == '.' ? rest + 1 : message);
}

static void
add_warnings (const OrpleScene *scene, GHashTable *table, const char *name, const char *warnings)
{
  OrpleCardFacts *facts = warnings != NULL ? facts_of (scene, table, name) : NULL;
  if (facts != NULL)
    orple_add_warnings (&facts->warnings, warnings);
}

void
orple_add_warnings (char **all, const char *more)
{
  g_autofree char *valid = g_utf8_make_valid (more, -1);
  g_auto (GStrv) lines = g_strsplit (valid, "\n", -1);
  for (char **line = lines; *line != NULL; line++) {
    if (*all == NULL || strstr (*all, *line) == NULL)
      orple_add_line (all, "%s", *line);
  }
}

/* A solver says much the same at every level, so only the finest that has run counts. */
static void
add_findings (const OrpleScene *scene, GHashTable *table)
{
  const OrpleRasterSet *set = orple_plan_rasters (scene->plan);
  const GPtrArray *instances = orple_plan_program (scene->plan)->instances;
  g_autofree int64_t *widest = g_new0 (int64_t, instances->len);
  g_autoptr (GPtrArray) found = g_ptr_array_new ();
  for (guint i = 0; i < orple_raster_set_length (set); i++) {
    const OrpleRaster *raster = orple_raster_set_at (set, i);
    if (orple_raster_findings (raster) != NULL && raster->owner.node != ORPLE_NO_NODE) {
      widest[raster->owner.node] = MAX (widest[raster->owner.node], raster->size.width);
      g_ptr_array_add (found, (gpointer) raster);
    }
  }
  for (guint i = 0; i < found->len; i++) {
    const OrpleRaster *raster = g_ptr_array_index (found, i);
    const OrpleInstance *instance = g_ptr_array_index (instances, raster->owner.node);
    if (raster->size.width == widest[raster->owner.node])
      add_warnings (scene, table, instance->name, orple_raster_findings (raster));
  }
}

guint
orple_scene_count_findings (const OrpleScene *scene)
{
  g_autoptr (GArray) findings = scene->plan != NULL ? orple_plan_findings (scene->plan) : NULL;
  return findings != NULL ? findings->len : 0;
}

GHashTable *
orple_scene_facts (const OrpleScene *scene)
{
  GHashTable *table
    = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) free_facts);
  if (scene->plan == NULL)
    return table;

  g_autoptr (GPtrArray) outlets = orple_scene_card_outlets (scene);
  for (guint i = 0; i < outlets->len; i++) {
    const OrpleOutlet *outlet = g_ptr_array_index (outlets, i);
    const OrpleInfo *info = orple_plan_info (scene->plan, outlet, NULL);
    OrpleCardFacts *facts = g_new0 (OrpleCardFacts, 1);
    facts->has_pixels = info != NULL;
    facts->has_number = outlet->feed.is_constant && orple_type_is_numeric (outlet->type)
                        && !outlet->feed.value.is_auto;
    facts->number = outlet->feed.value.number;
    if (info != NULL)
      facts->info = *info;
    facts->info.profile = NULL;
    facts->info.exif = NULL;
    facts->info.origin = NULL;
    facts->info.frames = NULL;
    facts->info.survey = NULL;
    facts->info.table.values = NULL;
    g_hash_table_insert (table, orple_scene_card_of (scene, outlet->name), facts);
  }

  const OrpleProgram *program = orple_plan_program (scene->plan);
  for (guint i = 0; i < program->faults->len; i++)
    add_error (scene, table, g_array_index (program->faults, OrpleFault, i).node,
               g_array_index (program->faults, OrpleFault, i).error);
  for (guint i = 0; i < program->instances->len; i++) {
    const OrpleInstance *instance = g_ptr_array_index (program->instances, i);
    add_error (scene, table, instance->name, orple_plan_fault (scene->plan, instance));
    add_warnings (scene, table, instance->name, orple_plan_warnings (scene->plan, instance));
  }
  add_findings (scene, table);

  g_autoptr (GArray) costs = orple_plan_costs (scene->plan);
  for (guint i = 0; i < costs->len; i++) {
    const OrpleCost *cost = &g_array_index (costs, OrpleCost, i);
    OrpleCardFacts *facts
      = cost->instance != NULL ? facts_of (scene, table, cost->instance->name) : NULL;
    if (facts != NULL)
      facts->seconds += (double) cost->nanoseconds / 1e9;
  }
  return table;
}
