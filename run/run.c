#include "run/run.h"

#include "reports/results/journal.h"
#include "reports/results/record_images.h"
#include "reports/text/baseline_writer.h"
#include "run/folder/folder.h"
#include "run/folder/header.h"
#include "run/folder/resume.h"
#include "util/os/system.h"

#include <stdlib.h>
#include <string.h>

#define MOST_STRAY_ENTRIES 10

typedef struct run {
    const tx_run_request *request;
    tx_selection selection;
    tx_manifest manifest;
    tx_gating gating;
    tx_device_set devices;
    tx_plan plan;
    tx_run_folder folder;
    tx_results results;
    tx_execution_report report;
} run;

static tx_status read_gating(const tx_run_request *const request, tx_gating *const gating,
                             tx_error *const error)
{
    const tx_warner *const warner = &request->cases.options.warner;
    gating->strict = request->rerun.strict;
    gating->retries = request->retries && (request->baselines.count || request->flakes.count);
    for (size_t i = 0; i < request->baselines.count; i++)
        TX_TRY(tx_gating_add_baseline(gating, request->baselines.paths[i], error));
    for (size_t i = 0; i < gating->baseline_count; i++)
        tx_guard_note_input(request->cases.options.guard, gating->baselines[i].path);
    for (size_t i = 0; i < request->skips.count; i++)
        TX_TRY(tx_patterns_read(&gating->skips, request->skips.paths[i], warner, error));
    for (size_t i = 0; i < request->flakes.count; i++)
        TX_TRY(tx_patterns_read(&gating->flakes, request->flakes.paths[i], warner, error));
    return request->baseline_to_write ? tx_baseline_check_writable(request->baseline_to_write, error) : TX_OK;
}

/* Reads and checks all that the user gave, before any driver is started or any file is touched. */
static tx_status make_plan(run *const self, tx_error *const error)
{
    const tx_run_request *const request = self->request;
    tx_run_description description = {.fraction = request->fraction,
                                      .fraction_start = request->fraction_start,
                                      .strict = request->rerun.strict,
                                      .validated = request->devices.validate};
    self->gating.catalogue = &self->selection.catalogue;
    TX_TRY(read_gating(request, &self->gating, error));
    TX_TRY(tx_selection_create(&request->cases, &self->selection, error));
    TX_TRY(tx_selection_digest(&self->selection, &description.selection, error));
    TX_TRY(tx_manifest_read(request->goldens.text, &self->manifest, error));
    description.manifest = self->manifest.digest;
    description.cases = self->selection.count;
    self->results.header = tx_header_create(&description);
    self->plan = (tx_plan){.cases = calloc(self->selection.count, sizeof(const tx_case_source *)),
                           .devices = &self->devices,
                           .manifest = &self->manifest,
                           .gating = &self->gating,
                           .rerun = request->rerun,
                           .folder = &self->folder,
                           .threads = request->threads,
                           .keeps_images = request->keeps_images,
                           .most_images = (size_t)request->most_images,
                           .diagnoses = request->diagnoses,
                           .probes = request->probes && request->fraction_start == 1};
    if (!self->plan.cases || !self->results.header)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = (size_t)request->fraction_start - 1; i < self->selection.count;
         i += (size_t)request->fraction)
        self->plan.cases[self->plan.count++] = &self->selection.cases[i];
    return TX_OK;
}

static bool is_a_case(const tx_selection *const selection, const char *const name)
{
    for (size_t i = 0; i < selection->count; i++)
        if (selection->cases[i].path && strcmp(selection->cases[i].name, name) == 0)
            return true;
    return tx_catalogue_find(&selection->catalogue, name) || strcmp(name, TX_CLOSING_CASE) == 0;
}

