/* The files of a folder or of a zip, by their paths within it. Nothing is ever unpacked to disk, so a path in
 * a zip is only a name. Reading is thread-safe. */
#ifndef TX_ARCHIVE_H
#define TX_ARCHIVE_H

#include "util/file.h"

#include <jansson.h>

#define TX_MOST_ARCHIVED_FILES 500000

typedef struct tx_archive tx_archive;

/* With `zipped`, the zip is those bytes, which must outlive the archive. Destroy it whatever this returns. */
tx_status tx_archive_open(const char *path, const tx_bytes *zipped, tx_archive **out, tx_error *error);
void tx_archive_destroy(tx_archive **archive);

/* An object whose keys are the paths, with / between folders. Hidden files and deep ones are left out. */
json_t *tx_archive_files(const tx_archive *archive);

/* For messages. */
tx_path tx_archive_path(const tx_archive *archive, const char *file);

/* As tx_file_read. */
tx_status tx_archive_read(tx_archive *archive, const char *file, size_t limit, tx_bytes *out,
                          tx_error *error);

/* Writes all the files of a folder as a zip, which must be outside it. */
bool tx_archive_pack(const char *folder, const char *path);

#endif
