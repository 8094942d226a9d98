/* A thread that gives a device cases, and judges what comes back. */
#include "conformance/diagnosis/reduce.h"
#include "conformance/probe/probe.h"
#include "reports/results/journal.h"
#include "run/scheduling/execution.h"
#include "run/scheduling/lookahead.h"
#include "run/scheduling/questioning.h"
#include "run/scheduling/retry.h"
#include "util/os/system.h"
#include "util/progress.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

tx_status tx_execution_publish(tx_execution *const run, const tx_tested_device *const device,
                               tx_record *const record, tx_error *const error)
{
    record->in_run = true;
    record->gated = tx_gate_record(run->plan->gating, device, record);
    json_t *const json = tx_record_to_json(record);
    if (!json)
        return TX_OUT_OF_MEMORY(error);
    tx_mutex_lock(&run->lock);
    tx_status status = tx_results_add(run->results, "a new result", json, error);
    if (status == TX_OK) {
        const tx_result *const result = &run->results->items[run->results->count - 1];
        status = tx_journal_append(run->plan->journal, result, error);
        tx_progress_advance(tx_gate_is_red(result->gate) ? tx_gate_names[result->gate] : NULL, result->name,
                            record->device);
    }
    tx_mutex_unlock(&run->lock);
    json_decref(json);
    return status;
}

/* Memory that runs out costs only the case that wanted it. */
static tx_status forgive_no_memory(tx_execution *const run, const size_t index, const tx_status status,
                                   const tx_error *const cause)
{
    if (status != TX_NO_MEMORY)
        return status;
    const tx_path entry = tx_path_format("; %s: %s", run->plan->cases[index]->name, cause->message);
    tx_mutex_lock(&run->lock);
    if (!strstr(run->out_of_memory, entry.text))
        tx_text_append(run->out_of_memory, sizeof run->out_of_memory, "%s", entry.text);
    tx_mutex_unlock(&run->lock);
    return TX_OK;
}

/* With a worker of its own, the pending case is judged while the driver works on the next. */
typedef struct device_thread {
    tx_execution *run;
    size_t number; /* of the device */
    tx_device_job *job;
    tx_case_share share;
    tx_tested_device *device;
    tx_costs costs;
    tx_known_bugs bugs;
    tx_retrier retrier;
    tx_case_log *log; /* of its worker */

    size_t pending_index;
    const tx_prepared_case *pending; /* or NULL */
    tx_attempt attempt;              /* of the pending case */
    tx_history history;              /* the cases before it */
    tx_record record;                /* the same, once it is judged */
} device_thread;

static void drop_case(const device_thread *const self, const size_t index)
{
    tx_case_queue_advance(self->job->queue, index, TX_CASE_FINISHED);
    tx_case_window_release(self->run->window, index);
}

static void drop_pending(device_thread *const self)
{
    self->pending = NULL;
    drop_case(self, self->pending_index);
}

static void take_worker(const device_thread *const self)
{
    if (self->job->shares_worker)
        tx_mutex_lock(&self->job->worker_lock);
}

static void leave_worker(const device_thread *const self)
{
    if (self->job->shares_worker)
        tx_mutex_unlock(&self->job->worker_lock);
}

static bool is_stopping(tx_execution *const run)
{
    return tx_interrupted() || tx_case_window_is_closed(run->window);
}

/* False if the run is stopping. */
static bool await_turn(const device_thread *const self, const size_t index, const tx_case_stage stage)
{
    return tx_case_queue_await(self->job->queue, index, stage) && !is_stopping(self->run);
}

static tx_status judge_pending(device_thread *const self, tx_error *const error)
{
    const tx_plan *const plan = self->run->plan;
    if (!self->pending)
        return TX_OK;
    const tx_status status = tx_assess(
        self->pending, self->device, &self->attempt,
        &(const tx_assess_options){plan->folder, plan->diagnoses, plan->keeps_images, &self->run->images},
        &self->costs, &self->record, error);
    tx_image_destroy(&self->attempt.outcome.image);
    if (status != TX_OK) {
        drop_pending(self);
        return forgive_no_memory(self->run, self->pending_index, status, error);
    }
    self->record.seconds = self->attempt.seconds;
    if (self->record.verdict >= TX_WARN)
        tx_record_set_rerun(&self->record, &plan->rerun, self->pending->source, self->device);
    return TX_OK;
}

