#include "conformance/envelope/lookup/tap_bounds.h"
#include "conformance/case/paths.h"
#include "conformance/envelope/output/output_bounds.h"
#include "reference/stages/blocks.h"

#include <stdlib.h>

/* The most slots of a cache, as powers of two. A compressed texel is the dearer to decode again. */
#define CACHE_BITS 10
#define COMPRESSED_CACHE_BITS 16

tx_tap_cache tx_tap_cache_create(const tx_sampled_image *const sampled)
{
    const tx_format_info *const info = &tx_format_table[sampled->texture->format];
    const size_t texels = tx_level_texel_count(&sampled->texture->levels[sampled->base]);
    tx_tap_cache cache = {.bits = 4, .texel_shift = 31 - __builtin_clz((unsigned)info->bytes)};
    while ((size_t)1 << cache.bits < 2 * texels &&
           cache.bits < (info->compression ? COMPRESSED_CACHE_BITS : CACHE_BITS))
        cache.bits++;
    cache.boxes = malloc(sizeof *cache.boxes << cache.bits);
    cache.texels = cache.boxes ? calloc((size_t)1 << cache.bits, sizeof *cache.texels) : NULL;
    return cache;
}

void tx_tap_cache_destroy(tx_tap_cache *const cache)
{
    free(cache->texels);
    free(cache->boxes);
    *cache = (tx_tap_cache){0};
}

bool tx_border_is_undefined(const tx_rules *const rules, const tx_sampled_image *const sampled)
{
    const tx_format format = sampled->texture->format;
    bool beyond = false;
    for (int32_t c = 0; c < tx_format_table[format].channels; c++)
        beyond |= sampled->sampler.border[c] < tx_format_lowest(format, c) ||
                  sampled->sampler.border[c] > tx_format_highest(format, c);
    return beyond && rules->may.ignore_wild_border;
}

static tx_range border_range(const tx_sampled_image *const sampled, const int32_t c, const double value)
{
    const tx_format format = sampled->texture->format;
    if (c >= tx_format_table[format].channels || value == 0 || value == 1 || tx_format_is_integer(format))
        return tx_point(value);
    if (!tx_format_is_float(format) && tx_format_scale(format, c) == 1)
        return (tx_range){0, 1};
    /* It may be stored in the texture's format, or for sRGB in its linear twin. A shared exponent is that of
     * the largest channel. */
    const tx_encoding encoding = tx_format_table[format].encoding;
    const double size = encoding == TX_ENCODING_SHARED_EXPONENT
                            ? tx_max(sampled->border[0], tx_max(sampled->border[1], sampled->border[2]))
                            : fabs(value);
    /* BC2 filters its alpha in 8 bits, but stores it in 4. */
    const double stored =
        encoding == TX_ENCODING_SRGB || encoding == TX_ENCODING_UNORM ? 1 / tx_format_scale(format, c) : 0;
    return tx_range_widen(tx_point(value), tx_max(tx_max(tx_code_size(format, c, size), stored),
                                                  encoding == TX_ENCODING_SRGB ? 1.0 / 255 : 0));
}

/* The missing tap at a cube's corner, from the range of its three neighbours. */
static tx_range corner_range(const tx_rules *const rules, const tx_sampled_image *const sampled,
                             const tx_range three)
{
    const tx_format format = sampled->texture->format;
    if (rules->may.invent_float_corners && tx_format_table[format].encoding == TX_ENCODING_FLOAT)
        return TX_ANY_VALUE;
    if (!rules->may.extrapolate_corners || three.low == three.high)
        return three;
    if (rules->may.invent_corners)
        return TX_ANY_VALUE;
    /* The low bits of a mean owe nothing to those of its terms. */
    if (sampled->read.low_bits)
        return (tx_range){0, UINT16_MAX};
    return tx_range_hull(tx_range_widen(three, three.high - three.low), (tx_range){0, 1});
}

