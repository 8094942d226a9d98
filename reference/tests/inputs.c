#include "reference/tests/inputs.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

float hard_float(tx_random *random, double range)
{
    const double x = tx_random_range(random, -range, range);
    switch (tx_random_below(random, 12)) {
    case 0:
        return (float)ldexp(x, -126 - tx_random_below(random, 24));
    case 1:
        return (float)ldexp(x, tx_random_below(random, 120));
    case 2:
        return (float)ldexp(x, -tx_random_below(random, 60));
    case 3:
    case 4:
        return (float)rint(x);
    case 5:
    case 6:
        return (float)(rint(16 * x) / 16);
    default:
        return (float)x;
    }
}

static float random_stored(tx_random *random, const oracle_format *f, int channel, float magnitude)
{
    if (channel >= f->channels)
        return 0;
    if (f->top[channel])
        return (float)(f->is_signed ? tx_random_below(random, 2 * f->top[channel] + 2) - f->top[channel] - 1
                                    : tx_random_below(random, f->top[channel] + 1));
    if (f->fraction_bits[0])
        return (float)ldexp(tx_random_below(random, 64), -19 + 7 * tx_random_below(random, 5));
    if (f->half)
        return (float)ldexp(tx_random_below(random, 4095) - 2047,
                            channel ? -10 : -24 + 8 * tx_random_below(random, 4));
    /* Red is built to cancel: neighbours are often equal and opposite, or nearly. */
    const int kind = tx_random_below(random, 8);
    if (channel == 0 && kind < 6)
        return (kind & 1 ? -magnitude : magnitude) * (kind == 2 ? 3.0f : kind == 4 ? 1 + 0x1p-23f : 1.0f);
    return channel == 3 ? (float)tx_random_range(random, -1, 1) : hard_float(random, 1);
}

twin_texture random_texture(tx_random *random, tx_texture_type type, tx_format format)
{
    twin_texture twin = {.oracle = {.type = type, .format = format}};
    tx_texture_desc desc = {type, format, {0}, 0};
    for (int i = 0; i < 3; i++)
        desc.size[i] = tx_random_below(random, 2) ? 1 << tx_random_below(random, i < 2 ? 5 : 3)
                                                  : 1 + tx_random_below(random, i < 2 ? 13 : 5);
    if (tx_texture_is_cube(type)) {
        desc.size[1] = desc.size[0];
        desc.size[2] = type == TX_TEXTURE_CUBE ? 6 : 6 * desc.size[2];
    }
    cr_assert_eq(tx_texture_create(&desc, &twin.reference, NULL), TX_OK);
    const float magnitude = (float)ldexp(tx_random_range(random, 1, 2), 40);
    twin.oracle.levels = twin.reference->level_count;
    for (int k = 0; k < twin.oracle.levels; k++) {
        int *size = twin.oracle.size[k];
        for (int i = 0; i < 3; i++)
            size[i] = desc.size[i] >> k ? desc.size[i] >> k : 1;
        if (type == TX_TEXTURE_1D || type == TX_TEXTURE_1D_ARRAY)
            size[1] = 1;
        if (type != TX_TEXTURE_3D)
            size[2] = type == TX_TEXTURE_1D || type == TX_TEXTURE_2D ? 1 : desc.size[2];
        cr_assert(memcmp(size, twin.reference->levels[k].size, sizeof(int[3])) == 0);
        const size_t count = tx_level_texel_count(&twin.reference->levels[k]);
        float *stored = twin.oracle.stored[k] = calloc(count, sizeof(float[4]));
        for (size_t i = 0; i < 4 * count; i++)
            stored[i] = random_stored(random, &ORACLE_FORMATS[format], (int)(i % 4), magnitude);
        for (size_t i = 0; i < count; i++)
            tx_texel_pack(format, stored + 4 * i,
                          twin.reference->levels[k].texels + i * (size_t)tx_format_describe(format)->bytes);
    }
    return twin;
}

void twin_destroy(twin_texture *texture)
{
    for (int k = 0; k < texture->oracle.levels; k++)
        free(texture->oracle.stored[k]);
    tx_texture_destroy(&texture->reference);
}

tx_sampler random_sampler(tx_random *random, const tx_texture *texture)
{
    tx_sampler sampler = tx_sampler_defaults();
    sampler.mag = tx_random_below(random, 3) ? TX_FILTER_LINEAR : TX_FILTER_NEAREST;
    sampler.min = tx_random_below(random, 3) ? TX_FILTER_LINEAR : TX_FILTER_NEAREST;
    sampler.mip = (tx_mip)tx_random_below(random, 3);
    for (int i = 0; i < 3; i++)
        sampler.wrap[i] = (tx_wrap)tx_random_below(random, TX_WRAP_COUNT);
    for (int c = 0; c < 4; c++)
        sampler.border[c] = (float)tx_random_range(random, -1.25, 1.25);
    if (tx_random_below(random, 3) == 0)
        sampler.lod_bias = (float)(rint(tx_random_range(random, -64, 64)) / 48);
    if (tx_random_below(random, 4) == 0)
        sampler.min_lod = (float)tx_random_below(random, 8) / 6;
    if (tx_random_below(random, 4) == 0)
        sampler.max_lod =
            sampler.min_lod < 0 ? 0.5f * (float)tx_random_below(random, 4) : sampler.min_lod + 1;
    if (tx_random_below(random, 4) == 0)
        sampler.base_level = tx_random_below(random, texture->level_count);
    if (tx_random_below(random, 4) == 0)
        sampler.max_level = sampler.base_level + tx_random_below(random, 3);
    return sampler;
}

tx_lookup random_lookup(tx_random *random, const tx_texture *texture)
{
    tx_lookup lookup = {.has_gradients = tx_random_below(random, 3) == 0};
    for (int i = 0; i < 3; i++) {
        const double size = texture->levels[0].size[i];
        const float on_grid = (float)((tx_random_below(random, 8 * (int32_t)size) - 4 * size) / (2 * size));
        const int kind = tx_random_below(random, 6);
        lookup.coord[i] = kind == 0 ? on_grid : kind == 1 ? nextafterf(on_grid, 0) : hard_float(random, 3);
        lookup.ddx[i] = (float)(hard_float(random, 4) / size);
        lookup.ddy[i] = tx_random_below(random, 2) ? 0 : (float)(hard_float(random, 4) / size);
    }
    if (lookup.coord[0] == 0 && lookup.coord[1] == 0 && lookup.coord[2] == 0)
        lookup.coord[2] = 1;
    lookup.lod = hard_float(random, 4);
    lookup.cube = hard_float(random, 5);
    lookup.reference = hard_float(random, 1.25);
    lookup.bias = tx_random_below(random, 4) ? 0 : hard_float(random, 1);
    return lookup;
}

static double ordinal(float x)
{
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits < 0 ? -(double)(bits & INT32_MAX) : bits;
}

void score_value(score *tally, float expected, float got)
{
    const double ulps = fabs(ordinal(expected) - ordinal(got));
    tally->values++;
    tally->misrounded += ulps > 0;
    tally->worst_ulp = fmax(tally->worst_ulp, ulps);
}

void score_require(const score *tally, const char *what, size_t inputs)
{
    printf("oracle, %s: %zu inputs, %zu values, %zu misrounded, worst %g ULP\n", what, inputs, tally->values,
           tally->misrounded, tally->worst_ulp);
    fflush(stdout);
    cr_assert_gt(tally->values, inputs);
    cr_assert_leq(tally->misrounded * 1000, tally->values);
    cr_assert_leq(tally->worst_ulp, 1);
}
