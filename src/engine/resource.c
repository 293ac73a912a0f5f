#include "engine/resource.h"

void
orple_resource_init (OrpleResource *resource, GBytes *identity, void (*finish) (OrpleResource *))
{
  *resource = (OrpleResource){ .references = 1, .identity = identity, .finish = finish };
}

OrpleResource *
orple_resource_ref (OrpleResource *resource)
{
  g_atomic_int_inc (&resource->references);
  return resource;
}

void
orple_resource_unref (OrpleResource *resource)
{
  if (!g_atomic_int_dec_and_test (&resource->references))
    return;
  if (resource->finish != NULL)
    resource->finish (resource);
  g_bytes_unref (resource->identity);
  g_free (resource);
}
