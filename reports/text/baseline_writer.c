#include "reports/text/baseline_writer.h"

#include "reports/results/record.h"
#include "reports/text/baseline_edit.h"
#include "util/os/libc.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define MOST_LOGGED 20

typedef struct review {
    const tx_results *results;
    tx_catalogue catalogue;
    bool strict;
    bool qualifies; /* new names start with their device */
    tx_baseline old;
    tx_baseline_edit edit;
    bool *listed; /* by result: an entry that stays accounts for it */
    size_t added, removed, resized, kept, not_run;
    bool covers_more;
    FILE *log;
} review;

static const char *device_id(const review *const self, const size_t device)
{
    return tx_text_at(tx_results_device(self->results, device), "id");
}

static const char *renderer_of(const review *const self, const tx_result *const result)
{
    return tx_text_at(tx_results_device(self->results, result->device), "renderer");
}

static const char *qualifier(const review *const self, const size_t device)
{
    return self->qualifies ? device_id(self, device) : "";
}

/* Whether the result says what a baseline should expect. */
static bool is_final(const tx_result *const result)
{
    return result->gate != TX_GATE_FLAKE && result->gate != TX_GATE_KNOWN_FLAKE && !*result->instability &&
           strcmp(result->cause, TX_LISTED_SKIP) != 0;
}

/* A warning that gates is listed as Fail, which is what dEQP mode calls it. */
static tx_gate status_of(const review *const self, const tx_result *const result)
{
    return tx_gate_decide(result->verdict, NULL, self->strict);
}

/* The name of the case, if an entry is about this device; else NULL. */
static const char *case_on(const review *const self, const char *const listed, const size_t device)
{
    const char *const id = device_id(self, device);
    if (strncmp(listed, id, strlen(id)) == 0 && listed[strlen(id)] == '/')
        return listed + strlen(id) + 1;
    /* An entry for this device alone overrides one for all. */
    return tx_baseline_entry(&self->old, tx_entry_name_on(id, listed).text) ? NULL : listed;
}

static const tx_result *result_of(const review *const self, const tx_expectation *const entry,
                                  const size_t device)
{
    const char *const name = case_on(self, entry->name, device);
    const tx_result *const result = name ? tx_results_find(self->results, name, device) : NULL;
    return result && is_final(result) ? result : NULL;
}

static const tx_known_size *size_of(const review *const self, const tx_result *const result)
{
    return tx_baseline_size_on(&self->old, device_id(self, result->device), result->name);
}

/* A failure that has grown or changed is not the one that the entry's cause explains. */
static bool is_accounted_for(const review *const self, const tx_expectation *const entry,
                             const tx_result *const result)
{
    const tx_gate status = status_of(self, result);
    const bool loosely_expected =
        entry->status == TX_GATE_EXPECTED_FAIL && (status == TX_GATE_FAIL || status == TX_GATE_CRASH);
    const tx_known_size *const size = size_of(self, result);
    const tx_extent_change change =
        size ? tx_known_size_compare(size, &result->extent, renderer_of(self, result)) : TX_EXTENT_SHRUNK;
    if (status == entry->status || loosely_expected)
        return change == TX_EXTENT_SAME || change == TX_EXTENT_SHRUNK;
    return change == TX_EXTENT_SAME && (status == TX_GATE_PASS || status == TX_GATE_WARN);
}

typedef enum standing { NOT_RUN, HOLDS, OUTDATED } standing;

static standing standing_of(const review *const self, const tx_expectation *const entry)
{
    standing found = NOT_RUN;
    for (size_t device = 0; device < tx_results_device_count(self->results); device++) {
        const tx_result *const result = result_of(self, entry, device);
        const char *const name = case_on(self, entry->name, device);
        /* A device that closes well leaves no result. */
        if (!result && name && strcmp(name, TX_CLOSING_CASE) == 0)
            return OUTDATED;
        if (result && !is_accounted_for(self, entry, result))
            return OUTDATED;
        if (result)
            found = HOLDS;
    }
    return found;
}

static void log_change(const review *const self, const char *const verb, const size_t number,
                       const char *const name, const tx_gate status)
{
    if (number < MOST_LOGGED)
        fprintf(self->log, "  %s %s,%s\n", verb, name, tx_gate_names[status]);
    if (number == MOST_LOGGED)
        fprintf(self->log, "  %s more\n", verb);
}

