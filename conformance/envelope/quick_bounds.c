#include "quick_bounds.h"

#include <string.h>
#include <texact/tier.h>

#define INLINE static inline __attribute__((always_inline))

#if defined(__x86_64__)
#include <immintrin.h>
#define VECTOR_CODE __attribute__((target("avx2")))
#define NEEDED_TIER TX_TIER_AVX2
#else
#define VECTOR_CODE
#define NEEDED_TIER TX_TIER_VECTOR
#pragma GCC diagnostic ignored "-Wpsabi"
#endif

typedef double four __attribute__((vector_size(32)));
typedef float four_singles __attribute__((vector_size(16)));
typedef int32_t four_indices __attribute__((vector_size(16)));

#if defined(__x86_64__)
VECTOR_CODE INLINE four lesser(const four a, const four b)
{
    return _mm256_min_pd(a, b);
}
VECTOR_CODE INLINE four greater(const four a, const four b)
{
    return _mm256_max_pd(a, b);
}
VECTOR_CODE INLINE four floor_of(const four x)
{
    return _mm256_floor_pd(x);
}
VECTOR_CODE INLINE four load_codes(const uint8_t *const texel)
{
    return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_loadu_si32(texel)));
}
#else
INLINE four lesser(const four a, const four b)
{
    return (four){tx_min(a[0], b[0]), tx_min(a[1], b[1]), tx_min(a[2], b[2]), tx_min(a[3], b[3])};
}
INLINE four greater(const four a, const four b)
{
    return -lesser(-a, -b);
}
INLINE four floor_of(const four x)
{
    return (four){floor(x[0]), floor(x[1]), floor(x[2]), floor(x[3])};
}
INLINE four load_codes(const uint8_t *const texel)
{
    return (four){texel[0], texel[1], texel[2], texel[3]};
}
#endif

/* A box, in units. */
typedef struct span {
    four low, high;
} span;

tx_quick_map tx_quick_map_of(const tx_judged_map *const map)
{
    const tx_view *const view = &map->view;
    const tx_sampler *const sampler = &view->sampler;
    const tx_rules *const rules = map->rules;
    const tx_format format = view->texture->format;
    const bool plain_read =
        view->read.operation == TX_OP_SAMPLE && !view->read.offset[0] && !view->read.offset[1];
    const bool linear = sampler->mag == TX_FILTER_LINEAR && sampler->min == TX_FILTER_LINEAR &&
                        (sampler->mip == TX_MIP_LINEAR || sampler->mip == TX_MIP_NONE);
    const bool usual = view->texture->type == TX_TEXTURE_2D &&
                       (format == TX_FORMAT_RGBA8 || format == TX_FORMAT_RGBA32F) &&
                       sampler->max_anisotropy == 1;
    if (!plain_read || !linear || !usual || sampler->wrap[0] == TX_WRAP_CLAMP_TO_BORDER ||
        sampler->wrap[1] == TX_WRAP_CLAMP_TO_BORDER || tx_tier_current() < NEEDED_TIER)
        return (tx_quick_map){0};
    return (tx_quick_map){.map = map,
                          .least_lod = tx_lod_settle(map, tx_point(-INFINITY)),
                          .most_lod = tx_lod_settle(map, tx_point(INFINITY)),
                          .bias = tx_range_widen(tx_point(sampler->lod_bias),
                                                 tx_term_rounding(sampler->lod_bias, rules->lod_step)),
                          .deepest = sampler->mip == TX_MIP_NONE ? 0 : view->last - view->base,
                          .steps = {1 / rules->linear_step, rules->linear_step},
                          .on_grid = tx_rules_have_grid(rules)};
}

/* The hull of (1 - t) a + t b over two values of t. */
VECTOR_CODE INLINE span mix(const span a, const span b, const double t0, const double t1)
{
    const four rise_low = b.low - a.low, rise_high = b.high - a.high;
    return (span){a.low + lesser(rise_low * t0, rise_low * t1),
                  a.high + greater(rise_high * t0, rise_high * t1)};
}

