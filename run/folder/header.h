/* The part of results.json that describes a run. */
#ifndef TX_HEADER_H
#define TX_HEADER_H

#include "conformance/files/digest.h"
#include "run/devices/device_set.h"

#include <jansson.h>

typedef struct tx_run_description {
    tx_digest manifest, selection;
    size_t cases; /* of all shards together */
    int32_t fraction, fraction_start;
    bool strict, validated;
} tx_run_description;

/* All that is known before any case runs. NULL if memory runs out. */
json_t *tx_header_create(const tx_run_description *run);
void tx_header_add_devices(json_t *header, const tx_device_set *devices);
void tx_header_set_error(json_t *header, const char *message);

#endif
