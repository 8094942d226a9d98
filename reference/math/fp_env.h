/* Shields public functions from the caller's rounding mode, traps and flush-to-zero setting. */
#ifndef TX_FP_ENV_H
#define TX_FP_ENV_H

#if defined(__SSE2__)
#include <xmmintrin.h>
typedef unsigned int tx_fp_env;
#else
#include <fenv.h>
typedef fenv_t tx_fp_env;
#endif

/* Both live in a unit of their own, so that loads and stores cannot move across them. */
tx_fp_env tx_fp_env_enter(void);
void tx_fp_env_leave(const tx_fp_env *saved);

/* The default environment holds from here to the end of the block. */
#define TX_DEFAULT_FP_ENV \
    const tx_fp_env saved_fp_env __attribute__((cleanup(tx_fp_env_leave), unused)) = tx_fp_env_enter()

/* Arithmetic on registers is free to cross a change of environment; arithmetic on a pinned value is not. */
static inline double tx_fp_pin(const double x)
{
    const volatile double pinned = x;
    return pinned;
}

#endif
