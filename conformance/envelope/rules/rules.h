/* The freedoms that a device is given. api_rules.c has the value and the source of each. The rest of the
 * envelope reads these fields, and knows neither the API nor the profile. None depends on a case or on a
 * driver's name. */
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

/* Faults of shipping hardware that the official suite excuses. They fail here, and the result says so. */
typedef enum tx_waiver {
    TX_WAIVER_NONE,
    TX_WAIVER_FAR_MIRRORS,
    TX_WAIVER_FLOAT_CORNERS,
    TX_WAIVER_NEGATIVE_SNORM,
    TX_WAIVER_COUNT,
} tx_waiver;

/* A profile, or a step on the way from strict to legal. */
typedef struct tx_tolerance {
    tx_profile profile;
    /* Under the strict profile, how many of its 8 bits each quantity gives up. At 4 it is as legal. */
    int32_t bits_lost[TX_QUANTITY_COUNT];
    /* Under the formulas, by how many bits an interpolated coordinate is held closer than it need be. */
    int32_t coord_bits_kept;
    uint32_t withheld; /* under the legal profile, the leeways that are not granted */
    tx_waiver waiver;  /* whose fault is permitted as well */
} tx_tolerance;

typedef struct tx_position_rules {
    double linear_step;  /* in texels: how far a linear filter's position may move */
    double nearest_step; /* the same before nearest's floor, and for gather */
    bool on_grid;        /* it moves only as far as the multiples of the step on either side */
    double direction;    /* the relative error of a cube's direction */
    double noise;        /* the error of any normalised coordinate */
} tx_position_rules;

typedef struct tx_lod_rules {
    double step;       /* in levels: the precision of a LOD and of the mip weight */
    double log_error;  /* more for a LOD from gradients */
    double cube_error; /* more again on a cube */
    bool wholes_exact; /* rounding never carries an explicit LOD across a whole number */
    double mip_slope;  /* how much too steeply the mip weight may rise about one half */
} tx_lod_rules;

typedef struct tx_arithmetic_rules {
    double relative;          /* the error of one fixed-function operation */
    double conversion;        /* the relative error of turning a code into a number */
    double read_codes;        /* more for that, in codes */
    double srgb_codes;        /* the error of decoding, in encoded codes; */
    double srgb_linear;       /* or in linear light, if that is more */
    double filter_codes;      /* the error of each linear stage; */
    double filter_share;      /* or of the whole filter, as a share of the range of values, if that is more */
    bool share_of_peak;       /* that share is of the largest tap, and not of the range */
    double half_codes;        /* what one code stands for in filtering a half; */
    double half_range;        /* the range of a half's values, as a multiple of the largest tap */
    double snorm_codes;       /* and an snorm */
    double beyond_range;      /* how far an snorm result may be below -1, or a comparison outside [0, 1] */
    double swizzled_one;      /* the error of a channel that a swizzle sets to 1 */
    double color_error;       /* the relative error of an interpolated colour, beyond its arithmetic */
    double coord_error;       /* the same for a coordinate */
    double barycentric_steps; /* so many times either, of the range over the triangle */
    double least_varying;     /* a smaller one may be flushed to 0 */
    double store_codes;       /* how far a stored code may be from the real value; 1 is either neighbour */
    double advanced_error;    /* of one operation of an advanced blend, on numbers up to 1 */
    double encode_codes;      /* more for the sRGB curve */
    double operand_codes;     /* as store_codes, for a blend's operands and products */
    double resolve_codes;
    double resolve_half; /* the error of resolving halves, as a share of the largest sample or of 1 */
} tx_arithmetic_rules;

/* Of a number that a shader declares mediump, or RelaxedPrecision. */
typedef struct tx_mediump_rules {
    double relative;    /* the error of one operation */
    double least, most; /* a smaller magnitude may be flushed to 0, and a larger may be anything */
} tx_mediump_rules;

/* Where 1 is full intensity. */
typedef struct tx_decoding_rules {
    double bc_gap_share; /* the error of BC1 to BC5, as a share of the gap between the block's endpoints, */
    double bc_color_error, bc_channel_error; /* plus this in BC1 to BC3, or this in BC4 and BC5; */
    double bc_error;                         /* or this, if it is more */
    double eac_error, astc_error;
    double negative_snorm_codes; /* more for a negative texel */
    double reference_step;       /* the precision of a depth comparison */
} tx_decoding_rules;

/* How a LOD is chosen, apart from its precision. */
typedef struct tx_level_rules {
    double last_magnified_lod; /* for a linear magnifier beside a nearest mipmapped minifier */
    double least_across_faces; /* the share of a cube's gradient that counts, where a quad meets two faces */
    double large_bias, large_bias_error; /* from a bias of this size, a LOD may be off by so much more */
    double saturation;                   /* the size at which a LOD may be clamped before the bias */
    double least_queried, most_queried;  /* the same for a query's answer */
} tx_level_rules;

/* In texels: so many, and so many more for each texel of a footprint's length. */
typedef struct tx_footprint_distance {
    double fixed, per_length;
} tx_footprint_distance;

