/* What a read within one level may give, over every position that the coordinate may round to. */
#include "conformance/envelope/lookup_bounds.h"
#include "reference/stages/units.h"

#define MAX_NEIGHBOURHOOD 400

double tx_code_size(const tx_format format, const int32_t channel, const double magnitude)
{
    const tx_format_info *const info = tx_format_describe(format);
    if (info->encoding == TX_ENCODING_FLOAT)
        return tx_max(magnitude, 0x1p-126) * 0x1p-23;
    if (info->encoding == TX_ENCODING_HALF)
        return tx_max(magnitude, 0x1p-14) * 0x1p-10;
    /* The slope of the sRGB curve, taken a little above the value so that it holds for a whole code. */
    if (info->encoding == TX_ENCODING_SRGB && channel < 3)
        return tx_max(1 / 12.92, 2.33 * pow(magnitude + 0.0004, 7.0 / 12)) / 255;
    return 1 / tx_format_scale(format, channel);
}

double tx_read_margin(const tx_rules *const rules, const tx_format format, const int32_t channel,
                      const tx_range taps, const int32_t stages)
{
    const tx_format_info *const info = tx_format_describe(format);
    const double reach = tx_range_magnitude(taps), spread = taps.high - taps.low;
    if (!isfinite(reach))
        return 0;
    const tx_arithmetic_rules *const allowed = &rules->arithmetic;
    double conversion = tx_format_is_float(format) ? 0 : allowed->conversion * reach, code = 0;
    if (info->encoding == TX_ENCODING_FLOAT) {
        conversion = FLT_MIN;
    } else if (info->encoding == TX_ENCODING_HALF) {
        conversion = tx_rules_are_strict(rules) || tx_range_abs(taps).low >= 0x1p-14 ? 0 : 0x1p-14;
        code = allowed->half_codes * tx_code_size(format, channel, reach);
    } else if (info->encoding == TX_ENCODING_SRGB && channel < 3) {
        conversion = tx_max(allowed->srgb_codes * tx_code_size(format, channel, reach), allowed->srgb_linear);
        code = 1.0 / 255;
    } else if (channel < info->channels) {
        /* Narrow channels are widened to 8 bits and filtered there. */
        const bool narrow = info->bits[channel] < 8;
        code = narrow ? 1.0 / 255 : tx_code_size(format, channel, reach);
        conversion += code * tx_max(allowed->read_codes, narrow && rules->api != TX_API_OPENCL);
        code *= info->encoding == TX_ENCODING_SNORM ? allowed->snorm_codes : 1;
    }
    if (stages == 0)
        return conversion;
    /* Each stage rounds its result to the format; or each after the first, its product of weights to 8 bits.
     */
    const double by_stage = allowed->filter_codes * tx_max(stages * code, (stages - 1) * spread / 256) +
                            stages * allowed->relative * reach;
    /* OpenCL-CTS measures against the largest tap, and VK-GL-CTS against the range of the values. */
    const double range = rules->api == TX_API_OPENCL  ? reach
                         : tx_format_is_float(format) ? tx_max(reach, spread)
                                                      : 1 - tx_format_lowest(format);
    return tx_max(conversion + by_stage, allowed->filter_share * range);
}

static tx_range border_range(tx_tap_collector *const collector, const int32_t c, const double value)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_format format = sampled->texture->format;
    if (c >= tx_format_describe(format)->channels)
        return tx_point(value);
    const double asked = sampled->sampler.border[c];
    if (collector->rules->api != TX_API_GLES &&
        (asked < tx_format_lowest(format) || asked > tx_format_highest(format)))
        collector->undefined = true;
    if (value == 0 || value == 1)
        return tx_point(value);
    /* It may be stored in the texture's format, or for sRGB in its linear twin. */
    const bool srgb = tx_format_describe(format)->encoding == TX_ENCODING_SRGB;
    return tx_range_widen(tx_point(value),
                          tx_max(tx_code_size(format, c, fabs(value)), srgb ? 1.0 / 255 : 0));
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

