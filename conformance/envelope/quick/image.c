/* The set-up of the vector envelope. */
#include "conformance/envelope/quick/reads.h"
#include "reference/stages/lookup.h"

#include <stdlib.h>

/* A float texture is searched for infinities only if it has at most so many texels for each read. */
#define TEXELS_WORTH_A_READ 8

static void spread_margins(tx_quick_image *const image, const int32_t c)
{
    const tx_tap_collector *const start = &image->start;
    const tx_format format = tx_filtered_format(start->sampled, start->compare);
    const tx_margin_terms terms = tx_margin_terms_of(start->rules, format, c);
    tx_quick_margins *const margins = &image->margins;
    margins->conversion[c] = terms.conversion;
    margins->conversion_per_peak[c] = terms.conversion_per_peak;
    margins->flushing[c] = terms.flushing;
    margins->curve_codes[c] = terms.curve_codes;
    margins->code[c] = terms.code;
    margins->code_per_peak[c] = terms.code_per_peak;
    margins->range[c] = terms.range;
    margins->range_per_peak[c] = terms.range_per_peak;
    margins->range_per_spread[c] = terms.range_per_spread;
    margins->third_axis_share[c] = tx_third_axis_share(start->rules, start->sampled, format, c);
}

static tx_lookup ordinary_sizes(const tx_texture *const texture)
{
    /* Far inside what tx_lookup_bounds takes as defined, in texels of the first level. */
    const float most = 0x1p21f;
    tx_lookup sizes = {
        .lod = most, .bias = most, .has_gradients = INT32_MAX, .cube = most, .reference = most};
    for (int i = 0; i < 3; i++) {
        sizes.coord[i] = most / (float)texture->levels[0].size[i];
        sizes.ddx[i] = sizes.ddy[i] = most;
    }
    return sizes;
}

static bool has_single_reads(const tx_sampled_image *const sampled)
{
    const tx_sampler *const sampler = &sampled->sampler;
    const bool plain_rip = sampled->base == 0 && sampler->mag == sampler->min;
    const bool filters = sampled->read.operation == TX_OP_SAMPLE || sampled->read.operation == TX_OP_GATHER;
    return filters && (sampler->mip != TX_MIP_RIP || plain_rip) && sampler->max_anisotropy == 1;
}

static bool image_init(tx_quick_image *const image, const tx_tap_collector *const start)
{
    const tx_sampled_image *const sampled = start->sampled;
    const tx_format format = sampled->texture->format;
    *image = (tx_quick_image){.start = *start,
                              .loader = tx_texel_loader_for(format),
                              .comparison = tx_comparison_of(start->rules, format, start->compare),
                              .ill_defined = tx_has_ill_defined_block(sampled),
                              .single_reads = has_single_reads(sampled),
                              .gathers = sampled->read.operation == TX_OP_GATHER,
                              .free_weights =
                                  sampled->read.operation != TX_OP_GATHER &&
                                  tx_weights_are_free(start->rules, &sampled->sampler, start->compare)};
    image->exact_texels = !image->ill_defined && tx_texels_are_exact(start->rules, sampled);
    image->border = tx_decoded_bounds(start->rules, sampled, NULL, NULL);
    image->border_undefined = tx_border_is_undefined(start->rules, sampled);
    image->special = !image->exact_texels || sampled->sampler.reduction != TX_TAPS_MEAN ||
                     sampled->read.low_bits || sampled->axes == 1;
    image->bordered = tx_may_read_border(sampled);
    image->rips = sampled->sampler.mip == TX_MIP_RIP;
    image->levels = image->rips ? sampled->texture->rip : sampled->texture->levels;
    for (int i = 0; i < 2; i++)
        image->deepest[i] = image->rips ? tx_imin(sampled->last, sampled->texture->rip_count[i] - 1)
                                        : tx_lod_depth(sampled, TX_ANY_VALUE).high;
    image->exact_texels &= !sampled->read.low_bits;
    for (int i = 0; i < 2; i++) {
        image->clear_outcomes[i][0] =
            (image->comparison.passing & (i ? TX_COMPARE_GREATER : TX_COMPARE_LESS)) != 0;
        image->clear_outcomes[i][3] = 1;
    }
    for (unsigned i = 0; i < 4; i++)
        image->stages[i / 2][i % 2] = tx_linear_stages(start->rules, sampled, i / 2, i % 2);
    image->ordinary = ordinary_sizes(sampled->texture);
    image->steps_in_texel[0] = 1 / start->rules->position.nearest_step;
    image->steps_in_texel[1] = 1 / start->rules->position.linear_step;
    for (int32_t c = 0; c < 4; c++) {
        spread_margins(image, c);
        image->unit[0][c] = 1 / sampled->scale[c];
        image->unit[1][c] = fma(-image->unit[0][c], sampled->scale[c], 1) / sampled->scale[c];
    }
    image->curve = tx_channel_is_srgb(format, 0) ? calloc(1, sizeof *image->curve) : NULL;
    return image->curve || !tx_channel_is_srgb(format, 0);
}

