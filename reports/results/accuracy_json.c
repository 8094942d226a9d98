#include "reports/results/accuracy_json.h"

#include "conformance/files/json/json_out.h"

#include <string.h>

static json_t *figures_json(const tx_accuracy *const accuracy)
{
    const tx_distribution *const errors = &accuracy->errors;
    json_t *const figures =
        json_pack("{s:s, s:o, s:o, s:o, s:o, s:I, s:i}", "unit", tx_measures[accuracy->measure].unit,
                  "median", tx_json_number(tx_distribution_quantile(errors, 0.5)), "p99",
                  tx_json_number(tx_distribution_quantile(errors, 0.99)), "max", tx_json_number(errors->max),
                  "mean", tx_json_number(errors->sum / (double)errors->count), "count",
                  (json_int_t)errors->count, "set_apart", 0);
    if (accuracy->legal > 0)
        json_object_update_new(figures, json_pack("{s:o, s:o}", "strict", tx_json_number(accuracy->strict),
                                                  "legal", tx_json_number(accuracy->legal)));
    return figures;
}

void tx_json_set_accuracy(json_t *const record, const tx_accuracy *const accuracy)
{
    if (!accuracy->errors.count)
        return;
    json_t *const figures = figures_json(accuracy), *const bins = json_array();
    for (int bin = 0; bin < TX_DISTRIBUTION_BINS; bin++) {
        if (!accuracy->errors.bins[bin])
            continue;
        json_array_append_new(bins, json_integer(bin));
        json_array_append_new(bins, json_integer((json_int_t)accuracy->errors.bins[bin]));
    }
    json_object_set_new(figures, "bins", bins);
    json_object_set_new(record, "accuracy", json_pack("{s:o}", tx_measures[accuracy->measure].name, figures));
}

/* The file may be anyone's, so nothing in it is trusted to be in range. */
static void add_stored(tx_accuracy *const total, const json_t *const figures)
{
    tx_distribution *const sum = &total->errors;
    const json_t *const bins = json_object_get(figures, "bins");
    uint64_t count = 0;
    for (size_t i = 0; i + 1 < json_array_size(bins); i += 2) {
        const uint32_t members = (uint32_t)json_integer_value(json_array_get(bins, i + 1));
        sum->bins[(uint64_t)json_integer_value(json_array_get(bins, i)) % TX_DISTRIBUTION_BINS] += members;
        count += members;
    }
    sum->count += count;
    total->strict = tx_max(total->strict, json_number_value(json_object_get(figures, "strict")));
    total->legal = tx_max(total->legal, json_number_value(json_object_get(figures, "legal")));
    sum->sum += (double)count * json_number_value(json_object_get(figures, "mean"));
    sum->max = tx_max(sum->max, json_number_value(json_object_get(figures, "max")));
}

bool tx_accuracy_is_comparable(const tx_results *const results)
{
    return json_integer_value(json_object_get(results->header, "experiment")) == TX_EXPERIMENT;
}

typedef struct summed {
    tx_accuracy accuracy;
    size_t cases;
    const tx_result *lacking; /* one of its cases that has no figures */
} summed;

static void sum_device(const tx_results *const results, const size_t device, summed sums[TX_MEASURE_COUNT])
{
    for (const tx_result *result = results->items; result < results->items + results->count; result++) {
        const tx_measure own = tx_measure_of(result->name);
        if (result->device != device || (own == TX_MEASURE_COUNT && !strstr(result->json, "\"accuracy\"")))
            continue;
        json_t *const record = tx_result_record(result);
        for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++) {
            const json_t *const figures =
                json_object_get(json_object_get(record, "accuracy"), tx_measures[measure].name);
            sums[measure].accuracy.measure = measure;
            sums[measure].cases += figures != NULL;
            add_stored(&sums[measure].accuracy, figures);
            if (measure == own && !figures)
                sums[measure].lacking = result;
        }
        json_decref(record);
    }
}

static bool has_figures(const tx_results *const results, const summed *const sum)
{
    return sum->accuracy.errors.count &&
           (!tx_accuracy_is_comparable(results) || sum->cases == tx_measures[sum->accuracy.measure].cases);
}

json_t *tx_device_accuracy(const tx_results *const results, const size_t device)
{
    summed sums[TX_MEASURE_COUNT] = {0};
    sum_device(results, device, sums);
    json_t *const accuracy = json_object();
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++)
        if (has_figures(results, &sums[measure]))
            json_object_set_new(accuracy, tx_measures[measure].name, figures_json(&sums[measure].accuracy));
    return accuracy;
}

static json_t *reason_json(const tx_results *const results, const tx_result *const lacking)
{
    if (!lacking)
        return json_string(tx_accuracy_is_comparable(results) ? "its cases were not all in this run"
                                                              : "the run is from another version of texact");
    if (lacking->verdict == TX_SKIP)
        return json_sprintf("it lacks %s", lacking->cause);
    if (lacking->verdict > TX_FAIL)
        return json_string(lacking->verdict == TX_CRASH ? "it crashed" : "it hung");
    json_t *const record = tx_result_record(lacking);
    const bool ours = json_array_size(json_object_get(json_object_get(record, "stages"), "texact")) > 0;
    json_decref(record);
    return json_string(ours ? "texact's own kernel does this stage"
                            : "its images are in too coarse a format");
}

json_t *tx_device_unmeasured(const tx_results *const results, const size_t device)
{
    summed sums[TX_MEASURE_COUNT] = {0};
    sum_device(results, device, sums);
    json_t *const reasons = json_object();
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++)
        if (!has_figures(results, &sums[measure]))
            json_object_set_new(reasons, tx_measures[measure].name,
                                reason_json(results, sums[measure].lacking));
    return reasons;
}

double tx_accuracy_figure(const json_t *const accuracy, const tx_measure measure, const char *const key)
{
    const json_t *const figure = json_object_get(json_object_get(accuracy, tx_measures[measure].name), key);
    return json_is_number(figure) ? json_number_value(figure) : NAN;
}
