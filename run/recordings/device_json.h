/* A device as results and recordings describe it. */
#ifndef TX_DEVICE_JSON_H
#define TX_DEVICE_JSON_H

#include "conformance/files/json/json_in.h"
#include "drivers/host/discovery.h"

json_t *tx_found_device_to_json(const tx_found_device *device);

/* Changes what the node gives, and leaves the rest of the device as it is. */
void tx_read_found_device(const tx_node *node, tx_found_device *device);

#endif
