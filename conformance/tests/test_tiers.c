/* Holds the vector code of the renderer and of the envelope to the plain code, which is the definition. */
#include "conformance/case/texels.h"
#include "conformance/envelope/quick/reads.h"
#include "conformance/hunt/random_case.h"
#include "conformance/model/model.h"
#include "conformance/tests/support/scratch.h"

#define PIXELS_TRIED 96

SCRATCH_SUITE(tiers);

static tx_envelope *envelope_on(tx_tier tier, const tx_case *test, const tx_outcome *outcome, size_t variant)
{
    const tx_tier best = tx_tier_current();
    tx_envelope *envelope;
    tx_tolerance tolerance = {.profile = (tx_profile)(variant % 4 % 3)};
    if (variant % 4 == 3)
        tolerance.bits_lost[variant / 16 % TX_QUANTITY_COUNT] = 1 + (int32_t)(variant / 64 % 4);
    SUCCEEDS(tx_tier_force(tier, &problem));
    SUCCEEDS(tx_envelope_create(test, &(const tx_limits){.api = (tx_api)(variant / 4 % TX_API_COUNT)},
                                outcome, &tolerance, &envelope, &problem));
    SUCCEEDS(tx_tier_force(best, &problem));
    return envelope;
}

static bool same_bounds(const tx_bounds *a, const tx_bounds *b)
{
    bool same = a->count == b->count && a->clauses == b->clauses && a->undefined == b->undefined;
    for (int32_t i = 0; i < 4 * a->count && same; i++) {
        const tx_range p = a->boxes[i / 4].channel[i % 4], q = b->boxes[i / 4].channel[i % 4];
        same = (p.low == q.low || (isnan(p.low) && isnan(q.low))) &&
               (p.high == q.high || (isnan(p.high) && isnan(q.high)));
    }
    return same;
}

/* Returns how many distances the quick code knew. */
static size_t compare_envelopes(const tx_case *test, size_t variant)
{
    tx_outcome outcome = {0};
    SUCCEEDS(tx_case_exact(test, 1, &outcome.image, &problem));
    tx_image exact;
    SUCCEEDS(tx_case_exact(test, 1, &exact, &problem));
    const size_t count = tx_image_pixel_count(&outcome.image);
    /* Errors of all sizes, and many near the edge of what needs no texel to accept. */
    for (size_t i = 0; i < count && test->kind != TX_CASE_PYRAMID; i++)
        outcome.image.pixels[i][i % 4] +=
            test->kind == TX_CASE_SCENE && i % 7 < 3
                ? 0
                : (float)((int)(i % 11) - 5) *
                      (const float[]){
                          0.499f / 255, 0.505f / 255, 0.0032f, 0x1p-17f, 0.1f, 0x1p-25f}[i / 11 % 6];
    tx_envelope *plain = envelope_on(TX_TIER_PLAIN, test, &outcome, variant),
                *quick = envelope_on(tx_tier_current(), test, &outcome, variant);
    size_t known = 0;
    for (size_t i = 0; i < count; i += count / PIXELS_TRIED | 1) {
        tx_bounds wanted, got;
        tx_envelope_pixel(plain, i, &wanted);
        tx_envelope_pixel(quick, i, &got);
        /* Among a changing set of neighbours, so that it takes every lane. */
        const size_t first = i / TX_PIXEL_BLOCK * TX_PIXEL_BLOCK;
        const uint32_t own = 1U << (i - first),
                       before = (uint32_t)((i + variant) * 2654435761U) & (own - 1) & ~((own - 1) >> 8),
                       after = first + TX_PIXEL_BLOCK <= count ? own << 1 : 0;
        double distances[TX_PIXEL_BLOCK];
        const double distance =
            tx_envelope_quick_distances(
                quick, &(tx_pixel_block){&outcome.image, &exact, first, own | before | after}, distances) &
                    own
                ? distances[i - first]
                : -1;
        known += distance >= 0;
        if (!same_bounds(&wanted, &got))
            cr_assert_fail("%s, variant %zu: pixel %zu has other bounds", test->name, variant, i);
        if (distance >= 0 &&
            (wanted.undefined || distance != tx_bounds_miss(&wanted, outcome.image.pixels[i]).distance))
            cr_assert_fail("%s, variant %zu: pixel %zu is %.17g outside, not %.17g", test->name, variant, i,
                           tx_bounds_miss(&wanted, outcome.image.pixels[i]).distance, distance);
    }
    tx_envelope_destroy(&plain);
    tx_envelope_destroy(&quick);
    tx_image_destroy(&outcome.image);
    tx_image_destroy(&exact);
    return known;
}

