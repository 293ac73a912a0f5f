#include "graph/linker.h"

#include <string.h>

#include "base/i18n.h"
#include "base/limits.h"
#include "graph/calculation.h"
#include "graph/strokes.h"

/* Nobody reads on, and hints take time. */
enum { MOST_FAULTS = 100 };

const char *
orple_linker_keep (const OrpleLinker *linker, const char *text)
{
  return g_string_chunk_insert_const (linker->program->strings, text);
}

const GError *
orple_linker_last_fault_if_full (const OrpleLinker *linker)
{
  const GArray *faults = linker->program->faults;
  return faults->len >= MOST_FAULTS ? g_array_index (faults, OrpleFault, faults->len - 1).error
                                    : NULL;
}

const GError *
orple_linker_add_fault (OrpleLinker *linker, GError *error)
{
  const gboolean is_fatal = error->code == ORPLE_ERROR_USAGE;
  const GError *earlier = is_fatal ? linker->fatal : orple_linker_last_fault_if_full (linker);
  if (earlier != NULL) {
    g_error_free (error);
    return earlier;
  }

  const OrpleFault fault = { linker->own_node, error };
  if (is_fatal)
    linker->fatal = error;
  else
    g_array_append_val (linker->program->faults, fault);
  return error;
}

OrpleSignal
orple_linker_refuse (OrpleLinker *linker, OrplePlace place, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  GError *error = NULL;
  orple_fail_at (&error, place, "%s", message);
  return (OrpleSignal){ .fault = orple_linker_add_fault (linker, error) };
}

void
orple_linker_count (OrpleLinker *linker, const char *text, OrplePlace place)
{
  linker->n_bytes += text != NULL ? strlen (text) : 0;
  if (linker->n_bytes > ORPLE_MAX_LINKED_BYTES && linker->fatal == NULL)
    orple_fail_at (&linker->fatal, place,
                   _ ("too much text in names and values; the limit is %d MiB, counting each use"),
                   ORPLE_MAX_LINKED_BYTES >> 20);
}

/* Returns whether any depends on the frame. */
static gboolean
read_feeds (OrpleLinker *linker, const OrplePort *ports, const OrpleSignal *signals,
            OrpleFeed *feeds)
{
  gboolean is_animated = FALSE;
  for (int i = 0; ports[i].name != NULL; i++) {
    OrpleFeed *feed = &feeds[i];
    *feed = (OrpleFeed){ signals[i].instance, signals[i].output, signals[i].text != NULL };
    if (feed->is_constant)
      orple_value_parse (&feed->value, &ports[i], signals[i].text, signals[i].folder, NULL);
    if (signals[i].strokes != NULL)
      feed->value.strokes = orple_strokes_ref (signals[i].strokes);

    const gboolean takes_frame = ports[i].is_clock && feed->value.is_auto;
    if (takes_frame)
      feed->value = (OrpleValue){ ORPLE_TYPE_NUMBER, .number = linker->frame };
    is_animated |= takes_frame || signals[i].is_animated;
  }
  linker->program->is_animated |= is_animated;
  return is_animated;
}

static void
add_instance (OrpleLinker *linker, const OrpleNodeType *type, const char *name, OrplePlace place,
              const OrpleSignal *inputs, OrpleSignal *outputs)
{
  OrpleProgram *program = linker->program;
  const int n_inputs = orple_ports_count (type->inputs);
  OrpleInstance *instance = g_new (OrpleInstance, 1);
  *instance = (OrpleInstance){
    .type = type,
    .name = orple_linker_keep (linker, name),
    .place = { place.file != NULL ? orple_linker_keep (linker, place.file) : NULL, place.line },
    .index = program->instances->len,
    .chain = 1,
    .feeds = g_new (OrpleFeed, n_inputs),
  };
  instance->is_animated = read_feeds (linker, type->inputs, inputs, instance->feeds);
  for (int i = 0; i < n_inputs; i++) {
    if (inputs[i].instance != NULL)
      instance->chain = MAX (instance->chain, inputs[i].instance->chain + 1);
  }

  program->longest_chain = MAX (program->longest_chain, instance->chain);
  if (instance->chain > ORPLE_MAX_CHAIN && linker->fatal == NULL)
    orple_fail_at (&linker->fatal, place, _ ("%s: too many nodes in a row; the limit is %d"), name,
                   ORPLE_MAX_CHAIN);
  g_ptr_array_add (program->instances, instance);

  const OrplePort *ports = orple_node_type_outputs (type);
  for (int i = 0; ports[i].name != NULL; i++)
    outputs[i] = (OrpleSignal){ ports[i].type, instance, i };
}

