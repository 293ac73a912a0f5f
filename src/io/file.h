/* A source file as it was at one moment. It holds no descriptor, so a graph can have thousands. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct {
  int64_t device, inode, size;
  int64_t modified, changed; /* in nanoseconds */
} OrpleFileStamp;

typedef struct {
  char *path;
  OrpleFileStamp stamp;
  GBytes *identity; /* differs once the content does */
} OrpleFile;

/* Returns an open descriptor, or -1. Clear `file` whatever the outcome. */
int orple_file_init (OrpleFile *file, const char *path, GError **error);
void orple_file_clear (OrpleFile *file);

/* These fail if the file is no longer what it was. Any thread may call them. */
int orple_file_reopen (const OrpleFile *file, GError **error);
gboolean orple_file_verify (const OrpleFile *file, int fd, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (OrpleFile, orple_file_clear)
