/* Results as they come, one a line after the header, so that a killed run can be resumed. */
#ifndef TX_JOURNAL_H
#define TX_JOURNAL_H

#include "reports/results/results.h"

#define TX_JOURNAL_FILE "journal.jsonl"

/* Starts the folder's journal with what `results` holds so far, and leaves it open. */
tx_status tx_journal_open(const char *folder, const tx_results *results, FILE **out, tx_error *error);
tx_status tx_journal_append(FILE *journal, const tx_result *result, tx_error *error);

/* What an earlier run left in the folder: its journal, or else its results. With neither, `out` has no
 * header. */
tx_status tx_journal_recover(const char *folder, tx_results *out, tx_error *error);

#endif
