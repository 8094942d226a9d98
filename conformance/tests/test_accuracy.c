#include "conformance/diagnosis/reduce.h"
#include "conformance/judge/accuracy.h"
#include "conformance/tests/support/scratch.h"

#include <fnmatch.h>

SCRATCH_SUITE(accuracy);

#define GENEROUS_LIMITS                                                             \
    {                                                                               \
        .api = TX_API_VULKAN, .subtexel_bits = 4, .mip_bits = 4, .subpixel_bits = 8 \
    }

/* Over the cases that match. */
static tx_distribution errors_of(const tx_model *model, const char *glob, tx_measure measure)
{
    tx_distribution sum = {0};
    const tx_catalogue *all = the_catalogue();
    for (const tx_entry *entry = all->entries; entry < all->entries + all->count; entry++) {
        if (fnmatch(glob, entry->name, 0) != 0)
            continue;
        tx_case test = case_named(entry->name);
        tx_trial trial;
        tx_accuracy accuracy;
        const tx_runner runner = tx_model_runner(model);
        SUCCEEDS(tx_trial_run(&runner, &test, &trial, &problem));
        SUCCEEDS(tx_accuracy_measure(&trial.evidence, &trial.judgement, &accuracy, &problem));
        if (accuracy.measure == measure) {
            for (int bin = 0; bin < TX_DISTRIBUTION_BINS; bin++)
                sum.bins[bin] += accuracy.errors.bins[bin];
            sum.count += accuracy.errors.count;
            sum.sum += accuracy.errors.sum;
            sum.max = fmax(sum.max, accuracy.errors.max);
        }
        tx_trial_destroy(&trial);
        tx_case_destroy(&test);
    }
    return sum;
}

Test(accuracy, devices_rank_in_their_known_order)
{
    const tx_filter_path paths[] = {
        {.arithmetic = TX_ARITHMETIC_EXACT},
        {.arithmetic = TX_ARITHMETIC_FLOAT, .float_position = true, .reciprocal = true},
        {.weights = {8, TX_ROUND_NEAREST}},
        {.weights = {6, TX_ROUND_NEAREST}},
        {.weights = {4, TX_ROUND_NEAREST}}};
    for (tx_measure measure = TX_MEASURE_FILTER_UNORM8; measure <= TX_MEASURE_FILTER_FLOAT32; measure++) {
        double before = -1;
        for (size_t i = 0; i < TX_COUNT(paths); i++) {
            const tx_distribution errors =
                errors_of(&(const tx_model){.limits = GENEROUS_LIMITS, .path = paths[i]},
                          "texact.wrap.2d.*repeat.linear.rgba*pot", measure);
            cr_assert_gt(errors.count, 500);
            cr_assert_gt(tx_distribution_quantile(&errors, 0.99), before, "measure %d, device %zu", measure,
                         i);
            before = tx_distribution_quantile(&errors, 0.99);
        }
    }
}

Test(accuracy, a_planted_error_is_recovered)
{
    const struct {
        tx_fault fault;
        const char *glob;
        tx_measure measure;
    } PLANTED[] = {{{.kind = TX_FAULT_COLOR_OFFSET, .amount = -0.7},
                    "texact.wrap.2d.repeat.linear.rgba8.*",
                    TX_MEASURE_FILTER_UNORM8},
                   {{.kind = TX_FAULT_LOD_OFFSET, .amount = -0.03}, "texact.lod.2d.*", TX_MEASURE_LOD}};
    for (size_t i = 0; i < TX_COUNT(PLANTED); i++) {
        const tx_distribution errors =
            errors_of(&(const tx_model){.limits = GENEROUS_LIMITS, .fault = PLANTED[i].fault},
                      PLANTED[i].glob, PLANTED[i].measure);
        cr_assert_gt(errors.count, 100, "fault %zu", i);
        cr_assert_float_eq(tx_distribution_quantile(&errors, 0.5) / -PLANTED[i].fault.amount, 1, 0.1,
                           "fault %zu", i);
        cr_assert_lt(errors.sum, 0);
    }
}

Test(accuracy, a_failure_gives_no_figures)
{
    const tx_model model = {.limits = GENEROUS_LIMITS,
                            .fault = {.kind = TX_FAULT_COLOR_OFFSET, .amount = 60}};
    cr_assert_eq(errors_of(&model, "texact.wrap.2d.repeat.linear.rgba8.*", TX_MEASURE_FILTER_UNORM8).count,
                 0);
}
