/* A model's choice of levels, and the operations. */
#include "conformance/model/model_stages.h"

#include <string.h>

static double scale_by(const tx_scale_rule rule, tx_wide texels[2][3])
{
    double lengths[2], by_axis = 0;
    for (int d = 0; d < 2; d++)
        lengths[d] = sqrt(texels[d][0].hi * texels[d][0].hi + texels[d][1].hi * texels[d][1].hi +
                          texels[d][2].hi * texels[d][2].hi);
    for (int i = 0; i < 3; i++)
        by_axis += tx_max(fabs(texels[0][i].hi), fabs(texels[1][i].hi));
    switch (rule) {
    case TX_SCALE_LONGER:
        return tx_max(lengths[0], lengths[1]);
    case TX_SCALE_ROOT2_SUM:
        return sqrt(2 * tx_scale_squared(TX_LOD_COMPONENT_SUM, texels).hi);
    case TX_SCALE_AXIS_SUM:
        return by_axis;
    case TX_SCALE_SHORTER:
        return tx_min(lengths[0], lengths[1]);
    case TX_SCALE_X_ONLY:
        return lengths[0];
    default:
        return sqrt(tx_scale_squared((tx_lod_formula)rule, texels).hi);
    }
}

static double logarithm(const tx_model *const model, const double scale)
{
    const double power = tx_model_has(model, TX_FAULT_LOG_LINEAR)
                             ? tx_model_fault(model, TX_FAULT_LOG_LINEAR)->amount
                             : model->log_power;
    if (power == 0 || scale < 0x1p-60 || scale > 0x1p60)
        return log2(scale);
    int exponent;
    const double mantissa = frexp(pow(scale, power), &exponent);
    return (exponent - 2 + 2 * mantissa) / power;
}

/* Projects the directions at both ends of each gradient onto the first one's face, and subtracts. */
static void difference_on_face(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                               tx_wide texels[2][3])
{
    const double from[3] = {lookup->coord[0].hi, lookup->coord[1].hi, lookup->coord[2].hi};
    const int32_t *const axis = tx_cube_frames[tx_cube_face(from)].axis;
    const double half_size = sampled->texture->levels[sampled->base].size[0] / 2.0;
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < 2; i++) {
            const double to = (from[axis[i]] + lookup->gradient[d][axis[i]].hi) /
                              (from[axis[2]] + lookup->gradient[d][axis[2]].hi);
            if (isfinite(to))
                texels[d][i] = tx_widen(half_size * (to - from[axis[i]] / from[axis[2]]));
        }
}

typedef struct choice {
    double lod; /* biased, not clamped */
    double clamped;
    int32_t taps; /* along gradient `major` */
    int32_t major;
} choice;

