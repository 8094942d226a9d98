/* The folder that a run or a merge writes. However that ends, summary.md and junit.xml tell the truth about
 * it, and no file is replaced or removed unless it is ours. */
#ifndef TX_RUN_FOLDER_H
#define TX_RUN_FOLDER_H

#include "drivers/host/driver_log.h"
#include "reports/results/results.h"

/* Where an earlier run's results wait until the new run has some. */
#define TX_PREVIOUS_FOLDER "texact-previous"

/* Where the files of a folder without a ledger are kept for good, since any of them may have been edited. */
#define TX_KEPT_FOLDER "texact-kept"

typedef struct tx_run_folder {
    const char *path;
    tx_guard guard;
    tx_handle lock;
    bool locked;        /* else it may be another run's, and nothing is written */
    bool all_ours;      /* no name that we write is taken by a file of the user's */
    bool keeps_results; /* those that it holds are a part of the new ones */
} tx_run_folder;

/* Makes and locks the folder, moves earlier results aside unless `keeps_results`, and marks it as not
 * finished. Release it whatever this returns. */
tx_status tx_run_folder_claim(const tx_guard *guard, const char *path, bool keeps_results, tx_run_folder *out,
                              tx_error *error);
void tx_run_folder_release(tx_run_folder *folder);

/* Records a failure that left no results, in as many of the files as may be written. */
void tx_run_folder_fail(const tx_run_folder *folder, const char *message);

/* Writes every file, and prints the summary. `log` may be NULL. The report is left out if the caller
 * `hurries`. */
tx_status tx_run_folder_conclude(const tx_run_folder *folder, const tx_results *results,
                                 const tx_driver_log *log, bool hurries, tx_error *error);

tx_status tx_run_folder_drop_journal(const tx_run_folder *folder, tx_error *error);

#endif
