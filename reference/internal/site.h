/* One lookup inside the reference, where coordinates may be finer than binary32. */
#ifndef TX_SITE_H
#define TX_SITE_H

#include "taps.h"
#include "wide.h"

typedef struct tx_site {
    tx_wide coord[3];
    tx_wide gradient[2][3]; /* along x, then y */
    double lod, bias;
    bool has_gradients;
    bool interpolated; /* the low parts carry noise, to be rounded away once values are in texels */
} tx_site;

/* Applies the rules for NaN and infinity. */
tx_site tx_site_from_lookup(const tx_view *view, const tx_lookup *lookup);
void tx_site_tame(const tx_view *view, tx_site *site);

/* The site's gradients in base-level texels, projected onto the face for cubes. */
void tx_site_gradients(const tx_view *view, const tx_site *site, tx_wide texels[2][3]);

/* The square of the scale that a formula gives. */
tx_wide tx_scale_squared(tx_lod_formula formula, tx_wide texels[2][3]);

/* Stands for the LOD of a zero gradient: below every clamp, whatever the bias. */
#define TX_LOD_OF_ZERO (-0x1p200)

/* The biased, unclamped LOD. Unless `precise`, it may be off by TX_LOD_ERROR, but never by enough to
 * change a discrete choice. */
#define TX_LOD_ERROR 0x1p-42
tx_wide tx_site_lod(const tx_view *view, const tx_site *site, bool precise);

/* The same for each axis of a rip-map, always precise. */
void tx_site_rip_lods(const tx_view *view, const tx_site *site, tx_wide lods[2]);

/* One filtered read of one level. */
typedef struct tx_patch {
    const tx_level *level;
    int64_t index[3];    /* of the first tap, unwrapped */
    tx_wide fraction[3]; /* the weight of the second tap on each axis */
    tx_wide weight[2];   /* their product is the patch's share of the result */
    /* A cube lookup lies along / major texels from the face's centre, a quotient that `fraction` has
     * rounded. Elsewhere major is 0. */
    double along[2], major;
} tx_patch;

/* Places a patch of weight 1. */
tx_patch tx_patch_place(const tx_view *view, const tx_site *site, const tx_level *level, tx_filter filter);

/* Places the one or two patches that a biased LOD selects, and returns how many. */
int32_t tx_patches_at_lod(const tx_view *view, const tx_site *site, tx_wide lod, tx_patch patches[2]);

/* The same for a rip-map, which reads up to four. */
int32_t tx_site_rip_patches(const tx_view *view, const tx_site *site, tx_patch patches[4], tx_filter *filter);

/* The level and index that a fetch reads, or NULL if they are outside the texture. */
const tx_level *tx_site_fetch_address(const tx_view *view, const tx_site *site, int64_t index[3]);

/* The weighted sum of the patches in binary64, as linear values. `reach` gets the largest magnitude that
 * a tap had, which bounds the rounding error. */
void tx_patches_filter(const tx_view *view, const tx_patch *patches, int32_t count, double value[4],
                       double reach[4]);

/* The same sum with no rounding before the last, narrowed as by tx_wide_narrow. */
void tx_patches_filter_exactly(const tx_view *view, const tx_patch *patches, int32_t count, double value[4]);

/* Samples so that rounding the result to binary32 gives the correctly rounded value. */
void tx_site_sample(const tx_view *view, const tx_site *site, double value[4]);

void tx_site_query_lod(const tx_view *view, const tx_site *site, double value[4]);

/* Samples with the sampler's footprint filter, and returns the number of texels or table entries read. */
int64_t tx_site_sample_footprint(const tx_view *view, const tx_site *site, double value[4]);

/* The mean of the first level over an axis-aligned box, in texels. Returns the table entries read. */
int64_t tx_summed_area_mean(const tx_view *view, const double low[2], const double high[2], double value[4]);

/* The plain definition of tx_sample for one lookup, which every faster tier must match. */
void tx_lookup_evaluate(const tx_view *view, const tx_lookup *lookup, float out[4]);

#endif
