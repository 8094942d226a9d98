#include "conformance/selftest/selftest.h"
#include "conformance/diagnosis/confirm.h"
#include "conformance/diagnosis/hypotheses.h"
#include "util/os/libc.h"
#include "util/os/threads.h"
#include "util/parallel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CASES_DIAGNOSED 3

/* The core set, built once, in an order that mixes the groups. */
typedef struct core_set {
    tx_case *cases;
    size_t count;
} core_set;

static void core_destroy(const core_set *const core)
{
    for (size_t i = 0; i < core->count; i++)
        tx_case_destroy(&core->cases[i]);
    free(core->cases);
}

static tx_status core_create(const tx_catalogue *const catalogue, core_set *const core, tx_error *const error)
{
    const size_t stride = 104729; /* a prime above the catalogue's size, so that each entry comes up once */
    size_t total = 1;
    for (size_t i = 0; i < catalogue->count; i++)
        total += catalogue->entries[i].core;
    *core = (core_set){calloc(total, sizeof *core->cases), 0};
    if (!core->cases)
        return TX_OUT_OF_MEMORY(error);
    for (size_t i = 0; i < catalogue->count; i++) {
        const tx_entry *const entry = &catalogue->entries[i * stride % catalogue->count];
        if (entry->core)
            TX_TRY(tx_entry_build(entry, &core->cases[core->count++], error));
    }
    return TX_OK;
}

/* Leaves the outcome for the caller to destroy. A case that the model cannot run is not outside. */
static tx_status try_model(const tx_model *const model, const tx_case *const test, const tx_profile profile,
                           tx_outcome *const outcome, bool *const outside, tx_error *const error)
{
    *outside = false;
    const tx_status status = tx_model_run(model, test, outcome, error);
    if (status != TX_OK)
        return status == TX_UNSUPPORTED ? TX_OK : status;
    return tx_judge_any_outside(
        &(const tx_evidence){.test = test, .outcome = outcome, .limits = model->limits}, profile, outside,
        error);
}

typedef struct legal_job {
    const tx_catalogue *catalogue;
    bool core_only;
    tx_alarm_tally *tallies;
    tx_mutex lock;
} legal_job;

/* A model of OpenCL meets only what that API can ask for. */
static bool can_run(const tx_model *const model, const tx_case *const test)
{
    if (model->limits.api != TX_API_OPENCL)
        return true;
    return test->kind == TX_CASE_LOOKUP && !tx_texture_is_cube(test->map.texture->type) &&
           !(tx_case_features(test) &
             (TX_FEATURE_COMPRESSION | TX_FEATURE_DEPTH_TEXTURES | TX_FEATURE_SWIZZLE)) &&
           test->map.sampler.max_anisotropy == 1 && test->read.operation <= TX_OP_FETCH;
}

static tx_status try_legal_models(void *const context, const size_t index, tx_error *const error)
{
    legal_job *const job = context;
    const tx_entry *const entry = &job->catalogue->entries[index];
    tx_case test;
    if (job->core_only && !entry->core)
        return TX_OK;
    tx_status status = tx_entry_build(entry, &test, error);
    for (size_t m = 0; m < tx_legal_model_count && status == TX_OK; m++) {
        tx_outcome outcome = {0};
        bool outside = false;
        if (can_run(&tx_legal_models[m], &test))
            status = try_model(&tx_legal_models[m], &test, TX_PROFILE_LEGAL, &outcome, &outside, error);
        tx_alarm_tally *const tally = &job->tallies[m];
        tx_mutex_lock(&job->lock);
        tally->judged += outcome.image.pixels != NULL;
        if (outside && (tally->alarms++ == 0 || strcmp(test.name, tally->first_alarm) < 0))
            memcpy(tally->first_alarm, test.name, sizeof test.name);
        tx_mutex_unlock(&job->lock);
        tx_image_destroy(&outcome.image);
    }
    tx_case_destroy(&test);
    return status;
}

tx_status tx_selftest_legal(const tx_catalogue *const catalogue, const bool core_only, const int32_t threads,
                            tx_alarm_tally *const tallies, tx_error *const error)
{
    legal_job job = {catalogue, core_only, tallies, TX_MUTEX_INIT};
    return tx_parallel_for(threads, catalogue->count, try_legal_models, &job, error);
}

