/* The body of every tx_batch_kernel, in vector extensions. The including file defines KERNEL and LANES.
 *
 * A block goes through two passes: addresses and weights with a lookup in each lane, then texels with a
 * channel in each lane. */
#include "reference/src/batch.h"
#include "reference/stages/units.h"
#include "util/simd.h"

#define BLOCK 64

typedef double rgba __attribute__((vector_size(32)));
typedef float rgba_single __attribute__((vector_size(16)));
typedef int32_t rgba_mask __attribute__((vector_size(16)));

typedef struct block {
    double coord[3][BLOCK];
    float lod[BLOCK], bias[BLOCK];
    double scale_squared[BLOCK]; /* 0 for an explicit LOD */
    double layer[BLOCK];
    int32_t level[2][BLOCK];
    int32_t texel[2][8][BLOCK];
    double weight[2][8][BLOCK];
    double level_weight[2][BLOCK];
    int64_t doubtful[BLOCK];
} block;

/* tx_log2, a lane at a time. */
INLINE lanes log2_of(const lanes x)
{
    const uint64_t root_half = 0x3fe6a09e667f3bcdU, one = 0x3ff0000000000000U,
                   two_to_52 = 0x4330000000000000U;
    const bits biased = ((bits)x + (one - root_half)) >> 52;
    const lanes mantissa = (lanes)((bits)x - (biased << 52) + one),
                exponent = (lanes)(biased | two_to_52) - (0x1p52 + 1023);
    const lanes z = (mantissa - 1) / (mantissa + 1), z2 = z * z;
    lanes series = all(0);
    for (int n = 19; n >= 1; n -= 2)
        series = series * z2 + 1.0 / n;
    return exponent + z * series * 0x1.71547652b82fep1;
}

/* Vulkan textures-cube-map-face-selection. A direction that needs care, or has gradients, gets a NaN
 * coordinate, which is doubtful. */
INLINE void project_onto_face(const tx_sampled_image *const sampled, const tx_lookup *const lookup,
                              block *const work, const size_t i)
{
    const float *const d = lookup->coord, x = fabsf(d[0]), y = fabsf(d[1]), z = fabsf(d[2]);
    const int32_t major = z >= y && z >= x ? 2 : y >= x, face = 2 * major + (d[major] < 0);
    const tx_cube_frame *const frame = &tx_cube_frames[face];
    const bool ordinary = x + y + z > 0x1p-60f && x + y + z < 0x1p23f && !lookup->has_gradients;
    const double half = ordinary ? 0.5 / fabsf(d[major]) : NAN;
    for (int k = 0; k < 2; k++)
        work->coord[k][i] = (double)d[frame->axis[k]] * frame->sign[k] * half + 0.5;
    work->layer[i] = face;
    if (sampled->texture->type == TX_TEXTURE_CUBE_ARRAY)
        work->layer[i] +=
            6 * tx_array_layer(tx_finite_coord(lookup->cube), sampled->texture->levels[0].size[2] / 6);
}

/* Returns whether any lookup has gradients. The block's tail repeats its last lookup. */
INLINE bool gather_inputs(const tx_sampled_image *const sampled, const tx_lookup *const lookups,
                          const size_t count, const size_t padded, block *const work)
{
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    const double width = size[0], height = sampled->axes > 1 ? size[1] : 0,
                 depth = sampled->axes > 2 ? size[2] : 0;
    int32_t any = 0;
    for (size_t i = 0; i < padded; i++) {
        const tx_lookup *const lookup = &lookups[i < count ? i : count - 1];
        work->coord[0][i] = lookup->coord[0];
        work->coord[1][i] = lookup->coord[1];
        work->lod[i] = lookup->lod;
        work->bias[i] = lookup->bias;
        any |= lookup->has_gradients;
    }
    for (size_t i = 0; i < padded && any; i++) {
        const tx_lookup *const lookup = &lookups[i < count ? i : count - 1];
        const double ux = lookup->ddx[0] * width, vx = lookup->ddx[1] * height, uy = lookup->ddy[0] * width,
                     vy = lookup->ddy[1] * height;
        const double wx = lookup->ddx[2] * depth, wy = lookup->ddy[2] * depth;
        const double x = ux * ux + vx * vx + wx * wx, y = uy * uy + vy * vy + wy * wy;
        /* Any extreme, NaN included, comes out as one that is known to be doubtful. */
        work->scale_squared[i] = !lookup->has_gradients              ? 0
                                 : x + y > 0x1p-90 && x + y < 0x1p90 ? tx_max(x, y)
                                                                     : 0x1p200;
    }
    for (size_t i = 0; i < padded && sampled->axes > 2; i++)
        work->coord[2][i] = lookups[i < count ? i : count - 1].coord[2];
    for (size_t i = 0; i < padded && sampled->cube; i++)
        project_onto_face(sampled, &lookups[i < count ? i : count - 1], work, i);
    for (size_t i = 0; i < padded && tx_texture_is_flat_array(sampled->texture->type); i++)
        work->layer[i] =
            tx_array_layer(tx_finite_coord(lookups[i < count ? i : count - 1].coord[2]), size[2]);
    return any != 0;
}

