/* What becomes of files that are dropped or opened. If there are points or lines among them, it
 * happens once another thread has told which. */
#pragma once

#include "ui/session.h"

/* A node that loads each image, grid, and file of points or lines; a stack for each folder; and a
 * node for each graph file, in a column from `at` down. */
void orple_session_add_files (OrpleSession *session, const char *const *paths, OrplePoint at);
/* Makes them the samples of the graph's inputs, from the first that has none, as the command line
 * would take them. A graph without such inputs gets nodes. */
void orple_session_feed_files (OrpleSession *session, const char *const *paths);
