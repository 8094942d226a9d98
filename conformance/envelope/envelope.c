#include "conformance/envelope/envelope.h"
#include "conformance/envelope/lookup/pyramid_bounds.h"
#include "conformance/envelope/mediump.h"
#include "conformance/envelope/quick/quick.h"
#include "conformance/envelope/scene/alpha_coverage.h"
#include "conformance/envelope/scene/multisampling.h"
#include "conformance/envelope/scene/scene_bounds.h"

#include <stdlib.h>

struct tx_envelope {
    const tx_case *test;
    tx_rules rules;
    tx_rules *map_rules; /* one for each map */
    tx_judged_map map, low_bits;
    tx_quick *quick;
    tx_texture *pyramid;
    bool pyramid_missing;
    tx_scene_bounds *scene;
    tx_coverage_breaches *breaches;
};

static tx_status prepare(tx_envelope *const envelope, const tx_outcome *const outcome, tx_error *const error)
{
    const tx_case *const test = envelope->test;
    if (test->kind == TX_CASE_SCENE) {
        TX_TRY(
            tx_coverage_breaches_find(&test->scene, &envelope->rules, outcome, &envelope->breaches, error));
        return tx_scene_bounds_create(&test->scene, &envelope->rules, envelope->map_rules, outcome,
                                      &envelope->scene, error);
    }
    tx_sampler sampler = test->map.sampler;
    if (test->kind == TX_CASE_PYRAMID) {
        TX_TRY(tx_pyramid_rebuild(test, &outcome->image, &envelope->pyramid, error));
        envelope->pyramid_missing = tx_pyramid_is_missing(envelope->pyramid, test->mipmaps_from);
        sampler.mag = sampler.min = TX_FILTER_LINEAR;
    }
    tx_judged_map_init(&envelope->map, envelope->map_rules,
                       envelope->pyramid ? envelope->pyramid : test->map.texture, &sampler, &test->read);

    tx_read low_read = test->read;
    low_read.low_bits = tx_case_has_low_bits(test);
    if (low_read.low_bits)
        tx_judged_map_init(&envelope->low_bits, envelope->map_rules, test->map.texture, &sampler, &low_read);

    return TX_OK;
}

/* A GL device that does not multisample, or does not shade at its samples, has no pattern or resolve of its
 * own. So it is held to the usual ones. */
static tx_status check_samples(tx_envelope *const envelope, const tx_limits *const limits,
                               const tx_outcome *const outcome, tx_error *const error)
{
    const tx_case *const test = envelope->test;
    tx_rules *const rules = &envelope->rules;
    if (test->kind != TX_CASE_SCENE || test->scene.target.samples == 1 ||
        rules->raster.samples == TX_SAMPLES_STANDARD)
        return TX_OK;
    tx_rules legal = tx_rules_for(limits, 0, test->stage, &(const tx_tolerance){.profile = TX_PROFILE_LEGAL});
    tx_allow_mediump_varyings(&test->scene, &legal);
    bool lacks = false, at_centre = false;
    if (!rules->may.skip_multisampling)
        TX_TRY(tx_lacks_multisampling(&test->scene, &legal, outcome, &lacks, error));
    if (!rules->may.shade_samples_at_centre)
        TX_TRY(tx_shades_samples_at_centre(&test->scene, &legal, outcome, &at_centre, error));
    if (at_centre && outcome->has_sample_positions) {
        rules->raster.samples = TX_SAMPLES_REPORTED;
    } else if (lacks || at_centre) {
        rules->raster.samples = TX_SAMPLES_STANDARD;
        rules->raster.reports_samples = false;
    }
    return TX_OK;
}

tx_status tx_envelope_create(const tx_case *const test, const tx_limits *const limits,
                             const tx_outcome *const outcome, const tx_tolerance *const tolerance,
                             tx_envelope **const out, tx_error *const error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return TX_OUT_OF_MEMORY(error);
    (*out)->test = test;

    (*out)->rules = tx_rules_for(limits, outcome->own_stages, test->stage, tolerance);
    tx_allow_mediump_varyings(&test->scene, &(*out)->rules);
    (*out)->map_rules = calloc(tx_case_map_count(test) + 1, sizeof(tx_rules));
    for (size_t i = 0; (*out)->map_rules && i < tx_case_map_count(test); i++)
        (*out)->map_rules[i] = tx_rules_for(limits, tx_outcome_map_stages(outcome, test, limits->api, i),
                                            test->stage, tolerance);
    tx_status status =
        (*out)->map_rules ? check_samples(*out, limits, outcome, error) : TX_OUT_OF_MEMORY(error);
    if (status == TX_OK)
        status = prepare(*out, outcome, error);
    if (status != TX_OK)
        tx_envelope_destroy(out);
    else if (!(*out)->breaches)
        (*out)->quick = tx_quick_create(test, (*out)->scene, &(*out)->map);
    return status;
}

void tx_envelope_destroy(tx_envelope **const envelope)
{
    if (!*envelope)
        return;
    tx_quick_destroy(&(*envelope)->quick);
    tx_judged_map_destroy(&(*envelope)->map);
    tx_judged_map_destroy(&(*envelope)->low_bits);
    tx_texture_destroy(&(*envelope)->pyramid);
    tx_scene_bounds_destroy(&(*envelope)->scene);
    tx_coverage_breaches_destroy(&(*envelope)->breaches);
    free((*envelope)->map_rules);
    free(*envelope);
    *envelope = NULL;
}

const tx_rules *tx_envelope_rules(const tx_envelope *const envelope)
{
    return &envelope->rules;
}

void tx_envelope_pixel(tx_envelope *const envelope, const size_t index, tx_bounds *const out)
{
    const tx_case *const test = envelope->test;
    if (test->kind == TX_CASE_SCENE) {
        const size_t width = (size_t)test->scene.target.size[0];
        const int32_t x = (int32_t)(index % width), y = (int32_t)(index / width);
        tx_scene_bounds_pixel(envelope->scene, x, y, out);
        if (envelope->breaches)
            tx_coverage_breaches_narrow(envelope->breaches, x, y, out);
    } else if (test->kind == TX_CASE_PYRAMID) {
        tx_pyramid_bounds(&envelope->map, test, envelope->pyramid_missing, index, out);
    } else {
        const tx_lookup_ranges inputs =
            tx_lookup_ranges_of(&test->lookups[index % test->lookup_count], test->implicit);
        if (test->path.precision)
            tx_mediump_lookup_bounds(&envelope->map, test->path.precision, inputs, out);
        else
            tx_lookup_bounds(index < test->lookup_count ? &envelope->map : &envelope->low_bits, &inputs, out);
    }
}

uint32_t tx_envelope_quick_distances(const tx_envelope *const envelope, const tx_pixel_block *const block,
                                     double distances[TX_PIXEL_BLOCK])
{
    return tx_quick_distances(envelope->quick, block, distances);
}
