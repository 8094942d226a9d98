/* What each verdict, its basis and its message claim. */
#include "conformance/diagnosis/traits.h"
#include "conformance/envelope/output/blend_bounds.h"
#include "conformance/tests/support/scratch.h"
#include "reference/stages/blending.h"
#include "util/random.h"

SCRATCH_SUITE(verdicts);

#define EIGHT_BITS                                                                  \
    {                                                                               \
        .api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8 \
    }

static tx_judgement judge_named(const tx_model *model, const char *name)
{
    tx_case test = case_named(name);
    const tx_judgement judgement = judge_model(model, &test);
    tx_case_destroy(&test);
    return judgement;
}

Test(verdicts, precision_short_of_the_advertised_is_a_warning_with_both_figures)
{
    static const char *const CASE = "texact.wrap.2d.repeat.linear.rgba32f.npot";
    tx_model model = {.limits = EIGHT_BITS, .path.weights = {8, TX_ROUND_NEAREST}};
    cr_assert_eq(judge_named(&model, CASE).verdict, TX_PASS);
    model.path.weights = (tx_precision){6, TX_ROUND_DOWN};
    tx_judgement judgement = judge_named(&model, CASE);
    cr_assert_eq(judgement.verdict, TX_WARN);
    cr_assert_str_eq(judgement.shortfall.text, "sub-texel precision is 6 bits; the device advertises 8");
    model.limits.subtexel_bits = 4;
    judgement = judge_named(&model, CASE);
    cr_assert_str_eq(judgement.shortfall.text, "sub-texel precision is 6 bits; good desktop hardware has 8");
    judgement = judge_named(&(tx_model){.limits = EIGHT_BITS, .path.mip = {5, TX_ROUND_DOWN}},
                            "texact.lod.2d.explicit.plain.mip_linear.rgba32f");
    cr_assert_str_eq(judgement.shortfall.text, "LOD precision is 5 bits; the device advertises 8");
    judgement = judge_named(&(tx_model){.limits = EIGHT_BITS, .subpixel_bits = 4, .snap_truncates = true},
                            "texact.coverage.subpixel.8_bits");
    cr_assert(judgement.verdict == TX_WARN && strstr(judgement.shortfall.text, "sub-pixel precision"));
}

Test(verdicts, a_shader_output_truncated_to_halves_passes)
{
    static const char *const CASES[] = {"texact.blend.none.rgba8", "texact.blend.over.rgba8",
                                        "texact.blend.straight_over.rgba8", "texact.blend.over.srgb8_a8",
                                        "texact.blend.stack.64.rgba8"};
    for (size_t i = 0; i < TX_COUNT(CASES); i++)
        cr_expect_eq(judge_named(&(tx_model){.limits = EIGHT_BITS, .exports_halves = true}, CASES[i]).verdict,
                     TX_PASS, "%s", CASES[i]);
}

Test(verdicts, the_basis_is_spec_only_where_a_specification_has_a_rule)
{
    static const struct {
        const char *name;
        tx_fault fault;
        tx_api api;
        bool spec;
    } ROWS[] = {
        {"texact.wrap.2d.repeat.nearest.rgba8.npot",
         {.kind = TX_FAULT_SHIFT, .amount = 0.5},
         TX_API_GL,
         true},
        {"texact.wrap.2d.repeat.nearest.rgba8.npot",
         {.kind = TX_FAULT_SHIFT, .amount = 0.2},
         TX_API_GL,
         false},
        {"texact.wrap.2d.repeat.nearest.rgba8.npot",
         {.kind = TX_FAULT_SHIFT, .amount = 0.2},
         TX_API_VULKAN,
         true},
        {"texact.lod.cube.gradient.plain.mip_linear.rgba32f",
         {.kind = TX_FAULT_LOD_OFFSET, .amount = -1},
         TX_API_GL,
         false},
        {"texact.lod.cube.gradient.plain.mip_linear.rgba32f",
         {.kind = TX_FAULT_LOD_OFFSET, .amount = -1},
         TX_API_VULKAN,
         true},
        {"texact.stage.coord.affine.any.direct",
         {.kind = TX_FAULT_VARYING_BITS, .amount = 10},
         TX_API_VULKAN,
         false},
        {"texact.mipgen.2d.box.rgba8.pot", {.kind = TX_FAULT_MIPGEN_NEAREST}, TX_API_VULKAN, false},
    };
    for (size_t i = 0; i < TX_COUNT(ROWS); i++) {
        const tx_model model = tx_model_with_fault(ROWS[i].api, &ROWS[i].fault);
        const tx_judgement judgement = judge_named(&model, ROWS[i].name);
        const tx_worst_pixel *worst = &judgement.worst;
        const tx_range range = worst->permitted.channel[worst->channel];
        cr_expect(judgement.verdict == TX_FAIL && judgement.against_spec == ROWS[i].spec, "row %zu", i);
        cr_expect(worst->result[worst->channel] < range.low || worst->result[worst->channel] > range.high,
                  "row %zu", i);
        cr_expect(!worst->exact_permitted || (worst->exact[worst->channel] >= (float)range.low &&
                                              worst->exact[worst->channel] <= (float)range.high),
                  "row %zu", i);
    }
}

Test(verdicts, traits_match_whole_words_and_their_absence)
{
    tx_case test = case_named("texact.wrap.2d.mirrored_repeat.linear.r8.npot");
    tx_traits traits;
    tx_traits_of(&test, &traits);
    cr_assert(tx_traits_match(&traits, "wrap=mirrored_repeat filter=linear no_alpha !anisotropy"));
    cr_assert(!tx_traits_match(&traits, "wrap=repeat") && !tx_traits_match(&traits, "type=2") &&
              !tx_traits_match(&traits, "!no_alpha"));
    tx_case_destroy(&test);
}

/* An earlier blend may leave any value in the target, so the range reaches beyond the valid colours. */
Test(verdicts, the_range_of_an_advanced_blend_holds_the_result_for_every_destination_in_range)
{
    const tx_rules rules = tx_rules_for(&(const tx_limits)EIGHT_BITS, 0, TX_SHADER_FRAGMENT,
                                        &(const tx_tolerance){.profile = TX_PROFILE_LEGAL});
    tx_random random = {1};
    for (tx_blend mode = TX_BLEND_MULTIPLY; mode <= TX_BLEND_HSL_LUMINOSITY; mode++)
        for (int round = 0; round < 2000; round++) {
            double source[4], destination[4], exact[4];
            tx_box from, onto = tx_box_of((tx_range){-1, 1});
            source[3] = tx_random_range(&random, 0.1, 1);
            destination[3] = tx_random_range(&random, 0.1, 1);
            for (int c = 0; c < 3; c++) {
                source[c] = tx_random_range(&random, 0, source[3]);
                destination[c] = tx_random_range(&random, -1, 1);
            }
            for (int c = 0; c < 4; c++)
                from.channel[c] = tx_point(source[c]);
            onto.channel[3] = tx_point(destination[3]);
            const tx_box range = tx_advanced_blend_bounds(&rules, TX_FORMAT_RGBA32F, mode, &from, &onto);
            tx_blend_advanced(mode, source, destination, (const double[]){1, 1, 1, 1}, exact);
            for (int c = 0; c < 4; c++)
                cr_assert(range.channel[c].low <= exact[c] && exact[c] <= range.channel[c].high,
                          "mode %d, round %d: %g is outside %g to %g", mode, round, exact[c],
                          range.channel[c].low, range.channel[c].high);
        }
}
