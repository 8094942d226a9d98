/* The sizes of many errors, in a form that adds up across cases. */
#ifndef TX_DISTRIBUTION_H
#define TX_DISTRIBUTION_H

#include <stdint.h>

/* Bin 0 is exact. Bin k ends at 2^(k/8 - 32), and the last has no end. Stored results depend on this. */
#define TX_DISTRIBUTION_BINS 512

typedef struct tx_distribution {
    uint64_t bins[TX_DISTRIBUTION_BINS], count;
    double max, sum; /* of magnitudes, and of signed errors */
} tx_distribution;

void tx_distribution_add(tx_distribution *distribution, double error);

/* The magnitude that this share of the errors does not exceed, within 4.5%. */
double tx_distribution_quantile(const tx_distribution *distribution, double share);

#endif
