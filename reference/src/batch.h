/* Vector tiers of tx_sample. Each works out a value with a bound on its error, and hands any lookup that
 * the bound does not settle to tx_lookup_evaluate, so the tiers cannot differ from it in any bit. */
#ifndef TX_BATCH_H
#define TX_BATCH_H

#include "reference/stages/lookup.h"

/* For plain samples with no offset and an isotropic filter. `units` has each level's texels already decoded,
 * four numbers to a texel, or is NULL. */
typedef void tx_batch_kernel(const tx_sampled_image *sampled, const double *const *units,
                             const tx_lookup *lookups, size_t count, float (*out)[4]);

tx_batch_kernel tx_sample_batch_vector, tx_sample_batch_avx2, tx_sample_batch_avx512;

#endif
