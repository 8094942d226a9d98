/* Ids for the devices that were found, and the words that a user may choose them by. */
#ifndef TX_DEVICE_ID_H
#define TX_DEVICE_ID_H

#include "drivers/host/discovery.h"

/* Whether two descriptions are of one driver on one device, as far as they tell. */
bool tx_same_device(const tx_device_info *a, const tx_device_info *b);

/* Gives devices that share an id a suffix: the PCI address, or else the UUID, or else their order. */
void tx_tell_twins_apart(tx_device_list *list);

/* A selector is an id, an adapter's name, or a glob over ids. */
bool tx_selector_matches(const char *selector, const char *id);

/* How well a selector that matches no id describes a device, as "lavapipe", "radv" or "vulkan:nvidia" do. */
typedef enum tx_likeness {
    TX_UNLIKE,
    TX_LIKE_WHAT_IS_BENEATH, /* the device is a layer, such as zink, and the words are for the driver under it
                              */
    TX_LIKE_DESCRIPTION,
    TX_LIKE_NAME,
} tx_likeness;

tx_likeness tx_selector_likeness(const char *selector, const tx_found_device *device);

#endif
