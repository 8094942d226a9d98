/* The levels of detail that a lookup may arrive at. */
#include "lookup_bounds.h"

bool tx_face_possible(const tx_range direction[3], const int32_t face, const double relative)
{
    const int32_t major = face / 2;
    const double most = face & 1 ? -direction[major].low : direction[major].high;
    const double rival =
        tx_max(tx_range_abs(direction[(major + 1) % 3]).low, tx_range_abs(direction[(major + 2) % 3]).low);
    return most > 0 && most >= rival * (1 - relative);
}

/* The quotient rule. A driver may instead project each pixel of a quad and subtract, which is the same
 * rule at some point between them, so an implicit lookup takes the whole quad as its direction. */
static void cube_gradients(const tx_judged_map *const map, const tx_query *const query, tx_range texels[2][3])
{
    const double half_size = map->view.texture->levels[map->view.base].size[0] / 2.0;
    tx_range direction[3];
    for (int i = 0; i < 3; i++) {
        const double across_quad =
            tx_range_reach(query->gradient[0][i]) + tx_range_reach(query->gradient[1][i]);
        direction[i] = tx_range_widen(query->coord[i], query->implicit ? across_quad : 0);
        texels[0][i] = texels[1][i] = i < 2 ? TX_NO_VALUE : tx_point(0);
    }
    for (int32_t face = 0; face < 6; face++) {
        if (!tx_face_possible(direction, face, map->rules->relative))
            continue;
        const int32_t *const axis = tx_cube_frames[face].axis;
        for (int d = 0; d < 2; d++)
            for (int i = 0; i < 2; i++) {
                const tx_range along = query->gradient[d][axis[i]];
                const tx_range drift = tx_range_multiply(
                    tx_range_divide(direction[axis[i]], direction[axis[2]]), query->gradient[d][axis[2]]);
                const tx_range net = tx_range_widen(tx_range_add(along, tx_range_negate(drift)),
                                                    4 * map->rules->relative *
                                                        (tx_range_reach(along) + tx_range_reach(drift)));
                const tx_range scaled =
                    tx_range_multiply(tx_range_divide(net, direction[axis[2]]), tx_point(half_size));
                texels[d][i] = tx_range_hull(texels[d][i], tx_range_abs(scaled));
            }
    }
}

void tx_query_gradients(const tx_judged_map *const map, const tx_query *const query, tx_range texels[2][3])
{
    const tx_view *const view = &map->view;
    if (view->texture->type == TX_TEXTURE_CUBE) {
        cube_gradients(map, query, texels);
        return;
    }
    for (int d = 0; d < 2; d++)
        for (int32_t i = 0; i < 3; i++) {
            const tx_range size = tx_point(view->texture->levels[view->base].size[i]);
            texels[d][i] =
                i < view->axes ? tx_range_abs(tx_range_multiply(query->gradient[d][i], size)) : tx_point(0);
        }
}

static tx_range length_of(const tx_range v[3])
{
    return (tx_range){sqrt(v[0].low * v[0].low + v[1].low * v[1].low + v[2].low * v[2].low),
                      sqrt(v[0].high * v[0].high + v[1].high * v[1].high + v[2].high * v[2].high)};
}

static tx_range larger(const tx_range a, const tx_range b)
{
    return (tx_range){tx_max(a.low, b.low), tx_max(a.high, b.high)};
}

/* The greatest |x . y| of the two gradients. A cube's signs are lost in projection, so it gets the worst
 * case. */
static double greatest_overlap(const tx_judged_map *const map, const tx_query *const query,
                               tx_range texels[2][3])
{
    tx_range sum = tx_point(0);
    for (int32_t i = 0; i < map->view.axes; i++) {
        const double size = map->view.texture->levels[map->view.base].size[i];
        const tx_range product = tx_range_multiply(
            tx_range_multiply(query->gradient[0][i], query->gradient[1][i]), tx_point(size * size));
        sum = tx_range_add(sum, map->view.texture->type == TX_TEXTURE_CUBE
                                    ? tx_range_multiply(texels[0][i], texels[1][i])
                                    : product);
    }
    return tx_range_reach(sum);
}

static double ellipse_major(const double x_length, const double y_length, const double overlap)
{
    const double xx = x_length * x_length, yy = y_length * y_length;
    return isfinite(xx + yy + overlap) ? sqrt((xx + yy + hypot(xx - yy, 2 * overlap)) / 2) : INFINITY;
}

