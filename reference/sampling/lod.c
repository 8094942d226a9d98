/* From a lookup's numbers to its level of detail. */
#include "reference/math/elementary.h"
#include "reference/stages/lookup.h"

static inline tx_wide replaced_by(const tx_wide x, const double finite)
{
    return finite == x.hi && !isnan(x.lo) ? x : tx_widen(finite);
}

void tx_lookup_sanitise(const tx_sampled_image *const sampled, tx_wide_lookup *const lookup)
{
    const bool cube = sampled->cube;
    for (int i = 0; i < 3; i++) {
        lookup->coord[i] = replaced_by(lookup->coord[i], cube ? tx_finite_value(lookup->coord[i].hi)
                                                              : tx_finite_coord(lookup->coord[i].hi));
        for (int d = 0; d < 2; d++)
            lookup->gradient[d][i] =
                replaced_by(lookup->gradient[d][i], tx_finite_value(lookup->gradient[d][i].hi));
    }
    if (cube && lookup->coord[0].hi == 0 && lookup->coord[1].hi == 0 && lookup->coord[2].hi == 0)
        lookup->coord[2] = tx_widen(1);
    lookup->lod = tx_finite_value(lookup->lod);
    lookup->bias = tx_finite_value(lookup->bias);
    lookup->cube = tx_finite_coord(lookup->cube);
}

tx_wide_lookup tx_lookup_widen(const tx_sampled_image *const sampled, const tx_lookup *const given)
{
    tx_wide_lookup lookup = {.lod = given->lod,
                             .bias = given->bias,
                             .cube = given->cube,
                             .has_gradients = given->has_gradients != 0};
    for (int i = 0; i < 3; i++) {
        lookup.coord[i].hi = given->coord[i];
        lookup.gradient[0][i].hi = given->ddx[i];
        lookup.gradient[1][i].hi = given->ddy[i];
    }
    /* Nearly every lookup is plainly finite. A NaN anywhere fails this. */
    float size = fabsf(given->lod) + fabsf(given->bias) + fabsf(given->cube);
    for (int i = 0; i < 3; i++)
        size += fabsf(given->coord[i]) + fabsf(given->ddx[i]) + fabsf(given->ddy[i]);
    if (!(size < 0x1p23f) || sampled->cube)
        tx_lookup_sanitise(sampled, &lookup);
    return lookup;
}

/* The quotient rule on s = sc / 2A + 1/2. Signs are left out: no LOD formula depends on flipping an axis. */
static tx_wide face_gradient(const tx_wide_lookup *const lookup, const int32_t direction, const int32_t axis,
                             const double size)
{
    const double towards[3] = {lookup->coord[0].hi, lookup->coord[1].hi, lookup->coord[2].hi};
    const tx_cube_frame *const frame = &tx_cube_frames[tx_cube_face(towards)];
    const tx_wide *const gradient = lookup->gradient[direction];
    const tx_wide major = lookup->coord[frame->axis[2]];
    const tx_wide numerator =
        tx_wide_subtract(tx_wide_multiply(major, gradient[frame->axis[axis]]),
                         tx_wide_multiply(lookup->coord[frame->axis[axis]], gradient[frame->axis[2]]));
    const tx_wide texels = tx_wide_divide(tx_wide_scale(numerator, size / 2), tx_wide_multiply(major, major));
    /* Binary32 inputs stay below this limit, whose square is still finite. */
    return replaced_by(texels, isnan(texels.hi) ? 0 : tx_clamp(texels.hi, -0x1p300, 0x1p300));
}

void tx_lookup_gradients(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                         tx_wide texels[2][3])
{
    const tx_texture *const texture = sampled->texture;
    for (int32_t d = 0; d < 2; d++)
        for (int32_t i = 0; i < 3; i++) {
            const double size =
                sampled->sampler.unnormalized ? 1 : tx_imax(1, texture->levels[0].size[i] >> sampled->base);
            const tx_wide gradient = lookup->gradient[d][i];
            if (i >= sampled->axes)
                texels[d][i] = tx_widen(0);
            else if (sampled->cube)
                texels[d][i] = face_gradient(lookup, d, i, size);
            else
                texels[d][i] =
                    gradient.lo == 0 ? tx_widen(gradient.hi * size) : tx_wide_scale(gradient, size);
            if (lookup->interpolated)
                texels[d][i].lo = 0;
        }
}

static tx_wide dot(const tx_wide a[3], const tx_wide b[3])
{
    tx_wide sum = {0, 0};
    for (int i = 0; i < 3; i++)
        sum = tx_wide_add(sum, tx_wide_multiply(a[i], b[i]));
    return sum;
}

