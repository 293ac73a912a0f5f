/* Turns clicks and drags on the picture into edits of a sketch. */
#include "maps/reproject.h"
#include "ui/viewer-private.h"

/* On the screen. */
enum { REACH = 7, LEAST_TRAVEL = 4 };
#define TOLERANCE 0.9
#define GRAIN 0.25

#define METRES_A_DEGREE 111000.0

/* A line or a vertex on its way to the system of its sketch. */
typedef struct {
  char *card;
  OrpleGrip grip; /* not set for a new line, but with its kind */
  OrpleFeatures *features;
  OrpleCrs crs;
  double grain;
} Errand;

const OrpleCard *
orple_viewer_breakable (const OrpleViewer *viewer)
{
  const OrpleCard *card
    = viewer->overlay != NULL
        ? orple_diagram_card (orple_session_diagram (viewer->session), viewer->overlay->breakable)
        : NULL;
  return card != NULL && orple_card_takes_breaks (card) ? card : NULL;
}

/* 0 while the overlay is older than the sketch. */
static guint
count_drawn (const OrpleCard *sketch, const OrpleFeatures *features)
{
  g_autoptr (GArray) lengths = orple_sketch_lengths (sketch);
  if (lengths->len > features->starts->len)
    return 0;
  for (guint i = 0; i < lengths->len; i++) {
    if (orple_features_line (features, features->starts->len - lengths->len + i).n
        != g_array_index (lengths, guint, i))
      return 0;
  }
  return lengths->len;
}

void
orple_pen_follow (OrpleViewer *viewer)
{
  OrplePen *pen = &viewer->pen;
  const OrpleCard *card = orple_viewer_breakable (viewer);
  for (OrpleBreak kind = 0; kind < ORPLE_N_BREAKS; kind++) {
    pen->wires[kind] = NULL;
    for (guint i = 0; card != NULL && i < viewer->overlay->marks->len; i++) {
      const OrpleMarks *marks = &g_array_index (viewer->overlay->marks, OrpleMarks, i);
      if (pen->wires[kind] == NULL && marks->kind == orple_mark_of_break (kind)
          && g_strcmp0 (marks->card, card->name) == 0)
        pen->wires[kind] = marks;
    }
    const OrpleCard *sketch = pen->wires[kind] != NULL ? orple_card_sketch (card, kind) : NULL;
    pen->n_drawn[kind] = sketch != NULL ? count_drawn (sketch, pen->wires[kind]->features) : 0;
  }
  if (pen->chosen.line >= pen->n_drawn[pen->chosen.kind])
    pen->chosen.is_set = FALSE;
  if (card == NULL)
    orple_pen_choose (viewer, ORPLE_NO_PEN);
}

