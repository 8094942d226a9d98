/* A loop whose iterations run on several threads. */
#ifndef TX_PARALLEL_H
#define TX_PARALLEL_H

#include <stdint.h>
#include <texact/status.h>

typedef tx_status tx_task(void *context, size_t index, tx_error *error);

/* Runs task(0) to task(count - 1), the caller's thread among the workers. After a failure no more are
 * started, and the first failure is returned. */
tx_status tx_parallel_for(int32_t threads, size_t count, tx_task *task, void *context, tx_error *error);

/* The same with a thread for every task, for tasks that wait for each other. Either all are run or none is.
 */
tx_status tx_parallel_together(size_t count, tx_task *task, void *context, tx_error *error);

#endif
