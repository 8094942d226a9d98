/* Which code does the work. Every tier gives the same bits; they differ only in speed. */
#ifndef TEXACT_TIER_H
#define TEXACT_TIER_H

#include <stdbool.h>
#include <texact/status.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tx_tier {
    TX_TIER_PLAIN,  /* the readable definition */
    TX_TIER_VECTOR, /* the architecture's baseline: SSE2, NEON */
    TX_TIER_AVX2,
    TX_TIER_AVX512,
    TX_TIER_COUNT,
} tx_tier;

/* "plain", "vector", "avx2" or "avx512"; NULL for any other value. */
const char *tx_tier_name(tx_tier tier);

bool tx_tier_supported(tx_tier tier);

/* The best that the processor supports, unless another has been forced. */
tx_tier tx_tier_current(void);

/* Holds for the whole process, and is safe at any time. TX_INVALID if the processor lacks the tier. */
tx_status tx_tier_force(tx_tier tier, tx_error *error);

#ifdef __cplusplus
}
#endif

#endif
