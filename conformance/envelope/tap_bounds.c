/* What one tap may be once it is decoded. */
#include "conformance/envelope/lookup_bounds.h"
#include "conformance/envelope/output_bounds.h"
#include "reference/stages/blocks.h"
#include "reference/stages/units.h"

/* Direct3D 11 19.5.2 lets a BC1 to BC5 texel be off by this share of the gap between its block's endpoints.
 */
#define BC_GAP_SHARE 0.03

static tx_range border_range(tx_tap_collector *const collector, const int32_t c, const double value)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_format format = sampled->texture->format;
    if (c >= tx_format_describe(format)->channels)
        return tx_point(value);

    const double asked = sampled->sampler.border[c];
    if (collector->rules->api != TX_API_GLES &&
        (asked < tx_format_lowest(format, c) || asked > tx_format_highest(format, c)))
        collector->undefined = true;
    if (value == 0 || value == 1 || tx_format_is_integer(format))
        return tx_point(value);
    if (!tx_format_is_float(format) && tx_format_scale(format, c) == 1)
        return (tx_range){0, 1};
    /* It may be stored in the texture's format, or for sRGB in its linear twin. A shared exponent is that of
     * the largest channel. */
    const tx_encoding encoding = tx_format_describe(format)->encoding;
    const double size = encoding == TX_ENCODING_SHARED_EXPONENT
                            ? tx_max(sampled->border[0], tx_max(sampled->border[1], sampled->border[2]))
                            : fabs(value);
    return tx_range_widen(
        tx_point(value), tx_max(tx_code_size(format, c, size), encoding == TX_ENCODING_SRGB ? 1.0 / 255 : 0));
}

/* Only three equal texels must give their own value at a cube's corner. Other methods than their mean may
 * extrapolate, or take a constant colour. */
static tx_range corner_range(const tx_rules *const rules, const tx_range three)
{
    if (tx_rules_are_strict(rules) || three.low == three.high)
        return three;
    if (rules->profile == TX_PROFILE_FORMULAS)
        return TX_ANY_VALUE;
    return tx_range_hull(tx_range_widen(three, three.high - three.low), (tx_range){0, 1});
}

/* How far a decoder may be from the specification, before any sRGB curve. */
static void decoding_errors(const tx_rules *const rules, const tx_format format, const uint8_t *const block,
                            const tx_box *const texel, double errors[4])
{
    const tx_format_info *const info = tx_format_describe(format);
    double gaps[4] = {0};
    if (tx_decodes_in_real_numbers(info))
        tx_bc_endpoint_gaps(format, block, gaps);
    for (int32_t c = 0; c < info->channels; c++) {
        const bool cut_out = info->compression == TX_COMPRESSION_BC1 && c == 3;
        if (tx_decodes_in_real_numbers(info) && !cut_out)
            errors[c] = tx_max(rules->decoding.bc_error,
                               BC_GAP_SHARE * gaps[c] +
                                   (info->compression <= TX_COMPRESSION_BC3 ? 1.0 / 255 : 0x1p-15));
        /* Its 11 bits may be widened to 16 by repeating them. */
        if (info->compression == TX_COMPRESSION_EAC)
            errors[c] = tx_max(rules->decoding.eac_error, 0x1p-14);
        /* The specification's versions differ over the last bit of sRGB's alpha, and of a constant colour. */
        if (info->compression == TX_COMPRESSION_ASTC)
            errors[c] = tx_max(rules->decoding.astc_error,
                               info->encoding == TX_ENCODING_SRGB
                                   ? (c == 3) / 255.0
                                   : tx_code_size(TX_FORMAT_RGBA16F, c, texel->channel[c].high));
    }
}

static void allow_for_decoding(tx_tap_collector *const collector, const tx_level *const level,
                               const uint8_t *const texel, tx_box *const box)
{
    const tx_format format = collector->sampled->texture->format;
    const uint8_t *const block = tx_block_of_texel(collector->sampled->texture, level, texel);
    double errors[4] = {0};
    decoding_errors(collector->rules, format, block, box, errors);
    for (int32_t c = 0; c < 4; c++) {
        tx_range *const range = &box->channel[c];
        if (errors[c] == 0)
            continue;
        const bool curved = tx_channel_is_srgb(format, c);
        *range = tx_range_widen(tx_point(curved ? tx_srgb_encode(range->low) : range->low), errors[c]);
        *range = tx_range_clamp(*range, tx_format_lowest(format, c), 1);
        if (curved)
            *range = (tx_range){tx_srgb_decode(range->low), tx_srgb_decode(range->high)};
    }
    if (tx_block_is_ill_defined(format, block))
        *box = tx_box_of(TX_ANY_VALUE);
}

