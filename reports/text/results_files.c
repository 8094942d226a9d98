/* The files that a run leaves for other programs. */
#include "conformance/files/json/json_out.h"
#include "reports/results/accuracy_json.h"
#include "reports/results/record.h"
#include "reports/text/escape.h"
#include "reports/text/findings.h"

#include <stdlib.h>
#include <string.h>

static void print_json(FILE *const stream, const void *const subject)
{
    const tx_results *const results = subject;
    for (size_t device = 0; device < tx_results_device_count(results); device++)
        json_object_update_new(tx_results_device(results, device),
                               json_pack("{s:o, s:o}", "accuracy", tx_device_accuracy(results, device),
                                         "unmeasured", tx_device_unmeasured(results, device)));
    fputc('{', stream);
    for (void *at = json_object_iter(results->header); at; at = json_object_iter_next(results->header, at)) {
        json_t *const member = json_pack("{s:O}", json_object_iter_key(at), json_object_iter_value(at));
        json_dumpf(member, stream, JSON_EMBED | JSON_REAL_PRECISION(10));
        fputs(",\n", stream);
        json_decref(member);
    }
    fputs("\"results\": [", stream);
    for (size_t i = 0; i < results->count; i++)
        fprintf(stream, "%s\n%s", i ? "," : "", results->items[i].json);
    fputs("\n]}\n", stream);
}

/* With several devices a case's name alone would not be unique. */
static void print_name(FILE *const stream, const tx_results *const results, const size_t device,
                       const char *const name)
{
    const bool qualified = tx_results_device_count(results) > 1;
    const char *const id = tx_text_at(tx_results_device(results, device), "id");
    tx_print_csv(stream, tx_entry_name_on(qualified ? id : "", name).text);
}

/* Visits a device's results and its missing cases together, in the order of names. */
typedef struct cursor {
    const tx_results *results;
    size_t device, next, next_missing;
    tx_result missing;
} cursor;

static const tx_result *advance(cursor *const at)
{
    const tx_results *const results = at->results;
    while (at->next < results->count && results->items[at->next].device != at->device)
        at->next++;
    const char *const missing = json_string_value(
        json_array_get(json_object_get(tx_results_device(results, at->device), "missing"), at->next_missing));
    if (at->next < results->count && (!missing || strcmp(results->items[at->next].name, missing) < 0))
        return &results->items[at->next++];
    at->next_missing++;
    at->missing = (tx_result){.name = missing,
                              .device = at->device,
                              .gate = TX_GATE_MISSING,
                              .cause = "the run ended before this case",
                              .regression = "",
                              .instability = ""};
    return missing ? &at->missing : NULL;
}

/* The device whose id comes `rank` in alphabetical order. */
static size_t device_by_rank(const tx_results *const results, const size_t rank)
{
    for (size_t device = 0; device < tx_results_device_count(results); device++) {
        size_t before = 0;
        for (size_t other = 0; other < tx_results_device_count(results); other++)
            before += strcmp(tx_text_at(tx_results_device(results, other), "id"),
                             tx_text_at(tx_results_device(results, device), "id")) < 0;
        if (before == rank)
            return device;
    }
    return rank;
}

static void print_csv(FILE *const stream, const tx_results *const results, const bool failures_only)
{
    for (size_t rank = 0; rank < tx_results_device_count(results); rank++) {
        cursor at = {.results = results, .device = device_by_rank(results, rank)};
        for (const tx_result *result = advance(&at); result; result = advance(&at)) {
            if (failures_only && !tx_gate_is_red(result->gate))
                continue;
            print_name(stream, results, result->device, result->name);
            fprintf(stream, ",%s", tx_gate_names[result->gate]);
            if (!failures_only)
                fprintf(stream, ",%.6f", result->seconds);
            fputc('\n', stream);
        }
    }
}

static void print_all_csv(FILE *const stream, const void *const results)
{
    print_csv(stream, results, false);
}
static void print_failures_csv(FILE *const stream, const void *const results)
{
    print_csv(stream, results, true);
}

static const char *junit_element(const tx_result *const result)
{
    if (result->gate == TX_GATE_SKIP)
        return "skipped";
    if (!tx_gate_is_red(result->gate))
        return NULL;
    return result->gate >= TX_GATE_CRASH && result->gate <= TX_GATE_MISSING ? "error" : "failure";
}

