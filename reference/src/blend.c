#include "reference/stages/pipeline.h"
#include "reference/stages/units.h"

/* s * s_factor + d * d_factor. Wide arithmetic keeps cancellation and ties exact. */
static double combine(const double s, const tx_wide s_factor, const double d, const tx_wide d_factor)
{
    const double rough = s * s_factor.hi + d * d_factor.hi;
    if (!(fabs(s) + fabs(d) + fabs(s_factor.hi) + fabs(d_factor.hi) < 0x1p400))
        return rough;
    return tx_wide_narrow(tx_wide_add(tx_wide_scale(s_factor, s), tx_wide_scale(d_factor, d)));
}

void tx_blend_texel(const tx_format format, const tx_blend blend, const double source[4], void *const texel)
{
    double s[4], units[4];
    const bool floats = tx_format_is_float(format);
    for (int c = 0; c < 4; c++)
        s[c] = floats ? source[c] : tx_clamp(tx_finite_value(source[c]), 0, 1);
    if (blend != TX_BLEND_NONE)
        tx_texel_load_units(format, texel, units);
    const double scales[2] = {tx_format_scale(format, 0), tx_format_scale(format, 3)};
    for (int32_t c = 0; c < 4; c++) {
        /* In every format that can be a target, the colour channels are alike. */
        const double scale = scales[c == 3];
        switch (blend) {
        case TX_BLEND_OVER:
        case TX_BLEND_STRAIGHT_OVER: {
            const double weight = blend == TX_BLEND_STRAIGHT_OVER && c < 3 ? s[3] : 1;
            units[c] = combine(s[c], tx_two_product(scale, weight), units[c], tx_two_sum(1, -s[3]));
            break;
        }
        case TX_BLEND_ADD:
        case TX_BLEND_SUBTRACT:
        case TX_BLEND_REVERSE_SUBTRACT:
            units[c] = combine(s[c], tx_widen(blend == TX_BLEND_REVERSE_SUBTRACT ? -scale : scale), units[c],
                               tx_widen(blend == TX_BLEND_SUBTRACT ? -1 : 1));
            break;
        case TX_BLEND_MIN:
            units[c] = tx_min(units[c], s[c] * scale);
            break;
        case TX_BLEND_MAX:
            units[c] = tx_max(units[c], s[c] * scale);
            break;
        default:
            units[c] = s[c] * scale;
        }
    }
    tx_texel_store_units(format, units, texel);
}

void tx_resolve_texel(const tx_format format, const uint8_t *const samples, const tx_subsample *const weights,
                      const int32_t count, void *const texel)
{
    tx_sum sums[4] = {{0}};
    tx_wide total = {0, 0};
    double units[4];
    for (int32_t i = 0; i < count; i++) {
        const tx_wide weight = tx_widen(weights ? weights[i].weight : 1);
        tx_texel_load_units(format, samples + (ptrdiff_t)i * tx_format_describe(format)->bytes, units);
        for (int c = 0; c < 4; c++)
            tx_sum_add_product(&sums[c], units[c], &weight, 1);
        total = tx_wide_add(total, weight);
    }
    for (int c = 0; c < 4; c++)
        units[c] = tx_sum_divide(&sums[c], total);
    tx_texel_store_units(format, units, texel);
}
