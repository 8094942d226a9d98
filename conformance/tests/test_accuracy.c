#include "conformance/diagnosis/freedoms.h"
#include "conformance/diagnosis/reduce.h"
#include "conformance/envelope/rules/leeway.h"
#include "conformance/judge/accuracy.h"
#include "conformance/tests/support/scratch.h"
#include "util/path.h"

SCRATCH_SUITE(accuracy);

#define LIMITS                                                                      \
    {                                                                               \
        .api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8 \
    }

static tx_accuracy measured(const tx_model *model, tx_measure measure)
{
    tx_accuracy sum = {0};
    size_t cases = 0;
    const tx_catalogue *all = the_catalogue();
    for (const tx_entry *entry = all->entries; entry < all->entries + all->count; entry++) {
        if (tx_measure_of(entry->name) != measure)
            continue;
        cr_assert(entry->smoke && entry->core, "%s", entry->name);
        cases++;
        tx_case test = case_named(entry->name);
        tx_trial trial;
        tx_accuracy own;
        const tx_runner runner = tx_model_runner(model);
        SUCCEEDS(tx_trial_run(&runner, &test, &trial, &problem));
        SUCCEEDS(tx_accuracy_measure(&trial.evidence, &own, &problem));
        for (int bin = 0; bin < TX_DISTRIBUTION_BINS; bin++)
            sum.errors.bins[bin] += own.errors.bins[bin];
        sum.errors.count += own.errors.count;
        sum.errors.max = fmax(sum.errors.max, own.errors.max);
        sum.strict = fmax(sum.strict, own.strict);
        sum.legal = fmax(sum.legal, own.legal);
        tx_trial_destroy(&trial);
        tx_case_destroy(&test);
    }
    cr_assert_eq(cases, tx_measures[measure].cases, "%s", tx_measures[measure].name);
    return sum;
}

static double p99_of(const tx_model *model, tx_measure measure)
{
    const tx_accuracy sum = measured(model, measure);
    return tx_distribution_quantile(&sum.errors, 0.99);
}

Test(accuracy, the_exact_device_has_no_error_and_each_measure_has_its_bounds)
{
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++) {
        const tx_accuracy sum = measured(&(const tx_model){.limits = LIMITS}, measure);
        cr_expect(sum.errors.count >= 512, "%s", tx_measures[measure].name);
        cr_expect(measure == TX_MEASURE_ANISOTROPY || sum.errors.max < 1e-5, "%s", tx_measures[measure].name);
        cr_expect(sum.strict > sum.errors.max && sum.legal >= sum.strict, "%s", tx_measures[measure].name);
    }
}

/* Some of these pass, some warn and some fail. */
Test(accuracy, a_planted_error_shows_at_about_its_size)
{
    static const struct {
        tx_fault fault;
        tx_measure measure;
        double size;
    } PLANTED[] = {
        {{.kind = TX_FAULT_COLOR_OFFSET, .amount = -0.7}, TX_MEASURE_FILTER_UNORM8, 0.7},
        {{.kind = TX_FAULT_COLOR_OFFSET, .amount = 60}, TX_MEASURE_FILTER_UNORM8, 60},
        {{.kind = TX_FAULT_COLOR_OFFSET, .amount = 12}, TX_MEASURE_BC_DECODE, 12},
        {{.kind = TX_FAULT_COLOR_GAIN, .amount = 1 + 0x1p-6}, TX_MEASURE_FILTER_FLOAT16, 30},
        {{.kind = TX_FAULT_COLOR_GAIN, .amount = 1 + 0x1p-16}, TX_MEASURE_FILTER_FLOAT32, 240},
        {{.kind = TX_FAULT_WEIGHT_BITS, .amount = 2}, TX_MEASURE_POSITION, 0x1p-3},
        {{.kind = TX_FAULT_WEIGHT_BITS, .amount = 6}, TX_MEASURE_POSITION, 0x1p-7},
        {{.kind = TX_FAULT_SHIFT, .which = TX_EVERY, .amount = 0.5}, TX_MEASURE_POSITION, 0.5},
        {{.kind = TX_FAULT_COORD_BITS, .amount = 12}, TX_MEASURE_POSITION, 0.18},
        {{.kind = TX_FAULT_LOD_OFFSET, .amount = -0.03}, TX_MEASURE_LOD, 0.03},
        {{.kind = TX_FAULT_LOD_OFFSET, .amount = 1}, TX_MEASURE_LOD, 1},
        {{.kind = TX_FAULT_LOD_FORMULA, .to = TX_SCALE_LARGEST}, TX_MEASURE_LOD, 0.5},
        {{.kind = TX_FAULT_MIP_BITS, .amount = 2}, TX_MEASURE_MIP_WEIGHT, 0x1p-3},
        {{.kind = TX_FAULT_MIP_SLOPE, .amount = 2}, TX_MEASURE_MIP_WEIGHT, 0.25},
        {{.kind = TX_FAULT_SRGB_GAMMA, .amount = 2.2}, TX_MEASURE_SRGB_DECODE, 8.5},
        {{.kind = TX_FAULT_VARYING_BITS, .amount = 10}, TX_MEASURE_INTERPOLATION, 0x1p12},
        {{.kind = TX_FAULT_STORE_OFFSET, .amount = 3}, TX_MEASURE_BLEND_UNORM8, 3.5},
    };
    for (size_t i = 0; i < TX_COUNT(PLANTED); i++) {
        const double found =
            p99_of(&(const tx_model){.limits = LIMITS, .fault = PLANTED[i].fault}, PLANTED[i].measure);
        cr_expect(found > PLANTED[i].size / 1.5 && found < PLANTED[i].size * 1.5, "fault %zu gives %g", i,
                  found);
    }
}

