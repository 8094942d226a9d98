#include "reports/text/baseline_writer.h"

#include "conformance/files/text.h"
#include "reports/results/record.h"
#include "reports/text/escape.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define CAUSE_KEY "# cause:"
#define MOST_LOGGED 20

typedef struct addition {
    const char *device; /* NULL if the name stands as it is */
    const char *name, *cause;
    tx_gate status;
} addition;

typedef struct edit {
    const tx_results *results;
    bool strict;
    tx_bytes text;                                 /* of the old file */
    tx_baseline old;                               /* the same, parsed */
    enum fate { NO_ENTRY, KEPT, REMOVED } * fates; /* by line number */
    bool *listed;                                  /* by result: an entry that stays accounts for it */
    addition *additions;
    size_t added, removed, kept, not_run;
    FILE *log;
} edit;

static const char *device_id(const tx_results *const results, const size_t device)
{
    return tx_text_at(tx_results_device(results, device), "id");
}

/* Whether the result says what a baseline should expect. */
static bool is_settled(const tx_result *const result)
{
    return result->gate != TX_GATE_FLAKE && result->gate != TX_GATE_KNOWN_FLAKE &&
           strcmp(result->cause, TX_LISTED_SKIP) != 0;
}

/* A warning that gates is listed as Fail, which is what dEQP mode calls it. */
static tx_gate status_of(const edit *const self, const tx_result *const result)
{
    return tx_gate_decide(result->verdict, NULL, self->strict, false);
}

/* The name of the case, if an entry is about this device; else NULL. */
static const char *case_on(const edit *const self, const char *const listed, const size_t device)
{
    const char *const id = device_id(self->results, device);
    if (strncmp(listed, id, strlen(id)) == 0 && listed[strlen(id)] == '/')
        return listed + strlen(id) + 1;
    /* An entry for this device alone overrides one for all. */
    const tx_path qualified = tx_path_format("%s/%s", id, listed);
    const tx_gating own = {.baselines = (tx_baseline[]){self->old}, .baseline_count = 1};
    const tx_expectation *const first = tx_gating_expectation(&own, id, "", listed);
    return first && strcmp(first->name, qualified.text) == 0 ? NULL : listed;
}

static const tx_result *result_of(const edit *const self, const tx_expectation *const entry,
                                  const size_t device)
{
    const char *const name = case_on(self, entry->name, device);
    const tx_result *const result = name ? tx_results_find(self->results, name, device) : NULL;
    return result && is_settled(result) ? result : NULL;
}

typedef enum standing { NOT_RUN, HOLDS, OUTDATED } standing;

static standing standing_of(const edit *const self, const tx_expectation *const entry)
{
    standing found = NOT_RUN;
    for (size_t device = 0; device < tx_results_device_count(self->results); device++) {
        const tx_result *const result = result_of(self, entry, device);
        const char *const name = case_on(self, entry->name, device);
        /* A device that closes well leaves no result. */
        if (!result && name && strcmp(name, TX_CLOSING_CASE) == 0)
            return OUTDATED;
        if (!result)
            continue;
        const tx_gate status = status_of(self, result);
        const bool loosely_expected =
            entry->status == TX_GATE_EXPECTED_FAIL && (status == TX_GATE_FAIL || status == TX_GATE_CRASH);
        if (status != entry->status && !loosely_expected)
            return OUTDATED;
        found = HOLDS;
    }
    return found;
}

static void log_change(const edit *const self, const char *const verb, const size_t number,
                       const char *const name, const tx_gate status)
{
    if (number < MOST_LOGGED)
        fprintf(self->log, "  %s %s,%s\n", verb, name, tx_gate_names[status]);
    if (number == MOST_LOGGED)
        fprintf(self->log, "  %s more\n", verb);
}

