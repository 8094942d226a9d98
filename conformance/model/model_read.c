/* A model's choice of levels, and the four operations. */
#include "model.h"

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
    const double power = model->fault.kind == TX_FAULT_LOG_LINEAR ? model->fault.amount : model->log_power;
    if (power == 0 || scale < 0x1p-60 || scale > 0x1p60)
        return log2(scale);
    int exponent;
    const double mantissa = frexp(pow(scale, power), &exponent);
    return (exponent - 2 + 2 * mantissa) / power;
}

/* Projects the directions at both ends of each gradient onto the first one's face, and subtracts. */
static void difference_on_face(const tx_view *const view, const tx_site *const site, tx_wide texels[2][3])
{
    const double from[3] = {site->coord[0].hi, site->coord[1].hi, site->coord[2].hi};
    const int32_t *const axis = tx_cube_frames[tx_cube_face(from)].axis;
    const double half_size = view->texture->levels[view->base].size[0] / 2.0;
    for (int d = 0; d < 2; d++)
        for (int i = 0; i < 2; i++) {
            const double to = (from[axis[i]] + site->gradient[d][axis[i]].hi) /
                              (from[axis[2]] + site->gradient[d][axis[2]].hi);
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

static double lod_from_gradients(const tx_model *const model, const tx_view *const view,
                                 const tx_site *const site, choice *const out)
{
    const tx_fault *const fault = &model->fault;
    const double limit = tx_min(view->sampler.max_anisotropy,
                                model->most_anisotropy ? (double)model->most_anisotropy : INFINITY);
    if (fault->kind == TX_FAULT_GRADIENTS_IGNORED && (fault->which == 1) == (limit > 1))
        return -INFINITY;
    tx_wide texels[2][3];
    tx_site_gradients(view, site, texels);
    if (model->cube_differences && view->texture->type == TX_TEXTURE_CUBE)
        difference_on_face(view, site, texels);
    const bool unprojected =
        fault->kind == TX_FAULT_CUBE_UNPROJECTED && view->texture->type == TX_TEXTURE_CUBE;
    for (int i = 0; i < 6 && unprojected; i++)
        texels[i / 3][i % 3] =
            tx_widen(site->gradient[i / 3][i % 3].hi * view->texture->levels[view->base].size[0] / 2);
    double scale = scale_by(fault->kind == TX_FAULT_LOD_FORMULA || unprojected ? (tx_scale_rule)fault->to
                                                                               : model->scale_rule,
                            texels);
    const double longer = scale_by(TX_SCALE_LONGER, texels), shorter = scale_by(TX_SCALE_SHORTER, texels);
    if (longer == 0 && fault->kind == TX_FAULT_ZERO_GRADIENT)
        return TX_MAX_LEVELS;
    if (limit > 1 && longer > 0) {
        const double ratio = longer >= shorter * limit ? limit : longer / shorter,
                     degree = model->whole_anisotropy ? exp2(ceil(log2(ratio))) : ratio;
        out->taps = fault->kind == TX_FAULT_ANISOTROPY_ONE_TAP ? 1 : (int32_t)ceil(degree);
        out->major = longer > scale_by(TX_SCALE_X_ONLY, texels);
        scale = fault->kind == TX_FAULT_ANISOTROPY_UNLIMITED ? exp2(floor(log2(shorter))) : scale / degree;
        if (fault->kind == TX_FAULT_ANISOTROPY_BASE_LEVEL)
            scale = tx_min(scale, 1);
    }
    return logarithm(model, scale) + (fault->kind == TX_FAULT_LOD_OF_LEVEL_ZERO ? view->base : 0);
}

static double total_bias(const tx_model *const model, const double samplers, const double shaders)
{
    const double limit = model->limits.max_lod_bias > 0 && model->fault.kind != TX_FAULT_BIAS_UNCLAMPED
                             ? model->limits.max_lod_bias
                             : INFINITY;
    if (model->clamps_each_bias)
        return tx_clamp(samplers, -limit, limit) + tx_clamp(shaders, -limit, limit);
    return tx_clamp(samplers + shaders, -limit, limit);
}

static choice choose(const tx_model *const model, const tx_view *const view, const tx_site *const site)
{
    const tx_fault *const fault = &model->fault;
    const tx_sampler *const sampler = &view->sampler;
    choice chosen = {.taps = 1};
    double unbiased = site->has_gradients ? lod_from_gradients(model, view, site, &chosen) : site->lod;
    if (fault->kind == TX_FAULT_LOD_OFFSET && (fault->which != 1 || site->has_gradients))
        unbiased += fault->amount;
    const double bias = total_bias(
        model, sampler->lod_bias,
        fault->kind == TX_FAULT_STATE_IGNORED && fault->which == TX_STATE_SHADER_BIAS ? 0 : site->bias);
    chosen.lod = unbiased + bias;
    chosen.clamped = fault->kind == TX_FAULT_CLAMP_BEFORE_BIAS
                         ? tx_clamp(unbiased, sampler->min_lod, sampler->max_lod) + bias
                         : tx_clamp(chosen.lod, sampler->min_lod, sampler->max_lod);
    return chosen;
}

/* The level below the base, with the mip weight as its fraction. */
static double depth_of(const tx_model *const model, const tx_view *const view, const double lod)
{
    const tx_fault *const fault = &model->fault;
    const double exact = tx_clamp(lod, 0, view->sampler.mip == TX_MIP_NONE ? 0 : view->last - view->base),
                 whole = floor(exact);
    const tx_precision precision = fault->kind == TX_FAULT_MIP_BITS
                                       ? (tx_precision){(int32_t)fault->amount, TX_ROUND_NEAREST}
                                       : model->path.mip;
    double weight = tx_quantise(exact - whole, precision);
    if (view->sampler.mip == TX_MIP_NEAREST)
        return whole + (fault->kind != TX_FAULT_MIP_FLOOR && (model->ties_up ? weight >= 0.5 : weight > 0.5));
    if (model->whole_anisotropy && view->sampler.max_anisotropy > 1)
        return whole;
    if (model->mip_over_less_one)
        weight = tx_min(1, weight / (1 - ldexp(1, -precision.bits)));
    const double slope = fault->kind == TX_FAULT_MIP_SLOPE ? fault->amount : model->mip_slope;
    if (slope != 0 && weight > 0 && view->read.operation == TX_OP_SAMPLE)
        weight = tx_clamp(0.5 + slope * (weight - 0.5), 0, 1);
    return whole + weight;
}

static bool magnifies(const tx_model *const model, const tx_sampler *const sampler, const double lod)
{
    const bool as_old_gl = model->magnifies_to_half && sampler->mag == TX_FILTER_LINEAR &&
                           sampler->min == TX_FILTER_NEAREST && sampler->mip != TX_MIP_NONE;
    return lod <= (as_old_gl || model->fault.kind == TX_FAULT_MAGNIFIES_TO_HALF ? 0.5 : 0);
}

static void sample(const tx_model *const model, const tx_view *const view, const tx_site *const site,
                   double value[4])
{
    const choice chosen = choose(model, view, site);
    const bool magnified = magnifies(model, &view->sampler, chosen.clamped);
    const double depth = magnified ? 0 : depth_of(model, view, chosen.clamped), weight = depth - floor(depth);
    tx_filter filter = magnified ? view->sampler.mag : view->sampler.min;
    if (model->fault.kind == TX_FAULT_ANISOTROPY_ONE_TAP && view->sampler.max_anisotropy > 1)
        filter = (tx_filter)model->fault.to;
    const tx_level *const level = &view->texture->levels[view->base + tx_floor(depth)];
    for (int32_t tap = 1; tap <= chosen.taps; tap++) {
        double coord[3], fine[4], coarse[4];
        for (int i = 0; i < 3; i++) {
            const double step = chosen.taps > 1 && (i < view->axes || view->texture->type == TX_TEXTURE_CUBE)
                                    ? (double)tap / (chosen.taps + 1) - 0.5
                                    : 0;
            coord[i] =
                site->coord[i].hi + step * tx_clamp(site->gradient[chosen.major][i].hi, -0x1p24, 0x1p24);
        }
        const tx_model_point point = tx_model_locate(model, view, coord);
        tx_model_filter(model, view, level, &point, filter, fine);
        if (weight > 0) {
            tx_model_filter(model, view, level + 1, &point, filter, coarse);
            tx_model_mix(model, view, fine, coarse, weight);
        }
        tx_model_finish(model, view, fine);
        for (int c = 0; c < 4; c++)
            value[c] += fine[c] / chosen.taps;
    }
}

/* As on a real device, texact's shader picks and blends the levels, and only the four reads are the model's.
 */
static void sample_rip(const tx_model *const model, const tx_view *const view, const tx_site *const site,
                       const tx_model_point *const point, double value[4])
{
    tx_patch patches[4];
    tx_filter filter;
    const int32_t count = tx_site_rip_patches(view, site, patches, &filter);
    for (int32_t i = 0; i < count; i++) {
        double read[4];
        tx_model_filter(model, view, patches[i].level, point, filter, read);
        tx_model_finish(model, view, read);
        for (int c = 0; c < 4; c++)
            value[c] += patches[i].weight[0].hi * patches[i].weight[1].hi * read[c];
    }
}

void tx_model_read(const void *const context, const tx_view *const view, const tx_site *const site,
                   double value[4])
{
    const tx_model *const model = context;
    const tx_model_point point = tx_model_locate(
        model, view, (const double[3]){site->coord[0].hi, site->coord[1].hi, site->coord[2].hi});
    memset(value, 0, 4 * sizeof *value);
    if (view->read.operation == TX_OP_QUERY_LOD) {
        const choice chosen = choose(model, view, site);
        tx_view endless = *view;
        endless.last = 1000;
        value[0] =
            depth_of(model, model->fault.kind == TX_FAULT_QUERY_UNCLAMPED ? &endless : view, chosen.clamped);
        value[1] = tx_quantise(chosen.lod, model->path.mip);
    } else if (view->read.operation == TX_OP_GATHER) {
        tx_model_gather(model, view, &point, value);
    } else if (view->read.operation == TX_OP_FETCH) {
        int64_t index[3];
        const tx_level *const level = tx_site_fetch_address(view, site, index);
        if (!level)
            return;
        tx_model_tap(model, view, level, index, value);
        tx_model_finish(model, view, value);
    } else if (view->sampler.mip == TX_MIP_RIP) {
        sample_rip(model, view, site, &point, value);
    } else {
        sample(model, view, site, value);
    }
}
