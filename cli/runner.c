#include "runner.h"
#include "channel.h"
#include "journal.h"
#include "json_out.h"
#include "names.h"
#include "parallel.h"
#include "probe.h"
#include "progress.h"
#include "record.h"
#include "reduce.h"
#include "text.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>

/* How far the fastest device may run ahead of the slowest. It bounds memory. */
#define WINDOW 32

typedef struct slot {
    enum { UNTOUCHED, PREPARING, READY } state;
    size_t users; /* devices that have yet to finish with it */
    cli_prepared *prepared;
} slot;

typedef struct execution {
    const cli_plan *plan;
    tx_results *results;
    cli_costs *costs;
    bool *wanted; /* by case, then device */
    slot *slots;
    size_t oldest; /* the first case still in use */
    bool stopping;
    cli_progress progress;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    sem_t processors; /* drivers that may work at once, so that none times out for want of a CPU */
} execution;

static bool stopped(execution *const run)
{
    pthread_mutex_lock(&run->lock);
    const bool stopping = run->stopping || tx_channels_interrupted();
    pthread_mutex_unlock(&run->lock);
    return stopping;
}

/* Makes sure that a case is prepared. Without `waits` it does only what can be done at once. Gives NULL if
 * the run is stopping. */
static tx_status acquire(execution *const run, const size_t index, const bool waits, cli_prepared **const out,
                         tx_error *const error)
{
    slot *const wanted = &run->slots[index];
    tx_status status = TX_OK;
    pthread_mutex_lock(&run->lock);
    while (waits && !run->stopping && (index >= run->oldest + WINDOW || wanted->state == PREPARING))
        pthread_cond_wait(&run->changed, &run->lock);
    if (!run->stopping && wanted->state == UNTOUCHED && index < run->oldest + WINDOW) {
        wanted->state = PREPARING;
        pthread_mutex_unlock(&run->lock);
        const double started = tx_now();
        cli_prepared *const prepared = calloc(1, sizeof *prepared);
        status = prepared ? cli_prepare(run->plan->cases[index], run->plan->manifest, run->plan->threads,
                                        prepared, error)
                          : TX_OUT_OF_MEMORY(error);
        pthread_mutex_lock(&run->lock);
        run->costs->reference += tx_now() - started;
        run->stopping = run->stopping || status != TX_OK;
        *wanted = (slot){READY, wanted->users, prepared};
        pthread_cond_broadcast(&run->changed);
    }
    *out = run->stopping ? NULL : wanted->prepared;
    pthread_mutex_unlock(&run->lock);
    return status;
}

static void empty_slot(slot *const done)
{
    if (done->prepared)
        cli_prepared_destroy(done->prepared);
    free(done->prepared);
    done->prepared = NULL;
}

static void skip_unused(execution *const run)
{
    while (run->oldest < run->plan->count && run->slots[run->oldest].users == 0)
        run->oldest++;
}

/* Takes over the record. */
static tx_status publish(execution *const run, const size_t index, json_t *const record,
                         tx_error *const error)
{
    pthread_mutex_lock(&run->lock);
    tx_status status = tx_results_add(run->results, "a new result", record, error);
    if (status == TX_OK) {
        const tx_result *const result = &run->results->items[run->results->count - 1];
        status = tx_journal_append(run->plan->journal, result, error);
        cli_progress_advance(&run->progress, tx_text_at(record, "device"), result);
    }
    if (--run->slots[index].users == 0)
        empty_slot(&run->slots[index]);
    skip_unused(run);
    pthread_cond_broadcast(&run->changed);
    pthread_mutex_unlock(&run->lock);
    json_decref(record);
    return status;
}

static tx_verdict verdict_of(const json_t *const record)
{
    return (tx_verdict)tx_name_find(tx_verdict_names, tx_text_at(record, "status"));
}

tx_gate cli_apply_gate(const tx_gating *const gating, const cli_device *const device, json_t *const record)
{
    const char *const id = device->found.id, *const name = tx_text_at(record, "case");
    const bool excused = verdict_of(record) == TX_SKIP && tx_patterns_match(&gating->skips, id, name);
    const tx_expectation *const expected =
        excused ? NULL : tx_gating_expectation(gating, id, device->found.info.driver, name);
    tx_gate gate = tx_gate_decide(verdict_of(record), expected, gating->strict,
                                  tx_patterns_match(&gating->flakes, id, name));
    if (tx_gate_is_red(gate) && *tx_text_at(record, "retry")) {
        /* Two different ways of failing are still a failure. */
        const tx_verdict second =
            (tx_verdict)tx_imax(0, tx_name_find(tx_verdict_names, tx_text_at(record, "retry")));
        if (!tx_gate_is_red(tx_gate_decide(second, expected, gating->strict, false)) && second != TX_SKIP)
            gate = TX_GATE_FLAKE;
    }
    json_object_set_new(record, "gate", json_string(tx_gate_names[gate]));
    json_object_del(record, "known_cause");
    if (gate == TX_GATE_EXPECTED_FAIL && expected && expected->cause)
        json_object_set_new(record, "known_cause", tx_json_text(expected->cause));
    return gate;
}

