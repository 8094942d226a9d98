/* A model's taps and their arithmetic. */
#include "conformance/model/model_stages.h"
#include "reference/stages/blocks.h"
#include "reference/stages/units.h"
#include "util/rgba.h"

#include <string.h>
#include <texact/tier.h>

const char *const tx_rounding_names[] = {"none", "nearest", "down", "up", NULL};
const char *const tx_arithmetic_names[] = {"exact", "binary32",        "binary32_fused",  "binary32_products",
                                           "codes", "codes_truncated", "weight_products", NULL};

double tx_truncate_significand(const double value, const int32_t bits)
{
    if (value == 0 || !isfinite(value))
        return value;
    const int exponent = ilogb(value) - bits;
    return ldexp(trunc(ldexp(value, -exponent)), exponent);
}

static bool decodes_late(const tx_model *const model, const tx_sampled_image *const sampled, const int32_t c)
{
    return tx_channel_is_srgb(sampled->texture->format, c) &&
           (model->srgb_late || tx_model_has(model, TX_FAULT_SRGB_LATE));
}

/* The working units in a linear 1: codes where the model filters codes, and otherwise 1. */
static inline double working_scale(const tx_model *const model, const tx_sampled_image *const sampled,
                                   const int32_t c)
{
    const tx_arithmetic arithmetic = model->path.arithmetic;
    if ((arithmetic != TX_ARITHMETIC_CODES && arithmetic != TX_ARITHMETIC_CODES_DOWN) ||
        tx_format_is_float(sampled->texture->format) || tx_format_is_integer(sampled->texture->format))
        return 1;
    if (sampled->scale[c] == TX_SRGB_SCALE)
        return decodes_late(model, sampled, c) ? 255 : 4095;
    return sampled->scale[c] < 127 ? 255 : sampled->scale[c];
}

static double normalise(const tx_model *const model, const double code, const double top)
{
    if (model->coarse_conversion && code > 0 && code < top && top > 1 && top != TX_SRGB_SCALE)
        return nextafterf((float)tx_truncate_significand(code / top, FLT_MANT_DIG - 1), 0);
    return model->path.reciprocal && top != TX_SRGB_SCALE ? (float)code * (1 / (float)top) : code / top;
}

static void slip(const tx_format_slip kind, const tx_format format, double value[4])
{
    const tx_format_info *const info = &tx_format_table[format];
    const double first = value[0];
    if (kind == TX_SLIP_CHANNELS) {
        value[0] = value[tx_imin(2, info->channels - 1)];
        value[tx_imin(2, info->channels - 1)] = first;
    }
    for (int32_t c = 0; c < info->channels; c++) {
        if (kind == TX_SLIP_SIGN && value[c] < 0)
            value[c] = tx_format_is_float(format) ? -value[c] : value[c] - 2 * tx_format_lowest(format, c);
        if (kind == TX_SLIP_SRGB && c < 3)
            value[c] = tx_linear_to_srgb(value[c]);
    }
    if (kind == TX_SLIP_ALPHA)
        value[3] = 1;
}

/* The shortcuts that decoders of compressed texels take. They come before the sRGB curve. */
static void decode_roughly(const tx_model *const model, const tx_texture *const texture,
                           const tx_level *const level, const uint8_t *const texel, double value[4])
{
    const tx_format_info *const info = &tx_format_table[texture->format];
    const double top = info->encoding == TX_ENCODING_SNORM ? 127 : 255;
    double gaps[4] = {0};
    if (info->compression <= TX_COMPRESSION_BC5)
        tx_bc_endpoint_gaps(texture->format, tx_block_of_texel(texture, level, texel), gaps);
    for (int32_t c = 0; c < info->channels && !tx_format_is_float(texture->format); c++) {
        const bool curved = tx_channel_is_srgb(texture->format, c);
        double encoded =
            tx_min((curved ? tx_linear_to_srgb(value[c]) : value[c]) + model->bc_skew * gaps[c], 1);
        if (model->decodes_to_8_bits && info->compression != TX_COMPRESSION_EAC)
            encoded = floor(encoded * top + 1e-6) / top;
        value[c] = curved ? tx_srgb_to_linear(encoded) : encoded;
    }
}

