/* What libFuzzer calls. ORPLE_FUZZ names the target. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/invent.h"
#include "fuzz/mutate.h"

int fuzzer_start (int *argc, char ***argv) __asm__("LLVMFuzzerInitialize");
int fuzzer_try (const guint8 *bytes, size_t length) __asm__("LLVMFuzzerTestOneInput");
size_t fuzzer_mutate (guint8 *bytes, size_t length, size_t room,
                      unsigned seed) __asm__("LLVMFuzzerCustomMutator");
size_t mutate_bytes (guint8 *bytes, size_t length, size_t room) __asm__("LLVMFuzzerMutate");

static const FuzzTarget *target = fuzz_targets;
static GStrv words;

int
fuzzer_start (int *argc, char ***argv)
{
  while (target->name != NULL && g_strcmp0 (target->name, g_getenv ("ORPLE_FUZZ")) != 0)
    target++;
  if (target->name == NULL)
    g_error ("ORPLE_FUZZ has to name a folder of tests/fuzz/seeds");
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  fuzz_prepare ();
  words = fuzz_list_words (target->run);
  return 0;
}

int
fuzzer_try (const guint8 *bytes, size_t length)
{
  g_autofree char *input = g_malloc0 (length + 1);
  memcpy (input, bytes, length);
  target->run (input, length);
  return 0;
}

size_t
fuzzer_mutate (guint8 *bytes, size_t length, size_t room, unsigned seed)
{
  enum { INVENT, SWAP_WORD, PUSH_NUMBER, N_WAYS = 6 }; /* the other ways change bytes */
  const unsigned way = seed % N_WAYS;
  if (way > PUSH_NUMBER || target->run == fuzz_exif)
    return mutate_bytes (bytes, length, room);

  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) text = g_string_new_len ((const char *) bytes, (gssize) length);
  if (way == INVENT && target->run == fuzz_graph)
    fuzz_invent_graph (text, random);
  else if (way == INVENT && target->run == fuzz_arguments)
    fuzz_invent_arguments (text, random);
  else if (way == SWAP_WORD || !fuzz_push_number (text, random))
    fuzz_swap_word (text, (const char *const *) words, random);
  memcpy (bytes, text->str, MIN (text->len, room));
  return MIN (text->len, room);
}
