/* A device to run cases on, wherever its pixels come from. */
#ifndef TX_TESTED_DEVICE_H
#define TX_TESTED_DEVICE_H

#include "conformance/model/model.h"
#include "drivers/host/driver.h"
#include "run/devices/link.h"
#include "run/recordings/recorder.h"

typedef enum tx_device_kind {
    TX_DEVICE_LOCAL, /* which may be simulated too, by an adapter */
    TX_DEVICE_REMOTE,
    TX_DEVICE_MODEL,
    TX_DEVICE_REPLAYED,
} tx_device_kind;

/* It belongs to one thread, which must close it before it ends. One that has run nothing may be copied. */
typedef struct tx_tested_device {
    tx_found_device found;
    tx_device_kind kind;
    double timeout;
    size_t most_cases;     /* that one local process is given by its runners, if not 0 */
    tx_recorder *recorder; /* or NULL */
    const tx_case *submitted;
    tx_attempt closing; /* the first time that closing went wrong, if it has */

    /* By its kind. `source` is the worker's command, or the recording's selector. */
    const char *source;
    tx_driver driver;
    tx_link *link;
    uint32_t number; /* in the link's list */
    tx_model model;
    tx_recording *recording;
} tx_tested_device;

/* Whether copies of it may work side by side. A GPU that hangs in one process may lose the work of others,
 * and a remote worker has one process for each device. */
static inline bool tx_tested_device_has_copies(const tx_tested_device *const device)
{
    return device->kind == TX_DEVICE_LOCAL ? device->found.info.software : device->kind != TX_DEVICE_REMOTE;
}

/* The driver works between the two calls, and the case must live until the second. The caller destroys the
 * attempt's image. */
void tx_tested_device_submit(tx_tested_device *device, const tx_case *test);
void tx_tested_device_collect(tx_tested_device *device, tx_attempt *out);

/* For cases that are not a run's own. On a recording, one that it lacks gives TX_INVALID. */
tx_runner tx_tested_device_runner(tx_tested_device *device);

/* For experiments, where a case is one of dozens and a hang tells nothing new: it waits a few seconds at
 * most. */
tx_runner tx_tested_device_hasty_runner(tx_tested_device *device);

/* Fails if a link is lost or a recording could not be written. What was concluded from a runner's failures is
 * then void. */
tx_status tx_tested_device_check(const tx_tested_device *device, tx_error *error);

/* Fails if it is a recording, which can run nothing new. */
tx_status tx_tested_device_check_live(const tx_tested_device *device, tx_error *error);

/* Ends the driver's process. The next case starts a new one. Fails if this or any earlier closing did. */
tx_status tx_tested_device_close(tx_tested_device *device, tx_error *error);

#endif
