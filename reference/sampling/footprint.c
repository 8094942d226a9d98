/* Anisotropic filters. They are defined by these binary64 operations, in this order. */
#include "reference/math/elementary.h"
#include "reference/stages/lookup.h"

#include <string.h>

#define EWA_FALLOFF 2.0     /* the Gaussian is exp(-2 r^2), cut off at r = 1 pixel */
#define EWA_MAX_RADIUS 64.0 /* in texels: reached only when no coarser level may be read */
#define INTEGRAL_MAX_STEPS 512

typedef struct footprint {
    double gradient[2][3]; /* in base-level texels */
    double length[2];
} footprint;

static footprint measure(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup)
{
    tx_wide texels[2][3];
    tx_lookup_gradients(sampled, lookup, texels);
    footprint shape = {0};
    for (int d = 0; d < 2; d++) {
        double squared = 0;
        for (int i = 0; i < 3; i++) {
            shape.gradient[d][i] = tx_clamp(texels[d][i].hi, -0x1p40, 0x1p40);
            squared += shape.gradient[d][i] * shape.gradient[d][i];
        }
        shape.length[d] = sqrt(squared);
    }
    return shape;
}

/* The lookup, moved by a fraction of a pixel. */
static tx_wide_lookup moved(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                            const double x, const double y)
{
    tx_wide_lookup result = *lookup;
    const int32_t moving = sampled->cube ? 3 : sampled->axes;
    for (int32_t i = 0; i < moving; i++)
        result.coord[i] =
            tx_widen(lookup->coord[i].hi + (x * lookup->gradient[0][i].hi + y * lookup->gradient[1][i].hi));
    tx_lookup_sanitise(sampled, &result);
    return result;
}

static double biased_lod(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                         const double scale)
{
    return scale < DBL_MIN ? TX_LOD_OF_ZERO : tx_log2(scale) + (sampled->sampler.lod_bias + lookup->bias);
}

/* Adds share * the filtered level samples to `value`, and returns the texels that they span. */
static int64_t accumulate(const tx_sampled_image *const sampled, const tx_level_sample *const samples,
                          const int32_t count, const double share, double value[4])
{
    double part[4], peak[4];
    tx_level_samples_filter(sampled, samples, count, part, peak);
    for (int c = 0; c < 4; c++)
        value[c] += share * part[c];
    int64_t texels = 0;
    for (int32_t k = 0; k < count; k++) {
        int64_t taps = 1;
        for (int32_t i = 0; i < sampled->axes; i++)
            taps *= samples[k].fraction[i].hi != 0 ? 2 : 1;
        texels += taps;
    }
    return texels;
}

/* Vulkan's example scheme: eta = min(major / minor, limit), N = ceil(eta) taps at LOD log2(major / eta). */
static int64_t assemble(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                        const footprint *const shape, double value[4])
{
    const int along_y = shape->length[1] > shape->length[0];
    const double major = shape->length[along_y],
                 eta = tx_anisotropy_degree(major, shape->length[!along_y], sampled->sampler.max_anisotropy);
    const int32_t taps = (int32_t)ceil(eta);
    const tx_wide lod = tx_widen(biased_lod(sampled, lookup, major / eta));
    int64_t texels = 0;
    for (int32_t i = 1; i <= taps; i++) {
        const double step = (double)i / (taps + 1) - 0.5;
        const tx_wide_lookup tap = moved(sampled, lookup, along_y ? 0 : step, along_y ? step : 0);
        tx_level_sample samples[2];
        texels += accumulate(sampled, samples, tx_level_samples_at_lod(sampled, &tap, lod, samples),
                             1.0 / taps, value);
    }
    return texels;
}

static int64_t integrate(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                         const footprint *const shape, double value[4])
{
    int32_t steps[2];
    for (int d = 0; d < 2; d++)
        steps[d] = (int32_t)tx_clamp(ceil(4 * shape->length[d]), 4, INTEGRAL_MAX_STEPS);
    int64_t texels = 0;
    for (int32_t y = 0; y < steps[1]; y++)
        for (int32_t x = 0; x < steps[0]; x++) {
            const tx_wide_lookup tap =
                moved(sampled, lookup, (x + 0.5) / steps[0] - 0.5, (y + 0.5) / steps[1] - 0.5);
            const tx_level_sample sample = tx_level_sample_place(
                sampled, &tap, &sampled->texture->levels[sampled->base], TX_FILTER_LINEAR);
            texels += accumulate(sampled, &sample, 1, 1.0 / (steps[0] * steps[1]), value);
        }
    return texels;
}

static int64_t average_extent(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                              const footprint *const shape, double value[4])
{
    double low[2], high[2];
    for (int i = 0; i < 2; i++) {
        /* A box one texel wide is the bilinear filter. */
        const double extent = tx_max(1, tx_max(fabs(shape->gradient[0][i]), fabs(shape->gradient[1][i])));
        const double centre =
            lookup->coord[i].hi * sampled->texture->levels[0].size[i] + sampled->read.offset[i];
        low[i] = centre - extent / 2;
        high[i] = centre + extent / 2;
    }
    return tx_summed_area_mean(sampled, low, high, value);
}

