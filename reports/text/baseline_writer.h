/* Brings a baseline up to date with a run. */
#ifndef TX_BASELINE_WRITER_H
#define TX_BASELINE_WRITER_H

#include "reports/results/results.h"

/* Fails if a file is there that is not a baseline. */
tx_status tx_baseline_check_writable(const char *path, tx_error *error);

/* Edits the file: only entries of cases that ran can go, and every other line stays as it is. A new file
 * starts as a copy of `model`, if that is not NULL, and an old one gains the model's entries for cases that
 * did not run. Each change is printed to `log`. */
tx_status tx_baseline_update(const char *path, const tx_results *results, const tx_baseline *model, FILE *log,
                             tx_error *error);

#endif