tx_box tx_tap_bounds(tx_tap_collector *const collector, const tx_level *const level, const int64_t index[3])
{
    const tx_sampled_image *const sampled = collector->sampled;
    double units[3][4];
    const tx_tap_kind kind = tx_tap_load(sampled, level, index, units[0]);
    if (kind == TX_TAP_CORNER)
        tx_tap_load_corner(sampled, level, index, units);
    tx_box box;
    for (int32_t c = 0; c < 4; c++) {
        const double value = units[0][c] / sampled->scale[c];
        box.channel[c] = kind == TX_TAP_BORDER ? border_range(collector, c, value) : tx_point(value);
        for (int i = 1; i < 3 && kind == TX_TAP_CORNER; i++)
            box.channel[c] = tx_range_hull(box.channel[c], tx_point(units[i][c] / sampled->scale[c]));
        if (kind == TX_TAP_CORNER)
            box.channel[c] = corner_range(collector->rules, box.channel[c]);
        if (!isfinite(value))
            box.channel[c] = TX_ANY_VALUE;
        /* Vulkan may filter the lowest snorm code as it is, and clamp afterwards. */
        if (value == -1 && sampled->texture->format == TX_FORMAT_RGBA8_SNORM &&
            collector->rules->api == TX_API_VULKAN)
            box.channel[c].low = -128.0 / 127;
    }
    if (kind == TX_TAP_BORDER)
        collector->topics |= TX_TOPIC_BIT(TX_TOPIC_BORDER);
    for (int32_t i = 0; i < sampled->axes; i++)
        if (index[i] < 0 || index[i] >= level->size[i])
            collector->topics |=
                TX_TOPIC_BIT(sampled->texture->type == TX_TEXTURE_CUBE ? TX_TOPIC_CUBE_EDGE : TX_TOPIC_WRAP);
    tx_box_include(&collector->taps, &box);
    return box;
}

/* Keeps a span of any length down to the positions that can differ. */
static tx_range confine(const tx_sampled_image *const sampled, const int32_t axis, const tx_range u,
                        const double size)
{
    const bool periodic = sampled->sampler.wrap[axis] <= TX_WRAP_MIRRORED_REPEAT;
    if (sampled->texture->type == TX_TEXTURE_CUBE)
        return tx_range_clamp(u, 0, size);
    if (periodic)
        return u.high - u.low > 2 * size ? (tx_range){0, 2 * size} : u;
    return tx_range_clamp(u, sampled->sampler.wrap[axis] == TX_WRAP_MIRROR_CLAMP_TO_EDGE ? -size - 1 : -1,
                          size + 1);
}

/* Reducing a negative coordinate to [0, 1) first costs precision relative to 1, and so does a cube's
 * projection. */
tx_range tx_position_bounds(const tx_tap_collector *const collector, const tx_level *const level,
                            const int32_t axis, const double step)
{
    const tx_sampled_image *const sampled = collector->sampled;
    const tx_rules *const rules = collector->rules;
    const double size = level->size[axis];
    const tx_range s = collector->coord[axis];
    const double error = sampled->texture->type == TX_TEXTURE_CUBE
                             ? 2 * rules->arithmetic.relative + rules->position.direction
                             : rules->arithmetic.relative * (tx_range_magnitude(s) + (s.low < 0));
    const tx_range u = tx_range_widen((tx_range){s.low * size, s.high * size}, (error + 0x1p-22) * size);
    return tx_range_add(rules->position.on_grid ? tx_range_snap(u, step) : tx_range_widen(u, step),
                        tx_point(sampled->read.offset[axis]));
}

static tx_range position(const tx_tap_collector *const collector, const tx_level *const level,
                         const int32_t axis, const double step)
{
    return confine(collector->sampled, axis, tx_position_bounds(collector, level, axis, step),
                   level->size[axis]);
}

/* A linear filter is extreme at the ends of the span or on a texel centre within it. Axes are bounded one
 * after another, from `axis` down. */
static tx_box linear_box(tx_tap_collector *const collector, const tx_level *const level,
                         const tx_range spans[3], const int32_t axis, int64_t index[3])
{
    if (axis < 0)
        return tx_tap_bounds(collector, level, index);
    const tx_range span = spans[axis];
    // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
    const int64_t first = tx_floor(span.low);
    index[axis] = first;
    tx_box left = linear_box(collector, level, spans, axis - 1, index), result = tx_box_of(TX_NO_VALUE);
    if (span.high == (double)first)
        return left;
    for (int64_t i = first; (double)i < span.high; i++) {
        index[axis] = i + 1;
        const tx_box right = linear_box(collector, level, spans, axis - 1, index);
        if (i == first)
            tx_box_include_mix(&result, &left, &right, span.low - (double)i);
        tx_box_include_mix(&result, &left, &right, tx_min(span.high - (double)i, 1));
        left = right;
    }
    return result;
}

typedef struct block {
    int64_t first[3], count[3];
} block;

static block block_of(const tx_tap_collector *const collector, const tx_range spans[3])
{
    block texels = {{0, 0, collector->layer}, {1, 1, 1}};
    for (int32_t i = 0; i < collector->sampled->axes; i++) {
        texels.first[i] = tx_floor(spans[i].low);
        texels.count[i] = tx_floor(spans[i].high) - texels.first[i] + 1;
    }
    return texels;
}

