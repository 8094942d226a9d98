/* The envelope of a read, in vectors. It gives the very numbers that the plain code in lookup_bounds.c and
 * level_bounds.c does, or declines; a test holds the two together. */
#ifndef TX_QUICK_READS_H
#define TX_QUICK_READS_H

#include "conformance/envelope/lookup/level_bounds.h"
#include "reference/stages/texel_loader.h"

#include <texact/tier.h>

/* Nothing here may be called below this tier. */
#if defined(__x86_64__)
#define TX_QUICK_TIER TX_TIER_AVX2
#else
#define TX_QUICK_TIER TX_TIER_VECTOR
#endif

/* tx_margin_terms and their kin, with a channel in each lane. */
typedef struct tx_quick_margins {
    double conversion[4], conversion_per_reach[4], flushing[4], curve_codes[4];
    double code[4], code_per_reach[4], range[4], range_per_reach[4], range_per_spread[4];
    double third_axis_share[4];
} tx_quick_margins;

/* tx_code_size of the sRGB values met lately. No two 8-bit codes share a slot. */
#define TX_CURVE_SLOTS 2048
typedef struct tx_curve_cache {
    double values[TX_CURVE_SLOTS], code_sizes[TX_CURVE_SLOTS];
} tx_curve_cache;

/* A cube's direction whose components' magnitudes sum to more than this is sure to be defined. */
#define TX_SHORTEST_ORDINARY_DIRECTION 0x1p-57f

/* No sum or difference of results up to this overflows binary32. */
#define TX_LARGEST_ORDINARY_RESULT 0x1p100f

/* For tx_quick_rough_distances. The arrays hold a number for each channel, twice. */
typedef struct tx_rough_terms {
    bool holds;             /* that function takes the image */
    bool steady;            /* the margins below serve every read */
    bool decoded, curved;   /* taps have a least error; and are then decoded from sRGB */
    tx_texel_loader loader; /* in that case, of the codes */
    float margins[2][2][8]; /* by whether levels are blended: the least, and the greatest */
    float unit[8];
    float least_error[8], whole_range[8];
    /* As in tx_texel_loader, but a shift is within 32 bits. */
    uint32_t in_high_half[8], shift[8], mask[8], sign[8];
    float offset[8], slope[8], least[8];
} tx_rough_terms;

/* What all reads of one image under one set of rules share. */
typedef struct tx_quick_image {
    tx_tap_collector start; /* with no taps yet */
    tx_texel_loader loader;
    double unit[2][4]; /* 1 / scale, and what its rounding lost */
    tx_comparison comparison;
    double clear_outcomes[2][4]; /* of that, if the reference is plainly less, or greater */
    tx_quick_margins margins;
    tx_curve_cache *curve;    /* owned; NULL unless it is sRGB */
    double steps_in_texel[2]; /* for a nearest filter, and a linear one */
    double stages[2][2];      /* tx_linear_stages, by filter and by whether levels are blended */
    tx_box border;
    tx_lookup ordinary; /* field by field, a lookup that is smaller is sure to be defined */
    tx_texel_errors texel_errors;
    bool exact_texels, border_undefined, free_weights;
    bool special; /* a texel may be other than its exact value, taps are not averaged, or there is one axis */
    bool bordered, gathers, rips;
    const tx_level *levels; /* the mip chain, or the rip-map */
    double deepest[2];      /* the greatest depth below the base: in a chain, and in a rip-map's rows */
    tx_rough_terms rough;
} tx_quick_image;

/* False without the memory. `start` needs a cache. */
bool tx_quick_image_init(tx_quick_image *image, const tx_tap_collector *start);
void tx_quick_image_destroy(tx_quick_image *image);

/* Four reads are placed at once. Each has a lane of the arrays below, and a bit in each mask. */
#define TX_QUICK_LANES 4
#define TX_QUICK_LEVELS 4

