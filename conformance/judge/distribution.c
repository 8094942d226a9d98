#include "conformance/judge/distribution.h"

#include "util/common.h"

#define BINS_PER_OCTAVE 8
#define LEAST_EXPONENT (-32)

void tx_distribution_add(tx_distribution *const distribution, const double error)
{
    const double bin = error == 0 ? 0
                                  : tx_clamp(ceil(BINS_PER_OCTAVE * (log2(fabs(error)) - LEAST_EXPONENT)), 1,
                                             TX_DISTRIBUTION_BINS - 1);
    distribution->bins[(size_t)bin]++;
    distribution->count++;
    distribution->sum += error;
    distribution->max = tx_max(distribution->max, fabs(error));
}

double tx_distribution_quantile(const tx_distribution *const distribution, const double share)
{
    uint64_t seen = 0;
    for (int bin = 0; bin < TX_DISTRIBUTION_BINS; bin++) {
        seen += distribution->bins[bin];
        if ((double)seen >= share * (double)distribution->count)
            return bin ? tx_min(distribution->max, exp2((bin - 0.5) / BINS_PER_OCTAVE + LEAST_EXPONENT)) : 0;
    }
    return distribution->max;
}
