/* Whole files in and out. A file that is written appears complete or not at all. */
#ifndef TX_FILE_H
#define TX_FILE_H

#include "conformance/case/case_codec.h"

#include <limits.h>
#include <stdio.h>

#define TX_MAX_TEXT_BYTES ((size_t)512 << 20)

typedef struct tx_path {
    char text[PATH_MAX];
} tx_path;

/* A path too long to hold comes back as one that every system call refuses as too long. */
tx_path tx_path_format(const char *format, ...) TX_PRINTF(1, 2);

/* `name` if it is absolute, else `name` in the folder that holds `file`. */
tx_path tx_path_beside(const char *file, const char *name);

/* Whether the path ends with the suffix, in any letter case. */
bool tx_path_ends_with(const char *path, const char *suffix);

/* One path component made from any name. Names that had to change get a hash, so they stay distinct. */
tx_path tx_path_component(const char *name);

typedef enum tx_file_kind {
    TX_FILE_ABSENT,
    TX_FILE_REGULAR,
    TX_FILE_FOLDER,
    TX_FILE_STREAM, /* a pipe or a device */
} tx_file_kind;

/* Both follow links. */
tx_file_kind tx_file_kind_of(const char *path);
bool tx_file_exists(const char *path);

/* Equal for all the paths of one file. Empty if there is none. */
typedef struct tx_file_identity {
    char text[40];
} tx_file_identity;

tx_file_identity tx_file_identity_of(const char *path);

/* Where a path leads if it is a link, whether or not anything is there yet. */
tx_path tx_path_target(const char *path);

/* A file that cannot be read, or is over `limit`, is TX_INVALID. The bytes are followed by a NUL. */
tx_status tx_file_read(const char *path, size_t limit, tx_bytes *out, tx_error *error);

/* Writes through a temporary file and a rename, making the folders on the way. A link stays, and its
 * target is written. For a file that may be a user's, see output.h. */
tx_status tx_file_write(const char *path, const void *data, size_t size, tx_error *error);

/* Whether a file's name is that of such a temporary file, which a kill can leave behind. */
bool tx_is_temporary_name(const char *name);

/* The same for text that `print` writes to a stream. */
typedef void tx_printer(FILE *stream, const void *subject);
tx_status tx_file_print(const char *path, tx_printer *print, const void *subject, tx_error *error);

/* The caller frees the text. */
tx_status tx_print_to_memory(tx_printer *print, const void *subject, tx_bytes *out, tx_error *error);

tx_status tx_folder_make(const char *path, tx_error *error);

/* Removes a folder and all in it, following no link. One that is not there is no error. */
tx_status tx_folder_remove(const char *path, tx_error *error);

#endif
