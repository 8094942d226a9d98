#include "conformance/case/case_codec.h"
#include "conformance/hunt/hunt.h"
#include "conformance/hunt/random_case.h"
#include "conformance/tests/support/scratch.h"

#include "util/random.h"

#include <texact/feature.h>

SCRATCH_SUITE(hunt);

Test(hunt, random_cases_repeat_and_reach_every_feature)
{
    uint64_t features = 0, operations = 0, fills = 0;
    for (uint32_t i = 0; i < 1500; i++) {
        tx_case first, second;
        SUCCEEDS(tx_random_case(7, i, &first, &problem));
        SUCCEEDS(tx_random_case(7, i, &second, &problem));
        cr_assert(tx_case_equals(&first, &second));
        features |= tx_case_features(&first);
        operations |= 1U << first.read.operation;
        fills |= first.map.texture ? 1U << first.map.texture->fill : 0;
        tx_case_destroy(&first);
        tx_case_destroy(&second);
    }
    cr_assert_eq(features, 2 * (uint64_t)TX_FEATURE_MEDIUMP - 1, "%llx", (unsigned long long)features);
    cr_assert_eq(operations, (1U << TX_OP_COUNT) - 1);
    cr_assert_eq(fills, (2U << TX_FILLED_BY_STORES) - 1);
}

/* Returns how many pairs of a format and a wrap have been run after 1,000 cases. */
static int draw_for_device_without_astc(int32_t drafts, int *late_skips)
{
    tx_coverage *const coverage = tx_coverage_create();
    bool met[TX_FORMAT_COUNT][TX_WRAP_MIRROR_CLAMP_TO_EDGE + 1] = {0};
    int pairs = 0;
    *late_skips = 0;
    for (uint32_t i = 0; i < 1000; i++) {
        tx_case test;
        tx_settings settings;
        tx_traits traits;
        SUCCEEDS(tx_guided_case(3, i, coverage, drafts, &test, &settings, &problem));
        tx_traits_of(&test, &traits);
        const bool skipped = strstr(traits.words, "format=astc") != NULL;
        tx_coverage_add(coverage, &settings);
        tx_coverage_record(coverage, &settings, skipped ? TX_SKIP : TX_PASS);
        *late_skips += skipped && i >= 500;
        if (!skipped && test.kind == TX_CASE_LOOKUP) {
            bool *const pair = &met[test.map.texture->format][test.map.sampler.wrap[0]];
            pairs += !*pair;
            *pair = true;
        }
        tx_case_destroy(&test);
    }
    free(coverage);
    return pairs;
}

Test(hunt, guidance_meets_more_pairs_than_chance_and_learns_what_is_skipped)
{
    skip_if_sanitised();
    int skips[2];
    const int by_chance = draw_for_device_without_astc(0, &skips[0]),
              guided = draw_for_device_without_astc(4, &skips[1]);
    printf("hunt: %d pairs and %d skips by chance, %d and %d guided\n", by_chance, skips[0], guided,
           skips[1]);
    cr_expect_gt(guided, by_chance * 6 / 5);
    cr_expect_lt(skips[1], skips[0] * 2 / 3);
}

/* A device that reads the wrong colour when a case has all of some traits. */
static tx_status run_with_fault(void *context, const tx_case *test, tx_outcome *out, tx_error *error)
{
    tx_traits traits;
    tx_traits_of(test, &traits);
    if (tx_case_features(test))
        return TX_UNSUPPORTED;
    const tx_model model = tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0});
    TX_TRY(tx_model_run(&model, test, out, error));
    for (size_t i = 0; i < tx_image_pixel_count(&out->image) && tx_traits_match(&traits, context); i++)
        out->image.pixels[i][0] += 0.5f;
    return TX_OK;
}

static void draw_three_settings(tx_random *random, char *text, size_t size)
{
    static const char *const AXES[][4] = {
        {"type=1d", "type=3d", "type=2d_array", "type=3d"},
        {"format=r8", "format=rgb565", "format=rgba16f", "format=srgb8_a8"},
        {"wrap=mirrored_repeat", "wrap=clamp_to_edge", "wrap=clamp_to_border", "wrap=mirror_clamp_to_edge"},
        {"mip=nearest", "mip=linear", "min=linear", "mag=linear"},
        {"lod_bias", "min_lod", "base_level", "offset"}};
    const int first = tx_random_below(random, 5), gap = 1 + tx_random_below(random, 2);
    const char *words[3];
    for (int i = 0; i < 3; i++)
        words[i] = AXES[(first + i * gap) % 5][tx_random_below(random, 4)];
    snprintf(text, size, "%s %s %s", words[0], words[1], words[2]);
}

/* Lavapipe judges over 2,000 cases in five minutes. */
Test(hunt, a_fault_that_needs_three_random_settings_is_found_and_named)
{
    skip_if_sanitised();
    tx_random random = {5};
    for (uint32_t round = 0; round < 10; round++) {
        char needs[100];
        draw_three_settings(&random, needs, sizeof needs);
        const tx_runner device = {.run = run_with_fault,
                                  .context = needs,
                                  .limits = tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits};
        tx_hunt hunt = {.device = &device, .seed = round};
        const tx_cause *found = NULL;
        while (!found && hunt.cases < 2000)
            SUCCEEDS(tx_hunt_step(&hunt, &found, &problem));
        cr_assert(found, "%s was not found", needs);
        cr_assert(tx_traits_match(&found->needs, needs), "%s, not %s", needs, found->needs.words);
        /* A scene cannot be made into a lookup, so its own traits remain. */
        if (found->example.kind == TX_CASE_LOOKUP)
            cr_expect_eq(strlen(found->needs.words), strlen(needs) + 2, "%s, not %s", needs,
                         found->needs.words);
        printf("hunt: %s after %u cases\n", needs, hunt.cases);
        tx_hunt_destroy(&hunt);
    }
}

