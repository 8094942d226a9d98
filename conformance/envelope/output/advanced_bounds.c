/* The advanced blend modes. They divide by alpha, so an error in a faint colour grows in its base colour, and
 * shrinks again when the result is weighted by that alpha. Ranges follow both. */
#include "conformance/envelope/output/blend_bounds.h"

typedef struct layer {
    tx_range base[3], alpha;
    bool defined;
} layer;

static tx_range in_halves(const tx_rules *const rules, const tx_range value)
{
    return rules->may.blend_advanced_in_halves ? tx_operand_bounds(rules, TX_FORMAT_RGBA16F, 0, value)
                                               : value;
}

static tx_range rounded(const tx_rules *const rules, const tx_format format, const int32_t c,
                        const tx_range value)
{
    return tx_range_hull(tx_operand_bounds(rules, format, c, value), in_halves(rules, value));
}

/* The extension defines nothing for a colour that is not a valid premultiplied one. */
static layer unpremultiplied(const tx_rules *const rules, const tx_format format, const tx_box *const color,
                             const bool stored)
{
    const tx_range alpha = color->channel[3];
    layer out = {.alpha = stored ? in_halves(rules, alpha) : rounded(rules, format, 3, alpha),
                 .defined = alpha.high >= 0 && alpha.low <= 1};
    const bool clear = tx_range_magnitude(out.alpha) == 0;
    for (int32_t c = 0; c < 3; c++) {
        const tx_range given = color->channel[c],
                       value = stored ? in_halves(rules, given) : rounded(rules, format, c, given);
        out.defined =
            out.defined && given.high >= 0 && given.low <= alpha.high && (clear || out.alpha.low > 0);
        const tx_range ratio = clear ? tx_point(0) : tx_range_divide(value, out.alpha);
        out.base[c] = rounded(rules, format, c, tx_range_hull(ratio, tx_range_clamp(ratio, 0, 1)));
    }
    return out;
}

/* Between 0, 1/2 and 1, each separable mode is monotonic in both colours, but for the fold in the difference
 * and the dip in soft light below 0. */
static tx_range mix_channel(const tx_blend mode, const tx_range s, const tx_range d)
{
    static const double KNOTS[] = {-INFINITY, 0, 0.5, 1, INFINITY};
    tx_range hull =
        mode == TX_BLEND_DIFFERENCE && s.low <= d.high && d.low <= s.high ? tx_point(0) : TX_NO_VALUE;
    double last[2] = {NAN, NAN};
    for (size_t i = 0; i < TX_COUNT(KNOTS); i++) {
        const double source = tx_clamp(KNOTS[i], s.low, s.high);
        for (size_t k = 0; k < TX_COUNT(KNOTS) && source != last[0]; k++) {
            const double destination = tx_clamp(KNOTS[k], d.low, d.high);
            if (k == 0 || destination != last[1])
                hull = tx_range_hull(hull, tx_point(tx_advanced_mix_channel(mode, source, destination)));
            last[1] = destination;
        }
        if (mode == TX_BLEND_SOFTLIGHT && source < 0.5) {
            const double dip = tx_clamp(source / (2 * source - 1), d.low, d.high);
            hull = tx_range_hull(hull, tx_point(tx_advanced_mix_channel(mode, source, dip)));
        }
        last[0] = source;
    }
    return hull;
}

static tx_range darkest(const tx_range color[3])
{
    return tx_range_min(color[0], tx_range_min(color[1], color[2]));
}

static tx_range brightest(const tx_range color[3])
{
    return tx_range_max(color[0], tx_range_max(color[1], color[2]));
}

static tx_range saturation(const tx_range color[3])
{
    return tx_range_clamp(tx_range_subtract(brightest(color), darkest(color)), 0, INFINITY);
}

/* Channel `of` less the luminance, or for -1 the luminance itself. Each channel enters once, which keeps it
 * tight. */
static tx_range against_luminance(const tx_range color[3], const int of)
{
    tx_range sum = tx_point(0);
    for (int c = 0; c < 3; c++) {
        const double weight = TX_LUMINANCE_PERCENT[c] / 100;
        sum = tx_range_add(sum, tx_range_multiply(color[c], tx_point(of < 0 ? weight : (c == of) - weight)));
    }
    return sum;
}

/* Near grey the hue is lost, and each channel may be anywhere in the new range. */
static void set_saturation(tx_range color[3], const tx_range wanted)
{
    const tx_range floor = darkest(color), present = saturation(color);
    for (int c = 0; c < 3; c++)
        color[c] = tx_range_multiply(
            tx_range_clamp(tx_range_divide(tx_range_subtract(color[c], floor), present), 0, 1), wanted);
}