static double lod_from_gradients(const tx_model *const model, const tx_sampled_image *const sampled,
                                 const tx_wide_lookup *const lookup, choice *const out)
{
    const double limit = tx_min(sampled->sampler.max_anisotropy,
                                model->most_anisotropy ? (double)model->most_anisotropy : INFINITY);
    if (tx_model_has(model, TX_FAULT_GRADIENTS_IGNORED) &&
        (tx_model_fault(model, TX_FAULT_GRADIENTS_IGNORED)->which == 1) == (limit > 1))
        return -INFINITY;
    tx_wide texels[2][3];
    tx_wide_lookup seen = *lookup;
    for (int d = 0; d < 2 && tx_model_has(model, TX_FAULT_GRADIENT_AXIS); d++)
        seen.gradient[d][tx_model_fault(model, TX_FAULT_GRADIENT_AXIS)->which] = tx_widen(0);
    tx_lookup_gradients(sampled, &seen, texels);
    if (model->cube_differences && sampled->cube)
        difference_on_face(sampled, lookup, texels);
    const bool unprojected = tx_model_has(model, TX_FAULT_CUBE_UNPROJECTED) && sampled->cube;
    if (unprojected)
        for (int i = 0; i < 6; i++)
            texels[i / 3][i % 3] = tx_widen(lookup->gradient[i / 3][i % 3].hi *
                                            sampled->texture->levels[sampled->base].size[0] / 2);
    const tx_fault *const misruled =
        tx_model_fault(model, unprojected ? TX_FAULT_CUBE_UNPROJECTED : TX_FAULT_LOD_FORMULA);
    double scale = scale_by(misruled->kind ? (tx_scale_rule)misruled->to : model->scale_rule, texels);
    const double longer = scale_by(TX_SCALE_LONGER, texels), shorter = scale_by(TX_SCALE_SHORTER, texels);
    if (longer == 0 && tx_model_has(model, TX_FAULT_ZERO_GRADIENT))
        return TX_MAX_LEVELS;
    if (limit > 1 && longer > 0) {
        const double ratio = longer >= shorter * limit ? limit : longer / shorter,
                     degree = model->whole_anisotropy ? exp2(ceil(log2(ratio))) : ratio;
        out->taps = tx_model_has(model, TX_FAULT_ANISOTROPY_ONE_TAP) ? 1 : (int32_t)ceil(degree);
        out->major = longer > scale_by(TX_SCALE_X_ONLY, texels);
        scale =
            tx_model_has(model, TX_FAULT_ANISOTROPY_UNLIMITED) ? exp2(floor(log2(shorter))) : scale / degree;
        if (tx_model_has(model, TX_FAULT_ANISOTROPY_BASE_LEVEL))
            scale = tx_min(scale, 1);
    }
    return logarithm(model, scale) + (tx_model_has(model, TX_FAULT_LOD_OF_LEVEL_ZERO) ? sampled->base : 0);
}

static double total_bias(const tx_model *const model, const double samplers, const double shaders)
{
    const double limit = model->limits.max_lod_bias > 0 && !tx_model_has(model, TX_FAULT_BIAS_UNCLAMPED)
                             ? model->limits.max_lod_bias
                             : INFINITY;
    if (model->clamps_each_bias)
        return tx_clamp(samplers, -limit, limit) + tx_clamp(shaders, -limit, limit);
    return tx_clamp(samplers + shaders, -limit, limit);
}

static choice choose(const tx_model *const model, const tx_sampled_image *const sampled,
                     const tx_wide_lookup *const lookup)
{
    const tx_sampler *const sampler = &sampled->sampler;
    choice chosen = {.taps = 1};
    double unbiased =
        lookup->has_gradients ? lod_from_gradients(model, sampled, lookup, &chosen) : lookup->lod;
    if (tx_model_has(model, TX_FAULT_LOD_OFFSET) &&
        (tx_model_fault(model, TX_FAULT_LOD_OFFSET)->which != 1 || lookup->has_gradients))
        unbiased += tx_model_fault(model, TX_FAULT_LOD_OFFSET)->amount;
    const double bias =
        total_bias(model, sampler->lod_bias,
                   tx_model_has(model, TX_FAULT_STATE_IGNORED) &&
                           tx_model_fault(model, TX_FAULT_STATE_IGNORED)->which == TX_STATE_SHADER_BIAS
                       ? 0
                       : lookup->bias);
    chosen.lod = unbiased + bias;
    if (model->invents_lod && sampled->read.operation == TX_OP_SAMPLE && sampler->max_anisotropy <= 1)
        chosen.lod = floor(lookup->has_gradients ? 2 * chosen.lod : chosen.lod);
    chosen.clamped = tx_model_has(model, TX_FAULT_CLAMP_BEFORE_BIAS)
                         ? tx_clamp(unbiased, sampler->min_lod, sampler->max_lod) + bias
                         : tx_clamp(chosen.lod, sampler->min_lod, sampler->max_lod);
    return chosen;
}

