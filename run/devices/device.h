/* A device to run cases on: a driver in a worker that is restarted when it dies, or a model. */
#ifndef TX_TESTED_DEVICE_H
#define TX_TESTED_DEVICE_H

#include "conformance/model/model.h"
#include "drivers/host/discovery.h"

/* A short timeout is meant for cases. Starting a driver and its compiler may take longer. */
#define TX_LEAST_START_SECONDS 30

/* What a device did with a case. */
typedef struct tx_attempt {
    tx_status status;
    tx_error cause;
    char driver_output[400]; /* the end of what the driver printed before it failed */
    tx_outcome outcome;
    double seconds;
    size_t earlier_cases; /* that the same process had run, our own included */
} tx_attempt;

/* It belongs to one thread, which must close it before it ends. */
typedef struct tx_tested_device {
    tx_found_device found;
    bool is_model; /* one of our own: an adapter's device may be simulated too, and must still be run */
    tx_model model;
    tx_worker worker;
    double timeout;
    int32_t failed_starts; /* in a row */
    size_t process_cases;  /* that its present process has been given */
    const tx_case *submitted;
    tx_status refusal; /* of the submission, for the collection to report */
    tx_error refusal_cause;
    tx_attempt closing; /* the first time that closing went wrong, if it has */
} tx_tested_device;

/* The driver works between the two calls, and the case must live until the second. The caller destroys the
 * attempt's image. */
void tx_tested_device_submit(tx_tested_device *device, const tx_case *test);
void tx_tested_device_collect(tx_tested_device *device, tx_attempt *out);
tx_runner tx_tested_device_runner(tx_tested_device *device);

/* For experiments, where a case is one of dozens and a hang tells nothing new: it waits a few seconds at
 * most. */
tx_runner tx_tested_device_hasty_runner(tx_tested_device *device);

/* Ends the driver's process. The next case starts a new one. Fails if this or any earlier closing did. */
tx_status tx_tested_device_close(tx_tested_device *device, tx_error *error);

#endif
