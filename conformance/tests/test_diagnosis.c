#include "conformance/diagnosis/causes.h"
#include "conformance/diagnosis/diagnosis.h"
#include "conformance/tests/support/scratch.h"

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
        cr_expect(both.fault.kind + both.second.kind == PAIRS[i].first.kind + PAIRS[i].second.kind &&
                      (both.fault.kind == PAIRS[i].first.kind || both.fault.kind == PAIRS[i].second.kind) &&
                      strstr(both.text, "; and also "),
                  "pair %zu: %s", i, both.text);
        cr_expect(one.fault.kind == PAIRS[i].first.kind && !one.second.kind, "pair %zu: %s", i, one.text);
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
