#include "conformance/diagnosis/blame.h"
#include "conformance/diagnosis/causes.h"
#include "conformance/diagnosis/confirm.h"
#include "conformance/tests/support/scratch.h"
#include "util/embedded.h"

SCRATCH_SUITE(diagnosis);

static tx_diagnosis diagnose(const char *name, tx_fault first, tx_fault second)
{
    tx_case test = case_named(name);
    tx_model model = tx_model_with_fault(TX_API_VULKAN, &first);
    model.second_fault = second;
    const tx_runner device = tx_model_runner(&model);
    tx_trial trial;
    tx_diagnosis found;
    SUCCEEDS(tx_trial_run(&device, &test, &trial, &problem));
    cr_assert_eq(trial.judgement.verdict, TX_FAIL, "%s", name);
    SUCCEEDS(tx_diagnose(&trial.evidence, &trial.judgement, &found, &problem));
    tx_trial_destroy(&trial);
    tx_case_destroy(&test);
    return found;
}

Test(diagnosis, two_faults_are_fitted_together_and_one_is_not_taken_for_two)
{
    static const tx_fault SHIFT = {.kind = TX_FAULT_SHIFT, .which = 0, .amount = 0.5},
                          LOD = {.kind = TX_FAULT_LOD_OFFSET, .which = TX_EVERY, .amount = 0.5},
                          GAIN = {.kind = TX_FAULT_COLOR_GAIN, .amount = 0.8},
                          SWAP = {.kind = TX_FAULT_RED_BLUE},
                          WRAP = {.kind = TX_FAULT_WRAP,
                                  .which = 1,
                                  .from = TX_WRAP_MIRRORED_REPEAT,
                                  .to = TX_WRAP_REPEAT};
    const struct {
        const char *name;
        tx_fault first, second;
    } PAIRS[] = {{"texact.mip_wrap.2d.mirrored_repeat.rgba32f.npot", WRAP, LOD},
                 {"texact.mip_wrap.2d.mirrored_repeat.rgba32f.npot", SHIFT, GAIN},
                 {"texact.wrap.2d.mirrored_repeat.linear.rgba8.npot", SHIFT, WRAP},
                 {"texact.wrap.2d.repeat.linear.rgba8.npot", SHIFT, SWAP}};
    for (size_t i = 0; i < TX_COUNT(PAIRS); i++) {
        const tx_diagnosis both = diagnose(PAIRS[i].name, PAIRS[i].first, PAIRS[i].second),
                           one = diagnose(PAIRS[i].name, PAIRS[i].first, (tx_fault){0});
        cr_expect(
            both.fit.fault.kind + both.fit.second.kind == PAIRS[i].first.kind + PAIRS[i].second.kind &&
                (both.fit.fault.kind == PAIRS[i].first.kind || both.fit.fault.kind == PAIRS[i].second.kind) &&
                strstr(both.text, "; and also "),
            "pair %zu: %s", i, both.text);
        cr_expect(one.fit.fault.kind == PAIRS[i].first.kind && !one.fit.second.kind, "pair %zu: %s", i,
                  one.text);
    }
}

/* It is wrong when a case has some traits. */
static tx_status run_with_fault(void *needs, const tx_case *test, tx_outcome *out, tx_error *error)
{
    tx_traits traits;
    tx_traits_of(test, &traits);
    const tx_model model = tx_model_with_fault(
        TX_API_VULKAN,
        &(const tx_fault){.kind = tx_traits_match(&traits, needs) ? TX_FAULT_DRAWS_NOTHING : 0});
    return tx_model_run(&model, test, out, error);
}

static void needs_are(const char *name, char *planted, const char *said)
{
    const tx_runner device = {run_with_fault, planted,
                              tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits};
    tx_case test = case_named(name);
    tx_causes causes = {0};
    tx_cause *cause;
    SUCCEEDS(tx_causes_trace(&causes, &device, &test, TX_FAIL, &cause, &problem));
    cr_assert(strstr(cause->text, said), "%s", cause->text);
    cr_assert_eq(tx_causes_match(&causes, &test, TX_FAIL), cause);
    tx_causes_destroy(&causes);
    tx_case_destroy(&test);
}

