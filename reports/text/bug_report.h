/* A paragraph on one failure, for a driver's bug tracker. */
#ifndef TX_BUG_REPORT_H
#define TX_BUG_REPORT_H

#include "conformance/diagnosis/causes.h"

#include <stdio.h>

typedef struct tx_bug_report {
    const char *name; /* of the case's file, without its ending */
    const char *device;
    const tx_device_info *info;
    const tx_cause *cause;
    const tx_trial *trial; /* of the cause's example */
} tx_bug_report;

/* A tx_printer of a tx_bug_report. */
void tx_bug_report_print(FILE *stream, const void *report);

#endif
