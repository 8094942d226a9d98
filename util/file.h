/* Whole files in and out. A file that is written appears complete or not at all. */
#ifndef TX_FILE_H
#define TX_FILE_H

#include "util/os/files.h"

#define TX_MAX_TEXT_BYTES ((size_t)512 << 20)

/* Follows links. */
bool tx_file_exists(const char *path);

static inline bool tx_is_standard_input(const char *const path)
{
    return path[0] == '-' && !path[1];
}

/* One of two paths from the program's folder, as it runs from its build tree or is installed. */
tx_path tx_program_file(const char *in_build_tree, const char *installed);

/* "-" is standard input. A file that cannot be read, or is over `limit`, is TX_INVALID. The bytes are
 * followed by a NUL. */
tx_status tx_file_read(const char *path, size_t limit, tx_bytes *out, tx_error *error);

/* tx_file_write, of the text that `print` writes to a stream. */
tx_status tx_file_print(const char *path, tx_printer *print, const void *subject, tx_error *error);

/* Whether a file's name is that of one of tx_file_write's temporary files, which a kill can leave behind. */
bool tx_is_temporary_name(const char *name);

#endif