VECTOR_CODE INLINE span hull(const span a, const span b)
{
    return (span){lesser(a.low, b.low), greater(a.high, b.high)};
}

VECTOR_CODE INLINE span load_tap(const bool floats, const uint8_t *const row, const int32_t x,
                                 span *const taps)
{
    four_singles texel = {0};
    if (floats)
        memcpy(&texel, row + 16 * (ptrdiff_t)x, sizeof texel);
    const four value = floats ? __builtin_convertvector(texel, four) : load_codes(row + 4 * (ptrdiff_t)x);
    /* A NaN must widen the hull without limit, as an infinity does, whatever the order of comparison. */
    const four top =
        floats && isnan(texel[0] + texel[1] + texel[2] + texel[3]) ? (four){0} + INFINITY : value;
    *taps = (span){lesser(value, taps->low), greater(top, taps->high)};
    return (span){value, value};
}

/* `ends` holds the span's two ends, measured from the first tap. */
VECTOR_CODE INLINE span bound_row(const bool floats, const uint8_t *const row, const int32_t x[3],
                                  const double ends[2], span *const taps)
{
    const span left = load_tap(floats, row, x[0], taps), middle = load_tap(floats, row, x[1], taps);
    if (ends[1] <= 1)
        return mix(left, middle, ends[0], ends[1]);
    return hull(mix(left, middle, ends[0], 1),
                mix(middle, load_tap(floats, row, x[2], taps), 0, ends[1] - 1));
}

/* `s` is the low and high end of the first coordinate, then of the second. */
VECTOR_CODE INLINE bool bound_level(const tx_quick_map *const quick, const bool floats,
                                    const tx_level *const level, const four s, span *const taps,
                                    span *const out)
{
    const four sign = {1, -1, 1, -1}, size = {level->size[0], level->size[0], level->size[1], level->size[1]};
    const four u = (quick->on_grid ? sign * floor_of(sign * s * size * quick->steps[0]) * quick->steps[1]
                                   : s * size - sign * quick->steps[1]) -
                   0.5;
    const four whole = floor_of(u), past = u - (four){whole[0], whole[0], whole[2], whole[2]};
    const four_indices first = __builtin_convertvector(whole, four_indices);
    if (past[1] > 2 || past[3] > 2)
        return false;
    int32_t at[2][3] = {{first[0], first[0] + 1, first[0] + 2}, {first[2], first[2] + 1, first[2] + 2}};
#pragma GCC unroll 2
    for (int axis = 0; axis < 2; axis++) {
        const tx_wrap wrap = quick->map->view.sampler.wrap[axis];
        const int32_t n = level->size[axis];
        int32_t *const index = at[axis];
        if (wrap == TX_WRAP_REPEAT) {
            index[0] = (n & (n - 1)) == 0 ? index[0] & (n - 1) : tx_wrap_index(wrap, index[0], n);
            for (int i = 1; i < 3; i++)
                index[i] = index[i - 1] + 1 < n ? index[i - 1] + 1 : 0;
        } else {
            for (int i = 0; i < 3; i++)
                index[i] = tx_wrap_index(wrap, index[i], n);
        }
    }
    const ptrdiff_t stride = (ptrdiff_t)level->size[0] * (floats ? 16 : 4);
    const double across[2] = {past[0], past[1]};
    const span top = bound_row(floats, level->texels + at[1][0] * stride, at[0], across, taps),
               middle = bound_row(floats, level->texels + at[1][1] * stride, at[0], across, taps);
    *out = mix(top, middle, past[2], tx_min(past[3], 1));
    if (past[3] > 1)
        *out =
            hull(*out, mix(middle, bound_row(floats, level->texels + at[1][2] * stride, at[0], across, taps),
                           0, past[3] - 1));
    return true;
}

