/* One tier's kernels, in vector extensions. The including file defines KERNELS and LANES. */
#include "reference/batch/lookups.h"
#include "reference/batch/quads.h"

const tx_batch_kernels KERNELS = {sample_lookups, shade_quads};
