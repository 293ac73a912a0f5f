#include "preview/painter.h"

#include <math.h>
#include <pthread.h>

#include "preview/easel.h"
#include "preview/export-order.h"

/* The largest zoom that fitting chooses, so that a tiny image does not become a blur. */
enum { MOST_FITTED_ZOOM = 16 };

/* About what one edit of a large blend computes. */
enum { RESERVE = 192 << 20 };

struct _OrplePainter {
  GObject parent;
  OrpleEngine *engine;
  gboolean makes_thumbnails;
  pthread_t thread;

  pthread_mutex_t lock;
  pthread_cond_t has_orders;
  gboolean is_stopping;
  OrpleSceneOrder *scene; /* these two until the thread takes them */
  OrpleViewOrder *view;
  GQueue news;
  guint delivery; /* the idle source */
};

G_DEFINE_FINAL_TYPE (OrplePainter, orple_painter, G_TYPE_OBJECT)

static guint news_signal;

static void
free_scene_order (OrpleSceneOrder *order)
{
  g_free ((char *) order->text);
  g_free ((char *) order->path);
  g_free ((char *) order->folder);
  g_free ((char *) order->prefix);
  g_clear_pointer (&order->strokes, g_ptr_array_unref);
  g_free (order);
}

static void
free_view_order (OrpleViewOrder *order)
{
  for (int side = 0; side < ORPLE_N_SIDES; side++)
    g_free ((char *) order->sources[side]);
  g_free ((char *) order->tint);
  g_clear_pointer (&order->held, g_array_unref);
  g_free (order);
}

static void
free_news (OrpleNews *news)
{
  g_free (news->message);
  g_clear_pointer (&news->facts, g_hash_table_unref);
  g_strfreev (news->files);
  g_clear_pointer (&news->goods, g_hash_table_unref);
  g_clear_pointer (&news->panels, g_array_unref);
  g_clear_pointer (&news->patch, orple_patch_unref);
  g_clear_pointer (&news->landscape, orple_landscape_unref);
  g_clear_pointer (&news->overlay, orple_overlay_unref);
  g_free (news->histogram);
  g_free (news->name);
  g_free (news);
}

static gboolean
deliver (gpointer data)
{
  g_autoptr (OrplePainter) painter = g_object_ref (ORPLE_PAINTER (data));
  pthread_mutex_lock (&painter->lock);
  GQueue arrived = painter->news;
  g_queue_init (&painter->news);
  painter->delivery = 0;
  pthread_mutex_unlock (&painter->lock);

  for (const GList *link = arrived.head; link != NULL; link = link->next)
    g_signal_emit (painter, news_signal, 0, link->data);
  g_queue_clear_full (&arrived, (GDestroyNotify) free_news);
  return G_SOURCE_REMOVE;
}

void
orple_painter_post (OrplePainter *painter, OrpleNews news)
{
  pthread_mutex_lock (&painter->lock);
  g_queue_push_tail (&painter->news, g_memdup2 (&news, sizeof news));
  if (painter->delivery == 0)
    painter->delivery = g_idle_add_full (G_PRIORITY_HIGH_IDLE, deliver, painter, NULL);
  pthread_mutex_unlock (&painter->lock);
}

static gboolean
has_orders (const OrplePainter *painter)
{
  return painter->is_stopping || painter->scene != NULL || painter->view != NULL;
}

gboolean
orple_painter_has_orders (OrplePainter *painter)
{
  pthread_mutex_lock (&painter->lock);
  const gboolean has_some = has_orders (painter);
  pthread_mutex_unlock (&painter->lock);
  return has_some;
}

gboolean
orple_painter_has_other_plans (OrplePainter *painter, const OrpleViewOrder *view,
                               gboolean minds_zoom)
{
  pthread_mutex_lock (&painter->lock);
  const OrpleViewOrder *next = view != NULL ? painter->view : NULL;
  const gboolean has_some
    = painter->is_stopping || painter->scene != NULL
      || (next != NULL
          && (g_strcmp0 (next->sources[0], view->sources[0]) != 0
              || (minds_zoom && ilogb (next->camera.zoom) != ilogb (view->camera.zoom))));
  pthread_mutex_unlock (&painter->lock);
  return has_some;
}

