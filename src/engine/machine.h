/* What this process may use of the machine, container limits included. */
#pragma once

#include <glib.h>

int orple_machine_processors (void);
gsize orple_machine_memory (void);
