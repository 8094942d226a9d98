/* Finds the devices of every adapter, each in a worker so that no driver can take texact down. */
#ifndef TX_DISCOVERY_H
#define TX_DISCOVERY_H

#include "drivers/host/worker.h"

#define TX_MAX_DEVICES 64 /* of one adapter */

typedef struct tx_found_device {
    char id[160];
    tx_location location;
    tx_device_info info;
    tx_error unusable; /* empty if the device works */
} tx_found_device;

typedef struct tx_device_list {
    tx_found_device *devices; /* the caller frees it */
    size_t count;
} tx_device_list;

typedef struct tx_discovery {
    const char *folders;          /* that hold adapters, separated by colons */
    const char *const *selectors; /* only adapters that these could match are tried; none means all */
    size_t selector_count;
    double timeout;
    bool validate;
    tx_driver_log *log; /* must outlive the devices */
} tx_discovery;

/* Appends to the list. A device that cannot make one lookup is listed as unusable, as is an adapter that
 * finds none. */
tx_status tx_discover(const tx_discovery *request, tx_device_list *list, tx_error *error);

#endif
