/* The kernel for a list of lookups. */
#ifndef TX_BATCH_LOOKUPS_H
#define TX_BATCH_LOOKUPS_H

#include "reference/src/batch_filter.h"
#include "reference/src/batch_place.h"

/* A face's coordinate takes three roundings of at most 2^-53, and its product with the size one more. */
#define FACE_COORD_ERROR 0x1p-50

/* Vulkan textures-cube-map-face-selection and textures-cube-map-derivative-transformation. A direction that
 * needs care gets a NaN coordinate, which is doubtful. */
INLINE void project_onto_face(const tx_sampled_image *const sampled, const tx_lookup *const lookup,
                              block *const work, const size_t i)
{
    const float *const d = lookup->coord, x = fabsf(d[0]), y = fabsf(d[1]), z = fabsf(d[2]);
    const int32_t major = z >= y && z >= x ? 2 : y >= x, face = 2 * major + (d[major] < 0);
    const tx_cube_frame *const frame = &tx_cube_frames[face];
    const double half = x + y + z > 0x1p-60f && x + y + z < 0x1p23f ? 0.5 / fabsf(d[major]) : NAN;
    for (int k = 0; k < 2; k++)
        work->coord[k][i] = (double)d[frame->axis[k]] * frame->sign[k] * half + 0.5;
    work->coord_error[i] = FACE_COORD_ERROR;
    work->lod_error[i] = 0;
    work->layer[i] = face;
    if (sampled->texture->type == TX_TEXTURE_CUBE_ARRAY)
        work->layer[i] +=
            6 * tx_array_layer(tx_finite_coord(lookup->cube), sampled->texture->levels[0].size[2] / 6);
    work->scale_squared[i] = 0;
    if (!lookup->has_gradients)
        return;
    double squares[2] = {0, 0};
    for (int k = 0; k < 4; k++) {
        const float *const gradient = k / 2 ? lookup->ddy : lookup->ddx;
        const int32_t axis = frame->axis[k % 2];
        /* Both products are exact, so cancellation costs nothing. */
        const double texels = ((double)d[major] * gradient[axis] - (double)d[axis] * gradient[major]) *
                              (2 * half * half * gradient_scale(sampled, 0));
        squares[k / 2] += texels * texels;
    }
    work->scale_squared[i] = longer_squared(squares[0], squares[1]);
}

/* The block's tail repeats its last lookup. */
static void gather_inputs(const tx_sampled_image *const sampled, const tx_lookup *const lookups,
                          const size_t count, const size_t padded, block *const work)
{
#define LOOKUP(i) (&lookups[(i) < count ? (i) : count - 1])
    const double width = gradient_scale(sampled, 0), height = gradient_scale(sampled, 1),
                 depth = gradient_scale(sampled, 2);
    int32_t any = 0;
    for (size_t i = 0; i < padded; i++) {
        const tx_lookup *const lookup = LOOKUP(i);
        work->coord[0][i] = lookup->coord[0];
        work->coord[1][i] = lookup->coord[1];
        work->lod[i] = lookup->lod;
        work->bias[i] = lookup->bias;
        any |= lookup->has_gradients;
    }
    work->gradients = any != 0;
    work->rounded = sampled->cube;
    for (size_t i = 0; i < padded && any && !sampled->cube; i++) {
        const tx_lookup *const lookup = LOOKUP(i);
        const double ux = lookup->ddx[0] * width, vx = lookup->ddx[1] * height, wx = lookup->ddx[2] * depth;
        const double uy = lookup->ddy[0] * width, vy = lookup->ddy[1] * height, wy = lookup->ddy[2] * depth;
        work->scale_squared[i] =
            lookup->has_gradients ? longer_squared(ux * ux + vx * vx + wx * wx, uy * uy + vy * vy + wy * wy)
                                  : 0;
    }
    for (size_t i = 0; i < padded && sampled->axes > 2; i++)
        work->coord[2][i] = LOOKUP(i)->coord[2];
    for (size_t i = 0; i < padded && sampled->cube; i++)
        project_onto_face(sampled, LOOKUP(i), work, i);
    for (size_t i = 0; i < padded && tx_texture_is_flat_array(sampled->texture->type); i++)
        work->layer[i] =
            tx_array_layer(tx_finite_coord(LOOKUP(i)->coord[2]), sampled->texture->levels[0].size[2]);
    for (size_t i = 0; i < count && sampled->sampler.compare; i++)
        work->reference[i] = tx_reference_in_units(sampled, lookups[i].reference);
#undef LOOKUP
}

static void sample_lookups(const tx_sampled_image *const sampled, const tx_lookup *lookups, size_t count,
                           float (*out)[4])
{
    const tx_texel_loader loader = tx_texel_loader_for(sampled->texture->format);
    block work __attribute__((aligned(64)));
    while (count) {
        const size_t taken = count < BLOCK ? count : BLOCK, padded = (taken + LANES - 1) / LANES * LANES;
        gather_inputs(sampled, lookups, taken, padded, &work);
        place_block(sampled, &work, padded, count >= (size_t)2 * BLOCK ? lookups + BLOCK : NULL);
        filter_block(sampled, &loader, &work, taken);
        for (size_t i = 0; i < taken; i++) {

            const rgba_single low = rgba_narrow(work.value[i] - work.error[i]),
                              high = rgba_narrow(work.value[i] + work.error[i]), result = high + 0.0f;
            memcpy(out[i], &result, sizeof result);
            if (work.doubtful[i] || !rgba_singles_equal(low, high))
                tx_lookup_evaluate(sampled, &lookups[i], out[i]);
        }
        lookups += taken;
        out += taken;
        count -= taken;
    }
}

#endif
