#include "export/fingerprint.h"

#include <sys/stat.h>

#include "config.h"
#include "graph/strokes.h"
#include "io/listing.h"
#include "maps/sidecar.h"

static OrpleKey
add_text (OrpleKey key, const char *text)
{
  return orple_key_add_bytes (key, (const guint8 *) text, strlen (text) + 1);
}

static OrpleKey
add_array (OrpleKey key, GArray *array)
{
  return array == NULL
           ? key
           : orple_key_add_bytes (key, (const guint8 *) array->data,
                                  (gsize) array->len * g_array_get_element_size (array));
}

static OrpleKey
add_file (OrpleKey key, const char *path)
{
  struct stat status = { 0 };
  (void) stat (path, &status);
  g_autofree char *name = g_path_get_basename (path);
  const int64_t facts[] = { status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec };
  return orple_key_add_bytes (add_text (key, name), (const guint8 *) facts, sizeof facts);
}

/* With the files beside them that may hold their heights and their system. */
static OrpleKey
add_files (OrpleKey key, const char *path)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);
  (void) orple_list_images (path, files, NULL);
  for (guint i = 0; i < files->len; i++) {
    key = add_file (key, g_ptr_array_index (files, i));
    for (const char *const *suffix = ORPLE_CHOICES (".dbf", ".prj"); *suffix != NULL; suffix++) {
      g_autofree char *sidecar = orple_sidecar_find (g_ptr_array_index (files, i), *suffix);
      key = sidecar != NULL ? add_file (key, sidecar) : key;
    }
  }
  return key;
}

static OrpleKey
add_value (OrpleKey key, const OrpleValue *value)
{
  const OrpleColour colour = value->colour;
  const double numbers[] = { value->type,  value->is_auto, value->number, colour.red,
                             colour.green, colour.blue,    colour.alpha };
  key = orple_key_add_bytes (key, (const guint8 *) numbers, sizeof numbers);
  if (value->text != NULL)
    key = (value->type == ORPLE_TYPE_PATH ? add_files : add_text) (key, value->text);
  for (char **path = value->paths; path != NULL && *path != NULL; path++)
    key = add_files (key, *path);
  if (value->strokes != NULL)
    key = orple_key_add_key (key, value->strokes->key);
  return add_array (add_array (key, value->numbers), value->stops);
}

static OrpleKey
add_feed (OrpleKey key, const OrpleFeed *feed)
{
  key = orple_key_add (key, feed->instance != NULL ? feed->instance->index + 1 : 0);
  return feed->is_constant ? add_value (key, &feed->value) : orple_key_add (key, feed->output);
}

OrpleKey
orple_fingerprint (const OrpleProgram *program, const OrpleOutlet *outlet, int frame,
                   const OrpleExportOptions *options)
{
  const int64_t facts[] = { frame,          options->level,    options->window.x, options->window.y,
                            options->depth, options->has_range };
  OrpleKey key = orple_key_add_bytes (add_text ((OrpleKey){ 0 }, ORPLE_VERSION),
                                      (const guint8 *) facts, sizeof facts);
  for (guint i = 0; i < program->instances->len; i++) {
    const OrpleInstance *instance = g_ptr_array_index (program->instances, i);
    key = add_text (key, instance->type->name);
    for (int port = 0; instance->type->inputs != NULL && instance->type->inputs[port].name != NULL;
         port++)
      key = add_feed (key, &instance->feeds[port]);
  }
  return add_feed (key, &outlet->feed);
}
