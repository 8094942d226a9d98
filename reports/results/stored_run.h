/* A run as users keep it and send it: a folder, its results.json, or a zip of the folder. */
#ifndef TX_STORED_RUN_H
#define TX_STORED_RUN_H

#include "reports/results/archive.h"
#include "reports/results/results.h"

/* Where a run's other files are, if they still are. */
typedef struct tx_run_files {
    tx_path path;    /* of the folder or the zip */
    tx_archive *zip; /* or NULL */
    tx_path top;     /* the folder within the zip, with its slash */
} tx_run_files;

typedef struct tx_stored_run {
    tx_results results;
    tx_run_files files;
} tx_stored_run;

/* Destroy the run whatever this returns. */
tx_status tx_stored_run_read(const char *path, tx_stored_run *out, tx_error *error);
void tx_stored_run_destroy(tx_stored_run *run);

/* One of a result's images. False if it is not there, or cannot be read. */
bool tx_run_files_image(const tx_run_files *files, const tx_result *result, const char *name, tx_image *out);

/* The folder's or the zip's own name only: its path would tell a vendor about the sender's machine. */
tx_path tx_run_files_name(const tx_run_files *files);

#endif
