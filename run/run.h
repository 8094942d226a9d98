/* A whole run or merge, from what the user asked for to a finished folder. */
#ifndef TX_RUN_H
#define TX_RUN_H

#include "run/devices/device_set.h"
#include "run/scheduling/assess.h"

#define TX_MAX_GATING_FILES 64

typedef struct tx_path_list {
    const char *paths[TX_MAX_GATING_FILES];
    size_t count;
} tx_path_list;

typedef struct tx_run_request {
    tx_selection_request cases;
    tx_device_request devices;
    tx_path goldens;
    const char *folder;
    tx_path_list baselines, skips, flakes;
    const char *baseline_to_write, *recording_to_write; /* or NULL */
    tx_rerun_options rerun;                             /* which has the profile */
    int32_t fraction, fraction_start, threads;
    int32_t most_images; /* 0 for no limit */
    bool resumes, retries, probes, diagnoses, keeps_images;
    void (*starting)(void); /* called just before the first case, if it is not NULL */
} tx_run_request;

typedef struct tx_merge_request {
    const char *const *shards;
    size_t count;
    const char *folder;            /* may be one of the shards, since it will hold all that they do */
    const char *baseline_to_write; /* or NULL */
    const char *refusal;           /* why the merge cannot start, or NULL */
} tx_merge_request;

typedef struct tx_run_ending {
    int exit_status;       /* by the results, if the status is TX_OK */
    bool complete, judged; /* the second, if any case was not skipped */
    bool abandoned; /* threads are still at work, so the process must end without running its exit handlers */
} tx_run_ending;

/* Each prints its summary on standard output. A run stops early once an interrupt has been caught.
 */
tx_status tx_run(const tx_run_request *request, tx_run_ending *out, tx_error *error);
tx_status tx_merge(const tx_merge_request *request, tx_run_ending *out, tx_error *error);

/* Leaves a folder as a run does that could not start. */
void tx_run_refused(const tx_guard *guard, const char *folder, bool keeps_results, const char *message);

#endif