static tx_gated gate_pending(const device_thread *const self)
{
    return tx_gate_record(self->run->plan->gating, self->device, &self->record);
}

/* A device that loses a feature may skip thousands of cases, and a new process for each would tell nothing.
 */
static bool needs_retry(const device_thread *const self)
{
    return self->run->plan->gating->retries && self->record.verdict != TX_SKIP &&
           self->device->kind != TX_DEVICE_REPLAYED && tx_gate_is_red(gate_pending(self).gate);
}

/* Experiments on a result that does not repeat would only invent a cause. */
static bool needs_cause(const device_thread *const self)
{
    return self->run->plan->diagnoses && !*self->record.instability;
}

/* A failure that has outgrown its baseline is no longer the old bug's, whatever its case uses. */
static tx_known_bugs *bugs_to_blame(device_thread *const self)
{
    return *gate_pending(self).regression ? NULL : &self->bugs;
}

static bool has_questions(device_thread *const self)
{
    return needs_cause(self) && self->record.verdict >= TX_WARN &&
           tx_has_questions(bugs_to_blame(self), &self->pending->test, &self->record);
}

static bool lacks_cause(const device_thread *const self)
{
    return needs_cause(self) && self->record.verdict == TX_FAIL &&
           !tx_record_has_whole_cause(&self->record) && !self->record.bug_count;
}

static bool needs_device(device_thread *const self)
{
    return needs_retry(self) || lacks_cause(self) || has_questions(self);
}

/* The causes found so far shape the next, so experiments keep to the order of the cases. */
static tx_status trace_pending(device_thread *const self, tx_error *const error)
{
    if (!await_turn(self, self->pending_index, TX_CASE_FINISHED))
        return TX_OK;
    tx_tracing *const tracing = &self->job->tracing;
    const tx_runner runner = tx_tested_device_hasty_runner(self->device);
    take_worker(self);
    const double before = tracing->seconds;
    tracing->causes.bugs = &self->bugs;
    const tx_status status = tx_trace_record(tracing, &runner, self->run->plan->folder, &self->record, error);
    self->costs.diagnosis += tracing->seconds - before;
    leave_worker(self);
    /* A recording may lack the experiments. */
    return status == TX_INVALID && self->device->kind == TX_DEVICE_REPLAYED ? TX_OK : status;
}

/* Retries, labels and publishes the judged case. The device must be idle if needs_device says so. */
static tx_status publish_pending(device_thread *const self, tx_error *const error)
{
    tx_record *const record = &self->record;
    if (!self->pending)
        return TX_OK;
    const bool uses_device = needs_device(self);
    tx_status status = TX_OK;
    if (needs_retry(self)) {
        take_worker(self);
        status = tx_retry(&self->retrier, self->pending, self->history, record, error);
        leave_worker(self);
    }
    if (status == TX_OK && has_questions(self)) {
        take_worker(self);
        const double start = tx_now();
        status = tx_question_device(self->device, bugs_to_blame(self), &self->pending->test, record, error);
        self->costs.diagnosis += tx_now() - start;
        leave_worker(self);
    }
    if (status == TX_OK && lacks_cause(self))
        status = trace_pending(self, error);
    if (status == TX_OK && (uses_device || self->device->recorder))
        status = tx_tested_device_check(self->device, error);
    if (status == TX_OK && !(uses_device && tx_interrupted()))
        status = tx_execution_publish(self->run, self->device, record, error);
    drop_pending(self);
    return forgive_no_memory(self->run, self->pending_index, status, error);
}

static tx_status finish_pending(device_thread *const self, tx_error *const error)
{
    TX_TRY(judge_pending(self, error));
    return publish_pending(self, error);
}

/* Returns as many of the cases before this one as its process had run. If some of those were our own, cases
 * of an earlier process make up the number. */
