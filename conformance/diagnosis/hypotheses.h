/* The faults that diagnosis tries. */
#ifndef TX_HYPOTHESES_H
#define TX_HYPOTHESES_H

#include "conformance/model/fault.h"

#define TX_MAX_HYPOTHESES 1024

/* Lists those that could change the case, simplest first, and returns how many. */
size_t tx_hypotheses_for(const tx_case *test, tx_fault out[TX_MAX_HYPOTHESES]);

/* Whether the fault's amount is a measure to be refined, not one of a few values. */
bool tx_fault_is_tunable(const tx_fault *fault);

#endif
