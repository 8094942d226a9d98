/* texact replaces or deletes only what it can show that it wrote. Each kind of file that it writes has a mark
 * near its start, so the proof survives copying, unpacking and version control. */
#ifndef TX_AUTHORSHIP_H
#define TX_AUTHORSHIP_H

#include <stdbool.h>
#include <texact/status.h>

/* The value of a PNG's "Software" text and of an EXR's "software" attribute. */
#define TX_SOFTWARE_MARK "texact"

/* Whether the path is a regular file with a mark, or with no bytes to lose. */
bool tx_file_is_ours(const char *path);

/* Whether writing to the path loses nothing of a user's: it is absent, ours, or a stream such as a pipe. */
bool tx_file_is_replaceable(const char *path);

/* The same as a status, with a message that names the file and ends with `remedy`. */
tx_status tx_check_replaceable(const char *path, const char *remedy, tx_error *error);

#endif
