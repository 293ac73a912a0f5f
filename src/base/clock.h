/* Time, for counting what work costs. */
#pragma once

#include <stdint.h>
#include <time.h>

/* CLOCK_MONOTONIC is quick to read. CLOCK_THREAD_CPUTIME_ID leaves out waiting for others. */
static inline int64_t
orple_nanoseconds (clockid_t clock)
{
  struct timespec now;
  clock_gettime (clock, &now);
  return now.tv_sec * INT64_C (1000000000) + now.tv_nsec;
}
