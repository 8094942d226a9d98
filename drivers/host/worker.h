/* A driver in a process of its own, so that its crashes and hangs cost one case. */
#ifndef TX_WORKER_H
#define TX_WORKER_H

#include "drivers/host/attempt.h"
#include "drivers/host/driver_log.h"
#include "util/os/process.h"

/* The argument that makes texact a worker. */
#define TX_WORKER_FLAG "--internal-worker"

/* Where a device is to be found. */
typedef struct tx_location {
    char module[TX_PATH_SIZE];
    char environment[2][TX_PATH_SIZE]; /* NAME=value to add, or empty */
    int32_t index;
    bool validate;
    tx_driver_log *log; /* may be NULL */
} tx_location;

/* Start from {0}. The process dies with the thread that started it. */
typedef struct tx_worker {
    tx_child child;
    tx_driver_log *log;
    char label[160], occasion[TX_NAME_SIZE]; /* for the log */
    char last_output[TX_QUOTED_OUTPUT_SIZE]; /* the end of what the driver printed before it failed; else
                                                empty */
    size_t case_bytes;
    int32_t image_size[2];
    double deadline, timeout;
} tx_worker;

/* Starts the process and opens the device. `count` and `info` hold what was learnt, even on failure.
 * `count` is -1 if the driver died before it was known. */
tx_status tx_worker_start(tx_worker *worker, const tx_location *location, double timeout, int32_t *count,
                          tx_device_info *info, tx_error *error);

/* Hands over a case, and later collects the attempt, whose image the caller destroys. After any failure
 * but TX_UNSUPPORTED the worker has been stopped. */
tx_status tx_worker_submit(tx_worker *worker, const tx_case *test, tx_error *error);
void tx_worker_collect(tx_worker *worker, tx_attempt *out);

/* Closes the device. Fails if the driver dies or hangs in doing so. Accepts a worker that is not running. */
tx_status tx_worker_stop(tx_worker *worker, tx_error *error);

/* Adds the last output, if there was any, to the message of a failure. */
void tx_worker_quote_output(const tx_worker *worker, tx_error *error);

/* The worker's main, given the arguments after TX_WORKER_FLAG. */
int tx_worker_serve(int argc, char **argv);

#endif
