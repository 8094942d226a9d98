/* A count of permits, for which threads wait. */
#ifndef TX_SEMAPHORE_H
#define TX_SEMAPHORE_H

#include "util/os/threads.h"

typedef struct tx_semaphore {
    tx_mutex lock;
    tx_condition given;
    int32_t permits;
} tx_semaphore;

#define TX_SEMAPHORE_INIT(permits)                \
    {                                             \
        TX_MUTEX_INIT, TX_CONDITION_INIT, permits \
    }

static inline void tx_semaphore_give(tx_semaphore *const semaphore, const int32_t permits)
{
    tx_mutex_lock(&semaphore->lock);
    semaphore->permits += permits;
    tx_condition_broadcast(&semaphore->given);
    tx_mutex_unlock(&semaphore->lock);
}

static inline void tx_semaphore_take(tx_semaphore *const semaphore)
{
    tx_mutex_lock(&semaphore->lock);
    while (semaphore->permits == 0)
        tx_condition_wait(&semaphore->given, &semaphore->lock);
    semaphore->permits--;
    tx_mutex_unlock(&semaphore->lock);
}

/* Waits for no longer than `seconds`, and returns whether it took one. */
static inline bool tx_semaphore_try(tx_semaphore *const semaphore, const double seconds)
{
    tx_mutex_lock(&semaphore->lock);
    if (semaphore->permits == 0)
        tx_condition_wait_for(&semaphore->given, &semaphore->lock, seconds);
    const bool taken = semaphore->permits > 0;
    semaphore->permits -= taken;
    tx_mutex_unlock(&semaphore->lock);
    return taken;
}

#endif