static void misread_tap(const tx_model *const model, const tx_sampled_image *const sampled,
                        const tx_tap_kind kind, double value[4])
{
    const tx_format format = sampled->texture->format;
    const tx_encoding encoding = tx_format_table[format].encoding;
    const bool srgb = tx_channel_is_srgb(format, 0);
    const tx_fault *const border = tx_model_fault(model, TX_FAULT_BORDER);
    if (kind != TX_TAP_BORDER && tx_format_slips(tx_model_fault(model, TX_FAULT_FORMAT), format))
        slip((tx_format_slip)tx_model_fault(model, TX_FAULT_FORMAT)->to, format, value);
    if (kind != TX_TAP_BORDER && tx_model_has(model, TX_FAULT_FILL_LOST) &&
        (int32_t)sampled->texture->fill == tx_model_fault(model, TX_FAULT_FILL_LOST)->from)
        memset(value, 0, (size_t)tx_format_table[format].channels * sizeof *value);
    if (kind == TX_TAP_BORDER && tx_model_has(model, TX_FAULT_BORDER_UNSWIZZLED)) {
        const double asked[4] = {value[0], value[1], value[2], value[3]};
        for (int32_t c = 0; c < 4; c++)
            if (tx_swizzle_source(sampled->texture, c) >= 0)
                value[tx_swizzle_source(sampled->texture, c)] = asked[c];
    }
    const int swapped = tx_4444_black_channel(format, &sampled->sampler);
    if (kind == TX_TAP_BORDER && model->swaps_4444_black && swapped >= 0) {
        value[swapped] = 1;
        value[3] = 0;
    }
    if (kind == TX_TAP_BORDER && model->quantises_border && !tx_format_is_integer(format)) {
        float texel[4], rounded[4];
        tx_texel_encode(format, value, texel);
        tx_texel_decode(format, texel, rounded);
        for (int c = 0; c < 4; c++)
            value[c] = rounded[c];
    }
    for (int32_t c = 0; c < 4; c++) {
        if (kind != TX_TAP_BORDER && model->widens_narrow && sampled->scale[c] > 1 && sampled->scale[c] < 127)
            value[c] = rint(value[c] * 255) / 255;
        if (kind == TX_TAP_BORDER && border->kind &&
            (border->which == TX_EVERY ? c < tx_format_table[format].channels : border->which == c))
            value[c] = border->amount;
        if (kind != TX_TAP_BORDER && srgb && c < 3 && tx_model_has(model, TX_FAULT_SRGB_GAMMA))
            value[c] = pow(tx_linear_to_srgb(value[c]), tx_model_fault(model, TX_FAULT_SRGB_GAMMA)->amount);
        if (decodes_late(model, sampled, c))
            value[c] = tx_linear_to_srgb(value[c]);
        if (kind == TX_TAP_CORNER && encoding == TX_ENCODING_FLOAT &&
            tx_model_has(model, TX_FAULT_FLOAT_CORNER) && c < tx_format_table[format].channels)
            value[c] = sampled->sampler.compare ? 1 - value[c] : 4;
        if (encoding == TX_ENCODING_SNORM && value[c] < 0 && tx_model_has(model, TX_FAULT_NEGATIVE_SNORM))
            value[c] -= 0.75 / sampled->scale[c];
    }
    for (int c = 0; c < 3 && tx_model_has(model, TX_FAULT_PREMULTIPLIED_LATE) &&
                    sampled->read.operation == TX_OP_SAMPLE && !tx_format_is_integer(format);
         c++)
        value[c] = value[3] != 0 ? value[c] / value[3] : 0;
    if (srgb && tx_model_has(model, TX_FAULT_SRGB_ALPHA))
        value[3] = tx_srgb_to_linear(value[3]);
    if (tx_model_has(model, TX_FAULT_ABSENT_ALPHA) && tx_format_table[format].channels < 4)
        value[3] = 0;
}

