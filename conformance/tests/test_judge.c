#include "conformance/tests/support/scratch.h"
#include "util/random.h"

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

/* Most pixels are passed over by a bound on their error, which must never hide the greatest. */
Test(judge, an_image_s_deviations_are_the_greatest_of_its_pixels)
{
    static const tx_format FORMATS[] = {TX_FORMAT_SRGB8_A8, TX_FORMAT_RGBA16F, TX_FORMAT_B10G11R11_UFLOAT,
                                        TX_FORMAT_RGB565, TX_FORMAT_RGBA32F};
    tx_random random = {7};
    for (size_t round = 0; round < 200; round++) {
        float exact[200][4], result[200][4];
        tx_deviation most = {0};
        for (size_t i = 0; i < TX_COUNT(exact); i++) {
            for (int c = 0; c < 4; c++) {
                exact[i][c] = (float)pow(tx_random_range(&random, 0, 1.05), (double)(1 + round % 4));
                result[i][c] =
                    exact[i][c] + (float)ldexp(tx_random_range(&random, -1, 1), -(int)(round % 23));
            }
            const tx_deviation one = tx_deviation_measure(
                &(tx_image){1, 1, exact + i}, &(tx_image){1, 1, result + i}, FORMATS[round % 5], NULL, 0);
            most.max_codes = fmax(most.max_codes, one.max_codes);
            most.max_ulp = fmax(most.max_ulp, one.max_ulp);
            for (int c = 0; c < 4; c++)
                most.histogram[63 - __builtin_clzll(2 * (uint64_t)tx_ulp_distance(exact[i][c], result[i][c]) +
                                                    1)]++;
        }
        const tx_deviation found = tx_deviation_measure(
            &(tx_image){200, 1, exact}, &(tx_image){200, 1, result}, FORMATS[round % 5], NULL, 0);
        cr_assert_float_eq(found.max_codes, most.max_codes, 1e-6 * most.max_codes, "round %zu", round);
        cr_assert_eq(found.max_ulp, most.max_ulp);
        cr_assert_arr_eq(found.histogram, most.histogram, sizeof most.histogram);
    }
}

/* The check for multisampling once gave every map but the first the rules that lay beyond its own. */
Test(judge, a_multisampled_scene_with_several_maps_passes_under_gl)
{
    tx_case test = case_named("texact.texture.2d.linear.mip_rip.light_map");
    test.scene.target.samples = 4;
    cr_assert_eq(
        judge_model(&(const tx_model){.limits = {.api = TX_API_GL, .subpixel_bits = 8}}, &test).verdict,
        TX_PASS);
    tx_case_destroy(&test);
}
