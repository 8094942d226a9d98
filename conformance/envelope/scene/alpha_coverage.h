/* No single pixel shows whether alpha to coverage is in proportion to alpha, because a device may dither. The
 * mean of a tile does: Adreno's pattern, the largest known, is 4 x 4. */
#ifndef TX_ALPHA_COVERAGE_H
#define TX_ALPHA_COVERAGE_H

#include "conformance/envelope/rules/rules.h"

/* The tiles of an outcome that are out of proportion. */
typedef struct tx_coverage_breaches tx_coverage_breaches;

/* Sets *out to NULL if there are none. The scene must outlive the result. */
tx_status tx_coverage_breaches_find(const tx_scene *scene, const tx_rules *rules, const tx_outcome *outcome,
                                    tx_coverage_breaches **out, tx_error *error);
void tx_coverage_breaches_destroy(tx_coverage_breaches **breaches);

/* In such a tile, holds a pixel to the coverage that the tile's mean should have had. */
void tx_coverage_breaches_narrow(tx_coverage_breaches *breaches, int32_t x, int32_t y, tx_bounds *bounds);

#endif