/* Reads again what a fault needs to see as it is stored. */
static void reload_texel(const tx_model *const model, const tx_sampled_image *const sampled,
                         const uint8_t *const texel, double units[4])
{
    const tx_format format = sampled->texture->format;
    const bool rounds = tx_model_has(model, TX_FAULT_INTEGER_ROUNDED) && sampled->read.low_bits;
    double stored[4];
    if (!rounds && (!tx_model_has(model, TX_FAULT_SNORM_UNCLAMPED) ||
                    tx_format_table[format].encoding != TX_ENCODING_SNORM))
        return;
    tx_texel_load_stored(format, texel, stored);
    for (int32_t c = 0; c < tx_format_table[format].channels; c++)
        units[c] = rounds ? (uint16_t)(int64_t)(float)stored[c] : stored[c];
}

static bool is_lost(const tx_fault *const fault, const ptrdiff_t part)
{
    return fault->kind && (fault->to ? part >= fault->from : part == fault->from);
}

/* The fault by which a texel is lost, or NULL. A rip-map's levels are not among the texture's own. */
static const tx_fault *loss_of(const tx_model *const model, const tx_texture *const texture,
                               const tx_level *const level, const uint8_t *const texel)
{
    const tx_fault *const levels = tx_model_fault(model, TX_FAULT_LEVELS_LOST), *const slices =
                                                                                    tx_model_fault(
                                                                                        model,
                                                                                        TX_FAULT_SLICES_LOST);
    for (int32_t k = 0; levels->kind && k < texture->level_count; k++)
        if (level == &texture->levels[k] && is_lost(levels, k))
            return levels;
    if (!slices->kind || texture->deferred)
        return NULL;
    const ptrdiff_t slice =
        (ptrdiff_t)tx_format_table[texture->format].bytes * level->size[0] * level->size[1];
    return is_lost(slices, (texel - level->texels) / slice) ? slices : NULL;
}

/* Where a device that mistakes the order or the pitch of the texels finds one. Past the end are zeros. */
static const uint8_t *misplace(const tx_model *const model, const tx_texture *const texture,
                               const tx_level *const level, const uint8_t *const texel, uint8_t spare[16])
{
    const tx_fault *const flipped = tx_model_fault(model, TX_FAULT_AXIS_FLIPPED), *const pitch =
                                                                                      tx_model_fault(
                                                                                          model,
                                                                                          TX_FAULT_ROW_PITCH);
    const tx_format_info *const info = &tx_format_table[texture->format];
    if ((!flipped->kind && !pitch->kind) || info->compression)
        return texel;
    const size_t bytes = (size_t)info->bytes, index = (size_t)(texel - level->texels) / bytes,
                 width = (size_t)level->size[0], height = (size_t)level->size[1];
    size_t at[3] = {index % width, index / width % height, index / width / height};
    if (flipped->kind)
        at[flipped->which] = (size_t)level->size[flipped->which] - 1 - at[flipped->which];
    const size_t start = (at[2] * height + at[1]) * tx_misread_pitch(pitch, width * bytes) + at[0] * bytes;
    for (size_t i = 0; i < bytes; i++)
        spare[i] = start + i < tx_level_texel_count(level) * bytes ? level->texels[start + i] : 0;
    return spare;
}