/* The share of a distance from grey that fits in `room`. */
static tx_range share_that_fits(const tx_range room, const tx_range distance)
{
    if (distance.high <= room.low)
        return tx_point(1);
    return tx_range_clamp((tx_range){distance.high > 0 ? room.low / distance.high : -INFINITY,
                                     distance.low > 0 ? room.high / distance.low : 1},
                          -INFINITY, 1);
}

static void set_luminance(tx_range color[3], const tx_range wanted)
{
    const tx_range offsets[3] = {against_luminance(color, 0), against_luminance(color, 1),
                                 against_luminance(color, 2)};
    /* Beyond 0 and 1, which only rounding reaches, the colour collapses onto the end. */
    const tx_range room = tx_range_clamp(wanted, 0, 1);
    const tx_range kept = tx_range_multiply(share_that_fits(room, tx_range_negate(darkest(offsets))),
                                            share_that_fits(tx_range_complement(room), brightest(offsets)));
    /* A channel can still move by the overshoot, times the ratio of the greatest weight to the least. */
    const double overshoot = tx_max(wanted.high - room.high, room.low - wanted.low) *
                             (100 - TX_LUMINANCE_PERCENT[2]) / TX_LUMINANCE_PERCENT[2];
    for (int c = 0; c < 3; c++)
        color[c] = tx_range_widen(tx_range_add(wanted, tx_range_multiply(offsets[c], kept)), overshoot);
}

/* `error` is that of one operation. */
static void mix_colors(const tx_blend mode, const double error, const tx_range s[3], const tx_range d[3],
                       tx_range out[3])
{
    const bool source_hue = mode == TX_BLEND_HSL_HUE || mode == TX_BLEND_HSL_COLOR;
    for (int c = 0; c < 3; c++)
        out[c] = mode < TX_BLEND_HSL_HUE ? mix_channel(mode, s[c], d[c]) : source_hue ? s[c] : d[c];
    if (mode == TX_BLEND_HSL_HUE || mode == TX_BLEND_HSL_SATURATION)
        set_saturation(out, saturation(source_hue ? d : s));
    if (mode >= TX_BLEND_HSL_HUE)
        set_luminance(
            out, tx_range_widen(against_luminance(mode == TX_BLEND_HSL_LUMINOSITY ? s : d, -1), 4 * error));
}

static bool could_be_black_or_white(const tx_range color[3])
{
    return (color[0].low <= 0 && color[1].low <= 0 && color[2].low <= 0) ||
           (color[0].high >= 1 && color[1].high >= 1 && color[2].high >= 1);
}

tx_box tx_advanced_blend_bounds(const tx_rules *const rules, const tx_format format, const tx_blend mode,
                                const tx_box *const source, const tx_box *const destination)
{
    const layer s = unpremultiplied(rules, format, source, false),
                d = unpremultiplied(rules, format, destination, true);
    /* The shares of the pixel that both cover, and that each covers alone. */
    const tx_range shares[3] = {tx_range_multiply(s.alpha, d.alpha),
                                tx_range_multiply(s.alpha, tx_range_complement(d.alpha)),
                                tx_range_multiply(d.alpha, tx_range_complement(s.alpha))};
    tx_range mixed[3] = {TX_ANY_VALUE, TX_ANY_VALUE, TX_ANY_VALUE};
    if (s.defined && d.defined)
        mix_colors(mode, rules->arithmetic.advanced_error, s.base, d.base, mixed);
    const bool undefined =
        rules->may.divide_zero_by_zero && mode >= TX_BLEND_HSL_HUE && could_be_black_or_white(mixed);

    tx_box result = tx_box_of(tx_point(0));
    for (int32_t c = 0; c < 4; c++) {
        /* The mix takes up to eight operations on numbers of about 1. */
        const tx_range both =
            c < 3 ? rounded(rules, format, c, tx_range_widen(mixed[c], 8 * rules->arithmetic.advanced_error))
                  : tx_point(1);
        const tx_range terms[3] = {both, c < 3 ? s.base[c] : both, c < 3 ? d.base[c] : both};
        for (int i = 0; i < 3; i++)
            result.channel[c] = tx_range_add(
                result.channel[c],
                rounded(rules, format, c, tx_range_multiply(terms[i], rounded(rules, format, c, shares[i]))));
        result.channel[c] = tx_range_widen(result.channel[c], 4 * rules->arithmetic.advanced_error *
                                                                  tx_max(s.alpha.high, d.alpha.high));
        if (undefined && c < 3)
            result.channel[c] = TX_ANY_VALUE;
    }
    return result;
}
