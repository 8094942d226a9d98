/* Goldens of a user's own cases: a manifest, and in images/ the exact image of each. The folder may hold
 * other files, and the goldens of other cases, which are left alone. */
#ifndef TX_OWN_GOLDENS_H
#define TX_OWN_GOLDENS_H

#include "conformance/files/output.h"
#include "golden/golden.h"

typedef struct tx_own_goldens {
    const tx_golden_request *request; /* its catalogue is not used */
    size_t count;
    /* Gives a case that the caller destroys. Thread-safe. */
    tx_status (*build)(const void *context, size_t index, tx_case *out, tx_error *error);
    const void *context;
    const tx_guard *guard;
} tx_own_goldens;

/* Reports each difference from the reference, and if it `mends`, brings the folder up to date. */
tx_status tx_own_goldens_compare(const tx_own_goldens *goldens, bool mends, size_t *differences,
                                 tx_error *error);

#endif