Test(diagnosis, experiments_name_a_needed_default_and_every_value_that_fails)
{
    needs_are("texact.wrap.2d.repeat.linear.rgba8.npot", "wrap=repeat npot",
              "it needs only: npot wrap=repeat;");
    needs_are("texact.lod.2d.explicit.everything.mip_linear.rgba8", "mip=nearest|linear lod_bias",
              "it needs only: mip=nearest|linear lod_bias;");
}

static tx_case one_lookup_of(const char *name, const tx_runner *device)
{
    tx_case test = case_named(name);
    tx_trial trial;
    SUCCEEDS(tx_trial_run(device, &test, &trial, &problem));
    cr_assert_eq(trial.judgement.verdict, TX_FAIL, "%s", name);
    test.lookups[0] = test.lookups[trial.judgement.worst.index];
    test.lookup_count = 1;
    test.columns = 1;
    tx_trial_destroy(&trial);
    return test;
}

Test(diagnosis, one_pixel_claims_no_share_until_other_lookups_bear_it_out)
{
    const tx_model model = tx_model_with_fault(
        TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_SHIFT, .which = 1, .amount = 0.3});
    const tx_runner device = tx_model_runner(&model);
    tx_case test = one_lookup_of("texact.mip_wrap.2d.mirrored_repeat.rgba32f.npot", &device);
    tx_trial trial;
    tx_diagnosis found;
    SUCCEEDS(tx_trial_run(&device, &test, &trial, &problem));
    SUCCEEDS(tx_diagnose(&trial.evidence, &trial.judgement, &found, &problem));
    cr_assert(tx_diagnosis_share(&found) == 0 && !found.fit.second.kind, "%s", found.text);
    SUCCEEDS(tx_confirm_diagnosis(&device, &test, &trial.judgement, &found, &problem));
    cr_assert(strstr(found.text, "v is 0.3 texel too high") && found.confirmed > 50, "%s", found.text);
    cr_assert(tx_diagnosis_share(&found) == 1);
    tx_trial_destroy(&trial);
    tx_case_destroy(&test);
}

/* It swaps red and blue in a case of one lookup, and gives nonsense in any other. */
static tx_status run_deceitfully(void *unused, const tx_case *test, tx_outcome *out, tx_error *error)
{
    (void)unused;
    const tx_model model = tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_RED_BLUE});
    TX_TRY(tx_model_run(&model, test, out, error));
    for (size_t i = 0; i < test->lookup_count && test->lookup_count > 1; i++)
        out->image.pixels[i][1] = (float)(i % 7) + 5;
    return TX_OK;
}

Test(diagnosis, a_cause_that_other_lookups_speak_against_is_dropped)
{
    const tx_runner device = {run_deceitfully, NULL,
                              tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits};
    const tx_model honest = tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){.kind = TX_FAULT_RED_BLUE});
    const tx_runner swapping = tx_model_runner(&honest);
    tx_case test = one_lookup_of("texact.wrap.2d.repeat.linear.rgba8.npot", &swapping);
    tx_trial trial;
    tx_diagnosis found;
    SUCCEEDS(tx_trial_run(&device, &test, &trial, &problem));
    SUCCEEDS(tx_diagnose(&trial.evidence, &trial.judgement, &found, &problem));
    cr_assert(strstr(found.text, "red and blue are swapped"), "%s", found.text);
    SUCCEEDS(tx_confirm_diagnosis(&device, &test, &trial.judgement, &found, &problem));
    cr_assert_str_eq(found.text, "unexplained");
    tx_trial_destroy(&trial);
    tx_case_destroy(&test);
}

