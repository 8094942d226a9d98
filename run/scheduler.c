#include "run/scheduler.h"

#include "conformance/case/parallel.h"
#include "conformance/diagnosis/reduce.h"
#include "conformance/files/text.h"
#include "conformance/probe/probe.h"
#include "drivers/host/channel.h"
#include "reports/results/journal.h"
#include "run/case_window.h"
#include "run/progress.h"
#include "run/tracing.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* How long threads get to stop by themselves after an interrupt. */
#define GRACE_SECONDS 0.3

typedef struct execution {
    const tx_plan *plan;
    bool *wanted; /* by case, then device */
    tx_case_window *window;
    sem_t processors; /* drivers that may work at once, so that none times out for want of a CPU */
    tx_status status;
    tx_error error;
    pthread_mutex_t lock; /* for all below */
    tx_results *results;
    tx_costs costs;
    char out_of_memory[900]; /* the cases, and why */
} execution;

static tx_status publish(execution *const run, const tx_tested_device *const device, tx_record *const record,
                         tx_error *const error)
{
    record->in_run = true;
    record->gated = tx_gating_apply(run->plan->gating, record->device, device->found.info.driver,
                                    record->name, record->verdict, record->retried ? &record->retry : NULL);
    json_t *const json = tx_record_to_json(record);
    if (!json)
        return TX_OUT_OF_MEMORY(error);
    pthread_mutex_lock(&run->lock);
    tx_status status = tx_results_add(run->results, "a new result", json, error);
    if (status == TX_OK) {
        const tx_result *const result = &run->results->items[run->results->count - 1];
        status = tx_journal_append(run->plan->journal, result, error);
        tx_progress_advance(record->device, result);
    }
    pthread_mutex_unlock(&run->lock);
    json_decref(json);
    return status;
}

/* Memory that runs out costs only the case that wanted it. */
static tx_status forgive_no_memory(execution *const run, const size_t index, const tx_status status,
                                   const tx_error *const cause)
{
    if (status != TX_NO_MEMORY)
        return status;
    const tx_path entry = tx_path_format("; %s: %s", run->plan->cases[index]->name, cause->message);
    pthread_mutex_lock(&run->lock);
    if (!strstr(run->out_of_memory, entry.text))
        tx_text_append(run->out_of_memory, sizeof run->out_of_memory, "%s", entry.text);
    pthread_mutex_unlock(&run->lock);
    return TX_OK;
}

/* One device's thread. The pending case is judged while the driver works on the next. */
typedef struct device_thread {
    execution *run;
    size_t number;
    tx_tested_device *device;
    tx_costs costs;
    tx_known_bugs bugs;
    tx_tracing tracing;
    size_t pending_index;
    const tx_prepared_case *pending; /* or NULL */
    tx_attempt attempt;              /* of the pending case */
    tx_record record;                /* the same, once it is judged */
} device_thread;

static void drop_pending(device_thread *const self)
{
    self->pending = NULL;
    tx_case_window_release(self->run->window, self->pending_index);
}

