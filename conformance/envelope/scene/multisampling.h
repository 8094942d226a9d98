/* GL lets samples lie anywhere and be mixed in any way, so no single pixel shows that a device has samples at
 * all, or shades at them. A whole image can. */
#ifndef TX_MULTISAMPLING_H
#define TX_MULTISAMPLING_H

#include "conformance/envelope/rules/rules.h"

/* In both, `rules` must let samples lie anywhere. */

/* Whether the outcome has no pixel that mixes two samples, although any pattern of samples would give
 * several. dEQP's num_samples tests look for the same. */
tx_status tx_lacks_multisampling(const tx_scene *scene, const tx_rules *rules, const tx_outcome *outcome,
                                 bool *lacks, tx_error *error);

/* Whether every colour that should be taken at a sample is the centre's, although the samples would give
 * others even if they were half as far from it. */
tx_status tx_shades_samples_at_centre(const tx_scene *scene, const tx_rules *rules, const tx_outcome *outcome,
                                      bool *at_centre, tx_error *error);

#endif
