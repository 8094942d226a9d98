#include "reports/results/accuracy_json.h"
#include "reports/results/compare.h"
#include "reports/results/difference.h"
#include "reports/text/escape.h"
#include "util/text/text.h"

#include <stdlib.h>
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

typedef struct change {
    const tx_result *old, *new; /* either may be NULL */
    tx_difference difference;
    double size;
} change;

static bool have_changed(const tx_result *const old, const tx_result *const new)
{
    return !old || old->verdict != new->verdict || strcmp(old->digest, new->digest) != 0 ||
           old->max_ulp != new->max_ulp || old->pixels_differing != new->pixels_differing;
}

/* A case that has died, or has stopped or begun to run, has changed more than any pixel can. */
static change measure_change(const tx_side old, const tx_side new)
{
    change made = {old.result, new.result, .size = -1};
    if (!old.result || !new.result)
        return made;
    made.difference = tx_difference_between(old, new);
    const bool both_drawn = *old.result->digest && *new.result->digest;
    made.size = both_drawn ? made.difference.value : INFINITY;
    return made;
}

static int compare_changes(const void *const left, const void *const right)
{
    const change *const a = left, *const b = right;
    const tx_result *const first = a->new ? a->new : a->old, *const second = b->new ? b->new : b->old;
    if (a->size != b->size)
        return a->size < b->size ? 1 : -1;
    const int order = strcmp(first->name, second->name);
    return order ? order : (first->device > second->device) - (first->device < second->device);
}

static void print_reason(FILE *const stream, const char *const when, const tx_result *const result)
{
    if (!*tx_result_reason(result))
        return;
    fprintf(stream, "; %s: %s", when, result->verdict == TX_SKIP ? "it lacks " : "");
    tx_print_plain(stream, tx_result_reason(result));
}

static void print_change(FILE *const stream, const tx_results *const before, const tx_results *const after,
                         const change *const shown)
{
    const tx_result *const old = shown->old, *const new = shown->new;
    print_subject(stream, new ? after : before, new ? new : old);
    if (!old || !new) {
        fprintf(stream, new ? "added, %s\n" : "removed, was %s\n",
                tx_verdict_names[(new ? new : old)->verdict]);
        return;
    }
    if (old->verdict != new->verdict)
        fprintf(stream, "%s -> %s", tx_verdict_names[old->verdict], tx_verdict_names[new->verdict]);
    else
        fprintf(stream, "still %s, but its bits changed", tx_verdict_names[new->verdict]);
    if (*old->digest && *new->digest && strcmp(old->digest, new->digest) != 0) {
        fputs(old->verdict != new->verdict ? ", changed " : " ", stream);
        tx_difference_print(stream, &shown->difference, new);
    }
    print_reason(stream, "before", old);
    print_reason(stream, "now", new);
    fputc('\n', stream);
}

static void print_environment_changes(FILE *const stream, const tx_results *const before,
                                      const tx_results *const after)
{
    json_t *const old = json_object_get(before->header, "environment"), *const new = json_object_get(
                                                                            after->header, "environment");
    json_t *const both = json_object(), *unused;
    const char *name;
    json_object_update(both, old);
    json_object_update(both, new);
    json_object_foreach(both, name, unused)
    {
        tx_path shown = tx_path_format("%s", name);
        tx_text_sanitise(shown.text);
        print_change_of(stream, shown.text, json_object_get(old, name) ? tx_text_at(old, name) : "unset",
                        json_object_get(new, name) ? tx_text_at(new, name) : "unset");
    }
    json_decref(both);
}

static void print_accuracy_changes(FILE *const stream, const tx_results *const before,
                                   const tx_results *const after, const size_t device)
{
    if (tx_accuracy_is_comparable(before) != tx_accuracy_is_comparable(after)) {
        if (device == 0)
            fputs("note: the figures of accuracy are from different versions of texact, and are not "
                  "comparable\n",
                  stream);
        return;
    }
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

static void print_notes(FILE *const stream, const tx_results *const before, const tx_results *const after)
{
    print_environment_changes(stream, before, after);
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
}

tx_status tx_runs_diff(FILE *const stream, const tx_stored_run *const first,
                       const tx_stored_run *const second, size_t *const count, tx_error *const error)
{
    const tx_results *const before = &first->results, *const after = &second->results;
    change *const changes = calloc(before->count + after->count + 1, sizeof *changes);
    *count = 0;
    if (!changes)
        return TX_OUT_OF_MEMORY(error);
    for (const tx_result *new = after->items; new < after->items + after->count; new ++) {
        const tx_result *const old =
            tx_results_find(before, new->name, counterpart(after, new->device, before));
        if (have_changed(old, new))
            changes[(*count)++] =
                measure_change((tx_side){old, &first->files}, (tx_side){new, &second->files});
    }
    for (const tx_result *old = before->items; old < before->items + before->count; old++)
        if (!tx_results_find(after, old->name, counterpart(before, old->device, after)))
            changes[(*count)++] = measure_change((tx_side){old, &first->files}, (tx_side){0});
    qsort(changes, *count, sizeof *changes, compare_changes);
    print_notes(stream, before, after);
    for (size_t i = 0; i < *count; i++)
        print_change(stream, before, after, &changes[i]);
    free(changes);
    return TX_OK;
}
