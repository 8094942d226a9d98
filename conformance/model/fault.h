/* Ways in which a driver can be wrong. The self-test plants them, and diagnosis tries them as explanations.
 */
#ifndef TX_FAULT_H
#define TX_FAULT_H

#include "conformance/case/format_family.h"

#include <texact/device.h>
#include <texact/feature.h>

/* Each kind's comment says what `which`, `from`, `to` and `amount` mean for it. */
typedef enum tx_fault_kind {
    TX_FAULT_NONE,
    TX_FAULT_FEATURE_IGNORED, /* the settings of tx_feature `which` keep their defaults; its stage is theirs
                               */
    TX_FAULT_SHIFT,           /* axis `which` moves by `amount` texels, in tx_region `from` */
    TX_FAULT_WRAP,            /* on axis `which`, mode `from` acts as `to` */
    TX_FAULT_UNSIGNED_REPEAT, /* indices below -`amount` periods wrap as unsigned */
    TX_FAULT_COORD_BITS,      /* a normalised coordinate keeps `amount` fraction bits */
    TX_FAULT_NEAREST_BITS,    /* the position is rounded to `amount` bits before nearest takes its floor */
    TX_FAULT_FOOTPRINT_SHIFT, /* anisotropic reads move by `amount` base-level texels on axis `which` */
    TX_FAULT_FAR_MIRROR,      /* mirrored_repeat is one texel off where an offset is as large as the level */
    TX_FAULT_FLOAT_CORNER,    /* the missing tap at a binary32 cube's corner is far off */
    TX_FAULT_STUCK_TEXEL,     /* every read is of the level's first texel */
    TX_FAULT_LAYER_FLOOR,
    TX_FAULT_LAYER_SCALED,
    TX_FAULT_OFFSET_IGNORED,
    TX_FAULT_OFFSET_SCALED, /* by `amount`; if `which` is 1, only in the second level of a linear mip filter
                             */
    TX_FAULT_AXIS_FLIPPED,  /* the texels are in reverse order on axis `which` */
    TX_FAULT_ROW_PITCH,     /* packed rows are read as if each began on a multiple of `amount` bytes */
    TX_FAULT_LEVELS_LOST,   /* level `from` reads `amount`, and if `to` is 1 so do all later ones */
    TX_FAULT_SLICES_LOST,   /* the same for slices, layers or faces */
    TX_FAULT_MAP_LOST,      /* map `which` of a scene reads `amount`, 0 or 1 */
    TX_FAULT_SWIZZLE,       /* tx_swizzle `from` acts as `to` */
    TX_FAULT_CUBE_SEAMS,
    TX_FAULT_CUBE_FLIP, /* t is upside down on face `which` */
    TX_FAULT_BORDER,    /* border channel `which` reads `amount` */
    TX_FAULT_GATHER_ORDER,
    TX_FAULT_GATHER_COMPONENT,
    TX_FAULT_GATHER_MIRRORS,
    TX_FAULT_BORDER_UNSWIZZLED,
    TX_FAULT_GATHER_UNSWIZZLED,
    TX_FAULT_FIRST_CUBE,
    TX_FAULT_FILL_LOST,   /* a texture of tx_filling `from` reads as zeros */
    TX_FAULT_WEIGHT_BITS, /* `amount` of them */
    TX_FAULT_FILTER,      /* filter `which` (0 mag, 1 min) acts as `to` */
    TX_FAULT_FILTERS_SWAPPED,
    TX_FAULT_COLOR_OFFSET, /* `amount` 8-bit codes are added to each read */
    TX_FAULT_COLOR_GAIN,   /* each read is multiplied by `amount` */
    TX_FAULT_FILTER_GAIN,  /* a linear filter of tx_format_family `which` is multiplied by `amount` */
    TX_FAULT_RED_BLUE,
    TX_FAULT_PREMULTIPLIED_LATE,
    TX_FAULT_PREMULTIPLIED_TWICE,
    TX_FAULT_ABSENT_ALPHA,
    TX_FAULT_SNORM_UNCLAMPED,
    TX_FAULT_NEGATIVE_SNORM, /* negative texels are 3/4 of a code too low */
    TX_FAULT_SRGB_LATE,
    TX_FAULT_SRGB_GAMMA, /* decoded as a power of `amount`; 1 is not decoded */
    TX_FAULT_SRGB_ALPHA,
    TX_FAULT_FORMAT, /* tx_format_family `which` suffers tx_format_slip `to` */
    TX_FAULT_INTEGER_ROUNDED,
    TX_FAULT_BLOCK_MIRRORED,
    TX_FAULT_TAP_COMPARE, /* tx_tap_compare `from` acts as `to` */
    TX_FAULT_COMPARE_LATE,
    TX_FAULT_REFERENCE_UNCLAMPED,
    TX_FAULT_MIN_MAX_SWAPPED,
    TX_FAULT_LOD_OFFSET,    /* by `amount`; if `which` is 1, only from gradients */
    TX_FAULT_LOD_FORMULA,   /* tx_scale_rule `to` */
    TX_FAULT_STATE_IGNORED, /* tx_lod_state `which` */
    TX_FAULT_CLAMP_BEFORE_BIAS,
    TX_FAULT_LOG_LINEAR, /* log2 is made linear between powers of two of the scale to the power `amount` */
    TX_FAULT_BIAS_UNCLAMPED,
    TX_FAULT_ZERO_GRADIENT, /* selects the last level */
    TX_FAULT_LAST_LEVEL_LOST,
    TX_FAULT_LOD_OF_LEVEL_ZERO,
    TX_FAULT_MAGNIFIES_TO_HALF,
    TX_FAULT_CUBE_UNPROJECTED, /* tx_scale_rule `to` is applied to the raw gradients */
    TX_FAULT_QUERY_UNCLAMPED,
    TX_FAULT_SIZE_OF_BASE,
    TX_FAULT_VERTEX_LOD_IGNORED,
    TX_FAULT_GRADIENTS_IGNORED, /* explicit ones; if `which` is 1, only with anisotropy */
    TX_FAULT_GRADIENT_AXIS,     /* `which` is ignored */
    TX_FAULT_ANISOTROPY_UNLIMITED,
    TX_FAULT_ANISOTROPY_ONE_TAP, /* with filter `to` */
    TX_FAULT_ANISOTROPY_BASE_LEVEL,
    TX_FAULT_MIP_MODE, /* `from` acts as `to` */
    TX_FAULT_MIP_FLOOR,
    TX_FAULT_MIP_SLOPE, /* the weight rises `amount` times too steeply about one half */
    TX_FAULT_MIP_BITS,  /* `amount` of them */
    TX_FAULT_MIPGEN_NEAREST,
    TX_FAULT_MIPGEN_ENCODED,
    TX_FAULT_MIPGEN_LOST,
    TX_FAULT_FILL_RULE,     /* tx_fill_rule `to` */
    TX_FAULT_VERTEX_SHIFT,  /* axis `which` moves by `amount` pixels */
    TX_FAULT_SUBPIXEL_BITS, /* `amount` of them */
    TX_FAULT_CULL_SWAPPED,
    TX_FAULT_DRAWS_NOTHING,
    TX_FAULT_ALPHA_TEST,        /* alpha to coverage keeps every sample above `amount`, and otherwise none */
    TX_FAULT_COVERAGE_INVERTED, /* for an alpha between 0 and 1 */
    TX_FAULT_CLIP_PLANE,        /* the near (`which` 0) or far plane does not clip */
    TX_FAULT_INTERPOLATION,     /* `from` acts as `to` */
    TX_FAULT_PROVOKING_LAST,
    TX_FAULT_VARYING_BITS, /* `amount` bits of mantissa */
    TX_FAULT_Q_IGNORED,
    TX_FAULT_FINE_IS_COARSE,
    TX_FAULT_LOCATION,    /* tx_color_location `from` acts as the centre */
    TX_FAULT_COMPARE,     /* `from` acts as `to` */
    TX_FAULT_DEPTH_WRITE, /* is always `to` */
    TX_FAULT_DEPTH_TEST_OFF,
    TX_FAULT_DEPTH_BITS,   /* `amount` of them */
    TX_FAULT_BLEND,        /* `from` acts as `to` */
    TX_FAULT_BLEND_FACTOR, /* one minus the destination's alpha stands for one minus the source's */
    TX_FAULT_FACTOR,       /* tx_blend_factor `from` acts as `to` */
    TX_FAULT_BLEND_OP,     /* `from` acts as `to` */
    TX_FAULT_BLEND_INPUT,  /* the constant (`which` 0) or the second source is `amount` throughout */
    TX_FAULT_ALPHA_AS_COLOR,
    TX_FAULT_TARGET_ALPHA_ZERO,
    TX_FAULT_TARGET_SWAPPED,
    TX_FAULT_BLEND_ENCODED,
    TX_FAULT_BLEND_8_BITS, /* the source is rounded to 8 bits on every target */
    TX_FAULT_STORE_OFFSET, /* `amount` 8-bit codes are added to each fragment */
    TX_FAULT_SAMPLES_FLIPPED,
    TX_FAULT_SINGLE_SAMPLE,
    TX_FAULT_RESOLVE_FIRST,
    TX_FAULT_RESOLVE_ENCODED,
    TX_FAULT_KIND_COUNT,
} tx_fault_kind;