/* As tx_filtered_read. A pair is a range's two ends. */
typedef struct tx_quick_reads {
    _Alignas(32) double coord[3][2][TX_QUICK_LANES];
    double lod[2][TX_QUICK_LANES], layer[TX_QUICK_LANES], reference[TX_QUICK_LANES];
    /* In a rip-map: the LOD of its second axis, and the row of its grid to place. */
    double row_lod[2][TX_QUICK_LANES], row[TX_QUICK_LANES];
    unsigned linear;
    unsigned wanted; /* the other lanes may hold anything */
} tx_quick_reads;

/* The least and the greatest of a weight, and 1 less each. */
typedef struct tx_quick_weights {
    double ends[2][TX_QUICK_LANES], complements[2][TX_QUICK_LANES];
} tx_quick_weights;

/* Where their taps may be, in the first level of each, or the second, and so on. */
typedef struct tx_quick_level {
    /* By axis: the weight of the second tap, and the greatest of the third. */
    _Alignas(32) tx_quick_weights weights[3];
    double third_weight[3][TX_QUICK_LANES];
    tx_quick_weights mip_weights; /* in a blend with the level before */
    /* By axis, then tap. The sum over the axes is a texel's index, or negative for the border. */
    int32_t offsets[3][3][TX_QUICK_LANES];
    int32_t first_tap[2][TX_QUICK_LANES]; /* on a seamless cube, unwrapped */
    unsigned used;                        /* the read has this many levels */
    unsigned wide[3];                     /* the position may lie either side of where the taps change */
    unsigned outside[3];                  /* a tap is beyond the level's edge */
} tx_quick_level;

typedef struct tx_quick_taps {
    tx_quick_level levels[TX_QUICK_LEVELS];
    tx_quick_reads reads;
    int32_t first_level[TX_QUICK_LANES], level_count[TX_QUICK_LANES];
    unsigned declined; /* the plain code must do this read */
    unsigned blends_levels, blends_texels, below_base, outside;
} tx_quick_taps;

/* Fills in the rest of `count` groups from their reads. It declines a read
 * that is spread over too many texels or levels. Like the next function, it takes many so that their work can
 * overlap. */
void tx_quick_place(const tx_quick_image *image, tx_quick_taps *groups, size_t count);

/* A read's boxes, each as four low ends and four high ones, with the error of arithmetic. */
typedef struct tx_quick_boxes {
    int32_t count; /* 0 if the read is declined, or not wanted */
    uint32_t topics;
    _Alignas(32) double hull[2][4]; /* of the taps */
    double ends[TX_MAX_BOXES][2][4];
} tx_quick_boxes;

/* It declines a read with a tap that is not finite or not defined, or with too many boxes. */
void tx_quick_filter(const tx_quick_image *image, const tx_quick_taps *taps, size_t count,
                     tx_quick_boxes *out);

/* The same for one group, without the error of arithmetic. */
void tx_quick_filter_levels(const tx_quick_image *image, const tx_quick_taps *taps,
                            tx_quick_boxes out[TX_QUICK_LANES]);

/* Places and filters one group in a rip-map. The boxes get no topics or hull. */
void tx_quick_filter_rip(const tx_quick_image *image, tx_quick_taps *taps, tx_quick_boxes *out);

/* For one placed group and ordinary results: a distance from the boxes that each is sure to have, and a
 * figure that is 0 or less only if it is sure to be inside. Both are NaN where nothing is known. */
void tx_quick_rough_init(tx_quick_image *image);
void tx_quick_rough_distances(const tx_quick_image *image, const tx_quick_taps *taps,
                              const float *const results[TX_QUICK_LANES], double out[2][TX_QUICK_LANES]);

/* Places and filters one read, adding to `out`. False if they decline. Not for a gather or a rip-map. */
bool tx_quick_add_read(const tx_quick_image *image, const tx_filtered_read *read, tx_bounds *out);

/* tx_span_bounds, off a cube and for up to so many columns. */
#define TX_QUICK_COLUMNS 256
bool tx_quick_span_bounds(const tx_quick_image *image, tx_tap_collector *collector, const tx_level *level,
                          const tx_texel_span *texels, const tx_paraboloid *fit, tx_texel_hulls *out);

#endif
