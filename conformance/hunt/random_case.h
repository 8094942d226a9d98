/* Random cases over all the state that an API can express. */
#ifndef TX_RANDOM_CASE_H
#define TX_RANDOM_CASE_H

#include <texact/case.h>

/* A finished, portable case that depends only on the two numbers. Thread-safe. */
tx_status tx_random_case(uint32_t seed, uint32_t index, tx_case *out, tx_error *error);

#endif