static tx_wide square(const tx_wide x)
{
    return tx_wide_multiply(x, x);
}

/* Of the gradients' Gram matrix. Squaring its entries could overflow, so they are scaled first. */
static tx_wide larger_eigenvalue(const tx_wide xx, const tx_wide yy, const tx_wide xy)
{
    const tx_wide trace = tx_wide_add(xx, yy);
    if (xy.hi == 0 || trace.hi < 0x1p-900)
        return tx_wide_max(xx, yy);
    const double unit = ldexp(1, ilogb(trace.hi));
    const tx_wide gap = tx_wide_scale(tx_wide_subtract(xx, yy), 1 / unit),
                  overlap = tx_wide_scale(xy, 2 / unit);
    const tx_wide spread = tx_wide_scale(tx_wide_sqrt(tx_wide_add(square(gap), square(overlap))), unit);
    return tx_wide_scale(tx_wide_add(trace, spread), 0.5);
}

tx_wide tx_scale_squared(const tx_lod_formula formula, tx_wide texels[2][3])
{
    if (formula == TX_LOD_LONGER_GRADIENT)
        return tx_wide_max(dot(texels[0], texels[0]), dot(texels[1], texels[1]));
    if (formula == TX_LOD_ELLIPSE_MAJOR)
        return larger_eigenvalue(dot(texels[0], texels[0]), dot(texels[1], texels[1]),
                                 dot(texels[0], texels[1]));
    tx_wide largest = {0, 0};
    for (int d = 0; d < 2; d++) {
        tx_wide sum = {0, 0};
        for (int i = 0; i < 3; i++) {
            sum = tx_wide_add(sum, tx_wide_abs(texels[d][i]));
            largest = tx_wide_max(largest, formula == TX_LOD_COMPONENT_SUM ? sum : tx_wide_abs(texels[d][i]));
        }
    }
    return square(largest);
}

static tx_wide biased_log(const tx_wide scale_squared, const tx_wide bias)
{
    if (scale_squared.hi < DBL_MIN)
        return tx_widen(TX_LOD_OF_ZERO);
    return tx_wide_add(tx_wide_scale(tx_wide_log2(scale_squared), 0.5), bias);
}

/* Binary64 is enough for an ordinary gradient whose LOD is not close to a whole or half level. */
static bool estimate_lod(tx_wide texels[2][3], const double bias, double *const lod)
{
    double longer = 0;
    for (int d = 0; d < 2; d++)
        longer = tx_max(longer, texels[d][0].hi * texels[d][0].hi + texels[d][1].hi * texels[d][1].hi +
                                    texels[d][2].hi * texels[d][2].hi);
    if (longer < 0x1p-100 || longer > 0x1p100 || fabs(bias) > 64)
        return false;
    *lod = 0.5 * tx_log2(longer) + bias;
    return fabs(2 * *lod - (double)tx_floor(2 * *lod + 0.5)) > 4 * TX_LOD_ERROR;
}

tx_wide tx_lookup_lod(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                      const bool precise)
{
    const tx_wide bias = tx_two_sum(sampled->sampler.lod_bias, lookup->bias);
    if (!lookup->has_gradients)
        return tx_wide_add(tx_widen(lookup->lod), bias);
    tx_wide texels[2][3];
    tx_lookup_gradients(sampled, lookup, texels);
    double estimate;
    if (!precise && sampled->sampler.lod_formula == TX_LOD_LONGER_GRADIENT &&
        estimate_lod(texels, bias.hi, &estimate))
        return tx_widen(estimate);
    tx_wide scale_squared = tx_scale_squared(sampled->sampler.lod_formula, texels);
    if (lookup->interpolated)
        scale_squared.lo = 0;
    return biased_log(scale_squared, bias);
}

void tx_lookup_rip_lods(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                        tx_wide lods[2])
{
    if (!lookup->has_gradients) {
        lods[0] = lods[1] = tx_lookup_lod(sampled, lookup, true);
        return;
    }
    tx_wide texels[2][3];
    tx_lookup_gradients(sampled, lookup, texels);
    for (int i = 0; i < 2; i++) {
        const tx_wide scale_squared = sampled->sampler.rip_rule == TX_RIP_EXTENT
                                          ? tx_wide_max(square(texels[0][i]), square(texels[1][i]))
                                          : dot(texels[i], texels[i]);
        lods[i] = biased_log(scale_squared, tx_two_sum(sampled->sampler.lod_bias, lookup->bias));
    }
}
