/* The kernel for a triangle's quads: interpolation with a pixel in each lane, the maps, and the store. */
#ifndef TX_BATCH_QUADS_H
#define TX_BATCH_QUADS_H

#include "reference/batch/output.h"
#include "reference/batch/read.h"

_Static_assert(4 * TX_BATCH_QUADS == BLOCK, "a batch of quads is one block of lookups");

/* Of a sum of three products, relative to their magnitudes: about five roundings of 2^-53 here, as many in
 * the plain code, and room for a few more in what is done with the quotient. */
#define SUM_ERROR 0x1p-49

/* Each vertex's weight, before they are divided by their sum. */
INLINE void weigh_vertices(const tx_triangle *const triangle, const int64_t at[2], rgba weights[3])
{
    int64_t edges[3];
    tx_triangle_edges(triangle, at[0], at[1], edges);
    for (int i = 0; i < 3; i++) {
        const int64_t right = triangle->edge[i][0] * TX_SUBPIXELS, down = triangle->edge[i][1] * TX_SUBPIXELS;
        weights[i] = (rgba){(double)edges[i], (double)(edges[i] + right), (double)(edges[i] + down),
                            (double)(edges[i] + right + down)} *
                     triangle->weight[i].hi;
    }
}

INLINE estimate weighted_sum(const rgba weights[3], const double a, const double b, const double c)
{
    const rgba terms[3] = {weights[0] * a, weights[1] * b, weights[2] * c};
    return (estimate){terms[0] + terms[1] + terms[2],
                      SUM_ERROR * (rgba_abs(terms[0]) + rgba_abs(terms[1]) + rgba_abs(terms[2]))};
}

INLINE estimate sum_of_varying(const tx_triangle *const triangle, const rgba weights[3], const int32_t index)
{
    return weighted_sum(weights, triangle->vertices[0]->varyings[index],
                        triangle->vertices[1]->varyings[index], triangle->vertices[2]->varyings[index]);
}

INLINE void set_layers(const tx_sampled_image *const sampled, const estimate layer, block *const work,
                       const size_t at)
{
    const rgba last = rgba_all(sampled->texture->levels[0].size[2] - 1);
    const rgba low = rgba_ceil(rgba_min(rgba_max(rgba_all(0), layer.value - layer.error), last) - 0.5),
               high = rgba_floor(rgba_max(rgba_min(last, layer.value + layer.error), rgba_all(0)) + 0.5);
    rgba_store(work->layer + at, low);
    rgba_store(work->coord[0] + at,
               rgba_choose((rgba_mask)(low == high), rgba_load(work->coord[0] + at), rgba_all(NAN)));
}

INLINE void interpolate_lookups(const tx_shader *const shader, const int m, const tx_triangle *const triangle,
                                const rgba weights[3], block *const work, const size_t at)
{
    const tx_sampled_image *const sampled = &shader->views[m];
    const int32_t first = m ? TX_VARYING_COORD2 : TX_VARYING_COORD;
    const bool coarse = shader->draw->derivatives == TX_DERIVATIVES_COARSE;
    estimate reciprocal = reciprocal_of(weighted_sum(weights, 1, 1, 1));
    if (m == 0 && shader->draw->projective) {
        /* The sum of the weights cancels here, but the plain code divides by it first. */
        const rgba of_sum = reciprocal.error;
        reciprocal = reciprocal_of(sum_of_varying(triangle, weights, TX_VARYING_Q));
        reciprocal.error += of_sum;
    }
    /* Half a texel is taken from a position however small it is, and that rounds too. */
    rgba error = rgba_all(DBL_EPSILON);
    for (int32_t k = 0; k < coords_with_gradients(sampled); k++) {
        const estimate coord = k < sampled->axes || sampled->cube
                                   ? quotient_of(sum_of_varying(triangle, weights, first + k), reciprocal)
                                   : (estimate){{0}, {0}};
        const rgba s = coord.value;
        rgba_store(work->coord[k] + at, s);
        rgba_store(work->gradient[0][k] + at,
                   coarse ? rgba_all(s[1] - s[0])
                          : (rgba){s[1], s[1], s[3], s[3]} - (rgba){s[0], s[0], s[2], s[2]});
        rgba_store(work->gradient[1][k] + at,
                   coarse ? rgba_all(s[2] - s[0])
                          : (rgba){s[2], s[3], s[2], s[3]} - (rgba){s[0], s[1], s[0], s[1]});
        error += coord.error;
    }
    rgba_store(work->coord_error + at, error);
    rgba_store(work->gradient_error + at, rgba_all((error[0] + error[1]) + (error[2] + error[3])));
    rgba_store(work->layer + at, rgba_all(0));
    if (tx_texture_is_flat_array(sampled->texture->type))
        set_layers(sampled, quotient_of(sum_of_varying(triangle, weights, first + 2), reciprocal), work, at);
}