/* Takes `facts`. */
static void
post_facts (OrpleEasel *easel, GHashTable *facts)
{
  const OrpleScene *scene = easel->scene;
  easel->n_findings = orple_scene_count_findings (scene);
  orple_painter_post (
    easel->painter, (OrpleNews){ ORPLE_NEWS_FACTS, g_strdup (scene->message), facts,
                                 g_strdupv (scene->files), orple_plan_goods (scene->plan),
                                 .is_animated = scene->plan != NULL
                                                && orple_plan_program (scene->plan)->is_animated });
}

/* The old scene goes last, so that files it was decoding stay open for the new one. */
static void
change_scene (OrpleEasel *easel, OrpleSceneOrder *order)
{
  g_autoptr (OrpleScene) old = orple_easel_change_scene (easel, order);
  free_scene_order (order);

  /* Its making may have been cut short, which is no fault to show. */
  if (easel->was_cut_short || easel->pace.deadline > 0)
    return;

  /* The window forgets the thumbnail of a card that is gone or has no picture. */
  GHashTable *facts = orple_scene_facts (easel->scene);
  GHashTableIter iterator;
  gpointer name = NULL;
  g_hash_table_iter_init (&iterator, easel->thumbnails);
  while (g_hash_table_iter_next (&iterator, &name, NULL)) {
    const OrpleCardFacts *card = g_hash_table_lookup (facts, name);
    if (card == NULL || !card->has_pixels)
      g_hash_table_iter_remove (&iterator);
  }
  post_facts (easel, facts);
}

static void *
work (void *data)
{
  OrplePainter *painter = data;
  OrpleViewOrder *view = NULL;
  gboolean owes_thumbnails = FALSE;
  OrpleEasel easel;
  orple_easel_init (&easel, painter, painter->engine);

  pthread_mutex_lock (&painter->lock);
  while (!painter->is_stopping) {
    if (!has_orders (painter)) {
      pthread_cond_wait (&painter->has_orders, &painter->lock);
      continue;
    }
    OrpleSceneOrder *scene = g_steal_pointer (&painter->scene);
    if (painter->view != NULL) {
      g_clear_pointer (&view, free_view_order);
      view = g_steal_pointer (&painter->view);
    }
    pthread_mutex_unlock (&painter->lock);

    if (scene != NULL) {
      change_scene (&easel, scene);
      owes_thumbnails = painter->makes_thumbnails && easel.pace.deadline == 0;
    }
    const gboolean has_painted = easel.scene != NULL && !easel.was_cut_short
                                 && (view == NULL || orple_easel_paint_view (&easel, view));
    if (has_painted && easel.pace.deadline == 0
        && orple_scene_count_findings (easel.scene) != easel.n_findings)
      post_facts (&easel, orple_scene_facts (easel.scene));
    if (has_painted && owes_thumbnails && (view == NULL || !view->is_steady)
        && orple_easel_paint_thumbnails (&easel)) {
      owes_thumbnails = FALSE;
      post_facts (&easel, orple_scene_facts (easel.scene));
    }

    /* What the viewer held then, it may have dropped since. */
    if (view != NULL)
      g_clear_pointer (&view->held, g_array_unref);
    pthread_mutex_lock (&painter->lock);
  }
  pthread_mutex_unlock (&painter->lock);

  g_clear_pointer (&view, free_view_order);
  orple_easel_clear (&easel);
  return NULL;
}