/* As `which` or `from`: every axis, channel, filter or mode. */
#define TX_EVERY (-1)

typedef enum tx_format_slip {
    TX_SLIP_CHANNELS,
    TX_SLIP_SIGN,
    TX_SLIP_SRGB,
    TX_SLIP_ALPHA,
    TX_SLIP_COUNT
} tx_format_slip;

typedef enum tx_region {
    TX_REGION_ALL,
    TX_REGION_NEGATIVE,
    TX_REGION_MIRRORED,
    TX_REGION_MIRRORED_CENTRES,
    TX_REGION_COUNT
} tx_region;

typedef enum tx_lod_state {
    TX_STATE_SAMPLER_BIAS,
    TX_STATE_SHADER_BIAS,
    TX_STATE_MIN_LOD,
    TX_STATE_MAX_LOD,
    TX_STATE_BASE_LEVEL,
    TX_STATE_MAX_LEVEL,
    TX_STATE_ANISOTROPY,
    TX_STATE_COUNT
} tx_lod_state;

/* The four of tx_lod_formula, then the ends of the legal window, then illegal ones. */
typedef enum tx_scale_rule {
    TX_SCALE_LONGER,
    TX_SCALE_ELLIPSE,
    TX_SCALE_LARGEST,
    TX_SCALE_SUM,
    TX_SCALE_ROOT2_SUM,
    TX_SCALE_AXIS_SUM, /* desktop GL only */
    TX_SCALE_SHORTER,
    TX_SCALE_X_ONLY,
    TX_SCALE_RULE_COUNT,
} tx_scale_rule;