static tx_status diagnose(const tx_model *const model, const tx_case *const test,
                          const tx_outcome *const outcome, tx_diagnosis *const out, tx_error *const error)
{
    tx_image exact;
    tx_judgement judgement;
    TX_TRY(tx_case_exact(test, 1, &exact, error));
    const tx_evidence evidence = {.test = test, .exact = &exact, .outcome = outcome, .limits = model->limits};
    tx_status status = tx_judge_evidence(&evidence, &judgement, error);
    if (status == TX_OK)
        status = tx_diagnose(&evidence, &judgement, out, error);
    const tx_runner device = tx_model_runner(model);
    if (status == TX_OK && tx_diagnosis_needs_device(out, judgement.verdict))
        status = tx_confirm_diagnosis(&device, test, &judgement, out, error);
    tx_judgement_destroy(&judgement);
    tx_image_destroy(&exact);
    return status;
}

/* A case with one axis, or one filter in play, cannot tell that one from all of them. */
static bool same_cause(const tx_fault *const planted, const tx_fault *const found, const tx_case *const test)
{
    char texts[2][TX_FAULT_TEXT_SIZE];
    tx_fault_describe(planted, test, texts[0], sizeof texts[0]);
    tx_fault_describe(found, test, texts[1], sizeof texts[1]);
    if (strcmp(texts[0], texts[1]) == 0)
        return true;
    const bool which =
        planted->which == found->which || planted->which == TX_EVERY || found->which == TX_EVERY;

    const double slack = tx_fault_is_tunable(planted) ? 0.25 * tx_fault_severity(planted) : 0;
    return planted->kind == found->kind && which && planted->from == found->from &&
           planted->to == found->to && fabs(planted->amount - found->amount) <= slack;
}

static void count_naming(const tx_fault *const planted, const tx_case *const test,
                         const tx_diagnosis *const diagnosis, tx_catch *const result)
{
    const tx_fault_fit *const fit = &diagnosis->fit;
    bool named = same_cause(planted, &fit->fault, test);
    for (size_t i = 0; i < fit->rival_count; i++)
        named = named || same_cause(planted, &fit->rivals[i], test);
    const tx_naming naming = !fit->fault.kind             ? TX_NOT_NAMED
                             : !named || fit->second.kind ? TX_NAMED_WRONG
                             : fit->rival_count           ? TX_NAMED_IN_TIE
                                                          : TX_NAMED_RIGHT;
    result->namings[naming]++;
    if (naming < result->worst)
        return;
    result->worst = naming;
    result->diagnosis = *diagnosis;
    memcpy(result->worst_case, test->name, sizeof test->name);
}

typedef struct fault_job {
    core_set core;
    tx_catch *catches;
    tx_sensitivity *rows;
} fault_job;

tx_profile tx_catching_profile(const tx_planted_fault *const planted, const bool gl)
{
    return planted->illegality < (gl ? TX_ILLEGAL_IN_VULKAN : TX_IMPRECISE) ? TX_PROFILE_LEGAL
                                                                            : TX_PROFILE_STRICT;
}

static tx_status catch_fault(void *const context, const size_t index, tx_error *const error)
{
    const fault_job *const job = context;
    const bool gl = index % 2;
    const tx_planted_fault *const planted = &tx_planted_faults[index / 2];
    const tx_model model = tx_model_with_fault(gl ? TX_API_GL : TX_API_VULKAN, &planted->fault);
    tx_catch *const result = &job->catches[index / 2];
    size_t found = 0;
    for (size_t i = 0; i < job->core.count && found < (gl ? 1 : CASES_DIAGNOSED); i++) {
        const tx_case *const test = &job->core.cases[i];
        if (!tx_fault_applies(&planted->fault, test))
            continue;
        tx_outcome outcome;
        bool outside;
        tx_status status =
            try_model(&model, test, tx_catching_profile(planted, gl), &outcome, &outside, error);
        if (outside && found == 0)
            memcpy(result->by_case[gl], test->name, sizeof test->name);
        tx_diagnosis diagnosis;
        if (outside && !gl && status == TX_OK)
            status = diagnose(&model, test, &outcome, &diagnosis, error);
        if (outside && !gl && status == TX_OK)
            count_naming(&planted->fault, test, &diagnosis, result);
        found += outside;
        tx_image_destroy(&outcome.image);
        TX_TRY(status);
    }
    return TX_OK;
}

tx_status tx_selftest_faults(const tx_catalogue *const catalogue, const int32_t threads,
                             tx_catch *const catches, tx_error *const error)
{
    fault_job job = {.catches = catches};
    tx_status status = core_create(catalogue, &job.core, error);
    if (status == TX_OK)
        status = tx_parallel_for(threads, 2 * tx_planted_fault_count, catch_fault, &job, error);
    core_destroy(&job.core);
    return status;
}

