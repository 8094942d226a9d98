/* A device that answers from files: what texact recorded, or the images of anyone's renderer. Answering is
 * thread-safe. */
#ifndef TX_RECORDING_H
#define TX_RECORDING_H

#include "conformance/files/warning.h"
#include "reports/results/archive.h"
#include "run/recordings/entries.h"

#define TX_MOST_RECORDINGS 256

typedef struct tx_recording tx_recording;

/* Start from {0}. */
typedef struct tx_recordings {
    tx_recording *items[TX_MOST_RECORDINGS];
    size_t count;
} tx_recordings;

/* Adds those of a folder or a zip: one, or one for each device. `zipped` is as for tx_archive_open. */
tx_status tx_recordings_open(const char *path, const tx_bytes *zipped, const tx_warner *warner,
                             tx_recordings *all, tx_error *error);
void tx_recordings_destroy(tx_recordings *all);

const tx_found_device *tx_recording_device(const tx_recording *recording);
json_t *tx_recording_environment(const tx_recording *recording);

/* A run's case that it lacks, or has for other inputs, is a skip. An inquiry that it lacks is TX_INVALID, and
 * so is damage to what texact recorded. With `test` NULL, it tells how closing the device went. */
void tx_recording_answer(const tx_recording *recording, const tx_case *test, tx_case_role role,
                         tx_attempt *out);

#endif
