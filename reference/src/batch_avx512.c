/* The build adds this file on x86-64 only, with the instruction set turned on. */
#define KERNEL tx_sample_batch_avx512
#define LANES 8
#include "reference/src/batch_kernel.h"