/* The whole window of the specifications: from the largest component up to sqrt(2) times the larger sum,
 * or in desktop GL up to the sum of each axis's larger component. */
static tx_range legal_scale(const tx_rules *const rules, tx_range texels[2][3])
{
    double largest = 0, sums[2] = {0, 0}, by_axis = 0;
    for (int i = 0; i < 3; i++) {
        largest = tx_max(largest, larger(texels[0][i], texels[1][i]).low);
        by_axis += larger(texels[0][i], texels[1][i]).high;
        for (int d = 0; d < 2; d++)
            sums[d] += texels[d][i].high;
    }
    return (tx_range){largest,
                      tx_max(M_SQRT2 * tx_max(sums[0], sums[1]), rules->api == TX_API_GL ? by_axis : 0)};
}

/* Divides the major axis by the degree of anisotropy. A driver may round that degree up to one that it
 * supports, and may use none at all; good hardware keeps within a factor of two of the footprint's. */
static tx_range anisotropic_scale(const tx_judged_map *const map, const tx_range major,
                                  const tx_range lengths[2], const double overlap)
{
    const double limit = map->view.sampler.max_anisotropy;
    const double longest = ellipse_major(lengths[0].high, lengths[1].high, overlap),
                 area = lengths[0].low * lengths[1].low;
    const double thinnest =
        longest > 0 && isfinite(longest) ? sqrt(tx_max(0, area * area - overlap * overlap)) / longest : 0;
    const double ratio = thinnest > 0 ? longest / thinnest : INFINITY;
    /* GL does not say that the limit binds the choice of level: a finer one with more taps is no fault. */
    const double supported =
        map->rules->strict || map->rules->api == TX_API_VULKAN ? exp2(ceil(log2(limit))) : INFINITY;
    const double most = tx_min(supported, (map->rules->strict ? 2 : 4) * ratio);
    const double shorter = tx_min(lengths[0].high, lengths[1].high);
    return (tx_range){isfinite(most) ? major.low / most : 0,
                      map->rules->strict ? tx_min(major.high, 2 * tx_max(shorter, major.high / limit))
                                         : major.high};
}

static tx_range scale_of(const tx_judged_map *const map, const tx_query *const query, const int32_t rip_axis)
{
    const tx_sampler *const sampler = &map->view.sampler;
    tx_range texels[2][3];
    tx_query_gradients(map, query, texels);
    const tx_range lengths[2] = {length_of(texels[0]), length_of(texels[1])};
    if (sampler->mip == TX_MIP_RIP)
        return sampler->rip_rule == TX_RIP_EXTENT ? larger(texels[0][rip_axis], texels[1][rip_axis])
                                                  : lengths[rip_axis];
    tx_range scale = larger(lengths[0], lengths[1]);
    if (tx_rules_own(map->rules, TX_STAGE_LOD))
        return scale;
    const double overlap = greatest_overlap(map, query, texels);
    if (map->rules->strict)
        scale.high = ellipse_major(lengths[0].high, lengths[1].high, overlap);
    else
        scale = legal_scale(map->rules, texels);
    return sampler->max_anisotropy > 1 ? anisotropic_scale(map, scale, lengths, overlap) : scale;
}

tx_range tx_query_lod(const tx_judged_map *const map, const tx_query *const query, const int32_t rip_axis)
{
    const tx_rules *const rules = map->rules;
    const double step = rules->lod_step, sampler_bias = map->view.sampler.lod_bias;
    const tx_range bias =
        tx_range_widen(tx_point(sampler_bias + query->bias),
                       tx_term_rounding(sampler_bias, step) + tx_term_rounding(query->bias, step));
    if (!query->has_gradients)
        return tx_lod_rounded(tx_range_add(tx_point(query->lod), bias), step);
    const tx_range scale = scale_of(map, query, rip_axis);
    const tx_range logarithm =
        tx_range_widen((tx_range){log2(scale.low), log2(scale.high)}, rules->log_error + step);
    return tx_range_snap(tx_range_add(logarithm, bias), step);
}

tx_range tx_lod_settle(const tx_judged_map *const map, const tx_range lod)
{
    const tx_range least = tx_lod_rounded(tx_point(map->view.sampler.min_lod), map->rules->lod_step);
    const tx_range most = tx_lod_rounded(tx_point(map->view.sampler.max_lod), map->rules->lod_step);
    return (tx_range){tx_clamp(lod.low, least.low, most.low), tx_clamp(lod.high, least.high, most.high)};
}
