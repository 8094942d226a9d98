#include "envelope.h"
#include "pyramid_bounds.h"
#include "quick_bounds.h"
#include "scene_bounds.h"

#include <stdlib.h>

struct tx_envelope {
    const tx_case *test;
    tx_rules rules;
    tx_judged_map map;
    tx_quick_map quick;
    tx_texture *pyramid;
    tx_scene_bounds *scene;
};

static tx_status prepare(tx_envelope *const envelope, const tx_outcome *const outcome, tx_error *const error)
{
    const tx_case *const test = envelope->test;
    if (test->kind == TX_CASE_SCENE)
        return tx_scene_bounds_create(&test->scene, &envelope->rules, outcome, &envelope->scene, error);
    tx_sampler sampler = test->map.sampler;
    if (test->kind == TX_CASE_PYRAMID) {
        TX_TRY(tx_pyramid_rebuild(test, &outcome->image, &envelope->pyramid, error));
        sampler.mag = sampler.min = TX_FILTER_LINEAR;
    }
    tx_judged_map_init(&envelope->map, &envelope->rules,
                       envelope->pyramid ? envelope->pyramid : test->map.texture, &sampler, &test->read);
    if (test->kind == TX_CASE_LOOKUP)
        envelope->quick = tx_quick_map_of(&envelope->map);
    return TX_OK;
}

tx_status tx_envelope_create(const tx_case *const test, const tx_limits *const limits,
                             const tx_outcome *const outcome, const tx_profile profile,
                             tx_envelope **const out, tx_error *const error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return TX_OUT_OF_MEMORY(error);
    (*out)->test = test;
    (*out)->rules = tx_rules_for(limits, outcome->own_stages, profile);
    const tx_status status = prepare(*out, outcome, error);
    if (status != TX_OK)
        tx_envelope_destroy(out);
    return status;
}

void tx_envelope_destroy(tx_envelope **const envelope)
{
    if (!*envelope)
        return;
    tx_texture_destroy(&(*envelope)->pyramid);
    tx_scene_bounds_destroy(&(*envelope)->scene);
    free(*envelope);
    *envelope = NULL;
}

void tx_envelope_pixel(tx_envelope *const envelope, const size_t index, tx_bounds *const out)
{
    const tx_case *const test = envelope->test;
    if (test->kind == TX_CASE_SCENE) {
        const size_t width = (size_t)test->scene.target.size[0];
        tx_scene_bounds_pixel(envelope->scene, (int32_t)(index % width), (int32_t)(index / width), out);
    } else if (test->kind == TX_CASE_PYRAMID) {
        tx_pyramid_bounds(&envelope->map, test->reduction, index, out);
    } else {
        const tx_query query = tx_query_from_lookup(&test->lookups[index], test->implicit);
        tx_lookup_bounds(&envelope->map, &query, out);
    }
}

double tx_envelope_quick_distance(const tx_envelope *const envelope, const size_t index,
                                  const float result[4])
{
    return envelope->quick.map ? tx_quick_distance(&envelope->quick, &envelope->test->lookups[index], result)
                               : -1;
}