static void add_rerun(const cli_plan *const plan, const cli_case *const source,
                      const cli_device *const device, json_t *const record)
{
    char command[3 * PATH_MAX] = "";
    const char *const words[] = {plan->arguments->program,
                                 "run",
                                 source->path ? source->path : source->name,
                                 "--device",
                                 device->found.id,
                                 plan->gating->strict ? "--profile=strict" : NULL,
                                 device->found.location.validate ? "--validate" : NULL,
                                 "--out",
                                 "texact-rerun"};
    for (size_t i = 0; i < TX_COUNT(words); i++)
        if (words[i])
            tx_text_append_shell_word(command, sizeof command, words[i]);
    json_object_set_new(record, "rerun", tx_json_text(command + 1));
}

/* One device's thread. The case in `pending` is judged while the driver works on the next. */
typedef struct lane {
    execution *run;
    size_t number;
    cli_device *device;
    cli_costs costs;
    size_t pending_index;
    cli_prepared *pending;
    cli_attempt attempt;
    json_t *record; /* of the pending case, once judged */
} lane;

static tx_status judge_pending(lane *const self, tx_error *const error)
{
    if (!self->pending)
        return TX_OK;
    const tx_status status = cli_assess(self->pending, self->device, &self->attempt, self->run->plan->folder,
                                        &self->costs, &self->record, error);
    tx_image_destroy(&self->attempt.outcome.image);
    TX_TRY(status);
    json_object_set_new(self->record, "seconds", json_real(rint(self->attempt.seconds * 1e6) / 1e6));
    if (verdict_of(self->record) >= TX_WARN)
        add_rerun(self->run->plan, self->pending->source, self->device, self->record);
    return TX_OK;
}

/* Needs the device idle, since an unexpected result may be run once more. */
static tx_status settle_pending(lane *const self, tx_error *const error)
{
    const tx_gating *const gating = self->run->plan->gating;
    if (!self->pending)
        return TX_OK;
    if (tx_gate_is_red(cli_apply_gate(gating, self->device, self->record)) && gating->retries) {
        /* As under deqp-runner, the second try has a new process, free of what earlier cases left behind. */
        tx_worker_stop(&self->device->worker);
        const tx_runner runner = cli_device_runner(self->device);
        tx_verdict second;
        TX_TRY(tx_verdict_on(&runner, &self->pending->test, &second, error));
        if (tx_channels_interrupted())
            return TX_OK;
        json_object_set_new(self->record, "retry", json_string(tx_verdict_names[second]));
        cli_apply_gate(gating, self->device, self->record);
    }
    json_t *const record = self->record;
    self->record = NULL;
    self->pending = NULL;
    return publish(self->run, self->pending_index, record, error);
}

static size_t next_wanted(const lane *const self, size_t index)
{
    const cli_plan *const plan = self->run->plan;
    while (index < plan->count && !self->run->wanted[index * plan->devices->count + self->number])
        index++;
    return index;
}

static void take_processor(execution *const run)
{
    while (sem_wait(&run->processors) != 0) {
    }
}

static tx_status flush(lane *const self, tx_error *const error)
{
    TX_TRY(judge_pending(self, error));
    return settle_pending(self, error);
}

static tx_status step(lane *const self, const size_t index, tx_error *const error)
{
    execution *const run = self->run;
    cli_prepared *current, *ahead;
    TX_TRY(acquire(run, index, false, &current, error));
    /* Waiting with a case in hand could hold up the very window that we wait for. */
    if (!current)
        TX_TRY(flush(self, error));
    TX_TRY(acquire(run, index, true, &current, error));
    if (!current)
        return TX_OK;
    cli_attempt attempt;
    take_processor(run);
    cli_device_submit(self->device, &current->test);
    tx_status status = judge_pending(self, error);
    /* Unless it may need the device again, a result is safe in the journal before the next case can hang. */
    if (status == TX_OK && self->pending &&
        !(run->plan->gating->retries &&
          tx_gate_is_red(cli_apply_gate(run->plan->gating, self->device, self->record))))
        status = settle_pending(self, error);
    const size_t following = next_wanted(self, index + 1);
    if (status == TX_OK && following < run->plan->count)
        status = acquire(run, following, false, &ahead, error);
    attempt.status = cli_device_collect(self->device, &attempt.outcome, &attempt.seconds, &attempt.cause);
    if (status == TX_OK)
        status = settle_pending(self, error);
    sem_post(&run->processors);
    self->attempt = attempt;
    self->pending_index = index;
    /* A case cut short by the user has no result. */
    self->pending =
        status == TX_OK && !self->record && !(attempt.status != TX_OK && tx_channels_interrupted()) ? current
                                                                                                    : NULL;
    return status;
}