static void review_entries(edit *const self)
{
    for (const tx_expectation *entry = self->old.entries; entry < self->old.entries + self->old.count;
         entry++) {
        const standing now = standing_of(self, entry);
        self->fates[entry->line] = now == OUTDATED ? REMOVED : KEPT;
        if (now == OUTDATED)
            log_change(self, "removed", self->removed++, entry->name, entry->status);
        self->kept += now == HOLDS;
        self->not_run += now == NOT_RUN;
        for (size_t device = 0; now == HOLDS && device < tx_results_device_count(self->results); device++) {
            const tx_result *const result = result_of(self, entry, device);
            if (result)
                self->listed[result - self->results->items] = true;
        }
    }
}

static void add(edit *const self, const addition entry)
{
    log_change(self, "added", self->added, entry.name, entry.status);
    self->additions[self->added++] = entry;
}

static void add_failures(edit *const self)
{
    bool qualifies = tx_results_device_count(self->results) > 1;
    for (size_t i = 0; i < self->old.count; i++)
        qualifies = qualifies || tx_entry_case_name(self->old.entries[i].name) != self->old.entries[i].name;
    for (size_t i = 0; i < self->results->count; i++) {
        const tx_result *const result = &self->results->items[i];
        if (self->listed[i] || !is_settled(result) || !tx_gate_is_red(status_of(self, result)))
            continue;
        const char *const known = *result->known_cause ? result->known_cause : result->known_bug;
        add(self, (addition){qualifies ? device_id(self->results, result->device) : NULL, result->name,
                             *known ? known : result->cause, status_of(self, result)});
    }
}

static void add_from_model(edit *const self, const tx_baseline *const model)
{
    for (const tx_expectation *entry = model->entries; entry < model->entries + model->count; entry++) {
        bool present = false;
        for (size_t i = 0; i < self->old.count && !present; i++)
            present = strcmp(self->old.entries[i].name, entry->name) == 0;
        if (!present && standing_of(self, entry) == NOT_RUN)
            add(self,
                (addition){NULL, entry->name, entry->cause ? entry->cause : "not recorded", entry->status});
    }
}

static int compare_additions(const void *const left, const void *const right)
{
    const addition *const a = left, *const b = right;
    int order = strcmp(a->cause, b->cause);
    if (!order)
        order = strcmp(a->device ? a->device : "", b->device ? b->device : "");
    return order ? order : strcmp(a->name, b->name);
}

/* Prints the additions that have this cause, and marks them as done. */
static void print_additions(FILE *const stream, const edit *const self, const char *const cause,
                            const size_t length)
{
    for (addition *entry = self->additions; entry < self->additions + self->added; entry++) {
        if (!entry->name || strlen(entry->cause) != length || strncmp(entry->cause, cause, length) != 0)
            continue;
        tx_print_csv(stream, tx_path_format("%s%s%s", entry->device ? entry->device : "",
                                            entry->device ? "/" : "", entry->name)
                                 .text);
        fprintf(stream, ",%s\n", tx_gate_names[entry->status]);
        entry->name = NULL;
    }
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\r\n");
    return line + (line[0] == '\r' && line[1] == '\n' ? 2 : line[0] != '\0');
}

static bool is_cause_line(const char *const line)
{
    return strncasecmp(line, CAUSE_KEY, strlen(CAUSE_KEY)) == 0;
}

/* Whether the cause on this line had entries, and has lost them all. */
static bool is_orphaned(const edit *const self, const char *line, int32_t number)
{
    bool lost_some = false;
    for (line = next_line(line), number++; *line && !is_cause_line(line); line = next_line(line), number++) {
        if (self->fates[number] == KEPT)
            return false;
        lost_some = lost_some || self->fates[number] == REMOVED;
    }
    return lost_some;
}

