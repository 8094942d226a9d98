/* The log of a dEQP test binary, a .qpa file. */
#ifndef TX_DEQP_LOG_H
#define TX_DEQP_LOG_H

#include <stdbool.h>
#include <stdio.h>
#include <texact/device.h>

typedef struct tx_deqp_entry {
    const char *name, *status, *detail;
    const char *text, *rerun;       /* the second may be empty */
    const tx_image *result, *exact; /* or NULL */
} tx_deqp_entry;

bool tx_is_deqp_log(const char *path);

void tx_deqp_log_begin(FILE *log);
tx_status tx_deqp_log_add(FILE *log, const tx_deqp_entry *entry, tx_error *error);
void tx_deqp_log_end(FILE *log);

#endif
