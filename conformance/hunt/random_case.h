/* Random cases over all the state that an API can express. */
#ifndef TX_RANDOM_CASE_H
#define TX_RANDOM_CASE_H

#include "conformance/hunt/coverage.h"

#include <texact/case.h>

/* A finished, portable case that depends only on the two numbers. Thread-safe. */
tx_status tx_random_case(uint32_t seed, uint32_t index, tx_case *out, tx_error *error);

/* The same, but chosen for what it would add to the coverage. Each of some random drafts has its settings
 * changed one by one towards new combinations, and the best is kept. A setting that another leaves without
 * effect counts for nothing. It also gives the settings to record there. */
tx_status tx_guided_case(uint32_t seed, uint32_t index, const tx_coverage *coverage, int32_t drafts,
                         tx_case *out, tx_settings *settings, tx_error *error);

#endif
