/* A file is ours only while it is as we wrote it. Each folder that we write in has a ledger, with the SHA-256
 * of each file of ours there. It is a plain file, so it survives copying, unpacking and version control. */
#ifndef TX_LEDGER_H
#define TX_LEDGER_H

#include "conformance/files/digest.h"
#include "util/file.h"

#define TX_LEDGER_FILE ".texact-files"

typedef enum tx_provenance {
    TX_UNLISTED,
    TX_AS_WRITTEN,
    TX_EDITED,
} tx_provenance;

/* Below, a path is that of the file itself, not of a link to it. Any number of threads and processes may
 * share a ledger. */

tx_provenance tx_ledger_look_up(const char *path, const tx_digest *contents);

/* Lists contents that the file is about to get beside those that it has, so that a kill loses neither. */
tx_status tx_ledger_announce(const char *path, const tx_digest *contents, tx_error *error);

/* Lists only these contents for the file, or none if they are NULL. An empty ledger is removed. */
tx_status tx_ledger_set(const char *path, const tx_digest *contents, tx_error *error);

#endif
