#include "conformance/envelope/scene/alpha_coverage.h"

#include "conformance/envelope/lookup/read_margin.h"
#include "conformance/envelope/scene/scene_bounds.h"

#include <stdlib.h>

#define TILE 4

/* Samples lie this near the centre, bar too few to move a tile's mean. So a rectangle on whole pixels covers
 * all of those, and none of its neighbours', however it is clipped and snapped. */
#define SAMPLE_SPREAD (3.0 / 8)

struct tx_coverage_breaches {
    const tx_target *target;
    tx_rules rules; /* under which one sample stands for all of a pixel's */
    tx_scene_bounds *bounds;
    int32_t columns;   /* of whole tiles */
    tx_range wanted[]; /* each tile's share of samples, or TX_ANY_VALUE if it is in proportion */
};

static double resolve_error(const tx_coverage_breaches *const self, const int32_t c,
                            const tx_partial_cover *const cover)
{
    const tx_arithmetic_rules *const allowed = &self->rules.arithmetic;
    const double peak = tx_range_magnitude(tx_range_hull(cover->missed.channel[c], cover->hit.channel[c]));
    const double code = tx_code_size(self->target->format, c, peak);
    const bool floats = tx_format_is_float(self->target->format);
    return allowed->resolve_codes * code + (floats ? allowed->resolve_half * tx_max(peak, 1) : 0);
}

/* The share of a pixel's samples that were hit, as far as its colour tells. */
static tx_range share_shown(const tx_coverage_breaches *const self, const tx_partial_cover *const cover,
                            const float color[4])
{
    const tx_format format = self->target->format;
    tx_range share = {0, 1};
    for (int32_t c = 0; c < tx_format_table[format].channels; c++) {
        if (tx_channel_is_srgb(format, c) && self->rules.may.resolve_srgb_as_codes)
            continue;
        const tx_range missed = cover->missed.channel[c];
        const tx_range value = tx_range_widen(tx_point(color[c]), resolve_error(self, c, cover));
        const tx_range told = tx_range_divide(tx_range_subtract(value, missed),
                                              tx_range_subtract(cover->hit.channel[c], missed));
        share = tx_range_clamp(told, share.low, share.high);
    }
    return share;
}

static tx_range check_tile(const tx_coverage_breaches *const self, const tx_image *const image,
                           const int32_t left, const int32_t top)
{
    tx_range alpha = TX_NO_VALUE, sum = tx_point(0);
    for (int32_t y = top; y < top + TILE; y++)
        for (int32_t x = left; x < left + TILE; x++) {
            tx_partial_cover cover;
            if (!tx_scene_bounds_partial_cover(self->bounds, x, y, &cover))
                return TX_ANY_VALUE;
            alpha = tx_range_hull(alpha, cover.alpha);
            sum =
                tx_range_add(sum, share_shown(self, &cover, image->pixels[(ptrdiff_t)y * image->width + x]));
        }
    const tx_raster_rules *const allowed = &self->rules.raster;
    const double error =
        tx_max(allowed->coverage_error, 1.0 / self->target->samples) + allowed->coverage_noise;
    const tx_range wanted = tx_range_clamp(tx_range_widen(alpha, error), 0, 1);
    const tx_range mean = tx_range_scale(sum, 1.0 / (TILE * TILE));
    return mean.low > wanted.high || mean.high < wanted.low ? wanted : TX_ANY_VALUE;
}

/* Where samples are shaded one by one, each has an alpha of its own. */
static bool can_be_checked(const tx_scene *const scene)
{
    bool covers_by_alpha = false;
    for (const tx_draw *draw = scene->draws; draw != scene->draws + scene->draw_count; draw++) {
        if (tx_draw_shades_samples(draw))
            return false;
        covers_by_alpha |= draw->alpha_to_coverage;
    }
    return covers_by_alpha && scene->target.samples > 1;
}

tx_status tx_coverage_breaches_find(const tx_scene *const scene, const tx_rules *const rules,
                                    const tx_outcome *const outcome, tx_coverage_breaches **const out,
                                    tx_error *const error)
{
    *out = NULL;
    if (!can_be_checked(scene) || rules->raster.coverage_error >= 1)
        return TX_OK;
    const int32_t columns = scene->target.size[0] / TILE, rows = scene->target.size[1] / TILE;
    tx_coverage_breaches *self =
        calloc(1, sizeof *self + (size_t)columns * (size_t)rows * sizeof *self->wanted);
    if (!self)
        return TX_OUT_OF_MEMORY(error);
    self->target = &scene->target;
    self->columns = columns;
    self->rules = *rules;
    self->rules.raster.samples = TX_SAMPLES_ANYWHERE;
    self->rules.raster.sample_spread = SAMPLE_SPREAD;
    const tx_status status = tx_scene_bounds_create(scene, &self->rules, NULL, outcome, &self->bounds, error);
    if (status == TX_OK)
        for (int32_t i = 0; i < columns * rows; i++) {
            self->wanted[i] = check_tile(self, &outcome->image, i % columns * TILE, i / columns * TILE);
            if (tx_range_is_finite(self->wanted[i]))
                *out = self;
        }
    if (!*out)
        tx_coverage_breaches_destroy(&self);
    return status;
}

void tx_coverage_breaches_destroy(tx_coverage_breaches **const breaches)
{
    if (*breaches)
        tx_scene_bounds_destroy(&(*breaches)->bounds);
    free(*breaches);
    *breaches = NULL;
}

void tx_coverage_breaches_narrow(tx_coverage_breaches *const breaches, const int32_t x, const int32_t y,
                                 tx_bounds *const bounds)
{
    if (x / TILE >= breaches->columns || y / TILE >= breaches->target->size[1] / TILE)
        return;
    const tx_range wanted = breaches->wanted[y / TILE * breaches->columns + x / TILE];
    tx_partial_cover cover;
    if (!tx_range_is_finite(wanted) || !tx_scene_bounds_partial_cover(breaches->bounds, x, y, &cover))
        return;
    tx_box mixes = tx_box_of(TX_NO_VALUE);
    tx_box_include_mix(&mixes, &cover.missed, &cover.hit, wanted.low);
    tx_box_include_mix(&mixes, &cover.missed, &cover.hit, wanted.high);
    /* A resolved pixel has one box. */
    for (int32_t c = 0; c < 4; c++) {
        tx_range *const range = &bounds->boxes[0].channel[c];
        *range = tx_range_clamp(tx_range_widen(mixes.channel[c], resolve_error(breaches, c, &cover)),
                                range->low, range->high);
    }
}