/* The biased, clamped LOD. It is doubtful where rounding could have changed a discrete choice. */
INLINE lanes find_lod(const tx_sampled_image *const sampled, const block *const work, const size_t at,
                      const bool gradients, mask *const doubtful)
{
    const lanes shader_bias = load_singles(work->bias + at),
                bias = shader_bias + (double)sampled->sampler.lod_bias;
    lanes unbiased = load_singles(work->lod + at);
    mask inexact = (mask)(bias - shader_bias != (double)sampled->sampler.lod_bias) |
                   (mask)(bias - (double)sampled->sampler.lod_bias != shader_bias);
    if (gradients) {
        const lanes scale_squared = load(work->scale_squared + at);
        unbiased =
            choose((mask)(scale_squared > 0), 0.5 * log2_of(greater(scale_squared, all(0x1p-100))), unbiased);
        inexact |= (mask)(scale_squared > 0);
    }
    const lanes lod = unbiased + bias;
    inexact |= (mask)(lod - unbiased != bias) | (mask)(lod - bias != unbiased);
    const lanes finite = confine(lod, all(-128), all(128));
    *doubtful |= ~(mask)(magnitude(unbiased) + magnitude(bias) < 64) |
                 (inexact & (mask)(magnitude(2 * finite - floor_of(2 * finite + 0.5)) <= 4 * TX_LOD_ERROR));
    return confine(finite, all(sampled->sampler.min_lod), all(sampled->sampler.max_lod));
}

/* Wraps the two taps of an axis, and returns the weight of the second. A tap on the border is doubtful. */
INLINE lanes place_axis(const tx_wrap wrap, const lanes s, const lanes size, const mask linear, lanes taps[2],
                        mask *const doubtful)
{
    const lanes u = s * size - 0.5 * one_where(linear), first = floor_of(u);
    const lanes weight = (lanes)((mask)(u - first) & linear);
    if (wrap == TX_WRAP_REPEAT) {
        const lanes i = first - floor_of(s) * size;
        taps[0] = choose((mask)(i < 0), size - 1, i);
        taps[1] = (lanes)((mask)(i + 1) & (mask)(i + 1 < size));
        return weight;
    }
    for (int k = 0; k < 2; k++) {
        lanes i = first + (double)k;
        if (wrap == TX_WRAP_MIRRORED_REPEAT) {
            i = reflect(i - floor_of(0.5 * s) * (2 * size));
            i = reflect(lesser(i, 2 * size - 1 - i));
        }
        if (wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE)
            i = reflect(i);
        taps[k] = confine(i, all(0), size - 1);
        if (wrap == TX_WRAP_CLAMP_TO_BORDER)
            *doubtful |= (mask)(taps[k] != i);
    }
    return weight;
}

/* So that a tap beyond a face is doubtful. */
static const tx_wrap FACE_WRAPS[3] = {TX_WRAP_CLAMP_TO_BORDER, TX_WRAP_CLAMP_TO_BORDER};

INLINE void place_level(const tx_sampled_image *const sampled, block *const work, const size_t at,
                        const int slot, const lanes level, const lanes coord[3], const mask linear,
                        mask *const doubtful)
{
    const int32_t *const top = sampled->texture->levels[0].size;
    const lanes width = size_at_level(top[0], level), height = size_at_level(top[1], level);
    const tx_wrap *const wraps = sampled->cube ? FACE_WRAPS : sampled->sampler.wrap;
    lanes x[2], y[2], z[2] = {all(0), all(0)}, c = all(0);
    const lanes a = place_axis(wraps[0], coord[0], width, linear, x, doubtful);
    const lanes b =
        place_axis(sampled->axes > 1 ? wraps[1] : TX_WRAP_REPEAT, coord[1], height, linear, y, doubtful);
    if (sampled->axes > 2)
        c = place_axis(wraps[2], coord[2], size_at_level(top[2], level), linear, z, doubtful);
    else if (sampled->texture->type > TX_TEXTURE_2D)
        z[0] = load(work->layer + at);
    /* A cube's position is rounded, so it must be well clear of where the taps change. */
    for (int k = 0; k < 2 && sampled->cube; k++) {
        const lanes doubled = 2 * coord[k] * width;
        *doubtful |= (mask)(magnitude(doubled - floor_of(doubled + 0.5)) < 0x1p-30);
    }
    store_indices(work->level[slot] + at, level);
#pragma GCC unroll 4
    for (int tap = 0; tap < 4; tap++) {
        const lanes weight = (tap & 1 ? a : 1 - a) * (tap & 2 ? b : 1 - b);
        store_indices(work->texel[slot][tap] + at, (z[0] * height + y[tap >> 1]) * width + x[tap & 1]);
        store(work->weight[slot][tap] + at, weight * (1 - c));
        if (sampled->axes < 3)
            continue;
        store_indices(work->texel[slot][4 + tap] + at, (z[1] * height + y[tap >> 1]) * width + x[tap & 1]);
        store(work->weight[slot][4 + tap] + at, weight * c);
    }
}

