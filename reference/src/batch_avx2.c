/* The build adds this file on x86-64 only, with the instruction set turned on. */
#define KERNEL tx_sample_batch_avx2
#define LANES 4
#include "reference/src/batch_kernel.h"
