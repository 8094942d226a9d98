/* A kernel's second pass: levels, addresses and weights, with a lookup in each lane. */
#ifndef TX_BATCH_PLACE_H
#define TX_BATCH_PLACE_H

#include "reference/batch/block.h"

/* The constants of a specialised loop. */
typedef struct placing {
    int taps, axes;
    bool bounded; /* a tap can be outside */
    bool rounded; /* as in the block */
    bool general; /* there may be an offset, unnormalised coordinates, or unlike filters */
    bool rips;
} placing;

/* What rounding may have changed. */
typedef struct uncertainty {
    mask choice; /* which texel, level or filter is used */
    mask tap;    /* only which taps have a weight near 0 */
} uncertainty;

INLINE mask is_near_whole(const lanes x, const lanes error)
{
    return ~(mask)(magnitude(x - floor_of(x + 0.5)) > error);
}

/* The biased, clamped LOD, on a mip chain or on one axis of a rip-map. */
INLINE lanes find_lod(const placing kind, const tx_sampled_image *const sampled, const block *const work,
                      const size_t at, const int axis, uncertainty *const uncertain)
{
    const tx_sampler *const sampler = &sampled->sampler;
    const lanes shader_bias = load_singles(work->bias + at), bias = shader_bias + (double)sampler->lod_bias;
    lanes unbiased = load_singles(work->lod + at);
    mask inexact = (mask)(bias - shader_bias != (double)sampler->lod_bias) |
                   (mask)(bias - (double)sampler->lod_bias != shader_bias);
    if (work->gradients) {
        unbiased =
            choose(has_gradients(work, at), 0.5 * log2_of(load(work->scale_squared[axis] + at)), unbiased);
        inexact |= has_gradients(work, at);
    }
    /* Beyond these, no choice depends on it. */
    const lanes lod = unbiased + bias, finite = confine(lod, all(-0.25), all(TX_MAX_LEVELS + 0.25));
    inexact |= (mask)(lod - unbiased != bias) | (mask)(lod - bias != unbiased);
    uncertain->choice |= ~(mask)(magnitude(unbiased) + magnitude(bias) < 64);
    const lanes error = 2 * TX_LOD_ERROR + (kind.rounded ? load(work->lod_error + at) : all(0));
    const mask near_whole = inexact & is_near_whole(finite, error);
    *(kind.rounded && sampler->mag == sampler->min ? &uncertain->tap : &uncertain->choice) |= near_whole;
    if (sampler->mip == TX_MIP_NEAREST)
        uncertain->choice |= inexact & is_near_whole(finite + 0.5, error);
    return confine(finite, all(sampler->min_lod), all(sampler->max_lod));
}

/* The two taps of one axis. */
typedef struct axis_taps {
    lanes first; /* unwrapped */
    lanes index[2];
    mask outside[2];
    lanes weight; /* of the second */
} axis_taps;

/* Vulkan textures-wrapping-operation. `images` is the position in whole images, which may be a texel off. */
INLINE void wrap_taps(const tx_wrap wrap, const lanes size, const lanes images, axis_taps *const taps)
{
    if (wrap <= TX_WRAP_MIRRORED_REPEAT) {
        const lanes period = wrap == TX_WRAP_REPEAT ? size : 2 * size,
                    near = taps->first - floor_of(wrap == TX_WRAP_REPEAT ? images : 0.5 * images) * period;
        /* Only a rounded position can reach the period, and it is uncertain if it does. */
        taps->index[0] = choose((mask)(near < 0), period - 1, lesser(near, period - 1));
        taps->index[1] = (lanes)((mask)(taps->index[0] + 1) & (mask)(taps->index[0] + 1 < period));
        if (wrap == TX_WRAP_MIRRORED_REPEAT)
            for (int k = 0; k < 2; k++)
                taps->index[k] = lesser(taps->index[k], period - 1 - taps->index[k]);
        return;
    }
    for (int k = 0; k < 2; k++) {
        const lanes i = taps->first + (double)k;
        taps->index[k] = confine(wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? reflect(i) : i, all(0), size - 1);
        if (wrap == TX_WRAP_CLAMP_TO_BORDER)
            taps->outside[k] = (mask)(taps->index[k] != i);
    }
}

