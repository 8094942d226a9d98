/* The values that storing and resolving may leave in a target. */
#ifndef TX_OUTPUT_BOUNDS_H
#define TX_OUTPUT_BOUNDS_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules/rules.h"
#include "reference/stages/pipeline.h"
#include "reference/stages/units.h"

/* The sRGB curves from libm, which are faster than the reference's and close enough for a bound. */
static inline double tx_srgb_encode(const double x)
{
    return x < 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1 / 2.4) - 0.055;
}

static inline double tx_srgb_decode(const double x)
{
    return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
}

/* A value that is computed to be a code may miss it by this much of one. */
#define TX_CODE_NOISE 1e-9

/* How far a code may be from a value, where a rule allows so many. A whole code away is too far: a value that
 * is a code stays. */
static inline double tx_code_tolerance(const double codes)
{
    return tx_min(codes, 1 - TX_CODE_NOISE) + TX_CODE_NOISE / 1000;
}

/* Binary32 is too coarse to place a value among codes of more than 16 bits. In codes. */
static inline double tx_code_noise(const tx_format format, const int32_t c)
{
    return tx_format_table[format].bits[c] > 16 ? 0x1p-23 * tx_format_scale(format, c) : 0;
}

static inline bool tx_format_is_small_float(const tx_format format)
{
    return tx_format_is_float(format) && tx_format_table[format].encoding != TX_ENCODING_FLOAT;
}

tx_box tx_store_bounds(const tx_rules *rules, tx_format format, const tx_box *value);

/* A shader's output on its way to a target. */
bool tx_may_export_halves(const tx_rules *rules, tx_format format);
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
