/* Where the brush can go, when what is in view is no paint node. */
#include "ui/picker.h"
#include "ui/viewer-private.h"

/* The `detail` of a pick. Any other is a port, and the pick's `id` its card. */
#define OVER "."
#define FROM_FRAME ".frame"
#define IN_NODE ".node"
#define INPUT ".input"
#define ANEW ".anew"

#define MASK "mask"

void
orple_viewer_paint_port (OrpleViewer *viewer, const OrpleCard *card, const char *port)
{
  OrpleSession *session = viewer->session;
  const OrpleDiagram *diagram = orple_session_diagram (session);
  const OrpleSocket *input = port != NULL ? orple_card_input (card, port) : NULL;
  const OrpleCard *source = input != NULL && input->source != NULL ? input->source->card : NULL;
  if (port != NULL && input == NULL)
    return;

  /* The card's own picture may be a pyramid, which is no place to paint. */
  const OrpleSocket *viewed = orple_session_viewed (session, 0);
  if (viewed == NULL || viewed->type != ORPLE_TYPE_IMAGE
      || !orple_card_depends_on (viewed->card, card))
    orple_session_view (session, 0, orple_image_after (diagram, card));
  viewer->painting.brush.tool = ORPLE_TOOL_BRUSH;
  if (g_str_equal (port != NULL ? port : card->name, MASK))
    orple_brushwork_dip (viewer, ORPLE_INK_WHITE);

  gtk_widget_grab_focus (GTK_WIDGET (viewer));

  const OrpleCard *painting = input == NULL ? orple_card_painted_by (diagram, card) : source;
  if (painting != NULL && orple_card_takes_strokes (painting)) {
    orple_brushwork_start (viewer, NULL, painting->name);
    return;
  }
  OrpleEdit *edit = orple_session_begin (viewer->session);
  orple_brushwork_start (viewer, edit,
                         input == NULL ? orple_edit_paint_input (edit, card)
                                       : orple_edit_paint_port (edit, input));
}

/* The brush may still be as it was for some other job. */
static void
dip_for (OrpleViewer *viewer, const OrpleCard *paint)
{
  const GPtrArray *wires = orple_session_diagram (viewer->session)->wires;
  if (orple_card_ink_frame (paint) != NULL)
    orple_brushwork_dip (viewer, ORPLE_INK_IMAGE);
  for (guint i = 0; i < wires->len; i++) {
    const OrpleSocket *wire = orple_socket_at (wires, i);
    if (wire->source->card == paint && g_str_equal (wire->name, MASK))
      orple_brushwork_dip (viewer, ORPLE_INK_WHITE);
  }
}

/* The plain white that a mask leaves on the brush would not show on a new sheet. */
static void
paint_anew (OrpleViewer *viewer)
{
  OrpleEdit *edit = orple_session_begin (viewer->session);
  orple_brushwork_start (viewer, edit, orple_edit_paint_anew (edit));
  const OrplePaintbrush brush = orple_brushwork_brush (viewer);
  if (brush.ink[ORPLE_INK_WHITE] == 1 && orple_colour_is_grey (brush.colour)
      && brush.colour.red == 1)
    orple_brushwork_dip (viewer, ORPLE_INK_ROCK);
}

static void
on_picked (OrpleViewer *viewer, const char *id, const char *detail)
{
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  const OrpleCard *card = orple_diagram_card (orple_session_diagram (viewer->session), id);
  const OrpleSocket *stacked = viewed != NULL ? orple_stack_before (viewed->card) : NULL;
  OrpleEdit *edit = NULL;
  if (g_str_equal (detail, ANEW)) {
    paint_anew (viewer);
  } else if (card == NULL || viewed == NULL) {
    return;
  } else if (g_str_equal (detail, OVER)) {
    edit = orple_session_begin (viewer->session);
    orple_brushwork_start (viewer, edit, orple_edit_paint_over (edit, viewed));
  } else if (g_str_equal (detail, FROM_FRAME) && stacked != NULL) {
    edit = orple_session_begin (viewer->session);
    orple_brushwork_dip (viewer, ORPLE_INK_IMAGE);
    orple_brushwork_start (viewer, edit, orple_edit_paint_from_frame (edit, viewed, stacked));
  } else if (g_str_equal (detail, IN_NODE)) {
    dip_for (viewer, card);
    orple_brushwork_start (viewer, NULL, id);
  } else {
    orple_viewer_paint_port (viewer, card, g_str_equal (detail, INPUT) ? NULL : detail);
  }
}

