#include "ui/card-draw.h"

#include "edit/paint.h"

enum { RADIUS = 7, INSET = 10, SOCKET_RADIUS = 5, TIME_WIDTH = 46, ERROR_LINES = 4, CHECK = 7 };

/* Below these zooms, text could not be read and sockets not be hit. */
#define LEAST_ZOOM_FOR_TITLES 0.3
#define LEAST_ZOOM_FOR_DETAIL 0.42

static const GdkRGBA white = { 1, 1, 1, 1 };

GdkRGBA
orple_card_colour (const OrpleDiagram *diagram, const OrpleCard *card)
{
  static const GdkRGBA families[] = {
    { 0.16F, 0.50F, 0.36F, 1 }, { 0.50F, 0.29F, 0.64F, 1 }, { 0.19F, 0.42F, 0.72F, 1 },
    { 0.70F, 0.39F, 0.11F, 1 }, { 0.68F, 0.25F, 0.36F, 1 }, { 0.13F, 0.49F, 0.56F, 1 },
    { 0.52F, 0.37F, 0.24F, 1 }, { 0.66F, 0.25F, 0.56F, 1 }, { 0.27F, 0.47F, 0.45F, 1 },
    { 0.62F, 0.30F, 0.22F, 1 }, { 0.55F, 0.44F, 0.12F, 1 }, { 0.20F, 0.40F, 0.50F, 1 },
    { 0.36F, 0.46F, 0.20F, 1 },
  };
  static const GdkRGBA graph = { 0.33F, 0.36F, 0.55F, 1 };
  static const GdkRGBA plain = { 0.40F, 0.40F, 0.44F, 1 };
  if (card->kind != ORPLE_CARD_NODE || orple_node_is_bypassed (card->tree))
    return plain;

  const OrpleNodeFamily *all = orple_library_registry (diagram->library)->families;
  for (gsize i = 0; card->signature.type != NULL && all[i].title != NULL; i++) {
    for (const OrpleNodeType *const *type = all[i].types; *type != NULL; type++) {
      if (*type == card->signature.type)
        return families[i % G_N_ELEMENTS (families)];
    }
  }
  return card->signature.graph != NULL ? graph : plain;
}

/* Images are discs, stacks taller, points rings, lines slanting bars, pyramids diamonds, tables
 * squares with a rule, and values squares. */
void
orple_draw_socket (const OrpleDrawing *drawing, const OrpleSocket *socket, double radius)
{
  const OrplePoint position = orple_socket_position (socket);
  const gboolean is_disc = socket->type == ORPLE_TYPE_IMAGE || socket->type == ORPLE_TYPE_STACK
                           || socket->type == ORPLE_N_TYPES
                           || orple_type_has_features (socket->type);
  const gboolean is_bar = socket->type == ORPLE_TYPE_LINES;
  const double half = is_bar ? radius / 2 : is_disc ? radius : radius - 0.5;
  const double extra = is_bar ? radius : socket->type == ORPLE_TYPE_STACK ? 3 : 0;
  const OrpleBox box = { -half, -half - extra, 2 * half, 2 * (half + extra) };

  gtk_snapshot_save (drawing->snapshot);
  gtk_snapshot_translate (drawing->snapshot,
                          &GRAPHENE_POINT_INIT ((float) position.x, (float) position.y));
  if (socket->type == ORPLE_TYPE_PYRAMID || is_bar)
    gtk_snapshot_rotate (drawing->snapshot, 45);
  orple_draw_box (drawing, orple_box_grow (box, 1.5), is_disc ? half + 1.5 : 0,
                  drawing->palette->card);
  orple_draw_box (drawing, box, is_disc ? half : 0, orple_type_colour (socket->type));
  if (socket->type == ORPLE_TYPE_POINTS)
    orple_draw_box (drawing, orple_box_grow (box, -0.6 * half), 0.4 * half, drawing->palette->card);
  else if (socket->type == ORPLE_TYPE_TABLE)
    orple_draw_box (drawing, (OrpleBox){ -half, -0.75, 2 * half, 1.5 }, 0, drawing->palette->card);
  gtk_snapshot_restore (drawing->snapshot);
}

