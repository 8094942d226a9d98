/* A kernel's first pass: from coordinates and gradients to a cube's face and the LOD's scale, with a lookup
 * in each lane. */
#ifndef TX_BATCH_PROJECT_H
#define TX_BATCH_PROJECT_H

#include "reference/batch/block.h"

/* A face's coordinate takes three roundings of at most 2^-53, and its product with the size one more. */
#define FACE_COORD_ERROR 0x1p-50

/* Sets the square of a scale, whose root may be off by `error` texels, and returns the error of its LOD. Any
 * other extreme than a tiny one, NaN included, comes out as uncertain. */
INLINE lanes set_scale(double *const out, const lanes x_squared, const lanes y_squared, const lanes error)
{
    const lanes sum = x_squared + y_squared, longer = greater(x_squared, y_squared);
    const mask tiny = (mask)(sum + error < MAGNIFYING_SCALE_SQUARED);
    store(out, choose(tiny, all(LEAST_SCALE_SQUARED), choose((mask)(sum < 0x1p90), longer, all(0x1p200))));
    /* A length's log2 is off by 1.45 times the error over the length, and 2 / length <= 1 + 1 / length^2. */
    const lanes lod_error = choose(tiny, all(0), error * (1 + 1 / longer));
    return choose((mask)(lod_error < 0x1p-10), lod_error, all(NAN));
}

/* `texels` are the gradients' components, in the base level. */
INLINE void measure_gradients(const tx_sampled_image *const sampled, block *const work, const size_t at,
                              lanes texels[2][3], const int axes, const lanes error)
{
    lanes squares[2][3], lengths[2];
    for (int d = 0; d < 2; d++)
        for (int k = 0; k < axes; k++) {
            squares[d][k] = texels[d][k] * texels[d][k];
            lengths[d] = k ? lengths[d] + squares[d][k] : squares[d][k];
        }
    lanes lod_error = {0};
    if (sampled->sampler.mip != TX_MIP_RIP)
        lod_error = set_scale(work->scale_squared[0] + at, lengths[0], lengths[1], error);
    if (sampled->sampler.mip == TX_MIP_RIP)
        for (int k = 0; k < 2; k++)
            lod_error += sampled->sampler.rip_rule == TX_RIP_EXTENT
                             ? set_scale(work->scale_squared[k] + at, squares[0][k], squares[1][k], error)
                             : set_scale(work->scale_squared[k] + at, lengths[k], all(0), error);
    if (work->rounded)
        store(work->lod_error + at, choose(has_gradients(work, at), lod_error, all(0)));
}

/* The components of a direction or a gradient on a face's two axes and its major one, without their signs. */
INLINE void turn_to_face(double (*const given)[BLOCK], const size_t at, const mask on_y, const mask on_z,
                         lanes out[3])
{
    const lanes x = load(given[0] + at), y = load(given[1] + at), z = load(given[2] + at);
    out[0] = choose(on_y | on_z, x, z);
    out[1] = choose(on_y, z, y);
    out[2] = choose(on_z, z, choose(on_y, y, x));
}

/* Vulkan textures-cube-map-face-selection and textures-cube-map-derivative-transformation. A direction that
 * needs care gets a NaN coordinate, which is uncertain. */
INLINE void project_onto_faces(const tx_sampled_image *const sampled, block *const work, const size_t at)
{
    const lanes x = magnitude(load(work->coord[0] + at)), y = magnitude(load(work->coord[1] + at)),
                z = magnitude(load(work->coord[2] + at)), error = load(work->coord_error + at);
    const mask on_z = (mask)(z >= y) & (mask)(z >= x), on_y = ~on_z & (mask)(y >= x);
    lanes d[3];
    turn_to_face(work->coord, at, on_y, on_z, d);
    const mask sure = (mask)(x + y + z > 0x1p-60) & (mask)(x + y + z < 0x1p23) &
                      (mask)(magnitude(d[2]) - greater(magnitude(d[0]), magnitude(d[1])) >= 2 * error) &
                      (mask)(error < 0x1p-20 * magnitude(d[2]));
    const lanes signed_half = choose(sure, 0.5 / d[2], all(NAN)), half = magnitude(signed_half);
    store(work->coord[0] + at, d[0] * choose(on_z, signed_half, choose(on_y, half, -signed_half)) + 0.5);
    store(work->coord[1] + at, d[1] * choose(on_y, signed_half, -half) + 0.5);
    store(work->coord_error + at, FACE_COORD_ERROR + 4 * half * error);
    store(work->layer + at,
          load(work->layer + at) + (4 * one_where(on_z) + 2 * one_where(on_y) + one_where((mask)(d[2] < 0))));
    store(work->lod_error + at, all(0));
    if (!work->gradients)
        return;
    const double size = gradient_scale(sampled, 0);
    lanes texels[2][3], steps = {0};
    for (int i = 0; i < 2; i++) {
        lanes g[3];
        turn_to_face(work->gradient[i], at, on_y, on_z, g);
        /* The products of binary32 numbers are exact, so cancellation costs nothing. */
        for (int k = 0; k < 2; k++)
            texels[i][k] = (d[2] * g[k] - d[k] * g[2]) * (2 * half * half * size);
        steps += magnitude(g[0]) + magnitude(g[1]) + magnitude(g[2]);
    }
    measure_gradients(sampled, work, at, texels, 2,
                      size * load(work->gradient_error + at) * (2 * half) * (3 + 8 * half * steps));
}

INLINE void scale_gradients(const tx_sampled_image *const sampled, block *const work, const size_t count,
                            const int axes)
{
    double size[3];
    for (int k = 0; k < 3; k++)
        size[k] = gradient_scale(sampled, k);
    for (size_t at = 0; at < count; at += LANES) {
        lanes texels[2][3];
        for (int d = 0; d < 2; d++)
            for (int k = 0; k < axes; k++)
                texels[d][k] = load(work->gradient[d][k] + at) * size[k];
        measure_gradients(sampled, work, at, texels, axes,
                          work->rounded ? load(work->gradient_error + at) * longest_side(sampled) : all(0));
    }
}

/* `count` is a multiple of LANES. */
static void project_block(const tx_sampled_image *const restrict sampled, block *const restrict work,
                          const size_t count)
{
    if (sampled->cube)
        for (size_t at = 0; at < count; at += LANES)
            project_onto_faces(sampled, work, at);
    if (sampled->cube || !work->gradients)
        return;
    if (sampled->axes == 3)
        scale_gradients(sampled, work, count, 3);
    else
        scale_gradients(sampled, work, count, 2);
}

#endif
