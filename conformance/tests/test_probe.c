#include "conformance/probe/probe.h"
#include "conformance/tests/support/scratch.h"
#include "reference/stages/pipeline.h"
#include "util/random.h"

SCRATCH_SUITE(probe);

static tx_precision random_precision(tx_random *random)
{
    const int32_t bits = 4 + tx_random_below(random, 5);
    return (tx_precision){bits, tx_random_below(random, 2) ? TX_ROUND_NEAREST : TX_ROUND_DOWN};
}

Test(probe, recovers_the_parameters_of_random_devices)
{
    static const int32_t LOG_POWERS[] = {0, 1, 2, 4};
    tx_random random = {11};
    for (int round = 0; round < (SANITIZED ? 1 : 16); round++) {
        tx_model model = {
            .limits = {.api = TX_API_VULKAN, .subtexel_bits = 4, .mip_bits = 4, .subpixel_bits = 4}};
        model.path.weights = random_precision(&random);
        model.path.mip = random_precision(&random);
        model.scale_rule = (tx_scale_rule)tx_random_below(&random, 4);
        model.log_power = LOG_POWERS[tx_random_below(&random, 4)];
        model.subpixel_bits = 4 + tx_random_below(&random, 5);
        model.fill_rule = (tx_fill_rule)tx_random_below(&random, 4);
        model.coarse = tx_random_below(&random, 2);
        model.srgb_late = tx_random_below(&random, 2);
        model.store_truncates = tx_random_below(&random, 2);
        const tx_runner device = tx_model_runner(&model);
        tx_fit fit;
        json_t *measured;
        SUCCEEDS(tx_probe(&device, false, &fit, &measured, &problem));
        json_decref(measured);
        const tx_filter_path *path = &fit.paths[TX_SHADER_FRAGMENT][TX_FORMAT_RGBA32F][TX_WRAP_REPEAT];
#define RECOVERED(fitted, field)                                                                  \
    cr_expect_eq(fitted, model.field, "round %d: " #field " is %d, not %d", round, (int)(fitted), \
                 (int)model.field)
        RECOVERED(path->weights.bits, path.weights.bits);
        RECOVERED(path->weights.rounding, path.weights.rounding);
        RECOVERED(path->mip.bits, path.mip.bits);
        RECOVERED(path->mip.rounding, path.mip.rounding);
        RECOVERED(fit.model.scale_rule, scale_rule);
        RECOVERED(fit.model.log_power, log_power);
        RECOVERED(fit.model.subpixel_bits, subpixel_bits);
        RECOVERED(fit.model.fill_rule, fill_rule);
        RECOVERED(fit.model.coarse, coarse);
        RECOVERED(fit.model.srgb_late, srgb_late);
        RECOVERED(fit.model.store_truncates, store_truncates);
    }
}

Test(probe, measures_a_constant_lod_offset)
{
    const tx_model model =
        tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_LOD_OFFSET, .amount = 0.25});
    const tx_runner device = tx_model_runner(&model);
    tx_fit fit;
    json_t *measured;
    SUCCEEDS(tx_probe(&device, false, &fit, &measured, &problem));
    cr_assert_float_eq(json_number_value(json_object_get(measured, "lod_offset")), 0.25, 0.005);
    json_decref(measured);
}

/* Returns the greatest error. */
static double decoding_is(const tx_model *model, const char *rounding, bool in_8_bits)
{
    const tx_runner device = tx_model_runner(model);
    tx_fit fit;
    json_t *measured;
    SUCCEEDS(tx_probe(&device, false, &fit, &measured, &problem));
    const json_t *row = json_array_get(json_object_get(measured, "decoding"), 0);
    cr_assert_str_eq(json_string_value(json_object_get(row, "rounding")), rounding);
    cr_assert_eq(json_is_true(json_object_get(row, "in_8_bits")), in_8_bits);
    const double most = json_number_value(json_object_get(row, "max_error"));
    json_decref(measured);
    return most;
}

Test(probe, says_how_a_device_rounds_compressed_texels)
{
    const tx_limits limits = {.api = TX_API_VULKAN, .subtexel_bits = 8, .mip_bits = 8, .subpixel_bits = 8};
    cr_expect_eq(decoding_is(&(const tx_model){.limits = limits}, "none", false), 0);
    cr_expect_eq(decoding_is(&(const tx_model){.limits = limits, .decodes_to_8_bits = true}, "down", true),
                 0);
    /* The skew is a share of the gap between a block's endpoints, which is at most the whole range. */
    const double slight = decoding_is(&(const tx_model){.limits = limits, .bc_skew = 0.01}, "other", false),
                 twice = decoding_is(&(const tx_model){.limits = limits, .bc_skew = 0.02}, "other", false);
    cr_expect(slight > 0 && slight <= 255 * 0.01, "%g", slight);
    cr_expect_float_eq(twice, 2 * slight, 1e-3);
}
