/* More workers for one device, which run cases before they are asked for. */
#ifndef TX_WORKER_POOL_H
#define TX_WORKER_POOL_H

#include "conformance/hunt/hunt.h"
#include "run/devices/device.h"

typedef struct tx_worker_pool tx_worker_pool;

/* Only a software driver gets workers: on a GPU, one case's hang would lose the others' devices too. The
 * device must outlive the pool, which only the calling thread may use. */
tx_status tx_worker_pool_create(tx_tested_device *device, int32_t threads, tx_worker_pool **out,
                                tx_error *error);

/* A case that was not announced is run on the device itself. */
tx_runner tx_worker_pool_runner(tx_worker_pool *pool);
tx_prefetcher tx_worker_pool_prefetcher(tx_worker_pool *pool);

/* Accepts NULL. Every announced case must have been withdrawn. */
void tx_worker_pool_destroy(tx_worker_pool *pool);

#endif
