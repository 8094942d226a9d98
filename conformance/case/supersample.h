/* Supersampling on any renderer, as an accumulation buffer does it. */
#ifndef TX_SUPERSAMPLE_H
#define TX_SUPERSAMPLE_H

#include <texact/device.h>

/* Fills an outcome whose image is already allocated. */
typedef tx_status tx_renderer(void *context, const tx_case *test, tx_outcome *outcome, tx_error *error);

/* Calls `render` once; or for a supersampled scene once a subsample, shifted so that the subsample lies at
 * the pixel's centre, and stores the weighted mean. */
tx_status tx_render_in_passes(tx_renderer *render, void *context, const tx_case *test, tx_outcome *outcome,
                              tx_error *error);

#endif
