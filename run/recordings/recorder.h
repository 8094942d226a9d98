/* Keeps what a device returns, as it comes, so that a run that is cut short leaves a recording too.
 * Thread-safe. */
#ifndef TX_RECORDER_H
#define TX_RECORDER_H

#include "conformance/files/output.h"
#include "run/recordings/recording.h"

typedef struct tx_recorder tx_recorder;

/* A folder that holds a recording of the same device and driver is added to. Any other recording there is
 * refused. The guard must outlive the recorder. Destroy that whatever this returns. */
tx_status tx_recorder_create(const tx_guard *guard, const char *folder, const tx_found_device *device,
                             json_t *environment, tx_recorder **out, tx_error *error);
void tx_recorder_destroy(tx_recorder **recorder);

/* With `test` NULL, the attempt is the closing of the device. A failure to write is kept for
 * tx_recorder_check. */
void tx_recorder_add(tx_recorder *recorder, const tx_case *test, tx_case_role role,
                     const tx_attempt *attempt);
tx_status tx_recorder_check(tx_recorder *recorder, tx_error *error);

/* Whether the folder held the case when the recorder was made. */
bool tx_recorder_has(const tx_recorder *recorder, const char *name);

#endif
