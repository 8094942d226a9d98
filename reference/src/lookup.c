/* The four operations on one lookup. */
#include "site.h"

int32_t tx_site_rip_patches(const tx_view *const view, const tx_site *const site, tx_patch patches[4],
                            tx_filter *const filter)
{
    const tx_texture *const texture = view->texture;
    tx_wide lods[2], weights[2][2];
    int64_t first[2];
    bool minified = false;
    tx_site_rip_lods(view, site, lods);
    for (int i = 0; i < 2; i++) {
        const tx_wide clamped = tx_wide_clamp(lods[i], view->sampler.min_lod, view->sampler.max_lod);
        const int32_t last = tx_imin(view->last, texture->rip_count[i] - 1), base = tx_imin(view->base, last);
        const tx_wide depth = tx_wide_clamp(clamped, 0, last - base);
        const int64_t whole = tx_wide_floor(depth);
        minified = minified || clamped.hi > 0;
        first[i] = base + whole;
        weights[i][1] = tx_two_sum(depth.hi - (double)whole, depth.lo);
        weights[i][0] = tx_wide_subtract(tx_widen(1), weights[i][1]);
    }
    *filter = minified ? view->sampler.min : view->sampler.mag;
    int32_t count = 0;
    for (int j = 0; j < 2 && weights[1][j].hi != 0; j++)
        for (int i = 0; i < 2 && weights[0][i].hi != 0; i++) {
            const tx_level *const level =
                &texture->rip[(first[1] + j) * texture->rip_count[0] + first[0] + i];
            patches[count] = tx_patch_place(view, site, level, *filter);
            patches[count].weight[0] = weights[0][i];
            patches[count++].weight[1] = weights[1][j];
        }
    return count;
}

static int32_t select_patches(const tx_view *const view, const tx_site *const site, const bool precise,
                              tx_patch patches[4])
{
    tx_filter filter;
    if (view->sampler.mip == TX_MIP_RIP)
        return tx_site_rip_patches(view, site, patches, &filter);
    return tx_patches_at_lod(view, site, tx_site_lod(view, site, precise), patches);
}

/* Binary64 settles nearly every lookup. Only a result within its error of a rounding boundary, as after
 * cancellation or on a tie, is worked out exactly. */
void tx_site_sample(const tx_view *const view, const tx_site *const site, double value[4])
{
    if (site->has_gradients && tx_sampler_is_anisotropic(&view->sampler)) {
        tx_site_sample_footprint(view, site, value);
        return;
    }
    tx_patch patches[4];
    double reach[4];
    tx_patches_filter(view, patches, select_patches(view, site, false, patches), value, reach);
    for (int c = 0; c < 4; c++) {
        const double error = 4 * TX_LOD_ERROR * reach[c];
        if ((float)(value[c] - error) != (float)(value[c] + error)) {
            tx_patches_filter_exactly(view, patches, select_patches(view, site, true, patches), value);
            return;
        }
    }
}

void tx_site_query_lod(const tx_view *const view, const tx_site *const site, double value[4])
{
    const tx_sampler *const sampler = &view->sampler;
    const tx_wide lod = tx_site_lod(view, site, true);
    const tx_wide depth = tx_wide_clamp(tx_wide_clamp(lod, sampler->min_lod, sampler->max_lod), 0,
                                        sampler->mip == TX_MIP_NONE ? 0 : view->last - view->base);
    const double whole = (double)tx_wide_floor(depth);
    value[0] = sampler->mip == TX_MIP_NEAREST ? whole + tx_wide_less(tx_widen(whole + 0.5), depth)
                                              : tx_wide_narrow(depth);
    value[1] = tx_wide_narrow(lod);
    value[2] = value[3] = 0;
}

static void gather(const tx_view *const view, const tx_site *const site, double value[4])
{
    const tx_patch patch = tx_patch_place(view, site, &view->texture->levels[view->base], TX_FILTER_LINEAR);
    const int32_t c = view->read.component;
    for (int i = 0; i < 4; i++) {
        const int64_t index[3] = {patch.index[0] + (i == 1 || i == 2), patch.index[1] + (i < 2),
                                  patch.index[2]};
        double units[3][4];
        if (tx_tap_load(view, patch.level, index, units[0]) != TX_TAP_CORNER) {
            value[i] = units[0][c] / view->scale[c];
            continue;
        }
        tx_sum sum = {0};
        tx_tap_load_corner(view, patch.level, index, units);
        for (int k = 0; k < 3; k++)
            tx_sum_add_product(&sum, units[k][c], NULL, 0);
        value[i] = tx_sum_divide(&sum, tx_widen(3 * view->scale[c]));
    }
}

const tx_level *tx_site_fetch_address(const tx_view *const view, const tx_site *const site, int64_t index[3])
{
    if (site->lod < 0 || site->lod >= view->last - view->base + 1)
        return NULL;
    const tx_level *const level = &view->texture->levels[view->base + tx_floor(site->lod)];
    for (int32_t i = 0; i < 3; i++) {
        index[i] = i < tx_texture_coords(view->texture->type)
                       ? tx_floor(site->coord[i].hi) + (i < view->axes ? view->read.offset[i] : 0)
                       : 0;
        if (index[i] < 0 || index[i] >= level->size[i])
            return NULL;
    }
    return level;
}

static void fetch(const tx_view *const view, const tx_site *const site, double value[4])
{
    int64_t index[3];
    const tx_level *const level = tx_site_fetch_address(view, site, index);
    if (!level)
        return;
    tx_tap_load(view, level, index, value);
    for (int c = 0; c < 4; c++)
        value[c] /= view->scale[c];
}

void tx_lookup_evaluate(const tx_view *const view, const tx_lookup *const lookup, float out[4])
{
    const tx_site site = tx_site_from_lookup(view, lookup);
    double value[4] = {0};
    switch (view->read.operation) {
    case TX_OP_SAMPLE:
        tx_site_sample(view, &site, value);
        break;
    case TX_OP_FETCH:
        fetch(view, &site, value);
        break;
    case TX_OP_GATHER:
        gather(view, &site, value);
        break;
    case TX_OP_QUERY_LOD:
        tx_site_query_lod(view, &site, value);
        break;
    }
    for (int c = 0; c < 4; c++)
        out[c] = tx_round_float(value[c]);
}
