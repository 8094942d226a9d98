/* The error of converting taps and of the arithmetic on them. */
#ifndef TX_READ_MARGIN_H
#define TX_READ_MARGIN_H

#include "conformance/envelope/rules/rules.h"
#include "reference/stages/addressing.h"

#define TX_LEAST_NORMAL_HALF 0x1p-14

/* BC1 to BC5, which have no codes of their own. */
bool tx_decodes_in_real_numbers(const tx_format_info *info);

/* One code of a format near a value, in linear units. */
double tx_code_size(tx_format format, int32_t channel, double magnitude);

/* What a channel's margin is made of. "Peak" is the magnitude of the largest tap. */
typedef struct tx_margin_terms {
    double conversion, conversion_per_peak;
    double flushing;            /* more for converting, if a tap may be a subnormal half */
    double curve_codes;         /* or so many sRGB codes, if that is more */
    double code, code_per_peak; /* the greater is what one stage of the filter rounds to */
    double range, range_per_peak,
        range_per_spread; /* the greatest is what the official suite measures against */
} tx_margin_terms;

tx_margin_terms tx_margin_terms_of(const tx_rules *rules, tx_format format, int32_t channel);

/* The error of converting taps that span `taps` and of filtering them in `stages` linear stages. */
double tx_read_margin(const tx_rules *rules, tx_format format, int32_t channel, tx_range taps,
                      int32_t stages);

/* The format whose arithmetic a lookup has. The results of comparisons are filtered as 8-bit codes are. */
static inline tx_format tx_filtered_format(const tx_sampled_image *const sampled,
                                           const tx_tap_compare compare)
{
    return compare ? TX_FORMAT_R8 : sampled->texture->format;
}

/* The linear stages of a read. */
static inline int32_t tx_linear_stages(const tx_rules *const rules, const tx_sampled_image *const sampled,
                                       const tx_filter filter, const bool blends_levels)
{
    if (filter == TX_FILTER_LINEAR)
        return sampled->axes + blends_levels;
    return blends_levels || (sampled->sampler.mip == TX_MIP_LINEAR && rules->may.blend_single_levels);
}

/* The further error of filtering on three axes, as a share of the taps' spread. */
double tx_third_axis_share(const tx_rules *rules, const tx_sampled_image *sampled, tx_format format,
                           int32_t channel);

/* tx_read_margin with that. */
double tx_lookup_margin(const tx_rules *rules, const tx_sampled_image *sampled, tx_format format,
                        int32_t channel, tx_range taps, int32_t stages);

#endif
