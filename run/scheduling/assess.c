#include "run/scheduling/assess.h"
#include "conformance/diagnosis/confirm.h"
#include "conformance/diagnosis/mishandling.h"
#include "reports/results/record_images.h"
#include "run/scheduling/memory.h"
#include "util/os/system.h"
#include "util/text/shell.h"

#include <string.h>

tx_status tx_prepare_case(const tx_case_source *const source, const tx_manifest *const manifest,
                          const int32_t threads, tx_prepared_case *const out, tx_error *const error)
{
    *out = (tx_prepared_case){.source = source};
    TX_TRY(tx_case_source_build(source, &out->test, error));
    if (tx_case_check_portable(&out->test, NULL) != TX_OK)
        return TX_OK;
    TX_TRY(tx_check_memory(&out->test, error));
    TX_TRY(tx_case_exact(&out->test, threads, &out->exact, error));
    if (!source->entry)
        return TX_OK;
    tx_manifest_row row;
    TX_TRY(tx_manifest_row_of(&out->test, &out->exact, &row, error));
    const char *const dispute = tx_manifest_dispute(manifest, &row);
    if (!dispute)
        return TX_OK;
    return TX_FAIL(
        error, TX_INVALID,
        "%s: %s, so this build's reference cannot be trusted to judge; 'texact golden check' says more",
        source->name, dispute);
}

void tx_prepared_case_destroy(tx_prepared_case *const prepared)
{
    tx_case_destroy(&prepared->test);
    tx_image_destroy(&prepared->exact);
}

static void charge(double *const account, double *const since)
{
    const double now = tx_now();
    *account += now - *since;
    *since = now;
}

static tx_status leave_images(const tx_run_folder *const folder, const char *const id,
                              const tx_evidence *const evidence, const tx_judgement *const judgement,
                              tx_record *const record, tx_error *const error)
{
    record->images = tx_images_path(id, evidence->test->name);
    const tx_path whole = tx_path_format("%s/%s", folder->path, record->images.text);
    return tx_record_images(&folder->guard, whole.text, evidence, judgement, record->kept, error);
}

static bool spend(tx_image_budget *const budget, const tx_verdict verdict)
{
    const size_t most = verdict <= TX_WARN ? budget->most / 2 : budget->most;
    size_t spent = budget->spent;
    while (spent < most)
        if (atomic_compare_exchange_weak(&budget->spent, &spent, spent + 1))
            return true;
    return budget->most == 0;
}

/* The search is slow, so a pass gets one only if it is kept to be compared. */
static tx_status explain_legal(const tx_evidence *const evidence, const tx_judgement *const judgement,
                               const bool keeps, tx_record *const record, tx_error *const error)
{
    const bool unexplained = record->verdict == TX_WARN && !record->diagnosis.has_stage,
               in_doubt =
                   record->verdict == TX_WARN && tx_diagnosis_needs_device(&record->diagnosis, TX_WARN);
    record->kept = keeps;
    if (!unexplained && !in_doubt && !(keeps && record->verdict == TX_PASS))
        return TX_OK;
    TX_TRY(tx_find_freedoms(evidence, judgement, &record->freedoms, error));
    if (unexplained)
        tx_record_name_freedoms(record);
    return TX_OK;
}

tx_record tx_record_of_failure(const char *const name, const tx_tested_device *const device,
                               const tx_attempt *const attempt)
{
    tx_record record = tx_record_unjudged(name, device->found.id, tx_verdict_of_failure(attempt->status),
                                          attempt->cause.message);
    memcpy(record.driver_output, attempt->driver_output, sizeof record.driver_output);
    return record;
}

