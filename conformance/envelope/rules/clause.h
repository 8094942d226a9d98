/* The rules of a specification that an envelope rests on. */
#ifndef TX_TOPIC_H
#define TX_TOPIC_H

#include <texact/device.h>

/* The rules that shaped a pixel's envelope, from the most particular to the most general. */
typedef enum tx_topic {
    TX_TOPIC_MIP_GENERATION,
    TX_TOPIC_ALPHA_TO_COVERAGE,
    TX_TOPIC_LOCATION,
    TX_TOPIC_ADVANCED_BLEND,
    TX_TOPIC_RESOLVE,
    TX_TOPIC_EXTENT,
    TX_TOPIC_COMPARE,
    TX_TOPIC_MIN_MAX,
    TX_TOPIC_ANISOTROPY,
    TX_TOPIC_QUERY,
    TX_TOPIC_BORDER,
    TX_TOPIC_CUBE_EDGE,
    TX_TOPIC_GATHER,
    TX_TOPIC_DERIVATIVES,
    TX_TOPIC_SCALE,
    TX_TOPIC_LEVEL,
    TX_TOPIC_WRAP,
    TX_TOPIC_FILTER,
    TX_TOPIC_SWIZZLE,
    TX_TOPIC_COMPRESSION,
    TX_TOPIC_CONVERSION,
    TX_TOPIC_COVERAGE,
    TX_TOPIC_DEPTH,
    TX_TOPIC_BLEND,
    TX_TOPIC_CLIPPING,
    TX_TOPIC_INTERPOLATION,
    TX_TOPIC_STORE,
    TX_TOPIC_COUNT,
} tx_topic;

#define TX_TOPIC_BIT(topic) (1U << (topic))

/* Names the most particular of the topics, with its place in the API's specification. */
void tx_rule_name(tx_api api, uint32_t topics, char *text, size_t size);

#endif