typedef struct tx_anisotropy_rules {
    tx_footprint_distance radius; /* from the centre, of any tap */
    tx_footprint_distance drift;  /* of the taps' centroid */
    tx_footprint_distance spread; /* of their root mean square */
    double least_averaged;        /* the share of the length that is averaged over */
    double most_degree;           /* as a multiple of the footprint's own */
    double least_degree;          /* for an ordinary 2D lookup whose own is at least twice that */
    bool follows_footprint;       /* the degree is at least half of the footprint's, up to the limit */
    bool keeps_limit;             /* the degree is at most the limit, rounded up to a power of two */
    bool taps_anywhere, any_level;
} tx_anisotropy_rules;

typedef enum tx_sample_rule {
    TX_SAMPLES_STANDARD, /* at Vulkan's positions, and averaged */
    TX_SAMPLES_REPORTED, /* where the driver says, or anywhere if it does not, and averaged */
    TX_SAMPLES_ANYWHERE, /* in the pixel, and mixed in any way */
} tx_sample_rule;

/* Distances are in pixels. */
typedef struct tx_raster_rules {
    double subpixel_step;
    bool snaps_to_nearest;
    double snap_error;     /* if it does, in steps */
    double clipping_error; /* the most of arithmetic.relative that a clipper has */
    tx_sample_rule samples;
    double sample_spread;  /* from the centre, of a sample that may be anywhere */
    bool reports_samples;  /* samples are shaded where the driver says, and not at the standard places */
    double shading_spread; /* from a multisampled pixel's centre, of an unqualified varying */
    double offset_step;    /* the precision of an offset to interpolate at */
    double sample_step;    /* the same for a sample's position */
    /* How far the share of samples that alpha covers in a tile may be from alpha: so much, or one sample if
     * that is more, and the noise. */
    double coverage_error, coverage_noise;
} tx_raster_rules;

/* Choices of method. Each reads as "the device may". */
typedef struct tx_freedoms {
    bool widen_narrow_channels; /* to 8 bits, and filter there */
    bool round_uploaded_depth;  /* of 24 bits, to either neighbour */
    bool flush_halves;
    bool clamp_snorm_late;    /* after filtering the lowest code as it is */
    bool decode_srgb_late;    /* after filtering */
    bool ignore_wild_border;  /* one beyond the format's range may read as anything */
    bool swap_4444_black;     /* alpha with the first channel, in an opaque black border */
    bool misread_far_mirrors; /* as anything, if an offset is as large as the level */
    bool reduce_red_only;     /* and leave the other channels of a minimum or maximum undefined */
    bool round_layer_ties_up;
    bool extrapolate_corners; /* of a cube, or give them a constant colour */
    bool invent_corners;
    bool invent_float_corners; /* only in binary32 */
    bool weigh_comparisons_freely;
    bool invent_comparisons;  /* anything from 0 to 1, if they are filtered */
    bool blend_single_levels; /* with the error of a linear stage, although the other's weight is 0 */

    bool approximate_scale; /* anywhere in the specifications' window */
    bool sum_axes_for_scale;
    bool difference_cube_gradients;   /* even explicit ones, across a quad */
    bool clamp_bias_terms;            /* each on its own */
    bool round_lod_to_wholes;         /* an explicit one, either way */
    bool invent_lod, invent_cube_lod; /* from gradients */
    bool invent_plain_lod;            /* likewise, but not for a query or with anisotropy */

    bool generate_by_box;      /* and not only by a bilinear blit */
    bool generate_from_nearby; /* by any mix of the texels there */
    bool generate_anyhow;

    bool difference_outside_quad;
    bool move_centroid;          /* off the centre of a pixel that is wholly covered */
    bool move_fragment_position; /* off the sample that is shaded */
    bool step_across_quad;       /* to an offset or a sample, from the centre along the differences */
    bool skip_multisampling, shade_samples_at_centre;

    bool export_halves; /* from the shader to a narrow target, rounded towards zero */
    bool blend_advanced_in_halves;
    bool divide_zero_by_zero; /* in an HSL mode that gives pure black or white */
    bool leave_bias_unclamped;
    bool rearrange_blend; /* as in D + (S - D) a, with the roundings that follow */
    bool clamp_float_constant;
    bool keep_operand_width;   /* where the channel that it is blended into has another */
    bool blend_srgb_in_8_bits; /* of linear light */
    bool resolve_srgb_as_codes;
} tx_freedoms;

typedef struct tx_rules {
    uint32_t own_stages; /* judged as binary32 shader code */
    tx_range bias_limit; /* the magnitudes at which the device may clamp the LOD bias */
    tx_position_rules position;
    tx_lod_rules lod;
    tx_level_rules levels;
    tx_anisotropy_rules anisotropy;
    tx_arithmetic_rules arithmetic;
    tx_mediump_rules mediump;
    tx_decoding_rules decoding;
    tx_raster_rules raster;
    tx_freedoms may;
} tx_rules;

tx_rules tx_rules_for(const tx_limits *limits, uint32_t own_stages, tx_shader_stage stage,
                      const tx_tolerance *tolerance);

static inline bool tx_rules_own(const tx_rules *const rules, const tx_stage stage)
{
    return rules->own_stages & TX_STAGE_BIT(stage);
}

#endif