VECTOR_CODE INLINE bool bound_lookup(const tx_quick_map *const quick, const bool floats,
                                     const tx_lookup *const lookup, span *const out)
{
    const tx_rules *const rules = quick->map->rules;
    const tx_view *const view = &quick->map->view;
    const int32_t *const top = view->texture->levels[0].size;
    const double s = lookup->coord[0], t = lookup->coord[1];
    if (lookup->has_gradients || lookup->bias != 0 ||
        !(fabs(s) * top[0] + fabs(t) * top[1] + fabsf(lookup->lod) < 0x1p22))
        return false;
    const tx_range lod = tx_lod_rounded(tx_range_add(tx_point(lookup->lod), quick->bias), rules->lod_step);
    const tx_range settled = {tx_clamp(lod.low, quick->least_lod.low, quick->most_lod.low),
                              tx_clamp(lod.high, quick->least_lod.high, quick->most_lod.high)};
    const tx_range depth = tx_range_clamp(settled, 0, quick->deepest);
    const int32_t k = (int32_t)depth.low;
    if (depth.high > k + 1)
        return false;
    const double slip_s = rules->relative * (fabs(s) + (s < 0)) + 0x1p-22,
                 slip_t = rules->relative * (fabs(t) + (t < 0)) + 0x1p-22;
    const four coords = {s - slip_s, s + slip_s, t - slip_t, t + slip_t}, zero = {0};
    const tx_level *const level = &view->texture->levels[view->base + k];
    const bool blended = depth.high > k;
    span taps = {zero + INFINITY, zero - INFINITY}, coarse;
    if (!bound_level(quick, floats, level, coords, &taps, out) ||
        (blended && !bound_level(quick, floats, level + 1, coords, &taps, &coarse)))
        return false;
    if (blended)
        *out = mix(*out, coarse, depth.low - k, depth.high - k);
    const double stages = 2 + blended;
    const four reach = greater(taps.high, -taps.low), products = (stages - 1) / 256 * (taps.high - taps.low);
    const four margin = stages * rules->relative * reach +
                        (floats ? 0x1p-126 + rules->filter_codes * products
                                : 0x1.8p-23 * reach + rules->read_codes +
                                      rules->filter_codes * greater(products, zero + stages));
    const double unit = floats ? 1 : 1.0 / 255;
    *out = (span){(out->low - margin) * unit, (out->high + margin) * unit};
    return true;
}

/* Texels that are not finite are left to the general rules. */
VECTOR_CODE INLINE bool bound_any(const tx_quick_map *const quick, const tx_lookup *const lookup,
                                  span *const out)
{
    if (quick->map->view.texture->format == TX_FORMAT_RGBA8)
        return bound_lookup(quick, false, lookup, out);
    if (!bound_lookup(quick, true, lookup, out))
        return false;
    const four width = out->high - out->low;
    return isfinite(width[0] + width[1] + width[2] + width[3]);
}

VECTOR_CODE bool tx_quick_bounds(const tx_quick_map *const quick, const tx_lookup *const lookup,
                                 double ends[2][4])
{
    span box;
    const bool found = bound_any(quick, lookup, &box);
    if (found)
        memcpy(ends, &box, sizeof box);
    return found;
}

VECTOR_CODE double tx_quick_distance(const tx_quick_map *const quick, const tx_lookup *const lookup,
                                     const float result[4])
{
    span box;
    four_singles narrow;
    memcpy(&narrow, result, sizeof narrow);
    if (!isfinite(narrow[0] + narrow[1] + narrow[2] + narrow[3]) || !bound_any(quick, lookup, &box))
        return -1;
    const four value = __builtin_convertvector(narrow, four);
    const four low = __builtin_convertvector(__builtin_convertvector(box.low, four_singles), four),
               high = __builtin_convertvector(__builtin_convertvector(box.high, four_singles), four);
    const four outside = greater(greater(low - value, value - high), (four){0});
    return tx_max(tx_max(outside[0], outside[1]), tx_max(outside[2], outside[3]));
}
