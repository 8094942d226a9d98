/* GL lets samples lie anywhere and be mixed in any way, so no single pixel shows that a device multisamples.
 * A whole image can: like dEQP's num_samples tests, this looks for colours between those of the triangles. */
#ifndef TX_MULTISAMPLING_H
#define TX_MULTISAMPLING_H

#include "conformance/envelope/rules/rules.h"

/* Whether the outcome has no pixel that mixes two samples, although any pattern of samples would give
 * several. `rules` must let samples lie anywhere. */
tx_status tx_lacks_multisampling(const tx_scene *scene, const tx_rules *rules, const tx_outcome *outcome,
                                 bool *lacks, tx_error *error);

#endif