/* What the lookups in the lanes have in common from one level to the next. */
typedef struct position {
    lanes coord[3], error;
    mask linear;
} position;

INLINE axis_taps place_axis(const placing kind, const tx_sampled_image *const sampled, const int axis,
                            const position *const at, const lanes size, uncertainty *const uncertain)
{
    const bool unnormalized = kind.general && sampled->sampler.unnormalized,
               offset = kind.general && sampled->read.offset[axis];
    const lanes u = (unnormalized ? at->coord[axis] : at->coord[axis] * size) - 0.5 * one_where(at->linear);
    const lanes first = floor_of(u);
    axis_taps taps = {.first = offset ? first + (double)sampled->read.offset[axis] : first,
                      .weight = (lanes)((mask)(u - first) & at->linear)};
    const bool moved = offset || unnormalized;
    wrap_taps(sampled->seamless ? TX_WRAP_CLAMP_TO_BORDER : sampled->sampler.wrap[axis], size,
              moved ? taps.first / size : at->coord[axis], &taps);
    if (kind.rounded) {
        const mask near = is_near_whole(u, at->error * size);
        uncertain->choice |= near & ~at->linear;
        uncertain->tap |= near & at->linear;
    }
    return taps;
}

INLINE void store_taps(block *const work, const size_t at, const int slot, const int count,
                       const bool bounded, const axis_taps taps[3], const lanes width, const lanes height)
{
#pragma GCC unroll 8
    for (int tap = 0; tap < count; tap++) {
        const int x = tap & 1, y = (tap >> 1) & 1, z = tap >> 2;
        lanes index = (taps[2].index[z] * height + taps[1].index[y]) * width + taps[0].index[x],
              weight = (x ? taps[0].weight : 1 - taps[0].weight) * (y ? taps[1].weight : 1 - taps[1].weight);
        if (count > 4)
            weight *= z ? taps[2].weight : 1 - taps[2].weight;
        if (bounded)
            index = choose(taps[0].outside[x] | taps[1].outside[y] | taps[2].outside[z], all(OUTSIDE), index);
        store_indices(work->texel[slot][tap] + at, index);
        store(work->weight[slot][tap] + at, weight);
    }
}

/* The two `levels` differ only in a rip-map. */
INLINE void place_level(const placing kind, const tx_sampled_image *const sampled, block *const work,
                        const size_t at, const int slot, const lanes levels[2], const position *const where,
                        uncertainty *const uncertain)
{
    const int32_t *const top = sampled->texture->levels[0].size;
    const lanes level =
                    kind.rips ? levels[1] * (double)sampled->texture->rip_count[0] + levels[0] : levels[0],
                width = size_at_level(top[0], levels[0]), height = size_at_level(top[1], levels[1]);
    axis_taps taps[3] = {place_axis(kind, sampled, 0, where, width, uncertain)};
    if (kind.axes > 1)
        taps[1] = place_axis(kind, sampled, 1, where, height, uncertain);
    if (kind.taps != 4 && kind.axes > 2)
        taps[2] = place_axis(kind, sampled, 2, where, size_at_level(top[2], level), uncertain);
    else if (sampled->texture->type > TX_TEXTURE_2D)
        taps[2].index[0] = load(work->layer + at);
    if (kind.bounded && sampled->seamless)
        for (int k = 0; k < 2; k++)
            store_indices(work->first_tap[slot][k] + at, confine(taps[k].first, all(-1), width));
    store_indices(work->level[slot] + at, level);
    store_taps(work, at, slot, kind.taps, kind.bounded, taps, width, height);
}