/* The level below the base, with the mip weight as its fraction. */
static double depth_of(const tx_model *const model, const tx_sampled_image *const sampled, const double lod)
{
    const double exact = tx_clamp(lod, 0,
                                  sampled->sampler.mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base),
                 whole = floor(exact);
    const tx_precision precision =
        tx_model_has(model, TX_FAULT_MIP_BITS)
            ? (tx_precision){(int32_t)tx_model_fault(model, TX_FAULT_MIP_BITS)->amount, TX_ROUND_NEAREST}
            : model->path.mip;
    double weight = tx_quantise(exact - whole, precision);
    if (sampled->sampler.mip == TX_MIP_NEAREST)
        return whole +
               (!tx_model_has(model, TX_FAULT_MIP_FLOOR) && (model->ties_up ? weight >= 0.5 : weight > 0.5));
    if (model->whole_anisotropy && sampled->sampler.max_anisotropy > 1)
        return whole;
    if (model->mip_over_less_one)
        weight = tx_min(1, weight / (1 - ldexp(1, -precision.bits)));
    const double slope = tx_model_has(model, TX_FAULT_MIP_SLOPE)
                             ? tx_model_fault(model, TX_FAULT_MIP_SLOPE)->amount
                             : model->mip_slope;
    if (slope != 0 && weight > 0 && sampled->read.operation == TX_OP_SAMPLE)
        weight = tx_clamp(0.5 + slope * (weight - 0.5), 0, 1);
    return whole + weight;
}

static bool magnifies(const tx_model *const model, const tx_sampler *const sampler, const double lod)
{
    const bool as_old_gl = model->magnifies_to_half && sampler->mag == TX_FILTER_LINEAR &&
                           sampler->min == TX_FILTER_NEAREST && sampler->mip != TX_MIP_NONE;
    return lod <= (as_old_gl || tx_model_has(model, TX_FAULT_MAGNIFIES_TO_HALF) ? 0.5 : 0);
}

static void filter_second_level(const tx_model *const model, const tx_sampled_image *const sampled,
                                const tx_level *const level, const tx_model_point *const point,
                                const tx_filter filter, double value[4])
{
    const tx_fault *const scaled = tx_model_fault(model, TX_FAULT_OFFSET_SCALED);
    if (scaled->which != 1) {
        tx_model_filter(model, sampled, level, point, filter, value);
        return;
    }
    tx_sampled_image moved = *sampled;
    for (int i = 0; i < 3; i++)
        moved.read.offset[i] *= (int32_t)scaled->amount;
    tx_model_filter(model, &moved, level, point, filter, value);
}

static void sample(const tx_model *const model, const tx_sampled_image *const sampled,
                   const tx_wide_lookup *const lookup, double value[4])
{
    const choice chosen = choose(model, sampled, lookup);
    const bool magnified = magnifies(model, &sampled->sampler, chosen.clamped);
    const double depth = magnified ? 0 : depth_of(model, sampled, chosen.clamped),
                 weight = depth - floor(depth);
    tx_filter filter = magnified ? sampled->sampler.mag : sampled->sampler.min;
    if (tx_model_has(model, TX_FAULT_ANISOTROPY_ONE_TAP) && sampled->sampler.max_anisotropy > 1)
        filter = (tx_filter)tx_model_fault(model, TX_FAULT_ANISOTROPY_ONE_TAP)->to;
    const tx_level *const level = &sampled->texture->levels[sampled->base + tx_floor(depth)];
    for (int32_t tap = 1; tap <= chosen.taps; tap++) {
        double coord[3], fine[4], coarse[4];
        for (int i = 0; i < 3; i++) {
            const double step = chosen.taps > 1 && (i < sampled->axes || sampled->cube)
                                    ? (double)tap / (chosen.taps + 1) - 0.5
                                    : 0;
            coord[i] =
                lookup->coord[i].hi + step * tx_clamp(lookup->gradient[chosen.major][i].hi, -0x1p24, 0x1p24);
        }
        const tx_model_point point = tx_model_locate(model, sampled, coord, lookup->cube);
        tx_model_filter(model, sampled, level, &point, filter, fine);
        if (weight > 0) {
            filter_second_level(model, sampled, level + 1, &point, filter, coarse);
            tx_model_mix(model, sampled, fine, coarse, weight);
        }
        tx_model_finish(model, sampled, fine);
        for (int c = 0; c < 4; c++)
            value[c] += fine[c] / chosen.taps;
    }
    for (int c = 0; c < 3 &&
                    (tx_model_has(model, TX_FAULT_PREMULTIPLIED_LATE) ||
                     tx_model_has(model, TX_FAULT_PREMULTIPLIED_TWICE)) &&
                    !tx_format_is_integer(sampled->texture->format);
         c++)
        value[c] *= value[3];
    const tx_fault *const gain = tx_model_fault(model, TX_FAULT_FILTER_GAIN);
    if (gain->kind && filter == TX_FILTER_LINEAR &&
        (int32_t)tx_family_of(sampled->texture->format) == gain->which)
        for (int32_t c = 0; c < tx_format_describe(sampled->texture->format)->channels; c++)
            value[c] *= gain->amount;
}

