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
    /* From here on, the layouts and names are Vulkan's. */
    TX_FORMAT_R8_SNORM,
    TX_FORMAT_R8_SRGB,
    TX_FORMAT_R8_UINT,
    TX_FORMAT_R8_SINT,
    TX_FORMAT_R8G8_SNORM,
    TX_FORMAT_R8G8_SRGB,
    TX_FORMAT_R8G8_UINT,
    TX_FORMAT_R8G8_SINT,
    TX_FORMAT_R8G8B8_UNORM,
    TX_FORMAT_R8G8B8_SNORM,
    TX_FORMAT_R8G8B8_SRGB,
    TX_FORMAT_R8G8B8_UINT,
    TX_FORMAT_R8G8B8_SINT,
    TX_FORMAT_R8G8B8A8_UINT,
    TX_FORMAT_R8G8B8A8_SINT,
    TX_FORMAT_R16_UNORM,
    TX_FORMAT_R16_SNORM,
    TX_FORMAT_R16_SFLOAT,
    TX_FORMAT_R16_UINT,
    TX_FORMAT_R16_SINT,
    TX_FORMAT_R16G16_UNORM,
    TX_FORMAT_R16G16_SNORM,
    TX_FORMAT_R16G16_SFLOAT,
    TX_FORMAT_R16G16_UINT,
    TX_FORMAT_R16G16_SINT,
    TX_FORMAT_R16G16B16_UNORM,
    TX_FORMAT_R16G16B16_SNORM,
    TX_FORMAT_R16G16B16_SFLOAT,
    TX_FORMAT_R16G16B16_UINT,
    TX_FORMAT_R16G16B16_SINT,
    TX_FORMAT_R16G16B16A16_SNORM,
    TX_FORMAT_R16G16B16A16_UINT,
    TX_FORMAT_R16G16B16A16_SINT,
    TX_FORMAT_R32_UINT,
    TX_FORMAT_R32_SINT,
    TX_FORMAT_R32G32_SFLOAT,
    TX_FORMAT_R32G32_UINT,
    TX_FORMAT_R32G32_SINT,
    TX_FORMAT_R32G32B32_SFLOAT,
    TX_FORMAT_R32G32B32_UINT,
    TX_FORMAT_R32G32B32_SINT,
    TX_FORMAT_R32G32B32A32_UINT,
    TX_FORMAT_R32G32B32A32_SINT,
    TX_FORMAT_B8G8R8A8_UNORM,
    TX_FORMAT_B8G8R8A8_SRGB,
    TX_FORMAT_B8G8R8_UNORM,
    TX_FORMAT_A8B8G8R8_UNORM,
    TX_FORMAT_A8B8G8R8_SNORM,
    TX_FORMAT_A8B8G8R8_SRGB,
    TX_FORMAT_A8B8G8R8_UINT,
    TX_FORMAT_A8B8G8R8_SINT,
    TX_FORMAT_R4G4B4A4_UNORM,
    TX_FORMAT_B4G4R4A4_UNORM,
    TX_FORMAT_A4R4G4B4_UNORM,
    TX_FORMAT_A4B4G4R4_UNORM,
    TX_FORMAT_B5G6R5_UNORM,
    TX_FORMAT_R5G5B5A1_UNORM,
    TX_FORMAT_B5G5R5A1_UNORM,
    TX_FORMAT_A1R5G5B5_UNORM,
    TX_FORMAT_A2B10G10R10_UINT,
    TX_FORMAT_A2R10G10B10_UNORM,
    TX_FORMAT_A2R10G10B10_UINT,
    TX_FORMAT_B10G11R11_UFLOAT,
    TX_FORMAT_E5B9G9R9_UFLOAT,
    TX_FORMAT_D16_UNORM,
    TX_FORMAT_X8_D24_UNORM,
    TX_FORMAT_D32_SFLOAT,
    TX_FORMAT_BC1_RGB_UNORM,
    TX_FORMAT_BC1_RGB_SRGB,
    TX_FORMAT_BC1_RGBA_UNORM,
    TX_FORMAT_BC1_RGBA_SRGB,
    TX_FORMAT_BC2_UNORM,
    TX_FORMAT_BC2_SRGB,
    TX_FORMAT_BC3_UNORM,
    TX_FORMAT_BC3_SRGB,
    TX_FORMAT_BC4_UNORM,
    TX_FORMAT_BC4_SNORM,
    TX_FORMAT_BC5_UNORM,
    TX_FORMAT_BC5_SNORM,
    TX_FORMAT_BC6H_UFLOAT,
    TX_FORMAT_BC6H_SFLOAT,
    TX_FORMAT_BC7_UNORM,
    TX_FORMAT_BC7_SRGB,
    TX_FORMAT_ETC2_R8G8B8_UNORM,
    TX_FORMAT_ETC2_R8G8B8_SRGB,
    TX_FORMAT_ETC2_R8G8B8A1_UNORM,
    TX_FORMAT_ETC2_R8G8B8A1_SRGB,
    TX_FORMAT_ETC2_R8G8B8A8_UNORM,
    TX_FORMAT_ETC2_R8G8B8A8_SRGB,
    TX_FORMAT_EAC_R11_UNORM,
    TX_FORMAT_EAC_R11_SNORM,
    TX_FORMAT_EAC_R11G11_UNORM,
    TX_FORMAT_EAC_R11G11_SNORM,
    TX_FORMAT_ASTC_4X4_UNORM,
    TX_FORMAT_ASTC_4X4_SRGB,
    TX_FORMAT_ASTC_5X4_UNORM,
    TX_FORMAT_ASTC_5X4_SRGB,
    TX_FORMAT_ASTC_5X5_UNORM,
    TX_FORMAT_ASTC_5X5_SRGB,
    TX_FORMAT_ASTC_6X5_UNORM,
    TX_FORMAT_ASTC_6X5_SRGB,
    TX_FORMAT_ASTC_6X6_UNORM,
    TX_FORMAT_ASTC_6X6_SRGB,
    TX_FORMAT_ASTC_8X5_UNORM,
    TX_FORMAT_ASTC_8X5_SRGB,
    TX_FORMAT_ASTC_8X6_UNORM,
    TX_FORMAT_ASTC_8X6_SRGB,
    TX_FORMAT_ASTC_8X8_UNORM,
    TX_FORMAT_ASTC_8X8_SRGB,
    TX_FORMAT_ASTC_10X5_UNORM,
    TX_FORMAT_ASTC_10X5_SRGB,
    TX_FORMAT_ASTC_10X6_UNORM,
    TX_FORMAT_ASTC_10X6_SRGB,
    TX_FORMAT_ASTC_10X8_UNORM,
    TX_FORMAT_ASTC_10X8_SRGB,
    TX_FORMAT_ASTC_10X10_UNORM,
    TX_FORMAT_ASTC_10X10_SRGB,
    TX_FORMAT_ASTC_12X10_UNORM,
    TX_FORMAT_ASTC_12X10_SRGB,
    TX_FORMAT_ASTC_12X12_UNORM,
    TX_FORMAT_ASTC_12X12_SRGB,
    TX_FORMAT_COUNT,
} tx_format;

