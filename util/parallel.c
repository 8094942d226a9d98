#include "util/parallel.h"
#include "util/common.h"
#include "util/os/threads.h"

#include <stdatomic.h>

#define MAX_THREADS 1024

typedef struct loop {
    tx_task *task;
    bool together;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    tx_mutex gate;
    tx_status status;
    tx_error *error;
} loop;

static void *work(void *const argument)
{
    loop *const shared = argument;
    tx_mutex_lock(&shared->gate);
    tx_mutex_unlock(&shared->gate);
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
    tx_thread helpers[MAX_THREADS];
    size_t started = 0;
    /* Helpers wait at the gate until it is known that there are enough of them. */
    tx_mutex_lock(&shared->gate);
    while (started + 1 < threads && started < MAX_THREADS && tx_thread_start(&helpers[started], work, shared))
        started++;
    if (shared->together && started + 1 < threads) {
        shared->count = 0;
        shared->failed = true;
        shared->status = TX_FAIL(shared->error, TX_NO_MEMORY, "cannot start %zu threads", threads);
    }
    tx_mutex_unlock(&shared->gate);
    work(shared);
    while (started > 0)
        tx_thread_join(helpers[--started]);
    return shared->status;
}

tx_status tx_parallel_for(const int32_t threads, const size_t count, tx_task *const task, void *const context,
                          tx_error *const error)
{
    loop shared = {.task = task, .context = context, .count = count, .gate = TX_MUTEX_INIT, .error = error};
    return run_loop(&shared, (size_t)threads < count ? (size_t)threads : count);
}

tx_status tx_parallel_together(const size_t count, tx_task *const task, void *const context,
                               tx_error *const error)
{
    loop shared = {.task = task,
                   .context = context,
                   .count = count,
                   .gate = TX_MUTEX_INIT,
                   .error = error,
                   .together = true};
    return run_loop(&shared, count);
}
