/* The freedoms that a device is given. docs/envelopes.md states the source of each. None depends on a
 * case or on a driver's name. */
#ifndef TX_RULES_H
#define TX_RULES_H

#include "conformance/envelope/bounds.h"
#include "conformance/envelope/rules/clause.h"

typedef enum tx_profile {
    TX_PROFILE_STRICT, /* what good desktop hardware achieves; never wider than legal */
    TX_PROFILE_LEGAL,  /* the specification, and the official suite's tolerance where it gives no figure */
    /* Legal, with every figure that no specification gives opened so far that what is still outside
     * contradicts the formulas themselves. It only tells a failure's basis. */
    TX_PROFILE_FORMULAS,
} tx_profile;

/* The precisions in which a legal device can fall short of a good one. */
typedef enum tx_quantity {
    TX_QUANTITY_SUBTEXEL,
    TX_QUANTITY_LOD,
    TX_QUANTITY_SUBPIXEL,
    TX_QUANTITY_ARITHMETIC,
    TX_QUANTITY_COUNT,
} tx_quantity;

#define TX_STRICT_BITS 8
#define TX_LEGAL_BITS 4

/* A profile, or a step on the way from strict to legal. */
typedef struct tx_tolerance {
    tx_profile profile;
    /* Under the strict profile, how many of its 8 bits each quantity gives up. At 4 it is as legal. */
    int32_t bits_lost[TX_QUANTITY_COUNT];
    /* Under the formulas, by how many bits an interpolated coordinate is held closer than it need be. */
    int32_t coord_bits_kept;
} tx_tolerance;

typedef struct tx_position_rules {
    double linear_step;  /* in texels: how far a linear filter's position may move */
    double nearest_step; /* the same before nearest's floor, and for gather */
    bool on_grid;        /* it moves only as far as the multiples of the step on either side */
    double direction;    /* the relative error of a cube's direction */
} tx_position_rules;

typedef struct tx_lod_rules {
    double step;       /* in levels: the precision of a LOD and of the mip weight */
    double log_error;  /* more for a LOD from gradients */
    double cube_error; /* more again on a cube */
    bool wholes_exact; /* rounding never carries an explicit LOD across a whole number */
    double mip_slope;  /* how much too steeply the mip weight may rise about one half */
} tx_lod_rules;

typedef struct tx_arithmetic_rules {
    double relative;      /* the error of one fixed-function operation */
    double conversion;    /* the relative error of turning a code into a number */
    double read_codes;    /* more for that, in codes */
    double srgb_codes;    /* the error of decoding, in encoded codes; */
    double srgb_linear;   /* or in linear light, if that is more */
    double filter_codes;  /* the error of each linear stage; */
    double filter_share;  /* or of the whole filter, as a share of the range of values, if that is more */
    double half_codes;    /* what one code stands for in filtering a half; */
    double snorm_codes;   /* and an snorm */
    double color_error;   /* the relative error of an interpolated colour, beyond its arithmetic */
    double coord_error;   /* the same for a coordinate */
    double store_codes;   /* how far a stored code may be from the real value; 1 is either neighbour */
    double encode_codes;  /* more for the sRGB curve */
    double operand_codes; /* as store_codes, for a blend's operands and products */
    double resolve_codes;
    double resolve_half; /* the error of resolving halves, as a share of the largest sample or of 1 */
} tx_arithmetic_rules;

/* Beyond what Direct3D or the Khronos Data Format Specification allows, where 1 is full intensity. */
typedef struct tx_decoding_rules {
    double bc_error, eac_error, astc_error;
    double reference_step; /* the precision of a depth comparison */
} tx_decoding_rules;

typedef enum tx_sample_rule {
    TX_SAMPLES_STANDARD, /* at Vulkan's positions, and averaged */
    TX_SAMPLES_REPORTED, /* where the driver says, or anywhere if it does not, and averaged */
    TX_SAMPLES_ANYWHERE, /* in the pixel, and mixed in any way */
} tx_sample_rule;

typedef struct tx_rules {
    tx_api api;
    tx_profile profile;  /* which choices of method are open */
    uint32_t own_stages; /* judged as binary32 shader code */
    tx_range bias_limit; /* the magnitudes at which the device may clamp the LOD bias */
    tx_position_rules position;
    tx_lod_rules lod;
    tx_arithmetic_rules arithmetic;
    tx_decoding_rules decoding;
    double subpixel_step; /* in pixels */
    bool snaps_to_nearest;
    tx_sample_rule samples;
} tx_rules;

tx_rules tx_rules_for(const tx_limits *limits, uint32_t own_stages, tx_shader_stage stage,
                      const tx_tolerance *tolerance);

static inline bool tx_rules_are_gl(const tx_rules *const rules)
{
    return rules->api == TX_API_GL || rules->api == TX_API_GLES;
}

static inline bool tx_rules_are_strict(const tx_rules *const rules)
{
    return rules->profile == TX_PROFILE_STRICT;
}

static inline bool tx_rules_own(const tx_rules *const rules, const tx_stage stage)
{
    return rules->own_stages & TX_STAGE_BIT(stage);
}

#endif