static void
draw_picture (const OrpleDrawing *drawing, const OrpleCard *card, const OrpleCardState *state)
{
  const OrpleBox well
    = { card->box.x, card->box.y + ORPLE_CARD_HEADER, card->box.width, ORPLE_CARD_PICTURE };
  orple_draw_box (drawing, well, 0, drawing->palette->well);
  if (state->thumbnail == NULL)
    return;

  const double width = gdk_texture_get_width (state->thumbnail);
  const double height = gdk_texture_get_height (state->thumbnail);
  const double scale = MIN (well.width / width, well.height / height);
  const OrpleBox box
    = { well.x + (well.width - width * scale) / 2, well.y + (well.height - height * scale) / 2,
        width * scale, height * scale };
  const graphene_rect_t bounds = orple_graphene_rect (box);
  if (orple_has_alpha (state->facts.info.channels) && drawing->zoom >= LEAST_ZOOM_FOR_DETAIL)
    orple_snapshot_checks (drawing->snapshot, box, CHECK);
  gtk_snapshot_append_texture (drawing->snapshot, state->thumbnail, &bounds);
}

static char *
describe_time (double seconds)
{
  if (seconds >= 1)
    return g_strdup_printf (_ ("%.1f s"), seconds);
  return g_strdup_printf (seconds < 0.01 ? _ ("%.1f ms") : _ ("%.0f ms"), seconds * 1000);
}

static void
draw_title (const OrpleDrawing *drawing, const OrpleCard *card, const OrpleCardState *state)
{
  const gboolean is_number = state->facts.has_number && card->kind == ORPLE_CARD_NODE;
  const gboolean has_time
    = (is_number || state->facts.seconds > 0) && drawing->zoom >= LEAST_ZOOM_FOR_DETAIL;
  const OrpleBox line
    = { card->box.x + INSET, card->box.y, card->box.width - 2 * INSET, ORPLE_CARD_HEADER };
  const OrpleBox title
    = { line.x, line.y, line.width - (has_time ? TIME_WIDTH - INSET / 2.0 : 0), line.height };
  orple_draw_text (drawing, card->name, (OrpleTextFormat){ ORPLE_TEXT_TITLE }, title, white);

  g_autofree char *time = !has_time   ? NULL
                          : is_number ? g_strdup_printf ("%.4g", state->facts.number)
                                      : describe_time (state->facts.seconds);
  if (has_time)
    orple_draw_text (drawing, time, (OrpleTextFormat){ ORPLE_TEXT_SMALL, PANGO_ALIGN_RIGHT },
                     (OrpleBox){ line.x, line.y, line.width + 2, line.height },
                     orple_faded (white, 0.78F));
}

static OrpleBox
row_of (const OrpleSocket *socket)
{
  const OrpleBox box = socket->card->box;
  return (OrpleBox){ box.x + INSET + 2, orple_socket_position (socket).y - ORPLE_CARD_ROW / 2.0,
                     box.width - 2 * INSET - 4, ORPLE_CARD_ROW };
}

/* A lone output is labelled with what makes it, which says more than "image". */
static const char *
label_of_output (const OrpleDiagram *diagram, const OrpleSocket *output)
{
  const OrpleCard *card = output->card;
  if (card->kind == ORPLE_CARD_INPUT)
    return _ ("input");
  if (card->outputs->len > 1)
    return output->name;
  if (orple_node_is_bypassed (card->tree))
    return _ ("bypassed");
  return orple_card_is_group (diagram, card) ? _ ("group")
                                             : orple_tree_get_text (card->tree, "type");
}

