/* The colours that the fragment shader may write for one triangle at one pixel. */
#ifndef TX_FRAGMENT_BOUNDS_H
#define TX_FRAGMENT_BOUNDS_H

#include "conformance/envelope/lookup/lookup_bounds.h"
#include "conformance/envelope/scene/shape.h"

/* A point of a pixel, from its top-left corner, that a device may have up to `spread` away on each axis. */
typedef struct tx_place {
    double at[2], spread;
} tx_place;

/* Where a pixel is shaded. */
typedef struct tx_shading {
    const int32_t *pixel;
    int32_t samples;
    double spread;             /* from the centre, of an unqualified varying */
    const tx_place *positions; /* where each sample is shaded, if it is */
    int32_t sample;            /* the one that this fragment is for, under sample shading */
} tx_shading;

/* `maps` are the draw's two. */
void tx_fragment_bounds(const tx_shape *shape, const tx_rules *rules, const tx_judged_map maps[2],
                        const tx_shading *shading, tx_bounds *out);

/* The parts of the above. */

/* Of a projected coordinate, relative to its size. */
#define TX_DIVISION_ERROR 0x1p-21

/* Under sample shading, an unqualified varying stays at the centre on some devices and not on others. */
static inline double tx_shading_spread(const tx_shading *const shading, const tx_draw *const draw)
{
    return shading->samples > 1 && tx_draw_shades_samples(draw) ? 0.5 : shading->spread;
}

/* A short mantissa costs one step in the value, and more in the barycentric coordinates. */
static inline double tx_mantissa_error(const tx_shape *const shape, const tx_rules *const rules,
                                       const int index)
{
    const tx_range corners = shape->varyings[index].corners;
    return (index < TX_VARYING_COORD ? rules->arithmetic.color_error : rules->arithmetic.coord_error) *
               (shape->peak[index] + rules->arithmetic.barycentric_steps * (corners.high - corners.low)) +
           rules->arithmetic.least_varying;
}

/* The differences that a driver may take. The last are forward or backward, from any neighbouring row. */
typedef enum tx_differencing {
    TX_DIFFERENCES_OWN,
    TX_DIFFERENCES_IN_QUAD,
    TX_DIFFERENCES_NEARBY
} tx_differencing;

static inline tx_differencing tx_differencing_of(const tx_rules *const rules, const tx_draw *const draw)
{
    if (draw->derivatives != TX_DERIVATIVES_ANY)
        return draw->derivatives == TX_DERIVATIVES_FINE ? TX_DIFFERENCES_OWN : TX_DIFFERENCES_IN_QUAD;
    if (rules->may.difference_outside_quad)
        return TX_DIFFERENCES_NEARBY;
    return tx_rules_own(rules, TX_STAGE_INTERPOLATION) ? TX_DIFFERENCES_OWN : TX_DIFFERENCES_IN_QUAD;
}

static inline bool tx_map_uses_gradients(const tx_judged_map *const map)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    return sampler->mip != TX_MIP_NONE || sampler->mag != sampler->min || sampler->max_anisotropy > 1 ||
           sampled->read.operation == TX_OP_QUERY_LOD;
}

/* A lookup of map `m`, but for its coordinates and gradients. */
static inline tx_lookup_ranges tx_draw_lookup(const tx_draw *const draw, const int m,
                                              const bool with_gradients)
{
    return (tx_lookup_ranges){.has_gradients = with_gradients,
                              .implicit = true,
                              .by_shader = m == 0 && draw->derivatives != TX_DERIVATIVES_ANY,
                              .bias = m == 0 && draw->output == TX_OUTPUT_COLOR ? draw->bias : 0};
}

/* The shader's operations on each box of a colour. */
void tx_bounds_modulate(tx_bounds *color, const tx_box *factor);
void tx_bounds_convert_alpha(tx_bounds *color, tx_alpha conversion);

#endif
