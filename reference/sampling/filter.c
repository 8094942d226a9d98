/* Nearest and linear filtering within levels. */
#include "reference/stages/lookup.h"

/* The coordinate on one axis in texels of `level`. */
static tx_wide texel_coord(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                           const tx_level *const level, const int32_t face, const int32_t axis)
{
    const double size = level->size[axis];
    if (sampled->sampler.unnormalized)
        return lookup->coord[axis];
    if (!sampled->cube) {
        /* 24 bits of coordinate times 17 of size is exact. */
        const tx_wide s = lookup->coord[axis];
        return tx_widen(s.lo == 0 ? s.hi * size : tx_wide_scale(s, size).hi);
    }
    const tx_cube_frame *const frame = &tx_cube_frames[face];
    const tx_wide along = tx_wide_scale(lookup->coord[frame->axis[axis]], frame->sign[axis] * size / 2);
    const tx_wide u =
        tx_wide_add(tx_wide_divide(along, tx_wide_abs(lookup->coord[frame->axis[2]])), tx_widen(size / 2));
    return tx_wide_clamp(lookup->interpolated ? tx_widen(u.hi) : u, 0, size);
}

static void choose_face(const tx_wide_lookup *const lookup, const tx_filter filter,
                        tx_level_sample *const sample)
{
    sample->index[2] =
        tx_cube_face((const double[3]){lookup->coord[0].hi, lookup->coord[1].hi, lookup->coord[2].hi});
    if (filter != TX_FILTER_LINEAR || lookup->interpolated)
        return;
    const tx_cube_frame *const frame = &tx_cube_frames[sample->index[2]];
    sample->major = fabs(lookup->coord[frame->axis[2]].hi);
    for (int axis = 0; axis < 2; axis++)
        sample->along[axis] =
            lookup->coord[frame->axis[axis]].hi * frame->sign[axis] * sample->level->size[axis] / 2;
}

/* Fills the level sample where it lies: clearing or copying a whole one costs more than working it out. */
static void place(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                  const tx_level *const level, const tx_filter filter, tx_level_sample *const sample)
{
    const bool cube = sampled->cube;
    sample->level = level;
    sample->weight[0] = sample->weight[1] = tx_widen(1);
    sample->along[0] = sample->along[1] = sample->major = 0;
    for (int axis = 0; axis < 3; axis++) {
        sample->index[axis] = 0;
        sample->fraction[axis] = tx_widen(0);
    }
    if (cube)
        choose_face(lookup, filter, sample);
    const int32_t face = (int32_t)sample->index[2];
    if (sampled->texture->type == TX_TEXTURE_CUBE_ARRAY)
        sample->index[2] += (int64_t)6 * tx_array_layer(lookup->cube, level->size[2] / 6);
    if (tx_texture_is_flat_array(sampled->texture->type))
        sample->index[2] = tx_array_layer(lookup->coord[2].hi, level->size[2]);
    for (int32_t axis = 0; axis < sampled->axes; axis++) {
        const tx_wide u = texel_coord(sampled, lookup, level, face, axis);
        int64_t index = tx_wide_floor(u);
        if (filter == TX_FILTER_LINEAR) {
            const double centre = (double)index + 0.5;
            /* Without a branch, which would go each way half the time. */
            index -= (u.hi < centre) | ((u.hi == centre) & (u.lo < 0));
            const tx_wide past_centre = tx_two_sum(u.hi, -((double)index + 0.5));
            sample->fraction[axis] = u.lo == 0 ? past_centre : tx_wide_add(past_centre, tx_widen(u.lo));
        } else if (sampled->seamless && index == level->size[axis]) {
            index--;
        }
        sample->index[axis] = index + sampled->read.offset[axis];
    }
}

tx_level_sample tx_level_sample_place(const tx_sampled_image *const sampled,
                                      const tx_wide_lookup *const lookup, const tx_level *const level,
                                      const tx_filter filter)
{
    tx_level_sample sample;
    place(sampled, lookup, level, filter, &sample);
    return sample;
}

static tx_wide complement(const tx_wide x)
{
    return tx_wide_subtract(tx_widen(1), x);
}

int32_t tx_level_samples_at_lod(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                                const tx_wide lod, tx_level_sample samples[2])
{
    const tx_sampler *const sampler = &sampled->sampler;
    const tx_level *const levels = sampled->texture->levels + sampled->base;
    const tx_wide clamped = tx_wide_clamp(lod, sampler->min_lod, sampler->max_lod);
    const tx_filter filter = clamped.hi > 0 ? sampler->min : sampler->mag;
    const tx_wide depth =
        tx_wide_clamp(clamped, 0, sampler->mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base);
    const int64_t level = tx_wide_floor(depth);
    const tx_wide fraction = tx_two_sum(depth.hi - (double)level, depth.lo);
    if (sampler->mip != TX_MIP_LINEAR || fraction.hi == 0) {
        place(sampled, lookup, &levels[level + tx_wide_less(tx_widen(0.5), fraction)], filter, &samples[0]);
        return 1;
    }
    for (int i = 0; i < 2; i++)
        place(sampled, lookup, &levels[level + i], filter, &samples[i]);
    samples[0].weight[0] = complement(fraction);
    samples[1].weight[0] = fraction;
    return 2;
}

/* Bit i of a tap's number picks the second texel on axis i. Returns false for a tap of zero weight. */
static bool locate_tap(const tx_level_sample *const sample, const int32_t tap, int64_t index[3])
{
    for (int i = 0; i < 3; i++) {
        const int32_t second = (tap >> i) & 1;
        if (second && sample->fraction[i].hi == 0)
            return false;
        index[i] = sample->index[i] + second;
    }
    return true;
}