static void print_details(FILE *const stream, const void *const record)
{
    tx_record_print(stream, record);
    if (*tx_text_at(record, "rerun"))
        fprintf(stream, "  rerun: %s\n", tx_text_at(record, "rerun"));
}

static void print_junit_details(FILE *const stream, const tx_result *const result)
{
    tx_bytes text = {0};
    json_t *const record = result->json && result->gate != TX_GATE_SKIP ? tx_result_record(result) : NULL;
    if (record && tx_print_to_memory(print_details, record, &text, NULL) == TX_OK)
        tx_print_xml(stream, (const char *)text.data);
    free(text.data);
    json_decref(record);
}

static void print_junit_suite(FILE *const stream, const tx_results *const results, const size_t device)
{
    const char *const id = tx_text_at(tx_results_device(results, device), "id");
    size_t tests = 0, failures = 0, errors = 0, skipped = 0;
    cursor at = {.results = results, .device = device};
    for (const tx_result *result = advance(&at); result; result = advance(&at), tests++) {
        const char *const element = junit_element(result);
        if (!element)
            continue;
        failures += strcmp(element, "failure") == 0;
        errors += strcmp(element, "error") == 0;
        skipped += strcmp(element, "skipped") == 0;
    }
    fputs(" <testsuite name=\"", stream);
    tx_print_xml(stream, id);
    fprintf(stream, "\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\">\n",
            tests, failures, errors, skipped, tx_totals_of(results, device).seconds);
    at = (cursor){.results = results, .device = device};
    for (const tx_result *result = advance(&at); result; result = advance(&at)) {
        const char *const element = junit_element(result);
        fputs("  <testcase classname=\"", stream);
        tx_print_xml(stream, id);
        fputs("\" name=\"", stream);
        tx_print_xml(stream, result->name);
        fprintf(stream, "\" time=\"%.3f\"%s", result->seconds, element ? ">" : "/>\n");
        if (!element)
            continue;
        fprintf(stream, "<%s message=\"%s", element, tx_gate_names[result->gate]);
        const char *const reasons[] = {result->instability, result->regression, result->cause};
        for (size_t i = 0; i < TX_COUNT(reasons); i++) {
            fputs(*reasons[i] ? ": " : "", stream);
            tx_print_xml(stream, reasons[i]);
        }
        fputs("\">", stream);
        print_junit_details(stream, result);
        fprintf(stream, "</%s></testcase>\n", element);
    }
    fputs(" </testsuite>\n", stream);
}

void tx_results_print_junit(FILE *const stream, const void *const subject)
{
    const tx_results *const results = subject;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"texact\">\n", stream);
    for (size_t device = 0; device < tx_results_device_count(results); device++)
        print_junit_suite(stream, results, device);
    /* A run that judged nothing must not read as green. */
    if (*tx_text_at(results->header, "error") || tx_results_exit_status(results) == 3) {
        char conclusion[1100];
        tx_summary_conclusion(results, conclusion, sizeof conclusion);
        fputs(" <testsuite name=\"texact\" tests=\"1\" failures=\"0\" errors=\"1\" skipped=\"0\">\n  "
              "<testcase classname=\"texact\" name=\"run\"><error message=\"",
              stream);
        tx_print_xml(stream, conclusion);
        fputs("\"/></testcase>\n </testsuite>\n", stream);
    }
    fputs("</testsuites>\n", stream);
}

tx_status tx_results_write(const tx_guard *const guard, const tx_results *const results,
                           const char *const folder, tx_error *const error)
{
    /* results.json comes last, so that its presence vouches for the rest. */
    static const struct {
        const char *name;
        tx_printer *print;
    } FILES[] = {{"results.csv", print_all_csv},
                 {"failures.csv", print_failures_csv},
                 {"junit.xml", tx_results_print_junit},
                 {"summary.md", tx_summary_print_markdown},
                 {TX_RESULTS_FILE, print_json}};
    for (size_t i = 0; i < TX_COUNT(FILES); i++) {
        const tx_path path = tx_path_format("%s/%s", folder, FILES[i].name);
        TX_TRY(tx_output_print(guard, path.text, FILES[i].print, results, error));
    }
    return TX_OK;
}
