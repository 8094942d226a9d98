#include "reports/results/compare.h"
#include "reports/text/baseline_writer.h"
#include "run/folder.h"
#include "run/run.h"

#include <sys/stat.h>

static bool is_in(const char *const shard, const char *const folder)
{
    struct stat a, b;
    return stat(tx_results_folder(shard).text, &a) == 0 && stat(folder, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool tx_merges_in_place(const char *const *const shards, const size_t count, const char *const folder)
{
    for (size_t i = 0; i < count; i++)
        if (is_in(shards[i], folder))
            return true;
    return false;
}

static tx_status merge(const char *const *const shards, const size_t count, const tx_run_folder *const folder,
                       const char *const baseline, tx_results *const results, tx_error *const error)
{
    if (baseline)
        TX_TRY(tx_baseline_check_writable(baseline, error));
    TX_TRY(tx_results_merge(shards, count, results, error));
    for (size_t i = 0; i < count; i++)
        if (!is_in(shards[i], folder->path))
            TX_TRY(tx_results_copy_images(shards[i], folder->path, error));
    if (baseline)
        TX_TRY(tx_baseline_update(baseline, results, NULL, stdout, error));
    return tx_run_folder_conclude(folder, results, NULL, false, error);
}

tx_status tx_merge(const char *const *const shards, const size_t count, const char *const path,
                   const char *const baseline_to_write, tx_run_ending *const out, tx_error *const error)
{
    tx_run_folder folder;
    tx_results results = {0};
    tx_status status = tx_run_folder_claim(path, tx_merges_in_place(shards, count, path), &folder, error);
    if (status == TX_OK)
        status = merge(shards, count, &folder, baseline_to_write, &results, error);
    if (status != TX_OK)
        tx_run_folder_fail(&folder, error->message);
    *out = (tx_run_ending){.exit_status = tx_results_exit_status(&results), .complete = status == TX_OK};
    tx_results_destroy(&results);
    tx_run_folder_release(&folder);
    return status;
}
