#include "reports/results/compare.h"
#include "reports/text/baseline_writer.h"
#include "run/folder/folder.h"
#include "run/run.h"

#include <string.h>

static bool is_in(const char *const shard, const char *const folder)
{
    return tx_file_exists(folder) && strcmp(tx_file_identity_of(tx_results_folder(shard).text).text,
                                            tx_file_identity_of(folder).text) == 0;
}

static tx_status merge(const tx_merge_request *const request, const tx_run_folder *const folder,
                       tx_results *const results, tx_error *const error)
{
    const char *const baseline = request->baseline_to_write;
    if (baseline)
        TX_TRY(tx_baseline_check_writable(baseline, error));
    TX_TRY(tx_results_merge(request->shards, request->count, results, error));
    for (size_t i = 0; i < request->count; i++)
        if (!is_in(request->shards[i], folder->path))
            TX_TRY(tx_results_copy_images(&folder->guard, request->shards[i], folder->path, error));
    if (baseline)
        TX_TRY(tx_baseline_update(baseline, results, NULL, stdout, error));
    return tx_run_folder_conclude(folder, results, NULL, false, error);
}

tx_status tx_merge(const tx_merge_request *const request, tx_run_ending *const out, tx_error *const error)
{
    const tx_guard guard = {.inputs = json_object()};
    bool in_place = false;
    for (const char *const *shard = request->shards; shard < request->shards + request->count; shard++) {
        if (is_in(*shard, request->folder))
            in_place = true;
        else
            tx_guard_note_input(&guard,
                                tx_path_format("%s/" TX_RESULTS_FILE, tx_results_folder(*shard).text).text);
    }
    tx_run_folder folder;
    tx_results results = {0};
    tx_status status = tx_run_folder_claim(&guard, request->folder, in_place, &folder, error);
    if (request->refusal)
        status = TX_FAIL(error, TX_INVALID, "%s", request->refusal);
    if (status == TX_OK)
        status = merge(request, &folder, &results, error);
    if (status != TX_OK)
        tx_run_folder_fail(&folder, error->message);
    *out = (tx_run_ending){.exit_status = tx_results_exit_status(&results), .complete = status == TX_OK};
    tx_results_destroy(&results);
    tx_run_folder_release(&folder);
    json_decref(guard.inputs);
    return status;
}
