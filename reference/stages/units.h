/* Texels in "units": linear values times a per-channel scale that makes a normalised format's codes whole
 * numbers. Sums in units are exact where sums of k/255 are not, so ties round as they should. */
#ifndef TX_UNITS_H
#define TX_UNITS_H

#include <string.h>
#include <texact/texture.h>

/* 10 * 255 * 12.92: the codes of the curve's linear foot become whole too. */
#define TX_SRGB_SCALE 32946.0

extern const tx_format_info tx_format_table[TX_FORMAT_COUNT];

static inline bool tx_channel_is_srgb(const tx_format format, const int32_t channel)
{
    return tx_format_table[format].encoding == TX_ENCODING_SRGB && channel < 3 &&
           channel < tx_format_table[format].channels;
}

/* The code that stands for 1 in a channel of a normalised format. */
static inline double tx_format_top_code(const tx_format format, const int32_t channel)
{
    const tx_format_info *const info = &tx_format_table[format];
    return info->one[channel] ? info->one[channel]
                              : (1 << (info->bits[channel] - (info->encoding == TX_ENCODING_SNORM))) - 1;
}

/* The units in a linear value of 1. */
static inline double tx_format_scale(const tx_format format, const int32_t channel)
{
    if (channel >= tx_format_table[format].channels || tx_format_table[format].encoding > TX_ENCODING_SRGB)
        return 1;
    return tx_channel_is_srgb(format, channel) ? TX_SRGB_SCALE : tx_format_top_code(format, channel);
}

/* The least and greatest linear values that a channel holds, which may be infinite. */
double tx_format_lowest(tx_format format, int32_t channel);
double tx_format_highest(tx_format format, int32_t channel);

/* The fraction bits of a float format's channel. */
int32_t tx_format_fraction_bits(tx_format format, int32_t channel);

/* The format with the same texels that does not decode them as sRGB; or the format itself. */
tx_format tx_format_without_srgb(tx_format format);

/* TX_INVALID for a compressed or integer texture. */
tx_status tx_texture_check_has_mean(const tx_texture *texture, tx_error *error);

/* tx_texel_unpack and tx_texel_pack, with room for every 32-bit integer. */
void tx_texel_load_stored(tx_format format, const void *texel, double stored[4]);
void tx_texel_store_stored(tx_format format, const double stored[4], void *texel);

/* Stores each channel's bits as they are. */
void tx_texel_store_words(tx_format format, const int32_t words[4], void *texel);

/* Copies the bits of the channels in `mask`, whose bit 0 is red. */
void tx_texel_copy_channels(tx_format format, uint32_t mask, const void *from, void *to);

/* tx_texel_load_units without a call, or false if the format is not one of the two commonest. */
static inline bool tx_texel_load_common(const tx_format format, const void *const texel, double units[4])
{
    float singles[4];
    if (format == TX_FORMAT_RGBA32F)
        memcpy(singles, texel, sizeof singles);
    if (format == TX_FORMAT_RGBA32F)
        for (int c = 0; c < 4; c++)
            units[c] = singles[c];
    if (format == TX_FORMAT_RGBA8)
        for (int c = 0; c < 4; c++)
            units[c] = ((const uint8_t *)texel)[c];
    return format == TX_FORMAT_RGBA32F || format == TX_FORMAT_RGBA8;
}

void tx_texel_load_units(tx_format format, const void *texel, double units[4]);
void tx_texel_store_units(tx_format format, const double units[4], void *texel);

/* Of a code from 0 to `top`, which is 255 or the top code of a BC1 channel. */
double tx_srgb_units(int32_t code, int32_t top);
const double *tx_srgb_table(int32_t top);

/* The nearest 8-bit code. */
double tx_srgb_code(double units);

/* Floats with five bits of exponent: halves, and unsigned ones with fewer fraction bits. */
uint16_t tx_half_from_double(double x);
float tx_half_to_float(uint16_t half);
uint32_t tx_ufloat_from_double(double x, int32_t fraction_bits);

/* The three 9-bit mantissas and their exponent, as one word. */
uint32_t tx_shared_exponent_from_doubles(const double rgb[3]);

#endif