/* A size within the slack stays as it is, so that it cannot creep and a diff shows only real changes. */
static void keep_entry(review *const self, const tx_expectation *const entry, const tx_result *const result)
{
    const tx_known_size *const size = size_of(self, result);
    self->listed[result - self->results->items] = true;
    if (result->extent.pixels == 0 ||
        (size && tx_known_size_compare(size, &result->extent, renderer_of(self, result)) == TX_EXTENT_SAME))
        return;
    const char *const device = qualifier(self, result->device);
    if (size && strcmp(size->name, tx_entry_name_on(device, result->name).text) == 0)
        self->edit.fates[size->line] = TX_LINE_REMOVED;
    self->edit.additions[self->edit.count++] =
        (tx_baseline_addition){.device = device,
                               .name = result->name,
                               .extent = &result->extent,
                               .simd_bits = tx_simd_bits_of(renderer_of(self, result)),
                               .below = entry->line};
    log_change(self, "measured", self->resized++, entry->name, entry->status);
}

static void review_entries(review *const self)
{
    for (const tx_expectation *entry = self->old.entries; entry < self->old.entries + self->old.count;
         entry++) {
        const standing now = standing_of(self, entry);
        self->edit.fates[entry->line] = now == OUTDATED ? TX_ENTRY_REMOVED : TX_ENTRY_KEPT;
        if (now == OUTDATED)
            log_change(self, "removed", self->removed++, entry->name, entry->status);
        self->kept += now == HOLDS;
        self->not_run += now == NOT_RUN;
        for (size_t device = 0; now == HOLDS && device < tx_results_device_count(self->results); device++) {
            const tx_result *const result = result_of(self, entry, device);
            if (result)
                keep_entry(self, entry, result);
        }
    }
}

/* Returns whether there were any. */
static bool remove_stray_sizes(review *const self)
{
    bool any = false;
    for (const tx_known_size *size = self->old.sizes; size < self->old.sizes + self->old.size_count; size++) {
        const tx_expectation *entry = tx_baseline_entry(&self->old, size->name);
        if (!entry)
            entry = tx_baseline_entry(&self->old, tx_entry_case_name(size->name));
        if (entry && self->edit.fates[entry->line] == TX_ENTRY_KEPT)
            continue;
        self->edit.fates[size->line] = TX_LINE_REMOVED;
        any = true;
    }
    return any;
}

static void add(review *const self, const tx_baseline_addition entry)
{
    log_change(self, "added", self->added++, entry.name, entry.status);
    self->edit.additions[self->edit.count++] = entry;
}

static const char *cause_of(const tx_result *const result)
{
    if (*result->known_cause)
        return result->known_cause;
    return *result->known_bug ? result->known_bug : result->cause;
}

static void add_results(review *const self, const bool skips)
{
    for (size_t i = 0; i < self->results->count; i++) {
        const tx_result *const result = &self->results->items[i];
        const tx_gate status = status_of(self, result);
        const bool wanted = skips ? status == TX_GATE_SKIP : tx_gate_is_red(status);
        if (wanted && !self->listed[i] && is_final(result))
            add(self, (tx_baseline_addition){.device = qualifier(self, result->device),
                                             .name = result->name,
                                             .status = status,
                                             .cause = cause_of(result),
                                             .is_lack = skips,
                                             .extent = &result->extent,
                                             .simd_bits = tx_simd_bits_of(renderer_of(self, result))});
    }
}

static void add_from_model(review *const self, const tx_baseline *const model)
{
    for (const tx_expectation *entry = model->entries; entry < model->entries + model->count; entry++) {
        const tx_known_size *const size = tx_baseline_size(model, entry->name);
        if (!tx_baseline_entry(&self->old, entry->name) && standing_of(self, entry) == NOT_RUN)
            add(self, (tx_baseline_addition){.device = "",
                                             .name = entry->name,
                                             .status = entry->status,
                                             .cause = entry->cause ? entry->cause : "not recorded",
                                             .extent = size ? &size->extent : NULL,
                                             .simd_bits = size ? size->simd_bits : 0});
    }
    json_object_update(self->old.roster, model->roster);
}

