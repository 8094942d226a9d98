#include "reports/results/difference.h"

#include "reports/text/escape.h"

#include <string.h>

#define MOST_CASES_SHOWN 3

/* Every pair of more devices than this would take long, and the report can compare any two. */
#define MOST_DEVICES 8

bool tx_result_format(const tx_result *const result, tx_format *const out)
{
    for (*out = 0; *out < TX_FORMAT_COUNT; ++*out)
        if (strcmp(tx_format_describe(*out)->name, result->format) == 0)
            return true;
    return false;
}

tx_difference tx_difference_between(const tx_side a, const tx_side b)
{
    if (!*a.result->digest || !*b.result->digest || strcmp(a.result->digest, b.result->digest) == 0)
        return (tx_difference){0};
    tx_difference found = {.value = fabs(a.result->max_error - b.result->max_error),
                           .codes = fabs(a.result->max_codes - b.result->max_codes)};
    tx_image first = {0}, second = {0};
    tx_format format;
    if ((tx_result_format(a.result, &format) || tx_result_format(b.result, &format)) &&
        tx_run_files_image(a.files, a.result, "device.exr", &first) &&
        tx_run_files_image(b.files, b.result, "device.exr", &second) && first.width == second.width &&
        first.height == second.height) {
        const tx_deviation apart = tx_deviation_measure(&first, &second, format, NULL, 0);
        found = (tx_difference){true, apart.max_error, apart.max_codes, apart.pixels_differing,
                                tx_image_pixel_count(&first)};
    }
    tx_image_destroy(&first);
    tx_image_destroy(&second);
    found.value = isnan(found.value) ? 0 : found.value;
    return found;
}

void tx_difference_print(FILE *const stream, const tx_difference *const difference, const tx_result *const a)
{
    tx_format format;
    const bool in_codes = tx_result_format(a, &format) && !tx_format_is_float(format);
    if (!difference->from_images && difference->value == 0) {
        fputs("by an unknown amount", stream);
        return;
    }
    fputs(difference->from_images ? "by up to " : "by at least ", stream);
    if (in_codes)
        fprintf(stream, difference->codes < 9.95 ? "%.2g code%s" : "%.0f code%s", difference->codes,
                fabs(difference->codes - 1) < 0.005 ? "" : "s");
    else
        fprintf(stream, "%.2g", difference->value);
    if (difference->from_images)
        fprintf(stream, ", in %zu of %zu pixels", difference->pixels, difference->all_pixels);
}

const char *tx_result_reason(const tx_result *const result)
{
    if (result->bit_exact)
        return "it is exact";
    if (result->verdict != TX_PASS)
        return result->cause;
    return *result->freedoms || !result->kept
               ? result->freedoms
               : "it is as precise as good hardware, by no shortcut that texact knows";
}

typedef struct pair {
    const tx_result *sides[2];
    tx_difference difference;
} pair;

static pair farthest_pair(const tx_result *const first, const tx_result *const end,
                          const tx_run_files *const files)
{
    pair farthest = {0};
    for (const tx_result *a = first; a < end; a++)
        for (const tx_result *b = a + 1; b < end && a->kept; b++) {
            const tx_difference apart = tx_difference_between((tx_side){a, files}, (tx_side){b, files});
            if (apart.from_images && apart.value > farthest.difference.value)
                farthest = (pair){{a, b}, apart};
        }
    return farthest;
}

static void print_pair(FILE *const stream, const tx_results *const results, const pair *const shown)
{
    fputs("  ", stream);
    tx_print_plain(stream, shown->sides[0]->name);
    fputs(": ", stream);
    tx_difference_print(stream, &shown->difference, shown->sides[0]);
    for (int i = 0; i < 2; i++) {
        const tx_result *const side = shown->sides[i];
        fputs("\n      ", stream);
        tx_print_plain(stream, tx_text_at(tx_results_device(results, side->device), "id"));
        fprintf(stream, " (%s): ", tx_verdict_names[side->verdict]);
        tx_print_plain(stream, tx_result_reason(side));
    }
    fputc('\n', stream);
}

void tx_print_device_differences(FILE *const stream, const tx_results *const results,
                                 const tx_run_files *const files)
{
    if (tx_results_device_count(results) > MOST_DEVICES)
        return;
    pair largest[MOST_CASES_SHOWN + 1] = {0};
    for (size_t first = 0, end = 0; first < results->count; first = end) {
        while (end < results->count && strcmp(results->items[end].name, results->items[first].name) == 0)
            end++;
        const pair next = farthest_pair(results->items + first, results->items + end, files);
        size_t place = MOST_CASES_SHOWN;
        for (; place > 0 && largest[place - 1].difference.value < next.difference.value; place--)
            largest[place] = largest[place - 1];
        largest[place] = next;
    }
    for (size_t i = 0; i < MOST_CASES_SHOWN && largest[i].sides[0]; i++) {
        if (i == 0)
            fputs("\nWhere the devices differ most:\n", stream);
        print_pair(stream, results, &largest[i]);
    }
}