/* The level sample's taps, in units. One of zero weight may be left out. */
static void load_taps(const tx_sampled_image *const sampled, const tx_level_sample *const sample,
                      double units[8][4])
{
    const tx_texture *const texture = sampled->texture;
    const tx_level *const level = sample->level;
    /* Off a cube, each axis wraps on its own, so the commonest texture needs only four wraps. */
    int32_t at[2][2];
    bool inside = texture->type == TX_TEXTURE_2D && texture->format == TX_FORMAT_RGBA8;
    for (int i = 0; i < 4 && inside; i++) {
        at[i / 2][i % 2] =
            tx_wrap_index(sampled->sampler.wrap[i / 2], sample->index[i / 2] + i % 2, level->size[i / 2]);
        inside = at[i / 2][i % 2] != TX_BORDER_INDEX;
    }
    for (int32_t tap = 0; tap < 4 && inside; tap++) {
        const uint8_t *const texel =
            level->texels + 4 * ((ptrdiff_t)at[1][tap / 2] * level->size[0] + at[0][tap % 2]);
        for (int c = 0; c < 4; c++)
            units[tap][c] = texel[c];
    }
    for (int32_t tap = 0; tap < 1 << sampled->axes && !inside; tap++) {
        int64_t index[3];
        if (locate_tap(sample, tap, index))
            tx_tap_load(sampled, level, index, units[tap]);
    }
}

void tx_level_samples_filter(const tx_sampled_image *const sampled, const tx_level_sample *const samples,
                             const int32_t count, double value[4], double peak[4])
{
    double sum[4] = {0}, largest[4] = {0};
    for (const tx_level_sample *sample = samples; sample < samples + count; sample++) {
        double units[8][4], weights[8];
        int32_t idle = 0; /* the axes whose second tap has no weight */
        load_taps(sampled, sample, units);
        weights[0] = sample->weight[0].hi * sample->weight[1].hi;
        for (int32_t i = 0; i < sampled->axes; i++) {
            const tx_wide fraction = sample->fraction[i];
            idle |= (fraction.hi == 0) << i;
            for (int32_t tap = 0; tap < 1 << i; tap++) {
                weights[tap + (1 << i)] = weights[tap] * fraction.hi;
                weights[tap] *= (1 - fraction.hi) - fraction.lo;
            }
        }
        for (int32_t tap = 0; tap < 1 << sampled->axes; tap++) {
            if (tap & idle)
                continue;
            for (int c = 0; c < 4; c++) {
                sum[c] += weights[tap] * units[tap][c];
                largest[c] = tx_max(largest[c], fabs(units[tap][c]));
            }
        }
    }
    for (int c = 0; c < 4; c++) {
        value[c] = sum[c] / sampled->scale[c];
        peak[c] = largest[c] / sampled->scale[c];
    }
}

/* Vulkan textures-texel-filtering, for the reduction modes MIN and MAX. */
void tx_level_samples_reduce(const tx_sampled_image *const sampled, const tx_level_sample *const samples,
                             const int32_t count, double value[4])
{
    const bool least = sampled->sampler.reduction == TX_TAPS_MIN;
    for (int32_t n = 0; n < count << sampled->axes; n++) {
        const tx_level_sample *const sample = &samples[n >> sampled->axes];
        int64_t index[3];
        double units[4];
        if (!locate_tap(sample, n & ((1 << sampled->axes) - 1), index))
            continue;
        tx_tap_load(sampled, sample->level, index, units);
        for (int c = 0; c < 4; c++)
            value[c] = n == 0 || isnan(value[c]) ? units[c] : (least ? tx_min : tx_max)(value[c], units[c]);
    }
    for (int c = 0; c < 4; c++)
        value[c] /= sampled->scale[c];
}

/* A tap's weight on one axis, times the level sample's `major` if it has one. */
static tx_wide exact_weight(const tx_level_sample *const sample, const int32_t axis, const bool second)
{
    if (sample->major == 0)
        return second ? sample->fraction[axis] : complement(sample->fraction[axis]);
    const double first_centre = (double)sample->index[axis] + 0.5 - sample->level->size[axis] / 2.0;
    return second ? tx_two_sum(sample->along[axis], -first_centre * sample->major)
                  : tx_two_sum((first_centre + 1) * sample->major, -sample->along[axis]);
}

void tx_level_samples_filter_exactly(const tx_sampled_image *const sampled,
                                     const tx_level_sample *const samples, const int32_t count,
                                     double value[4])
{
    /* Everything is tripled, so that a cube corner's thirds are exact too. */
    tx_sum sums[4] = {{0}};
    for (const tx_level_sample *sample = samples; sample < samples + count; sample++) {
        for (int32_t tap = 0; tap < 1 << sampled->axes; tap++) {
            int64_t index[3];
            if (!locate_tap(sample, tap, index))
                continue;
            tx_wide factors[5] = {sample->weight[0], sample->weight[1]};
            for (int32_t i = 0; i < sampled->axes; i++)
                factors[2 + i] = exact_weight(sample, i, (tap >> i) & 1);
            double units[3][4];
            const bool corner = tx_tap_load(sampled, sample->level, index, units[0]) == TX_TAP_CORNER;
            if (corner)
                tx_tap_load_corner(sampled, sample->level, index, units);
            for (int c = 0; c < 4; c++)
                for (int i = 0; i < (corner ? 3 : 1); i++)
                    tx_sum_add_product(&sums[c], (corner ? 1 : 3) * units[i][c], factors, 2 + sampled->axes);
        }
    }
    const double major_squared = samples->major == 0 ? 1 : samples->major * samples->major;
    for (int c = 0; c < 4; c++)
        value[c] = tx_sum_divide(&sums[c], tx_two_product(3 * sampled->scale[c], major_squared));
}
