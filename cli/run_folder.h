/* A run's output folder: claiming it, describing the run, resuming, and leaving the results. */
#ifndef TX_RUN_FOLDER_H
#define TX_RUN_FOLDER_H

#include "runner.h"

/* All of results.json that is known before any case runs. */
json_t *cli_run_header(const cli_arguments *arguments, const tx_manifest *manifest,
                       const tx_digest *selection, size_t cases, int32_t fraction, int32_t start,
                       bool strict);
void cli_header_add_devices(json_t *header, const cli_device_set *devices);

/* Makes the folder and locks it against other runs until the descriptor is closed. */
tx_status cli_claim_folder(const char *folder, int *lock, tx_error *error);

/* Removes what an earlier run left, and nothing else. */
tx_status cli_clear_folder(const char *folder, tx_error *error);

/* Takes over an earlier run's results, gated anew, if it was this same run. */
tx_status cli_resume(const cli_plan *plan, tx_results *results, tx_error *error);

/* Writes every file and the report, and prints the summary. */
tx_status cli_conclude(const tx_results *results, const char *folder, tx_error *error);

#endif
