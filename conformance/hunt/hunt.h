/* Runs random cases on a device, and keeps one small case for each cause of failure. */
#ifndef TX_HUNT_H
#define TX_HUNT_H

#include "conformance/diagnosis/causes.h"
#include "conformance/diagnosis/known_bugs.h"
#include "conformance/hunt/coverage.h"

/* A case is drawn this long before its turn, whether or not anything runs it early, so that the number of
 * workers changes nothing. */
#define TX_HUNT_LOOKAHEAD 32

/* Something that can start on a case before the device is asked for it. Each announced case is withdrawn,
 * perhaps twice, before it is destroyed. */
typedef struct tx_prefetcher {
    void (*announce)(void *context, const tx_case *test);
    void (*withdraw)(void *context, const tx_case *test);
    void *context;
} tx_prefetcher;

typedef struct tx_hunted_case {
    tx_case test;
    tx_settings settings;
    bool stalls; /* the device is known to hang on it */
} tx_hunted_case;

/* Zero it, and set the device and the seed. */
typedef struct tx_hunt {
    const tx_runner *device;
    const tx_runner *hasty;          /* the same device with a short timeout, for experiments, or NULL */
    const tx_prefetcher *prefetcher; /* may be NULL */
    uint32_t seed;
    uint32_t cases, drawn; /* judged so far, and drawn so far */
    size_t verdicts[TX_VERDICT_COUNT];
    size_t known;             /* failures put down to known bugs */
    tx_hunted_case *upcoming; /* a ring */
    tx_coverage *coverage;
    tx_causes causes;
    tx_known_bugs bugs;
} tx_hunt;

/* Judges the next case. *found is a cause that is neither known nor seen before, or NULL; it holds until the
 * next call. The outcome depends only on the seed, the count and the device. */
tx_status tx_hunt_step(tx_hunt *hunt, const tx_cause **found, tx_error *error);
void tx_hunt_destroy(tx_hunt *hunt);

#endif