/* Either operand may be rounded before they are compared, which cannot part two that every precision holds.
 */
static tx_range compared(const tx_tap_collector *const collector, const tx_range depth)
{
    const tx_format format = collector->sampled->texture->format;
    const bool floats = tx_format_is_float(format);
    const double reference = floats ? collector->reference : tx_clamp(collector->reference, 0, 1);
    const double step = collector->rules->decoding.reference_step;
    const bool plainly_equal =
        depth.low == reference && depth.high == reference &&
        (reference == 0 || reference == 1 || (floats && fmod(reference, 0x1p-16) == 0));
    const tx_range doubted =
        plainly_equal
            ? depth
            : tx_range_widen(depth, tx_max(step, floats ? FLT_MIN : tx_code_size(format, 0, 1) + 0x1p-23));
    const unsigned possible =
        (reference < doubted.high ? TX_COMPARE_LESS : 0U) |
        (reference >= doubted.low && reference <= doubted.high ? TX_COMPARE_EQUAL : 0U) |
        (reference > doubted.low ? TX_COMPARE_GREATER : 0U);
    const unsigned passing = collector->compare - 1;
    return (tx_range){!(possible & ~passing), (possible & passing) != 0};
}

/* NULL is the border, which alone changes the collector. */
static tx_box decoded_box(tx_tap_collector *const collector, const tx_level *const level,
                          const uint8_t *const texel)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_format format = sampled->texture->format;
    const tx_format_info *const info = tx_format_describe(format);
    double units[4];
    tx_box box;
    tx_tap_units(sampled, texel, units);
    for (int32_t c = 0; c < 4; c++) {
        const double value = units[c] / sampled->scale[c];
        box.channel[c] = !isfinite(value) ? TX_ANY_VALUE
                         : texel          ? tx_point(value)
                                          : border_range(collector, c, value);
    }
    if (texel && info->compression)
        allow_for_decoding(collector, level, texel, &box);
    if (texel && sampled->texture->fill >= TX_FILLED_BY_RENDERING)
        box = tx_written_bounds(collector->rules, format, &box);
    /* Vulkan may filter the lowest snorm code as it is, and clamp afterwards. */
    for (int32_t c = 0;
         c < 4 && info->encoding == TX_ENCODING_SNORM && collector->rules->api == TX_API_VULKAN; c++)
        if (box.channel[c].low == -1)
            box.channel[c].low -= tx_code_size(format, c, 1);
    return box;
}

tx_box tx_decoded_bounds(const tx_rules *const rules, const tx_sampled_image *const sampled,
                         const tx_level *const level, const uint8_t *const texel)
{
    return decoded_box(&(tx_tap_collector){.rules = rules, .sampled = sampled}, level, texel);
}

static inline tx_box texel_box(tx_tap_collector *const collector, const tx_level *const level,
                               const uint8_t *const texel)
{
    tx_box box = texel && collector->cache
                     ? *tx_cached_bounds(collector->cache, collector->rules, collector->sampled, level, texel)
                     : decoded_box(collector, level, texel);
    if (texel && tx_format_table[collector->sampled->texture->format].compression)
        collector->topics |= TX_TOPIC_BIT(TX_TOPIC_COMPRESSION);
    if (collector->compare)
        box.channel[0] = compared(collector, box.channel[0]);
    return box;
}

tx_box tx_tap_bounds(tx_tap_collector *const collector, const tx_level *const level, const int64_t index[3])
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_tap tap = tx_tap_locate(sampled, level, index);
    tx_box box = texel_box(collector, level, tap.texels[0]);
    for (int i = 1; i < 3 && tap.kind == TX_TAP_CORNER; i++) {
        const tx_box other = texel_box(collector, level, tap.texels[i]);
        tx_box_include(&box, &other);
    }
    for (int c = 0; c < 4 && tap.kind == TX_TAP_CORNER; c++)
        box.channel[c] = tx_range_is_finite(box.channel[c]) ? corner_range(collector->rules, box.channel[c])
                                                            : TX_ANY_VALUE;

    if (tap.kind == TX_TAP_BORDER)
        collector->topics |= TX_TOPIC_BIT(TX_TOPIC_BORDER);
    for (int32_t i = 0; i < sampled->axes; i++)
        if (index[i] < 0 || index[i] >= level->size[i])
            collector->topics |= TX_TOPIC_BIT(sampled->seamless ? TX_TOPIC_CUBE_EDGE : TX_TOPIC_WRAP);
    tx_box_include(&collector->taps, &box);
    return box;
}
