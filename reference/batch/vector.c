/* The 128-bit vectors that every processor of the architecture has: SSE2, NEON, or the compiler's stand-in.
 */
#define KERNELS tx_vector_kernels
#define LANES 2
#include "reference/batch/kernel.h"
