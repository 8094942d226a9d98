/* The build adds this file on x86-64 only, with the instruction set turned on. */
#define KERNELS tx_avx512_kernels
#define LANES 8
#include "reference/batch/kernel.h"