void tx_model_tap(const tx_model *const model, const tx_sampled_image *const sampled,
                  const tx_level *const level, const int64_t index[3], double value[4])
{
    const bool cube = sampled->seamless;
    const tx_format_info *const info = &tx_format_table[sampled->texture->format];
    int64_t at[3] = {index[0], index[1], index[2]};
    const bool corner = (at[0] < 0 || at[0] >= level->size[0]) && (at[1] < 0 || at[1] >= level->size[1]);
    for (int32_t i = 0; i < sampled->axes; i++) {
        if (tx_model_has(model, TX_FAULT_STUCK_TEXEL))
            at[i] = 0;
        if (cube && (tx_model_has(model, TX_FAULT_CUBE_SEAMS) || (corner && model->corner_is_own)))
            // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
            at[i] = tx_wrap_index(TX_WRAP_CLAMP_TO_EDGE, at[i], level->size[i]);
        if (!cube && tx_model_has(model, TX_FAULT_UNSIGNED_REPEAT) &&
            sampled->sampler.wrap[i] == TX_WRAP_REPEAT &&
            // NOLINTNEXTLINE(clang-analyzer-core.*): there are at most three axes
            (double)at[i] < -tx_model_fault(model, TX_FAULT_UNSIGNED_REPEAT)->amount * level->size[i])
            at[i] = (uint32_t)at[i];
    }
    if (tx_model_has(model, TX_FAULT_BLOCK_MIRRORED) && info->compression && at[0] >= 0 &&
        at[0] < level->size[0])
        at[0] =
            tx_imin(level->size[0] - 1, (int32_t)(at[0] + info->block[0] - 1 - 2 * (at[0] % info->block[0])));
    const tx_tap tap = tx_tap_locate(sampled, level, at);
    const tx_tap_kind kind = tap.kind;
    _Alignas(16) uint8_t spare[16];
    if (kind == TX_TAP_CORNER)
        tx_tap_load(sampled, level, at, value);
    else
        tx_tap_units(sampled,
                     kind == TX_TAP_TEXEL ? misplace(model, sampled->texture, level, tap.texels[0], spare)
                                          : tap.texels[0],
                     value);
    if (kind == TX_TAP_CORNER && model->corner_extrapolated) {
        double three[3][4];
        tx_tap_load_corner(sampled, level, at, three);
        for (int c = 0; c < 4; c++)
            value[c] = three[0][c] + three[1][c] - three[2][c];
    }
    if (kind == TX_TAP_TEXEL)
        reload_texel(model, sampled, tap.texels[0], value);
    for (int c = 0; c < 4; c++)
        value[c] = kind == TX_TAP_BORDER || working_scale(model, sampled, c) != 1
                       ? value[c] / sampled->scale[c]
                       : normalise(model, value[c], sampled->scale[c]);
    if (kind == TX_TAP_TEXEL && info->compression && (model->decodes_to_8_bits || model->bc_skew != 0))
        decode_roughly(model, sampled->texture, level, tap.texels[0], value);
    misread_tap(model, sampled, kind, value);
    const tx_fault *const loss =
        kind == TX_TAP_BORDER ? NULL : loss_of(model, sampled->texture, level, tap.texels[0]);
    for (int32_t c = 0; loss && c < info->channels; c++)
        value[c] = loss->amount;
    if (model->path.arithmetic == TX_ARITHMETIC_EXACT)
        return;
    const bool in_binary32 = !tx_format_is_integer(sampled->texture->format) &&
                             model->path.arithmetic >= TX_ARITHMETIC_FLOAT &&
                             model->path.arithmetic <= TX_ARITHMETIC_FLOAT_PRODUCTS;
    for (int32_t c = 0; c < 4; c++) {
        const double scale = working_scale(model, sampled, c);
        value[c] = scale != 1 ? rint(value[c] * scale) : in_binary32 ? (float)value[c] : value[c];
    }
}