/* A misspelt entry excuses nothing, and would never be noticed as fixed. */
static void warn_of_stray_entries(const run *const self, const tx_baseline *const baseline)
{
    const tx_warner *const warner = &self->request->cases.options.warner;
    size_t strays = 0;
    for (const tx_expectation *entry = baseline->entries; entry < baseline->entries + baseline->count;
         entry++)
        if (!is_a_case(&self->selection, tx_entry_case_name(entry->name)) &&
            !is_a_case(&self->selection, entry->name) && strays++ < MOST_STRAY_ENTRIES)
            tx_warn(warner, "%s:%d: \"%.200s\" matches no case of the catalogue or of this run%s",
                    baseline->path, entry->line, entry->name,
                    strpbrk(entry->name, "*?") ? "; a baseline takes whole names, not patterns" : "");
    if (strays > MOST_STRAY_ENTRIES)
        tx_warn(warner, "%s: %zu more entries match no case", baseline->path, strays - MOST_STRAY_ENTRIES);
}

static void announce(const run *const self)
{
    const tx_device_set *const devices = &self->devices;
    for (const tx_found_device *found = devices->seen.devices;
         found < devices->seen.devices + devices->seen.count; found++)
        if (found->unusable.message[0])
            fprintf(stderr, "Not using %s: %s\n", found->id, found->unusable.message);
    for (size_t i = 0; i < devices->left_out_count; i++)
        fprintf(stderr, "Leaving out %s: %s\n", devices->left_out[i].id, devices->left_out[i].reason.message);
    for (const tx_baseline *baseline = self->gating.baselines;
         baseline < self->gating.baselines + self->gating.baseline_count; baseline++) {
        bool used = false;
        for (const tx_tested_device *device = devices->items; device < devices->items + devices->count;
             device++) {
            if (!tx_baseline_holds_for(baseline, device->found.id, device->found.info.driver))
                continue;
            used = true;
            printf("Baseline for %s: %s\n", device->found.id, baseline->path);
        }
        if (used)
            warn_of_stray_entries(self, baseline);
    }
    fflush(stdout);
    fprintf(stderr, "Running %zu case%s on %zu device%s.\n", self->plan.count,
            self->plan.count == 1 ? "" : "s", devices->count, devices->count == 1 ? "" : "s");
}

static tx_status run_cases(run *const self, tx_error *const error)
{
    const double started = tx_now();
    const tx_costs *const costs = &self->report.costs;
    TX_TRY(tx_journal_open(self->folder.path, &self->results, &self->plan.journal, error));
    announce(self);
    if (self->request->starting)
        self->request->starting();
    const tx_status status = tx_execute(&self->plan, &self->results, &self->report, error);
    fclose(self->plan.journal);
    json_object_set_new(self->results.header, "seconds",
                        json_pack("{s:f, s:f, s:f, s:f, s:f}", "wall", tx_now() - started, "reference",
                                  costs->reference, "judging", costs->judging, "diagnosis", costs->diagnosis,
                                  "files", costs->files));
    return status;
}

/* Lists the cases that each device has no result for. Returns whether there are none. */
static bool note_missing(run *const self)
{
    bool complete = true;
    tx_results_sort(&self->results);
    for (size_t device = 0; device < tx_results_device_count(&self->results); device++) {
        json_t *const missing = json_array();
        for (size_t i = 0; i < self->plan.count; i++)
            if (!tx_results_find(&self->results, self->plan.cases[i]->name, device))
                json_array_append_new(missing, json_string(self->plan.cases[i]->name));
        if (json_array_size(missing))
            json_object_set(tx_results_device(&self->results, device), "missing", missing);
        complete = complete && json_array_size(missing) == 0;
        json_decref(missing);
    }
    return complete;
}

static tx_status write_baseline(const run *const self, tx_error *const error)
{
    const tx_gating *const gating = &self->gating;
    const bool has_model = gating->baseline_count == 1 && !gating->baselines[0].conditional;
    return tx_baseline_update(self->request->baseline_to_write, &self->results,
                              has_model ? gating->baselines : NULL, stdout, error);
}