static tx_status probe_device(const lane *const self, tx_error *const error)
{
    json_t *const record = tx_results_device(self->run->results, self->number), *probe = NULL;
    if (!self->run->plan->probes || json_object_get(record, "probe") || stopped(self->run))
        return TX_OK;
    const tx_runner runner = cli_device_runner(self->device);
    tx_fit fit;
    take_processor(self->run);
    const tx_status status = tx_probe(&runner, false, &fit, &probe, error);
    sem_post(&self->run->processors);
    pthread_mutex_lock(&self->run->lock);
    if (status == TX_OK && !tx_channels_interrupted())
        json_object_set(record, "probe", probe);
    pthread_mutex_unlock(&self->run->lock);
    json_decref(probe);
    return status;
}

static tx_status drive(void *const context, const size_t number, tx_error *const error)
{
    execution *const run = context;
    lane self = {.run = run, .number = number, .device = &run->plan->devices->items[number]};
    tx_status status = TX_OK;
    for (size_t index = next_wanted(&self, 0); index < run->plan->count && status == TX_OK && !stopped(run);
         index = next_wanted(&self, index + 1))
        status = step(&self, index, error);
    if (status == TX_OK)
        status = flush(&self, error);
    if (status == TX_OK)
        status = probe_device(&self, error);
    tx_worker_stop(&self.device->worker);
    tx_image_destroy(&self.attempt.outcome.image);
    json_decref(self.record);
    pthread_mutex_lock(&run->lock);
    run->stopping = run->stopping || status != TX_OK || tx_channels_interrupted();
    run->costs->judging += self.costs.judging;
    run->costs->diagnosis += self.costs.diagnosis;
    run->costs->files += self.costs.files;
    pthread_cond_broadcast(&run->changed);
    pthread_mutex_unlock(&run->lock);
    return status;
}

/* Works out what is left to run, and records the cases that --skips rules out. */
static tx_status share_out(execution *const run, tx_error *const error)
{
    const cli_plan *const plan = run->plan;
    const size_t devices = plan->devices->count;
    tx_results_sort(run->results);
    for (size_t i = 0; i < plan->count * devices; i++) {
        run->wanted[i] = !tx_results_find(run->results, plan->cases[i / devices]->name, i % devices);
        run->slots[i / devices].users += run->wanted[i];
    }
    skip_unused(run);
    cli_progress_start(&run->progress, run->results->count, plan->count * devices);
    for (size_t i = 0; i < plan->count * devices; i++) {
        const cli_device *const device = &plan->devices->items[i % devices];
        if (!run->wanted[i] ||
            !tx_patterns_match(&plan->gating->skips, device->found.id, plan->cases[i / devices]->name))
            continue;
        json_t *const record =
            tx_record_unjudged(plan->cases[i / devices]->name, device->found.id, TX_SKIP, CLI_LISTED_SKIP);
        run->wanted[i] = false;
        cli_apply_gate(plan->gating, device, record);
        TX_TRY(publish(run, i / devices, record, error));
    }
    return TX_OK;
}

tx_status cli_execute(const cli_plan *const plan, tx_results *const results, cli_costs *const costs,
                      tx_error *const error)
{
    const size_t devices = plan->devices->count;
    execution run = {.plan = plan,
                     .results = results,
                     .costs = costs,
                     .wanted = calloc(plan->count * devices + 1, sizeof(bool)),
                     .slots = calloc(plan->count + 1, sizeof(slot)),
                     .lock = PTHREAD_MUTEX_INITIALIZER,
                     .changed = PTHREAD_COND_INITIALIZER};
    sem_init(&run.processors, 0, (unsigned)plan->threads);
    tx_status status = run.wanted && run.slots ? share_out(&run, error) : TX_OUT_OF_MEMORY(error);
    if (status == TX_OK)
        status = tx_parallel_together(devices, drive, &run, error);
    cli_progress_finish(&run.progress);
    for (size_t i = 0; run.slots && i < plan->count; i++)
        empty_slot(&run.slots[i]);
    sem_destroy(&run.processors);
    free(run.wanted);
    free(run.slots);
    return status;
}
