/* Pans and zooms a widget's camera, alike on the canvas and in the viewer: the wheel and pinching
 * zoom, and two fingers or the middle button pan. */
#pragma once

#include "ui/widgets.h"

/* A member of the widget's own struct. */
typedef struct {
  GtkWidget *widget;
  OrpleFlatCamera camera;
  double least_zoom, most_zoom;
  void (*moved) (GtkWidget *widget);
  /* If it is set and returns TRUE, it has taken a move for some other camera. */
  gboolean (*diverts) (GtkWidget *widget, OrplePoint shift, double factor);

  OrplePoint pointer; /* where it was last, on the screen */
  gboolean has_pointer;
  OrplePoint dragged;
  double pinched;
} OrpleNavigator;

/* Fill in the first fields before this. */
void orple_navigator_attach (OrpleNavigator *navigator);

void orple_navigator_pan (OrpleNavigator *navigator, double across, double down);
/* About the pointer, or about the centre if it is elsewhere. */
void orple_navigator_zoom (OrpleNavigator *navigator, double factor);
/* The pointer, or the centre if it is elsewhere. */
OrplePoint orple_navigator_focus (const OrpleNavigator *navigator);
