/* The operations on one lookup. */
#include "reference/stages/lookup.h"

int32_t tx_lookup_rip_levels(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                             tx_level_sample samples[4], tx_filter *const filter)
{
    const tx_texture *const texture = sampled->texture;
    tx_wide lods[2], weights[2][2];
    int64_t first[2];
    bool minified = false;
    tx_lookup_rip_lods(sampled, lookup, lods);
    for (int i = 0; i < 2; i++) {
        const tx_wide clamped = tx_wide_clamp(lods[i], sampled->sampler.min_lod, sampled->sampler.max_lod);
        const int32_t last = tx_imin(sampled->last, texture->rip_count[i] - 1),
                      base = tx_imin(sampled->base, last);
        const tx_wide depth = tx_wide_clamp(clamped, 0, last - base);
        const int64_t whole = tx_wide_floor(depth);
        minified = minified || clamped.hi > 0;
        first[i] = base + whole;
        weights[i][1] = tx_two_sum(depth.hi - (double)whole, depth.lo);
        weights[i][0] = tx_wide_subtract(tx_widen(1), weights[i][1]);
    }
    *filter = minified ? sampled->sampler.min : sampled->sampler.mag;
    int32_t count = 0;
    for (int j = 0; j < 2 && weights[1][j].hi != 0; j++)
        for (int i = 0; i < 2 && weights[0][i].hi != 0; i++) {
            const tx_level *const level =
                &texture->rip[(first[1] + j) * texture->rip_count[0] + first[0] + i];
            samples[count] = tx_level_sample_place(sampled, lookup, level, *filter);
            samples[count].weight[0] = weights[0][i];
            samples[count++].weight[1] = weights[1][j];
        }
    return count;
}

static int32_t select_levels(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                             const bool precise, tx_level_sample samples[4])
{
    tx_filter filter;
    if (sampled->sampler.mip == TX_MIP_RIP)
        return tx_lookup_rip_levels(sampled, lookup, samples, &filter);
    return tx_level_samples_at_lod(
        sampled, lookup, tx_uses_lod(sampled) ? tx_lookup_lod(sampled, lookup, precise) : tx_widen(0),
        samples);
}

/* Binary64 decides nearly every lookup. Only a result within its error of a rounding boundary, as after
 * cancellation or on a tie, is worked out exactly. */
static void sample(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup, double value[4])
{
    if (lookup->has_gradients && tx_sampler_is_anisotropic(&sampled->sampler)) {
        tx_lookup_sample_footprint(sampled, lookup, value);
        return;
    }
    tx_level_sample samples[4];
    if (sampled->sampler.reduction != TX_TAPS_MEAN) {
        tx_level_samples_reduce(sampled, samples, select_levels(sampled, lookup, true, samples), value);
        return;
    }
    double peak[4];
    tx_level_samples_filter(sampled, samples, select_levels(sampled, lookup, false, samples), value, peak);
    for (int c = 0; c < 4; c++) {
        const double error = 4 * TX_LOD_ERROR * peak[c];
        if ((float)(value[c] - error) != (float)(value[c] + error)) {
            tx_level_samples_filter_exactly(sampled, samples, select_levels(sampled, lookup, true, samples),
                                            value);
            return;
        }
    }
}

void tx_lookup_sample(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                      double value[4])
{
    sample(sampled, lookup, value);
    tx_swizzle_apply(sampled, value);
}

bool tx_lookup_query_extent(const tx_sampled_image *const sampled, const double lod, double value[4])
{
    const tx_texture *const texture = sampled->texture;
    const int32_t levels = sampled->last - sampled->base + 1;
    value[0] = value[1] = value[2] = value[3] = 0;
    if (sampled->read.operation == TX_OP_QUERY_LEVELS) {
        value[0] = levels;
        return true;
    }
    if (!(lod >= 0 && lod < levels))
        return false;
    const int32_t *const size = texture->levels[sampled->base + tx_floor(lod)].size;
    for (int32_t i = 0; i < sampled->axes; i++)
        value[i] = size[i];
    if (tx_texture_is_flat_array(texture->type) || texture->type == TX_TEXTURE_CUBE_ARRAY)
        value[sampled->axes] = sampled->cube ? size[2] / 6.0 : size[2];
    return true;
}

void tx_lookup_query_lod(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                         double value[4])
{
    const tx_sampler *const sampler = &sampled->sampler;
    const tx_wide lod = tx_lookup_lod(sampled, lookup, true);
    const tx_wide depth = tx_wide_clamp(tx_wide_clamp(lod, sampler->min_lod, sampler->max_lod), 0,
                                        sampler->mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base);
    const double whole = (double)tx_wide_floor(depth);
    value[0] = sampler->mip == TX_MIP_NEAREST ? whole + tx_wide_less(tx_widen(whole + 0.5), depth)
                                              : tx_wide_narrow(depth);
    value[1] = tx_wide_narrow(lod);
    value[2] = value[3] = 0;
}

static void gather(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup, double value[4])
{
    const tx_level_sample sample =
        tx_level_sample_place(sampled, lookup, &sampled->texture->levels[sampled->base], TX_FILTER_LINEAR);
    const int32_t c = sampled->read.component;
    for (int i = 0; i < 4; i++) {
        const int64_t index[3] = {sample.index[0] + (i == 1 || i == 2), sample.index[1] + (i < 2),
                                  sample.index[2]};
        double units[3][4];
        if (tx_tap_load(sampled, sample.level, index, units[0]) != TX_TAP_CORNER) {
            value[i] = units[0][c] / sampled->scale[c];
            continue;
        }
        tx_sum sum = {0};
        tx_tap_load_corner(sampled, sample.level, index, units);
        for (int k = 0; k < 3; k++)
            tx_sum_add_product(&sum, units[k][c], NULL, 0);
        value[i] = tx_sum_divide(&sum, tx_widen(3 * sampled->scale[c]));
    }
}

static void fetch(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup, double value[4])
{
    int64_t index[3];
    const tx_level *const level = tx_fetch_address(
        sampled, (const double[3]){lookup->coord[0].hi, lookup->coord[1].hi, lookup->coord[2].hi},
        lookup->lod, index);
    if (!level)
        return;
    tx_tap_load(sampled, level, index, value);
    for (int c = 0; c < 4; c++)
        value[c] /= sampled->scale[c];
    tx_swizzle_apply(sampled, value);
}

void tx_lookup_evaluate(const tx_sampled_image *sampled, const tx_lookup *const given, float out[4])
{
    tx_sampled_image compared;
    if (sampled->sampler.compare) {
        compared = tx_sampled_image_compared(sampled, given->reference);
        sampled = &compared;
    }
    const tx_wide_lookup lookup = tx_lookup_widen(sampled, given);
    double value[4] = {0};
    switch (sampled->read.operation) {
    case TX_OP_SAMPLE:
        tx_lookup_sample(sampled, &lookup, value);
        break;
    case TX_OP_FETCH:
        fetch(sampled, &lookup, value);
        break;
    case TX_OP_GATHER:
        gather(sampled, &lookup, value);
        tx_swizzle_apply(sampled, value);
        break;
    case TX_OP_QUERY_LOD:
        tx_lookup_query_lod(sampled, &lookup, value);
        break;
    default:
        tx_lookup_query_extent(sampled, lookup.lod, value);
    }
    for (int c = 0; c < 4; c++)
        out[c] = tx_round_float(value[c]);
}