static void print_baseline(FILE *const stream, const void *const subject)
{
    const edit *const self = subject;
    bool after_blank = true, after_gap = false;
    int32_t number = 1;
    for (const char *line = (const char *)self->text.data; *line; line = next_line(line), number++) {
        const size_t length = strcspn(line, "\r\n");
        const bool dropped =
            self->fates[number] == REMOVED || (is_cause_line(line) && is_orphaned(self, line, number));
        after_gap = dropped || (after_gap && after_blank && length == 0);
        if (after_gap)
            continue;
        fprintf(stream, "%.*s\n", (int)length, line);
        after_blank = length == 0;
        if (is_cause_line(line) && length > strlen(CAUSE_KEY))
            print_additions(stream, self, line + strlen(CAUSE_KEY " "), length - strlen(CAUSE_KEY " "));
    }
    for (const addition *entry = self->additions; entry < self->additions + self->added; entry++) {
        if (!entry->name)
            continue;
        fputs(after_blank ? CAUSE_KEY " " : "\n" CAUSE_KEY " ", stream);
        tx_print_plain(stream, entry->cause);
        fputc('\n', stream);
        print_additions(stream, self, entry->cause, strlen(entry->cause));
        after_blank = false;
    }
}

static bool has_content(const char *const path)
{
    struct stat about;
    return stat(path, &about) == 0 && (S_ISREG(about.st_mode) || S_ISDIR(about.st_mode));
}

/* With no path, the baseline is empty. */
static tx_status load(edit *const self, const char *const path, tx_error *const error)
{
    if (path)
        TX_TRY(tx_text_read(path, &self->text, error));
    else
        self->text.data = calloc(1, 1);
    char *const copy = self->text.data ? strdup((const char *)self->text.data) : NULL;
    return copy ? tx_baseline_parse(path ? path : "", copy, &self->old, error) : TX_OUT_OF_MEMORY(error);
}

static void edit_destroy(edit *const self)
{
    free(self->text.data);
    tx_baseline_destroy(&self->old);
    free(self->fates);
    free(self->listed);
    free(self->additions);
}

tx_status tx_baseline_check_writable(const char *const path, tx_error *const error)
{
    edit self = {0};
    const tx_status status = has_content(path) ? load(&self, path, error) : TX_OK;
    edit_destroy(&self);
    return status == TX_OK
               ? TX_OK
               : TX_FAIL(error, status, "%s is not a baseline, so --write-baseline will not replace it (%s)",
                         path, error->message);
}

static tx_status update(edit *const self, const char *const path, const tx_baseline *const model,
                        tx_error *const error)
{
    const bool exists = has_content(path), copies = !exists && model && has_content(model->path);
    TX_TRY(load(self, exists ? path : copies ? model->path : NULL, error));
    self->fates = calloc(strlen((const char *)self->text.data) + 2, sizeof *self->fates);
    self->listed = calloc(self->results->count + 1, sizeof *self->listed);
    self->additions = calloc(self->results->count + (model ? model->count : 0) + 1, sizeof *self->additions);
    if (!self->fates || !self->listed || !self->additions)
        return TX_OUT_OF_MEMORY(error);
    fprintf(self->log, "Baseline %s:\n", path);
    review_entries(self);
    add_failures(self);
    if (model)
        add_from_model(self, model);
    qsort(self->additions, self->added, sizeof *self->additions, compare_additions);
    if (!exists || self->added || self->removed)
        TX_TRY(tx_file_print(path, print_baseline, self, error));
    fprintf(self->log, "  %zu added, %zu removed, %zu unchanged, %zu kept because their cases did not run\n",
            self->added, self->removed, self->kept, self->not_run);
    return TX_OK;
}

tx_status tx_baseline_update(const char *const path, const tx_results *const results,
                             const tx_baseline *const model, FILE *const log, tx_error *const error)
{
    edit self = {.results = results,
                 .strict = strcmp(tx_text_at(results->header, "profile"), "strict") == 0,
                 .log = log};
    const tx_status status = update(&self, path, model, error);
    edit_destroy(&self);
    return status;
}