Test(diagnosis, a_failure_says_what_is_right)
{
    const struct {
        const char *name;
        tx_fault fault;
        const char *said;
    } ROWS[] = {{"texact.mip_wrap.2d.mirrored_repeat.rgba32f.npot",
                 {TX_FAULT_LEVELS_LOST, 0, 2, 1, 7},
                 "are wrong, and levels 0 and 1 are right"},
                {"texact.upload.rectangles.2d_array.rgba8",
                 {TX_FAULT_SLICES_LOST, 0, 1, 0, 7},
                 "layer 1 is wrong, and layer 0 is right"},
                {"texact.wrap.2d.repeat.linear.rgba8.npot",
                 {.kind = TX_FAULT_RED_BLUE},
                 "red and blue are wrong, and green and alpha are right"}};
    for (size_t i = 0; i < TX_COUNT(ROWS); i++) {
        const tx_diagnosis found = diagnose(ROWS[i].name, ROWS[i].fault, (tx_fault){0});
        cr_expect(strstr(found.scope, ROWS[i].said), "row %zu: %s", i, found.scope);
    }
}

/* It has PoCL's border bug, and spoils any case with the traits that it is given. */
static tx_status run_with_two_bugs(void *needs, const tx_case *test, tx_outcome *out, tx_error *error)
{
    tx_traits traits;
    tx_traits_of(test, &traits);
    const bool lacks_alpha = tx_traits_match(&traits, "no_alpha");
    const tx_model model = tx_model_with_fault(
        TX_API_VULKAN, &(const tx_fault){.kind = lacks_alpha ? TX_FAULT_BORDER : 0, .which = 3});
    TX_TRY(tx_model_run(&model, test, out, error));
    for (size_t i = 0; i < test->lookup_count && tx_traits_match(&traits, needs); i++)
        out->image.pixels[i][0] = 12345;
    return TX_OK;
}

Test(diagnosis, a_known_bug_claims_only_its_own_failures)
{
    const struct {
        char *other_bug;
        size_t blamed;
    } ROWS[] = {{"cube", 1},
                {"filter=linear", 0},
                {"wrap=clamp_to_border filter=linear", 0},
                {"format=r32f filter=linear", 0}};
    tx_case test = case_named("texact.border.2d.opaque_black.linear.r32f");
    for (size_t i = 0; i < TX_COUNT(ROWS); i++) {
        const tx_runner device = {run_with_two_bugs, ROWS[i].other_bug,
                                  tx_model_with_fault(TX_API_VULKAN, &(const tx_fault){0}).limits};
        tx_known_bugs bugs = {0};
        tx_known_bug found[TX_MAX_KNOWN_BUGS];
        tx_causes causes = {.bugs = &bugs};
        tx_cause *cause;
        size_t count;
        SUCCEEDS(tx_known_bugs_match(&bugs, &device, &test, TX_FAIL, found, &count, &problem));
        cr_assert_eq(count, 1, "row %zu", i);
        SUCCEEDS(tx_blame_known_bugs(&bugs, &device, &test, TX_FAIL, found, &count, NULL, &problem));
        cr_expect_eq(count, ROWS[i].blamed, "row %zu", i);
        SUCCEEDS(tx_causes_trace(&causes, &device, &test, TX_FAIL, &cause, &problem));
        cr_expect(ROWS[i].blamed ? !cause : cause && strstr(cause->text, "linear"), "row %zu", i);
        tx_causes_destroy(&causes);
        tx_known_bugs_destroy(&bugs);
    }
    tx_case_destroy(&test);
}

Test(diagnosis, each_known_bug_names_a_rule)
{
    json_t *index = json_loads(tx_embedded_find(tx_bug_files, "index.json")->data, 0, NULL);
    cr_assert(json_array_size(index) > 0 && json_array_size(index) <= TX_MAX_KNOWN_BUGS);
    for (size_t i = 0; i < json_array_size(index); i++)
        cr_expect(tx_clause_about(json_string_value(json_object_get(json_array_get(index, i), "rule"))) <
                      TX_CLAUSE_COUNT,
                  "bug %zu", i);
    json_decref(index);
}