static tx_status judge_pending(device_thread *const self, tx_error *const error)
{
    const tx_plan *const plan = self->run->plan;
    if (!self->pending)
        return TX_OK;
    const tx_status status = tx_assess(self->pending, self->device, &self->attempt,
                                       &(const tx_assess_options){plan->folder, plan->diagnoses},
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

static bool needs_retry(const device_thread *const self)
{
    const tx_gating *const gating = self->run->plan->gating;
    const tx_record *const record = &self->record;
    return gating->retries &&
           tx_gate_is_red(tx_gating_apply(gating, record->device, self->device->found.info.driver,
                                          record->name, record->verdict, NULL)
                              .gate);
}

static bool needs_cause(const device_thread *const self)
{
    return self->record.verdict == TX_FAIL && self->run->plan->diagnoses;
}

/* A model that leaves many pixels over may be a coincidence. */
static bool lacks_cause(const device_thread *const self)
{
    return needs_cause(self) && self->record.diagnosis.share < 0.9 && !self->record.bug_count;
}

static bool needs_device(device_thread *const self)
{
    return needs_retry(self) || lacks_cause(self) ||
           (needs_cause(self) && tx_known_bugs_need_device(&self->bugs, &self->pending->test));
}

/* Labels, retries and publishes the judged case. The device must be idle if needs_device says so. */
static tx_status settle_pending(device_thread *const self, tx_error *const error)
{
    const tx_runner runner = tx_tested_device_runner(self->device);
    tx_record *const record = &self->record;
    if (!self->pending)
        return TX_OK;
    const bool uses_device = needs_device(self);
    tx_status status = TX_OK;
    if (needs_cause(self))
        status = tx_known_bugs_match(&self->bugs, &runner, &self->pending->test, record->bugs,
                                     &record->bug_count, error);
    if (status == TX_OK && lacks_cause(self))
        status = tx_trace_record(&self->tracing, &runner, self->run->plan->folder, record, error);
    if (status == TX_OK && needs_retry(self)) {
        /* As under deqp-runner, the second try has a new process, free of what earlier cases left behind. */
        tx_tested_device_close(self->device, NULL);
        record->retried = true;
        status = tx_verdict_on(&runner, &self->pending->test, &record->retry, error);
    }
    if (status == TX_OK && !(uses_device && tx_channels_interrupted()))
        status = publish(self->run, self->device, record, error);
    drop_pending(self);
    return forgive_no_memory(self->run, self->pending_index, status, error);
}

static tx_status finish_pending(device_thread *const self, tx_error *const error)
{
    TX_TRY(judge_pending(self, error));
    return settle_pending(self, error);
}

static size_t next_wanted(const device_thread *const self, size_t index)
{
    const tx_plan *const plan = self->run->plan;
    while (index < plan->count && !self->run->wanted[index * plan->devices->count + self->number])
        index++;
    return index;
}

static void take_processor(execution *const run)
{
    while (sem_wait(&run->processors) != 0) {
    }
}

static tx_status run_case(device_thread *const self, const size_t index, tx_error *const error)
{
    execution *const run = self->run;
    const tx_prepared_case *current;
    /* Waiting with a case in hand could hold up the very window that we wait for. */
    if (!tx_case_window_try_prepare(run->window, index))
        TX_TRY(finish_pending(self, error));
    const tx_status prepared = tx_case_window_acquire(run->window, index, &current, error);
    if (!current) {
        tx_case_window_release(run->window, index);
        return forgive_no_memory(run, index, prepared, error);
    }

    tx_attempt attempt;
    take_processor(run);
    tx_tested_device_submit(self->device, &current->test);
    tx_status status = judge_pending(self, error);
    /* Unless it may need the device again, a result is safe in the journal before the next case can hang. */
    if (status == TX_OK && self->pending && !needs_device(self))
        status = settle_pending(self, error);
    if (status == TX_OK)
        tx_case_window_try_prepare(run->window, next_wanted(self, index + 1));
    tx_tested_device_collect(self->device, &attempt);
    if (status == TX_OK)
        status = settle_pending(self, error);
    sem_post(&run->processors);

    self->attempt = attempt;
    self->pending_index = index;
    /* A case cut short by the user has no result. */
    self->pending =
        status == TX_OK && !(attempt.status != TX_OK && tx_channels_interrupted()) ? current : NULL;
    return status;
}

static bool is_stopping(execution *const run)
{
    return tx_channels_interrupted() || tx_case_window_is_closed(run->window);
}

static tx_status probe_device(const device_thread *const self, tx_error *const error)
{
    execution *const run = self->run;
    json_t *const record = tx_results_device(run->results, self->number), *probe = NULL;
    if (!run->plan->probes || json_object_get(record, "probe") || is_stopping(run))
        return TX_OK;
    const tx_runner runner = tx_tested_device_runner(self->device);
    tx_fit fit;
    take_processor(run);
    const tx_status status = tx_probe(&runner, false, &fit, &probe, error);
    sem_post(&run->processors);
    pthread_mutex_lock(&run->lock);
    if (status == TX_OK && !tx_channels_interrupted())
        json_object_set(record, "probe", probe);
    pthread_mutex_unlock(&run->lock);
    json_decref(probe);
    return status;
}

static tx_status close_device(const device_thread *const self, tx_error *const error)
{
    if (tx_tested_device_close(self->device, NULL) == TX_OK)
        return TX_OK;
    /* A resumed run may have this result already. */
    bool known = false;
    pthread_mutex_lock(&self->run->lock);
    const tx_results *const results = self->run->results;
    for (size_t i = 0; i < results->count; i++)
        known = known || (results->items[i].device == self->number &&
                          strcmp(results->items[i].name, TX_CLOSING_CASE) == 0);
    pthread_mutex_unlock(&self->run->lock);
    tx_record record = tx_record_of_failure(TX_CLOSING_CASE, self->device, &self->device->closing);
    return known ? TX_OK : publish(self->run, self->device, &record, error);
}

static tx_status run_device(void *const context, const size_t number, tx_error *const error)
{
    execution *const run = context;
    device_thread self = {.run = run, .number = number, .device = &run->plan->devices->items[number]};
    tx_status status = TX_OK;
    for (size_t index = next_wanted(&self, 0);
         index < run->plan->count && status == TX_OK && !is_stopping(run);
         index = next_wanted(&self, index + 1))
        status = run_case(&self, index, error);
    if (status == TX_OK)
        status = finish_pending(&self, error);
    if (status == TX_OK)
        status = probe_device(&self, error);
    if (status == TX_OK)
        status = close_device(&self, error);
    if (status != TX_OK || tx_channels_interrupted())
        tx_case_window_close(run->window);
    tx_worker_stop(&self.device->worker, NULL);
    tx_image_destroy(&self.attempt.outcome.image);
    tx_known_bugs_destroy(&self.bugs);
    tx_causes_destroy(&self.tracing.causes);

    pthread_mutex_lock(&run->lock);
    run->costs.judging += self.costs.judging;
    run->costs.diagnosis += self.costs.diagnosis + self.tracing.seconds;
    run->costs.files += self.costs.files;
    pthread_mutex_unlock(&run->lock);
    return status;
}

/* Works out what is left to run, and records the cases that --skips rules out. */
static tx_status share_out(execution *const run, tx_error *const error)
{
    const tx_plan *const plan = run->plan;
    const size_t devices = plan->devices->count;
    tx_results_sort(run->results);
    for (size_t i = 0; i < plan->count * devices; i++)
        run->wanted[i] = !tx_results_find(run->results, plan->cases[i / devices]->name, i % devices);
    tx_progress_count(run->results->count, plan->count * devices);
    for (size_t i = 0; i < plan->count * devices; i++) {
        const tx_tested_device *const device = &plan->devices->items[i % devices];
        const char *const name = plan->cases[i / devices]->name;
        if (run->wanted[i] && tx_patterns_match(&plan->gating->skips, device->found.id, name)) {
            tx_record record = tx_record_unjudged(name, device->found.id, TX_SKIP, TX_LISTED_SKIP);
            run->wanted[i] = false;
            TX_TRY(publish(run, device, &record, error));
        }
        if (!run->wanted[i])
            tx_case_window_release(run->window, i / devices);
    }
    return TX_OK;
}

static void *run_devices(void *const context)
{
    execution *const run = context;
    run->status = tx_parallel_together(run->plan->devices->count, run_device, run, &run->error);
    return NULL;
}

/* Returns false if the thread had to be left behind. */
static bool await(const pthread_t thread)
{
    static const long POLL_NANOSECONDS = 50000000;
    for (double deadline = INFINITY; tx_now() < deadline;) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += POLL_NANOSECONDS;
        until = (struct timespec){until.tv_sec + until.tv_nsec / 1000000000, until.tv_nsec % 1000000000};
        if (pthread_timedjoin_np(thread, NULL, &until) == 0)
            return true;
        if (tx_channels_interrupted())
            deadline = tx_min(deadline, tx_now() + GRACE_SECONDS);
    }
    return false;
}

static tx_status execute(execution *const run, tx_execution_report *const out, tx_error *const error)
{
    const tx_plan *const plan = run->plan;
    pthread_t thread;
    run->wanted = calloc(plan->count * plan->devices->count + 1, sizeof *run->wanted);
    run->window =
        tx_case_window_create(plan->cases, plan->count, plan->devices->count, plan->manifest, plan->threads);
    if (!run->wanted || !run->window)
        return TX_OUT_OF_MEMORY(error);
    TX_TRY(share_out(run, error));
    if (pthread_create(&thread, NULL, run_devices, run) != 0)
        return TX_FAIL(error, TX_NO_MEMORY, "cannot start a thread");
    out->abandoned = !await(thread);
    /* Keeping the lock stops abandoned threads from touching the results. */
    pthread_mutex_lock(&run->lock);
    out->costs = run->costs;
    out->costs.reference = tx_case_window_seconds(run->window);
    if (out->abandoned)
        return TX_OK;
    pthread_mutex_unlock(&run->lock);
    if (run->status != TX_OK)
        return TX_FAIL(error, run->status, "%s", run->error.message);
    return run->out_of_memory[0]
               ? TX_FAIL(error, TX_NO_MEMORY, "all other cases ran, but not%s", run->out_of_memory + 1)
               : TX_OK;
}

tx_status tx_execute(const tx_plan *const plan, tx_results *const results, tx_execution_report *const out,
                     tx_error *const error)
{
    execution *const run = malloc(sizeof *run);
    *out = (tx_execution_report){0};
    if (!run)
        return TX_OUT_OF_MEMORY(error);
    *run = (execution){.plan = plan, .results = results, .lock = PTHREAD_MUTEX_INITIALIZER};
    sem_init(&run->processors, 0, (unsigned)plan->threads);
    const tx_status status = execute(run, out, error);
    tx_progress_count(0, 0);
    if (out->abandoned)
        return status; /* NOLINT(clang-analyzer-unix.Malloc): the threads keep it */
    tx_case_window_destroy(&run->window);
    sem_destroy(&run->processors);
    free(run->wanted);
    free(run);
    return status;
}
