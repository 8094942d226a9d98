/* Judges a scene in runs of pixels, so that their fragments can be worked out together. */
#ifndef TX_QUICK_SCENES_H
#define TX_QUICK_SCENES_H

#include "conformance/envelope/scene/scene_state.h"

typedef struct tx_quick_scene tx_quick_scene;

/* Every map's first image must be attached. The caller frees the result, which is NULL without the memory. */
tx_quick_scene *tx_quick_scene_create(tx_scene_bounds *bounds);

uint32_t tx_quick_scene_distances(tx_quick_scene *run, const tx_pixel_block *block,
                                  double distances[TX_PIXEL_BLOCK]);

#endif
