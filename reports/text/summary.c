#include "reports/text/accuracy_text.h"
#include "reports/text/escape.h"
#include "reports/text/findings.h"
#include "util/text/text.h"

#include <stdlib.h>
#include <string.h>

#define MOST_FINDINGS 12 /* for one device, of one kind */
#define COLUMNS 8
/* What 80 columns leave for a device's id. */
#define MOST_NAME_WIDTH 20

static const char *const HEADINGS[COLUMNS] = {"pass", "warn", "fail",  "known",
                                              "died", "skip", "exact", "time"};

static void fill_cells(const tx_results *const results, const size_t device, char cells[COLUMNS][24])
{
    const tx_totals totals = tx_totals_of(results, device);
    const size_t *const verdicts = totals.verdicts;
    const size_t counts[6] = {verdicts[TX_PASS],
                              verdicts[TX_WARN],
                              verdicts[TX_FAIL],
                              totals.known,
                              verdicts[TX_CRASH] + verdicts[TX_TIMED_OUT],
                              verdicts[TX_SKIP]};
    for (int i = 0; i < 6; i++)
        snprintf(cells[i], sizeof cells[i], "%zu", counts[i]);
    snprintf(cells[6], sizeof cells[6], "%d%%", tx_exact_percent(totals.bit_exact, totals.all));
    snprintf(cells[7], sizeof cells[7], "%.0fs", totals.seconds);
}

static const char *id_of(const tx_results *const results, const size_t device)
{
    return tx_text_at(tx_results_device(results, device), "id");
}

static void print_marking(FILE *const stream, const json_t *const device)
{
    if (strcmp(tx_device_nature(device), "hardware") != 0)
        fprintf(stream, " (%s)", tx_device_nature(device));
}

void tx_summary_conclusion(const tx_results *const results, char *const text, const size_t size)
{
    size_t red = 0, known = 0, missing = 0, recognised = 0, judged = 0, skipped = 0;
    for (const tx_result *result = results->items; result < results->items + results->count; result++)
        recognised += tx_gate_is_red(result->gate) && *result->known_bug;
    for (size_t device = 0; device < tx_results_device_count(results); device++) {
        const tx_totals totals = tx_totals_of(results, device);
        red += totals.red;
        known += totals.known;
        judged += totals.judged;
        skipped += totals.verdicts[TX_SKIP];
        missing += json_array_size(json_object_get(tx_results_device(results, device), "missing"));
    }
    char counts[100];
    snprintf(counts, sizeof counts, "%zu judged, %zu skipped", judged, skipped);
    if (judged + skipped < results->count)
        tx_text_append(counts, sizeof counts, ", %zu died", results->count - judged - skipped);

    const char *const error = tx_text_at(results->header, "error");
    if (*error && results->count)
        snprintf(text, size, "Not finished, with %s: %s", counts, error);
    else if (*error)
        snprintf(text, size, "Not finished: %s", error);
    else if (missing)
        snprintf(text, size, "Not finished: %s, %zu missing. Run it again with --resume.", counts, missing);
    else if (recognised)
        snprintf(text, size,
                 "Failed: %s. %zu of %zu results are unexpected; %zu of those match known driver bugs.",
                 counts, red, results->count, recognised);
    else if (red)
        snprintf(text, size, "Failed: %s. %zu of %zu results are unexpected.", counts, red, results->count);
    else if (tx_results_exit_status(results) != 0)
        snprintf(text, size, "Nothing was judged: %s (%s).",
                 results->count ? "every case was skipped" : "no case fell to this run", counts);
    else if (known)
        snprintf(text, size, "Passed: %s. The baseline accepts %zu known failure%s.", counts, known,
                 known == 1 ? "" : "s");
    else
        snprintf(text, size, "Passed: %s.", counts);
}

static void print_finding(FILE *const stream, const tx_results *const results,
                          const tx_finding *const finding, const bool markdown)
{
    void (*const print)(FILE *, const char *) = markdown ? tx_print_markdown : tx_print_plain;
    fputs(markdown ? "- " : "  ", stream);
    print(stream, id_of(results, finding->example->device));
    fprintf(stream, ", %zu case%s: ", finding->count, finding->count == 1 ? "" : "s");
    print(stream, finding->text);
    if (*finding->sizes && finding->kind != TX_FINDING_WORSE) {
        fputs(" (", stream);
        print(stream, finding->sizes);
        fputc(')', stream);
    }
    json_t *const record =
        finding->kind <= TX_FINDING_RECOGNISED && !markdown ? tx_result_record(finding->example) : NULL;
    const char *const rerun = tx_text_at(record, "rerun");
    if (*tx_text_at(record, "driver_output")) {
        fputs("\n      it printed: ", stream);
        print(stream, tx_text_at(record, "driver_output"));
    }
    if (markdown || finding->kind <= TX_FINDING_FLAKY) {
        fputs(markdown ? ". Example: " : "\n      ", stream);
        print(stream, *rerun ? rerun : finding->example->name);
    }
    fputc('\n', stream);
    json_decref(record);
}

