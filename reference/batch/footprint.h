/* Anisotropic lookups, whose taps go through a kernel as a block of their own. */
#ifndef TX_BATCH_FOOTPRINT_H
#define TX_BATCH_FOOTPRINT_H

#include "reference/batch/filter.h"
#include "reference/batch/place.h"

/* The taps of some anisotropic lookups, each as a lookup of its own. */
typedef struct footprint_taps {
    block work;
    size_t count;
    size_t owner[BLOCK];
    double share[BLOCK];
} footprint_taps;

static void add_footprint_taps(const tx_sampled_image *const sampled, const tx_texel_loader *const loader,
                               footprint_taps *const taps, block *const out)
{
    block *const work = &taps->work;
    for (size_t n = taps->count; n < whole_vectors(taps->count); n++) {
        work->coord[0][n] = work->coord[1][n] = work->coord[2][n] = work->layer[n] = 0;
        work->coord_error[n] = work->lod_error[n] = work->scale_squared[0][n] = 0;
        work->lod[n] = work->bias[n] = 0;
        work->has_gradients[n] = 0;
    }
    place_block(sampled, work, whole_vectors(taps->count), NULL);
    filter_block(sampled, loader, work, taps->count);
    for (size_t n = 0; n < taps->count; n++) {
        const size_t i = taps->owner[n];
        out->value[i] += taps->share[n] * work->value[n];
        out->error[i] += taps->share[n] * work->error[n];
        out->uncertain[i] |= work->uncertain[n];
    }
    taps->count = 0;
}

/* Of lookup `i`, as `assemble` in footprint.c has it. */
typedef struct footprint {
    int32_t taps; /* 0 if that is uncertain */
    int along_y;
    double scale_squared, lod_error, coord_error;
} footprint;

INLINE footprint footprint_of(const tx_sampled_image *const sampled, const block *const work, const size_t i)
{
    footprint shape = {.taps = 1, .coord_error = work->rounded ? work->coord_error[i] : 0};
    if (!work->gradients || !work->has_gradients[i])
        return shape;
    double length[2] = {0, 0}, peak = 0;
    for (int32_t k = 0; k < sampled->axes; k++)
        peak += fabs(work->coord[k][i]);
    for (int d = 0; d < 2; d++) {
        for (int32_t k = 0; k < sampled->axes; k++) {
            const double texels = work->gradient[d][k][i] * gradient_scale(sampled, k);
            length[d] += texels * texels;
        }
        length[d] = sqrt(length[d]);
    }
    shape.along_y = length[1] > length[0];
    const double major = length[shape.along_y], minor = length[!shape.along_y],
                 limit = sampled->sampler.max_anisotropy,
                 gradient_error = work->rounded ? work->gradient_error[i] : 0,
                 error = gradient_error * longest_side(sampled);
    const double least = tx_anisotropy_degree(major - error, minor + error, limit),
                 most = tx_anisotropy_degree(major + error, minor - error, limit),
                 scale = tx_max(minor, major / limit);
    shape.scale_squared = tx_max(scale * scale, LEAST_SCALE_SQUARED);
    shape.lod_error = error * (1 + 1 / shape.scale_squared);
    shape.coord_error += gradient_error;
    /* The plain code confines a longer gradient or coordinate before it steps along the footprint. */
    shape.taps =
        major + minor < 0x1p39 && peak < 0x1p24 && shape.lod_error < 0x1p-10 && ceil(least) == ceil(most)
            ? (int32_t)ceil(most)
            : 0;
    return shape;
}

static void filter_footprints(const tx_sampled_image *const restrict sampled,
                              const tx_texel_loader *const loader, block *const restrict work,
                              const size_t count)
{
    footprint_taps taps __attribute__((aligned(64)));
    block *const each = &taps.work;
    taps.count = 0;
    each->gradients = each->rounded = true;
    for (size_t i = 0; i < count; i++) {
        const footprint shape = footprint_of(sampled, work, i);
        const bool graded = work->gradients && work->has_gradients[i];
        work->value[i] = work->error[i] = (rgba){0};
        work->uncertain[i] = shape.taps == 0;
        if (taps.count + (size_t)shape.taps > BLOCK)
            add_footprint_taps(sampled, loader, &taps, work);
        for (int32_t tap = 1; tap <= shape.taps; tap++) {
            const size_t n = taps.count++;
            const double step = (double)tap / (shape.taps + 1) - 0.5;
            double peak = 1;
            for (int32_t k = 0; k < sampled->axes; k++) {
                each->coord[k][n] =
                    work->coord[k][i] + (graded ? step * work->gradient[shape.along_y][k][i] : 0);
                peak += fabs(each->coord[k][n]);
            }
            each->coord_error[n] = shape.coord_error + 2 * DBL_EPSILON * peak;
            each->layer[n] = tx_texture_is_flat_array(sampled->texture->type) ? work->layer[i] : 0;
            each->has_gradients[n] = -(int64_t)graded;
            each->scale_squared[0][n] = shape.scale_squared;
            each->lod_error[n] = shape.lod_error;
            each->lod[n] = work->lod[i];
            each->bias[n] = work->bias[i];
            taps.owner[n] = i;
            taps.share[n] = 1.0 / shape.taps;
        }
    }
    add_footprint_taps(sampled, loader, &taps, work);
}

#endif