void
orple_pen_choose (OrpleViewer *viewer, OrplePenTool tool)
{
  OrplePen *pen = &viewer->pen;
  pen->tool = tool;
  pen->pressed = 0;
  pen->has_travelled = FALSE;
  pen->chosen.is_set = FALSE;
  g_array_set_size (pen->line, 0);
  g_clear_pointer (&pen->fresh, g_array_unref);
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

static OrplePoint
vertex_of (const GArray *line, guint index)
{
  return g_array_index (line, OrplePoint, index);
}

GArray *
orple_pen_line_of (const OrpleViewer *viewer, OrpleGrip grip)
{
  const OrplePen *pen = &viewer->pen;
  const OrpleFeatures *features = pen->wires[grip.kind]->features;
  const OrpleLine line
    = orple_features_line (features, features->starts->len - pen->n_drawn[grip.kind] + grip.line);
  const gboolean is_held = pen->has_travelled && pen->chosen.is_set && pen->chosen.kind == grip.kind
                           && pen->chosen.line == grip.line;
  GArray *points = g_array_sized_new (FALSE, FALSE, sizeof (OrplePoint), line.n);
  for (guint i = 0; i < line.n; i++) {
    const OrplePoint point = is_held && (int) i == pen->chosen.vertex
                               ? pen->held
                               : orple_geo_to_world (&viewer->overlay->geo, &line.vertices[i]);
    g_array_append_val (points, point);
  }
  return points;
}

OrpleGrip
orple_pen_grip_at (const OrpleViewer *viewer, OrplePoint at)
{
  const OrpleFlatCamera *camera = &viewer->navigator.camera;
  const OrplePoint point = orple_camera_to_world (camera, at);
  OrpleGrip on_vertex = { .vertex = -1 };
  OrpleGrip on_line = { .vertex = -1 };
  double to_vertex = REACH / camera->zoom;
  double to_line = to_vertex;
  for (OrpleBreak kind = 0; kind < ORPLE_N_BREAKS; kind++) {
    for (guint i = 0; i < viewer->pen.n_drawn[kind]; i++) {
      g_autoptr (GArray) line = orple_pen_line_of (viewer, (OrpleGrip){ TRUE, kind, i });
      for (guint j = 0; j < line->len; j++) {
        const OrplePoint own = vertex_of (line, j);
        const double near = hypot (own.x - point.x, own.y - point.y);
        const double along
          = orple_distance_to_segment (point, vertex_of (line, MAX (j, 1) - 1), own);
        on_vertex = near < to_vertex ? (OrpleGrip){ TRUE, kind, i, (int) j } : on_vertex;
        on_line = along < to_line ? (OrpleGrip){ TRUE, kind, i, -1 } : on_line;
        to_vertex = MIN (to_vertex, near);
        to_line = MIN (to_line, along);
      }
    }
  }
  return on_vertex.is_set ? on_vertex : on_line;
}

static void
free_errand (Errand *errand)
{
  g_free (errand->card);
  orple_features_unref (errand->features);
  g_free (errand);
}

static void
reproject (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Errand *errand = data;
  GError *error = NULL;
  g_autoptr (OrpleFeatures) moved = orple_features_in_crs (errand->features, errand->crs, &error);
  if (moved == NULL) {
    g_task_return_error (task, error);
    return;
  }
  GArray *line = g_array_new (FALSE, FALSE, sizeof (OrplePoint));
  for (guint i = 0; i < moved->vertices->len; i++) {
    const OrpleVertex *vertex = orple_features_vertex (moved, i);
    g_array_append_vals (line, &(OrplePoint){ vertex->x, vertex->y }, 1);
  }
  g_task_return_pointer (task, line, (GDestroyNotify) g_array_unref);
}

static void
on_reprojected (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autoptr (OrpleViewer) viewer = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (GArray) line = g_task_propagate_pointer (G_TASK (result), &error);
  const Errand *errand = g_task_get_task_data (G_TASK (result));
  const OrpleGrip grip = errand->grip;
  const OrpleDiagram *diagram
    = viewer->session != NULL ? orple_session_diagram (viewer->session) : NULL;
  const OrpleCard *card = diagram != NULL ? orple_diagram_card (diagram, errand->card) : NULL;
  if (card == NULL || !orple_card_takes_breaks (card))
    return;

  OrpleEdit *edit = orple_edit_new (diagram);
  const OrpleCard *sketch = orple_card_sketch (card, grip.kind);
  if (line != NULL && !grip.is_set)
    orple_edit_add_line (edit, card, grip.kind, line, errand->grain, &error);
  else if (line != NULL && line->len > 0 && sketch != NULL)
    orple_edit_move_vertex (edit, sketch, grip.line, (guint) grip.vertex, vertex_of (line, 0),
                            errand->grain);
  if (error == NULL) {
    orple_session_commit (viewer->session, edit, NULL);
    return;
  }
  orple_session_give_up (viewer->session, edit, error);
  g_clear_pointer (&viewer->pen.fresh, g_array_unref);
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

static double
metres_in (OrpleCrs crs)
{
  return crs.is_degrees ? METRES_A_DEGREE : crs.metres > 0 ? crs.metres : 1;
}

/* A sketch that follows a file has the coordinates of that, which need not be the map's. */
static void
send (OrpleViewer *viewer, OrpleGrip grip, const OrplePoint *points, guint n)
{
  const OrpleGeo *geo = &viewer->overlay->geo;
  const OrpleMarks *wire = viewer->pen.wires[grip.kind];
  const OrpleCrs crs
    = wire != NULL && wire->crs.wkt != NULL && geo->crs.wkt != NULL ? wire->crs : geo->crs;
  const double pixel = MIN (fabs (geo->dx), fabs (geo->dy)) / MAX (orple_viewer_zoom (viewer), 1);
  const Errand errand
    = { g_strdup (viewer->overlay->breakable), grip, orple_features_new (geo->crs), crs,
        GRAIN * pixel * metres_in (geo->crs) / metres_in (crs) };
  for (guint i = 0; i < n; i++) {
    const OrplePoint place = orple_geo_from_world (geo, points[i]);
    orple_features_add (errand.features, (OrpleVertex){ place.x, place.y, NAN, NAN });
  }

  g_autoptr (GTask) task = g_task_new (NULL, NULL, on_reprojected, g_object_ref (viewer));
  g_task_set_task_data (task, g_memdup2 (&errand, sizeof errand), (GDestroyNotify) free_errand);
  g_task_run_in_thread (task, reproject);
}

/* Takes `line`. */
static void
keep_fresh (OrplePen *pen, GArray *line, OrpleBreak kind)
{
  g_clear_pointer (&pen->fresh, g_array_unref);
  pen->fresh = line;
  pen->fresh_kind = kind;
}

void
orple_pen_finish (OrpleViewer *viewer)
{
  OrplePen *pen = &viewer->pen;
  if (pen->line->len < 2)
    return;
  send (viewer, (OrpleGrip){ .kind = (OrpleBreak) pen->tool }, (OrplePoint *) pen->line->data,
        pen->line->len);
  keep_fresh (pen, g_array_copy (pen->line), (OrpleBreak) pen->tool);
  g_array_set_size (pen->line, 0);
  pen->pressed = 0;
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

static gboolean
is_near (const OrpleViewer *viewer, OrplePoint a, OrplePoint b)
{
  return hypot (a.x - b.x, a.y - b.y) * viewer->navigator.camera.zoom < REACH;
}

/* A click on the last vertex ends the line, as the second of a double click does; and one on the
 * first closes it. */
void
orple_pen_press (OrpleViewer *viewer, OrplePoint at)
{
  OrplePen *pen = &viewer->pen;
  const OrplePoint point = orple_camera_to_world (&viewer->navigator.camera, at);
  const guint n = pen->line->len;
  pen->has_travelled = FALSE;
  if (pen->tool == ORPLE_NO_PEN)
    return;

  if (pen->tool == ORPLE_PEN_ADJUST) {
    pen->chosen = orple_pen_grip_at (viewer, at);
  } else if (n > 0 && is_near (viewer, point, vertex_of (pen->line, n - 1))) {
    pen->pressed = n;
    orple_pen_finish (viewer);
  } else if (n > 2 && is_near (viewer, point, vertex_of (pen->line, 0))) {
    const OrplePoint first = vertex_of (pen->line, 0);
    g_array_append_val (pen->line, first);
    orple_pen_finish (viewer);
  } else {
    g_array_append_val (pen->line, point);
    pen->pressed = n + 1;
  }
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

gboolean
orple_pen_drag (OrpleViewer *viewer, OrplePoint at)
{
  OrplePen *pen = &viewer->pen;
  if (pen->tool == ORPLE_NO_PEN
      || (pen->tool == ORPLE_PEN_ADJUST && (!pen->chosen.is_set || pen->chosen.vertex < 0)))
    return FALSE;
  pen->has_travelled |= hypot (viewer->dragged.x, viewer->dragged.y) >= LEAST_TRAVEL;
  pen->held = orple_camera_to_world (&viewer->navigator.camera, at);
  if (pen->has_travelled && pen->pressed > 0)
    g_array_append_val (pen->line, pen->held);
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
  return TRUE;
}

/* A line that was begun by dragging ends with it. */
void
orple_pen_release (OrpleViewer *viewer)
{
  OrplePen *pen = &viewer->pen;
  if (pen->has_travelled && pen->chosen.is_set && pen->chosen.vertex >= 0) {
    keep_fresh (pen, orple_pen_line_of (viewer, pen->chosen), pen->chosen.kind);
    send (viewer, pen->chosen, &pen->held, 1);
  } else if (pen->has_travelled && pen->pressed > 0) {
    orple_line_simplify (pen->line, pen->pressed - 1, TOLERANCE / viewer->navigator.camera.zoom);
    if (pen->pressed == 1)
      orple_pen_finish (viewer);
  }
  pen->has_travelled = FALSE;
  pen->pressed = 0;
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}

void
orple_pen_cancel (OrpleViewer *viewer)
{
  const OrplePen *pen = &viewer->pen;
  orple_pen_choose (viewer, pen->line->len > 0 || pen->has_travelled ? pen->tool : ORPLE_NO_PEN);
  g_signal_emit_by_name (viewer, "updated");
}

void
orple_pen_erase (OrpleViewer *viewer)
{
  OrplePen *pen = &viewer->pen;
  if (pen->line->len > 0 && pen->pressed == 0) {
    g_array_set_size (pen->line, pen->line->len - 1);
  } else if (pen->chosen.is_set) {
    OrpleEdit *edit = orple_session_begin (viewer->session);
    orple_edit_remove_line (edit,
                            orple_card_sketch (orple_viewer_breakable (viewer), pen->chosen.kind),
                            pen->chosen.line);
    orple_pen_choose (viewer, pen->tool);
    orple_session_commit (viewer->session, edit, NULL);
  }
  gtk_widget_queue_draw (GTK_WIDGET (viewer));
}