static void need_quick_envelope(void)
{
    if (tx_tier_current() < TX_QUICK_TIER)
        cr_skip_test("this processor has no quick envelope");
}

Test(tiers, the_quick_envelope_is_the_plain_one_on_the_catalogue)
{
    need_quick_envelope();
    const tx_catalogue *catalogue = the_catalogue();
    size_t known = 0, cases = 0;
    for (size_t i = 0; i < catalogue->count; i += SANITIZED ? 23 : 1) {
        tx_case test = case_named(catalogue->entries[i].name);
        if (tx_case_check_portable(&test, NULL) == TX_OK)
            known += compare_envelopes(&test, cases++);
        tx_case_destroy(&test);
    }
    cr_assert_gt(known, 20 * cases);
}

Test(tiers, the_quick_envelope_is_the_plain_one_on_random_cases)
{
    need_quick_envelope();
    const uint32_t cases = SANITIZED ? 300 : 6000;
    size_t known = 0;
    for (uint32_t i = 0; i < cases; i++) {
        tx_case test;
        SUCCEEDS(tx_random_case(5, i, &test, &problem));
        known += compare_envelopes(&test, i);
        tx_case_destroy(&test);
    }
    cr_assert_gt(known, 10 * (size_t)cases);
}

/* A result at a box's end, or just beyond it, shows whether a short cut takes too wide a margin. */
static size_t try_edges(const tx_case *test, size_t variant)
{
    tx_outcome outcome = {0};
    tx_image exact;
    SUCCEEDS(tx_case_exact(test, 1, &outcome.image, &problem));
    SUCCEEDS(tx_case_exact(test, 1, &exact, &problem));
    tx_envelope *plain = envelope_on(TX_TIER_PLAIN, test, &outcome, variant),
                *quick = envelope_on(tx_tier_current(), test, &outcome, variant);
    size_t known = 0;
    for (size_t i = 0; i < test->lookup_count; i += test->lookup_count / PIXELS_TRIED | 1) {
        tx_bounds bounds;
        tx_envelope_pixel(plain, i, &bounds);
        float *const pixel = outcome.image.pixels[i];
        for (int k = 0; k < 16; k++) {
            double distances[TX_PIXEL_BLOCK];
            const int c = k / 2 % 4;
            const tx_range range = tx_bounds_hull(&bounds).channel[c];
            const float end = (float)(k % 2 ? range.high : range.low);
            pixel[c] = k < 8 ? end : nextafterf(end, k % 2 ? INFINITY : -INFINITY);
            const double real = tx_bounds_miss(&bounds, pixel).distance;
            if (tx_envelope_quick_distances(quick, &(tx_pixel_block){&outcome.image, &exact, i, 1},
                                            distances)) {
                if (distances[0] != real)
                    cr_assert_fail("%s, variant %zu: pixel %zu is %.17g outside, not %.17g", test->name,
                                   variant, i, real, distances[0]);
                known++;
            }
            pixel[c] = exact.pixels[i][c];
        }
    }
    tx_envelope_destroy(&plain);
    tx_envelope_destroy(&quick);
    tx_image_destroy(&outcome.image);
    tx_image_destroy(&exact);
    return known;
}

Test(tiers, the_quick_envelope_ends_where_the_plain_one_does)
{
    need_quick_envelope();
    const uint32_t cases = SANITIZED ? 300 : 6000;
    size_t known = 0;
    for (uint32_t i = 0; i < cases; i++) {
        tx_case test;
        SUCCEEDS(tx_random_case(8, i, &test, &problem));
        test.map.sampler.mag = test.map.sampler.min = TX_FILTER_LINEAR;
        if (test.kind == TX_CASE_LOOKUP && tx_case_finish(&test, NULL) == TX_OK) {
            /* Where neighbours are equal, a box is all margin. */
            if (i % 2 && !test.map.texture->fill)
                tx_texture_fill(test.map.texture, i % 4 == 1 ? TX_TEXELS_CONTRAST : TX_TEXELS_LEVEL_CODED, i);
            known += try_edges(&test, i / 4);
        }
        tx_case_destroy(&test);
    }
    cr_assert_gt(known, 30 * (size_t)cases);
}