INLINE void place_lanes(const tx_sampled_image *const sampled, block *const work, const size_t at,
                        const bool gradients)
{
    const tx_sampler *const sampler = &sampled->sampler;
    lanes coord[3];
    mask doubtful = {0};
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const lanes given = k < sampled->axes ? load(work->coord[k] + at) : all(0.5);
        coord[k] = confine(given, all(-0x1p24), all(0x1p24));
        doubtful |= (mask)(coord[k] != given);
    }
    const lanes lod = find_lod(sampled, work, at, gradients, &doubtful);
    const mask linear = (mask)(choose((mask)(lod > 0), all(sampler->min), all(sampler->mag)) != 0);
    const lanes depth =
        confine(lod, all(0), all(sampler->mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base));
    const lanes whole = floor_of(depth), fraction = depth - whole, level = whole + (double)sampled->base;
    if (sampler->mip == TX_MIP_LINEAR) {
        place_level(sampled, work, at, 0, level, coord, linear, &doubtful);
        place_level(sampled, work, at, 1, level + one_where((mask)(fraction > 0)), coord, linear, &doubtful);
        store(work->level_weight[0] + at, 1 - fraction);
        store(work->level_weight[1] + at, fraction);
    } else {
        place_level(sampled, work, at, 0, level + one_where((mask)(fraction > 0.5)), coord, linear,
                    &doubtful);
    }
    memcpy(work->doubtful + at, &doubtful, sizeof doubtful);
}

/* How a loop is specialised: for one of two common formats, for decoded texels, or for any. */
typedef enum source { FROM_RGBA8, FROM_RGBA32F, FROM_UNITS, FROM_ANY } source;

/* Vectors of this width travel by pointer, since the baseline has no registers for them. */
INLINE void load_texel(const source from, const tx_format format, const uint8_t *const texels,
                       const int32_t index, rgba *const out)
{
    if (from == FROM_UNITS) {
        memcpy(out, texels + sizeof *out * (size_t)index, sizeof *out);
    } else if (from == FROM_RGBA8) {
        const uint8_t *const texel = texels + 4 * (size_t)index;
#if defined(__AVX2__)
        *out = _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_loadu_si32(texel)));
#else
        *out = (rgba){texel[0], texel[1], texel[2], texel[3]};
#endif
    } else if (from == FROM_RGBA32F) {
        rgba_single texel;
        memcpy(&texel, texels + 16 * (size_t)index, sizeof texel);
        *out = __builtin_convertvector(texel, rgba);
    } else {
        double units[4];
        tx_texel_load_units(format, texels + (size_t)tx_format_describe(format)->bytes * (size_t)index,
                            units);
        memcpy(out, units, sizeof units);
    }
}

/* Adds four taps of a level. The sum's error is proportional to `reach`. Where the weights are rounded, as on
 * a cube, that is of the texels themselves. */
INLINE void add_taps(const source from, const tx_sampled_image *const sampled, const bool flat,
                     const uint8_t *const texels, const block *const work, const int slot, const int first,
                     const size_t i, rgba *const sum, rgba *const reach)
{
    typedef int64_t rgba_bits __attribute__((vector_size(32)));
    const bool by_sum = flat && from == FROM_RGBA8;
    rgba terms[4];
#pragma GCC unroll 4
    for (int tap = 0; tap < 4; tap++) {
        rgba texel;
        load_texel(from, sampled->texture->format, texels, work->texel[slot][first + tap][i], &texel);
        terms[tap] = texel * work->weight[slot][first + tap][i];
        if (!by_sum)
            *reach += (rgba)((rgba_bits)(!flat && sampled->cube ? texel : terms[tap]) & INT64_MAX);
    }
    const rgba total = (terms[0] + terms[1]) + (terms[2] + terms[3]);
    *sum = first ? *sum + total : total;
    if (by_sum)
        *reach += total;
}

