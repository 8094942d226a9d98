/* A device to run cases on: a driver in a worker that is restarted when it dies, or a model. */
#ifndef TX_DEVICE_H
#define TX_DEVICE_H

#include "command.h"
#include "discovery.h"
#include "model.h"

typedef struct cli_device {
    tx_found_device found;
    bool is_model; /* one of our own: an adapter's device may be simulated too, and must still be run */
    tx_model model;
    tx_worker worker;
    double timeout;
    int32_t failed_starts; /* in a row */
    const tx_case *submitted;
    tx_status refusal; /* of the submission, for the collection to report */
    tx_error refusal_cause;
} cli_device;

typedef struct cli_device_set {
    cli_device *items;
    size_t count;
    tx_device_list seen; /* all that discovery found, usable or not */
} cli_device_set;

/* Finds the usable devices that the selectors match, or all with none. Gives TX_UNSUPPORTED if a selector
 * matches none. Destroy the set whatever this returns. */
tx_status cli_find_devices(const char *const *selectors, size_t count, double timeout, bool validate,
                           cli_device_set *out, tx_error *error);

/* The same from --device, --timeout and --validate; and for commands that need exactly one. */
tx_status cli_devices_from(const cli_arguments *arguments, cli_device_set *out, tx_error *error);
tx_status cli_one_device_from(const cli_arguments *arguments, cli_device_set *out, tx_error *error);
void cli_device_set_destroy(cli_device_set *set);

/* The driver works between the two calls, and the case must live until the second. A device belongs to one
 * thread, which must stop it before it ends. */
void cli_device_submit(cli_device *device, const tx_case *test);
tx_status cli_device_collect(cli_device *device, tx_outcome *outcome, double *seconds, tx_error *error);

tx_runner cli_device_runner(cli_device *device);

/* The image of the case that a command names: exact, or from its --device. The caller destroys both. */
tx_status cli_image_of(const cli_arguments *arguments, tx_case *test, tx_image *out, tx_error *error);

#endif
