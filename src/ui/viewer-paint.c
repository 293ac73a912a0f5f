/* The brush of the viewer: whether it is on, what it is like, and which node it paints in. */
#include "base/limits.h"
#include "ui/viewer-private.h"

/* Whether the brush is on or not. */
static const OrpleCard *
named_card (const OrpleViewer *viewer)
{
  const OrpleCard *card
    = orple_diagram_card (orple_session_diagram (viewer->session), viewer->painting.node);
  return card != NULL && orple_card_takes_strokes (card) ? card : NULL;
}

const OrpleCard *
orple_brushwork_card (const OrpleViewer *viewer)
{
  return viewer->painting.is_on ? named_card (viewer) : NULL;
}

const OrpleSocket *
orple_brushwork_ink (const OrpleViewer *viewer)
{
  const OrpleCard *card = orple_brushwork_card (viewer);
  const OrpleSocket *ink = card != NULL ? orple_card_input (card, "ink") : NULL;
  return ink != NULL ? ink->source : NULL;
}

gboolean
orple_brushwork_is_behind (const OrpleViewer *viewer)
{
  const OrpleCard *card = orple_brushwork_card (viewer);
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  return card != NULL && viewed != NULL && viewed->card != card;
}

gboolean
orple_brushwork_is_tinted (const OrpleViewer *viewer)
{
  return (viewer->painting.is_tinted || viewer->painting.lags)
         && orple_brushwork_is_behind (viewer);
}

static gboolean
shows (const OrpleSocket *viewed, const OrpleCard *card)
{
  return viewed != NULL && card != NULL && viewed->type == ORPLE_TYPE_IMAGE
         && orple_card_depends_on (viewed->card, card);
}

/* A paint node that comes into view takes the brush. Any other picture leaves it where it is, as
 * long as it is made from that. */
static const OrpleCard *
card_for_view (const OrpleViewer *viewer)
{
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  const OrpleCard *last = named_card (viewer);
  const gboolean is_paint = viewed != NULL && orple_card_takes_strokes (viewed->card);
  if (shows (viewed, last)
      && (!is_paint || g_strcmp0 (viewed->card->name, viewer->painting.viewed) == 0))
    return last;
  return is_paint ? viewed->card : NULL;
}

static void
aim (OrpleViewer *viewer, const OrpleCard *card)
{
  OrpleBrushwork *painting = &viewer->painting;
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  if (g_strcmp0 (card->name, painting->node) != 0) {
    painting->has_end = FALSE;
    painting->is_tinted = FALSE;
    g_clear_object (&painting->tint);
  }
  orple_set_text (&painting->node, card->name);
  orple_set_text (&painting->viewed, viewed != NULL ? viewed->card->name : NULL);
}

/* Any change but the stroke's own may have taken its place in the history. */
static void
follow (OrpleViewer *viewer)
{
  if (!viewer->painting.is_on || viewer->painting.wet.is_sending)
    return;
  orple_stroke_drop (viewer);
  const OrpleCard *card = card_for_view (viewer);
  if (card != NULL)
    aim (viewer, card);
  else
    orple_brushwork_stop (viewer);
}

void
orple_brushwork_stop (OrpleViewer *viewer)
{
  orple_stroke_drop (viewer);
  viewer->painting.is_on = viewer->painting.picks = FALSE;
  orple_viewer_refresh (viewer);
}

void
orple_brushwork_start (OrpleViewer *viewer, OrpleEdit *edit, const char *node)
{
  OrpleSession *session = viewer->session;
  g_autofree char *name = g_strdup (node);
  viewer->painting.is_on = FALSE;
  if (edit != NULL)
    orple_session_commit (session, edit, NULL);
  const OrpleDiagram *diagram = orple_session_diagram (session);
  const OrpleCard *card = orple_diagram_card (diagram, name);
  if (card == NULL || !orple_card_takes_strokes (card)) {
    orple_brushwork_stop (viewer);
    return;
  }

  const OrpleCardFacts *facts = &orple_session_state (session, name)->facts;
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  const OrpleInfo *info = viewed != NULL && viewed->row == 0 ? orple_viewer_info (viewer) : NULL;
  if (!shows (viewed, card)
      || (facts->has_pixels && info != NULL && !orple_size_equal (info->size, facts->info.size)))
    orple_session_show (session, card);
  aim (viewer, card);
  viewer->painting.is_on = TRUE;
  viewer->orbit.is_beside = TRUE;
  orple_pen_choose (viewer, ORPLE_NO_PEN);
  g_settings_set_boolean (viewer->settings, "magnify", TRUE);
  orple_viewer_refresh (viewer);
}

void
orple_brushwork_toggle (OrpleViewer *viewer, OrpleTool tool)
{
  OrpleBrushwork *painting = &viewer->painting;
  const gboolean is_same = painting->brush.tool == tool && !painting->picks;
  const OrpleCard *card = card_for_view (viewer);
  painting->brush.tool = tool;
  painting->picks = FALSE;
  orple_brushwork_keep_brush (viewer);
  if (painting->is_on && is_same)
    orple_brushwork_stop (viewer);
  else if (!painting->is_on && card != NULL)
    orple_brushwork_start (viewer, NULL, card->name);
  else if (!painting->is_on)
    orple_brushwork_offer (viewer, GTK_WIDGET (viewer));
}

