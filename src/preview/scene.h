/* A graph as the editor runs it: with the sample files of its inputs. For one thread at a time. */
#pragma once

#include "graph/library.h"
#include "preview/painter.h"

struct OrpleScene {
  OrplePlan *plan; /* NULL if it cannot be linked */
  char *message;   /* why not */
  char *prefix;
  GStrv files;
};

OrpleScene *orple_scene_new (const OrpleSceneOrder *order, OrpleWorkshop shop);
void orple_scene_free (OrpleScene *scene);

/* The output of a card that has pixels. If it has none, `why` says so in words for the viewer. */
const OrpleOutlet *orple_scene_outlet (const OrpleScene *scene, const char *source,
                                       const OrpleInfo **info, char **why);
/* The first output of each card, as borrowed OrpleOutlet. */
GPtrArray *orple_scene_card_outlets (const OrpleScene *scene);
/* The card that an outlet, node or fault belongs to, or NULL if it is not in view. */
char *orple_scene_card_of (const OrpleScene *scene, const char *name);
/* Card name to OrpleCardFacts. */
GHashTable *orple_scene_facts (const OrpleScene *scene);

/* It grows as procedures run that have something to warn of. */
guint orple_scene_count_findings (const OrpleScene *scene);

/* What to say when an input has none. */
const char *orple_scene_ask_for_samples (void);
/* "name=path" for each sample file of an input, as the command line takes them. */
GStrv orple_graph_samples (const OrpleGraph *graph);
/* Adds the lines of `more` that are new to `all`, which may point to NULL. */
void orple_add_warnings (char **all, const char *more);
/* A message without its "file:line: ", as a sentence. */
char *orple_message_for_editor (const char *message);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleScene, orple_scene_free)
