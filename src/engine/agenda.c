#include "engine/agenda.h"

void
orple_agenda_init (OrpleAgenda *agenda)
{
  *agenda = (OrpleAgenda){ .heap = g_ptr_array_new () };
}

void
orple_agenda_clear (OrpleAgenda *agenda)
{
  g_ptr_array_unref (agenda->heap);
}

/* At one moment, reads wait until all that could want their neighbours has asked, so that a row
 * is read at once. Otherwise the newest goes first, which is depth first. */
static gboolean
is_before (const OrpleTurn *a, const OrpleTurn *b)
{
  if (a->job != b->job)
    return a->job < b->job;
  if (a->moment != b->moment)
    return a->moment < b->moment;
  return a->is_read != b->is_read ? b->is_read : a->serial > b->serial;
}

static OrpleTile *
at (const OrpleAgenda *agenda, guint slot)
{
  return g_ptr_array_index (agenda->heap, slot);
}

static void
place (OrpleAgenda *agenda, OrpleTile *tile, guint slot)
{
  agenda->heap->pdata[slot] = tile;
  tile->slot = slot;
}

/* Finds the place of `tile` in the binary heap, starting from the vacant `slot`. */
static void
settle (OrpleAgenda *agenda, OrpleTile *tile, guint slot)
{
  for (; slot > 0 && is_before (&tile->turn, &at (agenda, (slot - 1) / 2)->turn);
       slot = (slot - 1) / 2)
    place (agenda, at (agenda, (slot - 1) / 2), slot);

  for (guint child = 2 * slot + 1; child < agenda->heap->len; child = 2 * slot + 1) {
    if (child + 1 < agenda->heap->len
        && is_before (&at (agenda, child + 1)->turn, &at (agenda, child)->turn))
      child++;
    if (!is_before (&at (agenda, child)->turn, &tile->turn))
      break;
    place (agenda, at (agenda, child), slot);
    slot = child;
  }
  place (agenda, tile, slot);
}

static OrpleTurn
turn_of (OrpleAgenda *agenda, const OrpleTile *tile, const OrpleTile *task, const OrpleNeed *need)
{
  const double pace = task->turn.pace * need->pace;
  return (OrpleTurn){
    .job = task->turn.job,
    .moment = task->turn.moment + pace * (double) MAX (tile->view.rect.y - need->top, 0),
    .pace = pace,
    .is_read = tile->raster->op == &orple_read_op,
    .serial = agenda->n_added++,
  };
}

void
orple_agenda_add (OrpleAgenda *agenda, OrpleTile *tile, const OrpleTile *task,
                  const OrpleNeed *need)
{
  tile->turn = turn_of (agenda, tile, task, need);
  g_ptr_array_add (agenda->heap, tile);
  settle (agenda, tile, agenda->heap->len - 1);
}

void
orple_agenda_hasten (OrpleAgenda *agenda, OrpleTile *tile, const OrpleTile *task,
                     const OrpleNeed *need)
{
  const OrpleTurn turn = turn_of (agenda, tile, task, need);
  if (is_before (&turn, &tile->turn)) {
    tile->turn = turn;
    settle (agenda, tile, tile->slot);
  }
}

void
orple_agenda_remove (OrpleAgenda *agenda, OrpleTile *tile)
{
  OrpleTile *last = g_ptr_array_steal_index (agenda->heap, agenda->heap->len - 1);
  if (last != tile)
    settle (agenda, last, tile->slot);
}

OrpleTile *
orple_agenda_first (const OrpleAgenda *agenda)
{
  return agenda->heap->len > 0 ? at (agenda, 0) : NULL;
}