typedef enum tx_encoding {
    TX_ENCODING_UNORM,
    TX_ENCODING_SNORM,
    TX_ENCODING_SRGB, /* alpha stays linear */
    TX_ENCODING_HALF,
    TX_ENCODING_FLOAT,
    TX_ENCODING_UFLOAT, /* five bits of exponent and no sign */
    TX_ENCODING_SHARED_EXPONENT,
    TX_ENCODING_UINT,
    TX_ENCODING_SINT,
} tx_encoding;

typedef enum tx_compression {
    TX_COMPRESSION_NONE,
    TX_COMPRESSION_BC1,
    TX_COMPRESSION_BC2,
    TX_COMPRESSION_BC3,
    TX_COMPRESSION_BC4,
    TX_COMPRESSION_BC5,
    TX_COMPRESSION_BC6H,
    TX_COMPRESSION_BC7,
    TX_COMPRESSION_ETC2,
    TX_COMPRESSION_EAC,
    TX_COMPRESSION_ASTC,
} tx_compression;

/* For a compressed format, "texel" means a decoded one throughout. See tx_texture.blocks. */
typedef struct tx_format_info {
    const char *name;
    tx_encoding encoding;
    int32_t channels;
    int32_t bytes; /* of one texel; words have the host's byte order */
    int32_t bits[4];
    bool packed;             /* the channels share one word */
    int32_t shift[4];        /* of each channel in that word */
    const char *vulkan_name; /* in lower case, without its prefix */
    bool blue_first;         /* of unpacked channels: blue and red change places in memory */
    bool depth;
    int32_t one[4]; /* the code that stands for 1, where that is not the greatest that `bits` hold; else 0 */
    tx_compression compression;
    int32_t block[2], block_bytes; /* zeros without compression */
} tx_format_info;

/* Returns static data, or NULL if `format` is not a format. The functions below need a valid one. */
const tx_format_info *tx_format_describe(tx_format format);

/* A format that is neither is normalised. */
bool tx_format_is_float(tx_format format);
bool tx_format_is_integer(tx_format format);

/* Reads a texel as stored: integer codes for normalised formats, numbers for the others. Absent channels are
 * 0, and an integer of over 24 bits is rounded. */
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
