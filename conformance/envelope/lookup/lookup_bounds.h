/* The results that one lookup may give. */
#ifndef TX_LOOKUP_BOUNDS_H
#define TX_LOOKUP_BOUNDS_H

#include "conformance/envelope/lookup/judged_map.h"

/* The shader adds the gradients to the coordinate, and the driver subtracts them out again. */
#define TX_DIFFERENCE_ROUNDING 0x1p-22

/* A lookup whose inputs are themselves uncertain. */
typedef struct tx_lookup_ranges {
    tx_range coord[3];
    tx_range gradient[2][3];
    double lod, bias, cube, reference;
    bool has_gradients;
    bool implicit;  /* the gradients are differences across a quad */
    bool by_shader; /* our shader took them, passes them on as explicit ones, and scales them by the bias */
} tx_lookup_ranges;

static inline tx_lookup_ranges tx_lookup_ranges_of(const tx_lookup *const lookup, const bool implicit)
{
    tx_lookup_ranges inputs;
    inputs.lod = lookup->lod;
    inputs.bias = lookup->bias;
    inputs.cube = lookup->cube;
    inputs.reference = lookup->reference;
    inputs.has_gradients = lookup->has_gradients != 0;
    inputs.implicit = implicit;
    inputs.by_shader = false;
    for (int i = 0; i < 3; i++) {
        inputs.coord[i] = tx_point(lookup->coord[i]);
        const double rounding =
            implicit ? TX_DIFFERENCE_ROUNDING *
                           (fabsf(lookup->coord[i]) + fabsf(lookup->ddx[i]) + fabsf(lookup->ddy[i]))
                     : 0;
        inputs.gradient[0][i] = tx_range_widen(tx_point(lookup->ddx[i]), rounding);
        inputs.gradient[1][i] = tx_range_widen(tx_point(lookup->ddy[i]), rounding);
    }
    return inputs;
}

/* Replaces `out`. */
void tx_lookup_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs, tx_bounds *out);

/* The parts of the above. */

/* The magnitudes of the gradients in base-level texels; a cube's are taken over every face that may be hit.
 */
void tx_gradient_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs, tx_range texels[2][3]);

/* A term of the LOD may be rounded on its own before it is added. */
static inline double tx_term_rounding(const double term, const double step)
{
    return term == floor(term / step) * step ? 0 : step;
}

/* Every precision holds whole numbers exactly, so rounding a LOD never crosses one. */
static inline tx_range tx_lod_rounded(const tx_range lod, const double step)
{
    return (tx_range){tx_max(lod.low - step, floor(lod.low)), tx_min(lod.high + step, ceil(lod.high))};
}

/* The sum of the two biases, as the device may round and clamp it. */
tx_range tx_bias_bounds(const tx_rules *rules, double sampler_bias, double shader_bias, bool by_shader);

static inline tx_range tx_lookup_bias(const tx_judged_map *const map, const tx_lookup_ranges *const inputs)
{
    return inputs->bias == 0 ? map->sampler_bias
                             : tx_bias_bounds(map->rules, map->images[0].sampled.sampler.lod_bias,
                                              inputs->bias, inputs->by_shader);
}

/* Whether gradients may give any LOD. */
static inline bool tx_lod_is_unruled(const tx_judged_map *const map)
{
    const tx_freedoms *const may = &map->rules->may;
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const bool plain = sampled->read.operation == TX_OP_SAMPLE && sampled->sampler.max_anisotropy <= 1;
    return may->invent_lod || (may->invent_cube_lod && sampled->cube) || (may->invent_plain_lod && plain);
}

/* The biased LOD before clamping, on a mip chain or on one axis of a rip-map. */
tx_range tx_lod_bounds(const tx_judged_map *map, const tx_lookup_ranges *inputs, int32_t rip_axis);

static inline tx_range tx_explicit_lod_bounds(const tx_rules *const rules, const double lod,
                                              const tx_range bias)
{
    const tx_range biased = tx_range_add(tx_point(lod), bias);
    const tx_range rounded = rules->lod.wholes_exact ? tx_lod_rounded(biased, rules->lod.step)
                                                     : tx_range_widen(biased, rules->lod.step);
    return rules->may.round_lod_to_wholes ? tx_range_hull(rounded, tx_range_snap(biased, 1)) : rounded;
}

static inline tx_range tx_clamped_lod_bounds(const tx_judged_map *const map, const tx_range lod)
{
    return (tx_range){tx_clamp(lod.low, map->least_lod.low, map->most_lod.low),
                      tx_clamp(lod.high, map->least_lod.high, map->most_lod.high)};
}

/* Whether a direction in the box may select the face, if it may fall short of the longest component by a
 * share. */
bool tx_face_possible(const tx_range direction[3], int32_t face, double slack);

static inline double tx_face_slack(const tx_rules *const rules)
{
    return rules->arithmetic.relative + 2 * rules->position.direction;
}

/* The first and last of `count` layers that an array coordinate may select. */
tx_range tx_layer_bounds(const tx_rules *rules, tx_range coord, int32_t count);

void tx_box_swizzle(const tx_judged_map *map, tx_box *box);

/* An anisotropic read at a clamped LOD, with its error of arithmetic. */
tx_box tx_anisotropic_bounds(const tx_judged_map *map, const tx_judged_image *image,
                             const tx_lookup_ranges *inputs, tx_tap_collector *collector, tx_range lod);

#endif
