#include "conformance/case/parallel.h"
#include "util/common.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#define MAX_THREADS 256

typedef struct loop {
    tx_task *task;
    bool together;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    pthread_mutex_t gate;
    tx_status status;
    tx_error *error;
} loop;

static void *work(void *const argument)
{
    loop *const shared = argument;
    pthread_mutex_lock(&shared->gate);
    pthread_mutex_unlock(&shared->gate);
    for (size_t i = shared->next++; i < shared->count && (shared->together || !shared->failed);
         i = shared->next++) {
        tx_error error = {{0}};
        const tx_status status = shared->task(shared->context, i, &error);
        if (status != TX_OK && !atomic_exchange(&shared->failed, true))
            shared->status = TX_FAIL(shared->error, status, "%s", error.message);
    }
    return NULL;
}

static tx_status run_loop(loop *const shared, const size_t threads)
{
    pthread_t helpers[MAX_THREADS];
    size_t started = 0;
    /* Helpers wait at the gate until it is known that there are enough of them. */
    pthread_mutex_lock(&shared->gate);
    while (started + 1 < threads && started < MAX_THREADS &&
           pthread_create(&helpers[started], NULL, work, shared) == 0)
        started++;
    if (shared->together && started + 1 < threads) {
        shared->count = 0;
        shared->failed = true;
        shared->status = TX_FAIL(shared->error, TX_NO_MEMORY, "cannot start %zu threads", threads);
    }
    pthread_mutex_unlock(&shared->gate);
    work(shared);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    return shared->status;
}

tx_status tx_parallel_for(const int32_t threads, const size_t count, tx_task *const task, void *const context,
                          tx_error *const error)
{
    loop shared = {
        .task = task, .context = context, .count = count, .gate = PTHREAD_MUTEX_INITIALIZER, .error = error};
    return run_loop(&shared, (size_t)threads < count ? (size_t)threads : count);
}

tx_status tx_parallel_together(const size_t count, tx_task *const task, void *const context,
                               tx_error *const error)
{
    loop shared = {.task = task,
                   .context = context,
                   .count = count,
                   .gate = PTHREAD_MUTEX_INITIALIZER,
                   .error = error,
                   .together = true};
    return run_loop(&shared, count);
}

int32_t tx_processor_count(void)
{
    cpu_set_t usable;
    return sched_getaffinity(0, sizeof usable, &usable) == 0 ? tx_imax(1, CPU_COUNT(&usable)) : 1;
}