/* As on a real device, texact's shader picks and blends the levels, and only the four reads are the model's.
 */
static void sample_rip(const tx_model *const model, const tx_sampled_image *const sampled,
                       const tx_wide_lookup *const lookup, const tx_model_point *const point, double value[4])
{
    tx_level_sample samples[4];
    tx_filter filter;
    const int32_t count = tx_lookup_rip_levels(sampled, lookup, samples, &filter);
    for (int32_t i = 0; i < count; i++) {
        double read[4];
        tx_model_filter(model, sampled, samples[i].level, point, filter, read);
        tx_model_finish(model, sampled, read);
        for (int c = 0; c < 4; c++)
            value[c] += samples[i].weight[0].hi * samples[i].weight[1].hi * read[c];
    }
}

void tx_model_read(const void *const context, const tx_sampled_image *const sampled,
                   const tx_wide_lookup *const lookup, double value[4])
{
    const tx_model *const model = context;
    const double coord[3] = {lookup->coord[0].hi, lookup->coord[1].hi, lookup->coord[2].hi};
    memset(value, 0, 4 * sizeof *value);
    if (sampled->read.operation == TX_OP_QUERY_LOD) {
        const choice chosen = choose(model, sampled, lookup);
        tx_sampled_image endless = *sampled;
        endless.last = 1000;
        value[0] = depth_of(model, tx_model_has(model, TX_FAULT_QUERY_UNCLAMPED) ? &endless : sampled,
                            chosen.clamped);
        value[1] = tx_quantise(chosen.lod, model->path.mip);
    } else if (sampled->read.operation > TX_OP_QUERY_LOD) {
        tx_lookup_query_extent(sampled, tx_model_has(model, TX_FAULT_SIZE_OF_BASE) ? 0 : lookup->lod, value);
    } else if (sampled->read.operation == TX_OP_GATHER) {
        const tx_model_point point = tx_model_locate(model, sampled, coord, lookup->cube);
        tx_model_gather(model, sampled, &point, value);
    } else if (sampled->read.operation == TX_OP_FETCH) {
        int64_t index[3];
        const tx_level *const level = tx_fetch_address(sampled, coord, lookup->lod, index);
        if (!level)
            return;
        tx_model_tap(model, sampled, level, index, value);
        tx_model_finish(model, sampled, value);
    } else if (sampled->sampler.mip == TX_MIP_RIP) {
        const tx_model_point point = tx_model_locate(model, sampled, coord, lookup->cube);
        sample_rip(model, sampled, lookup, &point, value);
    } else {
        sample(model, sampled, lookup, value);
    }
    tx_swizzle_apply(sampled, value);
    if (model->limits.min_max_of_red_only && sampled->sampler.reduction)
        value[1] = value[2] = value[3] = NAN;
}
