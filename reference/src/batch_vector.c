/* The 128-bit vectors that every processor of the architecture has: SSE2, NEON, or the compiler's stand-in.
 */
#define KERNEL tx_sample_batch_vector
#define LANES 2
#include "reference/src/batch_kernel.h"
