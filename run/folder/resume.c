#include "run/folder/resume.h"

#include "reports/results/compare.h"
#include "reports/results/journal.h"

#include <string.h>

static tx_status adopt_result(const tx_plan *const plan, const tx_result *const result,
                              tx_results *const results, tx_error *const error)
{
    const tx_found_device *const device = &plan->devices->items[result->device].found;
    json_t *const record = tx_result_record(result);
    const tx_gate_subject subject = {device->id,   device->info.renderer, device->info.driver,
                                     result->name, result->verdict,       result->extent};
    const tx_gated gated = tx_gating_apply(plan->gating, &subject);
    tx_json_set_gating(record, &gated);
    const tx_status status = tx_results_add(results, plan->folder->path, record, error);
    json_decref(record);
    return status;
}

static tx_status adopt(const tx_plan *const plan, const tx_results *const old, tx_results *const results,
                       tx_error *const error)
{
    const char *conflict = tx_results_conflict(results->header, old->header);
    if (!json_equal(json_object_get(results->header, "fraction_start"),
                    json_object_get(old->header, "fraction_start")))
        conflict = "another --fraction-start";
    if (!json_equal(json_object_get(results->header, "environment"),
                    json_object_get(old->header, "environment")))
        conflict = "other driver variables";
    if (conflict)
        return TX_FAIL(error, TX_INVALID,
                       "%s: cannot resume: that run had %s; repeat its command, or leave out --resume",
                       plan->folder->path, conflict);
    for (size_t device = 0; device < tx_results_device_count(old); device++) {
        json_t *const probe = json_object_get(tx_results_device(old, device), "probe");
        const tx_recorder *const recorder = plan->devices->items[device].recorder;
        if (probe && !recorder)
            json_object_set(tx_results_device(results, device), "probe", probe);
    }
    /* The skips may have changed since, and a recording may have been asked for. */
    for (const tx_result *result = old->items; result < old->items + old->count; result++) {
        const tx_recorder *const recorder = plan->devices->items[result->device].recorder;
        if (strcmp(result->cause, TX_LISTED_SKIP) != 0 &&
            (!recorder || tx_recorder_has(recorder, result->name)))
            TX_TRY(adopt_result(plan, result, results, error));
    }
    fprintf(stderr, "Resuming after %zu results.\n", results->count);
    return TX_OK;
}

tx_status tx_resume(const tx_plan *const plan, tx_results *const results, tx_error *const error)
{
    tx_results old;
    TX_TRY(tx_journal_recover(plan->folder->path, &old, error));
    const tx_status status = old.count ? adopt(plan, &old, results, error) : TX_OK;
    tx_results_destroy(&old);
    return status;
}
