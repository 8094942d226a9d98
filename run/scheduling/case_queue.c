#include "run/scheduling/case_queue.h"
#include "util/os/threads.h"

#include <stdint.h>
#include <stdlib.h>

struct tx_case_queue {
    tx_mutex lock;
    tx_condition changed;
    size_t count, share, untaken;
    size_t first_short_of[TX_CASE_FINISHED + 1];
    bool closed;
    uint8_t stages[];
};

tx_case_queue *tx_case_queue_create(const size_t count, const size_t share)
{
    tx_case_queue *const queue = calloc(1, sizeof *queue + count);
    if (!queue)
        return NULL;
    queue->lock = (tx_mutex)TX_MUTEX_INIT;
    queue->changed = (tx_condition)TX_CONDITION_INIT;
    queue->count = count;
    queue->share = share;
    return queue;
}

void tx_case_queue_destroy(tx_case_queue **const queue)
{
    free(*queue);
    *queue = NULL;
}

size_t tx_case_queue_take(tx_case_queue *const queue, tx_case_share *const share)
{
    size_t index;
    tx_mutex_lock(&queue->lock);
    do {
        if (share->next == share->end) {
            *share = (tx_case_share){queue->untaken, queue->untaken + queue->share};
            queue->untaken = share->end;
        }
        index = share->next++;
    } while (index < queue->count && queue->stages[index] != TX_CASE_WAITING);
    tx_mutex_unlock(&queue->lock);
    return index < queue->count ? index : queue->count;
}

bool tx_case_queue_is_waiting(tx_case_queue *const queue, const size_t index)
{
    tx_mutex_lock(&queue->lock);
    const bool waiting = queue->stages[index] == TX_CASE_WAITING;
    tx_mutex_unlock(&queue->lock);
    return waiting;
}

void tx_case_queue_advance(tx_case_queue *const queue, const size_t index, const tx_case_stage stage)
{
    tx_mutex_lock(&queue->lock);
    queue->stages[index] = (uint8_t)stage;
    for (tx_case_stage passed = TX_CASE_COLLECTED; passed <= stage; passed++)
        for (size_t *const first = &queue->first_short_of[passed];
             *first < queue->count && queue->stages[*first] >= passed;)
            ++*first;
    tx_condition_broadcast(&queue->changed);
    tx_mutex_unlock(&queue->lock);
}

bool tx_case_queue_await(tx_case_queue *const queue, const size_t index, const tx_case_stage stage)
{
    tx_mutex_lock(&queue->lock);
    while (!queue->closed && queue->first_short_of[stage] < index)
        tx_condition_wait(&queue->changed, &queue->lock);
    const bool open = !queue->closed;
    tx_mutex_unlock(&queue->lock);
    return open;
}

void tx_case_queue_close(tx_case_queue *const queue)
{
    tx_mutex_lock(&queue->lock);
    queue->closed = true;
    tx_condition_broadcast(&queue->changed);
    tx_mutex_unlock(&queue->lock);
}