static void
finalize (GObject *object)
{
  OrplePainter *painter = ORPLE_PAINTER (object);
  pthread_mutex_lock (&painter->lock);
  painter->is_stopping = TRUE;
  pthread_cond_signal (&painter->has_orders);
  pthread_mutex_unlock (&painter->lock);
  pthread_join (painter->thread, NULL);

  g_clear_handle_id (&painter->delivery, g_source_remove);
  g_queue_clear_full (&painter->news, (GDestroyNotify) free_news);
  g_clear_pointer (&painter->scene, free_scene_order);
  g_clear_pointer (&painter->view, free_view_order);
  pthread_cond_destroy (&painter->has_orders);
  pthread_mutex_destroy (&painter->lock);
  G_OBJECT_CLASS (orple_painter_parent_class)->finalize (object);
}

static void
orple_painter_class_init (OrplePainterClass *class)
{
  G_OBJECT_CLASS (class)->finalize = finalize;
  news_signal = g_signal_new ("news", ORPLE_TYPE_PAINTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
orple_painter_init (OrplePainter *painter)
{
  pthread_mutex_init (&painter->lock, NULL);
  pthread_cond_init (&painter->has_orders, NULL);
}

OrpleEngine *
orple_painter_engine_new (void)
{
  return orple_engine_new ((OrpleEngineOptions){ .tile = { ORPLE_PATCH_SIDE, ORPLE_PATCH_SIDE / 2 },
                                                 .measures_time = TRUE,
                                                 .reserve = RESERVE });
}

OrplePainter *
orple_painter_new (OrpleEngine *engine, gboolean makes_thumbnails)
{
  OrplePainter *painter = g_object_new (ORPLE_TYPE_PAINTER, NULL);
  painter->engine = engine;
  painter->makes_thumbnails = makes_thumbnails;
  /* The thread posts to this context, so it has to be there first. */
  (void) g_main_context_default ();
  if (pthread_create (&painter->thread, NULL, work, painter) != 0)
    g_error ("cannot start a thread");
  return painter;
}

void
orple_painter_set_scene (OrplePainter *painter, const OrpleSceneOrder *order)
{
  const OrpleSceneOrder copy = { g_strdup (order->text),
                                 g_strdup (order->path),
                                 g_strdup (order->folder),
                                 g_strdup (order->prefix),
                                 order->frame,
                                 order->deadline,
                                 order->strokes != NULL ? g_ptr_array_ref (order->strokes) : NULL };
  pthread_mutex_lock (&painter->lock);
  g_clear_pointer (&painter->scene, free_scene_order);
  painter->scene = g_memdup2 (&copy, sizeof copy);
  pthread_cond_signal (&painter->has_orders);
  pthread_mutex_unlock (&painter->lock);
}

void
orple_painter_set_view (OrplePainter *painter, const OrpleViewOrder *order)
{
  OrpleViewOrder *copy = g_memdup2 (order, sizeof *order);
  for (int side = 0; side < ORPLE_N_SIDES; side++)
    copy->sources[side] = g_strdup (order->sources[side]);
  copy->tint = g_strdup (order->tint);
  copy->held = order->held != NULL ? g_array_copy (order->held) : NULL;

  pthread_mutex_lock (&painter->lock);
  g_clear_pointer (&painter->view, free_view_order);
  painter->view = copy;
  pthread_cond_signal (&painter->has_orders);
  pthread_mutex_unlock (&painter->lock);
}

gboolean
orple_panels_are_land (const GArray *panels)
{
  return panels->len > 0 && g_array_index (panels, OrplePanel, 0).is_land;
}

OrpleBox
orple_panels_bounds (const GArray *panels)
{
  OrpleBox bounds = { 0 };
  for (guint i = 0; i < panels->len; i++)
    bounds = orple_box_union (bounds, g_array_index (panels, OrplePanel, i).box);
  return bounds;
}

void
orple_camera_fit_panels (OrpleFlatCamera *camera, const GArray *panels)
{
  orple_camera_fit (camera, orple_panels_bounds (panels), ORPLE_VIEW_MARGIN, MOST_FITTED_ZOOM);
}