static void
draw_rows (const OrpleDrawing *drawing, const OrpleDiagram *diagram, const OrpleCard *card)
{
  for (guint i = 0; i < card->inputs->len; i++) {
    const OrpleSocket *input = orple_socket_at (card->inputs, i);
    orple_draw_text (drawing, input->name, (OrpleTextFormat){ 0 }, row_of (input),
                     drawing->palette->ink);
    orple_draw_socket (drawing, input, SOCKET_RADIUS);
  }

  const guint n_strokes = orple_card_takes_strokes (card) && !orple_node_is_bypassed (card->tree)
                            ? orple_card_count_strokes (card)
                            : 0;
  for (guint i = 0; i < card->outputs->len; i++) {
    const OrpleSocket *output = orple_socket_at (card->outputs, i);
    OrpleBox row = row_of (output);
    const double taken = i < card->inputs->len
                           ? orple_measure_text (drawing, orple_socket_at (card->inputs, i)->name,
                                                 (OrpleTextFormat){ 0 }, row.width)
                                 .width
                               + 4
                           : 0;
    row = (OrpleBox){ row.x + taken, row.y, row.width - taken, row.height };
    g_autofree char *count
      = n_strokes > 0 && card->outputs->len == 1 ? orple_describe_strokes (n_strokes) : NULL;
    orple_draw_text (drawing, count != NULL ? count : label_of_output (diagram, output),
                     (OrpleTextFormat){ 0, PANGO_ALIGN_RIGHT }, row, drawing->palette->dim);
    orple_draw_socket (drawing, output, SOCKET_RADIUS);

    const OrplePoint at = orple_socket_position (output);
    if (output->result != NULL)
      orple_draw_bubble (
        drawing, output->result, (OrpleTextFormat){ ORPLE_TEXT_SMALL },
        (OrpleBox){ at.x + INSET, at.y - ORPLE_CARD_ROW / 2.0, ORPLE_CARD_OVERHANG - INSET },
        (GdkRGBA){ 0.36F, 0.36F, 0.4F, 1 });
  }
}

/* Marks what is in the viewer, and a card that carries a note. */
static void
draw_marks (const OrpleDrawing *drawing, OrpleSession *session, const OrpleCard *card)
{
  const OrpleBox corner = { card->box.x + 4, card->box.y + ORPLE_CARD_HEADER + 4, card->box.width };
  const gboolean is_wiping = orple_session_viewed (session, 1) != NULL;
  for (int side = ORPLE_N_SIDES - 1; side >= 0; side--) {
    const OrpleSocket *viewed = orple_session_viewed (session, side);
    if (viewed != NULL && viewed->card == card && card->has_picture)
      orple_draw_bubble (drawing,
                         !is_wiping  ? "◉"
                         : side == 0 ? "A"
                                     : "B",
                         (OrpleTextFormat){ ORPLE_TEXT_SMALL }, corner, drawing->palette->accent);
  }

  if (orple_session_warnings (session, card) != NULL)
    orple_draw_bubble (drawing, "!", (OrpleTextFormat){ ORPLE_TEXT_TITLE },
                       (OrpleBox){ corner.x + corner.width - 26, corner.y, corner.width },
                       (GdkRGBA){ 0.8F, 0.5F, 0, 1 });

  const char *note = orple_tree_get_text (card->tree, "note");
  const OrpleBox below
    = { card->box.x + 2, card->box.y + card->box.height + 3, card->box.width - 4 };
  if (note != NULL && orple_session_error (session, card->name) == NULL)
    orple_draw_text (drawing, note, (OrpleTextFormat){ ORPLE_TEXT_SMALL, .lines = 2 }, below,
                     drawing->palette->dim);
}

static void
draw_node (const OrpleDrawing *drawing, OrpleSession *session, const OrpleCard *card)
{
  const OrpleDiagram *diagram = orple_session_diagram (session);
  const OrpleCardState *state = orple_session_state (session, card->name);
  const OrpleBox box = card->box;
  const GdkRGBA colour = orple_card_colour (diagram, card);

  if (drawing->zoom >= LEAST_ZOOM_FOR_TITLES)
    orple_draw_box (drawing, (OrpleBox){ box.x - 1, box.y + 2, box.width + 2, box.height + 2 },
                    RADIUS + 2, drawing->palette->shadow);
  orple_draw_box (drawing, (OrpleBox){ box.x, box.y + RADIUS, box.width, box.height - RADIUS },
                  RADIUS, drawing->palette->card);
  orple_draw_box (drawing, (OrpleBox){ box.x, box.y, box.width, ORPLE_CARD_HEADER }, RADIUS,
                  colour);
  orple_draw_box (
    drawing, (OrpleBox){ box.x, box.y + RADIUS, box.width, ORPLE_CARD_HEADER - RADIUS }, 0, colour);
  if (card->has_picture)
    draw_picture (drawing, card, state);
  if (drawing->zoom >= LEAST_ZOOM_FOR_TITLES)
    draw_title (drawing, card, state);
}

