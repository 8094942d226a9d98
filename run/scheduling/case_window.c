#include "run/scheduling/case_window.h"
#include "util/os/system.h"
#include "util/os/threads.h"

#include <stdlib.h>

typedef struct preparation {
    tx_prepared_case prepared;
    tx_status status;
    tx_error error;
} preparation;

typedef struct slot {
    enum { UNTOUCHED, PREPARING, READY } state;
    size_t users;      /* that have yet to release it */
    preparation *made; /* NULL if there was no memory even for that */
} slot;

struct tx_case_window {
    const tx_case_source *const *cases;
    const tx_manifest *manifest;
    int32_t threads;
    tx_mutex lock;
    tx_condition changed;
    size_t count, size;
    size_t oldest; /* the first case still in use */
    bool closed;
    double seconds;
    slot slots[];
};

tx_case_window *tx_case_window_create(const tx_case_source *const *const cases, const size_t count,
                                      const size_t size, const size_t users,
                                      const tx_manifest *const manifest, const int32_t threads)
{
    tx_case_window *const window = calloc(1, sizeof *window + count * sizeof(slot));
    if (!window)
        return NULL;
    *window = (tx_case_window){.cases = cases,
                               .manifest = manifest,
                               .threads = threads,
                               .lock = TX_MUTEX_INIT,
                               .changed = TX_CONDITION_INIT,
                               .count = count,
                               .size = size};
    for (size_t i = 0; i < count; i++)
        window->slots[i].users = users;
    return window;
}

static void empty(slot *const done)
{
    if (done->made)
        tx_prepared_case_destroy(&done->made->prepared);
    free(done->made);
    done->made = NULL;
}

void tx_case_window_destroy(tx_case_window **const window)
{
    for (size_t i = 0; *window && i < (*window)->count; i++)
        empty(&(*window)->slots[i]);
    free(*window);
    *window = NULL;
}

/* Called with the lock, which it lets go meanwhile. */
static void prepare_if_due(tx_case_window *const window, const size_t index)
{
    slot *const wanted = &window->slots[index];
    if (window->closed || wanted->state != UNTOUCHED || index >= window->oldest + window->size)
        return;
    wanted->state = PREPARING;
    tx_mutex_unlock(&window->lock);
    const double started = tx_now();
    preparation *const made = calloc(1, sizeof *made);
    if (made)
        made->status = tx_prepare_case(window->cases[index], window->manifest, window->threads,
                                       &made->prepared, &made->error);
    if (made && made->status != TX_OK)
        tx_prepared_case_destroy(&made->prepared);
    tx_mutex_lock(&window->lock);
    window->seconds += tx_now() - started;
    wanted->made = made;
    wanted->state = READY;
    tx_condition_broadcast(&window->changed);
}

bool tx_case_window_try_prepare(tx_case_window *const window, const size_t index)
{
    if (index >= window->count)
        return false;
    tx_mutex_lock(&window->lock);
    prepare_if_due(window, index);
    const bool ready = window->slots[index].state == READY;
    tx_mutex_unlock(&window->lock);
    return ready;
}

tx_status tx_case_window_acquire(tx_case_window *const window, const size_t index,
                                 const tx_prepared_case **const out, tx_error *const error)
{
    const slot *const wanted = &window->slots[index];
    tx_mutex_lock(&window->lock);
    for (prepare_if_due(window, index); !window->closed && wanted->state != READY;
         prepare_if_due(window, index))
        tx_condition_wait(&window->changed, &window->lock);
    const bool closed = window->closed;
    tx_mutex_unlock(&window->lock);
    *out = NULL;
    if (closed)
        return TX_OK;
    if (!wanted->made)
        return TX_OUT_OF_MEMORY(error);
    if (wanted->made->status != TX_OK)
        return TX_FAIL(error, wanted->made->status, "%s", wanted->made->error.message);
    *out = &wanted->made->prepared;
    return TX_OK;
}

void tx_case_window_release(tx_case_window *const window, const size_t index)
{
    tx_mutex_lock(&window->lock);
    if (--window->slots[index].users == 0)
        empty(&window->slots[index]);
    while (window->oldest < window->count && window->slots[window->oldest].users == 0)
        window->oldest++;
    tx_condition_broadcast(&window->changed);
    tx_mutex_unlock(&window->lock);
}

void tx_case_window_close(tx_case_window *const window)
{
    tx_mutex_lock(&window->lock);
    window->closed = true;
    tx_condition_broadcast(&window->changed);
    tx_mutex_unlock(&window->lock);
}

bool tx_case_window_is_closed(tx_case_window *const window)
{
    tx_mutex_lock(&window->lock);
    const bool closed = window->closed;
    tx_mutex_unlock(&window->lock);
    return closed;
}

double tx_case_window_seconds(tx_case_window *const window)
{
    tx_mutex_lock(&window->lock);
    const double seconds = window->seconds;
    tx_mutex_unlock(&window->lock);
    return seconds;
}
