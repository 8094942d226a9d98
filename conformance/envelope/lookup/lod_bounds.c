/* The levels of detail that a lookup may arrive at. */
#include "conformance/envelope/lookup/lookup_bounds.h"

bool tx_face_possible(const tx_range direction[3], const int32_t face, const double slack)
{
    const int32_t major = face / 2;
    const double most = face & 1 ? -direction[major].low : direction[major].high;
    const double rival =
        tx_max(tx_range_abs(direction[(major + 1) % 3]).low, tx_range_abs(direction[(major + 2) % 3]).low);
    return most > 0 && most >= rival * (1 - slack);
}

/* dx z - x dz, of the derivative of x / z along gradient d. It is constant along that gradient, so across a
 * quad it changes only with a step along the other. */
static tx_range quotient_numerator(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                                   const int d, const int32_t x, const int32_t z, const bool across_quad)
{
    const tx_range *const own = inputs->gradient[d], *const other = inputs->gradient[1 - d];
    const tx_range first = tx_range_multiply(own[x], inputs->coord[z]),
                   second = tx_range_multiply(inputs->coord[x], own[z]);
    const tx_range step = tx_range_add(tx_range_multiply(own[x], other[z]),
                                       tx_range_negate(tx_range_multiply(other[x], own[z])));
    const double rounding =
        4 * map->rules->arithmetic.relative * (tx_range_magnitude(first) + tx_range_magnitude(second));
    return tx_range_widen(tx_range_add(first, tx_range_negate(second)),
                          rounding + (across_quad ? tx_range_magnitude(step) : 0));
}

/* The quotient rule. A driver may instead project each pixel of a quad and subtract, which is the same
 * rule at some point between them, so the whole quad stands for the direction. */
static void cube_gradients(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                           tx_range texels[2][3])
{
    const double half_size =
        map->images[0].sampled.texture->levels[map->images[0].sampled.base].size[0] / 2.0;
    const bool differenced = inputs->implicit || map->rules->may.difference_cube_gradients;
    int32_t faces = 0;
    tx_range direction[3];
    for (int i = 0; i < 3; i++) {
        const double across_quad =
            tx_range_magnitude(inputs->gradient[0][i]) + tx_range_magnitude(inputs->gradient[1][i]);
        direction[i] = tx_range_widen(inputs->coord[i], differenced ? across_quad : 0);
        texels[0][i] = texels[1][i] = i < 2 ? TX_NO_VALUE : tx_point(0);
    }
    for (int32_t face = 0; face < 6; face++) {
        if (!tx_face_possible(direction, face, map->rules->arithmetic.relative))
            continue;
        faces++;
        const int32_t *const axis = tx_cube_frames[face].axis;
        for (int d = 0; d < 2; d++)
            for (int i = 0; i < 2; i++) {
                const tx_range numerator = quotient_numerator(map, inputs, d, axis[i], axis[2], differenced);
                const tx_range major = tx_range_abs(direction[axis[2]]);
                const tx_range scaled = tx_range_multiply(
                    tx_range_divide(numerator, tx_range_multiply(major, major)), tx_point(half_size));
                texels[d][i] = tx_range_hull(texels[d][i], tx_range_abs(scaled));
            }
    }
    if (faces == 1)
        return;
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < 2; i++)
            texels[d][i].low *= map->rules->levels.least_across_faces;
}

void tx_gradient_bounds(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                        tx_range texels[2][3])
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    if (sampled->cube) {
        cube_gradients(map, inputs, texels);
        return;
    }
    for (int d = 0; d < 2; d++)
        for (int32_t i = 0; i < 3; i++) {
            const double size =
                sampled->sampler.unnormalized ? 1 : sampled->texture->levels[sampled->base].size[i];
            texels[d][i] =
                i < sampled->axes ? tx_range_abs(tx_range_scale(inputs->gradient[d][i], size)) : tx_point(0);
        }
}

static tx_range length_of(const tx_range v[3])
{
    return (tx_range){sqrt(v[0].low * v[0].low + v[1].low * v[1].low + v[2].low * v[2].low),
                      sqrt(v[0].high * v[0].high + v[1].high * v[1].high + v[2].high * v[2].high)};
}

