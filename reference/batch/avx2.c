/* The build adds this file on x86-64 only, with the instruction set turned on. */
#define KERNELS tx_avx2_kernels
#define LANES 4
#include "reference/batch/kernel.h"
