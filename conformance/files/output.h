/* Writing, moving and removing files so that nothing of a user's is lost: not a command's own input, not a
 * file that we never wrote, and not one that has been edited since. All of it goes through links. */
#ifndef TX_OUTPUT_H
#define TX_OUTPUT_H

#include "conformance/files/ledger.h"

#include <jansson.h>

/* What one command may do. Threads may share it once all its inputs are noted. */
typedef struct tx_guard {
    json_t *inputs;     /* a set of tx_file_identity */
    bool overwrites;    /* any file but an input may go */
    const char *remedy; /* ends the message of a refusal */
} tx_guard;

/* Accepts NULL, and a path that is no file. */
void tx_guard_note_input(const tx_guard *guard, const char *path);
bool tx_guard_is_input(const tx_guard *guard, const char *path);

/* A file that is absent, empty or a stream has nothing to lose, and counts as TX_AS_WRITTEN. */
tx_provenance tx_provenance_of(const char *path);

/* Fails unless the path may be written with any bytes at all. */
tx_status tx_output_check(const tx_guard *guard, const char *path, tx_error *error);

/* For refusing before the work. It lets an unlisted file by, since that may hold just what is to be written,
 * as one from texact 0.1 does. */
tx_status tx_output_check_early(const tx_guard *guard, const char *path, tx_error *error);

/* Each fails as tx_output_check does, unless the file is no input and already holds these very bytes. With a
 * NULL guard they are tx_file_write and tx_file_print. */
tx_status tx_output_write(const tx_guard *guard, const char *path, const tx_bytes *bytes, tx_error *error);
tx_status tx_output_print(const tx_guard *guard, const char *path, tx_printer *print, const void *subject,
                          tx_error *error);

/* Does nothing if there is no file to copy. */
tx_status tx_output_copy(const tx_guard *guard, const char *from, const char *to, tx_error *error);

/* Each leaves alone a file that tx_output_check refuses. A link stays, and its target goes. */
tx_status tx_output_remove(const tx_guard *guard, const char *path, tx_error *error);
tx_status tx_output_move(const tx_guard *guard, const char *from, const char *to, tx_error *error);

/* For files that we write as streams: declares one to be ours as it stands, or takes that back. */
tx_status tx_output_adopt(const char *path, tx_error *error);
tx_status tx_output_disown(const char *path, tx_error *error);

#endif
