/* Which channels of an OpenEXR file make up the image, and how their samples become pixels. */
#pragma once

#include <openexr.h>

#include "io/profile.h"
#include "io/reader.h"

enum { ORPLE_EXR_MOST_CHANNELS = 4 };

typedef struct {
  const exr_attr_chlist_t *list; /* borrowed from the context */
  int n;
  int indices[ORPLE_EXR_MOST_CHANNELS]; /* in the list; -1 for a colour that is missing */
  gboolean is_data;
  gboolean has_chroma; /* the colours are RY, Y and BY */
  double weights[3];   /* of red, green and blue in Y */
} OrpleExrChannels;

/* FALSE if they make up no image. */
gboolean orple_exr_channels_init (OrpleExrChannels *channels, const exr_attr_chlist_t *list,
                                  const OrplePrimaries *primaries);

/* Where one channel is decoded to. */
typedef struct {
  OrpleRect rect; /* in the file's coordinates, divided by `sampling` */
  OrpleSize sampling;
  float *first;
  ptrdiff_t across, down; /* in floats */
} OrpleExrPlane;

/* Gathers chunks into the pixels of one rectangle. */
typedef struct {
  const OrpleExrChannels *channels;
  OrpleRows rows;  /* in the file's coordinates */
  OrpleRect reach; /* every chunk that meets it has to be added */
  OrpleExrPlane planes[ORPLE_EXR_MOST_CHANNELS];
} OrpleExrCanvas;

/* `rows` lies in the data window. */
void orple_exr_canvas_init (OrpleExrCanvas *canvas, const OrpleExrChannels *channels,
                            OrpleRect data, const OrpleRows *rows);
void orple_exr_canvas_clear (OrpleExrCanvas *canvas);
/* `bytes` is the chunk at `rect`, decompressed. FALSE if there are not as many as it needs. */
gboolean orple_exr_canvas_add (const OrpleExrCanvas *canvas, OrpleRect rect, const guint8 *bytes,
                               uint64_t length);
void orple_exr_canvas_finish (const OrpleExrCanvas *canvas);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleExrCanvas, orple_exr_canvas_clear)