/* Takes `title`. */
static void
add (OrplePicker *picker, char *title, const char *subtitle, const OrpleCard *card,
     const char *detail)
{
  orple_picker_add (picker, (OrplePick){ title, subtitle, NULL, card->name, detail });
  g_free (title);
}

static void
add_paintings (OrplePicker *picker, const GPtrArray *upstream)
{
  for (guint i = 0; i < upstream->len; i++) {
    const OrpleCard *card = orple_card_at (upstream, i);
    if (!orple_card_takes_strokes (card))
      continue;
    g_autofree char *count = orple_describe_strokes (orple_card_count_strokes (card));
    add (picker, g_strdup_printf (_ ("Paint in %s"), card->name), count, card, IN_NODE);
  }
}

/* A mask that comes from an input of the graph is offered as that input. */
static void
add_masks (OrplePicker *picker, const OrpleDiagram *diagram, const GPtrArray *upstream)
{
  const char *subtitle = _ ("This picture stays in view");
  for (guint i = 0; i < upstream->len; i++) {
    const OrpleCard *card = orple_card_at (upstream, i);
    const OrpleSocket *mask = orple_card_input (card, MASK);
    if (card->kind == ORPLE_CARD_INPUT && g_str_equal (card->name, MASK)
        && orple_socket_at (card->outputs, 0)->type == ORPLE_TYPE_IMAGE
        && orple_card_painted_by (diagram, card) == NULL)
      add (picker, g_strdup (_ ("Paint the mask")), subtitle, card, INPUT);
    else if (mask != NULL && mask->type == ORPLE_TYPE_IMAGE
             && (mask->source == NULL || mask->source->card->inputs->len == 0)
             && (mask->source == NULL || mask->source->card->kind == ORPLE_CARD_NODE
                 || !g_str_equal (mask->source->card->name, MASK)))
      add (picker, g_strdup_printf (_ ("Paint the mask of %s"), card->name), subtitle, card, MASK);
  }
}

/* The likeliest comes first, where Enter takes it. */
void
orple_brushwork_offer (OrpleViewer *viewer, GtkWidget *parent)
{
  const OrpleSocket *viewed = orple_session_viewed (viewer->session, 0);
  if (viewed == NULL) {
    on_picked (viewer, NULL, ANEW);
    return;
  }
  if (viewed->type != ORPLE_TYPE_IMAGE) {
    orple_session_say (viewer->session, _ ("Only an image can be painted on; click one first"));
    return;
  }

  const OrpleCard *card = viewed->card;
  g_autoptr (GPtrArray) upstream = orple_card_upstream (card);
  OrplePicker *picker = orple_picker_new (_ ("Where to paint"));
  add_paintings (picker, upstream);
  add_masks (picker, orple_session_diagram (viewer->session), upstream);
  if (orple_stack_before (card) != NULL)
    add (picker, g_strdup (_ ("Retouch from a frame")), _ ("Paints with one frame of the stack"),
         card, FROM_FRAME);
  add (picker, g_strdup_printf (_ ("Paint over %s"), card->name), _ ("Adds a paint node after it"),
       card, OVER);
  add (picker, g_strdup (_ ("Start a new painting")), _ ("On a white sheet"), card, ANEW);
  g_signal_connect_object (picker, "picked", G_CALLBACK (on_picked), viewer, G_CONNECT_SWAPPED);
  const OrplePoint focus = orple_navigator_focus (&viewer->navigator);
  orple_pop_up (GTK_POPOVER (picker), parent, parent == GTK_WIDGET (viewer) ? &focus : NULL);
}
