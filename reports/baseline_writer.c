#include "escape.h"
#include "results.h"

#include <stdlib.h>
#include <string.h>

typedef struct line {
    const char *device; /* NULL if the name stands as it is */
    const char *name, *cause;
    tx_gate status;
} line;

typedef struct lines {
    line *items;
    size_t count;
} lines;

static int compare_lines(const void *const left, const void *const right)
{
    const line *const a = left, *const b = right;
    int order = strcmp(a->cause, b->cause);
    if (!order)
        order = strcmp(a->device ? a->device : "", b->device ? b->device : "");
    return order ? order : strcmp(a->name, b->name);
}

static void print_lines(FILE *const stream, const void *const subject)
{
    const lines *const all = subject;
    for (size_t i = 0; i < all->count; i++) {
        const line *const entry = &all->items[i];
        if (i == 0 || strcmp(entry->cause, entry[-1].cause) != 0) {
            fputs(i ? "\n# cause: " : "# cause: ", stream);
            tx_print_plain(stream, entry->cause);
            fputc('\n', stream);
        }
        const tx_path name = tx_path_format("%s%s%s", entry->device ? entry->device : "",
                                            entry->device ? "/" : "", entry->name);
        tx_print_csv(stream, name.text);
        fprintf(stream, ",%s\n", tx_gate_names[entry->status]);
    }
}

static bool was_run(const tx_results *const results, const char *const listed)
{
    for (size_t device = 0; device < tx_results_device_count(results); device++) {
        const char *const id = tx_text_at(tx_results_device(results, device), "id");
        const bool qualified = strncmp(listed, id, strlen(id)) == 0 && listed[strlen(id)] == '/';
        if (tx_results_find(results, qualified ? listed + strlen(id) + 1 : listed, device))
            return true;
    }
    return false;
}

tx_status tx_results_write_baseline(const tx_results *const results, const tx_gating *const gating,
                                    const char *const path, tx_error *const error)
{
    const tx_baseline *const old =
        gating->baseline_count == 1 && !gating->baselines[0].conditional ? gating->baselines : NULL;
    lines all = {calloc(results->count + (old ? old->count : 0) + 1, sizeof *all.items), 0};
    if (!all.items)
        return TX_OUT_OF_MEMORY(error);
    for (const tx_result *result = results->items; result < results->items + results->count; result++) {
        if (result->verdict < (gating->strict ? TX_WARN : TX_FAIL) || result->gate == TX_GATE_FLAKE ||
            result->gate == TX_GATE_KNOWN_FLAKE)
            continue;
        const char *const device = tx_results_device_count(results) > 1
                                       ? tx_text_at(tx_results_device(results, result->device), "id")
                                       : NULL;
        all.items[all.count++] =
            (line){device, result->name, *result->known_cause ? result->known_cause : result->cause,
                   tx_gate_decide(result->verdict, NULL, false, false)};
    }
    for (size_t i = 0; old && i < old->count; i++) {
        const tx_expectation *const entry = &old->entries[i];
        if (!was_run(results, entry->name))
            all.items[all.count++] =
                (line){NULL, entry->name, entry->cause ? entry->cause : "not recorded", entry->status};
    }
    qsort(all.items, all.count, sizeof *all.items, compare_lines);
    const tx_status status = tx_file_print(path, print_lines, &all, error);
    free(all.items);
    return status;
}
