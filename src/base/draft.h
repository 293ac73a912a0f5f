/* A file being written that appears whole or not at all.
 *
 * Bytes go to a nameless file in the target's folder, which takes the target's place on commit.
 * So not even SIGKILL harms an existing file. Use a draft from one thread at a time. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct OrpleDraft OrpleDraft;

/* A symbolic link is followed, and a file that is replaced keeps its permissions. */
OrpleDraft *orple_draft_new (const char *path, GError **error);
/* Standard output, to which bytes can only be appended, and go at once. */
OrpleDraft *orple_draft_new_output (void);
/* Throws the draft away, unless it was committed. */
void orple_draft_free (OrpleDraft *draft);

const char *orple_draft_path (const OrpleDraft *draft);
int64_t orple_draft_size (const OrpleDraft *draft);

gboolean orple_draft_write (OrpleDraft *draft, const guint8 *bytes, gsize length, int64_t offset,
                            GError **error);
gboolean orple_draft_append (OrpleDraft *draft, const guint8 *bytes, gsize length, GError **error);
gboolean orple_draft_commit (OrpleDraft *draft, GError **error);
/* Commits a file with the drafts of those that belong to it, such as the parts of a shapefile. No
 * system call renames several files. So while any of those changes, the main file is missing, and
 * the old files wait as ".orple-*" with their suffixes. A failure puts them back. */
gboolean orple_draft_commit_set (OrpleDraft *draft, const GPtrArray *sidecars, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (OrpleDraft, orple_draft_free)
