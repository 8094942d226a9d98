/* Diagnosis by asking the device: which of a failing case's settings does the failure need? */
#ifndef TX_EXPERIMENT_H
#define TX_EXPERIMENT_H

#include "conformance/diagnosis/reduce.h"
#include "conformance/diagnosis/traits.h"

/* Makes the case as plain as it can be and keep its verdict, with all its lookups or triangles, so that no
 * failure vanishes by chance. What is left of its traits are its needs. */
tx_status tx_find_needs(const tx_runner *device, tx_verdict verdict, tx_case *test, tx_traits *needs,
                        tx_error *error);

/* Tries the other values of each choice in a case that tx_find_needs has left. The needs then list all that
 * keep the verdict, and gain any default that cannot be done without. */
tx_status tx_widen_needs(const tx_runner *device, tx_verdict verdict, const tx_case *test, tx_traits *needs,
                         tx_error *error);

/* One sentence on a case that tx_find_needs has left: its needs, and what the wrong pixels hold. */
tx_status tx_describe_failure(const tx_runner *device, const tx_case *test, const tx_traits *needs,
                              char *text, size_t size, tx_error *error);

#endif
