#include "reports/results/accuracy_json.h"

#include "conformance/files/json/json_out.h"

#include <string.h>

static json_t *figures_json(const tx_measure measure, const tx_distribution *const errors)
{
    return json_pack("{s:s, s:o, s:o, s:o, s:o, s:I, s:I}", "unit", tx_measures[measure].unit, "median",
                     tx_json_number(tx_distribution_quantile(errors, 0.5)), "p99",
                     tx_json_number(tx_distribution_quantile(errors, 0.99)), "max",
                     tx_json_number(errors->max), "mean", tx_json_number(errors->sum / (double)errors->count),
                     "count", (json_int_t)errors->count, "set_apart", (json_int_t)errors->set_apart);
}

void tx_json_set_accuracy(json_t *const record, const tx_accuracy *const accuracy)
{
    if (!accuracy->errors.count)
        return;
    json_t *const figures = figures_json(accuracy->measure, &accuracy->errors), *const bins = json_array();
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
static void add_stored(tx_distribution *const sum, const json_t *const figures)
{
    const json_t *const bins = json_object_get(figures, "bins");
    uint64_t count = 0;
    for (size_t i = 0; i + 1 < json_array_size(bins); i += 2) {
        const uint32_t members = (uint32_t)json_integer_value(json_array_get(bins, i + 1));
        sum->bins[(uint64_t)json_integer_value(json_array_get(bins, i)) % TX_DISTRIBUTION_BINS] += members;
        count += members;
    }
    sum->count += count;
    sum->set_apart += (uint32_t)json_integer_value(json_object_get(figures, "set_apart"));
    sum->sum += (double)count * json_number_value(json_object_get(figures, "mean"));
    sum->max = tx_max(sum->max, json_number_value(json_object_get(figures, "max")));
}

json_t *tx_device_accuracy(const tx_results *const results, const size_t device)
{
    tx_distribution sums[TX_MEASURE_COUNT] = {0};
    for (size_t i = 0; i < results->count; i++) {
        const tx_result *const result = &results->items[i];
        json_t *const record = result->device == device && strstr(result->json, "\"accuracy\"")
                                   ? tx_result_record(result)
                                   : NULL;
        for (tx_measure measure = 0; measure < TX_MEASURE_COUNT && record; measure++)
            add_stored(&sums[measure],
                       json_object_get(json_object_get(record, "accuracy"), tx_measures[measure].name));
        json_decref(record);
    }
    json_t *const accuracy = json_object();
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++)
        if (sums[measure].count)
            json_object_set_new(accuracy, tx_measures[measure].name, figures_json(measure, &sums[measure]));
    return accuracy;
}

double tx_accuracy_figure(const json_t *const accuracy, const tx_measure measure, const char *const key)
{
    const json_t *const figure = json_object_get(json_object_get(accuracy, tx_measures[measure].name), key);
    return json_is_number(figure) ? json_number_value(figure) : NAN;
}