/* Leaves the files however the run ended, and returns the first thing that went wrong. */
static tx_status finish(run *const self, tx_status status, tx_error *const error)
{
    const bool complete = note_missing(self) && status == TX_OK;
    json_object_set_new(self->results.header, "complete", json_boolean(complete));
    if (complete && self->request->baseline_to_write)
        status = write_baseline(self, error);
    if (status != TX_OK)
        tx_header_set_error(self->results.header, error->message);
    if (self->results.count == 1) {
        json_t *const record = tx_result_record(self->results.items);
        tx_record_print(stdout, record);
        putchar('\n');
        json_decref(record);
    }
    tx_error cause;
    const tx_status written =
        tx_run_folder_conclude(&self->folder, &self->results, self->devices.log, tx_interrupted(), &cause);
    if (written != TX_OK)
        tx_run_folder_fail(&self->folder, status == TX_OK ? cause.message : error->message);
    TX_TRY(status);
    if (written != TX_OK)
        return TX_FAIL(error, written, "%s", cause.message);
    return complete ? tx_run_folder_drop_journal(&self->folder, error) : TX_OK;
}

/* One device is recorded in the folder itself, and several each in a folder of their own. */
static tx_status start_recording(const run *const self, tx_error *const error)
{
    const tx_device_set *const devices = &self->devices;
    const char *const folder = self->request->recording_to_write;
    for (tx_tested_device *device = devices->items; device < devices->items + devices->count; device++) {
        const tx_path own = tx_path_format("%s/%s", folder, tx_device_folder_name(device->found.id).text);
        const bool apart = devices->count > 1 || tx_file_exists(own.text);
        TX_TRY(tx_tested_device_check_live(device, error));
        TX_TRY(tx_recorder_create(self->request->cases.options.guard, apart ? own.text : folder,
                                  &device->found, devices->environment, &device->recorder, error));
    }
    return TX_OK;
}

/* All that comes before the first case. A failure here leaves no results. */
static tx_status set_up(run *const self, tx_status *const found, tx_error *const error)
{
    const tx_run_request *const request = self->request;
    /* The plan comes first, since any of its inputs may be a file of the folder. */
    const tx_status planned = make_plan(self, error);
    const tx_status claimed =
        tx_run_folder_claim(request->cases.options.guard, request->folder, request->resumes, &self->folder,
                            planned == TX_OK ? error : NULL);
    TX_TRY(planned);
    TX_TRY(claimed);
    *found = tx_device_set_create(&request->devices, &self->devices, error);
    self->plan.rerun.environment = self->devices.environment;
    tx_header_add_devices(self->results.header, &self->devices);
    if (*found == TX_OK && request->recording_to_write)
        TX_TRY(start_recording(self, error));
    if (!request->resumes)
        return TX_OK;
    /* A device that is away just now must not cost the results so far. */
    TX_TRY(*found);
    return tx_resume(&self->plan, &self->results, error);
}

tx_status tx_run(const tx_run_request *const request, tx_run_ending *const out, tx_error *const error)
{
    /* On the heap, because abandoned threads go on using it. */
    run *const self = calloc(1, sizeof *self);
    *out = (tx_run_ending){0};
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    self->request = request;
    tx_status found = TX_OK, status = set_up(self, &found, error);
    if (status == TX_OK)
        status = finish(self, found == TX_OK ? run_cases(self, error) : found, error);
    else
        tx_run_folder_fail(&self->folder, error->message);
    *out = (tx_run_ending){tx_results_exit_status(&self->results),
                           json_is_true(json_object_get(self->results.header, "complete")),
                           tx_results_judge_any(&self->results), self->report.abandoned};
    if (out->abandoned)
        return status; /* NOLINT(clang-analyzer-unix.Malloc) */
    tx_run_folder_release(&self->folder);
    free(self->plan.cases);
    tx_results_destroy(&self->results);
    tx_device_set_destroy(&self->devices);
    tx_gating_destroy(&self->gating);
    tx_manifest_destroy(&self->manifest);
    tx_selection_destroy(&self->selection);
    free(self);
    return status;
}

void tx_run_refused(const tx_guard *const guard, const char *const path, const bool keeps_results,
                    const char *const message)
{
    tx_run_folder folder;
    tx_run_folder_claim(guard, path, keeps_results, &folder, NULL);
    tx_run_folder_fail(&folder, message);
    tx_run_folder_release(&folder);
}
