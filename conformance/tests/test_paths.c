#include "conformance/case/paths.h"
#include "conformance/case/state.h"
#include "conformance/catalogue/catalogue.h"
#include "conformance/diagnosis/reduce.h"
#include "conformance/model/model.h"

#include <criterion/criterion.h>
#include <string.h>

static void take_plain_paths(tx_case *const test)
{
    for (size_t i = 0; i < tx_case_part_count(test); i++) {
        const tx_state_part part = tx_case_part(test, i);
        for (size_t row = 0; part.holder && row < part.fields->count; row++)
            if (part.fields->rows[row].feature & (TX_PATH_FEATURES | TX_FEATURE_FILL))
                tx_field_set(&part.fields->rows[row], part.holder, 0, 0);
    }
}

Test(paths, no_path_changes_a_golden)
{
    tx_catalogue catalogue;
    size_t tried = 0;
    cr_assert_eq(tx_catalogue_create(&catalogue, NULL), TX_OK);
    for (const tx_entry *entry = catalogue.entries; entry < catalogue.entries + catalogue.count; entry++) {
        tx_case test;
        tx_image images[2];
        if (!entry->core || entry->edition == 1)
            continue;
        cr_assert_eq(tx_entry_build(entry, &test, NULL), TX_OK, "%s", entry->name);
        tried += (tx_case_features(&test) & TX_PATH_FEATURES) != 0;
        cr_assert_eq(tx_case_exact(&test, 1, &images[0], NULL), TX_OK);
        take_plain_paths(&test);
        cr_assert_eq(tx_case_features(&test) & TX_PATH_FEATURES, 0, "%s", entry->name);
        cr_assert_eq(tx_case_exact(&test, 1, &images[1], NULL), TX_OK);
        cr_assert_arr_eq(images[0].pixels, images[1].pixels,
                         tx_image_pixel_count(images) * sizeof *images->pixels, "%s", entry->name);
        tx_image_destroy(&images[0]);
        tx_image_destroy(&images[1]);
        tx_case_destroy(&test);
    }
    cr_assert_gt(tried, 150);
    tx_catalogue_destroy(&catalogue);
}

/* What a feature cannot be used without. */
static uint64_t implied_by(const uint64_t feature)
{
    const uint64_t fills = feature == TX_FEATURE_MORE_FILLS ? TX_FEATURE_FILL : 0;
    return fills | (feature == TX_FEATURE_COMPARE ? TX_FEATURE_DEPTH_TEXTURES : 0);
}

Test(paths, each_feature_has_a_core_case_that_uses_no_other)
{
    tx_catalogue catalogue;
    uint64_t alone = 0;
    bool filtered[TX_FORMAT_COUNT] = {0};
    cr_assert_eq(tx_catalogue_create(&catalogue, NULL), TX_OK);
    for (const tx_entry *entry = catalogue.entries; entry < catalogue.entries + catalogue.count; entry++) {
        tx_case test;
        if (!entry->core)
            continue;
        cr_assert_eq(tx_entry_build(entry, &test, NULL), TX_OK);
        const uint64_t features = tx_case_features(&test);
        for (uint64_t feature = 1; feature <= TX_FEATURE_MEDIUMP; feature *= 2)
            alone |= (features & ~implied_by(feature)) == feature ? feature : 0;
        if (test.kind == TX_CASE_LOOKUP && test.read.operation == TX_OP_SAMPLE &&
            test.map.sampler.min == TX_FILTER_LINEAR)
            filtered[test.map.texture->format] = true;
        tx_case_destroy(&test);
    }
    for (uint64_t feature = 1; feature <= TX_FEATURE_MEDIUMP; feature *= 2)
        cr_expect(alone & feature, "%s", tx_feature_name(feature));
    for (tx_format format = 0; format < TX_FORMAT_COUNT; format++)
        cr_expect(filtered[format] || tx_format_is_integer(format), "%s", tx_format_describe(format)->name);
    tx_catalogue_destroy(&catalogue);
}

static tx_verdict verdict_in_halves(const tx_case *const test, const tx_api api, const double gain)
{
    const tx_fault fault = {.kind = TX_FAULT_COLOR_GAIN, .which = TX_EVERY, .amount = gain};
    tx_model model = tx_model_with_fault(api, &fault);
    model.mediump_is_half = true;
    const tx_runner device = tx_model_runner(&model);
    tx_verdict verdict;
    cr_assert_eq(tx_verdict_on(&device, test, &verdict, NULL), TX_OK);
    return verdict;
}

Test(paths, mediump_permits_halves_where_it_has_a_meaning_and_no_less)
{
    tx_catalogue catalogue;
    tx_case test;
    cr_assert_eq(tx_catalogue_create(&catalogue, NULL), TX_OK);
    cr_assert_eq(
        tx_entry_build(tx_catalogue_find(&catalogue, "texact.mediump.sampler.2d.floats"), &test, NULL),
        TX_OK);
    test.map.sampler.mag = test.map.sampler.min = TX_FILTER_NEAREST;
    test.map.sampler.mip = TX_MIP_NEAREST;
    cr_expect_eq(verdict_in_halves(&test, TX_API_GLES, 1), TX_PASS);
    cr_expect_eq(verdict_in_halves(&test, TX_API_GLES, 1.01), TX_FAIL);
    test.path.precision = TX_MEDIUMP_SAMPLER_AND_COORDINATES;
    cr_expect_eq(verdict_in_halves(&test, TX_API_VULKAN, 1), TX_PASS);
    test.map.sampler.mag = test.map.sampler.min = TX_FILTER_LINEAR;
    cr_expect_eq(verdict_in_halves(&test, TX_API_VULKAN, 1), TX_PASS);
    cr_expect_neq(verdict_in_halves(&test, TX_API_GL, 1), TX_PASS);
    tx_case_destroy(&test);
    tx_catalogue_destroy(&catalogue);
}
