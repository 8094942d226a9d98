/* The modes of KHR_blend_equation_advanced, tables X.1 and X.2; Vulkan framebuffer-blend-advanced. */
#include "reference/stages/blending.h"

#define ONE ((tx_wide){1, 0})

static tx_wide complement(const tx_wide x)
{
    return tx_wide_subtract(ONE, x);
}

static tx_wide least(const tx_wide a, const tx_wide b)
{
    return tx_wide_less(b, a) ? b : a;
}

static tx_wide screen(const tx_wide a, const tx_wide b)
{
    return complement(tx_wide_multiply(complement(a), complement(b)));
}

static tx_wide hard_light(const tx_wide light, const tx_wide surface)
{
    const tx_wide doubled = tx_wide_scale(light, 2);
    return tx_wide_less(ONE, doubled) ? screen(tx_wide_subtract(doubled, ONE), surface)
                                      : tx_wide_multiply(doubled, surface);
}

static tx_wide dodge(const tx_wide s, const tx_wide d)
{
    if (d.hi <= 0)
        return tx_widen(0);
    return tx_wide_less(s, ONE) ? least(ONE, tx_wide_divide(d, complement(s))) : ONE;
}

static tx_wide soft_light(const tx_wide s, const tx_wide d)
{
    const tx_wide strength = tx_wide_subtract(tx_wide_scale(s, 2), ONE);
    tx_wide change;
    if (strength.hi <= 0)
        change = tx_wide_multiply(d, complement(d));
    else if (tx_wide_less(tx_widen(0.25), d))
        change = tx_wide_subtract(tx_wide_sqrt(d), d);
    else
        change = tx_wide_multiply(
            d,
            tx_wide_add(tx_wide_multiply(tx_wide_add(tx_wide_scale(d, 16), tx_widen(-12)), d), tx_widen(3)));
    return tx_wide_add(d, tx_wide_multiply(strength, change));
}

static tx_wide mix_channel(const tx_blend mode, const tx_wide s, const tx_wide d)
{
    switch (mode) {
    case TX_BLEND_MULTIPLY:
        return tx_wide_multiply(s, d);
    case TX_BLEND_SCREEN:
        return screen(s, d);
    case TX_BLEND_OVERLAY:
        return hard_light(d, s);
    case TX_BLEND_DARKEN:
        return least(s, d);
    case TX_BLEND_LIGHTEN:
        return tx_wide_max(s, d);
    case TX_BLEND_COLORDODGE:
        return dodge(s, d);
    case TX_BLEND_COLORBURN:
        return complement(dodge(complement(s), complement(d)));
    case TX_BLEND_HARDLIGHT:
        return hard_light(s, d);
    case TX_BLEND_SOFTLIGHT:
        return soft_light(s, d);
    case TX_BLEND_DIFFERENCE:
        return tx_wide_abs(tx_wide_subtract(s, d));
    default:
        return tx_wide_subtract(tx_wide_add(s, d), tx_wide_scale(tx_wide_multiply(s, d), 2));
    }
}

double tx_advanced_mix_channel(const tx_blend mode, const double source, const double destination)
{
    return mix_channel(mode, tx_widen(source), tx_widen(destination)).hi;
}

static tx_wide luminance(const tx_wide color[3])
{
    tx_wide sum = {0, 0};
    for (int c = 0; c < 3; c++)
        sum = tx_wide_add(sum, tx_wide_scale(color[c], TX_LUMINANCE_PERCENT[c]));
    return tx_wide_divide(sum, tx_widen(100));
}

static tx_wide darkest(const tx_wide color[3])
{
    return least(color[0], least(color[1], color[2]));
}

static tx_wide brightest(const tx_wide color[3])
{
    return tx_wide_max(color[0], tx_wide_max(color[1], color[2]));
}

static tx_wide saturation(const tx_wide color[3])
{
    return tx_wide_subtract(brightest(color), darkest(color));
}

/* Keeps the hue. Grey has none, and stays grey. */
static void set_saturation(tx_wide color[3], const tx_wide wanted)
{
    const tx_wide floor = darkest(color), present = saturation(color);
    for (int c = 0; c < 3; c++)
        color[c] = present.hi > 0
                       ? tx_wide_divide(tx_wide_multiply(tx_wide_subtract(color[c], floor), wanted), present)
                       : tx_widen(0);
}

/* Shifts the colour, and draws it towards grey until it fits in [0, 1]. */
static void set_luminance(tx_wide color[3], const tx_wide wanted)
{
    const tx_wide present = luminance(color);
    const tx_wide below = tx_wide_subtract(present, darkest(color)),
                  above = tx_wide_subtract(brightest(color), present);
    tx_wide kept = ONE;
    if (below.hi > 0 && tx_wide_less(wanted, below))
        kept = tx_wide_divide(wanted, below);
    if (above.hi > 0 && tx_wide_less(complement(wanted), above))
        kept = tx_wide_multiply(kept, tx_wide_divide(complement(wanted), above));
    for (int c = 0; c < 3; c++)
        color[c] = tx_wide_add(wanted, tx_wide_multiply(tx_wide_subtract(color[c], present), kept));
}

static void mix_colors(const tx_blend mode, const tx_wide s[3], const tx_wide d[3], tx_wide out[3])
{
    const bool source_hue = mode == TX_BLEND_HSL_HUE || mode == TX_BLEND_HSL_COLOR;
    for (int c = 0; c < 3; c++)
        out[c] = mode < TX_BLEND_HSL_HUE ? mix_channel(mode, s[c], d[c]) : source_hue ? s[c] : d[c];
    if (mode == TX_BLEND_HSL_HUE || mode == TX_BLEND_HSL_SATURATION)
        set_saturation(out, saturation(source_hue ? d : s));
    if (mode >= TX_BLEND_HSL_HUE)
        set_luminance(out, luminance(mode == TX_BLEND_HSL_LUMINOSITY ? s : d));
}

void tx_blend_advanced(const tx_blend mode, const double source[4], const double destination[4],
                       const double scale[4], double out[4])
{
    const tx_wide source_alpha = tx_widen(source[3]),
                  destination_alpha = tx_wide_divide(tx_widen(destination[3]), tx_widen(scale[3]));
    tx_wide s[3] = {{0, 0}}, d[3] = {{0, 0}}, mixed[3];
    for (int c = 0; c < 3; c++) {
        if (source[3] != 0)
            s[c] = tx_wide_divide(tx_widen(source[c]), source_alpha);
        if (destination[3] != 0)
            d[c] = tx_wide_divide(tx_two_product(destination[c], scale[3]),
                                  tx_two_product(destination[3], scale[c]));
    }
    mix_colors(mode, s, d, mixed);

    /* The shares of the pixel that both cover, and that each covers alone. */
    const tx_wide both = tx_wide_multiply(source_alpha, destination_alpha);
    const tx_wide source_only = tx_wide_subtract(source_alpha, both),
                  destination_only = tx_wide_subtract(destination_alpha, both);
    for (int c = 0; c < 4; c++) {
        const tx_wide sum = c == 3 ? tx_wide_add(source_alpha, destination_only)
                                   : tx_wide_add(tx_wide_multiply(mixed[c], both),
                                                 tx_wide_add(tx_wide_multiply(s[c], source_only),
                                                             tx_wide_multiply(d[c], destination_only)));
        /* The low part is only the noise of the divisions, which must neither break a tie nor spoil a zero.
         */
        const double units = tx_wide_scale(sum, scale[c]).hi;
        out[c] = fabs(units) < 0x1p-96 * fabs(both.hi) * scale[c] ? 0 : units;
    }
}