extern const char *const tx_scale_rule_names[];

typedef struct tx_fault {
    tx_fault_kind kind;
    int32_t which, from, to;
    double amount;
} tx_fault;

/* The case may be NULL. */
tx_stage tx_fault_stage(const tx_fault *fault, const tx_case *test);

/* How far the amount is from that which would change nothing. */
double tx_fault_severity(const tx_fault *fault);

#define TX_FAULT_TEXT_SIZE 160

/* A sentence in the stage's own units. With a case, which may be NULL, it can say what is right as well. */
void tx_fault_describe(const tx_fault *fault, const tx_case *test, char *text, size_t size);

/* What the third axis of such a texture counts. */
const char *tx_slice_noun(tx_texture_type type);

/* Rewrites a case's state as the fault misreads it, if that is how the fault works. */
void tx_fault_mutate(const tx_fault *fault, tx_case *test);

/* Whether a fault of kind TX_FAULT_FORMAT touches the format. */
bool tx_format_slips(const tx_fault *fault, tx_format format);

/* How far apart rows of that many bytes are read. The fault is of kind TX_FAULT_ROW_PITCH, or none. */
static inline size_t tx_misread_pitch(const tx_fault *const fault, const size_t bytes)
{
    const size_t unit = fault->kind ? (size_t)fault->amount : 1;
    return (bytes + unit - 1) / unit * unit;
}

/* False if the fault cannot change the case's image. */
bool tx_fault_applies(const tx_fault *fault, const tx_case *test);

#endif