static void add_roster(review *const self)
{
    const tx_results *const results = self->results;
    for (const tx_result *result = results->items; result < results->items + results->count; result++)
        self->covers_more |=
            tx_roster_add(self->old.roster, &self->catalogue, qualifier(self, result->device), result->name);
    for (size_t device = 0; device < tx_results_device_count(results); device++)
        tx_roster_shorten(self->old.roster, &self->catalogue, qualifier(self, device));
}

static bool needs_qualifiers(const review *const self)
{
    for (size_t i = 0; i < self->old.count; i++)
        if (tx_entry_case_name(self->old.entries[i].name) != self->old.entries[i].name)
            return true;
    for (void *at = json_object_iter(self->old.roster); at; at = json_object_iter_next(self->old.roster, at))
        if (strchr(json_object_iter_key(at), '/'))
            return true;
    return tx_results_device_count(self->results) > 1;
}

/* With no path, the baseline is empty. */
static tx_status load(review *const self, const char *const path, tx_error *const error)
{
    tx_bytes text = {0};
    if (path)
        TX_TRY(tx_text_read(path, &text, error));
    self->edit.text = path ? (char *)text.data : strdup("");
    char *const copy = self->edit.text ? strdup(self->edit.text) : NULL;
    return copy ? tx_baseline_parse(path ? path : "", copy, &self->old, error) : TX_OUT_OF_MEMORY(error);
}

static void review_destroy(review *const self)
{
    free(self->edit.text);
    free(self->edit.fates);
    free(self->edit.additions);
    free(self->listed);
    tx_baseline_destroy(&self->old);
    tx_catalogue_destroy(&self->catalogue);
}

static bool has_content(const char *const path)
{
    const tx_file_kind kind = tx_file_kind_of(path);
    return kind == TX_FILE_REGULAR || kind == TX_FILE_FOLDER;
}

tx_status tx_baseline_check_writable(const char *const path, tx_error *const error)
{
    review self = {0};
    const tx_status status = has_content(path) ? load(&self, path, error) : TX_OK;
    review_destroy(&self);
    return status == TX_OK
               ? TX_OK
               : TX_FAIL(error, status, "%s is not a baseline, so --write-baseline will not replace it (%s)",
                         path, error->message);
}

static tx_status update(review *const self, const char *const path, const tx_baseline *const model,
                        tx_error *const error)
{
    const bool exists = has_content(path);
    const char *const copied = model && has_content(model->path) ? model->path : NULL;
    TX_TRY(load(self, exists ? path : copied, error));
    TX_TRY(tx_catalogue_create(&self->catalogue, error));
    tx_baseline_edit *const edit = &self->edit;
    edit->roster = self->old.roster;
    edit->fates = calloc(strlen(edit->text) + 2, sizeof *edit->fates);
    edit->additions = calloc(self->results->count + (model ? model->count : 0) + 1, sizeof *edit->additions);
    self->listed = calloc(self->results->count + 1, sizeof *self->listed);
    if (!edit->fates || !edit->additions || !self->listed)
        return TX_OUT_OF_MEMORY(error);
    self->qualifies = needs_qualifiers(self);

    fprintf(self->log, "Baseline %s:\n", path);
    review_entries(self);
    const bool had_strays = remove_stray_sizes(self);
    add_results(self, false);
    add_results(self, true);
    if (model)
        add_from_model(self, model);
    add_roster(self);
    if (!exists || edit->count || self->removed || had_strays || self->covers_more)
        TX_TRY(tx_file_print(path, tx_baseline_edit_print, edit, error));
    fprintf(self->log, "  %zu added, %zu removed, %zu unchanged, %zu kept because their cases did not run\n",
            self->added, self->removed, self->kept, self->not_run);
    return TX_OK;
}

tx_status tx_baseline_update(const char *const path, const tx_results *const results,
                             const tx_baseline *const model, FILE *const log, tx_error *const error)
{
    review self = {.results = results,
                   .strict = strcmp(tx_text_at(results->header, "profile"), "strict") == 0,
                   .log = log};
    const tx_status status = update(&self, path, model, error);
    review_destroy(&self);
    return status;
}
