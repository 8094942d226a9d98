/* The set-up of the vector envelope. */
#include "conformance/envelope/quick/reads.h"

#include <stdlib.h>

static void spread_margins(tx_quick_image *const image, const int32_t c)
{
    const tx_tap_collector *const start = &image->start;
    const tx_format format = tx_filtered_format(start->sampled, start->compare);
    const tx_margin_terms terms = tx_margin_terms_of(start->rules, format, c);
    tx_quick_margins *const margins = &image->margins;
    margins->conversion[c] = terms.conversion;
    margins->conversion_per_reach[c] = terms.conversion_per_reach;
    margins->flushing[c] = terms.flushing;
    margins->curve_codes[c] = terms.curve_codes;
    margins->code[c] = terms.code;
    margins->code_per_reach[c] = terms.code_per_reach;
    margins->range[c] = terms.range;
    margins->range_per_reach[c] = terms.range_per_reach;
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

bool tx_quick_image_init(tx_quick_image *const image, const tx_tap_collector *const start)
{
    const tx_sampled_image *const sampled = start->sampled;
    const tx_format format = sampled->texture->format;
    *image = (tx_quick_image){.start = *start,
                              .loader = tx_texel_loader_for(format),
                              .comparison = tx_comparison_of(start->rules, format, start->compare),
                              .texel_errors = tx_texel_errors_of(start->rules, sampled),
                              .gathers = sampled->read.operation == TX_OP_GATHER,
                              .free_weights =
                                  sampled->read.operation != TX_OP_GATHER &&
                                  tx_weights_are_free(start->rules, &sampled->sampler, start->compare)};
    image->exact_texels = image->texel_errors.greatest == 0;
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
    if (tx_channel_is_srgb(format, 0) && !image->curve)
        return false;
    tx_quick_rough_init(image);
    return true;
}

void tx_quick_image_destroy(tx_quick_image *const image)
{
    free(image->curve);
    image->curve = NULL;
}
