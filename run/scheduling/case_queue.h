/* One device's cases, shared out among its threads. It lets a thread wait for all earlier cases to reach a
 * stage, so that what depends on their order comes out as it would on one thread. Thread-safe. */
#ifndef TX_CASE_QUEUE_H
#define TX_CASE_QUEUE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum tx_case_stage {
    TX_CASE_WAITING,
    TX_CASE_COLLECTED, /* the device has done with it */
    TX_CASE_FINISHED,  /* it has its result, or will get none */
} tx_case_stage;

typedef struct tx_case_queue tx_case_queue;

/* The cases that one thread has taken. Start from zeros. */
typedef struct tx_case_share {
    size_t next, end;
} tx_case_share;

/* A thread takes `share` neighbours at a time. NULL if memory runs out. */
tx_case_queue *tx_case_queue_create(size_t count, size_t share);
void tx_case_queue_destroy(tx_case_queue **queue);

/* The thread's next waiting case, or the count if there is none. */
size_t tx_case_queue_take(tx_case_queue *queue, tx_case_share *share);

bool tx_case_queue_is_waiting(tx_case_queue *queue, size_t index);
void tx_case_queue_advance(tx_case_queue *queue, size_t index, tx_case_stage stage);

/* Waits until every case before `index` has reached the stage. Returns false once the queue is closed: then
 * it is nobody's turn. */
bool tx_case_queue_await(tx_case_queue *queue, size_t index, tx_case_stage stage);

/* Ends all waiting, now and later. */
void tx_case_queue_close(tx_case_queue *queue);

#endif
