/* The blender and the resolve. Shared by the reference, envelopes and models. */
#ifndef TX_BLENDING_H
#define TX_BLENDING_H

#include "reference/math/wide.h"

#include <texact/scene.h>

typedef enum tx_operand {
    TX_OPERAND_ZERO,
    TX_OPERAND_SOURCE,
    TX_OPERAND_DESTINATION,
    TX_OPERAND_CONSTANT,
    TX_OPERAND_SOURCE1,
    TX_OPERAND_SATURATE, /* the lesser of the source's alpha and the complement of the destination's */
} tx_operand;

/* A factor is one channel of an operand, or 1 less that. */
typedef struct tx_factor_terms {
    tx_operand operand;
    int32_t channel;
    bool complement;
} tx_factor_terms;

tx_factor_terms tx_factor_terms_of(tx_blend_factor factor, int32_t channel);

/* The HSL modes' weights of red, green and blue, in hundredths. */
#define TX_LUMINANCE_PERCENT ((const double[3]){30, 59, 11})

/* One channel of a separable advanced mode, on base colours. */
double tx_advanced_mix_channel(tx_blend mode, double source, double destination);

/* `source` is linear. `destination` and `out` are in units, of which `scale` make 1. */
void tx_blend_advanced(tx_blend mode, const double source[4], const double destination[4],
                       const double scale[4], double out[4]);

/* Blends into every channel of a stored texel, and averages stored samples into one. */
void tx_blend_texel(tx_format format, const tx_draw *draw, const double source[4], void *texel);
void tx_resolve_texel(tx_format format, const uint8_t *samples, const tx_subsample *weights, int32_t count,
                      void *texel);

#endif
