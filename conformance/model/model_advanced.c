/* Advanced blending as a shader at medium precision does it: the extension's steps, each rounded to a half.
 */
#include "conformance/model/model_stages.h"

typedef struct unit {
    tx_blend mode;
    tx_rounding rounding;
} unit;

static double half(const unit *const at, const double value)
{
    return tx_model_round(TX_FORMAT_RGBA16F, 0, value, at->rounding);
}

static double hard_light(const unit *const at, const double light, const double surface)
{
    if (light <= 0.5)
        return half(at, 2 * light * surface);
    return half(at, 1 - half(at, 2 * half(at, 1 - light) * half(at, 1 - surface)));
}

static double dodge(const unit *const at, const double room, const double surface)
{
    if (surface <= 0)
        return 0;
    return room > 0 ? tx_min(1, half(at, surface / room)) : 1;
}

static double soft_light(const unit *const at, const double s, const double d)
{
    double change = half(at, half(at, sqrt(tx_max(d, 0))) - d);
    if (s <= 0.5)
        change = half(at, d * half(at, 1 - d));
    else if (d <= 0.25)
        change = half(at, d * half(at, half(at, half(at, 16 * d - 12) * d) + 3));
    return half(at, d + half(at, half(at, 2 * s - 1) * change));
}

static double mix_channel(const unit *const at, const double s, const double d)
{
    switch (at->mode) {
    case TX_BLEND_SCREEN:
        return half(at, half(at, s + d) - half(at, s * d));
    case TX_BLEND_EXCLUSION:
        return half(at, half(at, s + d) - half(at, 2 * s * d));
    case TX_BLEND_OVERLAY:
        return hard_light(at, d, s);
    case TX_BLEND_HARDLIGHT:
        return hard_light(at, s, d);
    case TX_BLEND_COLORDODGE:
        return dodge(at, half(at, 1 - s), d);
    case TX_BLEND_COLORBURN:
        return half(at, 1 - dodge(at, s, half(at, 1 - d)));
    case TX_BLEND_SOFTLIGHT:
        return soft_light(at, s, d);
    default: /* a single operation */
        return half(at, tx_advanced_mix_channel(at->mode, s, d));
    }
}

static double luminance(const unit *const at, const double color[3])
{
    double sum = 0;
    for (int c = 0; c < 3; c++)
        sum = half(at, sum + half(at, color[c] * half(at, TX_LUMINANCE_PERCENT[c] / 100)));
    return sum;
}

static double darkest(const double color[3])
{
    return tx_min(color[0], tx_min(color[1], color[2]));
}

static double brightest(const double color[3])
{
    return tx_max(color[0], tx_max(color[1], color[2]));
}

static void set_saturation(const unit *const at, double color[3], const double like[3])
{
    const double floor = darkest(color), present = half(at, brightest(color) - floor);
    const double wanted = half(at, brightest(like) - darkest(like));
    for (int c = 0; c < 3; c++)
        color[c] = present > 0 ? half(at, half(at, half(at, color[c] - floor) / present) * wanted) : 0;
}

/* Draws the colour towards a grey, by a ratio. */
static void shrink(const unit *const at, double color[3], const double grey, const double room,
                   const double distance)
{
    if (distance > 0)
        for (int c = 0; c < 3; c++)
            color[c] = half(at, grey + half(at, half(at, color[c] - grey) * half(at, room / distance)));
}

static void set_luminance(const unit *const at, double color[3], const double like[3])
{
    const double shift = half(at, luminance(at, like) - luminance(at, color));
    for (int c = 0; c < 3; c++)
        color[c] = half(at, color[c] + shift);
    const double grey = luminance(at, color), least = darkest(color), most = brightest(color);
    if (least < 0)
        shrink(at, color, grey, grey, half(at, grey - least));
    if (most > 1)
        shrink(at, color, grey, half(at, 1 - grey), half(at, most - grey));
}

void tx_model_blend_in_halves(const tx_blend mode, const tx_rounding rounding, const double source[4],
                              const double destination[4], double out[4])
{
    const unit *const at = &(const unit){mode, rounding};
    const double source_alpha = half(at, source[3]), destination_alpha = half(at, destination[3]);
    const bool source_hue = mode == TX_BLEND_HSL_HUE || mode == TX_BLEND_HSL_COLOR;
    double s[4] = {[3] = 1}, d[4] = {[3] = 1}, mixed[4] = {[3] = 1};
    for (int c = 0; c < 3; c++) {
        s[c] = source_alpha != 0 ? half(at, half(at, source[c]) / source_alpha) : 0;
        d[c] = destination_alpha != 0 ? half(at, half(at, destination[c]) / destination_alpha) : 0;
        mixed[c] = source_hue ? s[c] : d[c];
        if (mode < TX_BLEND_HSL_HUE)
            mixed[c] = mix_channel(at, s[c], d[c]);
    }
    if (mode == TX_BLEND_HSL_HUE || mode == TX_BLEND_HSL_SATURATION)
        set_saturation(at, mixed, source_hue ? d : s);
    if (mode >= TX_BLEND_HSL_HUE)
        set_luminance(at, mixed, mode == TX_BLEND_HSL_LUMINOSITY ? s : d);

    const double both = half(at, source_alpha * destination_alpha);
    const double source_only = half(at, source_alpha * half(at, 1 - destination_alpha));
    const double destination_only = half(at, destination_alpha * half(at, 1 - source_alpha));
    for (int c = 0; c < 4; c++) {
        const double covered = half(at, half(at, mixed[c] * both) + half(at, s[c] * source_only));
        out[c] = half(at, covered + half(at, d[c] * destination_only));
    }
}
