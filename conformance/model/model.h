/* A simulated device: the pipeline with a real device's shortcuts as parameters. Models stand in for
 * hardware that is not at hand, and explain deviations. Zero means exact in every field. */
#ifndef TX_MODEL_H
#define TX_MODEL_H

#include "conformance/model/fault.h"
#include "util/common.h"
#include "util/window.h"

typedef enum tx_rounding { TX_ROUND_NONE, TX_ROUND_NEAREST, TX_ROUND_DOWN, TX_ROUND_UP } tx_rounding;

typedef enum tx_arithmetic {
    TX_ARITHMETIC_EXACT,
    TX_ARITHMETIC_FLOAT,          /* a + (b - a) w in binary32, axis by axis */
    TX_ARITHMETIC_FUSED,          /* the same with a fused multiply-add */
    TX_ARITHMETIC_FLOAT_PRODUCTS, /* a binary32 sum of each tap times its weights, as OpenCL writes it */
    TX_ARITHMETIC_CODES,          /* each step rounded, half up, to the format (8 bits at least) */
    TX_ARITHMETIC_CODES_DOWN,
    TX_ARITHMETIC_WEIGHT_PRODUCTS, /* each tap's whole weight rounded to 8 bits */
    TX_ARITHMETIC_COUNT,
} tx_arithmetic;

typedef enum tx_dither {
    TX_DITHER_NONE,
    TX_DITHER_QUAD, /* each pixel of a quad rounds differently */
    TX_DITHER_TILE, /* each pixel of 4 x 4 has all of its samples or none */
} tx_dither;

extern const char *const tx_rounding_names[], *const tx_arithmetic_names[], *const tx_fill_rule_names[];

/* A fixed-point grid of 2^-bits. */
typedef struct tx_precision {
    int32_t bits;
    tx_rounding rounding;
} tx_precision;

typedef struct tx_filter_path {
    tx_precision weights;
    tx_precision nearest; /* applied before the floor */
    tx_arithmetic arithmetic;
    bool float_position; /* s * size is rounded to binary32 */
    bool wraps_first;    /* repeat and mirror act on the binary32 coordinate, not on the index */
    bool reciprocal;     /* codes are multiplied by a rounded 1 / (2^b - 1) */
    tx_precision mip;
} tx_filter_path;

typedef struct tx_model {
    char name[48];
    tx_limits limits;
    tx_filter_path path;
    tx_scale_rule scale_rule;
    int32_t log_power; /* log2 is made linear between powers of two of the scale to this power */
    bool ties_up;      /* in choosing a level and a layer */
    bool faces_x_first;
    bool mip_over_less_one;   /* mip weights are n / (2^bits - 1) */
    bool corner_is_own;       /* a cube's missing corner tap repeats the face's own texel */
    bool corner_extrapolated; /* or is the sum of its two neighbours less that texel */
    bool cube_differences;    /* a cube's gradients are differences between projected directions */
    int32_t cube_bits;        /* a cube's positions are truncated to this many */
    int32_t half_bits;        /* halves are filtered with this many fraction bits, truncated */
    double mip_slope;         /* the mip weight rises this many times too steeply about one half */
    bool magnifies_to_half;   /* as GL did up to 4.1 */
    bool clamps_each_bias;    /* to the limit, and not their sum */
    bool coarse_conversion;   /* a code becomes a number up to 2 ULP too low */
    int32_t most_anisotropy;  /* the degree, whatever is asked for */
    bool widens_narrow;       /* channels under 8 bits are first made 8 */
    bool quantises_border;
    bool srgb_late;
    bool decodes_to_8_bits; /* compressed texels are truncated to that, unless they are floats */
    double bc_skew;         /* BC1 to BC5 are off by this share of the gap between the endpoints */
    int32_t reference_bits; /* a comparison's reference is truncated to this many */
    bool compares_evenly;   /* comparisons are averaged without weights */
    bool whole_anisotropy;  /* the degree is rounded up to a power of two, and levels are not blended */
    int32_t subpixel_bits;  /* 0 means 8 */
    bool snap_truncates, guard_band, coarse, float_varyings;
    int32_t coarse_pixel;
    int32_t fill_rule;          /* a tx_fill_rule */
    tx_rounding blend_operands; /* to the target's precision */
    bool store_truncates;
    bool centroid_is_last, steps_across_quad;
    tx_dither dither;            /* of alpha to coverage */
    bool lerps_blend;            /* as D + (S - D) a, where the factors allow it */
    tx_rounding advanced_halves; /* of each operation of an advanced blend */
    bool swaps_4444_black;       /* alpha with the first channel */
    bool invents_lod;            /* a whole one, and from gradients twice the usual one */
    bool complement_unclamped;   /* in a signed target */
    bool depth_is_float;         /* whatever format is asked for */
    bool mediump_is_half;        /* truncated, and without denormals */
    bool exports_halves; /* the shader's output is truncated to binary16, unless the target is binary32 */
    tx_fault fault, second_fault; /* of different kinds */
} tx_model;

static inline double tx_quantise(const double value, const tx_precision precision)
{
    if (precision.rounding == TX_ROUND_NONE)
        return value;
    const double steps = (double)((int64_t)1 << precision.bits), scaled = value * steps;
    if (precision.rounding == TX_ROUND_NEAREST)
        return rint(scaled) / steps;
    return (precision.rounding == TX_ROUND_DOWN ? floor(scaled) : ceil(scaled)) / steps;
}

/* Towards zero, keeping `bits` fraction bits of the significand. */
double tx_truncate_significand(double value, int32_t bits);

/* Runs a case as an adapter would, into a new image. */
tx_status tx_model_run(const tx_model *model, const tx_case *test, tx_outcome *out, tx_error *error);

/* The model must outlive the runner. */
tx_runner tx_model_runner(const tx_model *model);

/* tx_model_run for part of an image that is already allocated. Other pixels of the same rows may change too.
 */
tx_status tx_model_run_window(const tx_model *model, const tx_case *test, const tx_window *window,
                              tx_outcome *outcome, tx_error *error);

/* Devices that use the freedoms of their API, none of which may ever fail. */
extern const tx_model tx_legal_models[];
extern const size_t tx_legal_model_count;

/* Where a fault must give `fail`. Elsewhere it must at least give `warn`. */
typedef enum tx_illegality {
    TX_ILLEGAL,           /* a fault of logic */
    TX_ILLEGAL_IN_VULKAN, /* GL's rules permit it */
    TX_IMPRECISE,         /* the official suites accept it, or it is within legal arithmetic */
} tx_illegality;

typedef struct tx_planted_fault {
    const char *name;
    tx_fault fault;
    tx_illegality illegality;
} tx_planted_fault;

extern const tx_planted_fault tx_planted_faults[];
extern const size_t tx_planted_fault_count;

/* A device that is exact but for the fault. A Vulkan one advertises 8 bits throughout, and a GL one the
 * least. Both have a bias limit of 4. */
tx_model tx_model_with_fault(tx_api api, const tx_fault *fault);

/* The legal models in order, then a model named "fault-NAME" for each planted fault. */
tx_model tx_model_at(size_t index);

#endif
