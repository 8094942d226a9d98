/* A model's addressing and filtering within one level. */
#include "conformance/model/model_stages.h"

#include <string.h>

tx_model_point tx_model_locate(const tx_model *const model, const tx_sampled_image *const sampled,
                               const double coord[3], const double cube)
{
    const int32_t *const size = sampled->texture->levels[sampled->base].size;
    tx_model_point point = {{coord[0], coord[1], coord[2]}, 0};
    if (sampled->sampler.unnormalized)
        for (int i = 0; i < 2; i++)
            point.coord[i] /= size[i];
    if (tx_texture_is_flat_array(sampled->texture->type)) {
        const double layer = tx_model_has(model, TX_FAULT_LAYER_FLOOR) ? floor(coord[2])
                             : model->ties_up                          ? floor(coord[2] + 0.5)
                                                                       : coord[2];
        const int32_t layers = size[2];
        point.layer =
            tx_array_layer(tx_model_has(model, TX_FAULT_LAYER_SCALED) ? coord[2] * layers : layer, layers);
    }
    if (!sampled->cube)
        return point;
    point.layer = tx_cube_face(coord);
    for (int32_t axis = 1; axis >= 0 && model->faces_x_first; axis--)
        if (fabs(coord[axis]) == fabs(coord[point.layer / 2]))
            point.layer = 2 * axis + (coord[axis] < 0);
    const tx_cube_frame *const frame = &tx_cube_frames[point.layer];
    for (int i = 0; i < 2; i++)
        point.coord[i] =
            0.5 + 0.5 * frame->sign[i] * coord[frame->axis[i]] / tx_max(fabs(coord[frame->axis[2]]), DBL_MIN);
    if (tx_model_has(model, TX_FAULT_CUBE_FLIP) &&
        tx_model_fault(model, TX_FAULT_CUBE_FLIP)->which == point.layer)
        point.coord[1] = 1 - point.coord[1];
    if (!tx_model_has(model, TX_FAULT_FIRST_CUBE))
        point.layer += (int64_t)6 * tx_array_layer(model->ties_up ? floor(cube + 0.5) : cube, size[2] / 6);
    return point;
}

static bool acts_on_axis(const tx_fault *const fault, const int32_t axis)
{
    return fault->kind != TX_FAULT_NONE && (fault->which == TX_EVERY || fault->which == axis);
}

static bool in_region(const tx_region region, const tx_wrap wrap, const double s, const double u)
{
    const bool mirrored =
        wrap == TX_WRAP_MIRRORED_REPEAT ? tx_floor(s) & 1 : wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE && s < 0;
    if (region == TX_REGION_MIRRORED_CENTRES)
        return mirrored && fabs(u - floor(u) - 0.5) <= 0x1p-22 * fabs(u);
    return region == TX_REGION_ALL || (region == TX_REGION_NEGATIVE ? s < 0 : mirrored);
}

/* In texels, before any snapping. */
static double position(const tx_model *const model, const tx_sampled_image *const sampled,
                       const tx_level *const level, const int32_t axis, double s)
{
    const tx_wrap wrap = sampled->seamless ? TX_WRAP_CLAMP_TO_EDGE : sampled->sampler.wrap[axis];
    const double size = level->size[axis], original = s;
    if (tx_model_has(model, TX_FAULT_COORD_BITS))
        s = tx_quantise(
            s, (tx_precision){(int32_t)tx_model_fault(model, TX_FAULT_COORD_BITS)->amount, TX_ROUND_DOWN});
    if (model->path.wraps_first && sampled->read.offset[axis] == 0) {
        if (wrap == TX_WRAP_REPEAT)
            s = (float)(s - floor(s));
        if (wrap == TX_WRAP_MIRRORED_REPEAT && sampled->read.operation != TX_OP_GATHER)
            s = (float)fabs(s - 2 * rint(s / 2));
    }
    double u = model->path.float_position ? (float)((float)s * size) : s * size;
    const tx_fault *const shift = tx_model_fault(model, TX_FAULT_SHIFT);
    if (acts_on_axis(shift, axis) && in_region((tx_region)shift->from, wrap, original, (float)u))
        u += shift->amount;
    const tx_fault *const footprint_shift = tx_model_fault(model, TX_FAULT_FOOTPRINT_SHIFT);
    if (acts_on_axis(footprint_shift, axis) && sampled->sampler.max_anisotropy > 1)
        u += footprint_shift->amount * size / sampled->texture->levels[sampled->base].size[axis];
    if (tx_model_has(model, TX_FAULT_FAR_MIRROR) && wrap == TX_WRAP_MIRRORED_REPEAT &&
        fabs((double)sampled->read.offset[axis]) >= size)
        u += 1;
    if (sampled->cube && model->cube_bits)
        u = tx_quantise(u, (tx_precision){model->cube_bits, TX_ROUND_DOWN});
    return sampled->cube ? tx_clamp(u, 0, size) : u + sampled->read.offset[axis];
}

