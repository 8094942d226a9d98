#include "reports/text/accuracy_text.h"

#include "reports/text/escape.h"

static void print_heading(FILE *const stream, const int width)
{
    fprintf(stream, "\nError that 99%% of values stay within, in the cases that do not fail:\n%-*s", width,
            "");
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++)
        fprintf(stream, " %7s", tx_measures[measure].heading);
    fprintf(stream, "\n%-*s", width, "");
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++)
        fprintf(stream, " %7s", tx_measures[measure].short_unit);
    fputc('\n', stream);
}

static void print_row(FILE *const stream, const json_t *const accuracy)
{
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++) {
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
    size_t rows = 0;
    for (size_t device = 0; device < tx_results_device_count(results); device++) {
        json_t *const accuracy = tx_device_accuracy(results, device);
        if (json_object_size(accuracy)) {
            if (rows++ == 0)
                print_heading(stream, width);
            tx_print_row_name(stream, tx_text_at(tx_results_device(results, device), "id"), width);
            print_row(stream, accuracy);
        }
        json_decref(accuracy);
    }
}

void tx_accuracy_print_markdown(FILE *const stream, const tx_results *const results, const size_t device,
                                const char *const label)
{
    static const char *const KEYS[] = {"median", "p99", "max", "mean"};
    json_t *const accuracy = tx_device_accuracy(results, device);
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++) {
        const double count = tx_accuracy_figure(accuracy, measure, "count");
        if (isnan(count))
            continue;
        fputs("| ", stream);
        tx_print_markdown(stream, label);
        fprintf(stream, " | `%s` | %s", tx_measures[measure].name, tx_measures[measure].unit);
        for (size_t i = 0; i < TX_COUNT(KEYS); i++)
            fprintf(stream, " | %.3g", tx_accuracy_figure(accuracy, measure, KEYS[i]));
        fprintf(stream, " | %.0f |\n", count);
    }
    json_decref(accuracy);
}
