#include "conformance/envelope/quick/quick.h"
#include "conformance/case/paths.h"

#include "conformance/envelope/quick/lookups.h"
#include "conformance/envelope/quick/scenes.h"

#include <stdlib.h>
#include <texact/feature.h>

/* Each new setting has a new feature, which is declined until it is added here. */
#define KNOWN_FEATURES ((2 * (uint64_t)TX_FEATURE_DEPTH_CLAMP - 1) | TX_NEUTRAL_FEATURES)

struct tx_quick {
    const tx_case *test;
    tx_judged_map *map;
    tx_quick_scene *scene;
    size_t image_count;
    tx_quick_image images[]; /* two for each map */
};

/* False if the map's first image is declined. */
static bool take_map(tx_judged_map *const map, const size_t reads, tx_quick_image images[2])
{
    if (map->alternative)
        tx_quick_image_attach(&images[1], &map->images[1]);
    if (!tx_quick_image_attach(&images[0], &map->images[0]))
        return false;
    tx_quick_image_bound_margins(&images[0], map, reads);
    return true;
}

tx_quick *tx_quick_create(const tx_case *const test, tx_scene_bounds *const scene, tx_judged_map *const map)
{
    if (tx_tier_current() < TX_QUICK_TIER || (tx_case_features(test) & ~KNOWN_FEATURES))
        return NULL;
    const size_t image_count = 2 * tx_case_map_count(test);
    tx_quick *const quick = calloc(1, sizeof *quick + image_count * sizeof *quick->images);
    if (!quick)
        return NULL;
    quick->test = test;
    quick->image_count = image_count;
    if (!scene) {
        quick->map = take_map(map, test->lookup_count, quick->images) ? map : NULL;
        return quick;
    }
    bool takes_all = true;
    for (size_t i = 0; i < tx_case_map_count(test); i++)
        if (tx_case_map(test, i)->texture)
            takes_all &= take_map(&scene->maps[i / 2][i % 2], 0, &quick->images[2 * i]);
    quick->scene = takes_all ? tx_quick_scene_create(scene) : NULL;
    return quick;
}

void tx_quick_destroy(tx_quick **const quick)
{
    if (!*quick)
        return;
    for (size_t i = 0; i < (*quick)->image_count; i++)
        tx_quick_image_destroy(&(*quick)->images[i]);
    free((*quick)->scene);
    free(*quick);
    *quick = NULL;
}

uint32_t tx_quick_distances(tx_quick *const quick, const tx_pixel_block *const block,
                            double distances[TX_PIXEL_BLOCK])
{
    if (!quick)
        return 0;
    if (quick->scene)
        return tx_quick_scene_distances(quick->scene, block, distances);
    const tx_case *const test = quick->test;
    const size_t first = block->first;
    if (!quick->map || test->kind != TX_CASE_LOOKUP || first >= test->lookup_count)
        return 0;
    const size_t left = test->lookup_count - first;
    const tx_quick_block lookups = {.lookups = test->lookups + first,
                                    .exact = block->exact ? block->exact->pixels[first] : NULL,
                                    .results = block->result->pixels[first],
                                    .wanted = left < TX_PIXEL_BLOCK ? block->wanted & ((1U << left) - 1)
                                                                    : block->wanted,
                                    .implicit = test->implicit,
                                    .is_followed = left >= (size_t)2 * TX_PIXEL_BLOCK};
    return tx_quick_lookup_distances(quick->map, &lookups, distances);
}
