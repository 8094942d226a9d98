#include "reports/text/accuracy_text.h"

#include "reports/text/escape.h"

#include <string.h>

/* So many fit a terminal. */
#define MEASURES_IN_ROW 6

static void print_heading(FILE *const stream, const tx_measure first, const tx_measure end, const int width)
{
    fprintf(stream, "%-*s", width, "");
    for (tx_measure measure = first; measure < end; measure++)
        fprintf(stream, " %7s", tx_measures[measure].heading);
    fprintf(stream, "\n%-*s", width, "");
    for (tx_measure measure = first; measure < end; measure++)
        fprintf(stream, " %7s", tx_measures[measure].short_unit);
    fputc('\n', stream);
}

static void print_row(FILE *const stream, const json_t *const accuracy, const tx_measure first,
                      const tx_measure end)
{
    for (tx_measure measure = first; measure < end; measure++) {
        const double figure = tx_accuracy_figure(accuracy, measure, "p99");
        if (isnan(figure))
            fprintf(stream, " %7s", "-");
        else
            fprintf(stream, figure >= 10 && figure < 1e7 ? " %7.0f" : " %7.2g", figure);
    }
    fputc('\n', stream);
}

void tx_accuracy_print(FILE *const stream, const tx_results *const results, const int width)
{
    json_t *const devices = json_array();
    size_t figures = 0;
    for (size_t device = 0; device < tx_results_device_count(results); device++) {
        json_array_append_new(devices, tx_device_accuracy(results, device));
        figures += json_object_size(json_array_get(devices, device));
    }
    if (figures)
        fprintf(stream, "\nError that 99%% of values stay within, %s:\n",
                tx_accuracy_is_comparable(results) ? "in the fixed experiment"
                                                   : "by another version's method");
    for (tx_measure first = 0; figures && first < TX_MEASURE_COUNT; first += MEASURES_IN_ROW) {
        const tx_measure end = (tx_measure)tx_imin((int32_t)first + MEASURES_IN_ROW, TX_MEASURE_COUNT);
        print_heading(stream, first, end, width);
        for (size_t device = 0; device < json_array_size(devices); device++) {
            tx_print_row_name(stream, tx_text_at(tx_results_device(results, device), "id"), width);
            print_row(stream, json_array_get(devices, device), first, end);
        }
    }
    json_decref(devices);
}

void tx_accuracy_print_markdown(FILE *const stream, const tx_results *const results, const size_t device,
                                const char *const label)
{
    static const char *const KEYS[] = {"median", "p99", "max", "mean", "count", "strict", "legal"};
    json_t *const accuracy = tx_device_accuracy(results, device), *const reasons =
                                                                      tx_device_unmeasured(results, device);
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++) {
        fputs("| ", stream);
        tx_print_markdown(stream, label);
        fprintf(stream, " | `%s` | %s", tx_measures[measure].name, tx_measures[measure].unit);
        for (size_t i = 0; i < TX_COUNT(KEYS); i++) {
            const double figure = tx_accuracy_figure(accuracy, measure, KEYS[i]);
            fprintf(stream,
                    isnan(figure)                   ? " | -"
                    : strcmp(KEYS[i], "count") == 0 ? " | %.0f"
                                                    : " | %.3g",
                    figure);
        }
        const char *const reason = tx_text_at(reasons, tx_measures[measure].name);
        fputs(*reason                              ? " | not measured: "
              : tx_accuracy_is_comparable(results) ? " |"
                                                   : " | not comparable: from another version of texact",
              stream);
        tx_print_markdown(stream, reason);
        fputs(" |\n", stream);
    }
    json_decref(accuracy);
    json_decref(reasons);
}
