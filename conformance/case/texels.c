#include "conformance/case/texels.h"
#include "conformance/case/block_noise.h"
#include "reference/stages/units.h"
#include "util/common.h"
#include "util/random.h"

#include <string.h>

const char *const tx_texels_names[] = {"noise", "level_coded", "one_hot", "checker", "contrast",
                                       "ramp",  "cutout",      "moments", "uniform", NULL};

void tx_level_code(const int32_t level, double rgb[3])
{
    rgb[0] = level & 1;
    rgb[1] = (level >> 1) & 1;
    rgb[2] = level / 16.0;
}

static double random_number(const tx_format format, tx_random *const random)
{
    /* Depths are kept to what every precision of comparison holds exactly. */
    if (tx_format_describe(format)->depth)
        return tx_random_below(random, 4097) / 4096.0;
    return (float)tx_random_range(random, tx_max(tx_format_lowest(format, 0), -1), 2);
}

static double code_at(const tx_format_info *const info, const int32_t channel, const tx_texels pattern,
                      const size_t index, tx_random *const random)
{
    const int32_t bits = info->bits[channel];
    const uint64_t codes = (uint64_t)1 << bits, step = bits > 16 ? (codes / 509) | 1 : bits > 10 ? 67 : 1;
    const uint64_t code = pattern == TX_TEXELS_RAMP ? (index + 85 * (uint64_t)channel) * step % codes
                                                    : tx_random_bits(random) >> (64 - bits);
    const bool is_signed = info->encoding == TX_ENCODING_SNORM || info->encoding == TX_ENCODING_SINT;
    return (double)code - (is_signed ? (double)codes / 2 : 0);
}

static void fill_codes(const tx_format format, const tx_texels pattern, const size_t index,
                       tx_random *const random, uint8_t *const texel)
{
    const tx_format_info *const info = tx_format_describe(format);
    double stored[4] = {0};
    for (int32_t c = 0; c < info->channels; c++) {
        if (!tx_format_is_float(format))
            stored[c] = code_at(info, c, pattern, index, random);
        else if (pattern != TX_TEXELS_RAMP)
            stored[c] = random_number(format, random);
        else if (info->packed) /* through every exponent, denormals included */
            stored[c] = ldexp(tx_random_range(random, 0, 2), (int)(index % 33) - 17);
        else
            stored[c] = (double)((index + 85 * (size_t)c) * 67 % 65536) / 65536;
    }
    tx_texel_store_stored(format, stored, texel);
}

static void fill_blocks(tx_texture *const texture, const tx_texels pattern, tx_random *const random)
{
    const size_t bytes = (size_t)tx_format_describe(texture->format)->block_bytes;
    for (int32_t k = 0; k < texture->level_count; k++)
        for (size_t i = 0; i < tx_level_stored_size(texture->format, &texture->levels[k]) / bytes; i++) {
            const uint32_t kind = (uint32_t)(pattern == TX_TEXELS_RAMP ? i : tx_random_bits(random));
            tx_random_block(texture->format, kind, random, texture->blocks[k] + i * bytes);
        }
    tx_texture_decode_blocks(texture);
}

static void paint(const tx_texels pattern, const int32_t k, const tx_level *const level, const size_t index,
                  const size_t hot[4], tx_random *const random, double color[4])
{
    const int32_t *const size = level->size;
    const int32_t x = (int32_t)index % size[0], y = (int32_t)index / size[0] % size[1],
                  z = (int32_t)index / size[0] / size[1];
    const bool opaque = (x + 2 * y + z) % 5 < 3;
    const double contrast[4] = {x & 1, y & 1, z & 1, (x + y + z) & 1};
    for (int c = 0; c < 4; c++) {
        if (pattern == TX_TEXELS_ONE_HOT)
            color[c] = index == hot[c];
        else if (pattern == TX_TEXELS_CONTRAST)
            color[c] = contrast[c];
        else if (pattern == TX_TEXELS_CHECKER)
            color[c] = c == 3 ? 1 : (2 * x >= size[0]) == (2 * y >= size[1]) ? 0.875 : 0.03125;
        else if (pattern == TX_TEXELS_CUTOUT)
            color[c] = opaque * (c == 3 ? 1 : tx_random_range(random, 0.5, 1));
        else if (c == 3)
            color[c] = tx_random_range(random, 0, 1);
    }
    if (pattern == TX_TEXELS_LEVEL_CODED)
        tx_level_code(k, color);
}

/* Each texel holds the means over its own area, as a box filter would make them. */
static void paint_moments(const tx_format format, const tx_level *const level, const size_t index,
                          double color[4])
{
    const size_t texel[2] = {index % (size_t)level->size[0],
                             index / (size_t)level->size[0] % (size_t)level->size[1]};
    for (int i = 0; i < 2; i++) {
        const double width = 2.0 / level->size[i], distance = ((double)texel[i] + 0.5) * width - 1;
        color[i] = tx_format_lowest(format, 0) < 0 ? distance : (distance + 1) / 2;
        color[2 + i] = distance * distance + width * width / 12;
    }
}

void tx_texture_fill(tx_texture *const texture, const tx_texels pattern, const uint64_t seed)
{
    tx_random random = {seed};
    if (tx_format_describe(texture->format)->compression) {
        fill_blocks(texture, pattern, &random);
        return;
    }
    const size_t bytes = (size_t)tx_format_describe(texture->format)->bytes;
    for (int32_t k = 0; k < texture->level_count; k++) {
        const tx_level *const level = &texture->levels[k];
        const size_t count = tx_level_texel_count(level);
        size_t hot[4];
        for (int c = 0; c < 4; c++)
            hot[c] = (size_t)tx_random_below(&random, (int32_t)count);
        for (size_t i = 0; i < count; i++) {
            if (pattern == TX_TEXELS_UNIFORM && i > 0) {
                memcpy(level->texels + i * bytes, level->texels, bytes);
                continue;
            }
            if (pattern == TX_TEXELS_NOISE || pattern == TX_TEXELS_RAMP || pattern == TX_TEXELS_UNIFORM) {
                fill_codes(texture->format, pattern, i, &random, level->texels + i * bytes);
                continue;
            }
            double color[4];
            if (pattern == TX_TEXELS_MOMENTS)
                paint_moments(texture->format, level, i, color);
            else
                paint(pattern, k, level, i, hot, &random, color);
            tx_texel_encode(texture->format, color, level->texels + i * bytes);
        }
    }
}