Test(accuracy, each_halving_of_anisotropy_is_farther_from_the_truth)
{
    double before = 0;
    for (int32_t degree = 16; degree >= 1; degree /= 2) {
        const double found =
            p99_of(&(const tx_model){.limits = LIMITS, .most_anisotropy = degree}, TX_MEASURE_ANISOTROPY);
        cr_expect(found > before, "%dx gives %g after %g", degree, found, before);
        before = found;
    }
}

Test(accuracy, a_legal_shortcut_is_named)
{
    static const struct {
        tx_model model;
        const char *name, *text;
    } DEVICES[] = {
        {{.path.weights = {8, TX_ROUND_NEAREST}}, "position.small", "filter weights are rounded to 8 bits"},
        {{.path.weights = {5, TX_ROUND_DOWN}},
         "filter_unorm8.rgba8",
         "filter weights are truncated to 5 bits"},
        {{.path.mip = {6, TX_ROUND_DOWN}}, "mip_weight.explicit", "mip weights are truncated to 6 bits"},
        {{.scale_rule = TX_SCALE_LARGEST, .log_power = 1},
         "lod.gradient",
         "the LOD follows the gradients' largest component; and log2 is piecewise linear, so the LOD is up "
         "to 0.086 too low"},
        {{.subpixel_bits = 4}, "interpolation.off_grid", "vertices snap to 4 sub-pixel bits"},
        {{.path.arithmetic = TX_ARITHMETIC_FLOAT}, "filter_float32.rgba32f", "it rounds in binary32"},
        {{.path.arithmetic = TX_ARITHMETIC_EXACT}, "filter_float32.rgba32f", ""},
    };
    for (size_t i = 0; i < TX_COUNT(DEVICES); i++) {
        tx_case test = case_named(tx_path_format("texact.accuracy.%s", DEVICES[i].name).text);
        const tx_runner runner = tx_model_runner(&DEVICES[i].model);
        tx_trial trial;
        tx_taken_freedoms found;
        SUCCEEDS(tx_trial_run(&runner, &test, &trial, &problem));
        SUCCEEDS(tx_find_freedoms(&trial.evidence, &trial.judgement, &found, &problem));
        cr_expect_str_eq(found.text, DEVICES[i].text);
        tx_trial_destroy(&trial);
        tx_case_destroy(&test);
    }
}

Test(accuracy, the_leeways_are_all_that_lies_between_strict_and_legal)
{
    for (int i = 0; i < 4 * TX_API_COUNT; i++) {
        const tx_limits limits = {.api = (tx_api)(i / 4), .embedded_profile = i & 2};
        const tx_shader_stage stage = i & 1 ? TX_SHADER_FRAGMENT : TX_SHADER_COMPUTE;
        const tx_rules strict = tx_rules_for(&limits, 0, stage,
                                             &(const tx_tolerance){.profile = TX_PROFILE_STRICT}),
                       bare = tx_rules_for(&limits, 0, stage,
                                           &(const tx_tolerance){.profile = TX_PROFILE_LEGAL,
                                                                 .withheld = (1U << tx_leeway_count) - 1});
        for (size_t at = 0; at < sizeof strict; at++)
            cr_expect_eq(((const uint8_t *)&strict)[at], ((const uint8_t *)&bare)[at], "row %d, byte %zu", i,
                         at);
    }
}

Test(accuracy, a_warning_that_no_model_explains_is_given_the_leeway_that_it_needs)
{
    tx_case test = case_named("texact.fetch.2d.astc_6x5_unorm_block.plain");
    const tx_model darker = {.limits = LIMITS, .fault = {.kind = TX_FAULT_COLOR_GAIN, .amount = 0.996}};
    const tx_runner runner = tx_model_runner(&darker);
    tx_trial trial;
    tx_taken_freedoms found;
    SUCCEEDS(tx_trial_run(&runner, &test, &trial, &problem));
    cr_assert_eq(trial.judgement.verdict, TX_WARN);
    SUCCEEDS(tx_find_freedoms(&trial.evidence, &trial.judgement, &found, &problem));
    cr_expect_str_eq(found.text, "it decodes compressed texels to about 8 bits");
    tx_trial_destroy(&trial);
    tx_case_destroy(&test);
}
