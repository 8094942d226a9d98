#include <stdatomic.h>
#include <texact/tier.h>

static atomic_uint forced = TX_TIER_COUNT;

const char *tx_tier_name(const tx_tier tier)
{
    static const char *const NAMES[TX_TIER_COUNT] = {"plain", "vector", "avx2", "avx512"};
    return (unsigned)tier < TX_TIER_COUNT ? NAMES[tier] : NULL;
}

bool tx_tier_supported(const tx_tier tier)
{
#if defined(TX_X86_TIERS)
    if (tier == TX_TIER_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (tier == TX_TIER_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#endif
    return (unsigned)tier <= TX_TIER_VECTOR;
}

tx_tier tx_tier_current(void)
{
    tx_tier tier = atomic_load_explicit(&forced, memory_order_relaxed);
    while (!tx_tier_supported(tier))
        tier--;
    return tier;
}

tx_status tx_tier_force(const tx_tier tier, tx_error *const error)
{
    if (!tx_tier_supported(tier))
        return TX_FAIL(error, TX_INVALID, "this processor does not support that tier");
    forced = tier;
    return TX_OK;
}