/* Amounts run from mild to gross. Each is tried on the core cases that suit it, so the figure errs high. */
static const struct sweep {
    const char *what, *cases;
    tx_fault_kind kind;
    int32_t which;
    double amounts[12];
} SWEEPS[TX_SENSITIVITY_ROWS] = {
    {"explicit LOD bias, levels",
     "*.lod.2d.explicit.plain.mip_linear.*",
     TX_FAULT_LOD_OFFSET,
     TX_EVERY,
     {0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.08, 0.1, 0.125}},
    {"gradient LOD too high, levels",
     "*.lod.2d.gradient.*",
     TX_FAULT_LOD_OFFSET,
     1,
     {0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.3, 0.5, 0.55, 0.6, 0.65, 0.75}},
    {"gradient LOD too low, levels",
     "*.lod.2d.gradient.*",
     TX_FAULT_LOD_OFFSET,
     1,
     {-0.005, -0.01, -0.02, -0.03, -0.05, -0.08, -0.1, -0.125, -0.25}},
    {"coordinate shift, texels",
     "*.wrap.2d.repeat.linear.*",
     TX_FAULT_SHIFT,
     TX_EVERY,
     {0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.07, 0.1, 0.125}},
    {"weight precision, bits", "*.weights.*", TX_FAULT_WEIGHT_BITS, TX_EVERY, {8, 7, 6, 5, 4, 3, 2}},
    {"colour error, 8-bit codes",
     "*.format.2d.rgba8.*",
     TX_FAULT_COLOR_OFFSET,
     TX_EVERY,
     {0.01, 0.1, 0.25, 0.5, 0.6, 1, 2, 3}},
};

static bool near_multiple(const double x, const double step, const double tolerance)
{
    return fabs(remainder(x, step)) < tolerance;
}

/* A lookup on a whole level or a texel's centre is exact at any precision, so the smallest fault shows there.
 * That says nothing of the rest, and the figures are taken without such lookups. */
static void drop_exact_lookups(tx_case *const test)
{
    const int32_t *const size = test->map.texture->levels[0].size;
    const bool mipmapped = test->map.sampler.mip != TX_MIP_NONE;
    size_t kept = 0;
    for (const tx_lookup *lookup = test->lookups; lookup < test->lookups + test->lookup_count; lookup++) {
        const bool exact = mipmapped ? !lookup->has_gradients && near_multiple(lookup->lod, 1, 0.125)
                                     : near_multiple((double)lookup->coord[0] * size[0], 0.5, 0.125) ||
                                           near_multiple((double)lookup->coord[1] * size[1], 0.5, 0.125);
        if (!exact)
            test->lookups[kept++] = *lookup;
    }
    test->lookup_count = kept ? kept : test->lookup_count;
    test->columns = (int32_t)test->lookup_count;
}

static tx_status sweep_amounts(void *const context, const size_t index, tx_error *const error)
{
    const fault_job *const job = context;
    const struct sweep *const sweep = &SWEEPS[index / 3];
    double *const caught = &job->rows[index / 3].caught[index % 3];
    *caught = NAN;
    for (size_t step = 0; step < TX_COUNT(sweep->amounts) && sweep->amounts[step] != 0 && isnan(*caught);
         step++) {
        const tx_model model = tx_model_with_fault(
            index % 3 == 2 ? TX_API_GL : TX_API_VULKAN,
            &(const tx_fault){.kind = sweep->kind, .which = sweep->which, .amount = sweep->amounts[step]});
        for (size_t i = 0; i < job->core.count && isnan(*caught); i++) {
            if (fnmatch(sweep->cases, job->core.cases[i].name, 0) != 0)
                continue;
            tx_outcome outcome;
            bool outside;
            const tx_status status =
                try_model(&model, &job->core.cases[i], index % 3 ? TX_PROFILE_LEGAL : TX_PROFILE_STRICT,
                          &outcome, &outside, error);
            tx_image_destroy(&outcome.image);
            TX_TRY(status);
            if (outside)
                *caught = sweep->amounts[step];
        }
    }
    return TX_OK;
}

tx_status tx_selftest_sensitivity(const tx_catalogue *const catalogue, const int32_t threads,
                                  tx_sensitivity rows[TX_SENSITIVITY_ROWS], tx_error *const error)
{
    fault_job job = {.rows = rows};
    for (size_t i = 0; i < TX_SENSITIVITY_ROWS; i++)
        rows[i].what = SWEEPS[i].what;
    tx_status status = core_create(catalogue, &job.core, error);
    for (size_t i = 0; i < job.core.count && status == TX_OK; i++)
        if (job.core.cases[i].kind == TX_CASE_LOOKUP)
            drop_exact_lookups(&job.core.cases[i]);
    if (status == TX_OK)
        status = tx_parallel_for(threads, (size_t)3 * TX_SENSITIVITY_ROWS, sweep_amounts, &job, error);
    core_destroy(&job.core);
    return status;
}
