/* One device's failures, grouped by what experiments show that they need. */
#ifndef TX_CAUSES_H
#define TX_CAUSES_H

#include "conformance/diagnosis/experiment.h"
#include "conformance/diagnosis/known_bugs.h"

typedef struct tx_cause {
    tx_verdict verdict;
    tx_traits needs;
    char text[400];
    tx_case example;  /* as plain as it can be, but with all its lookups or triangles */
    size_t count;     /* of the failures put down to it */
    size_t confirmed; /* of those, by experiment */
} tx_cause;

/* Start from zeros. */
typedef struct tx_causes {
    tx_cause *items;
    size_t count;
    tx_known_bugs *bugs; /* borrowed; NULL if no cause is to be taken for one */
} tx_causes;

/* The first cause whose needs the case has, or NULL. It asks no device. */
tx_cause *tx_causes_match(const tx_causes *causes, const tx_case *failed, tx_verdict verdict);

/* Finds the failure's cause, or adds one, whose count is then 1. It is NULL for a known bug's. The pointer
 * holds until the next call. */
tx_status tx_causes_trace(tx_causes *causes, const tx_runner *device, const tx_case *failed,
                          tx_verdict verdict, tx_cause **out, tx_error *error);

void tx_causes_destroy(tx_causes *causes);

#endif
