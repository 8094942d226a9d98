/* The vector tiers of sampling and shading. Each works out a value with a bound on its error, and leaves to
 * the plain code whatever that bound does not decide, so the tiers cannot differ from it in any bit. */
#ifndef TX_BATCH_H
#define TX_BATCH_H

#include "reference/stages/pipeline.h"
#include "reference/stages/texel_loader.h"

#define TX_BATCH_QUADS 16

/* Quads of one triangle. Pixel p of quad q has the number 4q + p. */
typedef struct tx_quad_batch {
    size_t count;
    int64_t at[TX_BATCH_QUADS][2]; /* where each one's first pixel is shaded, in 1/256 pixel */
    uint64_t wanted;               /* a bit a pixel */
    const uint8_t
        *under[4 * TX_BATCH_QUADS]; /* if the draw blends, the texel in each wanted pixel's samples */
} tx_quad_batch;

typedef struct tx_batch_shader {
    const tx_shader *shader;
    tx_format target;
    tx_texel_loader loaders[2], target_loader;
} tx_batch_shader;

typedef struct tx_batch_kernels {
    void (*sample)(const tx_sampled_image *sampled, const tx_lookup *lookups, size_t count, float (*out)[4]);
    /* Works out the texels that the pixels store, and returns a bit for each that it is sure of. */
    uint64_t (*shade)(const tx_batch_shader *shader, const tx_triangle *triangle, const tx_quad_batch *batch,
                      uint8_t texels[4 * TX_BATCH_QUADS][16]);
} tx_batch_kernels;

extern const tx_batch_kernels tx_vector_kernels, tx_avx2_kernels, tx_avx512_kernels;

/* The current tier's kernels if they can do the job, and otherwise NULL. */
const tx_batch_kernels *tx_kernels_for_lookups(const tx_sampled_image *sampled);
const tx_batch_kernels *tx_kernels_for_draw(const tx_shader *shader);

#endif