static tx_history log_case(tx_case_log *const log, const size_t index, const tx_attempt *const attempt)
{
    const size_t count = attempt->earlier_cases < log->count ? attempt->earlier_cases : log->count;
    const tx_history history = {log->cases + log->count - count, count};
    log->cases[log->count++] = index;
    return history;
}

/* Gives the case to a worker that other threads use too. Nothing is pending. */
static void run_in_turn(device_thread *const self, const size_t index, const tx_case *const test,
                        tx_attempt *const out)
{
    take_worker(self);
    tx_send_cases_ahead(self->run->plan, self->job, self->device, index);
    tx_tested_device_submit(self->device, test);
    tx_tested_device_collect(self->device, out);
    leave_worker(self);
}

/* Deals with the pending case, and prepares the next, while the driver works. */
static tx_status run_overlapped(device_thread *const self, const tx_case *const test, const size_t next,
                                tx_attempt *const out, tx_error *const error)
{
    tx_execution *const run = self->run;
    tx_semaphore_take(&run->processors);
    tx_tested_device_submit(self->device, test);
    tx_status status = judge_pending(self, error);
    /* Unless it may need the device again, a result is safe in the journal before the next case can hang. */
    if (status == TX_OK && self->pending && !needs_device(self))
        status = publish_pending(self, error);
    if (status == TX_OK)
        tx_case_window_try_prepare(run->window, next);
    tx_tested_device_collect(self->device, out);
    if (status == TX_OK)
        status = publish_pending(self, error);
    tx_semaphore_give(&run->processors, 1);
    return status;
}

static tx_status run_case(device_thread *const self, const size_t index, const size_t next,
                          tx_error *const error)
{
    tx_execution *const run = self->run;
    const tx_prepared_case *current;
    /* Waiting with a case in hand could hold up the very window that we wait for. */
    if (!tx_case_window_try_prepare(run->window, index))
        TX_TRY(finish_pending(self, error));
    const tx_status prepared = tx_case_window_acquire(run->window, index, &current, error);
    if (!current || (self->job->shares_worker && !await_turn(self, index, TX_CASE_COLLECTED))) {
        drop_case(self, index);
        return forgive_no_memory(run, index, prepared, error);
    }
    tx_attempt attempt;
    tx_status status = TX_OK;
    if (self->job->shares_worker) {
        run_in_turn(self, index, &current->test, &attempt);
    } else {
        tx_send_cases_ahead(run->plan, self->job, self->device, index);
        status = run_overlapped(self, &current->test, next, &attempt, error);
    }
    self->history = log_case(self->log, index, &attempt);
    tx_case_queue_advance(self->job->queue, index, TX_CASE_COLLECTED);
    self->attempt = attempt;
    self->pending_index = index;
    /* A case cut short by the user has no result. */
    self->pending = status == TX_OK && !(attempt.status != TX_OK && tx_interrupted()) ? current : NULL;
    return status;
}

static tx_status run_cases(device_thread *const self, tx_error *const error)
{
    tx_case_queue *const queue = self->job->queue;
    const size_t count = self->run->plan->count;
    for (size_t index = tx_case_queue_take(queue, &self->share); index < count && !is_stopping(self->run);) {
        if (self->job->shares_worker) {
            /* A case that is taken early would keep the others waiting for its turn. */
            TX_TRY(run_case(self, index, count, error));
            TX_TRY(finish_pending(self, error));
            index = tx_case_queue_take(queue, &self->share);
        } else {
            const size_t next = tx_case_queue_take(queue, &self->share);
            TX_TRY(run_case(self, index, next, error));
            index = next;
        }
    }
    return finish_pending(self, error);
}

