#include "conformance/envelope/quick_bounds.h"
#include "conformance/tests/support/scratch.h"

#include <texact/tier.h>

SCRATCH_SUITE(judge);

Test(judge, deviations_are_counted_in_ulp_codes_and_decibels)
{
    float exact[2][4] = {{0.5f, 0, 0, 1}, {0, 0, 0, 1}},
          result[2][4] = {{0.5f + 0x3p-24f, 0, 0, 1}, {0, 0, 0, 1}};
    tx_deviation found =
        tx_deviation_measure(&(tx_image){2, 1, exact}, &(tx_image){2, 1, result}, TX_FORMAT_RGBA8, NULL, 0);
    cr_assert(found.max_ulp == 3 && found.mean_ulp == 3.0 / 8 && found.pixels_differing == 1);
    result[0][0] = 0.5f;
    result[1][3] = 0.75f;
    found =
        tx_deviation_measure(&(tx_image){2, 1, exact}, &(tx_image){2, 1, result}, TX_FORMAT_RGBA8, NULL, 0);
    cr_assert(found.max_codes == 63.75 && found.max_error == 0.25 && found.worst_pixel == 1 &&
              found.worst_channel == 3);
    cr_assert_float_eq(found.psnr, 10 * log10(128), 1e-9);
    cr_assert_eq(tx_ulp_distance(-0x1p-149f, 0x1p-149f), 2);
    cr_assert_eq(tx_ulp_distance(NAN, 1), UINT32_MAX);
}

/* An envelope that left out the exact result would fail a perfect device. */
Test(judge, the_exact_image_passes_every_core_case_under_every_api)
{
    const tx_catalogue *catalogue = the_catalogue();
    size_t core = 0;
    for (const tx_entry *entry = catalogue->entries; entry < catalogue->entries + catalogue->count; entry++) {
        if (!entry->core || (SANITIZED && core++ % 5))
            continue;
        tx_case test = case_named(entry->name);
        const tx_model perfect = {
            .limits = {.api = (tx_api)((size_t)(entry - catalogue->entries) % TX_API_COUNT),
                       .subtexel_bits = 8,
                       .mip_bits = 8,
                       .subpixel_bits = 8}};
        if (tx_case_check_portable(&test, NULL) == TX_OK && judge_model(&perfect, &test).verdict != TX_PASS)
            cr_assert_fail("%s", entry->name);
        tx_case_destroy(&test);
    }
}

static size_t compare_with_general_rules(const tx_case *test, const tx_rules *rules)
{
    tx_judged_map map;
    tx_judged_map_init(&map, rules, test->map.texture, &test->map.sampler, &test->read);
    /* The general rules go without the cache, so that it is held to them too. */
    static tx_tap_cache cache;
    tx_judged_map cached;
    memset(cache.texels, 0, sizeof cache.texels);
    tx_judged_map_init(&cached, rules, test->map.texture, &test->map.sampler, &test->read);
    cached.cache = &cache;
    const tx_quick_map quick = tx_quick_map_of(&cached, test->implicit);
    size_t compared = 0;
    for (size_t i = 0; quick.map && i < test->lookup_count; i++) {
        double ends[2][4];
        if (!tx_quick_bounds(&quick, &test->lookups[i], ends))
            continue;
        const tx_lookup_ranges inputs = tx_lookup_ranges_of(&test->lookups[i], test->implicit);
        tx_bounds bounds;
        tx_lookup_bounds(&map, &inputs, &bounds);
        const tx_box box = tx_bounds_hull(&bounds);
        for (int c = 0; c < 4; c++) {
            const tx_range wanted = box.channel[c];
            if (bounds.undefined || fabs(ends[0][c] - wanted.low) + fabs(ends[1][c] - wanted.high) >
                                        1e-10 * (1 + tx_range_magnitude(wanted)))
                cr_assert_fail("%s, lookup %zu: %.12g to %.12g, not %.12g to %.12g", test->name, i,
                               ends[0][c], ends[1][c], wanted.low, wanted.high);
        }
        compared++;
    }
    return compared;
}

Test(judge, the_quick_envelope_is_the_general_one)
{
    if (tx_tier_current() < TX_QUICK_TIER)
        cr_skip_test("this processor has no quick envelope");
    const tx_catalogue *catalogue = the_catalogue();
    size_t compared = 0;
    for (const tx_entry *entry = catalogue->entries; entry < catalogue->entries + catalogue->count; entry++) {
        if (entry->scene || entry->lookups.generate || entry->lookups.texture.type != TX_TEXTURE_2D)
            continue;
        tx_case test = case_named(entry->name);
        for (int variant = 0; variant < 3 * TX_API_COUNT; variant += SANITIZED ? 5 : 1) {
            const tx_rules rules =
                tx_rules_for(&(const tx_limits){.api = (tx_api)(variant / 3)}, 0, test.stage,
                             &(const tx_tolerance){.profile = (tx_profile)(variant % 3)});
            compared += compare_with_general_rules(&test, &rules);
        }
        tx_case_destroy(&test);
    }

    cr_assert_gt(compared, 50000);
}

Test(judge, every_tier_gives_the_same_judgement)
{
    static const char *const CASES[] = {"texact.mip_wrap.2d.mirrored_repeat.rgba32f.npot",
                                        "texact.lod.2d.explicit.everything.mip_linear.rgba8",
                                        "texact.wrap.2d.repeat.linear.rgba8.npot"};
    const tx_tier best = tx_tier_current();
    for (size_t i = 0; i < 3 * TX_COUNT(CASES); i++) {
        tx_case test = case_named(CASES[i / 3]);
        const tx_model model = {
            .limits = {.api = TX_API_VULKAN, .subtexel_bits = 6, .mip_bits = 6, .subpixel_bits = 8},
            .path.weights = {4 + 2 * (int32_t)(i % 3), TX_ROUND_NEAREST}};
        SUCCEEDS(tx_tier_force(TX_TIER_PLAIN, &problem));
        const tx_judgement plain = judge_model(&model, &test);
        SUCCEEDS(tx_tier_force(best, &problem));
        const tx_judgement quick = judge_model(&model, &test);
        cr_assert_arr_eq(plain.counts, quick.counts, sizeof plain.counts, "%s", test.name);
        cr_assert_eq(plain.worst.index, quick.worst.index);
        tx_case_destroy(&test);
    }
}

Test(judge, a_light_map_beside_a_rip_map_keeps_the_driver_s_freedom_in_lod)
{
    tx_case test = case_named("texact.texture.2d.linear.mip_rip.light_map");
    cr_assert_neq(
        judge_model(
            &(const tx_model){
                .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8},
                .scale_rule = TX_SCALE_ROOT2_SUM},
            &test)
            .verdict,
        TX_FAIL);
    tx_case_destroy(&test);
}

Test(judge, eight_weight_products_of_8_bits_are_legal_in_3d)
{
    tx_case test = case_named("texact.far.3d.clamp_to_edge.linear.rgba32f.pot");
    const tx_model model = {
        .limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8},
        .path = {.weights = {8, TX_ROUND_NEAREST},
                 .arithmetic = TX_ARITHMETIC_WEIGHT_PRODUCTS,
                 .float_position = true}};
    cr_assert_neq(judge_model(&model, &test).verdict, TX_FAIL);
    tx_case_destroy(&test);
}
