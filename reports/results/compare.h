/* Putting runs together, and telling them apart. */
#ifndef TX_COMPARE_H
#define TX_COMPARE_H

#include "reports/results/stored_run.h"

/* What keeps two runs' results from being mixed, or NULL if nothing does. Shard numbers are not compared. */
const char *tx_results_conflict(const json_t *header, const json_t *other);

/* Joins the shards of one run, each exactly once. */
tx_status tx_results_merge(const char *const *paths, size_t count, tx_results *out, tx_error *error);
/* Copies the images of the run at `path` into another folder. */
tx_status tx_results_copy_images(const tx_guard *guard, const char *path, const char *folder,
                                 tx_error *error);

/* Prints each result that was added, lost, or changed in status or in any bit, the largest change first. */
tx_status tx_runs_diff(FILE *stream, const tx_stored_run *before, const tx_stored_run *after, size_t *count,
                       tx_error *error);

#endif