/* How far a decoder may be from the specification, before any sRGB curve. */
static void decoding_errors(const tx_rules *const rules, const tx_format format, const double gaps[4],
                            const tx_box *const texel, double errors[4])
{
    const tx_format_info *const info = &tx_format_table[format];
    const tx_decoding_rules *const allowed = &rules->decoding;
    const double least_bc_error =
        info->compression <= TX_COMPRESSION_BC3 ? allowed->bc_color_error : allowed->bc_channel_error;
    for (int32_t c = 0; c < info->channels; c++) {
        const bool cut_out = info->compression == TX_COMPRESSION_BC1 && c == 3;
        if (tx_decodes_in_real_numbers(info) && !cut_out)
            errors[c] = tx_max(allowed->bc_error, allowed->bc_gap_share * gaps[c] + least_bc_error);
        if (info->compression == TX_COMPRESSION_EAC)
            errors[c] = allowed->eac_error;
        /* The specification's versions differ over the last bit of sRGB's alpha, and of a constant colour. */
        if (info->compression == TX_COMPRESSION_ASTC)
            errors[c] =
                tx_max(allowed->astc_error, info->encoding == TX_ENCODING_SRGB
                                                ? (c == 3) / 255.0
                                                : tx_code_size(TX_FORMAT_RGBA16F, c, texel->channel[c].high));
    }
}

static void allow_for_decoding(const tx_rules *const rules, const tx_texture *const texture,
                               const tx_level *const level, const uint8_t *const texel, tx_box *const box)
{
    const tx_format format = texture->format;
    const uint8_t *const block = tx_block_of_texel(texture, level, texel);
    double gaps[4] = {0}, errors[4] = {0};
    if (tx_decodes_in_real_numbers(&tx_format_table[format]))
        tx_bc_endpoint_gaps(format, block, gaps);
    decoding_errors(rules, format, gaps, box, errors);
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

tx_comparison tx_comparison_of(const tx_rules *const rules, const tx_format format,
                               const tx_tap_compare compare)
{
    const bool floats = tx_format_is_float(format);
    /* A fixed-point depth may be off by a code, and by the rounding of binary32 besides. */
    return (tx_comparison){.uncertainty = tx_max(rules->decoding.reference_step,
                                                 floats ? FLT_MIN : tx_code_size(format, 0, 1) + 0x1p-23),
                           .passing = compare - 1,
                           .floats = floats};
}

static tx_range compared(const tx_tap_collector *const collector, const tx_range depth)
{
    tx_comparison comparison =
        tx_comparison_of(collector->rules, collector->sampled->texture->format, collector->compare);
    tx_comparison_set_reference(&comparison, collector->reference);
    const unsigned possible = tx_possible_relations(&comparison, depth);
    return (tx_range){!(possible & ~comparison.passing), (possible & comparison.passing) != 0};
}

static tx_range snorm_range(const tx_rules *const rules, tx_range value, const double code)
{
    if (rules->may.clamp_snorm_late && value.low == -1)
        value.low -= code;
    return value.low < 0 ? tx_range_widen(value, rules->decoding.negative_snorm_codes * code) : value;
}

tx_box tx_decoded_bounds(const tx_rules *const rules, const tx_sampled_image *const sampled,
                         const tx_level *const level, const uint8_t *const texel)
{
    const tx_format format = sampled->texture->format;
    const tx_format_info *const info = &tx_format_table[format];
    double units[4];
    tx_box box;
    tx_tap_units(sampled, texel, units);
    for (int32_t c = 0; c < 4; c++) {
        const double value = units[c] / sampled->scale[c];
        box.channel[c] = !isfinite(value) ? TX_ANY_VALUE
                         : texel          ? tx_point(value)
                                          : border_range(sampled, c, value);
    }
    if (texel && info->compression)
        allow_for_decoding(rules, sampled->texture, level, texel, &box);
    if (texel && tx_fill_converts(sampled->texture))
        box = tx_written_bounds(rules, format, &box);
    /* The mean of equal samples is one of them, but it is converted and stored again. */
    if (texel && sampled->texture->fill == TX_FILLED_BY_RESOLVE)
        box = tx_written_bounds(rules, format, &box);
    if (info->encoding == TX_ENCODING_SNORM)
        for (int32_t c = 0; c < 4; c++)
            box.channel[c] = snorm_range(rules, box.channel[c], tx_code_size(format, c, 1));
    return box;
}

bool tx_has_ill_defined_block(const tx_sampled_image *const sampled)
{
    const tx_texture *const texture = sampled->texture;
    const tx_format_info *const info = &tx_format_table[texture->format];
    for (int32_t k = sampled->base; k <= sampled->last && info->compression; k++) {
        const size_t size = tx_level_stored_size(texture->format, &texture->levels[k]);
        for (size_t at = 0; at < size; at += (size_t)info->block_bytes)
            if (tx_block_is_ill_defined(texture->format, texture->blocks[k] + at))
                return true;
    }
    return false;
}

bool tx_texels_are_exact(const tx_rules *const rules, const tx_sampled_image *const sampled)
{
    const tx_format format = sampled->texture->format;
    const tx_box white = tx_box_of(tx_point(1));
    const bool loose_snorm = tx_format_table[format].encoding == TX_ENCODING_SNORM &&
                             (rules->may.clamp_snorm_late || rules->decoding.negative_snorm_codes > 0);
    double errors[4] = {0};
    decoding_errors(rules, format, (const double[4]){0}, &white, errors);
    return errors[0] + errors[3] == 0 && !loose_snorm && !tx_fill_converts(sampled->texture);
}

static inline tx_box texel_box(tx_tap_collector *const collector, const tx_level *const level,
                               const uint8_t *const texel)
{
    tx_box box = texel && collector->cache
                     ? *tx_cached_bounds(collector, level, texel)
                     : tx_decoded_bounds(collector->rules, collector->sampled, level, texel);
    if (!texel && tx_border_is_undefined(collector->rules, collector->sampled))
        collector->undefined = true;
    if (texel && tx_format_table[collector->sampled->texture->format].compression)
        collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_COMPRESSION);
    if (collector->compare)
        box.channel[0] = compared(collector, box.channel[0]);
    return box;
}

