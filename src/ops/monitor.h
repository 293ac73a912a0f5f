/* Lets a procedure run the solvers. */
#pragma once

#include "engine/workshop.h"
#include "solve/solvers.h"

typedef struct {
  OrpleMonitor monitor;
  OrpleWorkshop shop;
  double furthest;
  GError *error; /* set once it has cancelled */
} OrpleShopMonitor;

/* With a team as large as the engine's. */
OrpleShopMonitor orple_shop_monitor (OrpleWorkshop shop);
void orple_shop_monitor_clear (OrpleShopMonitor *monitor);
/* Fails if it has cancelled. */
gboolean orple_shop_monitor_check (OrpleShopMonitor *monitor, GError **error);

/* Refuses a grid whose solver would not fit in the machine's memory. */
gboolean orple_check_solver_memory (OrpleSize size, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleShopMonitor, orple_shop_monitor_clear)
