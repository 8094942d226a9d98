/* Runs random cases on a device, and keeps one small case for each cause of failure. */
#ifndef TX_HUNT_H
#define TX_HUNT_H

#include "conformance/diagnosis/causes.h"
#include "conformance/diagnosis/known_bugs.h"

/* Zero it, and set the device and the seed. */
typedef struct tx_hunt {
    const tx_runner *device;
    const tx_runner *hasty; /* the same device with a short timeout, for experiments, or NULL */
    uint32_t seed;
    uint32_t cases; /* drawn so far */
    size_t verdicts[TX_VERDICT_COUNT];
    size_t known; /* failures put down to known bugs */
    tx_causes causes;
    tx_known_bugs bugs;
} tx_hunt;

/* Judges the next case. *found is a cause that is neither known nor seen before, or NULL; it holds until the
 * next call. The outcome depends only on the seed, the count and the device. */
tx_status tx_hunt_step(tx_hunt *hunt, const tx_cause **found, tx_error *error);
void tx_hunt_destroy(tx_hunt *hunt);

#endif
