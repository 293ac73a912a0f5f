/* Linked only into programs built with AddressSanitizer, where most of a short run would go on page
 * faults. It asks for huge pages where the sanitizer touches much memory, and changes no check. */
#include <link.h>
#include <linux/mman.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

/* From the sanitizers' allocator_interface.h, which GCC does not install. */
int
install_hooks (void (*on_malloc) (const volatile void *memory, size_t size),
               void (*on_free) (
                 const volatile void *memory)) __asm__("__sanitizer_install_malloc_and_free_hooks");

static void
advise (uintptr_t start, size_t size, int advice)
{
  const size_t skipped = -start % HUGE_PAGE;
  if (size >= skipped + HUGE_PAGE)
    (void) madvise ((void *) (start + skipped), (size - skipped) / HUGE_PAGE * HUGE_PAGE, advice);
}

/* Each large block, such as a frame of the editor's window, is mapped afresh. */
static void
on_malloc (const volatile void *memory, size_t size)
{
  advise ((uintptr_t) memory, size, MADV_HUGEPAGE);
}

static void
on_free (const volatile void *memory)
{
}

/* The sanitizer's table of stacks is static, and is in use already. */
static int
collapse_tables (struct dl_phdr_info *object, size_t size, void *unused)
{
#ifdef MADV_COLLAPSE
  for (int i = 0; i < object->dlpi_phnum; i++) {
    const ElfW (Phdr) *segment = &object->dlpi_phdr[i];
    if (segment->p_type == PT_LOAD)
      advise (object->dlpi_addr + segment->p_vaddr + segment->p_filesz,
              segment->p_memsz - segment->p_filesz, MADV_COLLAPSE);
  }
#endif
  return 0;
}

__attribute__ ((constructor)) static void
start (void)
{
  install_hooks (on_malloc, on_free);
  dl_iterate_phdr (collapse_tables, NULL);
}
