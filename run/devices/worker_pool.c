#include "run/devices/worker_pool.h"

#include "util/common.h"
#include "util/os/threads.h"

#include <stdlib.h>

/* Drivers keep code for every state that they have met, so a process is replaced after this many cases. A GPU
 * gets through them too soon to be opened as often. */
#define MOST_SOFTWARE_CASES 500
#define MOST_GPU_CASES 4000

typedef struct job {
    const tx_case *test; /* NULL in a free slot */
    uint64_t number;     /* in the order of announcement */
    enum { WAITING, RUNNING, DONE } state;
    tx_status status;
    tx_error error;
    tx_outcome outcome;
} job;

struct tx_worker_pool {
    tx_tested_device *device;
    tx_tested_device pattern; /* for each thread's own */
    tx_thread threads[TX_HUNT_LOOKAHEAD];
    int32_t thread_count;
    tx_mutex lock;
    tx_condition changed;
    job jobs[TX_HUNT_LOOKAHEAD];
    uint64_t announced;
    bool closing;
};

static job *oldest_waiting(tx_worker_pool *const pool)
{
    job *oldest = NULL;
    for (job *each = pool->jobs; each < pool->jobs + TX_COUNT(pool->jobs); each++)
        if (each->test && each->state == WAITING && (!oldest || each->number < oldest->number))
            oldest = each;
    return oldest;
}

static void *serve(void *const context)
{
    tx_worker_pool *const pool = context;
    tx_tested_device device = pool->pattern;
    const tx_runner runner = tx_tested_device_runner(&device);
    tx_mutex_lock(&pool->lock);
    while (!pool->closing) {
        job *const next = oldest_waiting(pool);
        if (!next) {
            tx_condition_wait(&pool->changed, &pool->lock);
            continue;
        }
        next->state = RUNNING;
        tx_mutex_unlock(&pool->lock);
        next->status = runner.run(runner.context, next->test, &next->outcome, &next->error);
        tx_mutex_lock(&pool->lock);
        next->state = DONE;
        tx_condition_broadcast(&pool->changed);
    }
    tx_mutex_unlock(&pool->lock);
    tx_worker_stop(&device.driver.worker, NULL);
    return NULL;
}

tx_status tx_worker_pool_create(tx_tested_device *const device, const int32_t threads,
                                tx_worker_pool **const out, tx_error *const error)
{
    tx_worker_pool *const pool = *out = calloc(1, sizeof *pool);
    if (!pool)
        return TX_OUT_OF_MEMORY(error);
    pool->device = device;
    device->most_cases = device->found.info.software ? MOST_SOFTWARE_CASES : MOST_GPU_CASES;
    pool->pattern = (tx_tested_device){.found = device->found,
                                       .kind = device->kind,
                                       .model = device->model,
                                       .timeout = device->timeout,
                                       .most_cases = device->most_cases};
    pool->lock = (tx_mutex)TX_MUTEX_INIT;
    pool->changed = (tx_condition)TX_CONDITION_INIT;
    const bool shared = threads > 1 && tx_tested_device_has_copies(device);
    /* With fewer threads than were wanted, or none, it is only slower. */
    while (shared && pool->thread_count < tx_imin(threads, TX_HUNT_LOOKAHEAD) &&
           tx_thread_start(&pool->threads[pool->thread_count], serve, pool))
        pool->thread_count++;
    return TX_OK;
}

static job *job_of(tx_worker_pool *const pool, const tx_case *const test)
{
    for (job *each = pool->jobs; each < pool->jobs + TX_COUNT(pool->jobs); each++)
        if (each->test == test)
            return each;
    return NULL;
}

static void announce(void *const context, const tx_case *const test)
{
    tx_worker_pool *const pool = context;
    tx_mutex_lock(&pool->lock);
    job *const slot = pool->thread_count ? job_of(pool, NULL) : NULL;
    if (slot)
        *slot = (job){.test = test, .number = pool->announced++};
    tx_condition_broadcast(&pool->changed);
    tx_mutex_unlock(&pool->lock);
}

/* Frees the case's slot once no thread is using it. Returns whether it had been run. */
static bool take(tx_worker_pool *const pool, const tx_case *const test, const bool wanted, job *const out)
{
    tx_mutex_lock(&pool->lock);
    job *const slot = job_of(pool, test);
    while (slot && (slot->state == RUNNING || (slot->state == WAITING && wanted)))
        tx_condition_wait(&pool->changed, &pool->lock);
    const bool done = slot && slot->state == DONE;
    if (done)
        *out = *slot;
    if (slot)
        slot->test = NULL;
    tx_mutex_unlock(&pool->lock);
    return done;
}

static void withdraw(void *const pool, const tx_case *const test)
{
    job taken;
    if (take(pool, test, false, &taken))
        tx_image_destroy(&taken.outcome.image);
}

static tx_status run(void *const context, const tx_case *const test, tx_outcome *const out,
                     tx_error *const error)
{
    tx_worker_pool *const pool = context;
    job taken;
    if (!take(pool, test, true, &taken))
        return tx_tested_device_runner(pool->device).run(pool->device, test, out, error);
    *out = taken.outcome;
    return taken.status == TX_OK ? TX_OK : TX_FAIL(error, taken.status, "%.1000s", taken.error.message);
}

tx_runner tx_worker_pool_runner(tx_worker_pool *const pool)
{
    return (tx_runner){run, pool, pool->device->found.info.limits};
}

tx_prefetcher tx_worker_pool_prefetcher(tx_worker_pool *const pool)
{
    return (tx_prefetcher){announce, withdraw, pool};
}

void tx_worker_pool_destroy(tx_worker_pool *const pool)
{
    if (!pool)
        return;
    tx_mutex_lock(&pool->lock);
    pool->closing = true;
    tx_condition_broadcast(&pool->changed);
    tx_mutex_unlock(&pool->lock);
    for (int32_t i = 0; i < pool->thread_count; i++)
        tx_thread_join(pool->threads[i]);

    free(pool);
}