INLINE mask filters_linearly(const placing kind, const tx_sampler *const sampler, const lanes lod)
{
    return !kind.general ? (mask){0} - (kind.taps > 1)
                         : (mask)(choose((mask)(lod > 0), all(sampler->min), all(sampler->mag)) != 0);
}

INLINE void place_in_chain(const placing kind, const tx_sampled_image *const sampled, block *const work,
                           const size_t at, position *const where, uncertainty *const uncertain)
{
    const tx_sampler *const sampler = &sampled->sampler;
    const lanes lod = tx_uses_lod(sampled) ? find_lod(kind, sampled, work, at, 0, uncertain) : all(0);
    where->linear = filters_linearly(kind, sampler, lod);
    const lanes depth =
        confine(lod, all(0), all(sampler->mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base));
    const lanes whole = floor_of(depth), fraction = depth - whole, level = whole + (double)sampled->base;
    const int levels = levels_read(sampled);
    /* Where one level is read, the nearer. */
    const lanes firsts[2] = {levels == 2 ? level : level + one_where((mask)(fraction > 0.5)),
                             level + one_where((mask)(fraction > 0))};
#pragma GCC unroll 2
    for (int slot = 0; slot < 2 && slot < levels; slot++)
        place_level(kind, sampled, work, at, slot, (const lanes[2]){firsts[slot], firsts[slot]}, where,
                    uncertain);
    store(work->level_weight[0] + at, levels == 2 ? 1 - fraction : all(1));
    store(work->level_weight[1] + at, fraction);
}

INLINE void place_in_rip(const placing kind, const tx_sampled_image *const sampled, block *const work,
                         const size_t at, position *const where, uncertainty *const uncertain)
{
    lanes lods[2], levels[2][2], weights[2][2];
    for (int axis = 0; axis < 2; axis++) {
        const int32_t last = tx_imin(sampled->last, sampled->texture->rip_count[axis] - 1),
                      base = tx_imin(sampled->base, last);
        lods[axis] = find_lod(kind, sampled, work, at, axis, uncertain);
        const lanes depth = confine(lods[axis], all(0), all(last - base)), whole = floor_of(depth);
        weights[axis][1] = depth - whole;
        weights[axis][0] = 1 - weights[axis][1];
        levels[axis][0] = whole + (double)base;
        levels[axis][1] = levels[axis][0] + one_where((mask)(depth > whole));
    }
    where->linear = filters_linearly(kind, &sampled->sampler, greater(lods[0], lods[1]));
    for (int slot = 0; slot < MOST_LEVELS; slot++) {
        place_level(kind, sampled, work, at, slot,
                    (const lanes[2]){levels[0][slot & 1], levels[1][slot >> 1]}, where, uncertain);
        store(work->level_weight[slot] + at, weights[0][slot & 1] * weights[1][slot >> 1]);
    }
}

INLINE void place_lanes(const placing kind, const tx_sampled_image *const sampled, block *const work,
                        const size_t at)
{
    uncertainty uncertain = {{0}, {0}};
    position where;
#pragma GCC unroll 3
    for (int k = 0; k < 3; k++) {
        const lanes given = k < kind.axes ? load(work->coord[k] + at) : all(0.5);
        where.coord[k] = confine(given, all(-0x1p24), all(0x1p24));
        uncertain.choice |= (mask)(where.coord[k] != given);
    }
    where.error = kind.rounded ? load(work->coord_error + at) : all(0);
    if (kind.rips)
        place_in_rip(kind, sampled, work, at, &where, &uncertain);
    else
        place_in_chain(kind, sampled, work, at, &where, &uncertain);
    memcpy(work->uncertain + at, &uncertain.choice, sizeof uncertain.choice);
    if (!kind.rounded)
        return;
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    store(work->slack + at, where.error * (double)(size[0] + size[1] + size[2]) +
                                (levels_read(sampled) > 1 ? load(work->lod_error + at) : all(0)));
    memcpy(work->tap_uncertain + at, &uncertain.tap, sizeof uncertain.tap);
}