/* `ellipse` is the footprint's covariance (uu, uv, vv) in base-level texels. */
static int64_t ewa_level(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                         const tx_level *const level, const double ellipse[3], const double share,
                         double value[4])
{
    double shrink[2], centre[2];
    for (int i = 0; i < 2; i++) {
        shrink[i] = (double)level->size[i] / sampled->texture->levels[sampled->base].size[i];
        centre[i] = lookup->coord[i].hi * level->size[i] - 0.5 + sampled->read.offset[i];
    }
    const double widest = tx_max(ellipse[0] * shrink[0] * shrink[0], ellipse[2] * shrink[1] * shrink[1]);
    const double fit =
        widest > EWA_MAX_RADIUS * EWA_MAX_RADIUS ? EWA_MAX_RADIUS * EWA_MAX_RADIUS / widest : 1;
    /* The added unit circle reconstructs between texels, so that the ellipse always holds one. */
    const double uu = fit * ellipse[0] * shrink[0] * shrink[0] + 1,
                 vv = fit * ellipse[2] * shrink[1] * shrink[1] + 1;
    const double uv = fit * ellipse[1] * shrink[0] * shrink[1], determinant = uu * vv - uv * uv;
    const double log2_e = 0x1.71547652b82fep0, rim = tx_exp2(-EWA_FALLOFF * log2_e);
    double sum[4] = {0}, total = 0;
    int64_t texels = 0;
    for (int64_t j = tx_floor(centre[1] - sqrt(vv)); j <= tx_floor(centre[1] + sqrt(vv)); j++)
        for (int64_t i = tx_floor(centre[0] - sqrt(uu)); i <= tx_floor(centre[0] + sqrt(uu)); i++) {
            const double du = (double)i - centre[0], dv = (double)j - centre[1];
            const double r2 = (vv * du * du - 2 * uv * du * dv + uu * dv * dv) / determinant;
            if (r2 >= 1)
                continue;
            const double weight = tx_exp2(-EWA_FALLOFF * log2_e * r2) - rim;
            double units[4];
            tx_tap_load(sampled, level, (const int64_t[3]){i, j, 0}, units);
            for (int c = 0; c < 4; c++)
                sum[c] += weight * units[c];
            total += weight;
            texels++;
        }
    for (int c = 0; c < 4; c++)
        value[c] += share * sum[c] / (total * sampled->scale[c]);
    return texels;
}

static int64_t ewa(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                   const footprint *const shape, double value[4])
{
    const tx_sampler *const sampler = &sampled->sampler;
    const double *const x = shape->gradient[0], *const y = shape->gradient[1];
    double ellipse[3] = {x[0] * x[0] + y[0] * y[0], x[0] * x[1] + y[0] * y[1], x[1] * x[1] + y[1] * y[1]};
    const double mean = (ellipse[0] + ellipse[2]) / 2, half_gap = (ellipse[0] - ellipse[2]) / 2;
    const double spread = sqrt(half_gap * half_gap + ellipse[1] * ellipse[1]);
    const double major2 = mean + spread, limit = sampler->max_anisotropy;
    const double minor2 = tx_max(mean - spread, major2 / (limit * limit));
    if (spread > 0) {
        /* Fatten the minor axis alone, keeping the major one. */
        const double keep = (major2 - minor2) / (2 * spread), middle = (major2 + minor2) / 2;
        ellipse[0] = middle + keep * half_gap;
        ellipse[1] *= keep;
        ellipse[2] = middle - keep * half_gap;
    }
    const double lod =
        tx_clamp(biased_lod(sampled, lookup, sqrt(minor2)), sampler->min_lod, sampler->max_lod);
    double depth = tx_clamp(lod, 0, sampler->mip == TX_MIP_NONE ? 0 : sampled->last - sampled->base);
    if (sampler->mip == TX_MIP_NEAREST)
        depth = ceil(depth - 0.5);
    const tx_level *const level = &sampled->texture->levels[sampled->base + tx_floor(depth)];
    const double fraction = depth - floor(depth);
    const int64_t texels = ewa_level(sampled, lookup, level, ellipse, 1 - fraction, value);
    return texels + (fraction > 0 ? ewa_level(sampled, lookup, level + 1, ellipse, fraction, value) : 0);
}

int64_t tx_lookup_sample_footprint(const tx_sampled_image *const sampled, const tx_wide_lookup *const lookup,
                                   double value[4])
{
    const footprint shape = measure(sampled, lookup);
    memset(value, 0, 4 * sizeof *value);
    switch (sampled->sampler.footprint) {
    case TX_FOOTPRINT_SUMMED_AREA:
        return average_extent(sampled, lookup, &shape, value);
    case TX_FOOTPRINT_EWA:
        return ewa(sampled, lookup, &shape, value);
    case TX_FOOTPRINT_INTEGRAL:
        return integrate(sampled, lookup, &shape, value);
    default:
        return assemble(sampled, lookup, &shape, value);
    }
}
