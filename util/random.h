/* A seeded generator (SplitMix64) that gives the same stream everywhere. C leaves the order of operands
 * and arguments open, so draw at most once in an expression. */
#ifndef TX_RANDOM_H
#define TX_RANDOM_H

#include <stdint.h>

typedef struct tx_random {
    uint64_t state;
} tx_random;

static inline uint64_t tx_random_bits(tx_random *const random)
{
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* In [0, bound). Needs bound >= 1. */
static inline int32_t tx_random_below(tx_random *const random, const int32_t bound)
{
    return (int32_t)((tx_random_bits(random) >> 32) * (uint64_t)bound >> 32);
}

/* In [low, high). */
static inline double tx_random_range(tx_random *const random, const double low, const double high)
{
    return low + (high - low) * ((double)(tx_random_bits(random) >> 11) * 0x1p-53);
}

#endif