tx_status tx_assess(const tx_prepared_case *const prepared, const tx_tested_device *const device,
                    const tx_attempt *const attempt, const tx_assess_options *const options,
                    tx_costs *const costs, tx_record *const out, tx_error *const error)
{
    const char *const id = device->found.id, *const name = prepared->test.name;
    if (!tx_is_devices_doing(attempt->status))
        return TX_FAIL(error, attempt->status, "%s", attempt->cause.message);
    if (attempt->status != TX_OK) {
        *out = tx_record_of_failure(name, device, attempt);
        return TX_OK;
    }
    tx_evidence evidence = {.test = &prepared->test,
                            .exact = &prepared->exact,
                            .outcome = &attempt->outcome,
                            .limits = device->found.info.limits};
    if (attempt->from_file) {
        evidence.file_format = attempt->file_format;
        tx_evidence_note_file(&evidence);
    }
    tx_judgement judgement;
    tx_diagnosis diagnosis;
    double since = tx_now();
    TX_TRY(tx_judge_evidence(&evidence, &judgement, error));
    charge(&costs->judging, &since);
    const tx_run_folder *const folder = options->folder;
    const bool deviates = judgement.verdict >= TX_WARN && options->diagnoses,
               on_show = prepared->source->entry &&
                         strncmp(name, "texact.showcase.", strlen("texact.showcase.")) == 0;
    tx_status status = deviates ? (attempt->from_file ? tx_diagnose_file : tx_diagnose)(&evidence, &judgement,
                                                                                        &diagnosis, error)
                                : TX_OK;
    if (status == TX_OK)
        status = tx_record_judged(id, &evidence, &judgement, deviates ? &diagnosis : NULL, out, error);
    if (status == TX_OK && out->test && prepared->source->entry)
        status = tx_accuracy_measure(&evidence, &out->accuracy, error);
    if (status == TX_OK && out->test && options->diagnoses)
        status = explain_legal(&evidence, &judgement, options->keeps || !prepared->source->entry, out, error);
    charge(&costs->diagnosis, &since);
    if (status == TX_OK && folder &&
        (on_show || ((deviates || out->kept) && spend(options->images, judgement.verdict))))
        status = leave_images(folder, id, &evidence, &judgement, out, error);
    charge(&costs->files, &since);
    tx_judgement_destroy(&judgement);
    return status;
}

void tx_record_add_to_rerun(tx_record *const record, const char *const word)
{
    tx_shell_append_word(TX_USERS_SHELL, record->rerun, sizeof record->rerun, word);
}

void tx_record_start_rerun(tx_record *const record, const tx_rerun_options *const options,
                           const tx_tested_device *const device)
{
    const char *name;
    json_t *value;
    record->rerun[0] = '\0';
    /* Another machine's variables are not set here. Half of the room is left for the command. */
    json_object_foreach(device->kind == TX_DEVICE_LOCAL ? options->environment : NULL, name, value)
        tx_shell_append_variable(TX_USERS_SHELL, record->rerun, sizeof record->rerun / 2, name,
                                 json_string_value(value));
    tx_record_add_to_rerun(record, options->program);
    tx_record_add_to_rerun(record, "run");
}

void tx_record_end_rerun(tx_record *const record, const tx_rerun_options *const options,
                         const tx_tested_device *const device)
{
    const bool remote = device->kind == TX_DEVICE_REMOTE;
    const char *const words[] = {"--device",
                                 device->kind == TX_DEVICE_REPLAYED ? device->source : device->found.id,
                                 remote ? "--worker" : NULL,
                                 remote ? device->source : NULL,
                                 options->strict ? "--profile=strict" : NULL,
                                 device->found.location.validate ? "--validate" : NULL,
                                 options->work_limit ? "--work-limit" : NULL,
                                 options->work_limit,
                                 "--out",
                                 "texact-rerun"};
    for (size_t i = 0; i < TX_COUNT(words); i++)
        if (words[i])
            tx_record_add_to_rerun(record, words[i]);
}

void tx_record_set_rerun(tx_record *const record, const tx_rerun_options *const options,
                         const tx_case_source *const source, const tx_tested_device *const device)
{
    /* A browser runs no commands, but its page takes a case in its address. */
    if (device->kind == TX_DEVICE_LOCAL && device->found.info.limits.api == TX_API_WEBGL) {
        if (source->entry)
            snprintf(record->rerun, sizeof record->rerun, "texact.html?run=%s", source->name);
        return;
    }
    tx_record_start_rerun(record, options, device);
    tx_record_add_to_rerun(record, tx_case_source_word(source).text);
    tx_record_end_rerun(record, options, device);
}
