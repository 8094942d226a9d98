/* A driver on this machine, whose process is started when it is needed, and again when it has died. */
#ifndef TX_DRIVER_H
#define TX_DRIVER_H

#include "drivers/host/discovery.h"
#include "drivers/host/gpu_turns.h"

/* A short timeout is meant for cases. Starting a driver and its compiler may take longer. */
#define TX_LEAST_START_SECONDS 30

/* Start from {0}. It belongs to one thread, which must close it before it ends. */
typedef struct tx_driver {
    tx_worker worker;
    int32_t failed_starts;         /* in a row */
    size_t process_cases;          /* that its present process has been given */
    const tx_found_device *device; /* of the last submission */
    tx_gpu_turn turn;
    size_t gpu_failures; /* as of its last turn */
    tx_status refusal;   /* of the submission, for the collection to report */
    tx_error refusal_cause;
} tx_driver;

/* The driver works between the two calls, and other devices of its GPU wait. The caller destroys the
 * attempt's image. */
void tx_driver_submit(tx_driver *driver, const tx_found_device *device, const tx_case *test, double timeout);
void tx_driver_collect(tx_driver *driver, tx_attempt *out);

/* Ends the process, if there is one. The attempt fails if the driver dies or hangs in closing. */
void tx_driver_close(tx_driver *driver, double timeout, tx_attempt *out);

#endif
