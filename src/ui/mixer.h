/* The controls of the viewer's brush, and its ink. They show only while the brush is on. */
#pragma once

#include "ui/viewer.h"

GtkWidget *orple_mixer_new (OrpleViewer *viewer, OrpleEngine *engine);