static tx_status probe_device(const device_thread *const self, tx_error *const error)
{
    tx_execution *const run = self->run;
    json_t *const record = tx_results_device(run->results, self->number), *probe = NULL;
    /* Whoever runs one case is waiting for its answer. */
    if (!run->plan->probes || run->plan->count == 1 || json_object_get(record, "probe") || is_stopping(run))
        return TX_OK;

    const tx_runner runner = tx_tested_device_runner(self->device);
    tx_fit fit;
    tx_semaphore_take(&run->processors);
    tx_send_probe_ahead(self->device);
    tx_status status = tx_probe(&runner, false, &fit, &probe, error);
    tx_semaphore_give(&run->processors, 1);
    if (status == TX_OK)
        status = tx_tested_device_check(self->device, error);
    const bool unrecorded =
        self->device->kind == TX_DEVICE_REPLAYED && !json_array_size(json_object_get(probe, "filters"));
    tx_mutex_lock(&run->lock);
    if (status == TX_OK && !tx_interrupted() && !unrecorded)
        json_object_set(record, "probe", probe);
    tx_mutex_unlock(&run->lock);
    json_decref(probe);
    return status;
}

static tx_status close_device(const device_thread *const self, tx_error *const error)
{
    const tx_status closed = tx_tested_device_close(self->device, NULL);
    TX_TRY(tx_tested_device_check(self->device, error));
    if (closed == TX_OK)
        return TX_OK;
    /* A resumed run may have this result already, and so may one with several workers. */
    bool known = false;
    tx_mutex_lock(&self->job->worker_lock);
    tx_mutex_lock(&self->run->lock);
    const tx_results *const results = self->run->results;
    for (size_t i = 0; i < results->count; i++)
        known = known || (results->items[i].device == self->number &&
                          strcmp(results->items[i].name, TX_CLOSING_CASE) == 0);
    tx_mutex_unlock(&self->run->lock);
    tx_record record = tx_record_of_failure(TX_CLOSING_CASE, self->device, &self->device->closing);
    const tx_status status = known ? TX_OK : tx_execution_publish(self->run, self->device, &record, error);
    tx_mutex_unlock(&self->job->worker_lock);
    return status;
}

static void stop_unless_well(tx_execution *const run, const tx_status status)
{
    if (status == TX_OK && !is_stopping(run))
        return;
    tx_case_window_close(run->window);
    for (size_t i = 0; i < run->plan->devices->count; i++)
        tx_case_queue_close(run->jobs[i].queue);
}

tx_status tx_run_device_thread(void *const execution, const size_t number, tx_error *const error)
{
    tx_execution *const run = execution;
    device_thread self = {.run = run, .number = number / run->threads_per_device};
    self.job = &run->jobs[self.number];
    self.device = &run->plan->devices->items[self.number];
    self.log = &self.job->log;
    tx_tested_device own;
    tx_case_log own_log = {0};
    if (!self.job->shares_worker) {
        own = *self.device;
        own_log.cases = calloc(run->plan->count + 1, sizeof *own_log.cases);
        self.device = &own;
        self.log = &own_log;
    }
    self.retrier = (tx_retrier){.plan = run->plan, .device = self.device};
    tx_status status = self.log->cases ? run_cases(&self, error) : TX_OUT_OF_MEMORY(error);
    free(own_log.cases);
    stop_unless_well(run, status);
    /* With workers of their own, the first thread to run out of cases has the time to probe. */
    const size_t left = atomic_fetch_sub(&self.job->running, 1) - 1;
    const bool closes = !self.job->shares_worker || left == 0;
    if (status == TX_OK && left == (self.job->shares_worker ? 0 : run->threads_per_device - 1))
        status = probe_device(&self, error);
    if (status == TX_OK && closes)
        status = close_device(&self, error);
    stop_unless_well(run, status);
    if (closes)
        tx_worker_stop(&self.device->driver.worker, NULL);
    if (self.job->shares_worker && closes)
        tx_semaphore_give(&self.job->closed, (int32_t)run->threads_per_device - 1);
    else if (self.job->shares_worker)
        tx_semaphore_take(&self.job->closed);
    tx_image_destroy(&self.attempt.outcome.image);
    tx_known_bugs_destroy(&self.bugs);

    tx_mutex_lock(&run->lock);
    run->costs.judging += self.costs.judging;
    run->costs.diagnosis += self.costs.diagnosis;
    run->costs.files += self.costs.files;
    tx_mutex_unlock(&run->lock);
    return status;
}
