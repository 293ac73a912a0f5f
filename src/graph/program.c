#include "graph/program.h"

#include <string.h>

#include "base/i18n.h"
#include "base/suggest.h"

enum { STRING_BLOCK = 4096 };

static void
free_instance (OrpleInstance *instance)
{
  for (int i = 0; instance->type->inputs[i].name != NULL; i++)
    orple_value_clear (&instance->feeds[i].value);
  g_free (instance->feeds);
  g_free (instance);
}

static void
clear_outlet (OrpleOutlet *outlet)
{
  orple_value_clear (&outlet->feed.value);
}

static void
clear_fault (OrpleFault *fault)
{
  g_error_free (fault->error);
}

static GArray *
new_array (guint element_size, GDestroyNotify clear)
{
  GArray *array = g_array_new (FALSE, FALSE, element_size);
  g_array_set_clear_func (array, clear);
  return array;
}

OrpleProgram *
orple_program_new (void)
{
  OrpleProgram *program = g_atomic_rc_box_new0 (OrpleProgram);
  program->instances = g_ptr_array_new_with_free_func ((GDestroyNotify) free_instance);
  program->outputs = new_array (sizeof (OrpleOutlet), (GDestroyNotify) clear_outlet);
  program->node_outputs = new_array (sizeof (OrpleOutlet), (GDestroyNotify) clear_outlet);
  program->faults = new_array (sizeof (OrpleFault), (GDestroyNotify) clear_fault);
  program->strings = g_string_chunk_new (STRING_BLOCK);
  return program;
}

OrpleProgram *
orple_program_ref (OrpleProgram *program)
{
  return g_atomic_rc_box_acquire (program);
}

static void
clear_program (OrpleProgram *program)
{
  g_ptr_array_unref (program->instances);
  g_array_unref (program->outputs);
  g_array_unref (program->node_outputs);
  g_array_unref (program->faults);
  g_clear_error (&program->unbound);
  g_string_chunk_free (program->strings);
}

void
orple_program_unref (OrpleProgram *program)
{
  g_atomic_rc_box_release_full (program, (GDestroyNotify) clear_program);
}

const OrpleOutlet *
orple_outlets_find (const GArray *outlets, const char *name)
{
  const gsize length = strlen (name);
  for (guint i = 0; i < outlets->len; i++) {
    const OrpleOutlet *outlet = &g_array_index (outlets, OrpleOutlet, i);
    if (strncmp (outlet->name, name, length) == 0
        && (outlet->name[length] == '\0' || outlet->name[length] == '.'))
      return outlet;
  }
  return NULL;
}

const OrpleOutlet *
orple_program_find (const OrpleProgram *program, const char *name, GError **error)
{
  const GArray *const lists[] = { program->outputs, program->node_outputs };
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  for (gsize list = 0; list < G_N_ELEMENTS (lists); list++) {
    const OrpleOutlet *outlet = orple_outlets_find (lists[list], name);
    if (outlet != NULL)
      return outlet;
    for (guint i = 0; i < lists[list]->len; i++)
      g_ptr_array_add (names, (gpointer) g_array_index (lists[list], OrpleOutlet, i).name);
  }

  g_ptr_array_add (names, NULL);
  g_autofree char *hint = orple_suggest (name, (const char *const *) names->pdata);
  orple_fail (error, ORPLE_ERROR_USAGE, _ ("there is no output '%s'; %s"), name, hint);
  return NULL;
}
