/* Runs cases on devices: one or more threads a device, sharing each case's exact image. */
#ifndef TX_SCHEDULER_H
#define TX_SCHEDULER_H

#include "reports/results/results.h"
#include "run/devices/device_set.h"
#include "run/scheduling/assess.h"

typedef struct tx_plan {
    const tx_case_source **cases;
    size_t count;
    tx_device_set *devices;
    const tx_manifest *manifest;
    const tx_gating *gating;
    tx_rerun_options rerun;
    const tx_run_folder *folder;
    FILE *journal;
    int32_t threads;
    bool keeps_images;
    size_t most_images; /* or 0 */
    bool probes, diagnoses;
} tx_plan;

typedef struct tx_execution_report {
    tx_costs costs;
    /* Threads were left in the middle of long work. They will add no result, but still use the plan: the
     * caller must end the process without destroying it. */
    bool abandoned;
} tx_execution_report;

/* Adds a result for each case and device that `results` lacks, and journals it. It stops within half a
 * second, without an error, once an interrupt has been caught. A case for which memory runs out gets
 * no result and stops nothing: it is named in the error, TX_NO_MEMORY, at the end. */
tx_status tx_execute(const tx_plan *plan, tx_results *results, tx_execution_report *out, tx_error *error);

#endif