static void print_findings(FILE *const stream, const tx_results *const results, const bool markdown)
{
    size_t count, shown = 0;
    tx_finding *const findings = tx_findings_of(results, &count);
    for (size_t i = 0; i < count; i++) {
        const bool new_kind = i == 0 || findings[i].kind != findings[i - 1].kind;
        const size_t most =
            findings[i].kind == TX_FINDING_WARNS && tx_results_device_count(results) > 1 ? 2 : MOST_FINDINGS;
        shown = new_kind || findings[i].example->device != findings[i - 1].example->device ? 0 : shown + 1;
        if (new_kind)
            fprintf(stream, markdown ? "\n### %s\n\n" : "\n%s:\n", tx_finding_titles[findings[i].kind]);
        if (shown < most)
            print_finding(stream, results, &findings[i], markdown);
        if (shown == most)
            fputs(markdown ? "- and more, in the report\n" : "      and more, in the report\n", stream);
    }
    free(findings);
}

static void print_environment(FILE *const stream, const tx_results *const results,
                              void (*const print)(FILE *, const char *))
{
    json_t *const environment = json_object_get(results->header, "environment"), *value;
    const char *name;
    if (!json_object_size(environment))
        return;
    fputs("\nVariables that steer drivers:", stream);
    json_object_foreach(environment, name, value) print(
        stream, tx_path_format(" %s=%s", name, json_is_string(value) ? json_string_value(value) : "").text);
    fputc('\n', stream);
}

void tx_summary_print(FILE *const stream, const void *const subject)
{
    const tx_results *const results = subject;
    const size_t devices = tx_results_device_count(results);
    int width = (int)strlen("device");
    for (size_t device = 0; device < devices; device++)
        width = tx_imin(MOST_NAME_WIDTH, tx_imax(width, (int)strlen(id_of(results, device))));
    if (devices)
        for (size_t row = 0; row <= devices; row++) {
            char cells[COLUMNS][24];
            if (row)
                fill_cells(results, row - 1, cells);
            tx_print_row_name(stream, row ? id_of(results, row - 1) : "device", width);
            for (int i = 0; i < COLUMNS; i++)
                fprintf(stream, " %*s", tx_imax(5, (int)strlen(HEADINGS[i])), row ? cells[i] : HEADINGS[i]);
            if (row)
                print_marking(stream, tx_results_device(results, row - 1));
            fputc('\n', stream);
        }
    print_environment(stream, results, tx_print_plain);
    tx_accuracy_print(stream, results, width);
    print_findings(stream, results, false);
}

void tx_summary_print_markdown(FILE *const stream, const void *const subject)
{
    const tx_results *const results = subject;
    char conclusion[1100], cells[COLUMNS][24];
    tx_summary_conclusion(results, conclusion, sizeof conclusion);
    fputs("## texact\n\n**", stream);
    tx_print_markdown(stream, conclusion);
    fputs("**\n\n| device | driver |", stream);
    for (int i = 0; i < COLUMNS; i++)
        fprintf(stream, " %s |", HEADINGS[i]);
    fputs("\n|---|---|", stream);
    for (int i = 0; i < COLUMNS; i++)
        fputs("--:|", stream);
    for (size_t device = 0; device < tx_results_device_count(results); device++) {
        fill_cells(results, device, cells);
        fputs("\n| ", stream);
        tx_print_markdown(stream, id_of(results, device));
        print_marking(stream, tx_results_device(results, device));
        fputs(" | ", stream);
        tx_print_markdown(stream, tx_text_at(tx_results_device(results, device), "driver"));
        for (int i = 0; i < COLUMNS; i++)
            fprintf(stream, " | %s", cells[i]);
        fputs(" |", stream);
    }
    fputc('\n', stream);
    print_environment(stream, results, tx_print_markdown);
    fputs(TX_ACCURACY_MARKDOWN_HEAD, stream);
    for (size_t device = 0; device < tx_results_device_count(results); device++)
        tx_accuracy_print_markdown(stream, results, device, id_of(results, device));
    print_findings(stream, results, true);
}
