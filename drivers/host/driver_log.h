/* What drivers print. It is kept from the terminal, where it would read as texact's own complaint. */
#ifndef TX_DRIVER_LOG_H
#define TX_DRIVER_LOG_H

#include "util/bytes.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct tx_driver_log tx_driver_log;

/* With `echo`, text also goes to standard error as it arrives. NULL if memory runs out, which every function
 * here accepts as a log that keeps nothing. */
tx_driver_log *tx_driver_log_create(bool echo);
void tx_driver_log_destroy(tx_driver_log **log);

/* Adds text under a heading that names its source. Thread-safe. Past 16 MiB it adds only a note of that. */
void tx_driver_log_add(tx_driver_log *log, const char *device, const char *occasion, const char *text,
                       size_t size);

/* These move text, with its headings, from a remote worker's log to ours. */
tx_bytes tx_driver_log_take(tx_driver_log *log);
void tx_driver_log_append(tx_driver_log *log, const tx_bytes *text);

bool tx_driver_log_is_empty(const tx_driver_log *log);

/* A tx_printer. */
void tx_driver_log_print(FILE *stream, const void *log);

#endif
