/* What can be relied on: each feature and each format, by the cases that are about it. */
#ifndef TX_TOPICS_H
#define TX_TOPICS_H

#include "reports/comparison/grid.h"

/* From the best to the worst. */
typedef enum tx_standing {
    TX_STANDING_RIGHT,
    TX_STANDING_NOT_RUN,
    TX_STANDING_IMPRECISE,
    TX_STANDING_PARTLY_MISSING,
    TX_STANDING_MISSING,
    TX_STANDING_WRONG,
    TX_STANDING_COUNT
} tx_standing;

extern const char *const tx_standing_names[TX_STANDING_COUNT];

/* Static strings. Each is NULL for a case that is about none. */
typedef struct tx_topics {
    const char *feature, *format;
} tx_topics;

tx_topics tx_topics_of(const char *name);

typedef struct tx_topic_tally {
    size_t right, imprecise, wrong, skipped;
    tx_standing standing;
} tx_topic_tally;

/* A feature or a format that some case of a grid is about. */
typedef struct tx_topic {
    const char *title;
    bool is_format;
    tx_topic_tally *tallies; /* by column */
    tx_standing worst;
} tx_topic;

typedef struct tx_topic_list {
    tx_topic *items; /* features, and then formats */
    size_t count;
} tx_topic_list;

/* It is empty if memory runs out. */
tx_topic_list tx_topic_list_create(const tx_grid *grid);
void tx_topic_list_destroy(tx_topic_list *list);

/* NULL for a NULL title. */
const tx_topic *tx_topic_find(const tx_topic_list *list, const char *title);

/* "right everywhere", "wrong on some" and the like. */
const char *tx_topic_conclusion(const tx_topic *topic, size_t columns);

#endif