/* The colours of a batch's pixels, with a channel in each lane. */
typedef struct shading {
    rgba weights[TX_BATCH_QUADS][3];
    estimate colors[BLOCK];
    size_t quads; /* an even number, so that the lanes of any tier are full */
} shading;

static void interpolate_colors(const tx_triangle *const triangle, shading *const pixels)
{
    rgba corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = rgba_load(triangle->vertices[i]->varyings + TX_VARYING_COLOR);
    const rgba_mask constant = (rgba_mask)(corners[0] == corners[1]) & (rgba_mask)(corners[0] == corners[2]);
    for (size_t i = 0; i < 4 * pixels->quads; i++)
        pixels->colors[i] = (estimate){corners[0], {0}};
    for (size_t q = 0; q < pixels->quads && rgba_lanes(constant) != 15; q++) {
        const rgba *const weights = pixels->weights[q];
        const estimate reciprocal = reciprocal_of(weighted_sum(weights, 1, 1, 1));
        for (size_t p = 0; p < 4; p++) {
            const estimate color =
                quotient_of(weighted_sum(corners, weights[0][p], weights[1][p], weights[2][p]),
                            (estimate){rgba_all(reciprocal.value[p]), rgba_all(reciprocal.error[p])});
            pixels->colors[4 * q + p] = (estimate){rgba_choose(constant, corners[0], color.value),
                                                   rgba_where(~constant, color.error)};
        }
    }
}

/* Returns a bit for each pixel that is uncertain. */
static uint64_t apply_map(const tx_batch_shader *const batched, const int m,
                          const tx_triangle *const triangle, shading *const pixels)
{
    const tx_shader *const shader = batched->shader;
    const size_t count = 4 * pixels->quads;
    block work __attribute__((aligned(64)));
    work.gradients = needs_gradients(&shader->views[m]);
    work.rounded = true;
    for (size_t i = 0; i < count; i++) {
        work.lod[i] = 0;
        work.lod_error[i] = 0;
        work.has_gradients[i] = -1;
        work.bias[i] = m ? 0 : shader->draw->bias;
    }
    for (size_t q = 0; q < pixels->quads; q++)
        interpolate_lookups(shader, m, triangle, pixels->weights[q], &work, 4 * q);
    read_block(&shader->views[m], &batched->loaders[m], &work, count, NULL);
    uint64_t uncertain = 0;
    for (size_t i = 0; i < count; i++) {
        pixels->colors[i] = product_of(pixels->colors[i], (estimate){work.value[i], work.error[i]});
        uncertain |= (uint64_t)(work.uncertain[i] != 0) << i;
    }
    return uncertain;
}

static uint64_t shade_quads(const tx_batch_shader *const batched, const tx_triangle *const triangle,
                            const tx_quad_batch *const batch, uint8_t texels[4 * TX_BATCH_QUADS][16])
{
    shading pixels;
    pixels.quads = (batch->count + 1) & ~(size_t)1;
    for (size_t q = 0; q < pixels.quads; q++)
        weigh_vertices(triangle, batch->at[q < batch->count ? q : 0], pixels.weights[q]);
    interpolate_colors(triangle, &pixels);
    uint64_t sure = batch->wanted;
    for (int m = 0; m < 2; m++)
        if (batched->shader->draw->maps[m].texture)
            sure &= ~apply_map(batched, m, triangle, &pixels);
    return store_colors(batched, batch, pixels.colors, sure, texels);
}

#endif
