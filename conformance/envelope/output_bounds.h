/* The values that storing and resolving may leave in a target. */
#ifndef TX_OUTPUT_BOUNDS_H
#define TX_OUTPUT_BOUNDS_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules.h"
#include "reference/stages/pipeline.h"

/* The sRGB curves from libm, which are faster than the reference's and close enough for a bound. */
static inline double tx_srgb_encode(const double x)
{
    return x < 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055;
}

static inline double tx_srgb_decode(const double x)
{
    return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
}

tx_box tx_store_bounds(const tx_rules *rules, tx_format format, const tx_box *value);

/* AMD hardware passes a shader's output to a narrow target as halves, rounded towards zero. */
tx_box tx_exported_bounds(const tx_rules *rules, tx_format format, const tx_box *color);

/* A texel that was put there by rendering or clearing to its own value. */
tx_box tx_written_bounds(const tx_rules *rules, tx_format format, const tx_box *color);

/* A blender need only be as precise as its target, so any operand or product may be rounded to a channel's
 * codes. Vulkan framebuffer-blending; GL 17.3.6. */
tx_range tx_operand_bounds(const tx_rules *rules, tx_format format, int32_t channel, tx_range value);

tx_range tx_stored_depth_bounds(const tx_rules *rules, tx_depth_format format, tx_range depth);

/* `samples` has one box for each of the target's samples or subsamples. */
tx_box tx_resolve_bounds(const tx_rules *rules, const tx_target *target, const tx_box *samples);

#endif
