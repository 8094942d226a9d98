/* The comparison of any number of runs, as one self-contained file. */
#ifndef TX_REPORT_H
#define TX_REPORT_H

#include "reports/results/stored_run.h"

typedef struct tx_report_run {
    const tx_results *results;
    const tx_run_files *files;
} tx_report_run;

typedef struct tx_report_request {
    const tx_report_run *runs;
    size_t count;
    /* Each is "WHICH=NAME", and names the devices whose id, whose label or whose run is WHICH. */
    const char *const *names;
    size_t name_count;
} tx_report_request;

/* Writes .html, .md or .csv by the path's suffix. */
tx_status tx_report_write(const tx_guard *guard, const tx_report_request *request, const char *path,
                          tx_error *error);

#endif
