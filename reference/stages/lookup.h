/* One lookup inside the reference, where coordinates may be finer than binary32. */
#ifndef TX_LOOKUP_H
#define TX_LOOKUP_H

#include "reference/math/wide.h"
#include "reference/stages/addressing.h"

typedef struct tx_wide_lookup {
    tx_wide coord[3];
    tx_wide gradient[2][3]; /* along x, then y */
    double lod, bias, cube;
    bool has_gradients;
    bool interpolated; /* the low parts carry noise, to be rounded away once values are in texels */
} tx_wide_lookup;

/* Applies the rules for NaN and infinity. */
tx_wide_lookup tx_lookup_widen(const tx_sampled_image *sampled, const tx_lookup *lookup);
void tx_lookup_sanitise(const tx_sampled_image *sampled, tx_wide_lookup *lookup);

/* The lookup's gradients in base-level texels, projected onto the face for cubes. */
void tx_lookup_gradients(const tx_sampled_image *sampled, const tx_wide_lookup *lookup, tx_wide texels[2][3]);

/* The square of the scale that a formula gives. */
tx_wide tx_scale_squared(tx_lod_formula formula, tx_wide texels[2][3]);

/* Stands for the LOD of a zero gradient: below every clamp, whatever the bias. */
#define TX_LOD_OF_ZERO (-0x1p200)

/* The biased, unclamped LOD. Unless `precise`, it may be off by TX_LOD_ERROR, but never by enough to
 * change a discrete choice. */
#define TX_LOD_ERROR 0x1p-42
tx_wide tx_lookup_lod(const tx_sampled_image *sampled, const tx_wide_lookup *lookup, bool precise);

/* The same for each axis of a rip-map, always precise. */
void tx_lookup_rip_lods(const tx_sampled_image *sampled, const tx_wide_lookup *lookup, tx_wide lods[2]);

/* One filtered read of one level. */
typedef struct tx_level_sample {
    const tx_level *level;
    int64_t index[3];    /* of the first tap, unwrapped */
    tx_wide fraction[3]; /* the weight of the second tap on each axis */
    tx_wide weight[2];   /* their product is the level sample's share of the result */
    /* A cube lookup lies along / major texels from the face's centre, a quotient that `fraction` has
     * rounded. Elsewhere major is 0. */
    double along[2], major;
} tx_level_sample;

/* Places a level sample of weight 1. */
tx_level_sample tx_level_sample_place(const tx_sampled_image *sampled, const tx_wide_lookup *lookup,
                                      const tx_level *level, tx_filter filter);

/* Places the one or two level samples that a biased LOD selects, and returns how many. */
int32_t tx_level_samples_at_lod(const tx_sampled_image *sampled, const tx_wide_lookup *lookup, tx_wide lod,
                                tx_level_sample samples[2]);

/* The same for a rip-map, which reads up to four. */
int32_t tx_lookup_rip_levels(const tx_sampled_image *sampled, const tx_wide_lookup *lookup,
                             tx_level_sample samples[4], tx_filter *filter);

/* The weighted sum of the level samples in binary64, as linear values. `peak` gets the largest magnitude
 * that a tap had, which bounds the rounding error. */
void tx_level_samples_filter(const tx_sampled_image *sampled, const tx_level_sample *samples, int32_t count,
                             double value[4], double peak[4]);

/* The same sum with no rounding before the last, narrowed as by tx_wide_narrow. */
void tx_level_samples_filter_exactly(const tx_sampled_image *sampled, const tx_level_sample *samples,
                                     int32_t count, double value[4]);

/* The least or greatest tap of any weight, as the sampler's reduction asks. */
void tx_level_samples_reduce(const tx_sampled_image *sampled, const tx_level_sample *samples, int32_t count,
                             double value[4]);

/* Samples so that rounding the result to binary32 gives the correctly rounded value. */
void tx_lookup_sample(const tx_sampled_image *sampled, const tx_wide_lookup *lookup, double value[4]);

void tx_lookup_query_lod(const tx_sampled_image *sampled, const tx_wide_lookup *lookup, double value[4]);

/* Vulkan's eta, from the lengths of the two gradients. */
static inline double tx_anisotropy_degree(const double major, const double minor, const double limit)
{
    return major == 0 ? 1 : major >= minor * limit ? limit : major / minor;
}

/* Samples with the sampler's footprint filter, and returns the number of texels or table entries read. */
int64_t tx_lookup_sample_footprint(const tx_sampled_image *sampled, const tx_wide_lookup *lookup,
                                   double value[4]);

/* The mean of the first level over an axis-aligned box, in texels. Returns the table entries read. */
int64_t tx_summed_area_mean(const tx_sampled_image *sampled, const double low[2], const double high[2],
                            double value[4]);

/* The result of a size or level query. False if it asks about a level that is not there. */
bool tx_lookup_query_extent(const tx_sampled_image *sampled, double lod, double value[4]);

/* The plain definition of tx_sample for one lookup, which every faster tier must match. */
void tx_lookup_evaluate(const tx_sampled_image *sampled, const tx_lookup *lookup, float out[4]);

#endif