static int64_t block_size(const block *const texels)
{
    return texels->count[0] * texels->count[1] * texels->count[2];
}

static void block_index(const block *const texels, int64_t n, int64_t index[3])
{
    for (int i = 0; i < 3; i++) {
        index[i] = texels->first[i] + n % texels->count[i];
        n /= texels->count[i];
    }
}

static bool may_be_reflected(const tx_tap_collector *const collector, const int32_t axis)
{
    const tx_wrap wrap = collector->sampled->sampler.wrap[axis];
    const tx_range s = collector->coord[axis];
    return (wrap == TX_WRAP_MIRRORED_REPEAT || wrap == TX_WRAP_MIRROR_CLAMP_TO_EDGE) &&
           (s.low < 0 || s.high > 1);
}

/* OpenCL mirrors the coordinate where the others mirror the index. They part only on a texel's edge, which
 * the span always includes from both sides. */
static void add_nearest(tx_tap_collector *const collector, const tx_level *const level, tx_bounds *const out)
{
    tx_range spans[3];
    for (int32_t i = 0; i < collector->sampled->axes; i++) {
        spans[i] = position(collector, level, i, collector->rules->position.nearest_step);
        if (collector->sampled->texture->type == TX_TEXTURE_CUBE)
            spans[i] = tx_range_clamp(spans[i], 0, level->size[i] - 1);
        /* In a reflected period, a snap that comes after the reflection errs the other way. */
        else if (spans[i].low == floor(spans[i].low) && may_be_reflected(collector, i))
            spans[i].low -= 0.5;
    }
    const block texels = block_of(collector, spans);
    for (int64_t n = 0; n < block_size(&texels); n++) {
        int64_t index[3];
        block_index(&texels, n, index);
        const tx_box box = tx_tap_bounds(collector, level, index);
        tx_bounds_add(out, &box);
    }
}

void tx_filter_bounds(tx_tap_collector *const collector, const tx_level *const level, const tx_filter filter,
                      tx_bounds *const out)
{
    if (filter == TX_FILTER_NEAREST) {
        add_nearest(collector, level, out);
        return;
    }
    tx_range spans[3];
    for (int32_t i = 0; i < collector->sampled->axes; i++)
        spans[i] = tx_range_add(position(collector, level, i, collector->rules->position.linear_step),
                                tx_point(-0.5));
    int64_t index[3] = {0, 0, collector->layer};
    const tx_box box = linear_box(collector, level, spans, collector->sampled->axes - 1, index);
    collector->topics |= TX_TOPIC_BIT(TX_TOPIC_FILTER);
    tx_bounds_add(out, &box);
}

void tx_gather_bounds(tx_tap_collector *const collector, const tx_level *const level, tx_bounds *const out)
{
    tx_range spans[3] = {{0}};
    for (int32_t i = 0; i < 2; i++)
        spans[i] = tx_range_add(position(collector, level, i, collector->rules->position.nearest_step),
                                tx_point(-0.5));
    const block corners = block_of(collector, spans);
    for (int64_t n = 0; n < block_size(&corners); n++) {
        int64_t first[3];
        block_index(&corners, n, first);
        tx_box box;
        for (int i = 0; i < 4; i++)
            box.channel[i] =
                tx_tap_bounds(collector, level,
                              (const int64_t[3]){first[0] + (i == 1 || i == 2), first[1] + (i < 2), first[2]})
                    .channel[collector->sampled->read.component];
        tx_bounds_add(out, &box);
    }
    collector->topics |= TX_TOPIC_BIT(TX_TOPIC_GATHER);
}

bool tx_neighbourhood_bounds(tx_tap_collector *const collector, const tx_level *const level,
                             const double radius[3], tx_box *const out)
{
    if (collector->sampled->texture->type == TX_TEXTURE_CUBE)
        return false;
    tx_range spans[3];
    for (int32_t i = 0; i < collector->sampled->axes; i++)
        spans[i] = confine(collector->sampled, i, tx_range_widen(position(collector, level, i, 1), radius[i]),
                           level->size[i]);
    const block texels = block_of(collector, spans);
    if (block_size(&texels) > MAX_NEIGHBOURHOOD)
        return false;
    *out = tx_box_of(TX_NO_VALUE);
    for (int64_t n = 0; n < block_size(&texels); n++) {
        int64_t index[3];
        block_index(&texels, n, index);
        const tx_box box = tx_tap_bounds(collector, level, index);
        tx_box_include(out, &box);
    }
    return true;
}