static void
draw_grip (const OrpleDrawing *drawing, OrpleBox box)
{
  for (int i = 0; i < 3; i++)
    orple_draw_box (drawing,
                    (OrpleBox){ box.x + box.width - 7 - 5 * (i == 1),
                                box.y + box.height - 7 - 5 * (i == 2), 2, 2 },
                    0, drawing->palette->dim);
}

static void
draw_remark (const OrpleDrawing *drawing, const OrpleCard *card)
{
  enum { LINE = 17 };
  const OrpleBox box = card->box;
  const gboolean is_frame = card->kind == ORPLE_CARD_FRAME;
  const char *text = orple_tree_get_text (card->tree, is_frame ? "title" : "text");
  const OrpleBox inside = orple_box_grow (box, -INSET);

  orple_draw_box (drawing, box, RADIUS,
                  is_frame ? orple_faded (drawing->palette->dim, 0.11F) : drawing->palette->note);
  if (text != NULL && is_frame)
    orple_draw_text (drawing, text, (OrpleTextFormat){ ORPLE_TEXT_TITLE },
                     (OrpleBox){ inside.x, box.y + 2, inside.width, ORPLE_CARD_HEADER },
                     drawing->palette->dim);
  else if (text != NULL && drawing->zoom >= LEAST_ZOOM_FOR_TITLES)
    orple_draw_text (drawing, text,
                     (OrpleTextFormat){ .lines = MAX ((int) inside.height / LINE, 2) }, inside,
                     drawing->palette->ink);
  draw_grip (drawing, box);
}

void
orple_draw_card (const OrpleDrawing *drawing, OrpleSession *session, const OrpleCard *card)
{
  const gboolean is_remark = card->kind < ORPLE_CARD_INPUT;
  if (is_remark)
    draw_remark (drawing, card);
  else
    draw_node (drawing, session, card);

  const double pixel = 1 / MIN (drawing->zoom, 1);
  if (orple_session_is_selected (session, card))
    orple_draw_outline (drawing, card->box, RADIUS, 2 * pixel, drawing->palette->accent);
  else if (orple_session_error (session, card->name) != NULL)
    orple_draw_outline (drawing, card->box, RADIUS, 1.5 * pixel, drawing->palette->error);
  else if (drawing->zoom >= LEAST_ZOOM_FOR_TITLES)
    orple_draw_outline (drawing, card->box, RADIUS, 1, drawing->palette->border);

  if (!is_remark && drawing->zoom >= LEAST_ZOOM_FOR_DETAIL) {
    draw_rows (drawing, orple_session_diagram (session), card);
    draw_marks (drawing, session, card);
  }
}

void
orple_draw_card_error (const OrpleDrawing *drawing, OrpleSession *session, const OrpleCard *card)
{
  const char *error = orple_session_error (session, card->name);
  if (error == NULL || drawing->zoom < LEAST_ZOOM_FOR_DETAIL)
    return;

  /* A node that cannot be computed has no picture, which leaves room. */
  g_autofree char *sentence = orple_as_sentence (error);
  const OrpleBox box = card->box;
  const double top = card->has_picture ? box.y + ORPLE_CARD_HEADER + 3 : box.y + box.height + 4;
  orple_draw_bubble (drawing, sentence, (OrpleTextFormat){ ORPLE_TEXT_SMALL, .lines = ERROR_LINES },
                     (OrpleBox){ box.x + 4, top, box.width - 8 }, drawing->palette->error);
}