static void place_linear(const tx_model *const model, const tx_sampled_image *const sampled,
                         const tx_level *const level, const tx_model_point *const point,
                         const tx_precision precision, int64_t first[3], double weight[3])
{
    first[0] = first[1] = 0;
    first[2] = point->layer;
    for (int32_t i = 0; i < sampled->axes; i++) {
        const double u = tx_quantise(position(model, sampled, level, i, point->coord[i]), precision) - 0.5;
        const double centred = model->path.float_position ? (float)u : u;
        first[i] = tx_floor(centred);
        weight[i] = centred - (double)first[i];
    }
}

static void sum_products(const tx_model *const model, const int32_t axes, const double weight[3],
                         double taps[8][4], double value[4])
{
    const bool floats = model->path.arithmetic == TX_ARITHMETIC_FLOAT_PRODUCTS;
    double so_far = 0;
    memset(value, 0, 4 * sizeof *value);
    for (int32_t tap = 0; tap < 1 << axes; tap++) {
        double product = 1;
        for (int32_t i = 0; i < axes; i++) {
            const double factor = (tap >> i) & 1 ? weight[i] : 1 - weight[i];
            product = floats ? (float)product * (float)factor : product * factor;
        }
        /* Rounding the running total keeps the rounded weights' sum at 1. */
        const double share = floats ? product : (rint(256 * (so_far + product)) - rint(256 * so_far)) / 256;
        so_far += product;
        if (share != 0)
            for (int c = 0; c < 4; c++)
                value[c] = floats ? (float)value[c] + (float)share * (float)taps[tap][c]
                                  : value[c] + share * taps[tap][c];
    }
}

void tx_model_filter(const tx_model *const model, const tx_sampled_image *const sampled,
                     const tx_level *const level, const tx_model_point *const point, const tx_filter filter,
                     double value[4])
{
    int64_t first[3] = {0, 0, point->layer};
    if (filter == TX_FILTER_NEAREST) {
        const tx_precision precision =
            tx_model_has(model, TX_FAULT_NEAREST_BITS)
                ? (tx_precision){(int32_t)tx_model_fault(model, TX_FAULT_NEAREST_BITS)->amount,
                                 TX_ROUND_NEAREST}
                : model->path.nearest;
        for (int32_t i = 0; i < sampled->axes; i++) {
            first[i] = tx_floor(tx_quantise(position(model, sampled, level, i, point->coord[i]), precision));
            if (sampled->seamless && first[i] == level->size[i])
                first[i]--;
        }
        tx_model_tap(model, sampled, level, first, value);
        return;
    }
    const bool coarsened = tx_model_has(model, TX_FAULT_WEIGHT_BITS);
    double weight[3] = {0}, taps[8][4];
    place_linear(model, sampled, level, point,
                 coarsened ? (tx_precision){(int32_t)tx_model_fault(model, TX_FAULT_WEIGHT_BITS)->amount,
                                            TX_ROUND_NEAREST}
                           : model->path.weights,
                 first, weight);
    if (tx_model_filter_exactly(model, sampled, level, first, weight, value))
        return;
    for (int32_t tap = 0; tap < 1 << sampled->axes; tap++)
        tx_model_tap(
            model, sampled, level,
            (const int64_t[3]){first[0] + (tap & 1), first[1] + ((tap >> 1) & 1), first[2] + (tap >> 2)},
            taps[tap]);
    for (int32_t i = 0; i < sampled->axes && sampled->sampler.compare && model->compares_evenly; i++)
        weight[i] = 0.5;
    const bool by_products = model->path.arithmetic == TX_ARITHMETIC_FLOAT_PRODUCTS ||
                             model->path.arithmetic == TX_ARITHMETIC_WEIGHT_PRODUCTS;
    if (by_products && sampled->sampler.reduction == TX_TAPS_MEAN) {
        sum_products(model, sampled->axes, weight, taps, value);
        return;
    }
    for (int32_t i = 0; i < sampled->axes; i++)
        for (int32_t tap = 0; tap < 1 << sampled->axes; tap += 2 << i)
            tx_model_mix(model, sampled, taps[tap], taps[tap + (1 << i)], weight[i]);
    memcpy(value, taps[0], sizeof taps[0]);
}

void tx_model_gather(const tx_model *const model, const tx_sampled_image *const sampled,
                     const tx_model_point *const point, double value[4])
{
    const tx_level *const level = &sampled->texture->levels[sampled->base];
    const bool by_rows = tx_model_has(model, TX_FAULT_GATHER_ORDER);
    int64_t first[3];
    double weight[3];
    tx_model_point seen = *point;
    for (int i = 0; i < 2 && tx_model_has(model, TX_FAULT_GATHER_MIRRORS); i++)
        if (sampled->sampler.wrap[i] == TX_WRAP_MIRROR_CLAMP_TO_EDGE)
            seen.coord[i] = fabs(seen.coord[i]);
    place_linear(model, sampled, level, &seen, model->path.weights, first, weight);
    for (int i = 0; i < 4; i++) {
        double tap[4];
        tx_model_tap(model, sampled, level,
                     (const int64_t[3]){first[0] + (by_rows ? i & 1 : i == 1 || i == 2),
                                        first[1] + (by_rows ? i >> 1 : i < 2), first[2]},
                     tap);
        tx_model_finish(model, sampled, tap);
        value[i] = tap[sampled->read.component];
    }
}
