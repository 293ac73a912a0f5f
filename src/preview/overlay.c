#include "preview/overlay.h"

#include "maps/reproject.h"
#include "preview/scene.h"

typedef struct {
  const OrpleScene *scene;
  OrpleWorkshop shop;
  const OrpleInfo *shown;
  OrpleOverlay *overlay;
  gboolean was_cancelled;
} Search;

static void
clear_marks (OrpleMarks *marks)
{
  orple_features_unref (marks->features);
  g_free (marks->card);
}

static void
clear_overlay (OrpleOverlay *overlay)
{
  g_array_unref (overlay->marks);
  g_free (overlay->breakable);
}

OrpleOverlay *
orple_overlay_ref (OrpleOverlay *overlay)
{
  return g_atomic_rc_box_acquire (overlay);
}

void
orple_overlay_unref (OrpleOverlay *overlay)
{
  g_atomic_rc_box_release_full (overlay, (GDestroyNotify) clear_overlay);
}

static OrpleMarkKind
kind_of (const OrplePort *port)
{
  for (OrpleBreak kind = 0; kind < ORPLE_N_BREAKS; kind++) {
    if (g_str_equal (port->name, orple_break_ports[kind]))
      return orple_mark_of_break (kind);
  }
  return port->type == ORPLE_TYPE_POINTS ? ORPLE_MARK_POINT : ORPLE_MARK_LINE;
}

/* They are remembered, so that an edit does not reproject them again. */
static OrpleFeatures *
read_in (OrpleSurvey *survey, OrpleCrs crs, OrpleWorkshop shop, GError **error)
{
  if (orple_survey_read (survey, shop, error) == NULL)
    return NULL;
  GString *name = g_string_new ("overlay\n");
  g_string_append (name, crs.wkt != NULL ? crs.wkt : "");
  g_string_append_len (name, g_bytes_get_data (survey->resource.identity, NULL),
                       (gssize) g_bytes_get_size (survey->resource.identity));
  g_autoptr (GBytes) identity = g_string_free_to_bytes (name);

  OrpleFeatures *known = orple_features_recall (identity);
  OrpleFeatures *features
    = known != NULL ? known : orple_features_in_crs (survey->features, crs, error);
  if (known == NULL && features != NULL && features != survey->features)
    orple_features_remember (identity, features);
  return features;
}

static void
add_marks (Search *search, const OrpleInstance *instance, const OrplePort *port,
           OrpleSurvey *survey)
{
  GArray *all = search->overlay->marks;
  g_autoptr (GError) error = NULL;
  g_autoptr (OrpleFeatures) features
    = read_in (survey, search->overlay->geo.crs, search->shop, &error);
  search->was_cancelled |= g_error_matches (error, ORPLE_ERROR, ORPLE_ERROR_CANCELLED);
  for (guint i = 0; i < all->len; i++) {
    const OrpleMarks *known = &g_array_index (all, OrpleMarks, i);
    if (known->features == features && known->kind == kind_of (port))
      return;
  }
  if (features != NULL)
    g_array_append_vals (all,
                         &(OrpleMarks){ kind_of (port), orple_features_ref (features), survey->crs,
                                        orple_scene_card_of (search->scene, instance->name) },
                         1);
}

/* A picture without a georeference may be a view of the map, or a part of it. */
static gboolean
lies_alike (const OrpleInfo *shown, const OrpleInfo *source)
{
  return orple_geo_is_known (&shown->geo)
         || (!orple_geo_is_known (&source->geo) && orple_size_equal (shown->size, source->size));
}

/* What a node has drawn is in the picture already, but the heights that it was traced from may have
 * points of their own. */
static void
look_upstream (Search *search, const OrpleInstance *start)
{
  g_autofree gboolean *seen = g_new0 (gboolean, start->index + 1);
  seen[start->index] = TRUE;
  for (guint i = start->index + 1; i > 0 && !search->was_cancelled; i--) {
    const OrpleInstance *instance
      = g_ptr_array_index (orple_plan_program (search->scene->plan)->instances, i - 1);
    const OrpleNodeType *type = instance->type;
    const gboolean gives_features = orple_type_has_features (orple_node_type_outputs (type)->type);
    if (seen[i - 1] && search->overlay->breakable == NULL
        && orple_ports_find (type->inputs, orple_break_ports[ORPLE_TEAR]) >= 0)
      search->overlay->breakable = orple_scene_card_of (search->scene, instance->name);
    for (int j = 0; seen[i - 1] && type->inputs[j].name != NULL; j++) {
      const OrpleFeed *feed = &instance->feeds[j];
      if (feed->instance == NULL)
        continue;
      const OrpleInfo *info
        = orple_plan_info (search->scene->plan, &(OrpleOutlet){ .feed = *feed }, NULL);
      if (info->survey != NULL && !gives_features && !g_str_equal (type->name, "draw"))
        add_marks (search, instance, &type->inputs[j], info->survey);
      else if (info->survey != NULL || lies_alike (search->shown, info))
        seen[feed->instance->index] = TRUE;
    }
  }
}

static OrpleOverlay *
empty_overlay (const OrpleInfo *info)
{
  OrpleOverlay *overlay = g_atomic_rc_box_new (OrpleOverlay);
  *overlay = (OrpleOverlay){ orple_geo_or_pixels (&info->geo, info->size), info->size,
                             g_array_new (FALSE, FALSE, sizeof (OrpleMarks)) };
  g_array_set_clear_func (overlay->marks, (GDestroyNotify) clear_marks);
  return overlay;
}

OrpleOverlay *
orple_overlay_of_wire (const OrpleInfo *info)
{
  OrpleOverlay *overlay = empty_overlay (info);
  OrpleFeatures *features = orple_features_ref (info->survey->features);
  g_array_append_vals (
    overlay->marks,
    &(OrpleMarks){ features->starts->len > 0 ? ORPLE_MARK_LINE : ORPLE_MARK_POINT, features,
                   features->crs },
    1);
  return overlay;
}

OrpleOverlay *
orple_overlay_new (const OrpleScene *scene, const OrpleOutlet *outlet, OrpleWorkshop shop)
{
  const OrpleInfo *info = orple_plan_info (scene->plan, outlet, NULL);
  g_autoptr (OrpleOverlay) overlay = empty_overlay (info);
  Search search = { scene, shop, info, overlay };
  if (outlet->type == ORPLE_TYPE_IMAGE && !info->is_sizeless)
    look_upstream (&search, outlet->feed.instance);
  return search.was_cancelled ? NULL : g_steal_pointer (&overlay);
}

guint
orple_overlay_count (const OrpleOverlay *overlay, OrpleMarkKind kind)
{
  guint count = 0;
  for (guint i = 0; i < overlay->marks->len; i++) {
    const OrpleMarks *marks = &g_array_index (overlay->marks, OrpleMarks, i);
    count += kind == ORPLE_N_MARK_KINDS || kind == marks->kind ? marks->features->vertices->len : 0;
  }
  return count;
}
