#include "run/scheduling/case_queue.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

struct tx_case_queue {
    pthread_mutex_t lock;
    pthread_cond_t changed;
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
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->changed, NULL);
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
    pthread_mutex_lock(&queue->lock);
    do {
        if (share->next == share->end) {
            *share = (tx_case_share){queue->untaken, queue->untaken + queue->share};
            queue->untaken = share->end;
        }
        index = share->next++;
    } while (index < queue->count && queue->stages[index] != TX_CASE_WAITING);
    pthread_mutex_unlock(&queue->lock);
    return index < queue->count ? index : queue->count;
}

void tx_case_queue_advance(tx_case_queue *const queue, const size_t index, const tx_case_stage stage)
{
    pthread_mutex_lock(&queue->lock);
    queue->stages[index] = (uint8_t)stage;
    for (tx_case_stage passed = TX_CASE_COLLECTED; passed <= stage; passed++)
        for (size_t *const first = &queue->first_short_of[passed];
             *first < queue->count && queue->stages[*first] >= passed;)
            ++*first;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}

void tx_case_queue_await(tx_case_queue *const queue, const size_t index, const tx_case_stage stage)
{
    pthread_mutex_lock(&queue->lock);
    while (!queue->closed && queue->first_short_of[stage] < index)
        pthread_cond_wait(&queue->changed, &queue->lock);
    pthread_mutex_unlock(&queue->lock);
}

void tx_case_queue_close(tx_case_queue *const queue)
{
    pthread_mutex_lock(&queue->lock);
    queue->closed = true;
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->lock);
}
