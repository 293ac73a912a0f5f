/* Shared by the files of the window. */
#pragma once

#include "edit/autosave.h"
#include "preview/export-order.h"
#include "ui/session.h"
#include "ui/window.h"

typedef void OrpleSequel (OrpleWindow *window);
typedef struct OrpleExporter OrpleExporter;

struct _OrpleWindow {
  AdwApplicationWindow parent;
  GSettings *settings;
  OrpleEngine *engine;
  AdwToastOverlay *toasts;
  AdwToast *toast; /* the one that is showing, or NULL */
  AdwWindowTitle *title;
  GtkWidget *tools[2]; /* at either end of the header bar, for a document only */
  GtkWidget *progress;
  GMenu *recent;

  /* With a document. */
  OrpleSession *session;
  GtkWidget *canvas, *viewer, *ruler, *inspector;
  OrpleAutosave *autosave;
  guint autosave_timer;
  gboolean has_failed_to_autosave;
  gboolean may_close;
  OrpleSequel *after_saving;

  OrpleGoods goods;        /* that were exported last */
  OrpleExportOrder export; /* the last choices */
  gboolean has_exported;   /* so that its path is the user's own */
  gboolean exports_all_frames;
  OrpleExporter *exporter; /* while it runs */
};

/* window.c */
/* Takes both. Returns the window that they are in. */
OrpleWindow *orple_window_show_document (OrpleWindow *window, OrpleDocument *document,
                                         OrpleAutosave *autosave);
/* Briefly. */
void orple_window_say (OrpleWindow *window, const char *message);
/* In a dialog, for what must not be missed. */
void orple_window_complain (OrpleWindow *window, const char *heading, const char *message);
/* The document's name, without a suffix. */
char *orple_window_document_name (OrpleWindow *window);
/* Takes a value that is still being typed. */
void orple_window_finish_typing (OrpleWindow *window);

/* window-header.c */
GtkWidget *orple_window_header_new (OrpleWindow *window);

/* window-files.c */
void orple_window_choose_to_open (OrpleWindow *window);
/* `sequel`, which may be NULL, runs if that succeeds. */
void orple_window_save (OrpleWindow *window, gboolean asks_where, OrpleSequel *sequel);
/* For a path from a chooser, which has asked about replacing it, but not about it with `suffix`
 * added. That may be NULL. */
typedef void OrpleWrite (OrpleWindow *window, const char *path);
void orple_window_write_as (OrpleWindow *window, const char *path, const char *suffix,
                            OrpleWrite *write);
/* Calls `write` if the user agrees. */
void orple_window_ask_to_replace (OrpleWindow *window, const char *path, const char *message,
                                  OrpleWrite *write);
gboolean orple_window_confirm_closing (OrpleWindow *window);
void orple_window_schedule_autosave (OrpleWindow *window);
void orple_window_list_recent (OrpleWindow *window);

/* window-export.c */
void orple_window_ask_to_export (OrpleWindow *window);
void orple_window_copy_command (OrpleWindow *window);

/* window-exporter.c */
void orple_window_cancel_export (OrpleWindow *window);
void orple_window_start_export (OrpleWindow *window);

/* window-preset.c */
void orple_window_ask_for_preset (OrpleWindow *window);