/* A device that takes too long over some cases, and counts the times. */
typedef struct slow_device {
    const char *slow_with;
    int timeouts;
} slow_device;

static tx_status run_slowly(void *context, const tx_case *test, tx_outcome *out, tx_error *error)
{
    slow_device *const device = context;
    tx_traits traits;
    tx_traits_of(test, &traits);
    if (!tx_traits_match(&traits, device->slow_with))
        return run_with_fault("no_such_trait", test, out, error);
    device->timeouts++;
    return TX_TIMEOUT;
}

static tx_hunt hunt_slowly(slow_device *patient, slow_device *hasty)
{
    const tx_limits limits = tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits;
    const tx_runner runners[] = {{run_slowly, patient, limits}, {run_slowly, hasty, limits}};
    tx_hunt hunt = {.device = &runners[0], .hasty = &runners[1], .seed = 1};
    const tx_cause *found;
    while (hunt.cases < 60)
        SUCCEEDS(tx_hunt_step(&hunt, &found, &problem));
    hunt.device = hunt.hasty = NULL;
    return hunt;
}

Test(hunt, a_hang_is_waited_out_in_full_only_once)
{
    slow_device patient = {.slow_with = "type=3d !scene !operation=generate_mipmaps"}, hasty = patient;
    tx_hunt hunt = hunt_slowly(&patient, &hasty);
    cr_assert_eq(hunt.causes.count, 1, "%zu, %s", hunt.causes.count,
                 hunt.causes.count ? hunt.causes.items[0].text : "");
    cr_expect_str_eq(hunt.causes.items[0].text, "it needs only: type=3d");
    cr_expect_eq(patient.timeouts, 1);
    tx_hunt_destroy(&hunt);
}

Test(hunt, a_case_that_is_only_slow_is_no_finding)
{
    slow_device patient = {.slow_with = "no_such_trait"}, hasty = {.slow_with = "type=3d"};
    tx_hunt hunt = hunt_slowly(&patient, &hasty);
    cr_expect_eq(hunt.causes.count, 0);
    tx_hunt_destroy(&hunt);
}

/* Gives the wrong value of the bug whose index entry says that it stalls, and counts the cases that would. */
static tx_status run_with_stalling_bug(void *context, const tx_case *test, tx_outcome *out, tx_error *error)
{
    TX_TRY(run_slowly(context, test, out, error));
    if (!test->name[0])
        out->image.pixels[0][0] = 0.106f;
    return TX_OK;
}

Test(hunt, cases_that_a_known_bug_stalls_on_are_not_run)
{
    slow_device slow = {.slow_with = "anisotropy far"};
    const tx_runner device = {run_with_stalling_bug, &slow,
                              tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits};
    tx_hunt hunt = {.device = &device, .seed = 2};
    const tx_cause *found;
    int stalling = 0;
    for (uint32_t i = 0; i < 300; i++) {
        SUCCEEDS(tx_hunt_step(&hunt, &found, &problem));
        tx_traits traits;
        tx_traits_of(&hunt.upcoming[hunt.cases % TX_HUNT_LOOKAHEAD].test, &traits);
        stalling += tx_traits_match(&traits, slow.slow_with);
    }
    cr_expect_gt(stalling, 0);
    cr_expect_eq(slow.timeouts, 0);
    tx_hunt_destroy(&hunt);
}

/* Has the known bug that needs a cube and unlike filters, as far as its own case shows, and another fault
 * beside it. */
static tx_status run_with_neighbouring_bugs(void *context, const tx_case *test, tx_outcome *out,
                                            tx_error *error)
{
    TX_TRY(run_with_fault(context, test, out, error));
    tx_traits traits;
    tx_traits_of(test, &traits);
    if (!test->name[0] && tx_traits_match(&traits, "cube unlike_filters"))
        memcpy(out->image.pixels[0], (const float[4]){0.323f, 0.202f, 0.262f, 0.356f}, sizeof(float[4]));
    return TX_OK;
}

Test(hunt, a_fault_whose_plainest_case_has_the_traits_of_a_known_bug_is_still_new)
{
    char needs[] = "type=cube npot mag=linear !scene";
    const tx_runner device = {run_with_neighbouring_bugs, needs,
                              tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits};
    tx_hunt hunt = {.device = &device, .seed = 1};
    const tx_cause *found = NULL;
    while (!found && hunt.cases < 600)
        SUCCEEDS(tx_hunt_step(&hunt, &found, &problem));
    cr_assert(found);
    tx_traits traits;
    tx_traits_of(&found->example, &traits);
    cr_expect_not(tx_traits_match(&traits, "unlike_filters operation=sample"), "%s", traits.words);
    tx_hunt_destroy(&hunt);
}
