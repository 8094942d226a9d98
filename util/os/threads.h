/* Threads, and what they wait with. */
#ifndef TX_OS_THREADS_H
#define TX_OS_THREADS_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef pthread_t tx_thread;

/* These start from their initialisers, and need no destroying. */
typedef pthread_mutex_t tx_mutex;
typedef pthread_cond_t tx_condition;
typedef pthread_once_t tx_once;
#define TX_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define TX_CONDITION_INIT PTHREAD_COND_INITIALIZER
#define TX_ONCE_INIT PTHREAD_ONCE_INIT

static inline bool tx_thread_start(tx_thread *const thread, void *(*const work)(void *), void *const context)
{
    return pthread_create(thread, NULL, work, context) == 0;
}
static inline void tx_thread_join(const tx_thread thread)
{
    pthread_join(thread, NULL);
}

static inline void tx_mutex_lock(tx_mutex *const mutex)
{
    pthread_mutex_lock(mutex);
}
static inline void tx_mutex_unlock(tx_mutex *const mutex)
{
    pthread_mutex_unlock(mutex);
}

static inline void tx_condition_wait(tx_condition *const condition, tx_mutex *const mutex)
{
    pthread_cond_wait(condition, mutex);
}
static inline void tx_condition_broadcast(tx_condition *const condition)
{
    pthread_cond_broadcast(condition);
}

/* Returns after `seconds` at the latest. */
void tx_condition_wait_for(tx_condition *condition, tx_mutex *mutex, double seconds);

static inline void tx_call_once(tx_once *const once, void (*const function)(void))
{
    pthread_once(once, function);
}

#endif
