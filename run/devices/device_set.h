/* From the devices that a user names to devices. */
#ifndef TX_DEVICE_SET_H
#define TX_DEVICE_SET_H

#include "run/devices/device.h"
#include "util/file.h"

typedef struct tx_device_request {
    const char *worker; /* the command of a texact-worker, whose drivers replace ours; or NULL */
    const char *selectors[TX_MAX_SELECTORS];
    size_t selector_count; /* none means every device */
    /* These two narrow what each selector selects. */
    const char *expected; /* a regular expression over id, renderer and driver, or NULL */
    bool hardware_only;
    double timeout;
    bool validate, shows_driver_output;

    tx_warner warner;
} tx_device_request;

typedef struct tx_left_out {
    char id[160];
    tx_error reason;
} tx_left_out;

typedef struct tx_device_set {
    tx_tested_device *items;
    size_t count;
    tx_device_list seen;   /* all that discovery found, usable or not */
    tx_left_out *left_out; /* selected, but not expected or not hardware */
    size_t left_out_count;
    tx_driver_log *log;
    tx_link *link;
    tx_recordings recordings;
    json_t *environment; /* that steered the drivers, wherever and whenever they ran */
} tx_device_set;

/* Gives TX_UNSUPPORTED if a selector is left with no usable device. Destroy the set whatever this returns. */
tx_status tx_device_set_create(const tx_device_request *request, tx_device_set *out, tx_error *error);
void tx_device_set_destroy(tx_device_set *set);

bool tx_is_hardware(const tx_device_info *info);

#endif
