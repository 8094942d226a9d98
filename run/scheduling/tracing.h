/* Experiments during a run, on the failures that no model and no known bug explains. */
#ifndef TX_TRACING_H
#define TX_TRACING_H

#include "conformance/diagnosis/causes.h"
#include "reports/results/record.h"
#include "run/folder/folder.h"

/* One device's. Start from zeros. */
typedef struct tx_tracing {
    tx_causes causes;
    double seconds;
} tx_tracing;

/* Gives a failed record its cause, and the first of each cause a reduced case beside its images. Once the
 * time for experiments is spent it only tries the causes already found. The device must be idle. */
tx_status tx_trace_record(tx_tracing *tracing, const tx_runner *device, const tx_run_folder *folder,
                          tx_record *record, tx_error *error);

#endif