Test(tiers, the_quick_envelope_is_the_plain_one_on_rip_maps)
{
    need_quick_envelope();
    size_t cases = 0, known = 0;
    for (uint32_t i = 0; cases < (SANITIZED ? 30 : 300); i++) {
        tx_case test;
        SUCCEEDS(tx_random_case(9, i, &test, &problem));
        tx_map *map = test.kind == TX_CASE_SCENE ? test.scene.draws[0].maps : &test.map;
        if (test.kind != TX_CASE_PYRAMID && map->texture &&
            tx_texture_generate_rip(map->texture, NULL) == TX_OK) {
            map->sampler.mip = TX_MIP_RIP;
            map->sampler.rip_rule = (tx_rip_rule)(i % 2);
            map->sampler.mag = map->sampler.min = i % 3 ? TX_FILTER_LINEAR : TX_FILTER_NEAREST;
            if (tx_case_finish(&test, NULL) == TX_OK && tx_case_check_portable(&test, NULL) == TX_OK) {
                known += compare_envelopes(&test, cases);

                cases++;
            }
        }
        tx_case_destroy(&test);
    }
    cr_assert_gt(known, 30 * cases);
}

Test(tiers, every_model_gives_the_same_pixels_without_its_short_cut)
{
    const tx_tier best = tx_tier_current();
    const size_t models = tx_legal_model_count + tx_planted_fault_count;
    size_t compared = 0;
    for (size_t m = 0; m < models; m += SANITIZED ? 9 : 1) {
        const tx_model model = tx_model_at(m);
        int tried = 0;
        for (size_t i = m; tried < 6 && i < m + 40 * 211; i += 211) {
            tx_case test = case_named(the_catalogue()->entries[i % the_catalogue()->count].name);
            tx_outcome outcomes[2];
            if (test.kind == TX_CASE_LOOKUP && test.map.sampler.min == TX_FILTER_LINEAR &&
                tx_case_check_portable(&test, NULL) == TX_OK &&
                (!model.fault.kind || tx_fault_applies(&model.fault, &test))) {
                for (int quick = 0; quick < 2; quick++) {
                    SUCCEEDS(tx_tier_force(quick ? best : TX_TIER_PLAIN, &problem));
                    SUCCEEDS(tx_model_run(&model, &test, &outcomes[quick], &problem));
                }
                cr_assert(memcmp(outcomes[0].image.pixels, outcomes[1].image.pixels,
                                 tx_image_pixel_count(&outcomes[0].image) * sizeof(float[4])) == 0,
                          "%s on %s", test.name, model.name);
                tx_image_destroy(&outcomes[0].image);
                tx_image_destroy(&outcomes[1].image);
                tried++;
                compared++;
            }
            tx_case_destroy(&test);
        }
    }
    cr_assert_gt(compared, SANITIZED ? 30 : 300);
}

static tx_format next_target(tx_format *format)
{
    do
        *format = (*format + 1) % TX_FORMAT_COUNT;
    while (!tx_format_can_be_target(*format));
    return *format;
}

/* The manifest does the same for the catalogue. */
Test(tiers, every_tier_gives_the_plain_image_of_random_cases)
{
    tx_format target = 0;
    for (uint32_t i = 0; i < (SANITIZED ? 200 : 4000); i++) {
        tx_case test;
        tx_image images[2];
        SUCCEEDS(tx_random_case(6, i, &test, &problem));
        /* Binary32 shows the least errors. */
        if (i % 2 && test.kind == TX_CASE_SCENE)
            test.scene.target.format = TX_FORMAT_RGBA32F;
        else if (i % 4 == 2 && test.kind == TX_CASE_SCENE)
            test.scene.target.format = next_target(&target);
        for (tx_tier tier = 0; tier < TX_TIER_COUNT; tier++) {
            if (tx_tier_force(tier, NULL) != TX_OK)
                continue;
            SUCCEEDS(tx_case_exact(&test, 1, &images[tier > 0], &problem));
            if (tier == TX_TIER_PLAIN)
                continue;
            if (memcmp(images[0].pixels, images[1].pixels, tx_image_pixel_count(images) * sizeof(float[4])) !=
                0)
                cr_assert_fail("%s differs on %s", test.name, tx_tier_name(tier));
            tx_image_destroy(&images[1]);
        }
        tx_image_destroy(&images[0]);
        tx_case_destroy(&test);
    }
}
