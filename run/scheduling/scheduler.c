#include "run/scheduling/execution.h"
#include "util/os/system.h"
#include "util/parallel.h"
#include "util/progress.h"

#include <stdlib.h>

/* How long threads get to stop by themselves after an interrupt. */
#define GRACE_SECONDS 0.3
#define POLL_SECONDS 0.05

/* Fewer cases do not repay starting a driver again. */
#define LEAST_CASES_PER_THREAD 24

/* Neighbours in the catalogue use the same programs, so a worker takes several and compiles those once. */
#define NEIGHBOURS 8

/* How far the fastest thread may run ahead of the slowest, for each thread of a device. */
#define WINDOW_CASES 32

/* Works out what is left to run, and records the cases that --skips rules out. */
static tx_status share_out(tx_execution *const run, tx_error *const error)
{
    const tx_plan *const plan = run->plan;
    const size_t devices = plan->devices->count;
    tx_results_sort(run->results);
    tx_progress_count(run->results->count, plan->count * devices);
    /* Publishing unsorts the results, so all the searching comes first. */
    bool *const done = calloc(plan->count * devices + 1, sizeof *done);
    tx_status status = done ? TX_OK : TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < plan->count * devices && done; i++)
        done[i] = tx_results_find(run->results, plan->cases[i / devices]->name, i % devices);
    for (size_t i = 0; i < plan->count * devices && done && status == TX_OK; i++) {
        const tx_tested_device *const device = &plan->devices->items[i % devices];
        const char *const name = plan->cases[i / devices]->name;
        if (!done[i] && tx_patterns_match(&plan->gating->skips, device->found.id, name)) {
            tx_record record = tx_record_unjudged(name, device->found.id, TX_SKIP, TX_LISTED_SKIP);
            done[i] = true;
            status = tx_execution_publish(run, device, &record, error);
        }
        if (!done[i])
            continue;
        tx_case_queue_advance(run->jobs[i % devices].queue, i / devices, TX_CASE_FINISHED);
        tx_case_window_release(run->window, i / devices);
    }
    free(done);
    return status;
}

static tx_status make_jobs(tx_execution *const run, tx_error *const error)
{
    const tx_plan *const plan = run->plan;
    const size_t devices = plan->devices->count;
    const int32_t spare = plan->threads / tx_imax(1, (int32_t)devices),
                  worthwhile = (int32_t)(plan->count / LEAST_CASES_PER_THREAD);
    const size_t threads = run->threads_per_device =
        (size_t)tx_imax(1, tx_imin(tx_imin(spare, worthwhile), TX_MOST_DEVICE_THREADS));
    /* Where cases are prepared side by side, each has its share of the processors. */
    run->window = tx_case_window_create(plan->cases, plan->count, WINDOW_CASES * threads, devices,
                                        plan->manifest, plan->threads / (int32_t)threads);
    run->jobs = calloc(devices + 1, sizeof *run->jobs);
    if (!run->window || !run->jobs)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < devices; i++) {
        const tx_tested_device *const device = &plan->devices->items[i];
        tx_device_job *const job = &run->jobs[i];
        job->shares_worker = threads > 1 && !tx_tested_device_has_copies(device);
        job->queue = tx_case_queue_create(plan->count, job->shares_worker ? 1 : NEIGHBOURS);
        job->log.cases = calloc(plan->count + 1, sizeof *job->log.cases);
        if (!job->queue || !job->log.cases)
            return TX_OUT_OF_MEMORY(error);
        atomic_init(&job->running, threads);
        job->worker_lock = (tx_mutex)TX_MUTEX_INIT;
        job->closed = (tx_semaphore)TX_SEMAPHORE_INIT(0);
    }
    return TX_OK;
}

static void *run_devices(void *const context)
{
    tx_execution *const run = context;
    run->status = tx_parallel_together(run->plan->devices->count * run->threads_per_device,
                                       tx_run_device_thread, run, &run->error);
    tx_semaphore_give(&run->finished, 1);
    return NULL;
}

/* Returns false if the thread had to be left behind. */
static bool await(tx_execution *const run, const tx_thread thread)
{
    for (double deadline = INFINITY; tx_now() < deadline;) {
        if (tx_semaphore_try(&run->finished, POLL_SECONDS)) {
            tx_thread_join(thread);
            return true;
        }
        if (tx_interrupted())
            deadline = tx_min(deadline, tx_now() + GRACE_SECONDS);
    }
    return false;
}

static tx_status execute(tx_execution *const run, tx_execution_report *const out, tx_error *const error)
{
    tx_thread thread;
    TX_TRY(make_jobs(run, error));
    TX_TRY(share_out(run, error));
    /* The thread only lets an interrupt leave long work behind, and a browser has none to give. */
    if (tx_thread_start(&thread, run_devices, run))
        out->abandoned = !await(run, thread);
    else
        run_devices(run);
    /* Keeping the lock stops abandoned threads from touching the results. */
    tx_mutex_lock(&run->lock);
    out->costs = run->costs;
    out->costs.reference = tx_case_window_seconds(run->window);
    if (out->abandoned)
        return TX_OK;
    tx_mutex_unlock(&run->lock);
    tx_link *const link = run->plan->devices->link;
    const bool link_lost = link && tx_link_check(link, NULL) != TX_OK;
    /* An interrupt ends a link too. */
    if (run->status != TX_OK && !(link_lost && tx_interrupted()))
        return TX_FAIL(error, run->status, "%s%s", run->error.message,
                       link_lost ? "; --resume goes on from here" : "");
    return run->out_of_memory[0]
               ? TX_FAIL(error, TX_NO_MEMORY, "all other cases ran, but not%s", run->out_of_memory + 1)
               : TX_OK;
}

tx_status tx_execute(const tx_plan *const plan, tx_results *const results, tx_execution_report *const out,
                     tx_error *const error)
{
    tx_execution *const run = malloc(sizeof *run);
    *out = (tx_execution_report){0};
    if (!run)
        return TX_OUT_OF_MEMORY(error);
    *run = (tx_execution){.plan = plan,
                          .results = results,
                          .lock = TX_MUTEX_INIT,
                          .images = {.most = plan->most_images},
                          .finished = TX_SEMAPHORE_INIT(0),
                          .processors = TX_SEMAPHORE_INIT(plan->threads)};
    const tx_status status = execute(run, out, error);
    tx_progress_count(0, 0);
    if (out->abandoned)
        return status; /* NOLINT(clang-analyzer-unix.Malloc): the threads keep it */
    tx_case_window_destroy(&run->window);

    for (size_t i = 0; run->jobs && i < plan->devices->count; i++) {
        tx_case_queue_destroy(&run->jobs[i].queue);
        free(run->jobs[i].log.cases);
        tx_causes_destroy(&run->jobs[i].tracing.causes);
    }
    free(run->jobs);
    free(run);
    return status;
}