/* The greatest |x . y| of the two gradients. A cube's signs are lost in projection, so it gets the worst
 * case. */
static double greatest_overlap(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                               tx_range texels[2][3])
{
    tx_range sum = tx_point(0);
    for (int32_t i = 0; i < map->images[0].sampled.axes; i++) {
        const double size = map->images[0].sampled.texture->levels[map->images[0].sampled.base].size[i];
        const tx_range product =
            tx_range_scale(tx_range_multiply(inputs->gradient[0][i], inputs->gradient[1][i]), size * size);
        sum = tx_range_add(sum, map->images[0].sampled.cube ? tx_range_multiply(texels[0][i], texels[1][i])
                                                            : product);
    }
    return tx_range_magnitude(sum);
}

/* The least area of the footprint, in texels. */
static double least_area(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                         const tx_range lengths[2], const double overlap)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const double product = lengths[0].low * lengths[1].low;
    if (sampled->axes != 2 || sampled->cube)
        return sqrt(tx_max(0, product * product - overlap * overlap));
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    const tx_range determinant =
        tx_range_add(tx_range_multiply(inputs->gradient[0][0], inputs->gradient[1][1]),
                     tx_range_negate(tx_range_multiply(inputs->gradient[0][1], inputs->gradient[1][0])));
    return tx_range_abs(determinant).low * size[0] * size[1];
}

static double ellipse_major(const double x_length, const double y_length, const double overlap)
{
    const double xx = x_length * x_length, yy = y_length * y_length;
    const double gap = sqrt((xx - yy) * (xx - yy) + 4 * overlap * overlap);
    return isfinite(gap) ? sqrt((xx + yy + gap) / 2) : INFINITY;
}

/* The whole window of the specifications: from the largest component up to sqrt(2) times the larger sum,
 * or if the rules allow, up to the sum of each axis's larger component. */
static tx_range legal_scale(const tx_rules *const rules, tx_range texels[2][3])
{
    double largest = 0, sums[2] = {0, 0}, by_axis = 0;
    for (int i = 0; i < 3; i++) {
        largest = tx_max(largest, tx_range_max(texels[0][i], texels[1][i]).low);
        by_axis += tx_range_max(texels[0][i], texels[1][i]).high;
        for (int d = 0; d < 2; d++)
            sums[d] += texels[d][i].high;
    }
    return (tx_range){
        largest, tx_max(M_SQRT2 * tx_max(sums[0], sums[1]), rules->may.sum_axes_for_scale ? by_axis : 0)};
}

/* A least degree is asked only of an ordinary, linearly filtered 2D lookup whose own is twice that at every
 * end of the legal window. Explicit gradients are exempt, because drivers that turn them into a LOD lose the
 * footprint's shape. */
static double least_degree(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                           const double major, const tx_range lengths[2])
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const double degree = map->rules->anisotropy.least_degree;
    const bool ordinary = inputs->implicit && !inputs->by_shader && sampled->texture->type == TX_TEXTURE_2D &&
                          sampler->min == TX_FILTER_LINEAR && sampler->mag == TX_FILTER_LINEAR;
    /* The window's top, sqrt(2) times the sum of a gradient's components, is at most twice its length. */
    const double minor = 2 * tx_min(lengths[0].high, lengths[1].high);
    return ordinary && sampler->max_anisotropy >= degree && major >= 2 * degree * minor ? degree : 1;
}

/* Divides the major axis by the degree of anisotropy. A driver may round that degree up to one that it
 * supports, or use less. */
static tx_range anisotropic_scale(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                                  const tx_range major, const tx_range lengths[2], const double overlap)
{
    const tx_anisotropy_rules *const allowed = &map->rules->anisotropy;
    const double limit = map->images[0].sampled.sampler.max_anisotropy;
    const double longest = ellipse_major(lengths[0].high, lengths[1].high, overlap);
    const double thinnest =
        longest > 0 && isfinite(longest) ? least_area(map, inputs, lengths, overlap) / longest : 0;
    const double ratio = thinnest > 0 ? longest / thinnest : INFINITY;
    const double supported = allowed->keeps_limit ? exp2(ceil(log2(limit))) : INFINITY;
    const double most = tx_min(supported, allowed->most_degree * ratio);
    const double finest = isfinite(most) ? major.low / most : 0;
    if (!allowed->follows_footprint)
        return (tx_range){finest, major.high / least_degree(map, inputs, major.low, lengths)};
    const double shorter = tx_min(lengths[0].high, lengths[1].high);
    return (tx_range){finest, tx_min(major.high, 2 * tx_max(shorter, major.high / limit))};
}

