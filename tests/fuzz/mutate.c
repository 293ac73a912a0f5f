#include "fuzz/mutate.h"

#include <string.h>

#include "cli/render-options.h"
#include "graph/stroke.h"
#include "nodes/registry.h"

const char *
fuzz_pick (const char *const *texts, GRand *random)
{
  return texts[g_rand_int (random) % g_strv_length ((char **) texts)];
}

const char *
fuzz_pick_number (GRand *random)
{
  static const char *const numbers[] = { "0",           "-0",
                                         "1",           "-1",
                                         "2",           "20",
                                         "-40",         "0.0000001",
                                         "0.9999999",   "1999.9999",
                                         "65536",       "999999",
                                         "999999.9",    "1000000",
                                         "-1000000",    "100000",
                                         "1e15",        "1e38",
                                         "1e308",       "-1e308",
                                         "1e-30",       "1e-308",
                                         "5e-324",      "2147483647",
                                         "-2147483648", "2305843009213693952",
                                         NULL };
  return fuzz_pick (numbers, random);
}

gboolean
fuzz_push_number (GString *text, GRand *random)
{
  gsize start = g_rand_int (random) % (text->len + 1);
  start += strcspn (text->str + start, "0123456789");
  if (text->str[start] == '\0')
    return FALSE;
  while (start > 0 && strchr ("0123456789.-", text->str[start - 1]) != NULL)
    start--;
  g_string_erase (text, (gssize) start, (gssize) strspn (text->str + start, "0123456789.-"));
  g_string_insert (text, (gssize) start, fuzz_pick_number (random));
  return TRUE;
}

static void
add_words (GStrvBuilder *words, const char *list)
{
  g_auto (GStrv) items = g_strsplit (list, " ", -1);
  g_strv_builder_addv (words, (const char **) items);
}

static void
add_ports (GStrvBuilder *words, const OrplePort *ports)
{
  for (const OrplePort *port = ports; port->name != NULL; port++) {
    g_strv_builder_add (words, port->name);
    if (port->choices != NULL)
      g_strv_builder_addv (words, (const char **) port->choices);
  }
}

static void
add_node_words (GStrvBuilder *words)
{
  g_auto (GStrv) types = orple_library_type_names (fuzz_library ());
  for (char **name = types; *name != NULL; name++) {
    const OrpleNodeType *type = orple_library_node_type (fuzz_library (), *name);
    g_strv_builder_add (words, *name);
    if (type != NULL) {
      add_ports (words, type->inputs);
      add_ports (words, orple_node_type_outputs (type));
    }
  }
}

GStrv
fuzz_list_words (FuzzRun run)
{
  /* The syntax is listed several times, or the nodes would crowd it out. */
  enum { N_TIMES = 10 };
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  if (run == fuzz_graph || run == fuzz_arguments)
    add_node_words (words);

  for (int i = 0; i < N_TIMES && run == fuzz_graph; i++) {
    g_strv_builder_addv (words, (const char **) orple_type_names);
    add_words (words, "orple title doc timeline inputs nodes outputs groups frames notes bookmarks "
                      "default optional min max slider auto choices sample type in set bypass at "
                      "true false [] {} \"\" | &a *a !t --- ./inner.orple");
  }
  for (int i = 0; i < N_TIMES && run == fuzz_arguments; i++) {
    for (const OrpleOption *option = orple_render_options; option->name != NULL; option++)
      g_strv_builder_add (words, option->name);
    add_words (words, "-- -o -q all auto true a.png b.tif g.asc p.csv #### {name} [] #f80 1G");
  }
  if (run == fuzz_strokes) {
    add_ports (words, orple_paintbrush_ports);
    add_words (words, "at by auto transparent #f808 [1,0,0]");
  }
  if (run == fuzz_points)
    add_words (words, "x y z sigma line lon lat easting northing height id wkt (m) total mean NaN "
                      "nodata #N/A <na> 1D3 > -Z @VGMT @GPOINT @GMULTIPOINT @Je @Jp @Jw @N @D "
                      "FEATURE_DATA \" ; \t | \r \u00a0 \u00b0 \u2019 \u2212 \xa0 \xef\xbb\xbf");
  if (run == fuzz_grid)
    add_words (words, "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy "
                      "nodata_value nan inf null * 1D3 1,5 \r");
  return g_strv_builder_end (words);
}

void
fuzz_swap_word (GString *text, const char *const *words, GRand *random)
{
  static const char letters[] = "abcdefghijklmnopqrstuvwxyz_-";
  gsize start = g_rand_int (random) % (text->len + 1);
  while (start > 0 && strchr (letters, text->str[start - 1]) != NULL)
    start--;
  start += strspn (text->str + start, "-");
  g_string_erase (text, (gssize) start, (gssize) strspn (text->str + start, letters));
  g_string_insert (text, (gssize) start, fuzz_pick (words, random));
}