static double mix_one(const tx_model *const model, const tx_sampled_image *const sampled, const int32_t c,
                      const double a, const double b, const double weight)
{
    const tx_arithmetic arithmetic = model->path.arithmetic;
    const float fa = (float)a, fb = (float)b, fw = (float)weight;
    const double exact = a + (b - a) * weight;
    const tx_encoding encoding = tx_format_table[sampled->texture->format].encoding;
    const bool halves = encoding == TX_ENCODING_HALF || encoding == TX_ENCODING_UFLOAT ||
                        encoding == TX_ENCODING_SHARED_EXPONENT;
    if (sampled->sampler.reduction != TX_TAPS_MEAN)
        return (sampled->sampler.reduction == TX_TAPS_MIN ? tx_min : tx_max)(a, b);
    if (model->half_bits && halves)
        return tx_truncate_significand(exact, model->half_bits);
    if (arithmetic == TX_ARITHMETIC_EXACT || arithmetic == TX_ARITHMETIC_WEIGHT_PRODUCTS)
        return exact;
    if (arithmetic == TX_ARITHMETIC_FUSED)
        return fmaf(fb - fa, fw, fa);
    if (arithmetic == TX_ARITHMETIC_FLOAT_PRODUCTS)
        return (1 - fw) * fa + fw * fb;
    if (working_scale(model, sampled, c) != 1)
        return floor(exact + (arithmetic == TX_ARITHMETIC_CODES ? 0.5 : 0));
    if (arithmetic >= TX_ARITHMETIC_CODES && halves)
        return tx_half_to_float(tx_half_from_double(exact));
    return fa + (fb - fa) * fw;
}

void tx_model_mix(const tx_model *const model, const tx_sampled_image *const sampled, double a[4],
                  const double b[4], const double weight)
{
    if (weight != 0)
        for (int32_t c = 0; c < 4; c++)
            a[c] = mix_one(model, sampled, c, a[c], b[c], weight);
}

static bool changes_taps(const tx_fault_kind kind)
{
    switch (kind) {
    case TX_FAULT_ABSENT_ALPHA:
    case TX_FAULT_AXIS_FLIPPED:
    case TX_FAULT_BLOCK_MIRRORED:
    case TX_FAULT_FILL_LOST:
    case TX_FAULT_FORMAT:
    case TX_FAULT_LEVELS_LOST:
    case TX_FAULT_NEGATIVE_SNORM:
    case TX_FAULT_PREMULTIPLIED_LATE:
    case TX_FAULT_ROW_PITCH:
    case TX_FAULT_SLICES_LOST:
    case TX_FAULT_SNORM_UNCLAMPED:
    case TX_FAULT_SRGB_ALPHA:
    case TX_FAULT_SRGB_GAMMA:
    case TX_FAULT_SRGB_LATE:
    case TX_FAULT_STUCK_TEXEL:
    case TX_FAULT_UNSIGNED_REPEAT:
        return true;
    default:
        return false;
    }
}

static bool has_exact_taps(const tx_model *const model, const tx_sampled_image *const sampled)
{
    const bool rough = model->path.arithmetic != TX_ARITHMETIC_EXACT || model->path.reciprocal ||
                       model->coarse_conversion || model->half_bits || model->widens_narrow ||
                       model->srgb_late || model->decodes_to_8_bits || model->bc_skew != 0;
    return !rough && !changes_taps(model->fault.kind) && !changes_taps(model->second_fault.kind) &&
           !sampled->sampler.compare && sampled->sampler.reduction == TX_TAPS_MEAN && !sampled->read.low_bits;
}

