/* The envelope of a read, in vectors: the work of lookup_bounds.c and level_bounds.c. */
#ifndef TX_QUICK_READS_H
#define TX_QUICK_READS_H

#include "conformance/envelope/lookup/judged_map.h"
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
    double conversion[4], conversion_per_peak[4], flushing[4], curve_codes[4];
    double code[4], code_per_peak[4], range[4], range_per_peak[4], range_per_spread[4];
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
    bool ill_defined;   /* some block may decode to anything */
    bool exact_texels, border_undefined, free_weights;
    bool special; /* a texel may be other than its exact value, taps are not averaged, or there is one axis */
    bool bordered, gathers, rips;
    bool single_reads;      /* most lookups are one tx_filtered_read, of a kind that this code takes */
    const tx_level *levels; /* the mip chain, or the rip-map */
    double deepest[2];      /* the greatest depth below the base: in a chain, and in a rip-map's rows */
    /* If set, a defined lookup with no bias of its own has a box that holds the exact value. The box then
     * extends beyond it on each side by at least `least_margin`, or `least_share` of its size if that is
     * more. */
    bool holds_exact;
    double least_margin[4], least_share[4];
    bool margins_follow_taps; /* and by the margin of any taps that the read is sure to have */
    tx_range result_range;    /* but not beyond this, which is the map's */
} tx_quick_image;

/* Lends the plain image its shortcuts, or returns false to decline it. */
bool tx_quick_image_attach(tx_quick_image *image, tx_judged_image *plain);

/* Sets the fields from holds_exact on, in a map's first image. `reads` is about how many will be judged. */
void tx_quick_image_bound_margins(tx_quick_image *image, const tx_judged_map *map, size_t reads);

/* Also takes an image of zeros. */
void tx_quick_image_destroy(tx_quick_image *image);

/* Of a map whose first image is attached. */
static inline const tx_quick_image *tx_quick_image_of(const tx_judged_map *const map)
{
    return map->images[0].shortcuts.context;
}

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
    double endpoints[2][TX_QUICK_LANES], complements[2][TX_QUICK_LANES];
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

/* The taps about each linear read's position in the first of its levels, all of which it is sure to have. */
typedef struct tx_quick_sure_taps {
    int32_t level[TX_QUICK_LANES];
    int32_t offsets[3][3][TX_QUICK_LANES]; /* as in tx_quick_level; the first two taps on each axis count */
    unsigned blends_levels;
    unsigned found; /* the reads that are wanted, linear, and within a cube's face */
} tx_quick_sure_taps;

/* Not for a gather or a rip-map. */
void tx_quick_place_sure_taps(const tx_quick_image *image, const tx_quick_reads *reads,
                              tx_quick_sure_taps *out);

/* A read's boxes, each as four low ends and four high ones, with the error of arithmetic. */
typedef struct tx_quick_boxes {
    int32_t count; /* 0 if the read is declined, or not wanted */
    uint32_t clauses;
    _Alignas(32) double hull[2][4]; /* of the taps */
    double endpoints[TX_MAX_BOXES][2][4];
} tx_quick_boxes;

/* It declines a read with a tap that is not finite or not defined, or with too many boxes. */
void tx_quick_filter(const tx_quick_image *image, const tx_quick_taps *taps, size_t count,
                     tx_quick_boxes *out);

/* The same for one group, without the error of arithmetic. */
void tx_quick_filter_levels(const tx_quick_image *image, const tx_quick_taps *taps,
                            tx_quick_boxes out[TX_QUICK_LANES]);

/* Places and filters one group in a rip-map. The boxes get no clauses or hull. */
void tx_quick_filter_rip(const tx_quick_image *image, tx_quick_taps *taps, tx_quick_boxes *out);

/* The tx_image_shortcuts of an image. */
bool tx_quick_add_read(const void *context, const tx_filtered_read *read, tx_bounds *out);
bool tx_quick_region_bounds(const void *context, tx_tap_collector *collector, const tx_level *level,
                            const tx_texel_region *texels, const tx_paraboloid *fit, tx_texel_hulls *out);

#endif
