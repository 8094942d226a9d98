/* Finds the devices of every adapter, each in a worker so that no driver can take texact down. */
#ifndef TX_DISCOVERY_H
#define TX_DISCOVERY_H

#include "drivers/host/worker.h"
#include "util/os/system.h"

#define TX_MAX_DEVICES 64 /* of one adapter */
#define TX_MAX_LISTED_DEVICES 1024
#define TX_MAX_SELECTORS 256
#define TX_ID_SIZE 160

typedef struct tx_found_device {
    char id[TX_ID_SIZE];
    tx_location location;
    tx_device_info info;
    tx_system_name system; /* that its driver runs on; empty if that is not known */
    tx_error unusable;     /* empty if the device works */
} tx_found_device;

typedef struct tx_device_list {
    tx_found_device *devices; /* the caller frees it */
    size_t count;
    char environment[4 * TX_PATH_SIZE]; /* the variables that steer drivers there: NAME=value, a line each */
} tx_device_list;

typedef struct tx_device_search {
    /* Only adapters that these could match by id are tried, unless that leaves one with nothing. None means
     * all. */
    char selectors[TX_MAX_SELECTORS][TX_ID_SIZE];
    uint32_t selector_count;
    double timeout;
    bool validate;
} tx_device_search;

/* Looks in our own folder of adapters, and those of TEXACT_ADAPTER_PATH. A device that cannot make one lookup
 * is listed as unusable, as is an adapter that finds none. The log must outlive the devices. */
tx_status tx_discover(const tx_device_search *request, tx_driver_log *log, tx_device_list *out,
                      tx_error *error);

bool tx_list_has_id(const tx_device_list *list, const char *selector);

#endif