void
orple_brushwork_keep_brush (OrpleViewer *viewer)
{
  g_autofree char *words = orple_paintbrush_print (&viewer->painting.brush);
  g_settings_set_string (viewer->settings, "brush", words);
  g_settings_set_boolean (viewer->settings, "brush-follows-zoom", viewer->painting.follows_zoom);
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
  g_signal_emit_by_name (viewer, "updated");
}

/* An image is pinned to level 0, where it lies on itself. */
void
orple_brushwork_dip (OrpleViewer *viewer, OrpleInk ink)
{
  OrplePaintbrush *brush = &viewer->painting.brush;
  brush->tool = ORPLE_TOOL_BRUSH;
  brush->colour = (OrpleColour){ 1, 1, 1, 1 };
  brush->base = 0;
  for (OrpleInk each = 0; each < ORPLE_N_INKS; each++)
    brush->ink[each] = each == ink;
  viewer->painting.follows_zoom = ink != ORPLE_INK_IMAGE;
  orple_brushwork_keep_brush (viewer);
}

OrplePaintbrush
orple_brushwork_brush (const OrpleViewer *viewer)
{
  OrplePaintbrush brush = viewer->painting.brush;
  brush.level = MIN (orple_viewer_level (viewer), ORPLE_MAX_STROKE_LEVEL);
  brush.base = viewer->painting.follows_zoom ? brush.level : brush.base;
  const double size = brush.size / ldexp (viewer->navigator.camera.zoom, brush.level);
  brush.size = CLAMP (round (10 * size) / 10, 1, ORPLE_MAX_BRUSH);

  /* A colour would turn the heights into a picture, and the land would go in mid-stroke. */
  if (orple_viewer_is_split (viewer) && !orple_colour_is_grey (brush.colour)) {
    const double grey = (brush.colour.red + brush.colour.green + brush.colour.blue) / 3;
    brush.colour = (OrpleColour){ grey, grey, grey, brush.colour.alpha };
  }

  if (orple_brushwork_ink (viewer) == NULL)
    brush.ink[ORPLE_INK_IMAGE] = 0;
  double parts = 0;
  for (OrpleInk ink = 0; ink < ORPLE_N_INKS; ink++)
    parts += fabs (brush.ink[ink]);
  for (OrpleInk ink = 0; ink < ORPLE_N_INKS; ink++)
    brush.ink[ink] = parts > 0 ? brush.ink[ink] / parts : ink == ORPLE_INK_WHITE;
  return brush;
}

int
orple_brushwork_frame (const OrpleViewer *viewer, int *n_frames)
{
  const OrpleCard *paint = orple_brushwork_card (viewer);
  const OrpleCard *card = paint != NULL ? orple_card_ink_frame (paint) : NULL;
  const OrpleSocket *stack = card != NULL ? orple_card_input (card, "stack")->source : NULL;
  *n_frames = stack != NULL
                ? orple_session_state (viewer->session, stack->card->name)->facts.info.n_frames
                : 0;
  if (*n_frames == 0)
    return -1;
  const char *text = orple_tree_get_text (orple_tree_get (card->tree, "set"), "index");
  double index = 0;
  return text != NULL && orple_number_parse (text, &index) ? (int) CLAMP (index, 0, *n_frames - 1)
                                                           : 0;
}

void
orple_brushwork_choose_frame (OrpleViewer *viewer, int index)
{
  int n_frames = 0;
  const int before = orple_brushwork_frame (viewer, &n_frames);
  if (before < 0 || index == before || index < 0 || index >= n_frames)
    return;
  OrpleEdit *edit = orple_session_begin (viewer->session);
  const gboolean shows_ink
    = orple_session_viewed (viewer->session, 1) == orple_brushwork_ink (viewer);
  orple_brushwork_start (viewer, edit,
                         orple_edit_change_frame (edit, orple_brushwork_card (viewer), index));
  if (shows_ink)
    orple_session_view (viewer->session, 1, orple_brushwork_ink (viewer));
}

void
orple_brushwork_init (OrpleViewer *viewer)
{
  OrpleBrushwork *painting = &viewer->painting;
  g_autofree char *words = g_settings_get_string (viewer->settings, "brush");
  if (!orple_paintbrush_parse (&painting->brush, words, NULL))
    painting->brush = orple_paintbrush_default ();
  painting->follows_zoom = g_settings_get_boolean (viewer->settings, "brush-follows-zoom");
  painting->wet.dabs = g_array_new (FALSE, FALSE, sizeof (OrpleDab));
  g_signal_connect_object (viewer->session, "changed", G_CALLBACK (follow), viewer,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (viewer->session, "selected", G_CALLBACK (follow), viewer,
                           G_CONNECT_SWAPPED);
}

void
orple_brushwork_clear (OrpleViewer *viewer)
{
  OrpleBrushwork *painting = &viewer->painting;
  if (painting->wet.dabs != NULL)
    orple_stroke_drop (viewer);
  painting->is_on = FALSE;
  g_clear_pointer (&painting->wet.dabs, g_array_unref);
  g_clear_pointer (&painting->node, g_free);
  g_clear_pointer (&painting->viewed, g_free);
  g_clear_object (&painting->tint);
}