bool tx_may_misread_level(const tx_rules *const rules, const tx_sampled_image *const sampled,
                          const tx_level *const level)
{
    if (!rules->may.misread_far_mirrors || sampled->read.operation == TX_OP_FETCH)
        return false;
    for (int32_t axis = 0; axis < sampled->axes; axis++)
        if (sampled->sampler.wrap[axis] == TX_WRAP_MIRRORED_REPEAT &&
            abs(sampled->read.offset[axis]) >= level->size[axis])
            return true;
    return false;
}

tx_box tx_tap_bounds(tx_tap_collector *const collector, const tx_level *const level, const int64_t index[3])
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_tap tap = tx_tap_locate(sampled, level, index);
    tx_box box = tx_may_misread_level(collector->rules, sampled, level)
                     ? tx_box_of(TX_ANY_VALUE)
                     : texel_box(collector, level, tap.texels[0]);
    if (tap.kind == TX_TAP_CORNER)
        for (int i = 1; i < 3; i++) {
            const tx_box other = texel_box(collector, level, tap.texels[i]);
            tx_box_include(&box, &other);
        }
    if (tap.kind == TX_TAP_CORNER)
        for (int c = 0; c < 4; c++)
            box.channel[c] = tx_range_is_finite(box.channel[c])
                                 ? corner_range(collector->rules, sampled, box.channel[c])
                                 : TX_ANY_VALUE;

    if (tap.kind == TX_TAP_BORDER)
        collector->clauses |= TX_CLAUSE_BIT(TX_CLAUSE_BORDER);
    for (int32_t i = 0; i < sampled->axes; i++)
        if (index[i] < 0 || index[i] >= level->size[i])
            collector->clauses |= TX_CLAUSE_BIT(sampled->seamless ? TX_CLAUSE_CUBE_EDGE : TX_CLAUSE_WRAP);
    tx_box_include(&collector->taps, &box);
    return box;
}
