#include "conformance/envelope/mediump.h"

/* As the vertex stage writes it, and as it is interpolated. */
#define VARYING_ROUNDINGS 2

void tx_allow_mediump_varyings(const tx_scene *const scene, tx_rules *const rules)
{
    tx_arithmetic_rules *const arithmetic = &rules->arithmetic;
    const double error = VARYING_ROUNDINGS * rules->mediump.relative;
    for (size_t i = 0; i < scene->draw_count; i++)
        if (scene->draws[i].varyings == TX_VARYINGS_MEDIUMP) {
            arithmetic->color_error = tx_max(arithmetic->color_error, error);
            arithmetic->coord_error = tx_max(arithmetic->coord_error, error);
            arithmetic->least_varying = VARYING_ROUNDINGS * rules->mediump.least;
        }
}

static tx_range rounded(const tx_mediump_rules *const rules, const tx_range value, const int32_t operations)
{
    const double size = tx_range_magnitude(value);
    return size >= rules->most ? TX_ANY_VALUE
                               : tx_range_widen(value, operations * (rules->relative * size + rules->least));
}

/* One for the result, and one for each linear stage. */
static int32_t operations_of(const tx_sampled_image *const sampled)
{
    const tx_sampler *const sampler = &sampled->sampler;
    const bool linear = sampler->mag == TX_FILTER_LINEAR || sampler->min == TX_FILTER_LINEAR;
    return sampled->read.operation == TX_OP_SAMPLE
               ? 1 + (linear ? sampled->axes : 0) + (sampler->mip == TX_MIP_LINEAR)
               : 1;
}

void tx_mediump_lookup_bounds(const tx_judged_map *const map, const tx_read_precision precision,
                              tx_lookup_ranges inputs, tx_bounds *const out)
{
    const tx_mediump_rules *const rules = &map->rules->mediump;
    for (int i = 0; i < 3 && precision == TX_MEDIUMP_SAMPLER_AND_COORDINATES; i++)
        inputs.coord[i] = rounded(rules, inputs.coord[i], 1);
    tx_lookup_bounds(map, &inputs, out);
    const int32_t operations = operations_of(&map->images[0].sampled);
    for (tx_box *box = out->boxes; box < out->boxes + out->count; box++)
        for (int c = 0; c < 4; c++)
            box->channel[c] = rounded(rules, box->channel[c], operations);
}