/* `format` and `axes` are the texture's, which a caller can make constants. */
INLINE bool mix_texels(const tx_format format, const int32_t axes, const tx_sampled_image *const sampled,
                       const tx_level *const level, const int64_t first[3], const double weight[3],
                       double value[4])
{
    ptrdiff_t offsets[3][2], stride = tx_format_table[format].bytes;
#pragma GCC unroll 3
    for (int32_t axis = 0; axis < 3; axis++) {
        const tx_wrap wrap = sampled->seamless ? TX_WRAP_CLAMP_TO_BORDER : sampled->sampler.wrap[axis];
        for (int side = 0; side < 2; side++)
            offsets[axis][side] =
                stride *
                (axis < axes ? tx_wrap_index(wrap, first[axis] + side, level->size[axis]) : first[axis]);
        if ((offsets[axis][0] | offsets[axis][1]) < 0)
            return false;
        stride *= level->size[axis];
    }
    const int32_t tap_count = 1 << axes;
    double taps[8][4];
#pragma GCC unroll 4
    for (int32_t tap = 0; tap < tap_count; tap++) {
        const uint8_t *const texel =
            level->texels + offsets[0][tap & 1] + offsets[1][(tap >> 1) & 1] + offsets[2][tap >> 2];
        if (!tx_texel_load_common(format, texel, taps[tap]))
            tx_texel_load_units(format, texel, taps[tap]);
        if (format != TX_FORMAT_RGBA32F)
            for (int c = 0; c < 4; c++)
                taps[tap][c] /= sampled->scale[c];
    }
#pragma GCC unroll 3
    for (int32_t axis = 0; axis < axes; axis++)
        for (int32_t tap = 0; tap < tap_count && weight[axis] != 0; tap += 2 << axis)
            for (int c = 0; c < 4; c++)
                taps[tap][c] += (taps[tap + (1 << axis)][c] - taps[tap][c]) * weight[axis];
    memcpy(value, taps[0], sizeof taps[0]);
    return true;
}

bool tx_model_filter_exactly(const tx_model *const model, const tx_sampled_image *const sampled,
                             const tx_level *const level, const int64_t first[3], const double weight[3],
                             double value[4])
{
    /* The plain tier goes the long way, so that a test can hold this to it. */
    if (!has_exact_taps(model, sampled) || sampled->texture->deferred || tx_tier_current() == TX_TIER_PLAIN)
        return false;
    const tx_format format = sampled->texture->format;
    if (format == TX_FORMAT_RGBA8 && sampled->axes == 2)
        return mix_texels(TX_FORMAT_RGBA8, 2, sampled, level, first, weight, value);
    if (format == TX_FORMAT_RGBA32F && sampled->axes == 2)
        return mix_texels(TX_FORMAT_RGBA32F, 2, sampled, level, first, weight, value);
    return mix_texels(format, sampled->axes, sampled, level, first, weight, value);
}

void tx_model_finish(const tx_model *const model, const tx_sampled_image *const sampled, double value[4])
{
    if (model->path.arithmetic != TX_ARITHMETIC_EXACT)
        for (int32_t c = 0; c < 4; c++) {
            const double scale = working_scale(model, sampled, c);
            if (scale != 1)
                value[c] = normalise(model, value[c], scale);
        }
    /* Extrapolating can leave the range that some results must keep. */
    const bool snorm = tx_format_table[sampled->texture->format].encoding == TX_ENCODING_SNORM;
    if (model->corner_extrapolated && (snorm || sampled->sampler.compare))
        for (int32_t c = 0; c < 4; c++)
            value[c] = tx_clamp(value[c], snorm ? -1 : 0, 1);
    for (int32_t c = 0; c < 3 && decodes_late(model, sampled, c); c++)
        value[c] = tx_srgb_to_linear(value[c]);
    for (int32_t c = 0; c < 4 && tx_model_has(model, TX_FAULT_COLOR_OFFSET); c++)
        value[c] += tx_model_fault(model, TX_FAULT_COLOR_OFFSET)->amount / 255;
    if (tx_model_has(model, TX_FAULT_DRAWS_NOTHING))
        memset(value, 0, 4 * sizeof *value);
    for (int32_t c = 0; c < 4 && tx_model_has(model, TX_FAULT_COLOR_GAIN); c++)
        value[c] *= tx_model_fault(model, TX_FAULT_COLOR_GAIN)->amount;
    if (tx_model_has(model, TX_FAULT_RED_BLUE))
        memcpy(value, (const double[3]){value[2], value[1], value[0]}, sizeof(double[3]));
}
