/* Texel formats, and conversion between their bytes and numbers. All functions are thread-safe. */
#ifndef TEXACT_FORMAT_H
#define TEXACT_FORMAT_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tx_format {
    TX_FORMAT_R8,
    TX_FORMAT_RG8,
    TX_FORMAT_RGBA8,
    TX_FORMAT_RGBA8_SNORM,
    TX_FORMAT_SRGB8_A8,
    TX_FORMAT_RGB565,   /* one 16-bit word, red in the top bits */
    TX_FORMAT_RGB10_A2, /* one 32-bit word, red in the bottom bits */
    TX_FORMAT_RGBA16,
    TX_FORMAT_RGBA16F,
    TX_FORMAT_R32F,
    TX_FORMAT_RGBA32F,
    TX_FORMAT_COUNT,
} tx_format;

typedef enum tx_encoding {
    TX_ENCODING_UNORM,
    TX_ENCODING_SNORM,
    TX_ENCODING_SRGB, /* alpha stays linear */
    TX_ENCODING_HALF,
    TX_ENCODING_FLOAT,
} tx_encoding;

typedef struct tx_format_info {
    const char *name;
    tx_encoding encoding;
    int32_t channels;
    int32_t bytes; /* of one texel; words have the host's byte order */
    int32_t bits[4];
    bool packed;      /* the channels share one word */
    int32_t shift[4]; /* of each channel in that word */
} tx_format_info;

/* Returns static data, or NULL if `format` is not a format. The functions below need a valid one. */
const tx_format_info *tx_format_describe(tx_format format);

/* Reads a texel as stored: integer codes for normalised formats, numbers for the others. Absent channels are
 * 0. */
void tx_texel_unpack(tx_format format, const void *texel, float stored[4]);

/* The inverse of tx_texel_unpack. Values are rounded to nearest even and clamped to the codes that exist. */
void tx_texel_pack(tx_format format, const float stored[4], void *texel);

/* Reads a texel as linear RGBA, correctly rounded. Absent channels come from (0, 0, 0, 1). */
void tx_texel_decode(tx_format format, const void *texel, float linear[4]);

/* Stores linear RGBA, rounding once to nearest even. Normalised formats clamp, and store NaN as 0. */
void tx_texel_encode(tx_format format, const double linear[4], void *texel);

/* The sRGB transfer functions. Inputs are clamped to [0, 1]. */
double tx_srgb_to_linear(double encoded);
double tx_linear_to_srgb(double linear);

#ifdef __cplusplus
}
#endif

#endif
