/* Runs cases on devices: a thread a device, sharing each case's exact image. */
#ifndef TX_RUNNER_H
#define TX_RUNNER_H

#include "assess.h"
#include "results.h"

#define CLI_LISTED_SKIP "listed in --skips"

typedef struct cli_plan {
    const cli_arguments *arguments; /* for the command that reruns a case */
    const cli_case **cases;
    size_t count;
    cli_device_set *devices;
    const tx_manifest *manifest;
    const tx_gating *gating;
    const char *folder;
    int journal;
    int32_t threads;
    bool probes;
} cli_plan;

/* Adds a result for each case and device that `results` lacks, and journals it. It stops early, without an
 * error, once tx_channels_interrupt has been called. */
tx_status cli_execute(const cli_plan *plan, tx_results *results, cli_costs *costs, tx_error *error);

/* Sets a record's "gate" and "known_cause" from its status. */
tx_gate cli_apply_gate(const tx_gating *gating, const cli_device *device, json_t *record);

#endif
