/* However wide an envelope must be, plainly wrong images must still fail. */
#include "conformance/tests/support/scratch.h"

SCRATCH_SUITE(wrong_images);

static bool fails(const tx_case *test, const tx_outcome *outcome, tx_api api)
{
    bool outside;
    SUCCEEDS(tx_judge_any_outside(&(tx_evidence){.test = test, .outcome = outcome, .limits = {.api = api}},
                                  TX_PROFILE_LEGAL, &outside, &problem));
    return outside;
}

Test(wrong_images, no_core_case_accepts_a_blank_image)
{
    const tx_catalogue *all = the_catalogue();
    for (const tx_entry *entry = all->entries; entry < all->entries + all->count; entry++) {
        if (!entry->core)
            continue;
        tx_case test = case_named(entry->name);
        int32_t size[2];
        tx_outcome blank = {0};
        tx_case_image_size(&test, size);
        SUCCEEDS(tx_image_create(&blank.image, size[0], size[1], &problem));
        for (tx_api api = 0; api < TX_API_COUNT && tx_case_check_portable(&test, NULL) == TX_OK; api++)
            if (!fails(&test, &blank, api))
                cr_expect_fail("%s, API %d", entry->name, api);
        tx_image_destroy(&blank.image);
        tx_case_destroy(&test);
    }
}

typedef enum wrong { SHIFTED, SCALED, FINER_LEVEL, COARSER_LEVEL, WRONG_COUNT } wrong;

static tx_outcome wrong_image(const tx_case *test, wrong how)
{
    tx_model model = {.limits.api = TX_API_VULKAN};
    if (how == SHIFTED)
        model.fault = (tx_fault){.kind = test->kind == TX_CASE_SCENE ? TX_FAULT_VERTEX_SHIFT : TX_FAULT_SHIFT,
                                 .which = TX_EVERY,
                                 .amount = 2};
    if (how >= FINER_LEVEL)
        model.fault =
            (tx_fault){.kind = TX_FAULT_LOD_OFFSET, .which = TX_EVERY, .amount = how == FINER_LEVEL ? -4 : 3};
    tx_outcome outcome;
    /* A pyramid is read back at the right levels, however it was made. */
    SUCCEEDS(tx_model_run(test->kind == TX_CASE_PYRAMID && how >= FINER_LEVEL ? &(tx_model){0} : &model, test,
                          &outcome, &problem));
    for (size_t i = 0; how == SCALED && i < 4 * tx_image_pixel_count(&outcome.image); i++)
        outcome.image.pixels[i / 4][i % 4] *= 0.75f;
    return outcome;
}

static bool differs_plainly(const tx_case *test, const tx_image *image)
{
    tx_outcome right;
    SUCCEEDS(tx_model_run(&(tx_model){0}, test, &right, &problem));
    const double error = tx_deviation_measure(&right.image, image, TX_FORMAT_RGBA32F, NULL, 0).max_error;
    tx_image_destroy(&right.image);
    return error > 0.1;
}

/* Returns the entry after the family. */
static const tx_entry *try_family(const tx_entry *first, const tx_entry *end, wrong how, size_t *rejections)
{
    const size_t length = (size_t)(strchr(first->name + strlen("texact."), '.') - first->name) + 1;
    bool shown = false, rejected = false;
    const tx_entry *entry = first;
    for (; entry < end && strncmp(entry->name, first->name, length) == 0; entry++) {
        if (!entry->core || rejected)
            continue;
        tx_case test = case_named(entry->name);
        if (tx_case_check_portable(&test, NULL) == TX_OK) {
            tx_outcome outcome = wrong_image(&test, how);
            shown = shown || differs_plainly(&test, &outcome.image);
            rejected = fails(&test, &outcome, TX_API_GL) && fails(&test, &outcome, TX_API_VULKAN);
            tx_image_destroy(&outcome.image);
        }
        tx_case_destroy(&test);
    }
    cr_expect(rejected || !shown, "%.*s accepts wrong image %d", (int)length, first->name, how);
    *rejections += rejected;
    return entry;
}

Test(wrong_images, each_family_rejects_a_shift_a_scale_and_another_level)
{
    skip_if_sanitised();
    const tx_catalogue *all = the_catalogue();
    for (wrong how = 0; how < WRONG_COUNT; how++) {
        size_t rejections = 0;
        for (const tx_entry *entry = all->entries; entry < all->entries + all->count;)
            entry = try_family(entry, all->entries + all->count, how, &rejections);
        cr_expect_geq(rejections, how >= FINER_LEVEL ? 10 : 25, "%zu of kind %d", rejections, how);
    }
}

static tx_judgement judge_fault(const char *name, tx_api api, tx_fault fault)
{
    tx_case test = case_named(name);
    const tx_model model = tx_model_with_fault(api, &fault);
    const tx_judgement judgement = judge_model(&model, &test);
    tx_case_destroy(&test);
    return judgement;
}

#define FAILS_BY_POLICY(judgement) cr_assert((judgement).verdict == TX_FAIL && !(judgement).against_spec)

Test(wrong_images, an_anisotropic_footprint_must_be_in_its_place_and_of_its_size)
{
    static const char *const CASE = "texact.aniso.16x.implicit.moments.rgba32f";
    for (tx_api api = TX_API_VULKAN; api <= TX_API_GLES; api++) {
        const tx_judgement shifted =
            judge_fault(CASE, api, (tx_fault){.kind = TX_FAULT_FOOTPRINT_SHIFT, .amount = 0.5});
        const tx_judgement narrow =
            judge_fault(CASE, api, (tx_fault){.kind = TX_FAULT_ANISOTROPY_ONE_TAP, .to = TX_FILTER_LINEAR});
        FAILS_BY_POLICY(shifted);
        FAILS_BY_POLICY(narrow);
        /* In GL the limit does not bind the level, so only a footprint that is also wide rules the base out.
         */
        cr_assert_eq(judge_fault(api == TX_API_VULKAN ? "texact.aniso.16x.floor.level_coded"
                                                      : "texact.aniso.16x.implicit.level_coded.rgba32f",
                                 api, (tx_fault){.kind = TX_FAULT_ANISOTROPY_BASE_LEVEL})
                         .verdict,
                     TX_FAIL);
        const tx_judgement off =
            judge_fault("texact.aniso.16x.implicit.level_coded.rgba32f", api,
                        (tx_fault){.kind = TX_FAULT_STATE_IGNORED, .which = TX_STATE_ANISOTROPY});
        cr_assert(off.verdict == (api == TX_API_VULKAN ? TX_FAIL : TX_WARN) && !off.against_spec);
    }
}

Test(wrong_images, gl_must_multisample_but_may_choose_its_pattern)
{
    static const char *const CASE = "texact.samples.4x.flat.rgba8";
    const tx_judgement single = judge_fault(CASE, TX_API_GL, (tx_fault){.kind = TX_FAULT_SINGLE_SAMPLE});
    FAILS_BY_POLICY(single);
    cr_assert_eq(judge_fault(CASE, TX_API_GL, (tx_fault){.kind = TX_FAULT_SAMPLES_FLIPPED}).verdict, TX_WARN);
}
