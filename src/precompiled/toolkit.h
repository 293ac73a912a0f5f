/* As core.h, for the editor. */
#include <adwaita.h>
#include <math.h>
#include <string.h>