INLINE void add_level(const source from, const tx_sampled_image *const sampled, const bool flat,
                      const uint8_t *const *const levels, const block *const work, const int slot,
                      const size_t i, rgba *const sum, rgba *const reach)
{
    add_taps(from, sampled, flat, levels[work->level[slot][i]], work, slot, 0, i, sum, reach);
    if (!flat && sampled->axes > 2)
        add_taps(from, sampled, flat, levels[work->level[slot][i]], work, slot, 4, i, sum, reach);
}

INLINE bool all_equal(const rgba_single a, const rgba_single b)
{
#if defined(__AVX2__)
    return _mm_movemask_ps(_mm_cmpeq_ps(a, b)) == 15;
#else
    const rgba_mask same = a == b;
    return (same[0] & same[1] & same[2] & same[3]) != 0;
#endif
}

INLINE void filter_block(const source from, const tx_sampled_image *const sampled, const bool flat,
                         const bool two_levels, const uint8_t *const *const levels, block *const work,
                         const size_t count, float (*const out)[4])
{
    const rgba unit = {1 / sampled->scale[0], 1 / sampled->scale[1], 1 / sampled->scale[2],
                       1 / sampled->scale[3]},
               slack = unit * (2 * TX_LOD_ERROR +
                               (sampled->cube ? 0x1p-50 * sampled->texture->levels[0].size[0] : 0));
    for (size_t i = 0; i < count; i++) {
        rgba value, coarse, reach = {0};
        add_level(from, sampled, flat, levels, work, 0, i, &value, &reach);
        if (two_levels) {
            add_level(from, sampled, flat, levels, work, 1, i, &coarse, &reach);
            value = value * work->level_weight[0][i] + coarse * work->level_weight[1][i];
        }
        value *= unit;
        reach *= slack;
        const rgba_single low = __builtin_convertvector(value - reach, rgba_single),
                          high = __builtin_convertvector(value + reach, rgba_single), result = high + 0.0f;
        memcpy(out[i], &result, sizeof result);
        if (!all_equal(low, high))
            work->doubtful[i] = 1;
    }
}

INLINE void filter_from(const source from, const tx_sampled_image *const sampled,
                        const uint8_t *const *const levels, block *const work, const size_t count,
                        float (*const out)[4])
{
    const bool two_levels = sampled->sampler.mip == TX_MIP_LINEAR;
    if (sampled->cube || sampled->axes > 2 || from == FROM_ANY)
        filter_block(from, sampled, false, two_levels, levels, work, count, out);
    else if (two_levels)
        filter_block(from, sampled, true, true, levels, work, count, out);
    else
        filter_block(from, sampled, true, false, levels, work, count, out);
}

void KERNEL(const tx_sampled_image *const sampled, const double *const *const units, const tx_lookup *lookups,
            size_t count, float (*out)[4])
{
    const tx_format format = sampled->texture->format;
    const uint8_t *levels[TX_MAX_LEVELS];
    for (int32_t k = sampled->base; k <= sampled->last; k++)
        levels[k] = units ? (const uint8_t *)units[k] : sampled->texture->levels[k].texels;
    block work __attribute__((aligned(64)));
    while (count) {
        const size_t taken = count < BLOCK ? count : BLOCK, padded = (taken + LANES - 1) / LANES * LANES;
        const bool gradients = gather_inputs(sampled, lookups, taken, padded, &work);
        for (size_t at = 0; at < padded; at += LANES) {
            /* The next block's lookups arrive while this one is worked on. */
            for (size_t i = at; i < at + LANES && BLOCK + i < count; i++)
                __builtin_prefetch(&lookups[BLOCK + i]);
            place_lanes(sampled, &work, at, gradients);
        }
        if (units)
            filter_from(FROM_UNITS, sampled, levels, &work, taken, out);
        else if (format == TX_FORMAT_RGBA8)
            filter_from(FROM_RGBA8, sampled, levels, &work, taken, out);
        else if (format == TX_FORMAT_RGBA32F)
            filter_from(FROM_RGBA32F, sampled, levels, &work, taken, out);
        else
            filter_from(FROM_ANY, sampled, levels, &work, taken, out);
        for (size_t i = 0; i < taken; i++)
            if (work.doubtful[i])
                tx_lookup_evaluate(sampled, &lookups[i], out[i]);
        lookups += taken;
        out += taken;
        count -= taken;
    }
}