static tx_range scale_of(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                         const int32_t rip_axis)
{
    const tx_rules *const rules = map->rules;
    const tx_sampler *const sampler = &map->images[0].sampled.sampler;
    tx_range texels[2][3];
    tx_gradient_bounds(map, inputs, texels);
    if (rules->may.approximate_scale && sampler->mip != TX_MIP_RIP && sampler->max_anisotropy == 1)
        return legal_scale(rules, texels);
    const tx_range lengths[2] = {length_of(texels[0]), length_of(texels[1])};
    if (sampler->mip == TX_MIP_RIP)
        return sampler->rip_rule == TX_RIP_EXTENT ? tx_range_max(texels[0][rip_axis], texels[1][rip_axis])
                                                  : lengths[rip_axis];
    tx_range scale = tx_range_max(lengths[0], lengths[1]);
    if (tx_rules_own(rules, TX_STAGE_LOD))
        return scale;
    const double overlap = greatest_overlap(map, inputs, texels);
    if (rules->may.approximate_scale)
        scale = legal_scale(rules, texels);
    else
        scale.high = ellipse_major(lengths[0].high, lengths[1].high, overlap);
    return sampler->max_anisotropy > 1 ? anisotropic_scale(map, inputs, scale, lengths, overlap) : scale;
}

static tx_range clamped_bias(const tx_rules *const rules, const double bias)
{
    const tx_range limit = rules->bias_limit;
    return tx_range_hull(tx_point(tx_clamp(bias, -limit.low, limit.low)),
                         tx_point(tx_clamp(bias, -limit.high, limit.high)));
}

/* Vulkan textures-level-of-detail-operation; GL 8.14.1. */
tx_range tx_bias_bounds(const tx_rules *const rules, const double sampler_bias, const double shader_bias,
                        const bool by_shader)
{
    const double step = rules->lod.step, total = sampler_bias + shader_bias;
    tx_range bias = clamped_bias(rules, total);
    const tx_range samplers = clamped_bias(rules, sampler_bias);
    if (rules->may.clamp_bias_terms)
        bias = tx_range_hull(bias, tx_range_add(samplers, clamped_bias(rules, shader_bias)));
    if (by_shader)
        bias = tx_range_hull(bias, tx_range_add(samplers, tx_point(shader_bias)));
    /* A limit such as 15.99 stands for the largest fixed-point number. */
    const double rounding = fabs(total) > rules->bias_limit.low ? step : 0;
    return tx_range_widen(bias, rounding + tx_term_rounding(sampler_bias, step) +
                                    tx_term_rounding(shader_bias, step));
}

tx_range tx_lod_bounds(const tx_judged_map *const map, const tx_lookup_ranges *const inputs,
                       const int32_t rip_axis)
{
    const tx_rules *const rules = map->rules;
    const double step = rules->lod.step;
    const tx_level_rules *const levels = &rules->levels;
    const tx_range bias = tx_lookup_bias(map, inputs);
    if (!inputs->has_gradients)
        return tx_explicit_lod_bounds(rules, inputs->lod, bias);
    const bool cube = map->images[0].sampled.cube;
    if (tx_lod_is_unruled(map))
        return TX_ANY_VALUE;
    const tx_range scale = scale_of(map, inputs, rip_axis);
    tx_range logarithm = tx_range_widen((tx_range){log2(scale.low), log2(scale.high)},
                                        step + rules->lod.log_error + (cube ? rules->lod.cube_error : 0));
    if (tx_range_magnitude(bias) >= levels->large_bias)
        logarithm = tx_range_widen(logarithm, levels->large_bias_error);
    logarithm = tx_range_hull(logarithm, tx_range_clamp(logarithm, -levels->saturation, levels->saturation));
    return tx_range_snap(tx_range_add(logarithm, bias), step);
}