static void
calculate (OrpleLinker *linker, const OrpleNodeType *type, const char *name, OrplePlace place,
           const OrpleSignal *inputs, OrpleSignal *outputs)
{
  const int n_inputs = orple_ports_count (type->inputs);
  g_autofree OrpleFeed *feeds = g_new0 (OrpleFeed, n_inputs);
  const gboolean is_animated = read_feeds (linker, type->inputs, inputs, feeds);
  const OrpleCalculation calculation = { type->inputs, feeds, linker->file->timeline };

  for (int i = 0; type->outputs[i].name != NULL; i++) {
    g_autofree char *text = orple_result_print (type->calculate (&calculation, i));
    outputs[i] = text != NULL
                   ? (OrpleSignal){ .text = orple_linker_keep (linker, text),
                                    .place = place,
                                    .is_animated = is_animated }
                   : orple_linker_refuse (linker, place,
                                          _ ("%s: the result is too large for a number"), name);
    outputs[i].type = type->outputs[i].type;
  }
  for (int i = 0; i < n_inputs; i++)
    orple_value_clear (&feeds[i].value);
}

OrpleSignal *
orple_linker_add_node (OrpleLinker *linker, const OrpleNodeType *type, const char *name,
                       OrplePlace place, const OrpleSignal *inputs)
{
  const GError *fault = NULL;
  for (int i = 0; type->inputs[i].name != NULL; i++) {
    if (inputs[i].fault != NULL && (fault == NULL || fault == linker->program->unbound))
      fault = inputs[i].fault;
  }

  const OrplePort *ports = orple_node_type_outputs (type);
  OrpleSignal *outputs = g_new0 (OrpleSignal, orple_ports_count (ports));
  for (int i = 0; fault != NULL && ports[i].name != NULL; i++)
    outputs[i] = (OrpleSignal){ ports[i].type, .fault = fault };
  if (fault == NULL)
    (type->calculate != NULL ? calculate : add_instance) (linker, type, name, place, inputs,
                                                          outputs);
  return outputs;
}

OrpleSignal
orple_linker_check (OrpleLinker *linker, OrpleSignal signal, const OrplePort *port,
                    const char *label)
{
  g_auto (OrpleValue) value = { 0 };
  g_autoptr (GError) why = NULL;
  g_autofree char *adapted
    = signal.text != NULL ? orple_adapt_number (signal.type, signal.text, port) : NULL;
  if (adapted != NULL)
    signal.text = orple_linker_keep (linker, adapted);
  if (signal.text != NULL && !orple_value_parse (&value, port, signal.text, signal.folder, &why))
    return orple_linker_refuse (linker, signal.place, "%s: %s", label, why->message);
  signal.type = port->type;
  return signal;
}

/* The last setting called `label`, or NULL. A list of files gets all of them, one to a line. */
static const char *
setting_for (const OrpleLinker *linker, const OrplePort *port, const char *label)
{
  g_autoptr (GString) text = NULL;
  for (guint i = 0; i < linker->n_settings; i++) {
    if (!g_str_equal (linker->settings[i].name, label))
      continue;
    if (text == NULL)
      text = g_string_new (NULL);
    else if (port->type == ORPLE_TYPE_STACK || port->type == ORPLE_TYPE_PATHS)
      g_string_append_c (text, '\n');
    else
      g_string_truncate (text, 0);
    g_string_append (text, linker->settings[i].text);
  }
  return text != NULL ? orple_linker_keep (linker, text->str) : NULL;
}

/* The loader's other ports are set as if the input were a node, as in points.z=depth. */
static OrpleSignal
add_loader (OrpleLinker *linker, const OrpleNodeType *loader, OrpleSignal file, const char *label)
{
  g_autofree OrpleSignal *signals = g_new0 (OrpleSignal, orple_ports_count (loader->inputs));
  signals[0] = orple_linker_check (linker, file, &loader->inputs[0], label);
  if (signals[0].fault != NULL)
    return signals[0];
  for (int i = 1; loader->inputs[i].name != NULL; i++) {
    g_autofree char *option = g_strconcat (label, ".", loader->inputs[i].name, NULL);
    signals[i] = orple_linker_setting (linker, &loader->inputs[i], option);
    if (orple_signal_is_empty (signals[i]))
      signals[i].text = loader->inputs[i].initial;
  }
  g_autofree OrpleSignal *outputs
    = orple_linker_add_node (linker, loader, label, file.place, signals);
  return outputs[0];
}

/* A setting for the loader of an input, or NULL. */
static const char *
find_option (const OrpleLinker *linker, const char *label)
{
  for (guint i = 0; i < linker->n_settings; i++) {
    const char *name = linker->settings[i].name;
    if (g_str_has_prefix (name, label) && name[strlen (label)] == '.')
      return name;
  }
  return NULL;
}

OrpleSignal
orple_linker_setting (OrpleLinker *linker, const OrplePort *port, const char *label)
{
  const OrpleSignal signal = { .type = port->type, .text = setting_for (linker, port, label) };
  const OrpleNodeType *loader
    = orple_registry_loader (orple_library_registry (linker->library), port->type);
  if (loader == NULL)
    return orple_linker_check (linker, signal, port, label);

  g_auto (OrpleValue) constant = { 0 };
  if (signal.text != NULL
      && (g_file_test (signal.text, G_FILE_TEST_IS_REGULAR)
          || !orple_value_parse (&constant, port, signal.text, NULL, NULL)))
    return add_loader (linker, loader, signal, label);
  if (find_option (linker, label) != NULL)
    return orple_linker_refuse (linker, signal.place,
                                _ ("%s says how to read a file; give one, as in %s=FILE"),
                                find_option (linker, label), label);
  return signal;
}
