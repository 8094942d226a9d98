/* One tier's kernels, in vector extensions. The including file defines KERNELS and LANES. */
#include "reference/src/batch_lookups.h"
#include "reference/src/batch_quads.h"

const tx_batch_kernels KERNELS = {sample_lookups, shade_quads};
