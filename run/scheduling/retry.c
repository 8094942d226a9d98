#include "run/scheduling/retry.h"

#include "conformance/diagnosis/reduce.h"
#include "reports/results/record_images.h"
#include "util/os/system.h"

#include <string.h>

/* A result that is wrong by chance, every other time, passes so many rounds of two trials once in 256. */
#define CONFIRMATIONS 4

/* Any more go to a file, and not on the command line. */
#define MOST_CASES_IN_COMMAND 12

typedef struct inquiry {
    const tx_retrier *retrier;
    const tx_prepared_case *prepared;
    const tx_record *record;
    tx_verdict verdict; /* of the last trial */
    tx_status status;
    tx_error *error;
} inquiry;

static tx_gated gate(const tx_gating *const gating, const tx_tested_device *const device,
                     const char *const name, const tx_verdict verdict, const tx_extent *const extent)
{
    const tx_gate_subject subject = {
        device->found.id, device->found.info.renderer, device->found.info.driver, name, verdict, *extent};
    return tx_gating_apply(gating, &subject);
}

tx_gated tx_gate_record(const tx_gating *const gating, const tx_tested_device *const device,
                        const tx_record *const record)
{
    return gate(gating, device, record->name, record->verdict, &record->extent);
}

static tx_status run_for_its_effects(const tx_runner *const runner, const tx_case_source *const source,
                                     tx_error *const error)
{
    tx_case test;
    tx_outcome outcome = {0};
    TX_TRY(tx_case_source_build(source, &test, error));
    runner->run(runner->context, &test, &outcome, NULL);
    tx_image_destroy(&outcome.image);
    tx_case_destroy(&test);
    return TX_OK;
}

/* Whether a new process that runs the history and then the case gives the unexpected result again. */
static bool comes_back_after(inquiry *const self, const tx_history history)
{
    const tx_plan *const plan = self->retrier->plan;
    tx_tested_device *const device = self->retrier->device;
    const tx_runner runner = tx_tested_device_runner(device);
    tx_tested_device_close(device, NULL);
    for (size_t i = 0; i < history.count && self->status == TX_OK && !tx_interrupted(); i++)
        self->status = run_for_its_effects(&runner, plan->cases[history.cases[i]], self->error);
    if (self->status != TX_OK || tx_interrupted())
        return false;
    tx_trial trial;
    self->status = tx_trial_run(&runner, &self->prepared->test, &trial, self->error);
    self->verdict = trial.judgement.verdict;
    const tx_extent extent = self->status == TX_OK && trial.judgement.classes
                                 ? tx_extent_measure(&trial.evidence, &trial.judgement)
                                 : (tx_extent){0};
    tx_trial_destroy(&trial);
    return self->status == TX_OK && self->verdict == self->record->verdict &&
           tx_gate_is_red(gate(plan->gating, device, self->record->name, self->verdict, &extent).gate);
}

/* Halves the history while either half is enough. */
static tx_history shorten(inquiry *const self, tx_history history)
{
    while (history.count > 1) {
        const tx_history earlier = {history.cases, history.count / 2};
        const tx_history later = {history.cases + earlier.count, history.count - earlier.count};
        if (comes_back_after(self, later))
            history = later;
        else if (comes_back_after(self, earlier))
            history = earlier;
        else
            break;
    }
    return history;
}

static bool is_steady(inquiry *const self, const tx_history history)
{
    for (int round = 0; round < CONFIRMATIONS; round++)
        if (comes_back_after(self, (tx_history){0}) || !comes_back_after(self, history))
            return false;
    return true;
}

typedef struct sequence {
    const inquiry *inquiry;
    tx_history history;
} sequence;

/* The case itself comes last. */
static const tx_case_source *source_at(const sequence *const cases, const size_t i)
{
    return i < cases->history.count ? cases->inquiry->retrier->plan->cases[cases->history.cases[i]]
                                    : cases->inquiry->prepared->source;
}

static void print_caselist(FILE *const stream, const void *const subject)
{
    const sequence *const cases = subject;
    for (size_t i = 0; i <= cases->history.count; i++) {
        const tx_case_source *const source = source_at(cases, i);
        /* A name with a line break in it has no line in a list. */
        if (!source->path || !strpbrk(source->path, "\r\n"))
            fprintf(stream, "%s\n", tx_case_source_word(source).text);
    }
}

static tx_status set_command(const inquiry *const self, const tx_history history, tx_record *const record)
{
    const tx_plan *const plan = self->retrier->plan;
    const sequence cases = {self, history};
    tx_record_start_rerun(record, &plan->rerun, self->retrier->device);
    if (history.count < MOST_CASES_IN_COMMAND) {
        for (size_t i = 0; i <= history.count; i++)
            tx_record_add_to_rerun(record, tx_case_source_word(source_at(&cases, i)).text);
    } else {
        record->images = tx_images_path(record->device, record->name);
        const tx_path list =
            tx_path_format("%s/%s/" TX_HISTORY_FILE, plan->folder->path, record->images.text);
        TX_TRY(tx_output_print(&plan->folder->guard, list.text, print_caselist, &cases, self->error));
        tx_record_add_to_rerun(record, "--caselist");
        tx_record_add_to_rerun(record, list.text);
    }
    /* One process, and no cases of our own among these. */
    static const char *const OPTIONS[] = {"--threads=1", "--no-diagnosis", "--no-probe"};
    for (size_t i = 0; i < TX_COUNT(OPTIONS); i++)
        tx_record_add_to_rerun(record, OPTIONS[i]);
    tx_record_end_rerun(record, &plan->rerun, self->retrier->device);
    return TX_OK;
}

tx_status tx_retry(tx_retrier *const retrier, const tx_prepared_case *const prepared, tx_history history,
                   tx_record *const record, tx_error *const error)
{
    inquiry self = {.retrier = retrier, .prepared = prepared, .record = record, .error = error};
    const bool unchanged = comes_back_after(&self, (tx_history){0});
    record->retried = true;
    record->retry = self.verdict;
    if (unchanged || self.status != TX_OK)
        return self.status;

    bool depends = history.count > 0 && comes_back_after(&self, history);
    if (depends && !retrier->confirmed) {
        history = shorten(&self, history);
        depends = retrier->confirmed = is_steady(&self, history);
    }
    /* The next case must not inherit what these left behind. */
    tx_tested_device_close(retrier->device, NULL);
    snprintf(record->instability, sizeof record->instability, "%s, but %s when run alone; %s",
             tx_verdict_names[record->verdict],
             record->retry == record->verdict ? "as the baseline says" : tx_verdict_names[record->retry],
             depends ? "it depends on the cases that ran before it in the same process"
                     : "it is flaky, since running the same cases again does not reliably bring it back");
    return depends && self.status == TX_OK ? set_command(&self, history, record) : self.status;
}