/* Finds the taps that lie on another face. The mean at a corner is left to the plain code. */
static void cross_edges(const tx_sampled_image *const sampled, block *const work, const int slot,
                        const size_t i)
{
    const tx_level *const level = &sampled->texture->levels[work->level[slot][i]];
    for (int tap = 0; tap < taps_in_level(sampled); tap++) {
        if (work->texel[slot][tap][i] != OUTSIDE)
            continue;
        work->texel[slot][tap][i] = 0;
        if (work->uncertain[i] ||
            (work->weight[slot][tap][i] == 0 && sampled->read.operation != TX_OP_GATHER))
            continue;
        const tx_tap found = tx_tap_locate(sampled, level,
                                           (const int64_t[3]){work->first_tap[slot][0][i] + (tap & 1),
                                                              work->first_tap[slot][1][i] + (tap >> 1),
                                                              (int64_t)work->layer[i]});
        work->uncertain[i] = found.kind == TX_TAP_CORNER;
        work->texel[slot][tap][i] =
            (int32_t)((found.texels[0] - level->texels) / tx_format_table[sampled->texture->format].bytes);
    }
}

INLINE void place_all(const placing kind, const tx_sampled_image *const restrict sampled,
                      block *const restrict work, const size_t count, const tx_lookup *const ahead)
{
    for (size_t at = 0; at < count; at += LANES) {
#pragma GCC unroll 8
        for (size_t i = 0; i < LANES; i++)
            if (ahead)
                __builtin_prefetch(&ahead[at + i]);
        place_lanes(kind, sampled, work, at);
    }
}

/* `count` is a multiple of LANES. As many lookups from `ahead` on, unless it is NULL, are fetched meanwhile.
 */
static void place_block(const tx_sampled_image *const restrict sampled, block *const restrict work,
                        const size_t count, const tx_lookup *const ahead)
{
    const int taps = taps_in_level(sampled), axes = sampled->axes;
    const bool bounded = sampled->seamless || tx_may_read_border(sampled), rounded = work->rounded;
    const bool general = tx_read_has_offset(&sampled->read) || sampled->sampler.unnormalized ||
                         sampled->sampler.mag != sampled->sampler.min;
    if (sampled->sampler.mip == TX_MIP_RIP)
        place_all(
            (placing){
                .taps = 4, .axes = 2, .bounded = bounded, .rounded = rounded, .general = true, .rips = true},
            sampled, work, count, ahead);
    else if (taps == 4 && axes == 2 && !general && !bounded && !rounded)
        place_all((placing){.taps = 4, .axes = 2}, sampled, work, count, ahead);
    else if (taps == 4 && axes == 2 && !general)
        place_all((placing){.taps = 4, .axes = 2, .bounded = bounded, .rounded = rounded}, sampled, work,
                  count, ahead);
    else if (taps == 4)
        place_all((placing){.taps = 4, .axes = axes, .bounded = bounded, .rounded = rounded, .general = true},
                  sampled, work, count, ahead);
    else if (taps == 8 && !general && !bounded && !rounded)
        place_all((placing){.taps = 8, .axes = 3}, sampled, work, count, ahead);
    else if (taps == 8)
        place_all((placing){.taps = 8, .axes = 3, .bounded = bounded, .rounded = rounded, .general = true},
                  sampled, work, count, ahead);
    else
        place_all((placing){.taps = 1, .axes = axes, .bounded = bounded, .rounded = rounded, .general = true},
                  sampled, work, count, ahead);
    /* The first and last taps are opposite corners of the four. */
    for (int slot = 0; slot < levels_read(sampled) && sampled->seamless; slot++)
        for (size_t i = 0; i < count; i++)
            if ((work->texel[slot][0][i] | work->texel[slot][taps - 1][i]) < 0)
                cross_edges(sampled, work, slot, i);
}

#endif
