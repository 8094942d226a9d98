/* From what a device did with a case to a record. */
#ifndef TX_ASSESS_H
#define TX_ASSESS_H

#include "device.h"
#include "manifest.h"
#include "selection.h"

#include <jansson.h>

/* A case with its exact image. */
typedef struct cli_prepared {
    const cli_case *source;
    tx_case test;
    tx_image exact;
} cli_prepared;

/* A catalogue case must match the manifest: a reference that has been miscompiled may judge no one. */
tx_status cli_prepare(const cli_case *source, const tx_manifest *manifest, int32_t threads, cli_prepared *out,
                      tx_error *error);
void cli_prepared_destroy(cli_prepared *prepared);

/* What cli_device_collect gave. */
typedef struct cli_attempt {
    tx_status status;
    tx_error cause;
    tx_outcome outcome;
    double seconds;
} cli_attempt;

/* Where a run's own time goes, in seconds of its threads. */
typedef struct cli_costs {
    double reference, judging, diagnosis, files;
} cli_costs;

/* Judges and diagnoses. With a `folder`, cases that do not pass and the showcase leave their images in it. */
tx_status cli_assess(const cli_prepared *prepared, const cli_device *device, const cli_attempt *attempt,
                     const char *folder, cli_costs *costs, json_t **out, tx_error *error);

#endif
