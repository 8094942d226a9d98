#include "reports/results/accuracy_json.h"
#include "reports/results/compare.h"
#include "reports/text/escape.h"

#include <string.h>

/* Devices pair up by id. Two runs of one device each pair up whatever their ids. */
static size_t counterpart(const tx_results *const from, const size_t device, const tx_results *const to)
{
    if (tx_results_device_count(from) == 1 && tx_results_device_count(to) == 1)
        return 0;
    return tx_results_device_index(to, tx_text_at(tx_results_device(from, device), "id"));
}

static void print_subject(FILE *const stream, const tx_results *const results, const tx_result *const result)
{
    tx_print_plain(stream, tx_text_at(tx_results_device(results, result->device), "id"));
    fputc(' ', stream);
    tx_print_plain(stream, result->name);
    fputs(": ", stream);
}

static void print_change_of(FILE *const stream, const char *const what, const char *const before,
                            const char *const after)
{
    if (strcmp(before, after) == 0)
        return;
    fprintf(stream, "note: %s was ", what);
    tx_print_plain(stream, before);
    fputs(", and is now ", stream);
    tx_print_plain(stream, after);
    fputc('\n', stream);
}

static bool print_change(FILE *const stream, const tx_results *const after, const tx_result *const old,
                         const tx_result *const new)
{
    if (old && old->verdict == new->verdict &&strcmp(old->digest, new->digest) == 0 &&
        old->max_ulp == new->max_ulp && old->pixels_differing == new->pixels_differing)
        return false;
    print_subject(stream, after, new);
    if (!old)
        fprintf(stream, "added, %s", tx_verdict_names[new->verdict]);
    else if (old->verdict != new->verdict)
        fprintf(stream, "%s -> %s", tx_verdict_names[old->verdict], tx_verdict_names[new->verdict]);
    else
        fprintf(stream, "still %s, but its bits changed", tx_verdict_names[new->verdict]);
    if (old && *old->digest && *new->digest)
        fprintf(stream, "; max ULP %.0f -> %.0f, pixels differing %.0f -> %.0f", old->max_ulp, new->max_ulp,
                old->pixels_differing, new->pixels_differing);
    if (*new->cause)
        fputs("; ", stream);
    tx_print_plain(stream, new->cause);
    fputc('\n', stream);
    return true;
}

static void print_accuracy_changes(FILE *const stream, const tx_results *const before,
                                   const tx_results *const after, const size_t device)
{
    json_t *const old = tx_device_accuracy(before, counterpart(after, device, before)),
                  *const new = tx_device_accuracy(after, device);
    for (tx_measure measure = 0; measure < TX_MEASURE_COUNT; measure++) {
        const double from = tx_accuracy_figure(old, measure, "p99"),
                     to = tx_accuracy_figure(new, measure, "p99");
        if (from < to || from > to)
            fprintf(stream, "note: 99%% of %s errors were within %.3g %s, and are now within %.3g\n",
                    tx_measures[measure].name, from, tx_measures[measure].unit, to);
    }
    json_decref(old);
    json_decref(new);
}

size_t tx_results_diff(FILE *const stream, const tx_results *const before, const tx_results *const after)
{
    size_t changes = 0;
    print_change_of(stream, "the goldens' manifest", tx_text_at(before->header, "manifest"),
                    tx_text_at(after->header, "manifest"));
    for (size_t device = 0; device < tx_results_device_count(after); device++) {
        const json_t *const old = tx_results_device(before, counterpart(after, device, before)),
                            *const new = tx_results_device(after, device);
        if (old)
            print_change_of(stream, "the device", tx_text_at(old, "id"), tx_text_at(new, "id"));
        if (old)
            print_change_of(stream, "the driver", tx_text_at(old, "driver"), tx_text_at(new, "driver"));
        print_accuracy_changes(stream, before, after, device);
    }
    for (const tx_result *new = after->items; new < after->items + after->count; new ++)
        changes += print_change(
            stream, after, tx_results_find(before, new->name, counterpart(after, new->device, before)), new);
    for (const tx_result *old = before->items; old < before->items + before->count; old++) {
        if (tx_results_find(after, old->name, counterpart(before, old->device, after)))
            continue;
        print_subject(stream, before, old);
        fprintf(stream, "removed, was %s\n", tx_verdict_names[old->verdict]);
        changes++;
    }
    return changes;
}
