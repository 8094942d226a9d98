/* What a case may use beyond the first release's state. An adapter is given only the cases whose features it
 * declares, so one that was written before a feature skips it and is never failed for ignoring it. */
#ifndef TEXACT_FEATURE_H
#define TEXACT_FEATURE_H

#include <texact/case.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum tx_feature {
    TX_FEATURE_FORMATS = 1 << 0, /* normalised and float colour textures after TX_FORMAT_RGBA32F */
    TX_FEATURE_INTEGERS = 1 << 1,
    TX_FEATURE_DEPTH_TEXTURES = 1 << 2,
    TX_FEATURE_COMPRESSION = 1 << 3,
    TX_FEATURE_1D_ARRAYS = 1 << 4,
    TX_FEATURE_CUBE_ARRAYS = 1 << 5,
    TX_FEATURE_SWIZZLE = 1 << 6,
    TX_FEATURE_FILL = 1 << 7,
    TX_FEATURE_COMPARE = 1 << 8,
    TX_FEATURE_MIN_MAX = 1 << 9,
    TX_FEATURE_SEPARATE_FACES = 1 << 10,
    TX_FEATURE_UNNORMALIZED = 1 << 11,
    TX_FEATURE_VERTEX_STAGE = 1 << 12,
    TX_FEATURE_EXTENT_QUERIES = 1 << 13,
    TX_FEATURE_MIPMAPS_FROM = 1 << 14,
    TX_FEATURE_TARGETS = 1 << 15, /* other than rgba8, srgb8_a8, rgba16f and rgba32f */
    TX_FEATURE_DEPTH_FORMAT = 1 << 16,
    TX_FEATURE_BLEND_EQUATIONS = 1 << 17,
    TX_FEATURE_ADVANCED_BLEND = 1 << 18,
    TX_FEATURE_WRITE_MASK = 1 << 19,
    TX_FEATURE_LOCATION = 1 << 20,
    TX_FEATURE_SAMPLE_SHADING = 1 << 21,
    TX_FEATURE_POSITION_OUTPUT = 1 << 22,
    TX_FEATURE_PROVOKING_LAST = 1 << 23,
    TX_FEATURE_ALPHA_TO_COVERAGE = 1 << 24,
    TX_FEATURE_DEPTH_CLAMP = 1 << 25,
    TX_FEATURE_UPLOAD_PATHS = 1 << 26, /* a tx_texel_path, but for its view */
    TX_FEATURE_MORE_FILLS = 1 << 27,   /* those after TX_FILLED_BY_CLEAR, and any before generating mipmaps */
    TX_FEATURE_VIEWS = 1 << 28,
    TX_FEATURE_SHADER_PATHS = 1 << 29, /* a tx_shader_path but for its precision, and a draw's likewise */
    TX_FEATURE_MEDIUMP = 1 << 30,
} tx_feature;

/* The tx_feature bits of a finished case. */
uint64_t tx_case_features(const tx_case *test);

/* A few words for the lowest of the bits, such as "depth comparison". They are static. */
const char *tx_feature_name(uint64_t features);

#ifdef __cplusplus
}
#endif

#endif
