#include "reference/math/fp_env.h"

#if defined(__SSE2__)

enum { DEFAULT_CONTROL = 0x1f80, STATUS_FLAGS = 0x3f };

__attribute__((noinline)) tx_fp_env tx_fp_env_enter(void)
{
    const tx_fp_env saved = _mm_getcsr();
    if ((saved & ~(unsigned)STATUS_FLAGS) != DEFAULT_CONTROL)
        _mm_setcsr(DEFAULT_CONTROL);
    return saved;
}

__attribute__((noinline)) void tx_fp_env_leave(const tx_fp_env *const saved)
{
    if ((*saved & ~(unsigned)STATUS_FLAGS) != DEFAULT_CONTROL)
        _mm_setcsr(*saved);
}

#else

__attribute__((noinline)) tx_fp_env tx_fp_env_enter(void)
{
    tx_fp_env saved;
    fegetenv(&saved);
    fesetenv(FE_DFL_ENV);
    return saved;
}

__attribute__((noinline)) void tx_fp_env_leave(const tx_fp_env *const saved)
{
    fesetenv(saved);
}

#endif