/* Rules that make some texels or channels anything at all are left to the plain code. */
static bool has_wild_rules(const tx_rules *const rules, const tx_sampled_image *const sampled)
{
    return (rules->may.reduce_red_only && sampled->sampler.reduction) ||
           (rules->may.invent_float_corners && sampled->seamless) ||
           (rules->may.misread_far_mirrors && tx_read_has_offset(&sampled->read));
}

bool tx_quick_image_attach(tx_quick_image *const image, tx_judged_image *const plain)
{
    if (!plain->start.cache || plain->sampled.texture->deferred ||
        has_wild_rules(plain->start.rules, &plain->sampled))
        return false;
    if (!image_init(image, &plain->start))
        return false;
    plain->shortcuts =
        (tx_image_shortcuts){.context = image,
                             .add_read = image->gathers || image->rips ? NULL : tx_quick_add_read,
                             .region_bounds = plain->sampled.seamless ? NULL : tx_quick_region_bounds};
    return true;
}

static bool has_only_finite_texels(const tx_judged_image *const plain, const size_t most_texels)
{
    const tx_sampled_image *const sampled = &plain->sampled;
    if (!tx_format_is_float(sampled->texture->format))
        return true;
    if (tx_level_texel_count(&sampled->texture->levels[sampled->base]) > most_texels)
        return false;
    for (int32_t k = sampled->base; k <= sampled->last; k++)
        for (int c = 0; c < 4; c++)
            if (!tx_range_is_finite(tx_judged_level_hull(plain, k)->channel[c]))
                return false;
    return true;
}

/* Margins only grow with the taps and the stages, so the least is that of black texels in one level. */
static void find_least_margins(tx_quick_image *const image, const tx_judged_map *const map)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    const bool linear = sampled->read.operation == TX_OP_SAMPLE && sampler->mag == TX_FILTER_LINEAR &&
                        sampler->min == TX_FILTER_LINEAR;
    const tx_format format = tx_filtered_format(sampled, map->compare);
    int32_t sources[4];
    tx_swizzle_sources(sampled, sources);
    for (int c = 0; c < 4; c++) {
        if (sources[c] < 0)
            continue;
        const int32_t source = image->gathers ? sampled->read.component : sources[c];
        const double margin =
            tx_read_margin(map->rules, format, source, tx_point(0), linear ? sampled->axes : 0);
        /* The exact value and the box's end are each rounded to binary32. */
        image->least_margin[c] = tx_max(0, margin - 2 * FLT_EPSILON);
        if (!tx_sampler_is_anisotropic(sampler) &&
            tx_margin_terms_of(map->rules, format, source).conversion_per_peak >= 1.5 * FLT_EPSILON)
            image->least_share[c] = FLT_EPSILON;
    }
}

void tx_quick_image_bound_margins(tx_quick_image *const image, const tx_judged_map *const map,
                                  const size_t reads)
{
    const tx_sampled_image *const sampled = &map->images[0].sampled;
    const tx_sampler *const sampler = &sampled->sampler;
    image->result_range = map->result_range;
    image->holds_exact = !(image->bordered && image->border_undefined) &&
                         sampler->lod_formula == TX_LOD_LONGER_GRADIENT &&
                         fabsf(sampler->lod_bias) <= map->rules->bias_limit.low;
    /* A tap that may be anything leaves its read no margin. */
    const bool wild_taps = image->ill_defined || (sampled->seamless && map->rules->may.invent_corners);
    if (!image->holds_exact || wild_taps || sampled->read.operation > TX_OP_GATHER || sampled->read.low_bits)
        return;
    if (!tx_format_is_float(sampled->texture->format))
        find_least_margins(image, map);
    const bool averages = image->single_reads && !image->gathers && !image->rips && !map->compare &&
                          sampler->reduction == TX_TAPS_MEAN;
    const bool linear = sampler->mag == TX_FILTER_LINEAR || sampler->min == TX_FILTER_LINEAR;
    image->margins_follow_taps = reads && averages && linear && !tx_texture_is_swizzled(sampled->texture) &&
                                 has_only_finite_texels(&map->images[0], TEXELS_WORTH_A_READ * reads);
}

void tx_quick_image_destroy(tx_quick_image *const image)
{
    free(image->curve);
    image->curve = NULL;
}
