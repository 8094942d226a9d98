/* From what a device did with a case to a record. */
#ifndef TX_ASSESS_H
#define TX_ASSESS_H

#include "golden/manifest.h"
#include "reports/results/record.h"
#include "run/devices/device.h"
#include "run/folder/folder.h"
#include "run/selection.h"

#include <stdatomic.h>

/* A case with its exact image. That is empty if the case is not portable, since every device skips it. */
typedef struct tx_prepared_case {
    const tx_case_source *source;
    tx_case test;
    tx_image exact;
} tx_prepared_case;

/* A catalogue case must match the manifest: a reference that has been miscompiled may judge no one. Destroy
 * the case whatever this returns. */
tx_status tx_prepare_case(const tx_case_source *source, const tx_manifest *manifest, int32_t threads,
                          tx_prepared_case *out, tx_error *error);
void tx_prepared_case_destroy(tx_prepared_case *prepared);

/* Where a run's own time goes, in seconds of its threads. */
typedef struct tx_costs {
    double reference, judging, diagnosis, files;
} tx_costs;

/* The record of an attempt that gave no image. */
tx_record tx_record_of_failure(const char *name, const tx_tested_device *device, const tx_attempt *attempt);

/* How many results may leave their images, or 0 for all. Warnings get only half, so that failures find room.
 */
typedef struct tx_image_budget {
    size_t most;
    atomic_size_t spent;
} tx_image_budget;

typedef struct tx_assess_options {
    const tx_run_folder
        *folder; /* where cases that do not pass, and the showcase, leave their images; or NULL */
    bool diagnoses;
    bool keeps; /* the images and the reasons of catalogue cases that pass, as a user's own always are */
    tx_image_budget *images;
} tx_assess_options;

/* The record borrows from the case and the device. */
tx_status tx_assess(const tx_prepared_case *prepared, const tx_tested_device *device,
                    const tx_attempt *attempt, const tx_assess_options *options, tx_costs *costs,
                    tx_record *out, tx_error *error);

/* What decides a result besides its case and its device. */
typedef struct tx_rerun_options {
    const char *program;
    const char *work_limit; /* as it was given, or NULL */
    bool strict;
    json_t *environment; /* the variables that steer drivers */
} tx_rerun_options;

/* Gives the record a shell command that runs its case alone. */
void tx_record_set_rerun(tx_record *record, const tx_rerun_options *options, const tx_case_source *source,
                         const tx_tested_device *device);

/* The same in steps, for a command with other cases and options in its middle. */
void tx_record_start_rerun(tx_record *record, const tx_rerun_options *options,
                           const tx_tested_device *device);
void tx_record_add_to_rerun(tx_record *record, const char *word);
void tx_record_end_rerun(tx_record *record, const tx_rerun_options *options, const tx_tested_device *device);

#endif
