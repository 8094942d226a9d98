/* A case as one C file that needs only its API's library. It shares no code with the adapters, so it is a
 * second opinion on what they saw. */
#ifndef TX_REPRODUCER_H
#define TX_REPRODUCER_H

#include "conformance/judge/judge.h"
#include "util/bytes.h"

#define TX_MOST_REPRODUCED_LOOKUPS 32

typedef struct tx_reproducer {
    const tx_evidence *evidence; /* after a crash or a hang, the outcome is the exact image */
    const tx_judgement *judgement;
    tx_verdict verdict;
    tx_profile profile; /* of the envelope that the program holds the driver to */
    const tx_device_info *device;
    const char *cause;   /* a sentence, or empty */
    const char *file;    /* the name that it is saved under */
    const char *command; /* that runs "./bug" on that device */
} tx_reproducer;

/* The device, with a few lookups repeated to fill their group of invocations as a reproducer's are. */
tx_runner tx_reproducer_runner(tx_runner *device);

/* Adds a lookup like those that an adapter fills a group with. */
tx_status tx_add_idle_lookup(tx_case *test, tx_error *error);

/* TX_INVALID, with the setting's name, if the case has one that cannot be written for the API. */
tx_status tx_reproducer_check(const tx_case *test, tx_api api, tx_error *error);

/* The caller frees the text whatever this returns. For Vulkan this runs glslangValidator. */
tx_status tx_reproducer_write(const tx_reproducer *subject, tx_bytes *out, tx_error *error);

#endif
