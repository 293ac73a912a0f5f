#include "engine/machine.h"

#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int
orple_machine_processors (void)
{
  cpu_set_t allowed;
  if (sched_getaffinity (0, sizeof allowed, &allowed) != 0)
    return (int) g_get_num_processors ();
  return CPU_COUNT (&allowed);
}

/* The tightest limit on the way from this process's control group to the root. */
static guint64
control_group_limit (void)
{
  g_autofree char *groups = NULL;
  const char *unified = g_file_get_contents ("/proc/self/cgroup", &groups, NULL, NULL)
                          ? strstr (groups, "0::/")
                          : NULL;
  if (unified == NULL)
    return G_MAXUINT64;

  unified += strlen ("0::");
  g_autofree char *group = g_strndup (unified, strcspn (unified, "\n"));
  guint64 least = G_MAXUINT64;
  for (char *end = strchr (group, '\0'); end != NULL; end = strrchr (group, '/')) {
    *end = '\0';
    g_autofree char *path = g_strconcat ("/sys/fs/cgroup", group, "/memory.max", NULL);
    g_autofree char *text = NULL;
    if (g_file_get_contents (path, &text, NULL, NULL) && g_ascii_isdigit (*text))
      least = MIN (least, g_ascii_strtoull (text, NULL, 10));
  }
  return least;
}

gsize
orple_machine_memory (void)
{
  const guint64 physical = (guint64) sysconf (_SC_PHYS_PAGES) * (guint64) sysconf (_SC_PAGESIZE);
  const guint64 group = control_group_limit ();
  struct rlimit address_space = { RLIM_INFINITY, RLIM_INFINITY };
  (void) getrlimit (RLIMIT_AS, &address_space);
  return MIN (MIN (physical, group), address_space.rlim_cur);
}
